//! Writes a model and a goal in the SAS format of the Fast Downward planner.
//!
//! That format has no expressions, so each action is written once for every combination of the values that it
//! reads. Its goals are single values, so a wider condition gets a variable of its own, which steps of no cost
//! set once a step of no cost has ended the plan proper.

use alloc::{format, string::String, vec::Vec};
use core::fmt::{self, Write};

use crate::{
    Goal, Model, Step,
    compile::{Action, Effort, Task},
    goal::Restriction,
    limits::grouped,
    model::Var,
    suggest::quoted,
};

/// The most combinations of values, over all operators, that are written out.
pub const MAX_COMBINATIONS: u64 = 10_000_000;

/// Why a model cannot be written as SAS.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExportError(String);

impl fmt::Display for ExportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for ExportError {}

/// The task of reaching `goal` from the start state of `model`. Cheapest plans cost the same in both.
pub fn export(model: Model, goal: &Goal) -> Result<String, ExportError> {
    if !goal.tolerances.is_empty() {
        return Err(ExportError("a SAS goal is about single variables; give each its own condition".into()));
    }
    if let Some((rule, _)) = model.broken_rules(model.start()).next() {
        let rule = quoted(&rule.text);
        return Err(ExportError(format!("the start breaks the rule {rule}, which SAS cannot say; see to state(...)")));
    }
    let task = Task::new(model, &Effort::default());
    let values: u64 = task.model.domain_sizes().map(|(_, size)| u64::from(size)).sum();
    let combinations = |action: &Action| {
        task.model.combinations(&inputs(&task, action)).saturating_mul(action.choices().try_into().unwrap_or(u64::MAX))
    };
    if task.actions.iter().map(combinations).fold(values, u64::saturating_add) > MAX_COMBINATIONS {
        return Err(ExportError(format!(
            "SAS spells out every value that an operator reads, and here that is over the limit of {}; use smaller domains",
            grouped(MAX_COMBINATIONS)
        )));
    }
    let (mut pinned, mut wide) = (Vec::new(), Vec::new());
    for restriction in &goal.restrictions {
        match restriction.only(task.model.domain(restriction.var)) {
            Some(index) => pinned.push((restriction.var, index)),
            None => wide.push(restriction),
        }
    }
    // Fast Downward refuses an empty goal, so that too is met by ending the plan.
    let ended = (!wide.is_empty() || pinned.is_empty()).then_some(task.model.variables.len());
    let mut writer = Writer { task: &task, wide, ended, operators: String::new(), count: 0 };
    task.actions.iter().try_for_each(|action| writer.action(action))?;
    writer.closing_steps();
    Ok(writer.document(pinned))
}

fn inputs(task: &Task, action: &Action) -> Vec<Var> {
    let mut inputs: Vec<_> = action.terms().flat_map(|term| &task.terms[term].reads).copied().collect();
    inputs.sort_unstable();
    inputs.dedup();
    inputs
}

/// `writeln!` for a `String`, which cannot fail.
macro_rules! line {
    ($text:expr, $($format:tt)*) => {{
        _ = writeln!($text, $($format)*);
    }};
}

struct Writer<'a> {
    task: &'a Task,
    wide: Vec<&'a Restriction>,
    /// The added variable that tells that the plan proper is over. Those of `wide` follow it.
    ended: Option<Var>,
    operators: String,
    count: usize,
}

impl Writer<'_> {
    fn action(&mut self, action: &Action) -> Result<(), ExportError> {
        let task = self.task;
        let inputs = inputs(task, action);
        let (mut state, mut arguments, mut dearest) = (task.start.clone(), Vec::new(), 0);
        for choice in action.first.choice..action.first.choice + action.choices() {
            let (operator, values) = task.model.describe(Step { choice, ..action.first });
            let name = values.iter().fold(String::from(operator), |name, value| format!("{name} {value}"));
            task.model.operators[action.first.operator as usize].arguments(choice, &mut arguments);
            task.layout.each_combination(&task.model, &inputs, &mut state, |state| {
                let evaluate = |term| task.evaluate(term, state, &arguments);
                let updates = action.updates.iter().map(|&(var, term)| Some((var, evaluate(term)? as u32)));
                let effects = updates.chain(action.assigns.iter().copied().map(Some)).collect::<Option<Vec<_>>>();
                let cost = action.computed_cost.map_or(Some(action.least_cost), evaluate);
                if let Some((effects, cost)) =
                    effects.zip(cost).filter(|_| action.guards.iter().all(|&term| evaluate(term).is_some()))
                {
                    let read = inputs.iter().map(|&var| (var, task.layout.fields[var].get(state)));
                    let needs: Vec<_> =
                        read.chain(action.requires.iter().copied()).chain(self.ended.map(|var| (var, 0))).collect();
                    self.operator(&name, &needs, &effects, cost);
                    dearest = dearest.max(cost);
                }
            });
            if dearest > i32::MAX as u64 {
                return Err(ExportError(format!(
                    "{name} costs more than the 32 bits that SAS allows; use smaller costs"
                )));
            }
        }
        Ok(())
    }

    fn closing_steps(&mut self) {
        let Some(ended) = self.ended else { return };
        self.operator("goal-check", &[(ended, 0)], &[(ended, 1)], 0);
        for (restriction, met) in self.wide.clone().into_iter().zip(ended + 1..) {
            let variable = &self.task.model.variables[restriction.var];
            for index in restriction.indices(&variable.domain) {
                self.operator(
                    &format!("goal-met {}", variable.name),
                    &[(restriction.var, index), (ended, 1), (met, 0)],
                    &[(met, 1)],
                    0,
                );
            }
        }
    }

    fn operator(&mut self, name: &str, needs: &[(Var, u32)], effects: &[(Var, u32)], cost: u64) {
        let changes: Vec<_> = effects.iter().filter(|effect| !needs.contains(effect)).collect();
        if changes.is_empty() {
            return;
        }
        let kept: Vec<_> = needs.iter().filter(|(var, _)| changes.iter().all(|(changed, _)| changed != var)).collect();
        let text = &mut self.operators;
        line!(text, "begin_operator\n{name}\n{}", kept.len());
        kept.iter().for_each(|(var, index)| line!(text, "{var} {index}"));
        line!(text, "{}", changes.len());
        for (var, index) in changes {
            let before = needs.iter().find(|(needed, _)| needed == var).map_or(-1, |&(_, index)| i64::from(index));
            line!(text, "0 {var} {before} {index}");
        }
        line!(text, "{cost}\nend_operator");
        self.count += 1;
    }

    fn document(self, mut goal: Vec<(Var, u32)>) -> String {
        let model = &self.task.model;
        let added = self.ended.map_or(0..0, |ended| ended..ended + 1 + self.wide.len());
        let mut text = String::from("begin_version\n3\nend_version\nbegin_metric\n1\nend_metric\n");
        line!(text, "{}", model.variables.len() + added.len());
        for variable in &model.variables {
            let (name, domain) = (&variable.name, &variable.domain);
            line!(text, "begin_variable\n{name}\n-1\n{}", domain.len());
            domain.values().for_each(|value| line!(text, "Atom {name}({})", model.typed(domain.kind, value)));
            line!(text, "end_variable");
        }
        for var in added.clone() {
            line!(text, "begin_variable\ngoal-{var}\n-1\n2\nAtom goal-{var}(0)\nAtom goal-{var}(1)\nend_variable");
        }
        line!(text, "0\nbegin_state");
        let indices = self.task.layout.fields.iter().map(|field| field.get(&self.task.start));
        indices.chain(added.clone().map(|_| 0)).for_each(|index| line!(text, "{index}"));
        goal.extend(added.map(|var| (var, 1)));
        line!(text, "end_state\nbegin_goal\n{}", goal.len());
        goal.iter().for_each(|(var, index)| line!(text, "{var} {index}"));
        line!(text, "end_goal\n{}\n{}0", self.count, self.operators);
        text
    }
}
