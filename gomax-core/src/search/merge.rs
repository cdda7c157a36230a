//! Interleaves the plans of independent subproblems into one.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;

use crate::{model::Step, random::Dice};

/// With `dice`, every interleaving is as likely as any other. Without, the earliest operator goes first at each
/// step, which makes canonical plans into the canonical plan.
pub(crate) fn merge(plans: &[Vec<Step>], dice: Option<Dice>) -> Vec<Step> {
    let mut rests: Vec<_> = plans.iter().map(|plan| plan.iter().copied()).collect();
    if let Some(mut dice) = dice {
        let mut turns: Vec<_> =
            plans.iter().enumerate().flat_map(|(part, plan)| plan.iter().map(move |_| part)).collect();
        dice.shuffle(&mut turns);
        return turns.into_iter().filter_map(|part| rests[part].next()).collect();
    }
    let mut head_of = |part: usize| rests[part].next().map(|step| Reverse((step, part)));
    let mut heads: BinaryHeap<_> = (0..plans.len()).filter_map(&mut head_of).collect();
    let mut steps = Vec::new();
    while let Some(Reverse((step, part))) = heads.pop() {
        steps.push(step);
        heads.extend(head_of(part));
    }
    steps
}
