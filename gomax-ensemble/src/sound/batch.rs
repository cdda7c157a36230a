//! One step of Newton's method for many mouths at once, with each number in a row so that it runs in vectors.

use gomax_dsp::Instructions;

use super::{
    acoustics::Acoustics,
    arrival::Arrival,
    track::{Motion, Parabola},
};
use crate::Vector;

pub(super) const LANES: usize = 16;

type Row = [f64; LANES];

#[derive(Default)]
#[repr(align(64))]
struct Vectors([Row; 3]);

impl Vectors {
    #[inline(always)]
    fn get(&self, lane: usize) -> Vector {
        Vector::new(self.0[0][lane], self.0[1][lane], self.0[2][lane])
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, vector: Vector) {
        (self.0[0][lane], self.0[1][lane], self.0[2][lane]) = (vector.x, vector.y, vector.z);
    }
}

#[derive(Default)]
#[repr(C, align(64))]
pub(super) struct Batch {
    points: [Vectors; 3],
    offsets: Vectors,
    afters: Row,
    guesses: Row,
    answers: Answers,
}

#[derive(Default)]
#[repr(C, align(64))]
struct Answers {
    towards: Vectors,
    /// -1 where the guess was not good enough.
    delays: Row,
    slopes: Row,
    gains: [f32; LANES],
}

impl Batch {
    /// Gives a lane its mouth as it was `guess` ago, and the sum of that mouth's jumps.
    #[inline(always)]
    pub fn set(&mut self, lane: usize, guess: f64, mouth: Parabola, offset: Vector) {
        (0..3).for_each(|point| self.points[point].set(lane, mouth.points[point]));
        self.offsets.set(lane, offset);
        (self.afters[lane], self.guesses[lane]) = (mouth.after, guess);
    }

    /// For an ear with its jumps in its place. The speed is in metres a tick.
    #[inline(never)]
    pub fn solve(&mut self, ear: Motion, speed: f64, acoustics: Acoustics, instructions: Instructions) {
        instructions.run(
            #[inline(always)]
            || self.step(ear, speed, acoustics),
        );
    }

    /// It works on copies, so that the compiler knows that no two things overlap, and in three short loops, whose
    /// rounds the processor can overlap.
    #[inline(always)]
    fn step(&mut self, ear: Motion, speed: f64, acoustics: Acoustics) {
        let (mut places, mut velocities, mut answers) = (Vectors::default(), Vectors::default(), Answers::default());
        for lane in 0..LANES {
            let points = [self.points[0].get(lane), self.points[1].get(lane), self.points[2].get(lane)];
            let mouth = Parabola { points, after: self.afters[lane] }.motion();
            places.set(lane, mouth.place + self.offsets.get(lane));
            velocities.set(lane, mouth.velocity);
        }
        for lane in 0..LANES {
            let (mouth, guess) =
                (Motion { place: places.get(lane), velocity: velocities.get(lane) }, self.guesses[lane]);
            let (arrival, _) = Arrival::step(guess, mouth, ear, speed);
            answers.delays[lane] = if arrival.confirms(guess) { arrival.delay } else { -1.0 };
            answers.slopes[lane] = arrival.slope;
            answers.towards.set(lane, arrival.toward);
        }
        for lane in 0..LANES {
            answers.gains[lane] = acoustics.gain(answers.delays[lane] * speed);
        }
        self.answers = answers;
    }

    /// A lane's arrival and gain, unless it needs more steps.
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Option<(Arrival, f32)> {
        let (delay, slope, toward) =
            (self.answers.delays[lane], self.answers.slopes[lane], self.answers.towards.get(lane));
        (delay > -0.5).then_some((Arrival { delay, slope, toward, is_abrupt: false }, self.answers.gains[lane]))
    }
}
