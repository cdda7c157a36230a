//! The messages that shape a plan into a phrase.

use gomax_core::{
    Agent,
    limits::{MAX_STEPS, grouped},
};

use super::{Gomax, Reply, report};
use crate::{
    Atom,
    atoms::{numbers, refusal},
};

/// The nearest whole number, if it is a number of steps.
fn step_count(number: f64) -> Option<u32> {
    (0.0..=MAX_STEPS.into()).contains(&number.round()).then_some(number.round() as u32)
}

impl Gomax {
    pub(super) fn steps(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let counts = match numbers(arguments).as_deref() {
            Some(&[count]) => step_count(count).zip(step_count(count)),
            Some(&[fewest, most]) => step_count(fewest).zip(step_count(most)),
            _ => None,
        };
        if counts.is_none_or(|(fewest, most)| self.agent.set_steps(fewest, most).is_err()) {
            let wanted =
                format!("a number from 0 (any length) to {}, or the fewest and the most", grouped(MAX_STEPS.into()));
            reply.complain(refusal("steps", &wanted, arguments));
        }
    }

    pub(super) fn via(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let Some((step, conditions)) = arguments.split_first() else { return self.agent.clear_vias() };
        let step = step.number().and_then(step_count).unwrap_or(0);
        report(self.agent.add_via(step, conditions), "via", arguments, reply);
    }

    pub(super) fn variety(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        match numbers(arguments).as_deref() {
            Some(&[variety]) if variety >= 0.0 => self.agent.set_variety(variety),
            _ => reply.complain(refusal("variety", "a number, 0 or more", arguments)),
        }
    }

    pub(super) fn style(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let outcome = match arguments {
            [] => self.agent.forget_style(None),
            [name] => self.agent.forget_style(Some(&name.to_string())),
            [name, values @ ..] => self.agent.add_style(&name.to_string(), values),
        };
        report(outcome, "style", arguments, reply);
    }

    pub(super) fn order(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        match numbers(arguments).as_deref() {
            Some(&[order]) if Agent::ORDER_RANGE.contains(&(order.round() as usize)) => {
                self.agent.set_order(order.round() as usize)
            }
            _ => reply.complain(refusal("order", "1, 2 or 3", arguments)),
        }
    }
}
