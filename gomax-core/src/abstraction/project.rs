//! Projects an operator to a pattern: keeps the effects on its variables, and the conditions that it can decide.

use alloc::vec::Vec;

use super::cost_split::CostSplit;
use crate::{
    model::{Binary, Expr, Operator, Var},
    subproblem::Subproblem,
};

/// An operator does not apply at a cost of 0, so abstract ones cost this much more than they count.
pub(super) const SURCHARGE: u32 = 1;

/// The parameters that the result does not read have one value left, so that they make no further choices.
pub(super) fn project(
    problem: &Subproblem,
    operator: &Operator,
    cost: &CostSplit,
    pattern: &[Var],
    is_owner: bool,
) -> Operator {
    let model = problem.planner.compiled();
    let has = |var: &Var| pattern.binary_search(var).is_ok();
    let (inside, outside): (Vec<_>, Vec<_>) = operator.effects().partition(|(var, _)| has(var));
    let parameters_of =
        |effects: &[(Var, &Expr)]| effects.iter().flat_map(|effect| effect.1.parameters()).collect::<Vec<_>>();
    let (own, foreign) = (parameters_of(&inside), parameters_of(&outside));
    // A parameter that only moves other variables stays unknown. One that moves none can be tried here too.
    let is_known = |expr: &Expr| {
        expr.variables().iter().all(has) && expr.parameters().iter().all(|it| own.contains(it) || !foreign.contains(it))
    };
    let is_exclusive = |expr: &Expr| {
        let (variables, parameters) = (expr.variables(), expr.parameters());
        variables.iter().all(has)
            && parameters.iter().all(|it| own.contains(it) && !foreign.contains(it))
            && !(parameters.is_empty() && variables.is_empty())
    };

    let pre: Vec<_> = operator.conjuncts().into_iter().map(|it| problem.with_constants(it)).filter(is_known).collect();
    let post: Vec<_> = inside.into_iter().map(|(var, effect)| (var, problem.with_constants(effect))).collect();
    let share = if is_owner {
        cost.owners_share(model, operator, &is_known)
    } else {
        cost.others_share(model, operator, &is_exclusive)
    };
    let cost = share.binary(Binary::Add, Expr::Constant(SURCHARGE.into())).simplified(&|_| None);

    let used: Vec<_> =
        pre.iter().chain(post.iter().map(|it| &it.1)).chain([&cost]).flat_map(Expr::parameters).collect();
    let mut projected =
        Operator { parameters: operator.parameters.clone(), pre, out: Vec::new(), post, cost, ..*operator };
    projected.keep_parameters(|index| used.contains(&index));
    projected
}
