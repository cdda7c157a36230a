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
    search::Plan,
};

/// What proving a part of a conflict may take, beyond a few times what the whole took.
const REFUTING_WORK: u64 = 500_000;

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
        loop {
            let before = self.done;
            match self.plan(&Goal::all(&goals)) {
                Err(NoPlan::Unreachable) => {}
                outcome => return outcome,
            }
            let mut merged = Vec::new();
            for index in self.conflict(&goals, REFUTING_WORK + 4 * (self.done - before))?.into_iter().rev() {
                goals.remove(index);
                merged.extend(groups.remove(index));
            }
            goals.push(self.eased(&merged)?);
            groups.push(merged);
        }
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
    fn eased(&mut self, conditions: &[Condition]) -> Result<Goal, NoPlan> {
        if let Some(goal) = self.eased_by_listing(conditions, self.listing_work())? {
            return Ok(goal);
        }
        match self.eased_by_searching(conditions) {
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

    /// Tries ever more conditions as the ones that are given up, and bisects on their distance.
    fn eased_by_searching(&mut self, conditions: &[Condition]) -> Result<Goal, NoPlan> {
        let model = self.inquiry.model();
        for count in 1..=conditions.len() {
            let (mut least, mut nearest) = (u128::MAX, Vec::new());
            for given_up in subsets(conditions.len(), count) {
                let within = |distance| Goal::giving_up(model, conditions, &given_up, distance);
                let Some(state) = self.witness(&within(least))? else { continue };
                let (mut possible, mut reached) =
                    (count as u128, Shortfall::of(conditions, |var| state.0[var]).distance);
                while possible < reached {
                    let middle = possible.midpoint(reached);
                    match self.witness(&within(middle))? {
                        Some(state) => reached = Shortfall::of(conditions, |var| state.0[var]).distance,
                        None => possible = middle + 1,
                    }
                }
                if reached < least {
                    (least, nearest) = (reached, Vec::new());
                }
                nearest.push(within(reached));
            }
            if !nearest.is_empty() {
                let tolerance =
                    Tolerance { conditions: conditions.into(), most: Shortfall { unmet: count, distance: least } };
                return Ok(Goal::hull(&nearest, tolerance));
            }
        }
        // No plan counts at all, wherever it ends.
        Err(NoPlan::Unreachable)
    }
}
