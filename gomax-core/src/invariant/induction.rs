//! Asks the constraint solver what one step of an operator can do, from any state and with any parameters.

use alloc::sync::Arc;

use hashbrown::HashMap;

use crate::{
    constraint::{Affine, Layer, Network},
    model::{Binary, Domain, Expr, Kind, Model, Operator, Var},
};

const MOST_BRANCHES: u32 = 200;

/// False only if no step of `operator` leads from a state that meets all of `before` to one that meets `after`.
pub(crate) fn may_lead(model: &Model, operator: &Operator, before: &[&Expr], after: &Expr, work: &mut u64) -> bool {
    let effect_on = |var| operator.effects().find(|effect| effect.0 == var).map(|effect| effect.1);
    // A parameter that is a variable's new value stands for the change here, which lets `v < a` be read as its sign.
    let target_of = |index: usize| {
        let is_set_by =
            |effect: &(Var, &Expr)| *effect.1 == Expr::Parameter(index) && model.domain(effect.0).kind == Kind::Integer;
        operator.effects().find(is_set_by).map(|effect| effect.0)
    };
    let as_changes = |expr: &Expr| {
        expr.substituted(&|node| match *node {
            Expr::Parameter(index) => Some(Expr::Variable(target_of(index)?).binary(Binary::Add, node.clone())),
            _ => None,
        })
    };
    let mut known = HashMap::<Expr, Affine>::new();
    let mut leaves = |network: &mut Network, leaf: &Expr| {
        *known.entry(leaf.clone()).or_insert_with(|| {
            let domain = model.domain_of(operator, leaf);
            match *leaf {
                Expr::Variable(var) => {
                    network.variable(domain, if effect_on(var).is_none() { Layer::Inner } else { Layer::Middle })
                }
                Expr::Parameter(index) => match target_of(index).map(|var| model.domain(var)) {
                    Some(old) => network.variable(
                        &Arc::new(Domain::range(Kind::Integer, domain.min - old.max, domain.max - old.min)),
                        Layer::Outer,
                    ),
                    None => network.variable(domain, Layer::Outer),
                },
                _ => unreachable!("only variables and parameters are leaves"),
            }
        })
    };

    let mut network = Network::new();
    let regressed = after.substituted(&|node| match *node {
        Expr::Variable(var) => effect_on(var).map(as_changes),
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
        if let Some(truth) = network.translate(&as_changes(condition), &mut leaves) {
            network.require(truth);
        }
    }
    for (var, effect) in operator.effects().filter(|(var, _)| variables.contains(var)) {
        let Some(value) = network.translate(&as_changes(effect), &mut leaves) else { continue };
        let own = if let Expr::Parameter(index) = *effect { Some(&operator.parameters[index]) } else { None };
        for domain in own.into_iter().chain([&model.variables[var].domain]) {
            let is_in_domain = network.member(value, domain);
            network.require(is_in_domain);
        }
    }
    network.may_be_satisfiable(MOST_BRANCHES, work)
}
