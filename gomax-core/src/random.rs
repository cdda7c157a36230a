//! Random choices that are the same on every platform.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// A source of chance that a seed makes repeat.
#[derive(Clone, Debug)]
pub struct Dice(Pcg64Mcg);

impl Dice {
    /// The same seed gives the same throws.
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    pub(crate) fn next(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number below `count`. It is uneven by less than `count` in 2^64.
    pub fn below(&mut self, count: usize) -> usize {
        self.below_wide(count as u64) as usize
    }

    fn below_wide(&mut self, count: u64) -> u64 {
        ((u128::from(self.next()) * u128::from(count)) >> 64) as u64
    }

    /// A number below `count`, which may be past 64 bits.
    pub(crate) fn choice_below(&mut self, count: u128) -> u128 {
        match u64::try_from(count) {
            Ok(count) => self.below_wide(count).into(),
            Err(_) => (u128::from(self.next()) << 64 | u128::from(self.next())) % count,
        }
    }

    /// From 0 up to, and without, 1.
    pub fn fraction(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Puts `items` in any order, each as likely as another.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last + 1)));
    }
}

/// A number of plans, which may be far past the range of an `f64`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Count {
    mantissa: f64,
    /// In steps of `SCALE`.
    exponent: u32,
}

const SCALE: f64 = (1_u128 << 100) as f64;

impl Count {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// Adds `other`, and returns its share of the sum.
    pub fn add(&mut self, other: Self) -> f64 {
        let exponent = self.exponent.max(other.exponent);
        let scaled = |count: Self| match exponent - count.exponent {
            0 => count.mantissa,
            1 => count.mantissa / SCALE,
            _ => 0.0,
        };
        let mantissa = scaled(*self) + scaled(other);
        *self = if mantissa < SCALE {
            Self { mantissa, exponent }
        } else {
            Self { mantissa: mantissa / SCALE, exponent: exponent + 1 }
        };
        scaled(other) / mantissa
    }
}
