//! Chooses an option for each factor so that the rules hold, by branch and bound.
//!
//! Each factor takes its cheapest option that the bounds allow. If that breaks a rule, the search branches on
//! whether one of the rule's factors pays more, or on which of the rule's alternatives holds.

use alloc::{sync::Arc, vec, vec::Vec};

use super::{
    knapsack::{self, Offer},
    options::Options,
};
use crate::{
    constraint::{Interval, Network, Node, NodeId, Propagator},
    subproblem::EndConstraints,
};

const MOST_WORK: u64 = 400_000;

pub(super) enum Outcome {
    /// With what the options cost beyond the cheapest.
    Found(u64),
    Impossible,
    GaveUp,
}

#[derive(Clone, Debug, Default)]
struct Branch {
    bounds: Vec<Interval>,
    /// For each factor, the indices of the options that are left: the first, and one past the last.
    options: Vec<(usize, usize)>,
}

enum Split {
    /// Whether this factor keeps its present cost. The flag says that paying more is to be tried first.
    Cost(usize, bool),
    Bisect(NodeId),
}

#[derive(Debug)]
pub(super) struct Solver {
    network: Network,
    propagator: Propagator,
    initial: Vec<Interval>,
    /// For each factor, the nodes of its variables; and for each node, its factor and its index there.
    factors: Vec<Vec<NodeId>>,
    factor_of: Vec<Option<(usize, usize)>>,
    pending: Vec<Branch>,
    spare: Vec<Branch>,
    values: Vec<i64>,
    /// The factors whose costs the bound on some sum has counted.
    is_counted: Vec<bool>,
    offers: Vec<Offer>,
    support: Vec<NodeId>,
}

impl Solver {
    pub fn new(EndConstraints { network, .. }: EndConstraints, work: &mut u64) -> Option<Self> {
        let mut propagator = Propagator::new(&network);
        Some(Self {
            initial: propagator.initial_bounds(&network, work)?,
            factors: Vec::new(),
            factor_of: vec![None; network.nodes.len()],
            pending: Vec::new(),
            spare: Vec::new(),
            values: vec![0; network.nodes.len()],
            is_counted: Vec::new(),
            offers: Vec::new(),
            support: Vec::new(),
            propagator,
            network,
        })
    }

    pub fn is_fixed(&self, node: NodeId) -> bool {
        self.initial[node].is_point()
    }

    pub fn add_factor(&mut self, nodes: Vec<NodeId>) {
        for (index, &node) in nodes.iter().enumerate() {
            self.factor_of[node] = Some((self.factors.len(), index));
        }
        self.factors.push(nodes);
        self.is_counted.push(false);
    }

    /// The cheapest choice of `options` within `margin`, or with `takes_any` the first that is found.
    pub fn solve(&mut self, options: &[Arc<Options>], mut margin: u64, takes_any: bool, work: &mut u64) -> Outcome {
        self.spare.append(&mut self.pending);
        let mut root = self.spare.pop().unwrap_or_default();
        root.bounds.clone_from(&self.initial);
        root.options.clear();
        root.options.extend(options.iter().map(|it| (0, it.extras.len())));
        self.pending.push(root);
        let (mut outcome, pause) = (Outcome::Impossible, *work + MOST_WORK);
        while let Some(mut branch) = self.pending.pop() {
            if *work > pause {
                return Outcome::GaveUp;
            }
            *work += 30 + 3 * branch.bounds.len() as u64;
            if let Some(cost) = self.settle(&mut branch, options, margin, work) {
                if self.pick(&branch, options) {
                    outcome = Outcome::Found(cost);
                    if takes_any || cost == 0 {
                        break;
                    }
                    margin = cost - 1;
                } else if let Some(split) = self.choose_split(&branch, options, margin - cost, work) {
                    self.split(&branch, options, split, work);
                }
            }
            self.spare.push(branch);
        }
        outcome
    }

    /// The options of one factor that `branch` allows: each one's index, extra cost and values.
    fn allowed<'a>(
        &'a self,
        branch: &'a Branch,
        options: &'a Options,
        factor: usize,
    ) -> impl Iterator<Item = (usize, u32, &'a [i32])> {
        let ((first, end), nodes) = (branch.options[factor], &self.factors[factor]);
        let all = (first..end)
            .map(|index| (index, options.extras[index], &options.values[index * nodes.len()..][..nodes.len()]));
        all.filter(|(_, _, values)| {
            nodes.iter().zip(*values).all(|(&node, &value)| branch.bounds[node].contains(value.into()))
        })
    }

    /// Narrows options and bounds by one another, and gives what the cheapest options cost. Nothing if over `margin`.
    fn settle(&mut self, branch: &mut Branch, options: &[Arc<Options>], margin: u64, work: &mut u64) -> Option<u64> {
        let mut last_cost = None;
        loop {
            let mut cost = 0;
            for (factor, options) in options.iter().enumerate() {
                let (first, extra, _) = self.allowed(branch, options, factor).next()?;
                *work += 4 + (first - branch.options[factor].0) as u64;
                branch.options[factor].0 = first;
                cost += u64::from(extra);
            }
            let spare = margin.checked_sub(cost)?;
            if last_cost.replace(cost) == Some(cost) {
                return Some(cost);
            }
            for (factor, options) in options.iter().enumerate() {
                let (first, end) = branch.options[factor];
                let most = u64::from(options.extras[first]) + spare;
                branch.options[factor].1 =
                    first + options.extras[first..end].partition_point(|&extra| u64::from(extra) <= most);
                for index in 0..self.factors[factor].len() {
                    let node = self.factors[factor][index];
                    if branch.bounds[node].is_point() {
                        continue;
                    }
                    let values = self.allowed(branch, options, factor).map(|option| option.2[index]);
                    let (min, max) =
                        values.fold((i32::MAX, i32::MIN), |(min, max), value| (min.min(value), max.max(value)));
                    *work += 6 + (branch.options[factor].1 - first) as u64;
                    self.propagator.narrow(&mut branch.bounds, node, Interval::new(min.into(), max.into()))?;
                }
            }
            self.propagator.propagate(&self.network, &mut branch.bounds, work)?;
        }
    }

    /// Works out every node with each factor at its cheapest option, and tells whether the rules then hold.
    fn pick(&mut self, branch: &Branch, options: &[Arc<Options>]) -> bool {
        for ((value, bounds), factor) in self.values.iter_mut().zip(&branch.bounds).zip(&self.factor_of) {
            *value = factor.map_or(bounds.min, |(factor, index)| {
                options[factor].values[branch.options[factor].0 * self.factors[factor].len() + index].into()
            });
        }
        self.network.evaluate(&mut self.values);
        self.values.iter().zip(&branch.bounds).all(|(&value, bounds)| bounds.contains(value))
    }

    /// Nothing if mending the rules that are broken takes more than `spare`.
    fn choose_split(
        &mut self,
        branch: &Branch,
        options: &[Arc<Options>],
        mut spare: u64,
        work: &mut u64,
    ) -> Option<Split> {
        let (mut paid, mut other, mut sum) = (None, None, None);
        self.is_counted.fill(false);
        for node in 0..self.values.len() {
            let is_broken = |node: NodeId| !branch.bounds[node].contains(self.values[node]);
            if !is_broken(node) {
                continue;
            }
            let mut has_broken_operand = false;
            self.network.nodes[node].each_operand(|operand| has_broken_operand |= is_broken(operand));
            if matches!(self.network.nodes[node], Node::Sum(_)) {
                let cost = self.mend_sum(branch, options, node, work)?;
                spare = spare.checked_sub(cost)?;
                if cost > 0 {
                    self.offers.iter().for_each(|offer| self.is_counted[offer.factor] = true);
                    paid = paid.or(Some(self.offers[0].factor));
                }
                sum = sum.or((!has_broken_operand).then_some(node));
            } else if !has_broken_operand {
                other = other.or(Some(node));
            }
        }
        if let Some(factor) = paid {
            return Some(Split::Cost(factor, true));
        }
        let broken = other.or(sum)?;
        if let Some(operand) = self.network.open_operand(broken, &branch.bounds) {
            return Some(Split::Bisect(operand));
        }
        self.support.clear();
        self.network.support(broken, &mut self.support);
        *work += 10 * self.support.len() as u64;
        let open = || self.support.iter().copied().filter(|&node| !branch.bounds[node].is_point());
        let has_dearer = |&factor: &usize| {
            let (first, end) = branch.options[factor];
            options[factor].extras[first] < options[factor].extras[end - 1]
        };
        let factor = open().filter_map(|node| Some(self.factor_of[node]?.0)).find(has_dearer);
        factor.map(|factor| Split::Cost(factor, false)).or(open().next().map(Split::Bisect))
    }

    /// What the factors that no other sum has counted must pay to bring the sum `node` within its bounds.
    fn mend_sum(&mut self, branch: &Branch, options: &[Arc<Options>], node: NodeId, work: &mut u64) -> Option<u64> {
        let Node::Sum(terms) = &self.network.nodes[node] else { return Some(0) };
        let (value, bounds) = (self.values[node], branch.bounds[node]);
        let (sign, mut needed) = if value < bounds.min { (1, bounds.min - value) } else { (-1, value - bounds.max) };
        let mut offers = core::mem::take(&mut self.offers);
        offers.clear();
        for &(coefficient, operand) in terms {
            *work += 4;
            let Some((factor, _)) = self.factor_of[operand].filter(|it| !self.is_counted[it.0]) else {
                let best = branch.bounds[operand].scaled(sign * coefficient).max;
                needed -= best - sign * coefficient * self.values[operand];
                continue;
            };
            if offers.iter().any(|offer| offer.factor == factor) {
                continue;
            }
            let weight = |&node: &NodeId| terms.iter().find(|term| term.1 == node).map_or(0, |term| sign * term.0);
            let weights: Vec<_> = self.factors[factor].iter().map(weight).collect();
            let worth = |values: &[i32]| {
                weights.iter().zip(values).map(|(weight, &value)| weight * i64::from(value)).sum::<i64>()
            };
            let (_, least, picked) = self.allowed(branch, &options[factor], factor).next()?;
            let present = worth(picked);
            let gains = self
                .allowed(branch, &options[factor], factor)
                .map(|(_, extra, values)| (extra - least, worth(values) - present));
            let (free, offer) = Offer::from_options(factor, gains);
            *work += 20 + 2 * (branch.options[factor].1 - branch.options[factor].0) as u64;
            needed -= free;
            offers.push(offer);
        }
        self.offers = offers;
        knapsack::least_cost(&mut self.offers, needed)
    }

    fn split(&mut self, branch: &Branch, options: &[Arc<Options>], split: Split, work: &mut u64) {
        // The half that is pushed last is tried first.
        for is_tried_first in [false, true] {
            let mut half = self.spare.pop().unwrap_or_default();
            half.bounds.clone_from(&branch.bounds);
            half.options.clone_from(&branch.options);
            let is_possible = match split {
                Split::Cost(factor, pays_first) => {
                    let ((first, end), extras) = (branch.options[factor], &options[factor].extras);
                    let dearer = first + extras[first..end].partition_point(|&extra| extra == extras[first]);
                    half.options[factor] = if is_tried_first == pays_first { (dearer, end) } else { (first, dearer) };
                    true
                }
                Split::Bisect(node) => {
                    let middle = (branch.bounds[node].min + branch.bounds[node].max).div_euclid(2);
                    let is_upper = is_tried_first == (self.values[node] > middle);
                    let side = if is_upper { Interval::at_least(middle + 1) } else { Interval::at_most(middle) };
                    self.propagator.narrow(&mut half.bounds, node, side).is_some()
                        && self.propagator.propagate(&self.network, &mut half.bounds, work).is_some()
                }
            };
            if is_possible { &mut self.pending } else { &mut self.spare }.push(half);
        }
    }
}
