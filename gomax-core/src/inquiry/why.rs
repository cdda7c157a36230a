//! Why a goal cannot be reached.

use alloc::{
    collections::BTreeSet,
    string::{String, ToString},
    vec,
    vec::Vec,
};

use super::{GoesOn, Inquiry};
use crate::{Atom, NoPlan};

/// The fewest conditions of a goal that cannot hold together, in the goal's order.
pub type Conflict = Vec<Culprit>;

/// One condition of a [`Conflict`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Culprit {
    /// As a goal writes it.
    pub condition: String,
    /// The variable or literal that it is about.
    pub name: String,
    /// The values that this can reach while the conflict's other conditions hold, in rising order. Nothing if there
    /// are too many states to tell within the limit.
    pub values: Option<Vec<Atom>>,
}

impl Inquiry {
    /// What stands in the goal's way, or nothing if it can be reached.
    pub fn why(&self, goes_on: GoesOn<'_>) -> Result<Option<Conflict>, NoPlan> {
        let (mut work, model) = (self.work(goes_on), self.planner.model());
        if work.witness(&self.goal(&self.conditions))?.is_some() {
            return Ok(None);
        }
        let each: Vec<_> = self.conditions.iter().map(|condition| self.goal([condition])).collect();
        let conditions: Vec<_> =
            work.smallest_conflict(&each)?.into_iter().map(|position| self.conditions[position]).collect();

        let mut reached = vec![BTreeSet::new(); conditions.len()];
        let explored = work.explore(&self.goal(&conditions).variables(), |state| {
            let mut unmet = conditions.iter().zip(&mut reached).filter(|(condition, _)| !condition.holds(state));
            if let (Some((condition, values)), None) = (unmet.next(), unmet.next()) {
                values.insert(state.0[condition.var]);
            }
        });
        if explored == Err(NoPlan::Interrupted) {
            return Err(NoPlan::Interrupted);
        }
        let culprit = |(condition, values): (&crate::goal::Condition, BTreeSet<i32>)| Culprit {
            condition: condition.show(model),
            name: model.variables[condition.var].name.to_string(),
            values: explored.ok().map(|()| {
                values.into_iter().map(|value| model.typed(model.domain(condition.var).kind, value).into()).collect()
            }),
        };
        Ok(Some(conditions.iter().zip(reached).map(culprit).collect()))
    }
}
