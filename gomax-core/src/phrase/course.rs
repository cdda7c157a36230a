//! `steps` and `via`: which plans count.

use alloc::{format, string::String, vec::Vec};
use core::ops::RangeInclusive;

use crate::{
    Atom,
    goal::{Condition, GoalError},
    model::{Expr, Model, State},
};

/// The `steps` and the `via` conditions for one goal, as they were given. They fit any model that has their names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Course {
    pub(crate) steps: Option<RangeInclusive<u32>>,
    pub(crate) vias: Vec<(u32, Vec<Atom>)>,
}

impl Course {
    /// What is left of it once so many steps have gone out.
    pub fn after(&self, steps: usize) -> Self {
        let left = |count: u32| count.saturating_sub(steps.try_into().unwrap_or(u32::MAX));
        let vias = self.vias.iter().filter(|via| left(via.0) > 0).map(|(step, words)| (left(*step), words.clone()));
        Self { steps: self.steps.as_ref().map(|it| left(*it.start())..=left(*it.end())), vias: vias.collect() }
    }

    /// Tells which plans count, unless all do.
    pub(crate) fn hint(&self) -> Option<String> {
        let steps = self.steps.as_ref().map(|steps| match (steps.start(), steps.end()) {
            (fewest, most) if fewest == most => format!("of length {most}"),
            (fewest, most) => format!("of length {fewest} to {most}"),
        });
        let vias = (!self.vias.is_empty()).then(|| "that meet via".into());
        let demands: Vec<_> = steps.into_iter().chain(vias).collect();
        (!demands.is_empty()).then(|| format!("only plans {} count", demands.join(" ")))
    }

    pub(crate) fn read(&self, model: &Model) -> Result<Frame, GoalError> {
        let mut vias = Vec::new();
        for (step, words) in &self.vias {
            let conditions =
                model.conditions(words, false).map_err(|cause| GoalError(format!("via {step}: {cause}")))?;
            vias.extend(conditions.into_iter().map(|condition| (*step, condition)));
        }
        Ok(Frame { steps: self.steps.clone(), vias, repairs: Vec::new() })
    }
}

/// A [`Course`] in the terms of one model.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Frame {
    pub steps: Option<RangeInclusive<u32>>,
    /// Each condition with the step after which it holds.
    pub vias: Vec<(u32, Condition)>,
    /// The conjuncts of rules that the start breaks. The first step, if there is one, has to meet them.
    pub repairs: Vec<Expr>,
}

impl Frame {
    pub fn starting_in(mut self, model: &Model, start: &State) -> Self {
        self.repairs = model.broken_rules(start).map(|(_, conjunct)| conjunct.clone()).collect();
        self
    }

    /// Whether every plan counts.
    pub fn is_open(&self) -> bool {
        self.steps.is_none() && self.vias.is_empty() && self.repairs.is_empty()
    }

    pub fn fewest_steps(&self) -> u32 {
        self.vias.iter().map(|via| via.0).chain(self.steps.as_ref().map(|steps| *steps.start())).max().unwrap_or(0)
    }

    /// The conditions on the way, the repairs among them.
    pub fn waypoints(&self) -> impl Iterator<Item = (u32, Condition)> {
        self.vias.iter().cloned().chain(self.repairs.iter().map(|it| (1, Condition::expression("", it.clone()))))
    }
}
