//! Draws how many steps a plan has, and how many of them each group takes.
//!
//! Groups of `a` and `b` steps can take turns in `(a + b)! / (a! b!)` ways. So each group's weights are divided by the
//! factorial of their length, and convolved: the product of exponential generating functions.

use alloc::{vec, vec::Vec};
use core::ops::RangeInclusive;

use super::weight::{Weight, pick};
use crate::{random::Dice, work::pause_after};

#[derive(Debug)]
pub(super) struct Lengths {
    lengths: RangeInclusive<u32>,
    factorials: Vec<Weight>,
    /// For each group and each length from 0, its weight over that length's factorial.
    series: Vec<Vec<Weight>>,
    /// For each group, the convolution of its series with those of all earlier groups.
    products: Vec<Vec<Weight>>,
}

impl Lengths {
    /// `totals` has, for each of one or more groups, the weight of its plans of each length from 0 to the greatest.
    pub fn new(totals: Vec<Vec<Weight>>, lengths: RangeInclusive<u32>) -> Self {
        let mut factorials = vec![Weight::ONE];
        for length in 1..=*lengths.end() {
            factorials.push(factorials[length as usize - 1] * Weight::new(length.into(), 0.0));
        }
        let divided = |totals: Vec<Weight>| {
            totals.into_iter().zip(&factorials).map(|(total, it)| total * it.reciprocal()).collect()
        };
        let series: Vec<Vec<_>> = totals.into_iter().map(divided).collect();
        Self { lengths, factorials, products: vec![series[0].clone()], series }
    }

    /// For each number of steps that `group` may take out of `length`, the weight of that with the earlier groups.
    fn shares(&self, group: usize, length: usize) -> impl Iterator<Item = Weight> {
        (0..=length).map(move |own| self.series[group][own] * self.products[group - 1][length - own])
    }

    /// Works for a short while, and tells whether it can draw.
    pub fn advance(&mut self, work: &mut u64) -> bool {
        let pause = pause_after(*work);
        while *work < pause {
            let group = self.products.len() - 1;
            let length = self.products[group].len();
            if length < self.factorials.len() {
                *work += 3 * (length as u64 + 1);
                let product = self.shares(group, length).fold(Weight::ZERO, |sum, share| sum + share);
                self.products[group].push(product);
            } else if self.products.len() < self.series.len() {
                self.products.push(Vec::new());
            } else {
                return true;
            }
        }
        false
    }

    /// The number of steps of each group. Nothing if there is no plan.
    pub fn draw(&self, dice: &mut Dice) -> Option<Vec<u32>> {
        let all = &self.products[self.series.len() - 1];
        let totals: Vec<_> =
            self.lengths.clone().map(|length| all[length as usize] * self.factorials[length as usize]).collect();
        let mut counts = vec![0; self.series.len()];
        counts[0] = self.lengths.start() + pick(&totals, dice)? as u32;
        for group in (1..counts.len()).rev() {
            counts[group] = pick(&self.shares(group, counts[0] as usize).collect::<Vec<_>>(), dice)? as u32;
            counts[0] -= counts[group];
        }
        Some(counts)
    }
}
