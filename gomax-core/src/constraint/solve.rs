//! Decides whether a network can be satisfied, by propagation and bisection.

use alloc::{vec, vec::Vec};

use super::{Interval, Network, Node, NodeId, Propagator};

impl Network {
    /// False only if it is proved, within so many `branches`, that no values meet what is required.
    pub fn may_be_satisfiable(&self, branches: u32, work: &mut u64) -> bool {
        let mut propagator = Propagator::new(self);
        let mut pending = Vec::from_iter(propagator.initial_bounds(self, work));
        let (mut values, mut support) = (vec![0; self.nodes.len()], Vec::new());
        for _ in 0..branches {
            let Some(bounds) = pending.pop() else { return false };
            *work += 30 + 3 * bounds.len() as u64;
            values.iter_mut().zip(&bounds).for_each(|(value, bound)| *value = bound.min);
            self.evaluate(&mut values);
            let Some(violated) = (0..bounds.len()).find(|&node| !bounds[node].contains(values[node])) else {
                return true;
            };
            support.clear();
            self.support(violated, &mut support);
            let open = support.iter().copied().filter(|&node| !bounds[node].is_point());
            let narrowest = open.min_by_key(|&node| bounds[node].max - bounds[node].min);
            let Some(node) = self.open_operand(violated, &bounds).or(narrowest) else { continue };
            let middle = (bounds[node].min + bounds[node].max).div_euclid(2);
            for half in [Interval::at_least(middle + 1), Interval::at_most(middle)] {
                let mut bounds = bounds.clone();
                if propagator.narrow(&mut bounds, node, half).is_some()
                    && propagator.propagate(self, &mut bounds, work).is_some()
                {
                    pending.push(bounds);
                }
            }
        }
        !pending.is_empty()
    }

    /// If `node` is a conjunction, the node of its first operand that is not yet decided.
    pub fn open_operand(&self, node: NodeId, bounds: &[Interval]) -> Option<NodeId> {
        let Node::All(operands) = &self.nodes[node] else { return None };
        operands.iter().map(|operand| operand.node).find(|&node| !bounds[node].is_point())
    }
}
