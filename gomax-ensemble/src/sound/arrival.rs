//! Solving |ear(t) - mouth(t - D)| = cD. Times are in ticks.

use gomax_dsp::delay::SPAN;

use super::track::{Motion, Track};
use crate::Vector;

/// A first guess that is this near needs only one step of Newton's method, whose error is about the square of it.
const NEAR: f64 = 1e-3;
const MOST_STEPS: usize = 48;

/// Sound as it reaches an ear at one instant.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arrival {
    pub delay: f64,
    /// How fast the delay grows.
    pub slope: f64,
    /// To where the mouth was, with a length of 1; zero if that is here.
    pub toward: Vector,
    /// Whether the two pass so near or so fast that no cubic follows the delay through a tick.
    pub is_abrupt: bool,
}

impl Arrival {
    /// The delay that may be expected so many ticks later.
    #[inline(always)]
    pub fn guess(&self, ticks: f64) -> f64 {
        let guess = self.delay + self.slope * ticks;
        if guess > 0.0 { guess } else { 0.0 }
    }

    /// Whether one step from this guess was enough.
    #[inline(always)]
    pub fn confirms(&self, guess: f64) -> bool {
        ((self.delay - guess).abs() < NEAR) & !self.is_abrupt
    }

    /// One step from a guess, given the `mouth` so long ago, and by how many metres the sound would then fall short.
    #[inline(always)]
    pub fn step(guess: f64, mouth: Motion, ear: Motion, speed: f64) -> (Self, f64) {
        let (apart, parting) = (mouth.place - ear.place, mouth.velocity - ear.velocity);
        let distance = apart.length();
        // A mouth within a micrometre of the ear has no direction.
        let toward = apart * if distance > 1e-6 { 1.0 / distance } else { 0.0 };
        let slowness = 1.0 / (speed + toward.dot(mouth.velocity));
        let (shortfall, slope) = (distance - speed * guess, toward.dot(parting) * slowness);
        let is_smooth = (256.0 * parting.dot(parting) <= apart.dot(apart) + 1e-12) & (slope.abs() < 0.5);
        (Self { delay: guess + shortfall * slowness, slope, toward, is_abrupt: !is_smooth }, shortfall)
    }
}

/// One ear at one instant, and one mouth.
#[derive(Clone, Copy)]
pub(super) struct Path<'a> {
    pub mouth: &'a Track,
    /// With the jumps of both taken into its place.
    pub ear: Motion,
    /// The age of the instant.
    pub age: f64,
    /// In metres a tick.
    pub speed: f64,
}

impl Path<'_> {
    /// From the arrival of so many ticks before.
    #[inline(always)]
    pub fn follow(&self, last: &Arrival, ticks: f64) -> Arrival {
        let guess = last.guess(ticks);
        let (arrival, _) = self.step(guess);
        if arrival.confirms(guess) { arrival } else { self.search(guess) }
    }

    /// From nothing.
    pub fn solve(&self) -> Arrival {
        self.search((self.mouth.at(self.age).place - self.ear.place).length() / self.speed)
    }

    /// Newton's method within a bracket. Past the speed of sound there may be several answers, and it finds one.
    #[inline(never)]
    fn search(&self, guess: f64) -> Arrival {
        let oldest = self.mouth.oldest();
        let (mut short, mut long) =
            (0.0, oldest + (self.mouth.at(oldest).place - self.ear.place).length() / self.speed);
        let (mut delay, mut arrival) = (guess.min(long), Arrival::default());
        for _ in 0..MOST_STEPS {
            let shortfall;
            (arrival, shortfall) = self.step(delay);
            if (arrival.delay - delay).abs() < 1e-7 {
                return arrival;
            }
            *(if shortfall > 0.0 { &mut short } else { &mut long }) = delay;
            delay = if (short..=long).contains(&arrival.delay) { arrival.delay } else { 0.5 * (short + long) };
        }
        Arrival { delay, slope: 0.0, is_abrupt: true, ..arrival }
    }

    #[inline(always)]
    fn step(&self, guess: f64) -> (Arrival, f64) {
        Arrival::step(guess, self.mouth.at(self.age + guess), self.ear, self.speed)
    }

    /// The delay at each sample of the tick that this path starts. `ear` gives that at any age.
    pub fn delays(mut self, start: &Arrival, ear: impl Fn(f64) -> Motion) -> [f64; SPAN] {
        const SAMPLE: f64 = 1.0 / SPAN as f64;
        let mut arrival = *start;
        std::array::from_fn(|frame| {
            if frame > 0 {
                self.age -= SAMPLE;
                self.ear = ear(self.age);
                arrival = self.follow(&arrival, SAMPLE);
            }
            arrival.delay
        })
    }
}
