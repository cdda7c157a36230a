//! When a plan's next step may go out.

use crate::Atom;

/// Allows for rounding in logical time, in ms.
pub(super) const TOLERANCE: f64 = 1e-6;

/// When the step of this `index` goes out, if so many `steps` are spread over a `duration`.
pub fn time_of_step(index: usize, steps: usize, duration: f64) -> f64 {
    duration * index as f64 / steps.saturating_sub(1).max(1) as f64
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Pace {
    #[default]
    AtOnce,
    Every(f64),
    ByBang,
    /// A plan's steps are spread evenly over so many ms.
    Over(f64),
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

    pub fn read_duration(arguments: &[Atom]) -> Option<Self> {
        match Self::read(arguments)? {
            Self::Every(ms) => Some(Self::Over(ms)),
            Self::AtOnce => Some(Self::AtOnce),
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
    /// When the time of [`Pace::Over`] began to run, and how many steps are still to go out in it.
    began: f64,
    steps_left: usize,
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
        (self.pace, self.began) = (pace, now);
        if let (Pace::Over(_), Some(last)) = (pace, &mut self.last) {
            *last = now;
        }
        if let (Pace::Every(ms), Some(last)) = (pace, &mut self.last) {
            *last = last.max(now - ms);
        }
    }

    /// A plan of so many `steps` is to go out. One that `is_resumed` has only the time that the last has left over.
    pub fn begin(&mut self, steps: usize, is_resumed: bool) {
        self.steps_left = steps;
        if matches!(self.pace, Pace::Over(_)) && !is_resumed {
            self.last = None;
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
            Pace::Over(ms) => {
                self.last.map(|last| last + (self.began + ms - last).max(0.0) / self.steps_left.max(1) as f64)
            }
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
            let beat = self.next_time().unwrap_or(now);
            // Steps that a search or a sub-agent has held up are spread over the time that is left.
            let is_held_up = matches!(self.pace, Pace::Over(_)) && now > beat + TOLERANCE;
            if self.last.replace(if is_held_up { now } else { beat }).is_none() {
                self.began = now;
            }
            self.steps_left = self.steps_left.saturating_sub(1);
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
