//! Projects an operator to a pattern, with the share of its cost that the pattern may count.
//!
//! A cost is read as a sum. A summand that depends only on one pattern's variables and parameters is that pattern's.
//! All the rest goes to the one pattern that *owns* the operator. So disjoint patterns never count a cost twice.

use alloc::{string::String, sync::Arc, vec::Vec};

use crate::{
    model::{Binary, Choice, Domain, Expr, Operator, Var},
    subproblem::Subproblem,
};

/// An operator does not apply at a cost of 0, so abstract ones cost this much more than they count.
pub(super) const SURCHARGE: u32 = 1;
/// Costs are cut off here, so that distances stay within 32 bits.
const MOST_COST: i64 = 1 << 16;

pub(super) fn project(problem: &Subproblem, operator: &Operator, pattern: &[Var], is_owner: bool) -> Operator {
    let model = problem.planner.model();
    let is_inside = |expr: &Expr| expr.variables().iter().all(|var| pattern.binary_search(var).is_ok());
    let (inside, outside): (Vec<_>, Vec<_>) =
        operator.effects().partition(|(var, _)| pattern.binary_search(var).is_ok());
    let parameters_of =
        |effects: &[(Var, &Expr)]| effects.iter().flat_map(|effect| effect.1.parameters()).collect::<Vec<_>>();
    let (own, foreign) = (parameters_of(&inside), parameters_of(&outside));
    // A parameter that only moves other variables stays unknown. One that moves none can be tried here too.
    let is_known =
        |expr: &Expr| is_inside(expr) && expr.parameters().iter().all(|it| own.contains(it) || !foreign.contains(it));
    let is_exclusive = |expr: &Expr| {
        let parameters = expr.parameters();
        is_inside(expr)
            && parameters.iter().all(|it| own.contains(it) && !foreign.contains(it))
            && !(parameters.is_empty() && expr.variables().is_empty())
    };

    let pre: Vec<_> = operator.conjuncts().into_iter().map(|it| problem.with_constants(it)).filter(is_known).collect();
    let post: Vec<_> = inside.into_iter().map(|(var, effect)| (var, problem.with_constants(effect))).collect();

    let whole = problem.with_constants(&operator.cost);
    let summands = whole.summands().into_iter().map(|summand| Some((model.range(operator, &summand)?.0, summand)));
    let summands =
        summands.collect::<Option<Vec<_>>>().filter(|all| all.iter().map(|it| i128::from(it.0)).sum::<i128>() >= 0);
    let share = match summands {
        Some(summands) => Expr::sum(summands.into_iter().filter_map(|(least, summand)| match is_owner {
            true if is_known(&summand) => Some(summand),
            true => Some(Expr::Constant(least)),
            false => is_exclusive(&summand).then(|| summand.binary(Binary::Subtract, Expr::Constant(least))),
        })),
        None if is_owner && is_known(&whole) => whole.binary(Binary::Max, Expr::Constant(0)),
        None => Expr::Constant(is_owner.into()),
    };
    let is_small = model.range(operator, &share).is_some_and(|(_, most)| most <= MOST_COST);
    let share = if is_small { share } else { share.binary(Binary::Min, Expr::Constant(MOST_COST)) };
    let cost = share.binary(Binary::Add, Expr::Constant(SURCHARGE.into())).simplified(&|_| None);

    let used: Vec<_> =
        pre.iter().chain(post.iter().map(|it| &it.1)).chain([&cost]).flat_map(Expr::parameters).collect();
    let domain = |(index, domain): (usize, &Arc<Domain>)| {
        if used.contains(&index) {
            domain.clone()
        } else {
            Arc::new(Domain::range(domain.kind, domain.min, domain.min))
        }
    };
    let parameters: Vec<_> = operator.parameters.iter().enumerate().map(domain).collect();
    let choices = parameters.iter().map(|domain| Choice::from(domain.len())).product();
    Operator { name: String::new(), parameters, choices, pre, out: Vec::new(), post, cost }
}
