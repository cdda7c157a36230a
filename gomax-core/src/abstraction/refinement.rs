//! Makes ever finer abstractions of a subproblem, in rounds whose budgets grow.
//!
//! The first has the smallest patterns. Each round then tries the patterns that would lose nothing, and merges factors
//! along the flaws of the last abstraction for as long as the result fits the round's budget.

use alloc::{boxed::Box, collections::BTreeSet, sync::Arc, vec::Vec};
use core::{cmp::Reverse, task::Poll};

use hashbrown::HashMap;

use super::{
    Abstraction, Cause, Factor,
    factor::FactorBuilder,
    flaws::{Factoring, FlawSearch},
    patterns::{atomic, closure, components, independent},
};
use crate::{model::Var, subproblem::Subproblem};

/// What exploring one factor may take: an atomic one at first, and a merged one in the last round.
const ATOMIC_BUDGET: u64 = 6_000_000;
const LAST_BUDGET: u64 = 200_000_000;
/// A pattern that would lose nothing may take so many times the budget.
const INDEPENDENT_BONUS: u64 = 3;
const GROWTH: u64 = 3;
/// What counting the steps of one cluster may take at the least.
const TABLE_BUDGET: u64 = 30_000_000;
/// The memory of all factors together, about.
const MOST_BYTES: usize = 80 << 20;
const WORK_PER_EDGE: u64 = 10;

#[derive(Debug)]
enum Stage {
    /// Goes on with the queue of patterns.
    Choosing,
    Building(Box<FactorBuilder>),
    Filling(Abstraction),
    FindingFlaws(Box<FlawSearch>),
}

#[derive(Debug)]
pub(crate) struct Refinement {
    /// Disjoint. No two own one operator.
    factors: Vec<Arc<Factor>>,
    /// Those of the first abstraction.
    pub atomic_factors: Vec<Arc<Factor>>,
    /// The heaviest flaw of the last abstraction that had any.
    pub cause: Option<Cause>,
    stage: Stage,
    /// The patterns to build, last first.
    queue: Vec<Vec<Var>>,
    /// From the first round on: the number of each variable's component, since a merge across two cannot help.
    component_of: HashMap<Var, usize>,
    /// The patterns that would lose next to nothing, and those of them that have outgrown a budget.
    independent: Vec<Vec<Var>>,
    suspended: Vec<FactorBuilder>,
    /// The patterns that have outgrown this round's budget.
    too_large: BTreeSet<Vec<Var>>,
    /// 0 until the first abstraction is made.
    round: u32,
    first_budget: u64,
    has_changed: bool,
    flaw_searches: u64,
    /// The work of this round since its first search for flaws.
    spent: u64,
}

impl Refinement {
    pub fn new(problem: &Subproblem, work: &mut u64) -> Self {
        Self {
            factors: Vec::new(),
            atomic_factors: Vec::new(),
            cause: None,
            stage: Stage::Choosing,
            queue: atomic(problem, work).into_iter().rev().collect(),
            component_of: HashMap::new(),
            independent: Vec::new(),
            suspended: Vec::new(),
            too_large: BTreeSet::new(),
            round: 0,
            first_budget: problem.planner.effort.refinement.max(1),
            has_changed: true,
            flaw_searches: 0,
            spent: 0,
        }
    }

    fn budget(&self) -> u64 {
        self.round.checked_sub(1).map_or(ATOMIC_BUDGET, |round| self.first_budget.saturating_mul(GROWTH.pow(round)))
    }

    /// Works for a short while. It is ready with each new abstraction, and with nothing once there will be no more.
    /// `latest` is the last that it gave.
    pub fn advance(
        &mut self,
        problem: &Subproblem,
        latest: Option<&mut Abstraction>,
        work: &mut u64,
    ) -> Poll<Option<Abstraction>> {
        let (before, counts) = (*work, self.spent > 0 || matches!(self.stage, Stage::FindingFlaws(_)));
        let round = self.round;
        *work += 20;
        match core::mem::replace(&mut self.stage, Stage::Choosing) {
            Stage::Choosing => match self.queue.pop() {
                Some(pattern) => self.begin(problem, pattern, work),
                None if core::mem::take(&mut self.has_changed) => {
                    if self.round == 0 {
                        self.atomic_factors.clone_from(&self.factors);
                    }
                    self.stage = Stage::Filling(Abstraction::new(problem, &self.factors, work));
                }
                None if self.round == 0 || self.spent > self.budget() => self.next_round(problem, work),
                None if self.budget() > LAST_BUDGET => return Poll::Ready(None),
                None => {
                    self.flaw_searches += 1;
                    self.stage =
                        Stage::FindingFlaws(Box::new(FlawSearch::new(problem, self.flaw_searches, self.budget() / 4)));
                }
            },
            Stage::Building(builder) => self.build(problem, builder, work),
            Stage::Filling(mut abstraction) => {
                if abstraction.fill(problem, TABLE_BUDGET.max(self.budget()), work) {
                    return Poll::Ready(Some(abstraction));
                }
                self.stage = Stage::Filling(abstraction);
            }
            Stage::FindingFlaws(mut search) => {
                if latest.is_some_and(|latest| {
                    !search.advance(
                        problem,
                        latest,
                        Factoring { factors: &self.factors, component_of: &self.component_of },
                        work,
                    )
                }) {
                    self.stage = Stage::FindingFlaws(search);
                } else {
                    self.mend(problem, *search, work);
                }
            }
        }
        if counts && round == self.round {
            self.spent += *work - before;
        }
        Poll::Pending
    }

    fn next_round(&mut self, problem: &Subproblem, work: &mut u64) {
        (self.round, self.spent) = (self.round + 1, 0);
        self.too_large.clear();
        if self.round == 1 {
            let components = components(problem, work);
            self.independent = independent(problem, &components);
            for (number, component) in components.into_iter().enumerate() {
                self.component_of.extend(component.into_iter().map(|var| (var, number)));
            }
        }
        if self.budget() <= LAST_BUDGET {
            self.queue.extend(self.independent.iter().rev().cloned());
        }
    }

    /// `variables` with every factor that one of them is in. Nothing if one factor has them all.
    fn merged(&self, problem: &Subproblem, variables: &[Var], work: &mut u64) -> Option<Vec<Var>> {
        let mut pattern = closure(problem, variables.iter().copied(), work);
        *work += 5 * self.factors.len() as u64;
        let touched: Vec<_> =
            self.factors.iter().filter(|it| pattern.iter().any(|&var| it.projection.has(var))).collect();
        pattern.extend(touched.iter().flat_map(|factor| &factor.projection.variables));
        pattern.sort_unstable();
        pattern.dedup();
        (!pattern.is_empty() && touched.iter().all(|factor| factor.projection.variables != pattern)).then_some(pattern)
    }

    fn begin(&mut self, problem: &Subproblem, variables: Vec<Var>, work: &mut u64) {
        let Some(pattern) = self.merged(problem, &variables, work).filter(|it| !self.too_large.contains(it)) else {
            return;
        };
        let others = || self.factors.iter().filter(|it| pattern.binary_search(&it.projection.variables[0]).is_err());
        let mut owned = problem.writers_of(&pattern);
        *work += (owned.len() * self.factors.len()) as u64;
        owned.retain(|operator| others().all(|factor| factor.operators.owned.binary_search(operator).is_err()));
        let resumed = self.suspended.iter().position(|it| it.pattern == pattern).map(|at| self.suspended.remove(at));
        match resumed
            .filter(|it| it.operators.owned == owned)
            .or_else(|| FactorBuilder::new(problem, pattern.clone(), owned, work))
        {
            Some(builder) => self.stage = Stage::Building(Box::new(builder)),
            None => _ = self.too_large.insert(pattern),
        }
    }

    fn build(&mut self, problem: &Subproblem, mut builder: Box<FactorBuilder>, work: &mut u64) {
        let bytes = |(nodes, edges): (usize, usize)| nodes * (28 + 8 * problem.start.len()) + edges * 12;
        let built = self.factors.iter().map(|it| (it.distances.len(), it.projection.successors.edge_count()));
        let in_use: usize = built.chain(self.suspended.iter().filter_map(FactorBuilder::size)).map(bytes).sum();
        if let Some(size) = builder.size() {
            let has_room = in_use + bytes(size) <= MOST_BYTES;
            let is_independent = self.independent.contains(&builder.pattern);
            if builder.work > self.budget() * if is_independent { INDEPENDENT_BONUS } else { 1 } || !has_room {
                self.too_large.insert(builder.pattern.clone());
                if has_room && is_independent {
                    self.suspended.push(*builder);
                } else if !has_room {
                    self.independent.retain(|pattern| *pattern != builder.pattern);
                }
                return;
            }
        }
        match builder.advance(problem, work) {
            Poll::Pending => self.stage = Stage::Building(builder),
            Poll::Ready(None) => _ = self.too_large.insert(builder.pattern),
            Poll::Ready(Some(factor)) => {
                self.factors.retain(|old| !factor.projection.has(old.projection.variables[0]));
                self.factors.push(Arc::new(factor));
                self.has_changed = true;
            }
        }
    }

    /// Queues the merges that mend the heaviest flaws, or starts the next round if none fits this one.
    fn mend(&mut self, problem: &Subproblem, search: FlawSearch, work: &mut u64) {
        let mut flaws = Vec::new();
        for (variables, (weight, cause)) in search.flaws {
            flaws.extend(self.merged(problem, &variables, work).map(|pattern| (weight, pattern, Some(cause))));
        }
        if flaws.is_empty() {
            flaws.extend(self.neighbours(problem, work).into_iter().map(|pattern| (1, pattern, None)));
        }
        if let Some((_, _, Some(cause))) = flaws.iter().max_by_key(|flaw| flaw.0) {
            self.cause = Some(cause.clone());
        }
        let mut merges: Vec<_> = flaws
            .into_iter()
            .map(|(weight, pattern, _)| (self.expected_work(problem, &pattern), weight, pattern))
            .collect();
        *work += 20 * (merges.len() * self.factors.len()) as u64;
        merges.retain(|(expected, _, pattern)| *expected <= 2 * self.budget() && !self.too_large.contains(pattern));
        merges.sort_by_key(|&(expected, weight, _)| (Reverse(weight), expected));
        let mut taken = BTreeSet::new();
        for (_, _, pattern) in merges {
            if pattern.iter().all(|var| !taken.contains(var)) {
                taken.extend(pattern.iter().copied());
                self.queue.insert(0, pattern);
            }
        }
        if self.queue.is_empty() {
            self.next_round(problem, work);
        }
    }

    /// The merges of a factor with a variable that its operators read or write: for when no flaw shows.
    fn neighbours(&self, problem: &Subproblem, work: &mut u64) -> BTreeSet<Vec<Var>> {
        const MOST_TRIED: usize = 64;
        let mut pairs = BTreeSet::new();
        for factor in self.factors.iter().filter(|factor| factor.is_informative) {
            for operator in factor.operators.all.iter().map(|&id| &problem.planner.model().operators[id as usize]) {
                *work += 100 * (operator.pre.len() + operator.post.len()) as u64;
                let read = operator.conjuncts().into_iter().chain([&operator.cost]).map(|it| it.variables());
                for mut variables in read.chain(operator.effects().map(|effect| [effect.0].into())) {
                    variables.retain(|&var| !factor.projection.has(var));
                    let component = self.component_of.get(&factor.projection.variables[0]);
                    if !variables.is_empty() && variables.iter().all(|var| self.component_of.get(var) == component) {
                        variables.push(factor.projection.variables[0]);
                        pairs.insert(variables);
                    }
                }
            }
        }
        pairs.into_iter().take(MOST_TRIED).filter_map(|variables| self.merged(problem, &variables, work)).collect()
    }

    /// About what exploring `pattern` takes, if every combination of its factors' nodes can be reached.
    fn expected_work(&self, problem: &Subproblem, pattern: &[Var]) -> u64 {
        let inside: Vec<_> = self.factors.iter().filter(|it| pattern.contains(&it.projection.variables[0])).collect();
        let new: Vec<_> =
            pattern.iter().copied().filter(|&var| inside.iter().all(|it| !it.projection.has(var))).collect();
        let nodes = inside.iter().fold(problem.planner.model().combinations(&new), |nodes, it| {
            nodes.saturating_mul(it.distances.len() as u64)
        });
        let degree: usize =
            inside.iter().map(|it| it.projection.successors.edge_count().div_ceil(it.distances.len())).sum();
        nodes.saturating_mul(WORK_PER_EDGE * (degree + 2 * new.len()) as u64)
    }
}
