//! Asks the constraint solver what one step of an operator can do, from any state and with any parameters.

use hashbrown::HashMap;

use crate::{
    constraint::{Affine, Layer, Network},
    model::{Expr, Model, Operator},
};

const MOST_BRANCHES: u32 = 200;

/// False only if no step of `operator` leads from a state that meets all of `before` to one that meets `after`.
pub(crate) fn may_lead(model: &Model, operator: &Operator, before: &[&Expr], after: &Expr, work: &mut u64) -> bool {
    let effect_on = |var| operator.effects().find(|effect| effect.0 == var).map(|effect| effect.1);
    let mut known = HashMap::<Expr, Affine>::new();
    let mut leaves = |network: &mut Network, leaf: &Expr| {
        let layer = match *leaf {
            Expr::Variable(var) if effect_on(var).is_none() => Layer::Inner,
            Expr::Variable(_) => Layer::Middle,
            _ => Layer::Outer,
        };
        *known.entry(leaf.clone()).or_insert_with(|| network.variable(model.domain_of(operator, leaf), layer))
    };

    let mut network = Network::new();
    let regressed = after.substituted(&|node| match *node {
        Expr::Variable(var) => effect_on(var).cloned(),
        _ => None,
    });
    let Some(truth) = network.translate(&regressed, &mut leaves) else { return true };
    if truth == Affine::constant(0) {
        *work += network.work;
        return false;
    }
    network.require(truth);

    // A condition that shares nothing with the question cannot help, and one that cannot be translated is left out.
    let (variables, parameters) = ([regressed.variables(), after.variables()].concat(), regressed.parameters());
    let is_related = |condition: &&Expr| {
        let mut is_related = false;
        condition.walk(&mut |node| {
            is_related |= matches!(node, Expr::Variable(var) if variables.contains(var))
                || matches!(node, Expr::Parameter(index) if parameters.contains(index));
            *work += 2;
        });
        is_related
    };
    for condition in before.iter().copied().chain(operator.conjuncts()).filter(is_related) {
        if let Some(truth) = network.translate(condition, &mut leaves) {
            network.require(truth);
        }
    }
    for (var, effect) in operator.effects().filter(|(var, _)| variables.contains(var)) {
        if let Some(value) = network.translate(effect, &mut leaves) {
            let is_in_domain = network.member(value, &model.variables[var].domain);
            network.require(is_in_domain);
        }
    }
    network.may_be_satisfiable(MOST_BRANCHES, work)
}
