//! The settings that new grains are drawn from.

use super::dice::{Dice, Distribution};
use super::grain::{Envelope, Grain, Source, Tone};
use super::window::Window;
use crate::samples::clean;
use crate::{defaults, limits};

/// The pitch of a wave at rate 1, in Hz: a period of 200 samples at 44.1 kHz.
pub(crate) const BASE_FREQUENCY: f64 = 220.5;

/// Times are in ms. The two bounds of a range may be crossed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    /// As a fraction of the gap.
    pub deviation: f64,
    pub duration: [f64; 2],
    pub frequency: [f64; 2],
    pub pan: [f64; 2],
    pub position: [f64; 2],
    pub rate: [f64; 2],
    pub gain: f64,
    pub distribution: Distribution,
    pub source: Source,
    pub envelope: Envelope,
}

/// The values that differ from grain to grain, in the units of [`Settings`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub duration: f64,
    pub frequency: f64,
    pub pan: f64,
    pub position: f64,
    pub rate: f64,
    pub source: Source,
}

impl Settings {
    pub fn new(source: Source) -> Self {
        Self {
            deviation: defaults::DEVIATION / 100.0,
            duration: defaults::DURATION,
            frequency: defaults::FREQUENCY,
            pan: [defaults::PAN - defaults::PAN_SPREAD, defaults::PAN + defaults::PAN_SPREAD],
            position: defaults::POSITION,
            rate: defaults::RATE,
            gain: defaults::GAIN,
            distribution: Distribution::default(),
            source,
            envelope: Envelope::BuiltIn(Window::default()),
        }
    }

    /// The next gap, as a multiple of the mean gap.
    pub fn draw_stretch(&self, dice: &mut Dice) -> f64 {
        dice.within([1.0 - self.deviation, 1.0 + self.deviation], self.distribution)
    }

    /// Draws every value, used or not, so that changing one setting leaves the course of the others alone.
    pub fn draw(&self, dice: &mut Dice) -> Choice {
        let mut within = |bounds| dice.within(bounds, self.distribution);
        Choice {
            duration: within(self.duration),
            frequency: within(self.frequency),
            pan: within(self.pan),
            position: within(self.position),
            rate: within(self.rate),
            source: self.source,
        }
    }

    /// A grain that is yet to be fitted to the sample rate.
    pub fn grain(&self, onset: f64, choice: Choice) -> Grain {
        let seconds = choice.duration / 1000.0;
        let pan = choice.pan.clamp(*limits::PAN.start(), *limits::PAN.end());
        // Two sines in place of a cosine and a sine: the far side of a hard pan is then exactly silent.
        let gains = [45.0 - pan, 45.0 + pan].map(|angle| clean((self.gain * angle.to_radians().sin()) as f32));
        let tone = match choice.source {
            Source::Wave(slot) => Tone::Wave { slot, frequency: choice.frequency, harmonics: 0 },
            Source::Sound(slot) => {
                Tone::Sound { slot, position: choice.position / 1000.0, speed: choice.rate, sample_rate: 0.0 }
            }
        };
        Grain { onset, end: onset + seconds, pace: seconds.recip(), gains, tone, envelope: self.envelope }
    }
}
