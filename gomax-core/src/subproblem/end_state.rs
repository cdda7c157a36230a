//! What the invariants say about the state in which a plan ends.

use alloc::{collections::BTreeMap, vec::Vec};

use hashbrown::HashSet;

use super::Subproblem;
use crate::{
    constraint::{Affine, Interval, Layer, Network, NodeId, Propagator},
    goal::Restriction,
    model::{Expr, Var},
};

const MOST_BRANCHES: u32 = 40;

/// The rules on the end state as a constraint network.
#[derive(Debug)]
pub(crate) struct EndConstraints {
    pub network: Network,
    /// The node of each variable that a rule reads.
    pub nodes: BTreeMap<Var, NodeId>,
}

impl Subproblem {
    /// Collects the rules that bear on the goal, and adds what follows from them to its restrictions: where a rule
    /// caps the resonance of an open filter, a goal that opens the filter restricts the resonance too.
    /// Nothing if the goal breaks a rule.
    pub fn tighten(&mut self, work: &mut u64) -> Option<()> {
        self.rules = self.tolerances.iter().map(|tolerance| tolerance.to_expr()).collect();
        let mut added = self.goal_variables();
        let mut known: HashSet<_> = added.iter().copied().collect();
        let mut seen = HashSet::new();
        while !added.is_empty() {
            for (id, invariant) in self.planner.invariants.on(core::mem::take(&mut added).into_iter()) {
                *work += 20 * invariant.variables.len() as u64;
                if seen.insert(id)
                    && let Some(rule) = invariant.rule_from(&|var| self.planner.task.value(&self.start, var))
                {
                    added.extend(invariant.variables.iter().filter(|&&var| self.can_change(var) && known.insert(var)));
                    self.rules.push(self.with_constants(&rule));
                }
            }
        }
        if self.rules.is_empty() {
            return Some(());
        }

        let EndConstraints { network, nodes } = self.end_constraints();
        let bounds = Propagator::new(&network).initial_bounds(&network, work)?;
        for (var, node) in nodes {
            if bounds[node] != Interval::of(self.planner.compiled().domain(var)) {
                let implied = Restriction::between(var, bounds[node].min as i32, bounds[node].max as i32);
                match self.restrictions.binary_search_by_key(&var, |restriction| restriction.var) {
                    Ok(index) => self.restrictions[index].meet(&implied),
                    Err(index) => self.restrictions.insert(index, implied),
                }
            }
        }
        // A tolerance is a second sum over the variables of the rules.
        let may_fit = self.tolerances.is_empty() || network.may_have_fractional_solution(&bounds, work);
        (may_fit && network.may_be_satisfiable(MOST_BRANCHES, work)).then_some(())
    }

    /// The rules, with the goal's restrictions on the variables that they read.
    pub fn end_constraints(&self) -> EndConstraints {
        let (mut network, mut nodes) = (Network::new(), BTreeMap::new());
        let restricted = self.rules.iter().flat_map(Expr::variables).filter_map(|var| self.restriction(var));
        let restrictions: BTreeMap<_, _> = restricted.map(|restriction| (restriction.var, restriction)).collect();
        let restrictions: Vec<_> = restrictions.into_values().map(Restriction::to_expr).collect();
        let mut leaves = |network: &mut Network, leaf: &Expr| {
            let Expr::Variable(var) = *leaf else { unreachable!("a rule has no parameters") };
            let domain = &self.planner.compiled().variables[var].domain;
            Affine::of(*nodes.entry(var).or_insert_with(|| network.variable(domain, Layer::Middle).node))
        };
        for condition in self.rules.iter().chain(&restrictions) {
            if let Some(truth) = network.translate(condition, &mut leaves) {
                network.require(truth);
            }
        }
        EndConstraints { network, nodes }
    }
}
