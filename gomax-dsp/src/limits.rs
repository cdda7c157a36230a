//! The ranges that settings are clipped to.

use std::ops::RangeInclusive;

/// Samples a second.
pub const SAMPLE_RATE: RangeInclusive<f64> = 1.0..=16_777_216.0;
/// The time between grains, in ms.
pub const SPEED: RangeInclusive<f64> = 0.01..=600_000.0;
/// How far a gap between grains may stray, in percent.
pub const DEVIATION: RangeInclusive<f64> = 0.0..=100.0;
/// The length of a grain, in ms.
pub const DURATION: RangeInclusive<f64> = 0.01..=600_000.0;
/// The frequency of a grain, in Hz. It is silent from half the sample rate up.
pub const FREQUENCY: RangeInclusive<f64> = 0.0..=1_000_000.0;
/// The angle of a grain, in degrees from left to right.
pub const PAN: RangeInclusive<f64> = -45.0..=45.0;
/// How far a grain may stray from the centre, in degrees.
pub const PAN_SPREAD: RangeInclusive<f64> = 0.0..=90.0;
/// Where in a sound a grain begins, in ms.
pub const POSITION: RangeInclusive<f64> = 0.0..=86_400_000.0;
/// Playback speed; below zero is backwards.
pub const RATE: RangeInclusive<f64> = -1000.0..=1000.0;
/// The amplitude of a grain.
pub const GAIN: RangeInclusive<f64> = 0.0..=100.0;
/// How far ahead of the next block an event may be placed, in samples.
pub const OFFSET: RangeInclusive<f64> = 0.0..=4_294_967_296.0;
/// The most grains at once.
pub const MAX_VOICES: usize = 65_536;
/// The most harmonics in a wave: enough to reach 22 kHz from 21.5 Hz.
pub const MAX_HARMONICS: usize = 1024;
/// The most points read from a table or a window. A longer one is resampled, so that setting it takes no longer.
pub const MAX_POINTS: usize = 8192;
/// How many sounds the grains of one cloud may be reading at once.
pub const MAX_SOUNDS: usize = 16;
/// The samples in a frame of analysis, which must also be a power of two.
pub const FRAME_SIZE: RangeInclusive<usize> = 64..=16_384;
/// The most frames in a mean spectrum.
pub const MAX_AVERAGE: usize = 256;

/// A sample rate for when none is known yet, or NaN is given for one.
pub const USUAL_SAMPLE_RATE: f64 = 44_100.0;

/// `value` within `range`, unless it is NaN.
pub(crate) fn clip(value: f64, range: RangeInclusive<f64>) -> Option<f64> {
    (!value.is_nan()).then(|| value.clamp(*range.start(), *range.end()))
}
