//! The cloud's own time, in seconds of sound rendered.

use crate::limits::{self, clip};

/// Times this close are one instant, so that rounding never decides which of two events comes first.
pub(super) const INSTANT: f64 = 1e-9;

/// Counts whole samples, so that a sample's time does not depend on the blocks that led to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    /// When the sample rate last changed.
    epoch: f64,
    elapsed: u64,
    rate: f64,
}

impl Clock {
    pub fn new(rate: f64) -> Self {
        Self { epoch: 0.0, elapsed: 0, rate }
    }

    pub fn rate(&self) -> f64 {
        self.rate
    }

    pub fn set_rate(&mut self, rate: f64) {
        *self = Self { epoch: self.now(), elapsed: 0, rate };
    }

    /// The time of the next sample to be rendered.
    pub fn now(&self) -> f64 {
        self.epoch + self.elapsed as f64 / self.rate
    }

    /// The time `offset` samples from now. A NaN means now.
    pub fn after(&self, offset: f64) -> f64 {
        self.now() + clip(offset, limits::OFFSET).unwrap_or(0.0) / self.rate
    }

    /// Moves on by `frames` samples, and returns the time that they cover.
    pub fn advance(&mut self, frames: usize) -> Span {
        let start = self.now();
        self.elapsed += frames as u64;
        Span { start, end: self.now(), frames, rate: self.rate, period: self.rate.recip() }
    }
}

/// A run of samples.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub start: f64,
    /// The time of the sample after the last.
    pub end: f64,
    pub frames: usize,
    pub rate: f64,
    pub period: f64,
}

impl Span {
    /// How many of the samples come before `time`.
    pub fn frames_before(&self, time: f64) -> usize {
        (((time - INSTANT - self.start) * self.rate).ceil() as usize).min(self.frames)
    }
}
