//! Interval arithmetic on whole numbers.

use crate::model::Domain;

/// Empty if `min` is above `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub min: i64,
    pub max: i64,
}

impl Interval {
    /// No node's magnitude reaches this, so sums of a few bounds cannot overflow.
    pub const LIMIT: i64 = 1 << 56;
    pub const TRUTH: Self = Self::new(0, 1);

    #[inline]
    pub const fn new(min: i64, max: i64) -> Self {
        Self { min, max }
    }

    #[inline]
    pub const fn point(value: i64) -> Self {
        Self::new(value, value)
    }

    pub const fn at_most(max: i64) -> Self {
        Self::new(-Self::LIMIT, max)
    }

    pub const fn at_least(min: i64) -> Self {
        Self::new(min, Self::LIMIT)
    }

    pub fn of(domain: &Domain) -> Self {
        Self::new(domain.min.into(), domain.max.into())
    }

    #[inline]
    pub fn contains(self, value: i64) -> bool {
        self.min <= value && value <= self.max
    }

    #[inline]
    pub fn is_point(self) -> bool {
        self.min == self.max
    }

    pub fn abs(self) -> Self {
        Self::new(self.min.max(-self.max).max(0), self.magnitude())
    }

    pub fn magnitude(self) -> i64 {
        self.min.saturating_abs().max(self.max.saturating_abs())
    }

    #[inline]
    pub fn meet(self, other: Self) -> Self {
        Self::new(self.min.max(other.min), self.max.min(other.max))
    }

    #[inline]
    pub fn shifted(self, by: i64) -> Self {
        Self::new(self.min + by, self.max + by)
    }

    #[inline]
    pub fn scaled(self, by: i64) -> Self {
        if by >= 0 { Self::new(self.min * by, self.max * by) } else { Self::new(self.max * by, self.min * by) }
    }

    /// The numbers that lie in this interval once they are multiplied by `factor`, which is not 0.
    #[inline]
    pub fn unscaled(self, factor: i64) -> Self {
        let Self { min, max } = self.scaled(factor.signum());
        match factor.abs() {
            1 => Self::new(min, max),
            factor => Self::new(-(-min).div_euclid(factor), max.div_euclid(factor)),
        }
    }

    /// The range of an `operation` that is monotonic in each operand.
    pub fn corners(self, other: Self, operation: impl Fn(i64, i64) -> i64) -> Self {
        let [a, b, c, d] = [(self.min, other.min), (self.min, other.max), (self.max, other.min), (self.max, other.max)]
            .map(|(x, y)| operation(x, y));
        Self::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }
}
