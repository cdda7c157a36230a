//! The reachable state that is nearest to a goal.
//!
//! The conditions are put in groups, at first one for each variable or expression. While the groups cannot hold together, some that
//! conflict become one group, which is eased to the best that it can reach by itself. Once all can hold together,
//! nothing is nearer. So only the variables that truly stand in one another's way are ever weighed together.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::{
    Approach, GoesOn, Inquiry,
    session::{Session, subsets},
};
use crate::{
    goal::{Condition, Goal, Shortfall, Tolerance},
    no_plan::NoPlan,
    search::{Plan, Strategy},
    work::ENTRY_FEE,
};

/// What proving a part of a conflict may take, beyond a few times what the whole took.
const REFUTING_WORK: u64 = 500_000;
/// Up to so many choices of the conditions to give up are tried one by one, which makes each search easy.
const MOST_SUBSETS: usize = 300;
/// Unmet literals are a plain sum, which the searches bound well.
const MOST_SUBSETS_OF_LITERALS: usize = 6;
/// Enough for the invariants to refute a goal, and for no search.
const QUICK_REFUTING_WORK: u64 = ENTRY_FEE + 10_000;
/// A lower bound on a distance is not refined past this.
const MOST_BOUND: u128 = 1 << 20;
/// What the search for any of several equally near goals may take, before they are tried one by one.
const WORK_FOR_CHOICE: u64 = 3_000_000;
/// A group of more conditions than this that is in a conflict again takes in all the others.
const LARGE_GROUP: usize = 8;

impl Inquiry {
    /// The plan for the goal, or if there is none, for the state with the fewest conditions unmet, and of those the
    /// least distance from them in all. If a deadline cuts this short, the plan is rough and may end less near.
    pub fn nearest(&self, goes_on: GoesOn<'_>) -> Result<Approach, NoPlan> {
        let mut session = Session::new(self, goes_on);
        let plan = match session.nearest_plan() {
            Err(NoPlan::Deadline) => Plan { is_rough: true, ..session.nearest_witness.ok_or(NoPlan::Deadline)?.1 },
            outcome => outcome?,
        };
        let end = self.end_of(&plan);
        let unmet = self.conditions.iter().filter(|condition| !condition.holds(&end));
        Ok(Approach { unmet: unmet.map(|condition| condition.show(self.planner.model())).collect(), plan })
    }
}

impl Session<'_> {
    fn nearest_plan(&mut self) -> Result<Plan, NoPlan> {
        let mut by_variable = BTreeMap::<_, Vec<_>>::new();
        for condition in &self.inquiry.conditions {
            by_variable.entry(condition.variables()).or_default().push(condition.clone());
        }
        let mut groups: Vec<_> = by_variable.into_values().collect();
        let mut goals: Vec<_> = groups.iter().map(|conditions| self.inquiry.goal(conditions)).collect();
        let mut alternatives = Vec::new();
        loop {
            let before = self.done;
            match self.narrowed(&goals, &alternatives).and_then(|goal| self.plan(&goal)) {
                Err(NoPlan::Unreachable) => {}
                outcome => return outcome,
            }
            if self.inquiry.phrase.frame.fewest_steps() == 0 {
                self.nearest_witness.get_or_insert((self.inquiry.shortfall(&self.inquiry.start), Plan::default()));
            }
            let mut conflict = Vec::new();
            if !self.is_tallied(&groups) {
                conflict = self.conflict(&goals, REFUTING_WORK + 4 * (self.done - before))?;
            }
            if conflict.is_empty() || conflict.iter().any(|&index| groups[index].len() > LARGE_GROUP) {
                conflict = (0..groups.len()).collect();
            }
            let mut merged = Vec::new();
            for index in conflict.into_iter().rev() {
                goals.remove(index);
                merged.extend(groups.remove(index));
            }
            alternatives.clear();
            goals.push(self.eased(&merged, &mut alternatives)?);
            groups.push(merged);
        }
    }

    /// A goal with the same plan as all of `goals`, the last of which holds where one of its `alternatives` does.
    /// No heuristic sees through such a choice, so where that makes the search slow, each is planned for by itself.
    fn narrowed(&mut self, goals: &[Goal], alternatives: &[Goal]) -> Result<Goal, NoPlan> {
        let (inquiry, whole) = (self.inquiry, Goal::all(goals));
        let is_canonical = inquiry.options.strategy == Strategy::Astar && inquiry.phrase.variety == 0.0;
        if alternatives.len() < 2 || !is_canonical || self.plan_within(&whole, WORK_FOR_CHOICE)?.is_some() {
            return Ok(whole);
        }
        let mut plans = Vec::new();
        for alternative in alternatives {
            let goal = Goal::all(goals[..goals.len() - 1].iter().chain([alternative]));
            match self.plan_within(&goal, u64::MAX) {
                Ok(Some(plan)) if plan.is_rough => return Err(NoPlan::Deadline),
                Ok(plan) => plans.extend(plan.map(|plan| (inquiry.cost_of(&plan), plan.steps, goal))),
                Err(NoPlan::Unreachable) => {}
                Err(failure) => return Err(failure),
            }
        }
        let best = plans.into_iter().min_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        best.map(|best| best.2).ok_or(NoPlan::Unreachable)
    }

    /// Whether these are many conditions, all on literals that rules count. To look for conflicts would only find that
    /// they belong together.
    fn is_tallied(&self, groups: &[Vec<Condition>]) -> bool {
        let tallies = &self.inquiry.planner.tallies;
        groups.len() > LARGE_GROUP
            && groups.iter().flatten().flat_map(Condition::variables).all(|var| tallies.counts(var))
    }

    /// The indices of few `goals` that cannot hold together, given that all of them cannot. Each is left out in turn,
    /// and stays out if the rest are refuted within `allowance`.
    fn conflict(&mut self, goals: &[Goal], allowance: u64) -> Result<Vec<usize>, NoPlan> {
        let mut kept: Vec<_> = (0..goals.len()).collect();
        for index in 0..goals.len() {
            let others = kept.iter().filter(|&&other| other != index);
            if kept.len() > 1 && self.refutes(&Goal::all(others.map(|&other| &goals[other])), allowance)? {
                kept.retain(|&other| other != index);
            }
        }
        Ok(kept)
    }

    /// The goal that just those reachable states meet which fall least short of `conditions`, which cannot all hold.
    /// It may also give `alternatives`: simpler goals, one of which holds wherever that does.
    fn eased(&mut self, conditions: &[Condition], alternatives: &mut Vec<Goal>) -> Result<Goal, NoPlan> {
        if let Some(goal) = self.eased_by_listing(conditions, self.listing_work())? {
            return Ok(goal);
        }
        match self.eased_by_searching(conditions, alternatives) {
            Err(failure @ (NoPlan::StateLimit(_) | NoPlan::MemoryLimit)) => {
                self.eased_by_listing(conditions, u64::MAX)?.ok_or(failure)
            }
            outcome => outcome,
        }
    }

    fn eased_by_listing(&mut self, conditions: &[Condition], allowance: u64) -> Result<Option<Goal>, NoPlan> {
        let variables = self.inquiry.goal(conditions).variables();
        let no_span = (i32::MAX, i32::MIN);
        let (mut least, mut spans) = (Shortfall::WORST, vec![no_span; variables.len()]);
        let is_complete = self.explore(&variables, allowance, |state| {
            let shortfall = Shortfall::of(conditions, |var| state.0[var]);
            if shortfall < least {
                least = shortfall;
                spans.fill(no_span);
            }
            for (span, &var) in spans.iter_mut().zip(&variables).filter(|_| shortfall == least) {
                *span = (span.0.min(state.0[var]), span.1.max(state.0[var]));
            }
        })?;
        let tolerance = Tolerance { conditions: conditions.into(), most: least };
        Ok(is_complete.then(|| Goal::tolerant(variables.into_iter().zip(spans), tolerance)))
    }

    /// Tries ever more conditions as the ones that are given up.
    fn eased_by_searching(&mut self, conditions: &[Condition], alternatives: &mut Vec<Goal>) -> Result<Goal, NoPlan> {
        let model = self.inquiry.model();
        let is_two_valued =
            |condition: &Condition| condition.comparison().is_none_or(|it| model.domain(it.var).len() <= 2);
        let most_subsets = if conditions.iter().all(is_two_valued) { MOST_SUBSETS_OF_LITERALS } else { MOST_SUBSETS };
        for count in 1..=conditions.len() {
            if subsets(conditions.len(), count).nth(most_subsets).is_some() {
                return self.eased_by_bisecting(conditions, count);
            }
            let (mut least, bounds) = (u128::MAX, self.distance_bounds(conditions, count)?);
            for &(bound, ref given_up) in &bounds {
                let within = |distance| Goal::giving_up(model, conditions, given_up, distance);
                let nearer = if least == u128::MAX { least } else { least - 1 };
                if bound < least
                    && let Some(reached) = self.shortfall_of_witness(&within(nearer), conditions)?
                {
                    least = least_reached(bound, reached.distance, |distance| {
                        Ok(self.shortfall_of_witness(&within(distance), conditions)?.map(|it| it.distance))
                    })?;
                }
            }
            if least != u128::MAX {
                // Some of these may be out of reach, which only leaves the hull wider.
                let goals =
                    bounds.iter().filter(|it| it.0 <= least).map(|it| Goal::giving_up(model, conditions, &it.1, least));
                let tolerance =
                    Tolerance { conditions: conditions.into(), most: Shortfall { unmet: count, distance: least } };
                alternatives.extend(goals);
                return Ok(Goal::hull(alternatives, tolerance));
            }
        }
        // No plan counts at all, wherever it ends.
        Err(NoPlan::Unreachable)
    }

    /// Each choice of `count` conditions to give up that is not plainly hopeless, with a lower bound on their distance.
    /// The least bound comes first, and only it is refined.
    fn distance_bounds(&mut self, conditions: &[Condition], count: usize) -> Result<Vec<(u128, Vec<usize>)>, NoPlan> {
        let (model, mut bounds, mut least) = (self.inquiry.model(), Vec::new(), None);
        for given_up in subsets(conditions.len(), count) {
            let mut may_reach = |distance| {
                Ok((!self.refutes(&Goal::giving_up(model, conditions, &given_up, distance), QUICK_REFUTING_WORK)?)
                    .then_some(distance))
            };
            if may_reach(u128::MAX)?.is_none() {
                continue;
            }
            let bound = match least {
                Some(least) if may_reach(least)?.is_none() => least + 1,
                Some(least) if least == count as u128 || may_reach(least - 1)?.is_none() => least,
                _ => *least.insert(least_reached(count as u128, least.unwrap_or(MOST_BOUND), may_reach)?),
            };
            bounds.push((bound, given_up));
        }
        bounds.sort();
        Ok(bounds)
    }

    /// Bisects on the number of conditions that are unmet, which is `fewest` or more, and then on their distance.
    fn eased_by_bisecting(&mut self, conditions: &[Condition], fewest: usize) -> Result<Goal, NoPlan> {
        let model = self.inquiry.model();
        let within = |most| Goal::within(model, conditions, most);
        let anywhere = Shortfall { unmet: conditions.len(), distance: u128::MAX };
        let mut best = self.shortfall_of_witness(&within(anywhere), conditions)?.ok_or(NoPlan::Unreachable)?;
        least_reached(fewest as u128, best.unmet as u128, |unmet| {
            let nearer =
                self.shortfall_of_witness(&within(Shortfall { unmet: unmet as usize, ..anywhere }), conditions)?;
            Ok(nearer.inspect(|nearer| best = *nearer).map(|nearer| nearer.unmet as u128))
        })?;
        let distance = least_reached(best.unmet as u128, best.distance, |distance| {
            Ok(self.shortfall_of_witness(&within(Shortfall { distance, ..best }), conditions)?.map(|it| it.distance))
        })?;
        Ok(within(Shortfall { distance, ..best }))
    }

    fn shortfall_of_witness(&mut self, goal: &Goal, conditions: &[Condition]) -> Result<Option<Shortfall>, NoPlan> {
        Ok(self.witness(goal)?.map(|state| Shortfall::of(conditions, |var| state.0[var])))
    }
}

/// The least amount from `possible` to `reached` that can be reached. `attempt` gives one that is at most its argument,
/// if there is one. The lower bound is often tight, so it is tried before the bisection.
fn least_reached(
    mut possible: u128,
    mut reached: u128,
    mut attempt: impl FnMut(u128) -> Result<Option<u128>, NoPlan>,
) -> Result<u128, NoPlan> {
    let mut next = possible;
    while possible < reached {
        match attempt(next)? {
            Some(amount) => reached = amount,
            None => possible = next + 1,
        }
        next = possible.midpoint(reached);
    }
    Ok(reached)
}
