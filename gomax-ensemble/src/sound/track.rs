//! Where a mouth or an ear has been.

use std::collections::VecDeque;

use prefetch_index::prefetch_index;

use crate::{
    Vector,
    clock::{Clock, FADE, Stay},
};

/// A time between two jumps. Sound is faded from one into the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stint {
    pub stay: Stay,
    /// All the jumps before it, added up.
    pub offset: Vector,
    /// The speed of sound, for an ear. A change of that is a jump too.
    pub speed: f64,
}

/// A place and a velocity in metres a tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Motion {
    pub place: Vector,
    pub velocity: Vector,
}

/// The path without its jumps, as one point for each tick, and the jumps apart. Ages are in ticks before the end of
/// the present one.
#[derive(Debug)]
pub(super) struct Track {
    /// A ring, whose length is a power of two.
    points: Vec<Vector>,
    newest: usize,
    known: usize,
    /// The last place as it was given, and the jumps so far.
    last: Vector,
    jumps: Vector,
    /// Never empty, and never longer than its first capacity.
    pub stints: VecDeque<Stint>,
    /// How many stints there have been before those.
    pub forgotten: usize,
}

impl Track {
    /// One that reaches back so many seconds.
    pub fn new(seconds: f64, clock: Clock) -> Self {
        let length = ((seconds / clock.tick()) as usize + 8).next_power_of_two();
        let mut stints = VecDeque::with_capacity((seconds / FADE) as usize + 4);
        let always = Stay { from: f64::NEG_INFINITY, until: f64::INFINITY };
        stints.push_back(Stint { stay: always, offset: Vector::ZERO, speed: 0.0 });
        Self {
            points: vec![Vector::ZERO; length],
            newest: 0,
            known: 0,
            last: Vector::ZERO,
            jumps: Vector::ZERO,
            stints,
            forgotten: 0,
        }
    }

    /// The same path with another reach, on a clock whose ticks are `pace` times as long.
    pub fn refit(&mut self, seconds: f64, clock: Clock, pace: f64) {
        let mut fitted =
            Self { last: self.last, jumps: self.jumps, forgotten: self.forgotten, ..Self::new(seconds, clock) };
        if self.known > 0 {
            let known = ((self.known as f64 / pace) as usize).clamp(4, fitted.points.len());
            (0..known).rev().for_each(|age| fitted.add(self.at(age as f64 * pace).place));
        }
        fitted.stints.clear();
        fitted.stints.append(&mut self.stints);
        *self = fitted;
    }

    /// Adds a tick, in which it went from `start` to `end`. If it was elsewhere before, it has jumped.
    #[inline]
    pub fn push(&mut self, [start, end]: [Vector; 2], speed: f64, now: f64) {
        if self.known == 0 {
            (0..4).rev().for_each(|age| self.add(start - (end - start) * f64::from(age)));
            (self.last, self.stints[0].speed) = (start, speed);
        }
        self.jumps += start - self.last;
        self.last = end;
        self.add(end - self.jumps);

        // A jump in the middle of a fade waits for its end.
        let (count, has_room) = (self.stints.len(), self.stints.len() < self.stints.capacity());
        let latest = &mut self.stints[count - 1];
        let is_free = has_room && now >= latest.stay.from + FADE && latest.stay.is_here();
        if is_free && (latest.offset != self.jumps || latest.speed != speed) {
            latest.stay.until = now;
            self.stints.push_back(Stint { stay: Stay { from: now, until: f64::INFINITY }, offset: self.jumps, speed });
        }
    }

    fn add(&mut self, point: Vector) {
        self.newest = (self.newest + 1) & (self.points.len() - 1);
        self.points[self.newest] = point;
        self.known = (self.known + 1).min(self.points.len());
    }

    /// Forgets up to so many of the oldest stints. The next then stands for all the past.
    #[inline]
    pub fn forget(&mut self, count: usize) {
        for _ in 0..count.min(self.stints.len() - 1) {
            self.stints.pop_front();
            self.forgotten += 1;
            self.stints[0].stay.from = f64::NEG_INFINITY;
        }
    }

    /// Its only stint, if no fade concerns it.
    #[inline(always)]
    pub fn settled(&self) -> Option<&Stint> {
        self.stints.front().filter(|stint| stint.stay.is_here())
    }

    /// Where it is now, with all its jumps.
    pub fn place(&self) -> Vector {
        self.last
    }

    /// Before this age it stood still.
    pub fn oldest(&self) -> f64 {
        (self.known - 1) as i32 as f64
    }

    /// Where an age lies in the ring. The points there are on their way into the cache once this returns.
    #[inline(always)]
    pub fn find(&self, age: f64) -> Spot {
        let (middle, stride) = if age < self.oldest() { ((age as i32).max(1), 1) } else { (self.known as i32 - 1, 0) };
        let place = self.newest.wrapping_sub(middle as usize);
        prefetch_index(&self.points, place.wrapping_add(1) & (self.points.len() - 1));
        prefetch_index(&self.points, place.wrapping_sub(1) & (self.points.len() - 1));
        Spot { place, stride, after: f64::from(middle) - age.min(self.oldest()) }
    }

    #[inline(always)]
    pub fn around(&self, Spot { place, stride, after }: Spot) -> Parabola {
        let point = |place: usize| self.points[place & (self.points.len() - 1)];
        Parabola { points: [point(place.wrapping_sub(stride)), point(place), point(place.wrapping_add(stride))], after }
    }

    #[inline(always)]
    pub fn at(&self, age: f64) -> Motion {
        self.around(self.find(age)).motion()
    }
}

/// An instant of a track.
#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    place: usize,
    /// From one point to the next, or 0 where it stood still.
    stride: usize,
    after: f64,
}

/// Three points a tick apart, which give the motion exactly under constant acceleration.
#[derive(Clone, Copy)]
pub(super) struct Parabola {
    pub points: [Vector; 3],
    /// The ticks from the middle one to the instant that is meant.
    pub after: f64,
}

impl Parabola {
    #[inline(always)]
    pub fn motion(self) -> Motion {
        let Self { points: [earlier, centre, later], after } = self;
        let (slope, bend) = ((later - earlier) * 0.5, (later - centre) - (centre - earlier));
        Motion { place: centre + (slope + bend * (0.5 * after)) * after, velocity: slope + bend * after }
    }
}
