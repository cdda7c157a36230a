//! The world's time, and the fades of things that come and go.

use gomax_dsp::delay::SPAN;

/// The seconds over which a jump, an arrival or a departure is faded.
pub(crate) const FADE: f64 = 0.01;

/// Time goes in ticks of one span of samples.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub sample_rate: f64,
    /// The number of the tick that is running, or else of the next.
    pub ticks: i64,
}

impl Clock {
    /// The seconds in a tick.
    pub fn tick(self) -> f64 {
        SPAN as f64 / self.sample_rate
    }

    /// The start of the tick.
    pub fn now(self) -> f64 {
        self.ticks as f64 * self.tick()
    }

    /// The end of the tick.
    pub fn next(self) -> f64 {
        (self.ticks + 1) as f64 * self.tick()
    }

    /// The same time or a little later, at another rate.
    pub fn at_rate(self, sample_rate: f64) -> Self {
        Self { sample_rate, ticks: (self.now() * sample_rate / SPAN as f64).ceil() as i64 }
    }
}

/// A fade in that began so many seconds ago. With one out that began at the same time, it adds up to 1.
#[inline]
fn fade_in(seconds: f64) -> f32 {
    let share = (seconds / FADE).clamp(0.0, 1.0) as f32;
    share * share * (3.0 - 2.0 * share)
}

/// When something came and went.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stay {
    pub from: f64,
    pub until: f64,
}

impl Stay {
    /// What is there from the start is not faded in.
    pub fn new(clock: Clock) -> Self {
        Self { from: if clock.ticks == 0 { f64::NEG_INFINITY } else { clock.now() }, until: f64::INFINITY }
    }

    pub fn is_here(self) -> bool {
        self.until.is_infinite()
    }

    pub fn end_if(&mut self, is_ended: bool, now: f64) {
        if is_ended {
            self.until = self.until.min(now);
        }
    }

    /// Whether it has left and been faded out, as ears hear it too, or has left before its first tick.
    #[inline]
    pub fn is_over(self, clock: Clock) -> bool {
        !self.is_here() && (clock.now() >= self.until + FADE + clock.tick() || self.until <= self.from.max(0.0))
    }

    /// Its gain at a time.
    #[inline]
    pub fn gain(self, time: f64) -> f32 {
        if time >= self.from + FADE && time <= self.until {
            return 1.0;
        }
        fade_in(time - self.from) * self.fade_out(time)
    }

    /// The same without the fade in, which would blunt a first attack.
    #[inline]
    pub fn fade_out(self, time: f64) -> f32 {
        if time <= self.until { 1.0 } else { 1.0 - fade_in(time - self.until) }
    }
}

/// Something that comes round again and again.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pulse {
    next: f64,
}

impl Pulse {
    /// Whether it falls in the tick. It does so at most once.
    pub fn is_due(&mut self, clock: Clock, period: f64) -> bool {
        let is_due = self.next < clock.next();
        if is_due {
            self.next = self.next.max(clock.now()) + period;
        }
        is_due
    }
}
