//! A borrowed view of a host's array, and the rule for what counts as a sample.

use crate::limits::{self, clip};

/// Quieter samples count as zero, which keeps slow subnormal numbers out of the arithmetic.
pub(crate) const QUIETEST: f32 = 1e-15;
/// Louder samples are faults, like NaN. Below this no sum or square in the crate overflows.
pub(crate) const LOUDEST: f32 = 1e12;

/// The sample itself, or zero for a NaN and for anything too quiet or too loud to be sound.
#[inline(always)]
pub(crate) fn clean(sample: f32) -> f32 {
    if (sample.abs() >= QUIETEST) & (sample.abs() <= LOUDEST) { sample } else { 0.0 }
}

/// One channel of an array that belongs to the caller.
#[derive(Clone, Copy, Debug)]
pub struct Samples<'a> {
    data: &'a [f32],
    stride: usize,
    frames: usize,
    sample_rate: Option<f64>,
}

impl<'a> Samples<'a> {
    /// Frame `n` is `data[n * stride]`. Frames that `data` does not hold are left out, and a stride of 0 is 1.
    pub fn new(data: &'a [f32], stride: usize, frames: usize) -> Self {
        let stride = stride.max(1);
        Self { data, stride, frames: frames.min(data.len().div_ceil(stride)), sample_rate: None }
    }

    /// Gives a sound its own sample rate. Without one it has the cloud's, as that is when each grain starts.
    pub fn recorded_at(self, sample_rate: f64) -> Self {
        Self { sample_rate: clip(sample_rate, limits::SAMPLE_RATE), ..self }
    }

    /// How many frames there are.
    pub fn frames(&self) -> usize {
        self.frames
    }

    pub(crate) fn sample_rate(&self) -> Option<f64> {
        self.sample_rate
    }

    /// A clean sample, and silence outside the array.
    #[inline(always)]
    pub(crate) fn at(&self, frame: i64) -> f32 {
        match usize::try_from(frame) {
            Ok(frame) if frame < self.frames => clean(self.data[frame * self.stride]),
            _ => 0.0,
        }
    }

    /// The straight line between the two frames around `position`, which is not negative.
    pub(crate) fn between(&self, position: f64) -> f32 {
        let frame = position as i64;
        let (before, after) = (self.at(frame), self.at(frame + 1));
        before + (after - before) * (position - frame as f64) as f32
    }

    /// Four frames from `first` on, which the caller must clean.
    #[inline(always)]
    pub(crate) fn four_from(&self, first: i64) -> [f32; 4] {
        match usize::try_from(first) {
            Ok(first) if first < self.frames.saturating_sub(3) => {
                let (data, stride) = (&self.data[first * self.stride..], self.stride);
                [data[0], data[stride], data[2 * stride], data[3 * stride]]
            }
            _ => [0, 1, 2, 3].map(|tap| self.at(first.saturating_add(tap))),
        }
    }
}

impl<'a> From<&'a [f32]> for Samples<'a> {
    fn from(data: &'a [f32]) -> Self {
        Self::new(data, 1, data.len())
    }
}
