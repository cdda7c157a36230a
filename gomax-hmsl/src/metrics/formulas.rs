//! Polansky's metrics, and the correlation. Each list has two values or more.

use std::cmp::Ordering;

/// Whose intervals are taken.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pairs {
    Neighbours,
    All,
}

#[derive(Clone, Copy)]
pub(super) enum Scaling {
    None,
    Absolute,
    Relative,
}

impl Pairs {
    /// The mean of `measure` over the pairs of places among `length`, given the intervals there in each of `lists`.
    fn mean<const N: usize>(self, lists: [&[f64]; N], measure: impl Fn([f64; N]) -> f64) -> f64 {
        let length = lists[0].len();
        let widest = if self == Self::All { length - 1 } else { 1 };
        let (mut sum, mut count) = (0.0, 0);
        for gap in 1..=widest {
            sum += (gap..length).map(|end| measure(lists.map(|list| list[end] - list[end - gap]))).sum::<f64>();
            count += length - gap;
        }
        sum / count as f64
    }

    fn largest(self, list: &[f64]) -> f64 {
        let most = |values: &mut dyn Iterator<Item = f64>| values.fold(f64::NEG_INFINITY, f64::max);
        match self {
            Self::Neighbours => most(&mut list.windows(2).map(|pair| (pair[1] - pair[0]).abs())),
            Self::All => most(&mut list.iter().copied()) + most(&mut list.iter().map(|value| -value)),
        }
    }

    /// What the sizes of the intervals of `a` and of `b` are divided by.
    fn units(self, a: &[f64], b: &[f64], scaling: Scaling) -> [f64; 2] {
        let units = match scaling {
            Scaling::None => [1.0; 2],
            Scaling::Absolute => [self.largest(a).max(self.largest(b)); 2],
            Scaling::Relative => [self.largest(a), self.largest(b)],
        };
        units.map(|unit| if unit == 0.0 { 1.0 } else { unit })
    }
}

fn direction(interval: f64) -> Option<Ordering> {
    interval.partial_cmp(&0.0)
}

pub(super) fn ordered_magnitude(pairs: Pairs, a: &[f64], b: &[f64], scaling: Scaling) -> f64 {
    let [per_a, per_b] = pairs.units(a, b, scaling).map(f64::recip);
    pairs.mean([a, b], |[p, q]| (p.abs() * per_a - q.abs() * per_b).abs())
}

pub(super) fn unordered_magnitude(pairs: Pairs, a: &[f64], b: &[f64], scaling: Scaling) -> f64 {
    let ([unit_a, unit_b], size) = (pairs.units(a, b, scaling), |list| pairs.mean([list], |[interval]| interval.abs()));
    (size(a) / unit_a - size(b) / unit_b).abs()
}

pub(super) fn ordered_direction(pairs: Pairs, a: &[f64], b: &[f64]) -> f64 {
    pairs.mean([a, b], |[p, q]| f64::from(direction(p) != direction(q)))
}

pub(super) fn unordered_direction(pairs: Pairs, a: &[f64], b: &[f64]) -> f64 {
    let share = |list, way| pairs.mean([list], |[interval]| f64::from(direction(interval) == Some(way)));
    let [up, down] = [Ordering::Greater, Ordering::Less].map(|way| share(a, way) - share(b, way));
    // The level intervals make up the rest.
    (up.abs() + down.abs() + (up + down).abs()) / 2.0
}

pub(super) fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let is_constant = |list: &[f64]| list.iter().all(|&value| value == list[0]);
    if is_constant(a) || is_constant(b) {
        return 0.0;
    }
    // The paper's sums of squares would cancel where values are large and close together.
    let mean = |list: &[f64]| list.iter().sum::<f64>() / list.len() as f64;
    let (a, b) = ((a, mean(a)), (b, mean(b)));
    let product = |(x, mean_x): (&[f64], f64), (y, mean_y): (&[f64], f64)| {
        x.iter().zip(y).map(|(x, y)| (x - mean_x) * (y - mean_y)).sum::<f64>()
    };
    (product(a, b) / (product(a, a).sqrt() * product(b, b).sqrt())).clamp(-1.0, 1.0)
}
