//! Checks `always` and `prefer`, and builds them into the operators by regression: a rule on the state after a step
//! becomes a guard on the state before it, and a soft rule a part of its cost.

use alloc::{collections::BTreeMap, format, vec::Vec};

use super::{Checker, cases::is_false, scope::Scope};
use crate::{
    diagnostic::Fault,
    model::{Binary, Expr, Kind, Model, Operator, Rule, Unary, Var},
    suggest::quoted,
    syntax::{self, without_comments},
};

#[derive(Default)]
pub(super) struct Rules {
    /// The conjuncts of all rules, and for each variable the indices of those that read its new value.
    conjuncts: Vec<Expr>,
    by_variable: BTreeMap<Var, Vec<usize>>,
    /// Those that a step may break though it sets none of their variables.
    for_every_step: Vec<usize>,
    /// What each soft rule adds to a step's cost.
    prices: Vec<Expr>,
}

/// Whether a rule reads variables, and none of them before the step.
pub(super) fn is_on_one_state(rule: &Expr) -> bool {
    rule.variables().last().is_some_and(|&var| var < Expr::WAS)
}

/// An operator that changes nothing.
fn idle() -> Operator {
    let cost = Expr::Constant(1);
    Operator {
        declaration: 0,
        parameters: Vec::new(),
        choices: 1,
        pre: Vec::new(),
        out: Vec::new(),
        post: Vec::new(),
        cost,
    }
}

/// The value of `expr` in every step of `operator`, if that is plainly always the same.
fn fixed_value(model: &Model, operator: &Operator, expr: &Expr) -> Option<i64> {
    model.bounds(operator, expr, false)?;
    model.range(operator, expr).filter(|range| range.0 == range.1).map(|range| range.0)
}

impl Checker<'_> {
    fn rule_scope(&self) -> Scope<'_> {
        Scope { allows_was: true, ..self.context().scope() }
    }

    pub(super) fn always(&mut self, rule: &syntax::Expr<'_>, text: &str) -> Result<(), Fault> {
        let (condition, mut conjuncts) = (self.rule_scope().of_kind(rule, Kind::Truth)?.folded(), Vec::new());
        condition.add_conjuncts(&mut conjuncts);
        self.warn_of_stray_index(|| format!("the rule {}", quoted(&without_comments(text))), [&condition]);
        let (rules, mut on_one_state) = (&mut self.rules, Vec::new());
        for conjunct in conjuncts.into_iter().filter(|it| **it != Expr::Constant(1)) {
            let (index, variables) = (rules.conjuncts.len(), conjunct.variables());
            for &var in variables.iter().filter(|&&var| var < Expr::WAS) {
                rules.by_variable.entry(var).or_default().push(index);
            }
            if is_on_one_state(conjunct) {
                on_one_state.push(conjunct.clone());
            } else if fixed_value(&self.model, &idle(), &idle().regress(conjunct)) != Some(1) {
                rules.for_every_step.push(index);
            }
            rules.conjuncts.push(conjunct.clone());
        }
        if !on_one_state.is_empty() {
            self.model.rules.push(Rule { text: without_comments(text), conjuncts: on_one_state });
        }
        Ok(())
    }

    pub(super) fn prefer(&mut self, condition: &syntax::Expr<'_>, price: &syntax::Expr<'_>) -> Result<(), Fault> {
        let scope = self.rule_scope();
        let (condition, amount) =
            (scope.of_kind(condition, Kind::Truth)?, scope.of_kind(price, Kind::Integer)?.folded());
        let price = match amount.constant() {
            Some(..0) => {
                return Err(Fault::new(
                    price.at,
                    "a price is 0 or more; to reward something, put a price on its opposite",
                ));
            }
            Some(_) => Expr::Unary(Unary::Not, condition.into()).binary(Binary::Multiply, amount),
            None => Expr::choose(condition, Expr::Constant(0), amount.binary(Binary::Max, Expr::Constant(0))),
        };
        self.warn_of_stray_index(|| "a prefer".into(), [&price]);
        self.rules.prices.push(price.folded());
        Ok(())
    }
}

impl Rules {
    /// Adds the rules to `operator`, and tells whether it may still apply.
    pub fn apply(
        &self,
        model: &Model,
        operator: &mut Operator,
        spend: impl Fn(usize) -> Result<(), Fault>,
    ) -> Result<bool, Fault> {
        if self.conjuncts.is_empty() && self.prices.is_empty() {
            return Ok(true);
        }
        let pins = operator.pins();
        let fill = |expr: &Expr| {
            expr.simplified(&|leaf| {
                if let Expr::Variable(var) = leaf { (*pins.get(var)?).try_into().ok() } else { None }
            })
        };
        let sizes: BTreeMap<_, _> = operator.post.iter().map(|(var, value)| (*var, value.size())).collect();
        let regress = |operator: &Operator, rule: &Expr| {
            let mut size = 0_usize;
            rule.walk(&mut |node| {
                let effect = if let Expr::Variable(var) = node { sizes.get(var) } else { None };
                size = size.saturating_add(effect.copied().unwrap_or(1) + sizes.len() / 64);
            });
            spend(size).map(|()| fill(&operator.regress(rule)).reduced())
        };

        let touched = operator.effects().filter_map(|(var, _)| self.by_variable.get(&var)).flatten();
        let mut indices: Vec<_> = touched.chain(&self.for_every_step).collect();
        indices.sort_unstable();
        indices.dedup();
        for rule in indices.into_iter().map(|&index| &self.conjuncts[index]) {
            // The state before the step meets a rule on one state, so a step that leaves its value alone keeps it.
            let is_as_before =
                |guard: &Expr| !pins.is_empty() && is_on_one_state(rule) && *guard == fill(rule).reduced();
            match regress(operator, rule)? {
                guard if is_false(&guard) => return Ok(false),
                Expr::Constant(_) => {}
                guard if is_as_before(&guard) => {}
                guard => operator.pre.push(guard),
            }
        }

        let mut prices = Vec::new();
        for price in &self.prices {
            let price = regress(operator, price)?;
            prices.push(fixed_value(model, operator, &price).map_or(price, Expr::Constant));
        }
        prices.retain(|price| *price != Expr::Constant(0));
        if !prices.is_empty() {
            // A price does not make a step apply whose own cost is below 1.
            if model.range(operator, &operator.cost).is_none_or(|range| range.0 < 1) {
                operator.pre.push(operator.cost.clone().binary(Binary::AtLeast, Expr::Constant(1)));
            }
            operator.cost = Expr::sum([operator.cost.clone()].into_iter().chain(prices)).folded();
        }
        Ok(true)
    }
}
