//! Vectors and rotations.

use std::{
    fmt,
    ops::{Add, AddAssign, Mul, Neg, Sub},
};

use crate::limits::MAX_MAGNITUDE;

/// A place, a velocity or an acceleration. Ahead is +x, left is +y and up is +z.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[allow(missing_docs, reason = "the axes are told of above")]
pub struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    /// The origin.
    pub const ZERO: Self = Self::new(0.0, 0.0, 0.0);

    /// From its coordinates.
    #[inline(always)]
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    /// The scalar product.
    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    /// Its length.
    #[inline(always)]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with a length of 1, or zero for zero.
    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-100))
    }

    #[inline(always)]
    pub(crate) fn cross(self, other: Self) -> Self {
        let Self { x, y, z } = self;
        Self::new(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x)
    }

    pub(crate) fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self::new(change(self.x), change(self.y), change(self.z))
    }

    /// As seen from above.
    pub(crate) fn flat(self) -> Self {
        Self { z: 0.0, ..self }
    }

    /// How near the straight way from `self` to `end` comes to `point`.
    pub(crate) fn passes_by(self, end: Self, point: Self) -> f64 {
        let way = end - self;
        let share = ((point - self).dot(way) / way.dot(way).max(1e-100)).clamp(0.0, 1.0);
        (self + way * share - point).length()
    }

    pub(crate) fn is_within_limits(self) -> bool {
        [self.x, self.y, self.z].iter().all(|number| number.abs() <= MAX_MAGNITUDE)
    }

    /// From `(1;2;3)` or `(1 2 3)`. Numbers that are left out are 0.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let inside = text.strip_prefix('(').map_or(Some(text), |rest| rest.strip_suffix(')'))?;
        let mut words: Box<dyn Iterator<Item = &str>> = match inside.contains(';') {
            true => Box::new(inside.split(';').map(str::trim)),
            false => Box::new(inside.split_whitespace().map(|word| word.trim_end_matches(','))),
        };
        let mut next = || words.next().filter(|word| !word.is_empty()).map_or(Some(0.0), |word| word.parse().ok());
        let vector = Self::new(next()?, next()?, next()?);
        (words.all(str::is_empty) && vector.is_within_limits()).then_some(vector)
    }
}

impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({};{};{})", self.x, self.y, self.z)
    }
}

impl Add for Vector {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl AddAssign for Vector {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Vector {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

impl Neg for Vector {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

/// A unit quaternion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rotation {
    real: f64,
    axis: Vector,
}

impl Rotation {
    pub const NONE: Self = Self { real: 1.0, axis: Vector::ZERO };

    /// About `turn`, by its length in radians.
    pub fn about(turn: Vector) -> Self {
        let (sine, real) = (0.5 * turn.length()).sin_cos();
        Self { real, axis: turn.unit() * sine }
    }

    /// Level, and so many degrees to the left.
    pub fn facing(degrees: f64) -> Self {
        Self::about(Vector::new(0.0, 0.0, degrees.to_radians()))
    }

    /// The degrees to the left at which its front points.
    pub fn heading(self) -> f64 {
        let front = self.apply(Vector::new(1.0, 0.0, 0.0));
        front.y.atan2(front.x).to_degrees()
    }

    #[inline(always)]
    pub fn apply(self, vector: Vector) -> Vector {
        let twice = self.axis.cross(vector) * 2.0;
        vector + twice * self.real + self.axis.cross(twice)
    }

    #[inline(always)]
    pub fn inverse(self) -> Self {
        Self { axis: -self.axis, ..self }
    }

    /// This rotation and then `next`.
    pub fn then(self, next: Self) -> Self {
        let real = next.real * self.real - next.axis.dot(self.axis);
        let axis = self.axis * next.real + next.axis * self.real + next.axis.cross(self.axis);
        let scale = 1.0 / real.hypot(axis.length());
        Self { real: real * scale, axis: axis * scale }
    }

    /// As near to `goal` as a turn of `most` radians gets.
    pub fn toward(self, goal: Self, most: f64) -> Self {
        if self == goal {
            return goal;
        }
        let rest = self.inverse().then(goal);
        let is_near = 2.0 * rest.real.abs().min(1.0).acos() <= most;
        if is_near { goal } else { self.then(Self::about(rest.axis.unit() * most.copysign(rest.real))) }
    }
}
