//! `variety`: an exact draw from all plans that count, each in proportion to its weight.
//!
//! The model is taken apart into [`parts`]. Each gets its state [`graph`], a [`chain`] of weights on that, and a
//! [`backward`] pass. All of that is kept, and a later draw makes anew only what no longer fits.

mod backward;
mod chain;
mod graph;
mod lengths;
mod parts;
mod weight;

use alloc::{boxed::Box, collections::BTreeMap, sync::Arc, vec::Vec};
use core::{ops::RangeInclusive, task::Poll};

use backward::{Pass, PassBuilder};
use chain::ChainBuilder;
use graph::{Edge, GraphBuilder};
use lengths::Lengths;
use parts::{Group, Part};
use weight::Weight;

use super::{Cache, Style, cached, store, style::Automaton};
use crate::{
    compile::Planner,
    goal::{Condition, Goal},
    limits::MAX_SEARCH_BYTES,
    model::{Choice, Model, State, Step, Var, decode_choice},
    no_plan::NoPlan,
    random::Dice,
    search::{Options, merge},
    work::ENTRY_FEE,
};

/// Each state of the limit allows a draw so much memory.
const BYTES_PER_STATE: u64 = 40;
/// A plan that costs 1 more is then less likely by a factor of 2^100,000, so a smaller variety would draw alike.
const LEAST_VARIETY: f64 = 1e-5;

#[derive(Debug)]
pub(super) struct Request {
    pub goal: Goal,
    pub waypoints: Vec<(u32, Condition)>,
    pub lengths: RangeInclusive<u32>,
    pub variety: f64,
    pub style: Option<Arc<Style>>,
}

impl Request {
    fn has_weights_of(&self, other: &Self) -> bool {
        self.variety == other.variety && self.style.as_ref().map(Arc::as_ptr) == other.style.as_ref().map(Arc::as_ptr)
    }

    fn has_plans_of(&self, other: &Self) -> bool {
        (&self.goal, &self.waypoints, &self.lengths) == (&other.goal, &other.waypoints, &other.lengths)
    }
}

/// How a model has been taken apart.
#[derive(Debug)]
struct Decomposition {
    /// The sets of variables that one condition reads, and whether groups may take turns.
    reason: (Vec<Vec<Var>>, bool),
    groups: Vec<Group>,
    is_target: Vec<bool>,
}

impl Decomposition {
    fn parts(&self) -> impl Iterator<Item = &Part> {
        self.groups.iter().flatten()
    }
}

/// All that a draw has worked out.
#[derive(Debug)]
pub(super) struct Distribution {
    request: Arc<Request>,
    decomposition: Arc<Decomposition>,
    /// One for each part.
    passes: Vec<Arc<Pass>>,
}

#[derive(Debug)]
enum Stage {
    /// Begins with the next part, or with the lengths after the last.
    Choosing,
    Exploring(Box<GraphBuilder>),
    Weighing(Box<ChainBuilder>),
    Summing(Box<PassBuilder>),
    Dividing(Lengths),
    /// With the number of steps of each group.
    Walking(Vec<u32>),
}

#[derive(Debug)]
pub(super) struct Draw {
    planner: Arc<Planner>,
    start: Vec<u64>,
    request: Arc<Request>,
    waypoints: BTreeMap<u32, Goal>,
    limit: u64,
    dice: Dice,
    earlier: Option<Arc<Distribution>>,
    decomposition: Option<Arc<Decomposition>>,
    automata: Option<Vec<Arc<Automaton>>>,
    /// For each part so far, with the node of the start.
    passes: Vec<(Arc<Pass>, u32)>,
    /// The memory of those.
    bytes: usize,
    has_paid: bool,
    has_looked_for_unfinished: bool,
    stage: Stage,
}

impl Draw {
    pub fn new(
        planner: &Arc<Planner>,
        start: &State,
        request: Request,
        options: Options,
        cache: Option<&Cache>,
    ) -> Self {
        let (model, mut by_step) = (planner.model(), BTreeMap::<_, Vec<_>>::new());
        request.waypoints.iter().for_each(|(step, condition)| by_step.entry(*step).or_default().push(condition));
        Self {
            planner: planner.clone(),
            start: planner.pack(start),
            waypoints: by_step.into_iter().map(|(step, conditions)| (step, Goal::of(model, conditions))).collect(),
            request: Arc::new(request),
            limit: options.limit,
            dice: Dice::new(options.seed),
            earlier: cache.and_then(|cache| cached(&cache.distribution)),
            decomposition: None,
            automata: None,
            passes: Vec::new(),
            bytes: 0,
            has_paid: false,
            has_looked_for_unfinished: false,
            stage: Stage::Choosing,
        }
    }

    pub fn visited(&self) -> u64 {
        self.passes.iter().map(|(pass, _)| pass.chain.len() as u64).sum()
    }

    pub fn advance(&mut self, cache: Option<&Cache>, work: &mut u64) -> Poll<Result<Vec<Step>, NoPlan>> {
        // Only after the fee, so that a caller who is about to stop does not take it away.
        if self.has_paid && !core::mem::replace(&mut self.has_looked_for_unfinished, true) {
            let unfinished = cache.and_then(|cache| cache.unfinished.try_lock()?.take());
            let is_same = |it: &Self| {
                it.start == self.start
                    && it.request.has_weights_of(&self.request)
                    && it.request.has_plans_of(&self.request)
            };
            if let Some(unfinished) = unfinished.filter(|it| is_same(it)) {
                *self = Self { dice: self.dice.clone(), limit: self.limit, ..*unfinished };
                // The lengths are drawn anew, by these dice.
                if matches!(self.stage, Stage::Walking(_)) {
                    self.stage = Stage::Choosing;
                }
            }
        }
        let Some(decomposition) = self.decomposition.clone() else {
            self.decompose(work);
            return Poll::Pending;
        };
        let (planner, part) = (self.planner.clone(), decomposition.parts().nth(self.passes.len()));
        *work += 20 + self.passes.len() as u64 / 4;
        let mut building = 0;
        self.stage = match (core::mem::replace(&mut self.stage, Stage::Choosing), part) {
            (Stage::Exploring(mut builder), Some(part)) => {
                let is_ready = builder.advance(part, &demands_on(&self.request.goal, part), work);
                building = builder.graph.bytes();
                if is_ready.ok_or(NoPlan::DrawLimit(self.limit))? {
                    self.weigh(part, Arc::new(builder.graph), work)
                } else {
                    Stage::Exploring(builder)
                }
            }
            (Stage::Weighing(mut builder), Some(part)) => {
                let is_ready = builder.advance(&planner.task, work);
                building = builder.chain.bytes();
                if is_ready { self.sum(part, Arc::new(builder.chain)) } else { Stage::Weighing(builder) }
            }
            (Stage::Summing(mut builder), _) => {
                if builder.advance(&planner.task, work) {
                    self.add(Arc::new(builder.pass))
                } else {
                    building = builder.pass.chain.bytes() + builder.pass.bytes;
                    Stage::Summing(builder)
                }
            }
            (Stage::Dividing(mut lengths), _) => {
                if lengths.advance(work) {
                    self.divide(&lengths, &decomposition, work)?
                } else {
                    Stage::Dividing(lengths)
                }
            }
            (Stage::Walking(counts), _) => return Poll::Ready(Ok(self.walk(&decomposition, &counts))),
            (_, Some(part)) => self.begin(part, work),
            (_, None) => self.conclude(decomposition.clone(), cache, work),
        };
        if (self.bytes + building) as u64 > self.limit.saturating_mul(BYTES_PER_STATE).min(MAX_SEARCH_BYTES) {
            return Poll::Ready(Err(NoPlan::DrawLimit(self.limit)));
        }
        Poll::Pending
    }

    /// Charges [`ENTRY_FEE`] on the first call, and tells whether this was that call. The caller then pauses.
    fn charge_entry_fee(&mut self, work: &mut u64) -> bool {
        *work += if self.has_paid { 0 } else { ENTRY_FEE };
        !core::mem::replace(&mut self.has_paid, true)
    }

    fn decompose(&mut self, work: &mut u64) {
        let goals = || self.waypoints.values().chain([&self.request.goal]);
        let ties = goals().flat_map(|goal| &goal.tolerances).map(|it| it.variables().collect()).collect();
        let reason = (ties, self.waypoints.is_empty());
        self.earlier.take_if(|earlier| earlier.decomposition.reason != reason);
        if self.earlier.is_none() && self.charge_entry_fee(work) {
            return;
        }
        let model = self.planner.model();
        let decomposition = self.earlier.as_ref().map(|earlier| earlier.decomposition.clone()).unwrap_or_else(|| {
            *work += 1000 * model.operators.len() as u64;
            Arc::new(Decomposition {
                groups: parts::split(model, &reason.0, reason.1),
                is_target: parts::targets(model),
                reason,
            })
        });
        self.decomposition = Some(decomposition);
    }

    fn begin(&mut self, part: &Part, work: &mut u64) -> Stage {
        let task = &self.planner.task;
        let earlier =
            self.earlier.clone().map(|earlier| (earlier.passes[self.passes.len()].clone(), earlier.request.clone()));
        let earlier = earlier.filter(|(pass, _)| pass.chain.start_of(task, &self.start).is_some());
        let request = &self.request;
        match earlier {
            Some((pass, old)) if old.has_weights_of(request) && old.has_plans_of(request) => self.add(pass),
            _ if self.charge_entry_fee(work) => Stage::Choosing,
            Some((pass, old)) if pass.chain.graph.is_closed && old.has_weights_of(&self.request) => {
                self.sum(part, pass.chain.clone())
            }
            Some((pass, _)) if pass.chain.graph.is_closed => self.weigh(part, pass.chain.graph.clone(), work),
            _ => {
                let most_steps = *self.request.lengths.end();
                Stage::Exploring(Box::new(GraphBuilder::new(&self.planner, part, &self.start, most_steps, work)))
            }
        }
    }

    fn weigh(&mut self, part: &Part, graph: Arc<graph::StateGraph>, work: &mut u64) -> Stage {
        let (task, Request { variety, style, .. }) = (&self.planner.task, &*self.request);
        let automata = self.automata.get_or_insert_with(|| {
            *work += style.iter().flat_map(|style| &style.examples).map(|it| 50 * it.1.len() as u64).sum::<u64>();
            style.iter().flat_map(|style| style.automata(&task.model)).map(Arc::new).collect()
        });
        Stage::Weighing(Box::new(ChainBuilder::new(task, part, graph, variety.max(LEAST_VARIETY), automata, work)))
    }

    fn sum(&self, part: &Part, chain: Arc<chain::Chain>) -> Stage {
        let Request { goal, lengths, .. } = &*self.request;
        let waypoints = self.waypoints.iter().map(|(&step, goal)| (step, demands_on(goal, part)));
        let waypoints =
            waypoints.filter(|(step, goal)| !goal.restrictions.is_empty() && step <= lengths.end()).collect();
        Stage::Summing(Box::new(PassBuilder::new(chain, demands_on(goal, part), waypoints, lengths)))
    }

    fn add(&mut self, pass: Arc<Pass>) -> Stage {
        let start =
            pass.chain.start_of(&self.planner.task, &self.start).expect("a chain is made or kept for its start");
        self.bytes += pass.chain.bytes() + pass.bytes;
        self.passes.push((pass, start));
        Stage::Choosing
    }

    fn conclude(&mut self, decomposition: Arc<Decomposition>, cache: Option<&Cache>, work: &mut u64) -> Stage {
        let (task, Request { goal, lengths, .. }) = (&self.planner.task, &*self.request);
        let holds =
            |goal: &Goal| goal.on(|var| !decomposition.is_target[var]).allows(|var| task.value(&self.start, var));
        let (is_goal_possible, is_way_possible) = (holds(goal), self.waypoints.values().all(holds));
        // Only a repair can be after the end of a plan, which then has no steps. A lone group is the whole plan.
        let counts = |length: u32| {
            is_goal_possible
                && (is_way_possible || length == 0)
                && (decomposition.groups.len() > 1 || lengths.contains(&length))
        };
        let mut passes = &self.passes[..];
        let mut totals: Vec<Vec<_>> = Vec::new();
        for group in &decomposition.groups {
            let own;
            (own, passes) = passes.split_at(group.len());
            let total =
                |length| own.iter().fold(Weight::ONE, |total, (pass, start)| total * pass.total(*start, length));
            totals.push(
                (0..=*lengths.end()).map(|length| if counts(length) { total(length) } else { Weight::ZERO }).collect(),
            );
        }
        if totals.is_empty() {
            totals.push(
                (0..=*lengths.end())
                    .map(|length| if length == 0 && counts(0) { Weight::ONE } else { Weight::ZERO })
                    .collect(),
            );
        }
        *work += 5 * (self.passes.len() as u64 + 1) * u64::from(*lengths.end());
        if let Some(cache) = cache {
            let passes = self.passes.iter().map(|it| it.0.clone()).collect();
            store(
                &cache.distribution,
                Arc::new(Distribution { request: self.request.clone(), decomposition: decomposition.clone(), passes }),
            );
        }
        Stage::Dividing(Lengths::new(totals, lengths.clone()))
    }

    fn divide(&mut self, lengths: &Lengths, decomposition: &Decomposition, work: &mut u64) -> Result<Stage, NoPlan> {
        let counts = lengths.draw(&mut self.dice).ok_or(NoPlan::Unreachable)?;
        // The walks are paid for beforehand, since they cannot be paused.
        let steps =
            decomposition.groups.iter().zip(&counts).flat_map(|(group, &count)| group.iter().map(move |_| count));
        for ((pass, _), steps) in self.passes.iter().zip(steps) {
            *work += u64::from(steps) * (30 + 3 * (pass.chain.targets.len() / pass.chain.len()) as u64);
        }
        Ok(Stage::Walking(counts))
    }

    fn walk(&mut self, decomposition: &Decomposition, counts: &[u32]) -> Vec<Step> {
        let (mut passes, mut plans) = (self.passes.iter(), Vec::new());
        for (group, &length) in decomposition.groups.iter().zip(counts) {
            let walks: Vec<_> = passes
                .by_ref()
                .take(group.len())
                .map(|(pass, start)| pass.walk(*start, length, &mut self.dice))
                .collect();
            let step = |index| joined(self.planner.model(), group, walks.iter().map(|walk| walk[index]));
            plans.push((0..length as usize).map(step).collect());
        }
        merge(&plans, Some(self.dice.clone()))
    }
}

/// The demands of `goal` on the variables of `part`.
fn demands_on(goal: &Goal, part: &Part) -> Goal {
    goal.on(|var| part.variables.binary_search(&var).is_ok())
}

/// The step that is made of one edge of each part of `group`.
fn joined(model: &Model, group: &Group, edges: impl Iterator<Item = Edge>) -> Step {
    let (mut operator, mut indices) = (None, Vec::new());
    for (part, edge) in group.iter().zip(edges) {
        let id = *operator.get_or_insert(part.ids[edge.operator as usize]);
        indices.resize(model.operators[id as usize].parameters.len(), 0);
        decode_choice(&part.operators[edge.operator as usize].parameters, edge.choice.into(), |parameter, index| {
            if index > 0 {
                indices[parameter] = index;
            }
        });
    }
    let operator = operator.expect("a group has a leader");
    let digits = model.operators[operator as usize].parameters.iter().zip(indices);
    Step {
        operator,
        choice: digits.fold(0, |choice, (domain, index)| choice * Choice::from(domain.len()) + Choice::from(index)),
    }
}
