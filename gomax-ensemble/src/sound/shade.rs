//! The shadows of walls.

use arrayvec::ArrayVec;

use crate::{
    Vector,
    limits::MAX_OBSTACLES,
    movement::{Obstacle, is_left_of},
};

/// Below this frequency sound has the gain of the lows, and above it that of the highs.
pub(super) const CORNER_HZ: f64 = 400.0;
/// The frequencies for which those two are worked out.
const HERTZ: [f64; 2] = [125.0, 4000.0];
/// How much of a wall's `TRANSMISSION` each gets.
const THROUGH: [f64; 2] = [1.0, 0.1];
/// A pair looks for walls once in so many ticks, and glides to what it has found.
const TICKS: u8 = 8;

/// The gains of lows and highs between one mouth and one ear.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shade {
    /// At the start and the end of this tick, unless all are 1.
    now: Option<[[f32; 2]; 2]>,
    /// Unknown for a new pair.
    goal: Option<[f32; 2]>,
    ticks_left: u8,
}

impl Shade {
    #[inline(always)]
    pub fn now(&self) -> Option<[[f32; 2]; 2]> {
        self.now
    }

    /// Moves on by a tick.
    #[inline]
    pub fn advance(&mut self, turn: usize, look: impl FnOnce() -> [f32; 2]) {
        let start = self.goal.map(|_| self.now.map_or([1.0; 2], |[_, end]| end));
        let goal = self.goal.filter(|_| self.ticks_left > 0).unwrap_or_else(|| {
            // Pairs take turns, so that no tick has all the work.
            self.ticks_left = if start.is_some() { TICKS } else { TICKS + (turn % usize::from(TICKS)) as u8 };
            look()
        });
        let start = start.unwrap_or(goal);
        (self.goal, self.ticks_left) = (Some(goal), self.ticks_left - 1);
        self.now = ((start, goal) != ([1.0; 2], [1.0; 2])).then(|| {
            let left = f32::from(self.ticks_left) / f32::from(self.ticks_left + 1);
            [start, [0, 1].map(|band| goal[band] + (start[band] - goal[band]) * left)]
        });
    }
}

/// Each obstacle in the way passes the louder of what goes through it and what bends round it. The latter follows
/// Maekawa's curve, from 1 at the edge of the shadow.
pub(super) fn gains(walls: &[Obstacle], [mouth, ear]: [Vector; 2], speed: f64) -> [f32; 2] {
    let (mut gains, mut counted) = ([1.0; 2], WallSet::default());
    for first in (0..walls.len()).filter(|&wall| walls[wall].cuts(mouth, ear)) {
        if counted.has(first) {
            continue;
        }
        let (detour, through) = survey(walls, first, [mouth.flat(), ear.flat()], &mut counted);
        for (band, gain) in gains.iter_mut().enumerate() {
            let fresnel = 2.0 * detour * HERTZ[band] / speed;
            *gain *= (3.0 / (3.0 + 20.0 * fresnel)).sqrt().max(through[band]);
        }
    }
    gains.map(|gain| if gain < 1e-9 { 0.0 } else { gain as f32 })
}

/// Follows all that is joined to a wall in the way, on each side of that way. Returns how much longer the way round
/// the furthest edge is on the better side, and the gains through those of the walls that are not yet `counted`.
fn survey(walls: &[Obstacle], first: usize, way: [Vector; 2], counted: &mut WallSet) -> (f64, [f64; 2]) {
    let (side_of, [from, to]) = (|point| usize::from(is_left_of(point, way)), way);
    let (mut detours, mut through, length) = ([0.0_f64; 2], [1.0; 2], (to - from).length());
    let mut fronts: [Front; 2] = Default::default();
    fronts[0].reach(first);
    while let Some((side, place)) = (0..2).find_map(|side| Some((side, usize::from(fronts[side].waiting.pop()?)))) {
        let wall = &walls[place];
        if wall.cuts(from, to) {
            fronts[1 - side].reach(place);
            if counted.add(place) {
                through = [0, 1].map(|band| through[band] * wall.transmission * THROUGH[band]);
            }
        } else if wall.straddles(way) {
            // It goes on behind the mouth or the ear, so there is no gap on this side.
            detours[side] = f64::INFINITY;
        }
        if detours[side].is_finite() {
            for end in wall.ends.into_iter().filter(|&end| side_of(end) == side) {
                detours[side] = detours[side].max((end - from).length() + (to - end).length() - length);
            }
            let onward = wall.junctions.iter().filter(|&&(_, place)| side_of(place) == side);
            onward.for_each(|&(other, _)| fronts[side].reach(other));
        }
    }
    (detours[0].min(detours[1]), through)
}

/// The walls that have been reached on one side.
#[derive(Default)]
struct Front {
    reached: WallSet,
    waiting: ArrayVec<u16, MAX_OBSTACLES>,
}

impl Front {
    fn reach(&mut self, wall: usize) {
        if self.reached.add(wall) {
            self.waiting.push(wall as u16);
        }
    }
}

/// It is of a fixed size, since a tick must not allocate.
#[derive(Default)]
struct WallSet([u64; MAX_OBSTACLES.div_ceil(64)]);

impl WallSet {
    fn has(&self, wall: usize) -> bool {
        self.0[wall / 64] >> (wall % 64) & 1 == 1
    }

    /// Returns whether it is new.
    fn add(&mut self, wall: usize) -> bool {
        let is_new = !self.has(wall);
        self.0[wall / 64] |= 1 << (wall % 64);
        is_new
    }
}
