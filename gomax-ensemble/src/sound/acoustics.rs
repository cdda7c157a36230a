//! The audio server's parameters.

use gomax_dsp::delay::Interpolation;

use super::absorption::Air;
use crate::{
    Error, Parameters,
    limits::{MAX_DELAY, MAX_MAGNITUDE},
};

/// Beyond its range, sound fades to nothing within this share of it.
const HORIZON: f64 = 0.02;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Acoustics {
    pub speed: f64,
    pub master_gain: f32,
    reference: f32,
    rolloff: f32,
    /// The distance at which nothing is left.
    pub horizon: f64,
    horizon_steepness: f32,
    pub has_loop_hearing: bool,
    pub interpolation: Interpolation,
    pub air: Option<Air>,
}

impl Acoustics {
    /// The `slowest` band has so many times the speed of sound.
    pub fn new(parameters: &Parameters, slowest: f64) -> Result<Self, Error> {
        use Interpolation::{Cubic, Linear, Nearest, Septic};
        let speed = parameters.number("SPEED_SOUND", 1.0..=1e9)?.unwrap_or(343.3);
        let farthest = MAX_DELAY * speed * slowest;
        let range = parameters.number("RANGE", 1.0..=MAX_MAGNITUDE)?;
        if range.is_some_and(|range| range > farthest) {
            return Err(Error::limit(MAX_DELAY, "seconds for sound to cross the RANGE"));
        }
        let range = range.unwrap_or(farthest.min(1000.0));
        let points = [("1", Nearest), ("2", Linear), ("4", Cubic), ("8", Septic)];
        // The rate is the host's, and the delay is exact at every sample.
        for accepted in ["SAMPLE_RATE", "INTERPOLATION_MODE", "NUMBER_POINTS"] {
            parameters.text(accepted);
        }
        Ok(Self {
            speed,
            master_gain: parameters.number("MASTER_GAIN", -1e4..=1e4)?.unwrap_or(1.0) as f32,
            reference: parameters.number("REFERENCE_DISTANCE", 0.001..=MAX_MAGNITUDE)?.unwrap_or(1.0) as f32,
            rolloff: parameters.number("ROLLOFF_FACTOR", 0.0..=1000.0)?.unwrap_or(1.0) as f32,
            horizon: range * (1.0 + HORIZON),
            horizon_steepness: (1.0 / (range * HORIZON)) as f32,
            has_loop_hearing: parameters.is_true("LOOP_HEARING"),
            interpolation: parameters.choice("SAMPLE_POINTS", &points)?.unwrap_or_default(),
            air: Some(Air::new(parameters)?).filter(|_| parameters.is_on("ABSORPTION")),
        })
    }

    #[inline(always)]
    pub fn gain(&self, distance: f64) -> f32 {
        let beyond = (distance as f32 - self.reference).max(0.0);
        let within_range = ((self.horizon - distance) as f32 * self.horizon_steepness).clamp(0.0, 1.0);
        self.master_gain * within_range * self.reference / (self.reference + self.rolloff * beyond)
    }
}
