//! When the grains of the stream begin.

use super::clock::INSTANT;

const NEVER: f64 = f64::INFINITY;

/// Times are in seconds. Starting and stopping may be placed ahead of the clock.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stream {
    mean_gap: f64,
    next: f64,
    /// The latest onset of this run, and the gap after it as a multiple of the mean.
    latest: Option<(f64, f64)>,
    stop: f64,
    /// A start that waits for `stop` to pass.
    restart: f64,
}

impl Stream {
    pub fn new(mean_gap: f64) -> Self {
        Self { mean_gap, next: NEVER, latest: None, stop: NEVER, restart: NEVER }
    }

    pub fn start(&mut self, time: f64) {
        if self.stop != NEVER {
            self.restart = self.restart.min(time.max(self.stop));
        } else if self.next == NEVER {
            self.next = time;
        }
    }

    pub fn stop(&mut self, time: f64) {
        self.stop = self.stop.min(time);
        self.restart = NEVER;
    }

    /// Rescales the gap under way too, so that a slow stream answers at once.
    pub fn set_mean_gap(&mut self, mean_gap: f64, now: f64) {
        self.mean_gap = mean_gap;
        if let Some((onset, stretch)) = self.latest {
            self.next = (onset + mean_gap * stretch).max(now);
        }
    }

    /// The time of the next grain, or infinity. It is final if it comes before `horizon`.
    pub fn next_onset(&mut self, horizon: f64) -> f64 {
        if self.next >= self.stop - INSTANT && self.stop < horizon + INSTANT {
            *self = Self { next: self.restart, ..Self::new(self.mean_gap) };
        }
        self.next
    }

    /// Passes the next grain, with a gap of `stretch` times the mean after it.
    pub fn advance(&mut self, stretch: f64) {
        self.latest = Some((self.next, stretch));
        self.next += self.mean_gap * stretch;
    }
}
