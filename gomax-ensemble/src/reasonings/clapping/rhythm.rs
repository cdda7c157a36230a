//! A bar of claps and rests, and when its steps fall.

use std::fmt;

pub(super) const MAX_STEPS: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pattern {
    /// Bit n is set if step n is a clap.
    pub claps: u128,
    pub steps: usize,
}

impl Pattern {
    pub fn parse(text: &str) -> Option<Self> {
        let digits: String = text.split_whitespace().collect::<String>().chars().rev().collect();
        let claps = u128::from_str_radix(&digits, 2).ok()?;
        (digits.len() <= MAX_STEPS && !digits.contains('+')).then_some(Self { claps, steps: digits.len() })
    }

    /// 5 to 16 steps, of which the first is a clap, from numbers between 0 and 1.
    pub fn random(mut draw: impl FnMut() -> f64) -> Self {
        let steps = 5 + (12.0 * draw()) as usize;
        Self { claps: (1..steps).fold(1, |claps, step| claps | u128::from(draw() < 0.5) << step), steps }
    }

    pub fn has_clap(self, step: usize) -> bool {
        self.claps >> (step % self.steps) & 1 == 1
    }

    /// With its first `shift` steps moved to the end.
    pub fn shifted(self, shift: usize) -> Self {
        let claps = (0..self.steps).fold(0, |claps, step| claps | u128::from(self.has_clap(step + shift)) << step);
        Self { claps, ..self }
    }

    /// How loud a step is: the first clap of the bar is doubled.
    pub fn amplitude(self, step: usize) -> f32 {
        f32::from(u8::from(self.has_clap(step)) + u8::from(self.claps.trailing_zeros() as usize == step))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.steps).try_for_each(|step| write!(f, "{}", u8::from(self.has_clap(step))))
    }
}

/// The time of the next step and the length of a step, in seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Beat {
    pub next: f64,
    pub step: f64,
    /// Only for a leader who is not steady.
    doubt: Option<Doubt>,
}

/// A Kalman filter's variances of a beat's time and step and their covariance, in units of a clap's own scatter.
#[derive(Clone, Copy, Debug)]
struct Doubt {
    time: f64,
    both: f64,
    step: f64,
    /// The step as it was first heard.
    first_step: f64,
}

/// How much a person's time and tempo wander in a step, in the units of [`Doubt`].
const WANDER: [f64; 2] = [0.01, 1e-4];
/// How far a follower lets itself be led from the tempo that it first heard.
const LEEWAY: f64 = 0.15;

impl Beat {
    pub fn steady(next: f64, step: f64) -> Self {
        Self { next, step, doubt: None }
    }

    /// One that was fitted to so many `claps` in the last so many `steps`, and goes on listening.
    pub fn human(next: f64, step: f64, claps: usize, steps: usize) -> Self {
        let (claps, steps) = (claps as f64, steps as f64);
        let doubt = Doubt {
            time: 4.0 / claps,
            both: 6.0 / (claps * steps),
            step: 12.0 / (claps * steps * steps),
            first_step: step,
        };
        Self { next, step, doubt: Some(doubt) }
    }

    pub fn is_following(&self) -> bool {
        self.doubt.is_some()
    }

    pub fn advance(&mut self) {
        self.next += self.step;
        if let Some(Doubt { time, both, step, .. }) = &mut self.doubt {
            (*time, *both, *step) = (*time + 2.0 * *both + *step + WANDER[0], *both + *step, *step + WANDER[1]);
        }
    }

    /// Learns that the leader was `late` by so many seconds, a number of steps `ahead` of the next.
    pub fn correct(&mut self, late: f64, ahead: f64) {
        let Some(doubt) = &mut self.doubt else { return };
        let (with_time, with_step) = (doubt.time + ahead * doubt.both, doubt.both + ahead * doubt.step);
        let surprise = with_time + ahead * with_step + 1.0;
        self.next += late * with_time / surprise;
        self.step = (self.step + late * with_step / surprise)
            .clamp(doubt.first_step * (1.0 - LEEWAY), doubt.first_step * (1.0 + LEEWAY));
        doubt.time -= with_time * with_time / surprise;
        doubt.both -= with_time * with_step / surprise;
        doubt.step -= with_step * with_step / surprise;
    }
}
