//! The reachable state that is nearest to a goal.
//!
//! The conditions are put in groups, at first one for each variable, and each group is eased to the best that it can
//! reach by itself. If the eased groups can hold together, nothing is nearer. If not, the fewest that conflict become
//! one group. So only the states of variables that truly stand in one another's way are ever listed.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::{Approach, GoesOn, Inquiry, Work};
use crate::{
    Goal, NoPlan,
    goal::{Condition, Shortfall, Tolerance},
};

impl Inquiry {
    /// The plan for the goal, or if there is none, for the state with the fewest conditions unmet, and of those the
    /// least distance from them in all.
    pub fn nearest(&self, goes_on: GoesOn<'_>) -> Result<Approach, NoPlan> {
        let (mut work, strategy) = (self.work(goes_on), self.options.strategy);
        match work.search(&self.goal(&self.conditions), strategy) {
            Err(NoPlan::Unreachable) => {}
            outcome => return outcome.map(Approach::from),
        }
        let mut by_variable = BTreeMap::<_, Vec<_>>::new();
        self.conditions.iter().for_each(|condition| by_variable.entry(condition.var).or_default().push(*condition));
        let mut groups: Vec<_> = by_variable.into_values().collect();
        let mut goals = groups.iter().map(|conditions| work.eased(conditions)).collect::<Result<Vec<_>, _>>()?;
        let plan = loop {
            match work.search(&Goal::all(&goals), strategy) {
                Err(NoPlan::Unreachable) if goals.len() > 1 => {}
                outcome => break outcome?,
            }
            let mut merged = Vec::new();
            for position in work.smallest_conflict(&goals)?.into_iter().rev() {
                goals.remove(position);
                merged.extend(groups.remove(position));
            }
            goals.push(work.eased(&merged)?);
            groups.push(merged);
        };
        let end = self.end_of(&plan);
        let unmet = self.conditions.iter().filter(|condition| !condition.holds(&end));
        Ok(Approach { unmet: unmet.map(|condition| condition.show(self.planner.model())).collect(), plan })
    }
}

impl Work<'_> {
    /// The goal that just those reachable states meet which fall least short of `conditions`.
    fn eased(&mut self, conditions: &[Condition]) -> Result<Goal, NoPlan> {
        let strict = self.inquiry.goal(conditions);
        if self.witness(&strict)?.is_some() {
            return Ok(strict);
        }
        let variables = strict.variables();
        let no_span = (i32::MAX, i32::MIN);
        let (mut least, mut spans) = (Shortfall::WORST, vec![no_span; variables.len()]);
        self.explore(&variables, |state| {
            let shortfall = Shortfall::of(conditions, |var| state.0[var]);
            if shortfall < least {
                least = shortfall;
                spans.fill(no_span);
            }
            for (span, &var) in spans.iter_mut().zip(&variables).filter(|_| shortfall == least) {
                *span = (span.0.min(state.0[var]), span.1.max(state.0[var]));
            }
        })?;
        Ok(Goal::tolerant(variables.into_iter().zip(spans), Tolerance { conditions: conditions.into(), most: least }))
    }
}
