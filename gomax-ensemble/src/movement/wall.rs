//! Walls, and where they meet.

use crate::{Error, Parameters, Vector};

/// Walls that come this near to one another, in metres, leave no gap.
const GAP: f64 = 0.001;

/// An upright wall with no thickness and no top.
#[derive(Clone, Debug)]
pub(crate) struct Obstacle {
    pub name: String,
    pub ends: [Vector; 2],
    /// The gain of low sound that goes through it.
    pub transmission: f64,
    /// Each wall that touches or crosses it, and the place.
    pub junctions: Vec<(usize, Vector)>,
}

impl Obstacle {
    pub fn new(name: String, parameters: &Parameters) -> Result<Self, Error> {
        let end =
            |key| parameters.vector(key)?.map(Vector::flat).ok_or_else(|| Error::new("an obstacle needs FROM and TO"));
        let transmission = parameters.number("TRANSMISSION", 0.0..=1.0)?.unwrap_or(0.2);
        Ok(Self { name, ends: [end("FROM")?, end("TO")?], transmission, junctions: Vec::new() })
    }

    /// Whether the straight way between two places goes through it.
    #[inline]
    pub fn cuts(&self, from: Vector, to: Vector) -> bool {
        is_left_of(from, self.ends) != is_left_of(to, self.ends) && self.straddles([from, to])
    }

    /// Whether the endless line through two places does.
    #[inline]
    pub fn straddles(&self, line: [Vector; 2]) -> bool {
        is_left_of(self.ends[0], line) != is_left_of(self.ends[1], line)
    }

    /// Finds the junctions, after the walls have changed.
    pub fn join_all(walls: &mut [Self]) {
        walls.iter_mut().for_each(|wall| wall.junctions.clear());
        for (one, other) in (0..walls.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
            if let Some(place) = walls[one].meeting(&walls[other]) {
                walls[one].junctions.push((other, place));
                walls[other].junctions.push((one, place));
            }
        }
    }

    fn meeting(&self, other: &Self) -> Option<Vector> {
        let ([a, b], [c, d]) = (self.ends, other.ends);
        let is_apart = |axis: fn(Vector) -> f64| {
            axis(a).min(axis(b)) > axis(c).max(axis(d)) + GAP || axis(c).min(axis(d)) > axis(a).max(axis(b)) + GAP
        };
        if is_apart(|end| end.x) || is_apart(|end| end.y) {
            return None;
        }
        let touch = |wall: &Self, ends: [Vector; 2]| {
            ends.into_iter().find(|&end| wall.ends[0].passes_by(wall.ends[1], end) < GAP)
        };
        let crossing = || a + (b - a) * ((c - a).cross(d - c).z / (b - a).cross(d - c).z);
        touch(self, other.ends).or(touch(other, self.ends)).or_else(|| self.cuts(c, d).then(crossing))
    }
}

#[inline]
pub(crate) fn is_left_of(point: Vector, [start, end]: [Vector; 2]) -> bool {
    (end - start).cross(point - start).z > 0.0
}
