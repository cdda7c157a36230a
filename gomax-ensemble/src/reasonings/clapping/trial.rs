//! A bar of one clap may be a count-in or a test of the microphone, so at first it is played on trial.

use super::finder::{Clap, Found, SLACK};

/// No count-in is longer.
const BARS: u8 = 16;
/// The seconds by which the detector may be late with an onset.
const PATIENCE: f64 = 0.05;

#[derive(Clone, Copy)]
pub(super) struct Trial {
    /// When the leader's next clap should come.
    due: f64,
    bar: f64,
    faint: f32,
    bars_left: u8,
}

impl Trial {
    pub fn of(Found { pattern, beat, faint }: Found) -> Option<Self> {
        let bar = beat.step * pattern.steps as f64;
        (pattern.claps.count_ones() == 1).then_some(Self { due: beat.next, bar, faint, bars_left: BARS })
    }

    /// Gives nothing once the trial is passed.
    pub fn hear(self, clap: Clap) -> Option<Self> {
        if (clap.time - self.due).abs() > SLACK || clap.loudness < self.faint {
            return Some(self);
        }
        Some(Self { due: self.due + self.bar, bars_left: self.bars_left.checked_sub(1)?, ..self })
    }

    /// Whether the leader has left out a clap.
    pub fn has_failed(self, now: f64) -> bool {
        now > self.due + SLACK + PATIENCE
    }
}
