//! An agent's settings for phrases. They apply to goals and plans, and last until they are changed.

use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::ops::RangeInclusive;

use gomax_text::composed;

use super::{Agent, AgentError};
use crate::{
    Atom,
    goal::GoalError,
    limits::{MAX_STEPS, MAX_STYLE_VALUES, grouped},
    model::Kind,
    phrase::{Course, Phrase},
    suggest::quoted,
};

/// The most `via` messages that wait for a goal.
const MAX_VIAS: usize = 4096;

fn refusal<T>(cause: String) -> Result<T, AgentError> {
    Err(AgentError::Goal(GoalError(cause)))
}

impl Agent {
    /// The varieties that a user may set.
    pub const VARIETY_RANGE: RangeInclusive<f64> = 0.0..=1e9;
    /// How many values back a style may look.
    pub const ORDER_RANGE: RangeInclusive<usize> = 1..=3;

    /// Lets only plans of `fewest` to `most` steps count. If both are 0, the default, plans of any length do.
    pub fn set_steps(&mut self, fewest: u32, most: u32) -> Result<(), AgentError> {
        if fewest > most || most > MAX_STEPS {
            let limit = grouped(MAX_STEPS.into());
            return refusal(format!("steps go from the fewest to the most, and up to {limit}, as in steps 8 16"));
        }
        self.course.steps = (most > 0).then_some(fewest..=most);
        Ok(())
    }

    /// Asks that `conditions`, written as a goal's, hold after this step of the next goal's plan. The first step is 1.
    pub fn add_via(&mut self, step: u32, conditions: &[Atom]) -> Result<(), AgentError> {
        if !(1..=MAX_STEPS).contains(&step) || conditions.is_empty() {
            let limit = grouped(MAX_STEPS.into());
            return refusal(format!("via takes a step from 1 to {limit} and conditions, as in via 8 key=67"));
        }
        if self.course.vias.len() == MAX_VIAS {
            let limit = grouped(MAX_VIAS as u64);
            return refusal(format!(
                "{limit} of these wait for a goal, which is the limit; send via alone to clear them"
            ));
        }
        self.present()?.0.conditions(conditions, false)?;
        self.course.vias.push((step, conditions.into()));
        Ok(())
    }

    /// Forgets what [`Agent::add_via`] has asked.
    pub fn clear_vias(&mut self) {
        self.course.vias.clear();
    }

    /// The steps and the vias for the next goal.
    pub fn course(&self) -> &Course {
        &self.course
    }

    /// The same, for a goal that has now come. That uses the vias up.
    pub fn take_course(&mut self) -> Course {
        Course { steps: self.course.steps.clone(), vias: core::mem::take(&mut self.course.vias) }
    }

    /// Above 0, plans are drawn from all that count: one that costs `variety` more than another is half as likely.
    /// It is kept within [`Agent::VARIETY_RANGE`].
    pub fn set_variety(&mut self, variety: f64) {
        self.variety = if variety > 0.0 { variety.min(*Self::VARIETY_RANGE.end()) } else { 0.0 };
    }

    /// Adds an example of how the variable, literal or element `name` likes to move, which draws then follow.
    /// For an array it is an example for each element.
    pub fn add_style(&mut self, name: &str, values: &[Atom]) -> Result<(), AgentError> {
        let model = self.present()?.0;
        let variables = model.variables_of(name)?;
        let has_names = model.domain(variables.start).kind == Kind::Name;
        if let Some(word) = values.iter().find(|value| value.number().is_none() != has_names) {
            return refusal(model.not_a_member(variables.start, &format!("{word}")));
        }
        let held: usize = self.style.examples.iter().map(|example| example.1.len()).sum();
        if held + values.len().saturating_mul(variables.len()) > MAX_STYLE_VALUES {
            let (limit, name) = (grouped(MAX_STYLE_VALUES as u64), quoted(name));
            return refusal(format!(
                "with this example of {name} there are over {limit} values, which is the limit; send style alone to forget them"
            ));
        }
        let examples: Vec<_> =
            variables.map(|var| Arc::new((model.variables[var].name.clone(), values.into()))).collect();
        Arc::make_mut(&mut self.style).examples.extend(examples.into_iter().filter(|_| !values.is_empty()));
        Ok(())
    }

    /// Forgets the examples of `name`, or all.
    pub fn forget_style(&mut self, name: Option<&str>) -> Result<(), AgentError> {
        let wanted = name.map(composed);
        let is_meant = |own: &str| {
            wanted.as_deref().is_none_or(|name| {
                composed(own).strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
            })
        };
        if let Some(name) = name.filter(|_| !self.style.examples.iter().any(|example| is_meant(&example.0))) {
            self.present()?.0.variables_of(name)?;
        }
        Arc::make_mut(&mut self.style).examples.retain(|example| !is_meant(&example.0));
        Ok(())
    }

    /// Sets how many values back a style looks, 2 by default. It is kept within [`Agent::ORDER_RANGE`].
    pub fn set_order(&mut self, order: usize) {
        Arc::make_mut(&mut self.style).order = order.clamp(*Self::ORDER_RANGE.start(), *Self::ORDER_RANGE.end());
    }

    /// Whether each plan's steps are reordered so that controls move together.
    pub fn set_blend(&mut self, blends: bool) {
        self.blends = blends;
    }

    /// Takes away what earlier searches and draws have left for later ones. It may be large, and slow to drop.
    pub fn take_cache(&mut self) -> impl Send + 'static + use<> {
        core::mem::take(&mut self.cache)
    }

    pub(super) fn phrase(&self, course: &Course) -> Result<Phrase, AgentError> {
        Ok(Phrase {
            frame: course.read(self.present()?.0)?,
            variety: self.variety,
            style: (!self.style.examples.is_empty()).then(|| self.style.clone()),
            blends: self.blends,
            cache: Some(self.cache.clone()),
        })
    }
}
