//! Invariants: conditions that no step can break, so that they hold for ever once they hold.
//!
//! They refuse a goal that breaks a rule of the model, and show what else has to change for one that does not.

mod conservation;
mod induction;
mod rules;

use alloc::{vec, vec::Vec};

pub(crate) use conservation::{Lattice, increments};
pub(crate) use induction::may_lead;

use crate::model::{Binary, Expr, Model, Var};

#[derive(Debug)]
enum Form {
    /// This condition stays true.
    Rule(Expr),
    /// This sum stays what it is.
    Conserved(Expr),
}

#[derive(Debug)]
pub(crate) struct Invariant {
    form: Form,
    /// Sorted.
    pub variables: Vec<Var>,
}

impl Invariant {
    /// A condition that holds in every state that can be reached from the one with these values.
    pub fn rule_from(&self, value: &impl Fn(Var) -> i32) -> Option<Expr> {
        match &self.form {
            Form::Rule(rule) => (rule.evaluate(value, &[]) == Some(1)).then(|| rule.clone()),
            Form::Conserved(sum) => Some(sum.clone().binary(Binary::Equal, Expr::Constant(sum.evaluate(value, &[])?))),
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Invariants {
    all: Vec<Invariant>,
    by_variable: Vec<Vec<u32>>,
    /// For each variable, the operators that write it.
    pub writers: Vec<Vec<u32>>,
}

impl Invariants {
    /// As many as `allowance` lets be proved, for the variables whose states are not all `listed` already.
    pub fn new(model: &Model, is_listed: impl Fn(Var) -> bool, allowance: u64) -> Self {
        let mut writers = vec![Vec::new(); model.variables.len()];
        let mut operators = Vec::new();
        for (operator, id) in model.operators.iter().zip(0..) {
            operator.effects().for_each(|(var, _)| writers[var].push(id));
            if operator.effects().any(|(var, _)| !is_listed(var)) {
                operators.push(operator);
            }
        }
        let mut sums = conservation::conserved_sums(model, &operators, allowance / 4);
        // A rule that is an equation, as that of a tally is, says as much already.
        for rule in model.rules.iter().flat_map(|rule| &rule.conjuncts) {
            if matches!(rule, Expr::Integers(_, others) if others.last().is_some_and(|it| it.0 == Binary::Equal)) {
                sums.retain(|sum| sum.variables() != rule.variables());
            }
        }
        let sums = sums.into_iter().map(Form::Conserved);
        let rules = rules::prove(model, &operators, &writers, allowance).into_iter().map(Form::Rule);
        let mut invariants = Self { all: Vec::new(), by_variable: vec![Vec::new(); writers.len()], writers };
        for form in sums.chain(rules) {
            let (Form::Rule(expr) | Form::Conserved(expr)) = &form;
            let variables = expr.variables();
            variables.iter().for_each(|&var| invariants.by_variable[var].push(invariants.all.len() as u32));
            invariants.all.push(Invariant { form, variables });
        }
        invariants
    }

    /// Those that read one of `variables`, each once, with its number.
    pub fn on(&self, variables: impl Iterator<Item = Var>) -> impl Iterator<Item = (u32, &Invariant)> {
        let mut ids: Vec<_> = variables.flat_map(|var| &self.by_variable[var]).copied().collect();
        ids.sort_unstable();
        ids.dedup();
        ids.into_iter().map(|id| (id, &self.all[id as usize]))
    }
}
