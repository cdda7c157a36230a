//! Finds the rules that a model's guards keep: guess and check.
//!
//! A guard such as `a + by + b <= 100` on `a := a + by` says `a + b <= 100` of the state after the step. That is a
//! candidate, and an invariant if no operator can lead from a state that meets it to one that does not.

use alloc::{boxed::Box, vec, vec::Vec};
use core::cell::Cell;

use hashbrown::HashMap;

use super::may_lead;
use crate::{
    constraint::{Affine, Layer, Network},
    model::{Binary, Expr, Model, Operator, Unary, Var},
};

/// After so many candidates in a row have failed, the model is taken to be of a kind that has no such rules.
const MOST_FAILURES: u32 = 100;

pub(super) fn prove(model: &Model, operators: &[&Operator], writers: &[Vec<u32>], allowance: u64) -> Vec<Expr> {
    let mut prover = Prover {
        model,
        writers,
        network: Network::new(),
        variables: HashMap::new(),
        verdicts: HashMap::new(),
        rules: Vec::new(),
        failures: 0,
        work: 0,
    };
    for rule in model.rules.iter().flat_map(|rule| &rule.conjuncts) {
        prover.assume(rule);
    }
    for operator in operators {
        for guard in operator.conjuncts() {
            if prover.work + prover.network.work >= allowance || prover.failures > MOST_FAILURES {
                return prover.rules;
            }
            prover.try_guard(operator, guard);
        }
    }
    prover.rules
}

struct Prover<'a> {
    model: &'a Model,
    writers: &'a [Vec<u32>],
    /// Gives candidates a normal form, so that each is tried once however many operators spell it out.
    network: Network,
    variables: HashMap<Var, Affine>,
    verdicts: HashMap<Affine, bool>,
    rules: Vec<Expr>,
    failures: u32,
    work: u64,
}

impl Prover<'_> {
    fn try_guard(&mut self, operator: &Operator, guard: &Expr) {
        guard.walk(&mut |_| self.work += 20 + operator.post.len() as u64);
        let Some(afterwards) = read_afterwards(operator, guard) else { return };
        // Parameters mostly cancel. Where they do not, one of their extremes gives the weakest condition.
        for takes_max in [false, true].into_iter().take(if afterwards.parameters().is_empty() { 1 } else { 2 }) {
            let candidate = afterwards.simplified(&|leaf| match *leaf {
                Expr::Parameter(index) => {
                    Some(if takes_max { operator.parameters[index].max } else { operator.parameters[index].min })
                }
                _ => None,
            });
            let reads = candidate.variables();
            if operator.effects().any(|(var, _)| reads.contains(&var)) && self.check(candidate.clone()) {
                continue;
            }
            for unless in signs_of_not_having_run(operator) {
                if self.check(Expr::Any(vec![unless, candidate.clone()])) {
                    break;
                }
            }
        }
    }

    fn normal_form(&mut self, candidate: &Expr) -> Option<Affine> {
        let Self { model, network, variables, .. } = self;
        let mut leaves = |network: &mut Network, leaf: &Expr| match *leaf {
            Expr::Variable(var) => {
                *variables.entry(var).or_insert_with(|| network.variable(&model.variables[var].domain, Layer::Inner))
            }
            _ => unreachable!("a candidate has no parameters"),
        };
        network.translate(candidate, &mut leaves)
    }

    /// Keeps a rule of `always`, which needs no proof.
    fn assume(&mut self, rule: &Expr) {
        if self.normal_form(rule).is_some_and(|form| self.verdicts.insert(form, true).is_none()) {
            self.rules.push(rule.clone());
        }
    }

    /// Whether `candidate` is an invariant. If so, and it is new, it is kept.
    fn check(&mut self, candidate: Expr) -> bool {
        let (Some(form), model) = (self.normal_form(&candidate), self.model) else { return false };
        if form.scale == 0 {
            return form.offset == 1;
        }
        if let Some(&verdict) = self.verdicts.get(&form) {
            return verdict;
        }
        let mut operators: Vec<_> = candidate.variables().iter().flat_map(|&var| &self.writers[var]).collect();
        operators.sort_unstable();
        operators.dedup();
        self.work += 10 * operators.len() as u64;
        let broken = Expr::Unary(Unary::Not, Box::new(candidate.clone()));
        let pause = self.work + MOST_WORK_PER_CANDIDATE;
        let holds = operators.into_iter().all(|&id| {
            self.work < pause && !may_lead(model, &model.operators[id as usize], &[&candidate], &broken, &mut self.work)
        });
        self.verdicts.insert(form, holds);
        self.failures = if holds { 0 } else { self.failures + 1 };
        self.rules.extend(holds.then_some(candidate));
        holds
    }
}

const MOST_WORK_PER_CANDIDATE: u64 = 1_000_000;

/// What `guard` says of the state after the step. Nothing if it reads a value that the step overwrites.
/// Of several alternatives, those that do are left out: in `v < a || v + b <= 9`, the rule is the second.
fn read_afterwards(operator: &Operator, guard: &Expr) -> Option<Expr> {
    if let Expr::Any(alternatives) = guard {
        let kept: Vec<_> = alternatives.iter().filter_map(|it| read_afterwards(operator, it)).collect();
        return (!kept.is_empty()).then_some(Expr::Any(kept));
    }
    let is_lost = Cell::new(false);
    let afterwards = guard.substituted(&|node| {
        let is_new_value = |effect: &Expr| effect == node && !matches!(effect, Expr::Constant(_) | Expr::Variable(_));
        if let Some((var, _)) = operator.effects().find(|(_, effect)| is_new_value(effect)) {
            return Some(Expr::Variable(var));
        }
        let (var, effect) = operator.effects().find(|(var, _)| *node == Expr::Variable(*var))?;
        let increment = unclamped(effect).increment(var).filter(|increment| increment.variables().is_empty());
        is_lost.set(is_lost.get() || increment.is_none());
        Some(node.clone().binary(Binary::Subtract, increment?))
    });
    (!is_lost.get()).then_some(afterwards)
}

/// `x` for `min(9, max(0, x))` and the like.
fn unclamped(expr: &Expr) -> &Expr {
    let Expr::Integers(first, others) = expr else { return expr };
    match (&**first, &others[..]) {
        (Expr::Constant(_), [(Binary::Min | Binary::Max, inner)])
        | (inner, [(Binary::Min | Binary::Max, Expr::Constant(_))]) => unclamped(inner),
        _ => expr,
    }
}

/// Conditions that the operator makes false. A guard is often a rule only in states where they are.
fn signs_of_not_having_run(operator: &Operator) -> impl Iterator<Item = Expr> {
    let pinned: Vec<_> = operator.conjuncts().into_iter().filter_map(Expr::pinned).collect();
    operator.effects().filter_map(move |(var, effect)| match (effect, pinned.iter().find(|pin| pin.0 == var)) {
        (Expr::Constant(_), _) => Some(Expr::Variable(var).binary(Binary::Unequal, effect.clone())),
        (_, Some(&(_, value))) => Some(Expr::Variable(var).binary(Binary::Equal, Expr::Constant(value))),
        _ => None,
    })
}
