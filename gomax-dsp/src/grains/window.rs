//! The shapes of a grain's loudness over its life, which runs from 0 to 1.

use std::f64::consts::PI;

use crate::Samples;
use crate::limits::MAX_POINTS;

/// The part of a Tukey window that each slope takes.
pub(super) const TUKEY_SLOPE: f64 = 0.25;
/// A Gaussian window falls by e to this power from its middle to its ends, three standard deviations away.
pub(super) const GAUSS_FALL: f64 = 4.5;
/// The part of a decay window that rises.
pub(super) const DECAY_ATTACK: f64 = 0.02;
/// A decay window falls by e to this power, which is 60 dB.
pub(super) const DECAY_FALL: f64 = 3.0 * std::f64::consts::LN_10;

/// The built-in windows. Each begins and ends at 0 and peaks at 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Window {
    /// A raised cosine.
    #[default]
    Hann,
    /// Flat for its middle half, with raised-cosine slopes.
    Tukey,
    /// A bell, lowered so that its ends do not click.
    Gauss,
    /// A quick rise and an exponential fall.
    Decay,
}

impl Window {
    pub(super) fn at(self, life: f64) -> f64 {
        let rise = |part: f64| (0.5 * PI * part.min(1.0)).sin().powi(2);
        let fall = |part: f64, depth: f64| ((-depth * part).exp() - (-depth).exp()) / (1.0 - (-depth).exp());
        match self {
            Self::Hann => (PI * life).sin().powi(2),
            Self::Tukey => rise(life.min(1.0 - life) / TUKEY_SLOPE),
            Self::Gauss => fall((2.0 * life - 1.0).powi(2), GAUSS_FALL),
            Self::Decay if life < DECAY_ATTACK => rise(life / DECAY_ATTACK),
            Self::Decay => fall((life - DECAY_ATTACK) / (1.0 - DECAY_ATTACK), DECAY_FALL),
        }
    }
}

/// A user's window: straight lines from the first point, at the onset, to the last, at the end.
#[derive(Debug)]
pub(super) struct DrawnWindow {
    /// Followed by padding, so that four can be read from any point on.
    points: Box<[f32]>,
}

impl DrawnWindow {
    const PADDING: usize = 3;

    pub fn new(shape: Samples) -> Self {
        let count = shape.frames().clamp(1, MAX_POINTS);
        let step = shape.frames().saturating_sub(1) as f64 / (count - 1).max(1) as f64;
        let points = shape.resample(0.0, step, count);
        Self { points: points.into_iter().chain([0.0; Self::PADDING]).collect() }
    }

    #[inline(always)]
    pub fn segments(&self) -> usize {
        self.points.len() - Self::PADDING - 1
    }

    #[inline(always)]
    pub fn padded_points(&self) -> &[f32] {
        &self.points
    }

    pub fn at(&self, life: f64) -> f64 {
        let position = life.clamp(0.0, 1.0) * self.segments() as f64;
        let [before, after] = [0, 1].map(|tap| f64::from(self.points[position as usize + tap]));
        before + (after - before) * position.fract()
    }
}
