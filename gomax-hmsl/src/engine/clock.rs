//! Ticks, and how they lie in the host's time.

use crate::Tick;

/// A moment this near to a tick is on it, since the way to ms and back rounds twice.
const SLACK_MS: f64 = 1e-6;

/// How fast ticks go.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    Rate(f64),
    Tempo { beats_a_minute: f64, ticks_a_beat: f64 },
}

impl Default for Pace {
    fn default() -> Self {
        Self::Rate(1000.0)
    }
}

impl Pace {
    /// Ticks a second.
    pub fn rate(self) -> f64 {
        match self {
            Self::Rate(rate) => rate,
            Self::Tempo { beats_a_minute, ticks_a_beat } => beats_a_minute * ticks_a_beat / 60.0,
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Clock {
    /// The tick of the present event.
    pub now: Tick,
    /// The tick up to which events are to run.
    pub reach: Tick,
    pub pace: Pace,
    pub is_manual: bool,
    ms: f64,
    /// A time and the ticks gone by then. Every other is worked out from it, so that no error adds up.
    anchor: (f64, f64),
}

impl Clock {
    fn ticks_at(&self, ms: f64) -> f64 {
        self.anchor.1 + (ms - self.anchor.0) * self.pace.rate() / 1000.0
    }

    fn ms_at(&self, tick: Tick) -> f64 {
        self.anchor.0 + (tick as f64 - self.anchor.1) * 1000.0 / self.pace.rate()
    }

    /// The host's time at a tick, unless the clock is manual.
    pub fn time_of(&self, tick: Tick) -> Option<f64> {
        (!self.is_manual).then(|| self.ms_at(tick))
    }

    /// Takes the host's time.
    pub fn follow(&mut self, ms: f64) {
        self.ms = ms;
        if !self.is_manual {
            // Late in a long run the slack must outgrow the rounding of the time itself.
            let slack = SLACK_MS.max(ms * 4.0 * f64::EPSILON);
            self.reach = self.now.max(self.ticks_at(ms + slack) as Tick);
        }
    }

    pub fn set_pace(&mut self, pace: Pace) {
        // An event that the host was late for changes the pace from its own tick.
        self.anchor = match self.now < self.reach {
            true => (self.ms_at(self.now), self.now as f64),
            false => (self.ms, self.ticks_at(self.ms)),
        };
        self.pace = pace;
        self.follow(self.ms);
    }

    pub fn restart(&mut self, is_manual: bool) {
        *self = Self { now: 0, reach: 0, is_manual, anchor: (self.ms, 0.0), ..*self };
    }

    pub fn jump(&mut self, ticks: Tick) {
        self.now += ticks;
        self.reach = self.now;
        self.anchor.1 += ticks as f64;
    }
}
