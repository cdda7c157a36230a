//! Makes ever finer abstractions of a subproblem, in rounds whose budgets grow.
//!
//! The first has the smallest patterns. Each round then tries the patterns that would lose nothing, and merges factors
//! along the flaws of the last abstraction for as long as the result fits the round's budget. A flaw that would
//! make a factor too large starts a new one from the atoms, so that several abstractions between them see more flaws.

use alloc::{boxed::Box, collections::BTreeSet, sync::Arc, vec::Vec};
use core::{cmp::Reverse, task::Poll};

use hashbrown::HashMap;

use super::{
    Abstraction, Cause, Factor,
    factor::FactorBuilder,
    factor_set::{FactorSet, expected_work, merged},
    flaws::{Factoring, FlawSearch},
    patterns::{atomic, closure, components, independent, pattern_of},
};
use crate::{model::Var, subproblem::Subproblem};

/// What exploring one factor may take: an atomic one at first, and a merged one in the last round.
const ATOMIC_BUDGET: u64 = 6_000_000;
const LAST_BUDGET: u64 = 200_000_000;
/// A pattern that has been begun may take so many times the budget.
const OVERRUN: u64 = 3;
const GROWTH: u64 = 3;
/// What counting the steps of one cluster may take at the least.
const TABLE_BUDGET: u64 = 30_000_000;
/// The memory of all factors together, about.
const MOST_BYTES: usize = 80 << 20;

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
    factors: FactorSet,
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
            factors: FactorSet::default(),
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

    /// The smallest factors.
    pub fn atomic_factors(&self) -> &[Arc<Factor>] {
        &self.factors.atomic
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
                    self.stage = Stage::Filling(Abstraction::new(problem, &self.factors.current, work));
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
                let factoring = Factoring { factors: &self.factors.current, component_of: &self.component_of };
                if latest.is_some_and(|latest| !search.advance(problem, latest, factoring, work)) {
                    self.stage = Stage::FindingFlaws(search);
                } else {
                    self.refine(problem, *search, work);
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
            // To list all states is no better than to search them.
            self.independent.retain(|pattern| pattern.len() < problem.variables().count());
            for (number, component) in components.into_iter().enumerate() {
                self.component_of.extend(component.into_iter().map(|var| (var, number)));
            }
        }
        if self.budget() <= LAST_BUDGET {
            self.queue.extend(self.independent.iter().rev().cloned());
        }
    }

    fn begin(&mut self, problem: &Subproblem, pattern: Vec<Var>, work: &mut u64) {
        let pattern = merged(&self.factors.atomic, &pattern);
        if self.factors.has_had(&pattern) || self.too_large.contains(&pattern) {
            return;
        }
        let owned = self.factors.unowned_writers(problem, &pattern, work);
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
        let suspended = self.suspended.iter().filter_map(FactorBuilder::size);
        let in_use: usize = self.factors.sizes().chain(suspended).map(bytes).sum();
        if let Some(size) = builder.size() {
            let has_room = in_use + bytes(size) <= MOST_BYTES;
            let is_independent = self.independent.contains(&builder.pattern);
            if builder.work > self.budget() * if self.round > 0 { OVERRUN } else { 1 } || !has_room {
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
                self.factors.adopt(factor);
                self.has_changed = true;
            }
        }
    }

    /// Queues the merges that repair the heaviest flaws, or starts the next round if none fits this one.
    fn refine(&mut self, problem: &Subproblem, search: FlawSearch, work: &mut u64) {
        let is_open = |variables: &[Var]| !self.factors.has_had(variables);
        let mut flaws: Vec<_> = search.flaws.into_iter().filter(|flaw| is_open(&flaw.0)).collect();
        if let Some((_, (_, cause))) = flaws.iter().max_by_key(|(_, (weight, _))| *weight) {
            self.cause = Some(cause.clone());
        }
        let mut weighted: Vec<_> = flaws.drain(..).map(|(variables, (weight, _))| (variables, weight)).collect();
        if weighted.is_empty() {
            weighted.extend(self.neighbours(problem, work).into_iter().map(|variables| (variables, 1)));
        }
        let mut merges = Vec::new();
        for (variables, weight) in weighted {
            let variables = pattern_of(problem, variables, work);
            *work += 40 * self.factors.current.len() as u64;
            let splits_independent =
                merged(&self.factors.current, &variables).iter().any(|var| self.is_in_independent_factor(*var));
            let bases =
                [&self.factors.current, &self.factors.atomic].into_iter().take(if splits_independent { 1 } else { 2 });
            let mut options = bases.map(|factors| {
                let pattern = merged(factors, &variables);
                (expected_work(problem, factors, &pattern), weight, pattern)
            });
            let merge = options.find(|(expected, _, pattern)| {
                *expected <= 2 * self.budget() && !self.too_large.contains(pattern) && is_open(pattern)
            });
            // The variables that no factor has may reach far fewer states than they seem to. A factor of their own tells.
            let unknown = || variables.iter().copied().filter(|&var| is_open(&[var])).collect::<Vec<_>>();
            let mut probe =
                || Some(closure(problem, unknown(), work)).filter(|it| it.iter().all(|&var| is_open(&[var])));
            let is_worth_trying = |pattern: &Vec<Var>| !pattern.is_empty() && !self.too_large.contains(pattern);
            merges.extend(merge.or_else(|| probe().filter(is_worth_trying).map(|pattern| (0, weight, pattern))));
        }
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

    fn is_in_independent_factor(&self, var: Var) -> bool {
        self.independent.iter().any(|pattern| pattern.contains(&var) && self.factors.has_had(pattern))
    }

    /// Each factor with a variable that its operators read or write: for when no flaw shows.
    fn neighbours(&self, problem: &Subproblem, work: &mut u64) -> Vec<Vec<Var>> {
        const MOST_TRIED: usize = 64;
        let mut pairs = BTreeSet::new();
        for factor in self.factors.current.iter().filter(|factor| factor.is_informative) {
            for operator in factor.operators.all.iter().map(|&id| &problem.planner.compiled().operators[id as usize]) {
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
        pairs.into_iter().take(MOST_TRIED).collect()
    }
}
