//! Tallies: a variable of the planner's own for each `count` or `sum` of literals that a rule or a guard limits.
//!
//! It is what one would keep by hand. A guard then reads one variable and not all the literals, and a projection to the
//! tally shows how far a goal on the sum is. Tallies come after the model's variables, and no user sees them.

use alloc::{collections::BTreeMap, string::String, sync::Arc, vec::Vec};

use crate::{
    goal::{Condition, Goal},
    model::{Binary, Domain, Expr, Kind, Model, Operator, Rule, State, Var, Variable},
};

const FEWEST_TERMS: usize = 4;
const MOST_TALLIES: usize = 32;
const MOST_VALUES: i64 = 1 << 12;

/// The weight of each variable.
type Weights = BTreeMap<Var, i64>;

#[derive(Debug, Default)]
pub(crate) struct Tallies {
    /// Each tally's variable, with its sum over the model's own.
    sums: Vec<(Var, Weights)>,
}

/// A variable and its weight, if `term` is just that.
fn weighted(term: &Expr) -> Option<(Var, i64)> {
    match term {
        Expr::Variable(var) => Some((*var, 1)),
        Expr::Integers(first, others) => match (&**first, &others[..]) {
            (&Expr::Variable(var), &[(Binary::Multiply, Expr::Constant(weight @ -4096..=4096))]) => Some((var, weight)),
            _ => None,
        },
        _ => None,
    }
}

fn term_of((&var, &weight): (&Var, &i64)) -> Expr {
    if weight == 1 { Expr::Variable(var) } else { Expr::Variable(var).binary(Binary::Multiply, Expr::Constant(weight)) }
}

/// The weighted variables of a sum, and its other terms.
fn terms(sum: &Expr) -> (Weights, Vec<Expr>) {
    let (mut weights, mut others) = (Weights::new(), Vec::new());
    for summand in sum.summands() {
        match weighted(&summand) {
            Some((var, weight)) => *weights.entry(var).or_default() += weight,
            None => others.push(summand),
        }
    }
    (weights, others)
}

/// What a step of `operator` adds to a sum, if that is always the same.
fn increment(operator: &Operator, weights: &Weights) -> Option<i64> {
    let pins = operator.pins();
    let change = |(var, value): (Var, &Expr)| match weights.get(&var) {
        Some(weight) => Some(weight * (value.constant()?.clamp(0, 1) - pins.get(&var)?.clamp(&0, &1))),
        None => Some(0),
    };
    operator.effects().map(change).sum()
}

impl Tallies {
    /// The tallies of `model`, and the model with them, if any would help.
    pub fn add_to(model: &Model) -> Option<(Self, Model)> {
        let mut candidates: Vec<_> = model.sums.iter().map(terms).filter(|it| it.1.is_empty()).map(|it| it.0).collect();
        candidates.sort_by_key(Weights::len);
        let (mut tallies, mut extended) = (Self::default(), None);
        for weights in candidates {
            let (least, most) = (
                weights.values().filter(|&&it| it < 0).sum::<i64>(),
                weights.values().filter(|&&it| it > 0).sum::<i64>(),
            );
            let is_new = tallies.shortened(weights.clone()).len() >= FEWEST_TERMS && tallies.sums.len() < MOST_TALLIES;
            if !is_new || most - least >= MOST_VALUES || !is_limited(model, &weights) {
                continue;
            }
            let increments = model.operators.iter().map(|operator| increment(operator, &weights));
            let Some(increments) = increments.collect::<Option<Vec<_>>>() else { continue };
            let extended = extended.get_or_insert_with(|| model.clone());
            let (tally, domain) = (extended.variables.len(), Domain::range(Kind::Integer, least as i32, most as i32));
            extended.variables.push(Variable { name: String::new(), domain: Arc::new(domain) });
            for (operator, increment) in extended.operators.iter_mut().zip(increments).filter(|it| it.1 != 0) {
                operator.post.push((tally, Expr::Variable(tally).binary(Binary::Add, Expr::Constant(increment))));
            }
            tallies.sums.push((tally, weights));
        }

        let mut extended = extended?;
        extended.start = tallies.complete(&model.start);
        for operator in &mut extended.operators {
            let pins = operator.pins();
            for expr in operator.pre.iter_mut().chain([&mut operator.cost]) {
                *expr = tallies.rewritten(expr, &pins);
            }
        }
        for conjunct in extended.rules.iter_mut().flat_map(|rule| &mut rule.conjuncts) {
            *conjunct = tallies.rewritten(conjunct, &BTreeMap::new());
        }
        tallies.sums.iter().for_each(|sum| narrow(&mut extended, sum.0));
        let definition = |(tally, weights): &(Var, Weights)| {
            Expr::sum(weights.iter().map(term_of)).binary(Binary::Equal, Expr::Variable(*tally))
        };
        extended.rules.push(Rule { text: String::new(), conjuncts: tallies.sums.iter().map(definition).collect() });
        Some((tallies, extended))
    }

    /// `state` with the tallies.
    pub fn complete(&self, state: &State) -> State {
        let total = |weights: &Weights| {
            weights.iter().map(|(&var, weight)| weight * i64::from(state.0[var])).sum::<i64>() as i32
        };
        State(state.0.iter().copied().chain(self.sums.iter().map(|sum| total(&sum.1))).collect())
    }

    /// Whether some tally has `var` in its sum.
    pub fn counts(&self, var: Var) -> bool {
        self.sums.iter().any(|sum| sum.1.contains_key(&var))
    }

    /// The model's own variables that `var` stands for.
    pub fn sources(&self, var: Var) -> Vec<Var> {
        self.sums.iter().find(|sum| sum.0 == var).map_or_else(|| [var].into(), |sum| sum.1.keys().copied().collect())
    }

    /// The same goal with tallies in the place of sums, if it has any. `model` has the tallies.
    pub fn goal(&self, model: &Model, goal: &Goal) -> Option<Goal> {
        if self.sums.is_empty() || goal.tolerances.is_empty() {
            return None;
        }
        let (strict, tolerances): (Vec<_>, Vec<_>) = goal.tolerances.iter().cloned().partition(|it| it.most.unmet == 0);
        let condition = |it: &Condition| Condition::expression("", self.rewritten(&it.to_expr(), &BTreeMap::new()));
        let conditions: Vec<_> = strict.iter().flat_map(|it| &it.conditions).map(condition).collect();
        let is_needed = |var| tolerances.iter().any(|it| it.variables().any(|other| other == var));
        let restrictions =
            goal.restrictions.iter().filter(|it| !it.allows_all(model.domain(it.var)) || is_needed(it.var));
        Some(Goal::all(&[
            Goal { restrictions: restrictions.cloned().collect(), tolerances: tolerances.clone() },
            Goal::of(model, &conditions),
        ]))
    }

    /// The same sum with each tally that makes it shorter.
    fn shortened(&self, mut weights: Weights) -> Weights {
        for (tally, own) in &self.sums {
            let shared = own.iter().filter(|(var, weight)| weights.get(var) == Some(weight)).count();
            if 2 * shared > own.len() + 1 {
                own.iter().for_each(|(&var, weight)| *weights.entry(var).or_default() -= weight);
                weights.retain(|_, weight| *weight != 0);
                weights.insert(*tally, 1);
            }
        }
        weights
    }

    /// `expr` with tallies in its sums, in a state whose variables have the values of `pins`.
    fn rewritten(&self, expr: &Expr, pins: &BTreeMap<Var, i64>) -> Expr {
        expr.substituted(&|node| {
            let Expr::Integers(first, others) = node else { return None };
            let end = others.iter().rposition(|it| it.0 == Binary::Add)? + 1;
            let (weights, rest) = terms(&Expr::Integers(first.clone(), others[..end].into()));
            let count = weights.len();
            let weights = Some(self.shortened(weights)).filter(|weights| weights.len() < count)?;
            let term = |it: (&Var, &i64)| {
                pins.get(it.0).map_or_else(|| term_of(it), |value| Expr::Constant(value.saturating_mul(*it.1)))
            };
            let sum = Expr::sum(weights.iter().map(term).chain(rest));
            let later = others[end..].iter().map(|(operation, right)| (*operation, self.rewritten(right, pins)));
            Some(Expr::Integers(sum.into(), later.collect()).reduced())
        })
    }
}

/// Makes the rules on `tally` alone its domain, and drops the guards that then say nothing. The planner is only ever
/// searched from states that meet its rules.
fn narrow(model: &mut Model, tally: Var) {
    let is_on_tally = |condition: &Expr| condition.variables() == [tally] && condition.parameters().is_empty();
    let conjuncts = model.rules.iter().flat_map(|rule| &rule.conjuncts);
    let rules: Vec<_> = conjuncts.filter(|it| is_on_tally(it) && it.holds(|_| model.start.0[tally])).collect();
    let allowed = || model.domain(tally).values().filter(|&value| rules.iter().all(|rule| rule.holds(|_| value)));
    let Some((min, max)) = allowed().min().zip(allowed().max()) else { return };
    model.variables[tally].domain = Arc::new(Domain::range(Kind::Integer, min, max));

    let is_implied = |condition: &Expr, by: i32| {
        is_on_tally(condition) && (min.max(min - by)..=max.min(max - by)).all(|value| condition.holds(|_| value))
    };
    model.rules.iter_mut().for_each(|rule| rule.conjuncts.retain(|conjunct| !is_implied(conjunct, 0)));
    for operator in &mut model.operators {
        let effect = operator.post.iter().find(|effect| effect.0 == tally);
        let by = effect.and_then(|effect| effect.1.evaluate(&|_| 0, &[])).unwrap_or(0);
        operator.pre.retain(|guard| !is_implied(guard, by as i32));
    }
}

/// Whether these are literals, most of which some rule or guard reads together. A tally would tie any others needlessly.
fn is_limited(model: &Model, weights: &Weights) -> bool {
    let reads_most = |condition: &Expr| {
        2 * condition.variables().iter().filter(|var| weights.contains_key(var)).count() > weights.len()
    };
    let mut conditions =
        model.rules.iter().flat_map(|rule| &rule.conjuncts).chain(model.operators.iter().flat_map(|it| &it.pre));
    weights.keys().all(|&var| model.domain(var).kind == Kind::Truth) && conditions.any(reads_most)
}
