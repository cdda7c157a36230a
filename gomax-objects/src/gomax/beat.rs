//! When a plan's next step may go out.

use crate::Atom;

/// Allows for rounding in logical time, in ms.
pub(super) const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Pace {
    #[default]
    AtOnce,
    Every(f64),
    ByBang,
}

impl Pace {
    pub fn read(arguments: &[Atom]) -> Option<Self> {
        match arguments {
            [Atom::Symbol(word)] if word.eq_ignore_ascii_case("bang") => Some(Self::ByBang),
            [ms] => ms
                .number()
                .filter(|ms| (0.0..f64::INFINITY).contains(ms))
                .map(|ms| if ms < TOLERANCE { Self::AtOnce } else { Self::Every(ms) }),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Beat {
    pace: Pace,
    /// The time of the last beat since the agent was at rest.
    last: Option<f64>,
    bangs: usize,
}

impl Beat {
    pub fn is_paced(&self) -> bool {
        self.pace != Pace::AtOnce
    }

    pub fn waits_for_bangs(&self) -> bool {
        self.pace == Pace::ByBang
    }

    /// The wait that is running takes the new length too.
    pub fn set_pace(&mut self, pace: Pace, now: f64) {
        self.pace = pace;
        if let (Pace::Every(ms), Some(last)) = (pace, &mut self.last) {
            *last = last.max(now - ms);
        }
    }

    pub fn bang(&mut self) {
        self.bangs += 1;
    }

    /// The next plan starts a beat of its own.
    pub fn rest(&mut self) {
        (self.last, self.bangs) = (None, 0);
    }

    pub fn without_bangs(&self) -> Self {
        Self { bangs: 0, ..*self }
    }

    pub fn next_time(&self) -> Option<f64> {
        match self.pace {
            Pace::Every(ms) => self.last.map(|last| last + ms),
            _ => None,
        }
    }

    /// Whether a bang or a running beat asks for a step now.
    pub fn is_due(&self, now: f64) -> bool {
        self.waits_for_bangs() && self.bangs > 0 || self.next_time().is_some_and(|time| time <= now + TOLERANCE)
    }

    pub fn allows_step(&self, now: f64) -> bool {
        self.is_due(now) || !self.waits_for_bangs() && self.next_time().is_none()
    }

    /// Whether a step may go out now, which then uses up the beat.
    pub fn take(&mut self, now: f64) -> bool {
        let is_due = self.allows_step(now);
        if is_due {
            self.bangs = self.bangs.saturating_sub(1);
            // Counting from the beat and not from `now` keeps a late alarm from shifting all that follow.
            self.last = Some(self.next_time().unwrap_or(now));
        }
        is_due
    }

    /// Lets the beats up to now go by, since no step is ready for them.
    pub fn miss(&mut self, now: f64) {
        self.bangs = 0;
        if let (Pace::Every(ms), Some(last)) = (self.pace, &mut self.last) {
            *last += ((now + TOLERANCE - *last) / ms).floor() * ms;
        }
    }
}
