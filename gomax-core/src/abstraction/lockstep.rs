//! Factors that move in the same steps, such as knobs that glide together and the counter of their steps.
//!
//! Given the number of steps, they are independent. So each factor gets a table of what it costs to reach the goal in
//! exactly so many steps, by dynamic programming, and the estimate is the least sum over all numbers of steps.
//!
//! Factors that take turns, with only the counter in common, each idle for free in those tables. So there is a second
//! bound: what every step costs at the least, and on top of that what the factors' own steps cost beyond it.

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::ops::Range;

use super::{DEAD_END, Factor};
use crate::{
    compile::Bits,
    graph_search::{GoalDistances, UNREACHED},
    subproblem::Subproblem,
    work::pause_after,
};

/// The most entries in the tables of one cluster.
const MOST_ENTRIES: usize = 6 << 20;

/// A number of steps, or `None` for any that is past the tables.
pub(super) type Steps = Option<usize>;

#[derive(Debug)]
pub(super) struct Member {
    pub factor: Arc<Factor>,
    /// Whether some operator of the cluster leaves it alone.
    can_idle: bool,
    /// For each number of steps from 0, a layer with a cost for each node.
    layers: Vec<u32>,
    layer_count: usize,
    /// The nodes of the last layer that have passed their costs on, if the next is being made.
    progress: Option<usize>,
    /// Whether the last two layers repeat for ever.
    has_converged: bool,
    /// For each node, the first and the last layer in which it has a cost.
    spans: Vec<(u32, u32)>,
    /// For each node, its distance with the cluster's base cost taken off every step. Empty where that leaves nothing.
    surcharges: Vec<u32>,
}

impl Member {
    #[inline]
    pub fn cost(&self, steps: Steps, node: u32) -> u32 {
        let Some(mut layer) = steps else { return self.factor.distances[node as usize] };
        if layer >= self.layer_count {
            layer = self.layer_count - 2 + (layer - self.layer_count) % 2;
        }
        self.layers[layer * self.spans.len() + node as usize]
    }

    fn layer(&self, layer: usize) -> &[u32] {
        &self.layers[layer * self.spans.len()..][..self.spans.len()]
    }

    /// Works on the next layer until `pause`, and tells whether it is done.
    fn extend(&mut self, work: &mut u64, pause: u64) -> bool {
        let (size, factor) = (self.factor.distances.len(), &*self.factor);
        if self.layer_count == 0 {
            self.spans = vec![(u32::MAX, 0); size];
            self.layers.extend((0..size).map(|node| if factor.goals[node] { 0 } else { UNREACHED }));
        } else {
            let last = (self.layer_count - 1) * size;
            if self.progress.is_none() && self.can_idle {
                self.layers.extend_from_within(last..);
            }
            self.layers.resize(last + 2 * size, UNREACHED);
            let (last, next) = self.layers[last..].split_at_mut(size);
            for (node, &cost) in last.iter().enumerate().skip(self.progress.unwrap_or(0)) {
                if cost == UNREACHED {
                    continue;
                }
                for (source, label) in factor.projection.predecessors.edges(node as u32) {
                    let total = cost.saturating_add(factor.costs[label]).min(UNREACHED - 1);
                    next[source as usize] = next[source as usize].min(total);
                }
                *work += 2 + factor.projection.predecessors.of(node as u32).len() as u64 * 2 / 3;
                if *work > pause {
                    self.progress = Some(node + 1);
                    return false;
                }
            }
        }
        *work += 20 + size as u64;
        let newest = self.layer_count;
        (self.layer_count, self.progress) = (newest + 1, None);
        self.has_converged = newest >= 2 && self.layer(newest) == self.layer(newest - 2);
        for (span, &cost) in self.spans.iter_mut().zip(&self.layers[newest * size..]) {
            if cost != UNREACHED {
                *span = (span.0.min(newest as u32), newest as u32);
            }
            if self.has_converged && span.0 != u32::MAX && span.1 as usize + 1 >= newest {
                span.1 = u32::MAX;
            }
        }
        true
    }
}

#[derive(Debug)]
pub(super) struct Cluster {
    pub members: Vec<Member>,
    /// Where the members' variables lie in a state.
    pub words: Vec<Bits>,
    pub operator_count: usize,
    /// No step of its operators costs less.
    least_cost: u64,
    /// Every step's owner counts this much.
    base_cost: u32,
    /// Whether the members' costs overlap, so that only the greatest counts.
    pub takes_maximum: bool,
    /// How many members have their surcharges, and the search for those of the next.
    surcharged: usize,
    search: Option<Box<GoalDistances>>,
    /// The tables cover the numbers of steps below this.
    horizon: usize,
    /// Whether no plan of more steps can be cheaper than one that the tables cover.
    is_complete: bool,
    is_filled: bool,
    /// The least sum for the start state so far, and the work so far.
    best: u64,
    work: u64,
}

impl Cluster {
    pub fn new(problem: &Subproblem, factors: Vec<Arc<Factor>>) -> Self {
        let mut operators: Vec<_> = factors.iter().flat_map(|factor| &factor.operators.all).copied().collect();
        operators.sort_unstable();
        operators.dedup();
        let member = |factor: Arc<Factor>| Member {
            can_idle: factor.operators.all.len() < operators.len(),
            factor,
            layers: Vec::new(),
            layer_count: 0,
            progress: None,
            has_converged: false,
            spans: Vec::new(),
            surcharges: Vec::new(),
        };
        let mut variables: Vec<_> = factors.iter().flat_map(|factor| &factor.projection.variables).copied().collect();
        variables.sort_unstable();
        let words =
            Bits::merged(variables.into_iter().map(|var| problem.planner.task.layout.fields[var].holding(0))).collect();
        let has_plan = factors.iter().all(|factor| factor.distances[0] != UNREACHED);
        Self {
            is_filled: factors.len() == 1 || !has_plan,
            base_cost: factors.iter().map(|factor| factor.operators.base_cost).min().unwrap_or(0),
            takes_maximum: factors.iter().any(|factor| factor.operators.has_maximum),
            words,
            surcharged: 0,
            search: None,
            members: factors.into_iter().map(member).collect(),
            operator_count: operators.len(),
            least_cost: operators.iter().map(|&id| problem.planner.compiled().least_cost(id)).min().unwrap_or(1),
            horizon: 0,
            is_complete: false,
            best: DEAD_END,
            work: 0,
        }
    }

    /// Works for a short while, and tells whether the tables are long enough or have used up `allowance`.
    pub fn fill(&mut self, problem: &Subproblem, allowance: u64, work: &mut u64) -> bool {
        if !self.is_filled && self.surcharged < self.members.len() {
            self.find_surcharges(problem, work);
            return false;
        }
        let (before, pause, start) = (*work, pause_after(*work), vec![0; self.members.len()]);
        let surcharge = self.surcharge(&start);
        while !self.is_filled && *work < pause {
            let horizon = self.horizon;
            let mut behind = self.members.iter_mut().filter(|it| !it.has_converged && it.layer_count == horizon);
            if !behind.all(|member| member.extend(work, pause)) {
                break;
            }
            *work += 20 + 3 * self.members.len() as u64;
            self.best = self.best.min(self.total(Some(horizon), &start, surcharge));
            self.horizon += 1;
            let has_died =
                |it: &Member| it.has_converged && it.layer(it.layer_count - 1).iter().all(|&cost| cost == UNREACHED);
            self.is_complete = self.members.iter().all(|it| it.has_converged)
                || self.members.iter().any(|it| it.layer_count == self.horizon && has_died(it));
            // The search may have to go some way past the start's estimate.
            let is_long_enough =
                self.least_total(self.horizon, surcharge) > self.best.saturating_add(self.best / 2 + 4);
            self.is_filled = self.is_complete
                || is_long_enough
                || self.work + (*work - before) > allowance
                || self.entries() > MOST_ENTRIES;
        }
        self.work += *work - before;
        self.is_filled
    }

    pub fn entries(&self) -> usize {
        self.members.iter().map(|member| member.layers.len()).sum()
    }

    fn find_surcharges(&mut self, problem: &Subproblem, work: &mut u64) {
        let member = &mut self.members[self.surcharged];
        let factor = &*member.factor;
        if self.search.is_none() {
            let costs = factor.costs.iter().zip(&factor.is_owners);
            // A label that no edge has may hold a mere bound, below the base cost.
            let costs: Vec<_> = costs
                .map(|(&cost, &is_owners)| cost.saturating_sub(if is_owners { self.base_cost } else { 0 }))
                .collect();
            *work += 20 + costs.len() as u64;
            if costs.iter().all(|&cost| cost == 0) {
                self.surcharged += 1;
                return;
            }
            self.search = Some(Box::new(GoalDistances::new(problem, &factor.projection, costs, None)));
        }
        if let Some(distances) = self.search.as_mut().and_then(|search| search.advance(&factor.projection, work)) {
            (member.surcharges, self.search) = (distances, None);
            self.surcharged += 1;
        }
    }

    #[inline]
    fn combined(&self, total: u64, cost: u32) -> u64 {
        if self.takes_maximum { total.max(cost.into()) } else { total + u64::from(cost) }
    }

    /// What the members' steps from these `nodes` cost beyond the base cost.
    #[inline]
    pub fn surcharge(&self, nodes: &[u32]) -> u64 {
        let surcharges =
            self.members.iter().zip(nodes).filter_map(|(member, &node)| member.surcharges.get(node as usize));
        surcharges.fold(0, |total, &surcharge| self.combined(total, surcharge))
    }

    /// What so many steps cost at the least. It grows with their number.
    #[inline]
    pub fn least_total(&self, steps: usize, surcharge: u64) -> u64 {
        let by_base_cost = u64::from(self.base_cost) * steps as u64 + surcharge;
        self.least_cost.saturating_mul(steps as u64).min(DEAD_END - 1).max(by_base_cost)
    }

    /// What the members count in all from these `nodes`, or [`DEAD_END`].
    #[inline]
    pub fn sum(&self, steps: Steps, nodes: &[u32]) -> u64 {
        let mut sum = 0;
        for (member, &node) in self.members.iter().zip(nodes) {
            match member.cost(steps, node) {
                UNREACHED => return DEAD_END,
                cost => sum = self.combined(sum, cost),
            }
        }
        sum
    }

    /// A lower bound on the plans of so many steps.
    #[inline]
    pub fn total(&self, steps: Steps, nodes: &[u32], surcharge: u64) -> u64 {
        if steps.is_none() && self.is_complete {
            return DEAD_END;
        }
        self.sum(steps, nodes).max(self.least_total(steps.unwrap_or(self.horizon), surcharge))
    }

    /// The numbers of steps within the tables that every member may take from its node.
    #[inline]
    pub fn step_counts(&self, nodes: &[u32]) -> Range<usize> {
        let mut counts = 0..self.horizon;
        for (member, &node) in self.members.iter().zip(nodes).filter(|_| self.horizon > 0) {
            let span = member.spans[node as usize];
            counts = counts.start.max(span.0 as usize)..counts.end.min((span.1 as usize).saturating_add(1));
        }
        counts
    }

    /// Puts each member's node in `nodes`. Nothing for a state that cannot be reached from the start.
    #[inline]
    pub fn locate(&self, state: &[u64], key: &mut Vec<u64>, nodes: &mut Vec<u32>) -> Option<()> {
        nodes.clear();
        for member in &self.members {
            nodes.push(member.factor.projection.find(state, key)?);
        }
        Some(())
    }

    #[inline]
    pub fn estimate(&self, state: &[u64], key: &mut Vec<u64>, nodes: &mut Vec<u32>, work: &mut u64) -> u64 {
        if self.locate(state, key, nodes).is_none() {
            return DEAD_END;
        }
        let floor = self.sum(None, nodes);
        if self.horizon == 0 || floor == DEAD_END {
            return floor;
        }
        let surcharge = self.surcharge(nodes);
        let mut best = if self.is_complete { DEAD_END } else { floor.max(self.least_total(self.horizon, surcharge)) };
        for steps in self.step_counts(nodes) {
            if best <= self.least_total(steps, surcharge).max(floor) {
                break;
            }
            *work += 1 + self.members.len() as u64;
            best = best.min(self.total(Some(steps), nodes, surcharge));
        }
        best
    }
}
