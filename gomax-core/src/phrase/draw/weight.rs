//! The weights of plans, which are far past the range of an `f64`.
//!
//! Most lists of weights are within a few hundred powers of two of one another. Those are plain numbers with one scale,
//! which the backward pass adds at full speed. Any other list has an exponent for each, so nothing ever underflows.

use alloc::{vec, vec::Vec};
use core::ops::{Add, Mul};

use crate::random::Dice;

/// A plain number is within so many powers of two of its scale, so the product of two is still a normal `f64`.
const NARROW: f64 = 480.0;

/// `mantissa` times 2 to the power of `exponent`, which is a whole number. The mantissa is 0, or from 1 to 2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weight {
    mantissa: f64,
    exponent: f64,
}

/// 2 to the power of a whole number below 1,024; 0 if that is too small for an `f64`.
#[inline]
fn power_of_two(exponent: f64) -> f64 {
    if exponent >= -1022.0 { f64::from_bits(((exponent as i64 + 1023) as u64) << 52) } else { 0.0 }
}

impl Weight {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: f64::MIN / 4.0 };
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0.0 };

    /// `value`, which is 0 or a positive normal number, times 2 to the power of `exponent`.
    #[inline]
    pub fn new(value: f64, exponent: f64) -> Self {
        const FRACTION: u64 = (1 << 52) - 1;
        if value == 0.0 {
            return Self::ZERO;
        }
        let bits = value.to_bits();
        Self {
            mantissa: f64::from_bits(bits & FRACTION | 1023 << 52),
            exponent: exponent + ((bits >> 52) as i32 - 1023) as f64,
        }
    }

    /// 2 to any power.
    pub fn exp2(power: f64) -> Self {
        let whole = libm::floor(power);
        Self::new(libm::exp2(power - whole), whole)
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub fn reciprocal(self) -> Self {
        Self::new(1.0 / self.mantissa, -self.exponent)
    }

    /// As a plain number, in units of 2 to the power of `scale`.
    #[inline]
    fn scaled(self, scale: f64) -> f64 {
        self.mantissa * power_of_two(self.exponent - scale)
    }
}

impl Mul for Weight {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Add for Weight {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let scale = self.exponent.max(other.exponent);
        Self::new(self.scaled(scale) + other.scaled(scale), scale)
    }
}

fn greatest_exponent(weights: &[Weight]) -> f64 {
    weights.iter().fold(Weight::ZERO.exponent, |greatest, weight| greatest.max(weight.exponent))
}

/// An index, drawn in proportion to the weights. Nothing if they are all 0.
pub(super) fn pick(weights: &[Weight], dice: &mut Dice) -> Option<usize> {
    let scale = greatest_exponent(weights);
    let shares = || weights.iter().map(|weight| weight.scaled(scale));
    let mut left = dice.fraction() * shares().sum::<f64>();
    let drawn = shares().position(|share| {
        left -= share;
        left < 0.0
    });
    // Rounding may leave a little over.
    drawn.or_else(|| shares().rposition(|share| share > 0.0))
}

#[derive(Debug, Default)]
pub(super) struct Weights {
    values: Vec<f64>,
    /// What all the values are multiplied by, as a power of two, unless each has an exponent of its own.
    scale: f64,
    exponents: Option<Vec<f64>>,
}

impl Weights {
    /// An empty list for weights that will mostly be near `typical`.
    pub fn near(typical: Weight) -> Self {
        Self { scale: typical.exponent, ..Self::default() }
    }

    pub fn of(weights: &[Weight]) -> Self {
        let mut list =
            Self { values: Vec::with_capacity(weights.len()), scale: greatest_exponent(weights), exponents: None };
        weights.iter().for_each(|&weight| list.push(weight));
        list
    }

    /// `values`, each times 2 to the power of `scale`.
    pub fn scaled(mut values: Vec<f64>, scale: f64) -> Self {
        let extremes = |(least, greatest): (f64, f64), &value: &f64| {
            (if value > 0.0 && value < least { value } else { least }, if value > greatest { value } else { greatest })
        };
        let (least, greatest) = values.iter().fold((f64::MAX, 0.0), extremes);
        if greatest == 0.0 || least < greatest * power_of_two(1.0 - NARROW) {
            return Self::of(&values.into_iter().map(|value| Weight::new(value, scale)).collect::<Vec<_>>());
        }
        let shift = Weight::new(greatest, 0.0).exponent;
        let factor = power_of_two(-shift);
        values.iter_mut().for_each(|value| *value *= factor);
        Self { values, scale: scale + shift, exponents: None }
    }

    #[inline]
    pub fn push(&mut self, weight: Weight) {
        if self.exponents.is_none() && !weight.is_zero() && (weight.exponent - self.scale).abs() > NARROW {
            self.exponents = Some(vec![self.scale; self.values.len()]);
        }
        match &mut self.exponents {
            Some(exponents) => {
                exponents.push(weight.exponent);
                self.values.push(weight.mantissa);
            }
            None => self.values.push(weight.scaled(self.scale)),
        }
    }

    /// 0 past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Weight {
        let exponent = || self.exponents.as_ref().map_or(self.scale, |exponents| exponents[index]);
        self.values.get(index).map_or(Weight::ZERO, |&value| Weight::new(value, exponent()))
    }

    /// The plain numbers and their scale, if it has just one.
    pub fn narrow(&self) -> Option<(&[f64], f64)> {
        self.exponents.is_none().then_some((&self.values, self.scale))
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn bytes(&self) -> usize {
        self.len() * size_of::<f64>() * if self.exponents.is_some() { 2 } else { 1 }
    }
}
