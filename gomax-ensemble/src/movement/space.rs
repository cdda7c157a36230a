//! The shape of the world, and the walls in it.

use crate::{Error, Parameters, Vector, limits::MAX_MAGNITUDE};

/// An upright wall with no thickness and no top.
#[derive(Clone, Debug)]
pub(crate) struct Obstacle {
    pub name: String,
    pub ends: [Vector; 2],
    /// The gain of low sound that goes through it.
    pub transmission: f64,
    /// For each end, the far end of a wall that is joined to it there.
    pub joined: [Option<Vector>; 2],
}

impl Obstacle {
    pub fn new(name: String, parameters: &Parameters) -> Result<Self, Error> {
        let end =
            |key| parameters.vector(key)?.map(Vector::flat).ok_or_else(|| Error::new("an obstacle needs FROM and TO"));
        let transmission = parameters.number("TRANSMISSION", 0.0..=1.0)?.unwrap_or(0.2);
        Ok(Self { name, ends: [end("FROM")?, end("TO")?], transmission, joined: [None; 2] })
    }

    /// Whether the straight way between two places goes through it.
    #[inline]
    pub fn cuts(&self, from: Vector, to: Vector) -> bool {
        let [a, b] = self.ends;
        is_left_of(from, [a, b]) != is_left_of(to, [a, b]) && is_left_of(a, [from, to]) != is_left_of(b, [from, to])
    }

    /// How much longer the way round it is than the straight way that it [`cuts`](Self::cuts).
    pub fn detour(&self, from: Vector, to: Vector) -> f64 {
        let (from, to) = (from.flat(), to.flat());
        let round = |side: usize| {
            let end = self.ends[side];
            // Where another wall carries on from this end, there is no gap.
            let is_closed =
                self.joined[side].is_some_and(|far| is_left_of(far, [from, to]) == is_left_of(end, [from, to]));
            if is_closed { f64::INFINITY } else { (end - from).length() + (to - end).length() - (to - from).length() }
        };
        round(0).min(round(1)).max(0.0)
    }
}

#[inline]
fn is_left_of(point: Vector, [start, end]: [Vector; 2]) -> bool {
    (end - start).cross(point - start).z > 0.0
}

#[derive(Debug, Default)]
pub(crate) struct Space {
    /// How many of z and y are always 0.
    lacking: usize,
    /// The side of its cube, and whether that loops.
    cube: Option<(f64, bool)>,
    pub has_collisions: bool,
    pub obstacles: Vec<Obstacle>,
}

impl Space {
    pub fn configure(&mut self, parameters: &Parameters) -> Result<(), Error> {
        self.lacking = parameters.choice("dimensions", &[("1", 2), ("2", 1), ("3", 0)])?.unwrap_or(0);
        let form = |text: &str| match text.to_lowercase().split(':').map(str::trim).collect::<Vec<_>>()[..] {
            ["unbounded" | "infinite"] => Some(None),
            ["cube", side, ref rest @ ..] => {
                let side = side.parse().ok().filter(|side| (0.001..=MAX_MAGNITUDE).contains(side))?;
                Some(Some((side, rest == ["loop"])))
            }
            _ => None,
        };
        self.cube = parameters.parsed("form", "unbounded, cube:SIDE or cube:SIDE:loop", form)?.flatten();
        self.has_collisions = parameters.is_true("collisions");
        Ok(())
    }

    /// Without the dimensions that it lacks.
    #[inline]
    pub fn fit(&self, vector: Vector) -> Vector {
        match self.lacking {
            0 => vector,
            1 => vector.flat(),
            _ => Vector::new(vector.x, 0.0, 0.0),
        }
    }

    /// What brings a place back into a looped cube.
    #[inline]
    pub fn way_back(&self, place: Vector) -> Vector {
        let Some((side, true)) = self.cube else { return Vector::ZERO };
        place.map(|number| if number.abs() > 0.5 * side { -side * (number / side).round() } else { 0.0 })
    }

    /// A place in its cube, from numbers between 0 and 1. A world without one lends 20 m.
    pub fn random_place(&self, mut draw: impl FnMut() -> f64) -> Vector {
        let side = self.cube.map_or(20.0, |cube| cube.0);
        self.fit(Vector::new(draw(), draw(), draw()).map(|share| (share - 0.5) * side))
    }

    /// Finds the corners, after the walls have changed.
    pub fn join_obstacles(&mut self) {
        const GAP: f64 = 0.001;
        let all: Vec<_> =
            self.obstacles.iter().flat_map(|Obstacle { ends: [a, b], .. }| [[*a, *b], [*b, *a]]).collect();
        for (index, obstacle) in self.obstacles.iter_mut().enumerate() {
            obstacle.joined = obstacle.ends.map(|end| {
                let meets = |near: Vector| (near - end).dot(near - end) < GAP * GAP;
                all.iter()
                    .enumerate()
                    .find(|(other, [near, _])| other / 2 != index && meets(*near))
                    .map(|(_, [_, far])| *far)
            });
        }
    }
}
