//! Bounds propagation: narrows each node from its operands, and its operands from it, until nothing changes.

use alloc::{collections::VecDeque, vec, vec::Vec};

use super::{Affine, Interval, Network, Node, NodeId};

/// Bounds can creep together one by one for as long as a domain is wide, so propagation stops after this many
/// revisions for each node. Stopping early only leaves the bounds wider.
const MOST_REVISIONS: usize = 24;
const WORK_PER_REVISION: u64 = 8;

impl Node {
    /// What it can be, given the `bounds` of its operands.
    pub(super) fn range(&self, bounds: &[Interval]) -> Interval {
        let truth = |may_fail: bool, may_hold: bool| Interval::new((!may_fail).into(), may_hold.into());
        match self {
            Self::Variable => Interval::new(-Interval::LIMIT, Interval::LIMIT),
            Self::Sum(terms) => terms.iter().fold(Interval::point(0), |sum, &(coefficient, node)| {
                let term = bounds[node].scaled(coefficient);
                Interval::new(sum.min + term.min, sum.max + term.max)
            }),
            Self::Product(a, b) if a.is_multiple_of(*b) => {
                let (a_size, b_size) = (a.range(bounds).abs(), b.range(bounds).abs());
                a_size.corners(b_size, i64::saturating_mul).scaled(a.scale.signum() * b.scale.signum())
            }
            Self::Product(a, b) => a.range(bounds).corners(b.range(bounds), i64::saturating_mul),
            Self::Quotient(a, b) => a.range(bounds).corners(b.range(bounds), i64::div_euclid),
            Self::Remainder(a, b) => match (a.range(bounds), b.range(bounds)) {
                (a, b) if b.is_point() && a.min.div_euclid(b.min) == a.max.div_euclid(b.min) => {
                    Interval::new(a.min.rem_euclid(b.min), a.max.rem_euclid(b.min))
                }
                (_, b) => Interval::new(0, b.magnitude() - 1),
            },
            Self::Min(a, b) => a.range(bounds).corners(b.range(bounds), i64::min),
            Self::Abs(a) => a.range(bounds).abs(),
            Self::AtMost(node, most) => truth(bounds[*node].max > *most, bounds[*node].min <= *most),
            Self::Member(a, domain) => {
                let a = a.range(bounds);
                let count = domain.count_between(a.min, a.max);
                truth(count <= a.max - a.min, count > 0)
            }
            Self::All(operands) => {
                operands.iter().fold(Interval::point(1), |all, it| all.corners(it.range(bounds), i64::min))
            }
        }
    }
}

/// Propagates in one network. Each method gives nothing if some node is left with no value.
#[derive(Debug)]
pub(crate) struct Propagator {
    /// For each node, those that have it as an operand.
    users: Vec<Vec<NodeId>>,
    queue: VecDeque<NodeId>,
    is_queued: Vec<bool>,
}

impl Propagator {
    pub fn new(network: &Network) -> Self {
        let mut users = vec![Vec::new(); network.nodes.len()];
        for (id, node) in network.nodes.iter().enumerate() {
            node.each_operand(|operand| users[operand].push(id));
        }
        Self { is_queued: vec![false; users.len()], users, queue: VecDeque::new() }
    }

    /// The bounds of every node once all that the network requires is propagated.
    pub fn initial_bounds(&mut self, network: &Network, work: &mut u64) -> Option<Vec<Interval>> {
        *work += network.work + 12 * network.nodes.len() as u64;
        let mut bounds = network.ranges.clone();
        for &truth in &network.required {
            self.narrow_affine(&mut bounds, truth, Interval::point(1))?;
        }
        self.propagate(network, &mut bounds, work)?;
        Some(bounds)
    }

    /// Narrows a node. The consequences follow with [`Propagator::propagate`].
    #[inline]
    pub fn narrow(&mut self, bounds: &mut [Interval], node: NodeId, to: Interval) -> Option<()> {
        let narrowed = bounds[node].meet(to);
        if narrowed == bounds[node] {
            return Some(());
        }
        if narrowed.min > narrowed.max {
            return None;
        }
        bounds[node] = narrowed;
        for &affected in self.users[node].iter().chain([&node]) {
            if !core::mem::replace(&mut self.is_queued[affected], true) {
                self.queue.push_back(affected);
            }
        }
        Some(())
    }

    fn narrow_affine(&mut self, bounds: &mut [Interval], value: Affine, to: Interval) -> Option<()> {
        if value.scale == 0 {
            return to.contains(value.offset).then_some(());
        }
        self.narrow(bounds, value.node, to.shifted(-value.offset).unscaled(value.scale))
    }

    pub fn propagate(&mut self, network: &Network, bounds: &mut [Interval], work: &mut u64) -> Option<()> {
        for _ in 0..MOST_REVISIONS * bounds.len() {
            let Some(node) = self.queue.pop_front() else { break };
            self.is_queued[node] = false;
            if !matches!(network.nodes[node], Node::Variable) {
                *work += WORK_PER_REVISION;
                self.revise(&network.nodes[node], node, bounds)?;
            }
        }
        Some(())
    }

    fn revise(&mut self, node: &Node, id: NodeId, bounds: &mut [Interval]) -> Option<()> {
        let possible = node.range(bounds);
        self.narrow(bounds, id, possible)?;
        let own = bounds[id];
        if own == possible {
            return Some(());
        }
        match *node {
            Node::Variable => {}
            Node::Sum(ref terms) => {
                let (room_below, room_above) = (possible.max - own.min, own.max - possible.min);
                for &(coefficient, operand) in terms {
                    let term = bounds[operand].scaled(coefficient);
                    if term.max - term.min > room_below.min(room_above) {
                        let allowed = Interval::new(term.max - room_below, term.min + room_above);
                        self.narrow(bounds, operand, allowed.unscaled(coefficient))?;
                    }
                }
            }
            Node::Product(a, b) => {
                for (factor, other) in [(a, b), (b, a)] {
                    let other = other.range(bounds);
                    if !other.contains(0) {
                        let (one, two) = (own.unscaled(other.min), own.unscaled(other.max));
                        self.narrow_affine(bounds, factor, Interval::new(one.min.min(two.min), one.max.max(two.max)))?;
                    }
                }
            }
            Node::Quotient(dividend, Affine { scale: 0, offset: divisor @ 1.., .. }) => {
                self.narrow_affine(bounds, dividend, Interval::new(own.min * divisor, (own.max + 1) * divisor - 1))?;
            }
            Node::Remainder(dividend, Affine { scale: 0, offset: divisor @ 1.., .. }) => {
                let Interval { mut min, mut max } = dividend.range(bounds);
                if !own.contains(min.rem_euclid(divisor)) {
                    min += (own.min - min).rem_euclid(divisor);
                }
                if !own.contains(max.rem_euclid(divisor)) {
                    max -= (max - own.max).rem_euclid(divisor);
                }
                self.narrow_affine(bounds, dividend, Interval::new(min, max))?;
            }
            Node::Quotient(..) | Node::Remainder(..) => {}
            Node::Min(a, b) => {
                for (operand, other) in [(a, b), (b, a)] {
                    let is_the_least = other.range(bounds).min > own.max;
                    self.narrow_affine(bounds, operand, if is_the_least { own } else { Interval::at_least(own.min) })?;
                }
            }
            Node::Abs(operand) => {
                let range = operand.range(bounds);
                let min = if range.min > -own.min { own.min } else { -own.max };
                let max = if range.max < own.min { -own.min } else { own.max };
                self.narrow_affine(bounds, operand, Interval::new(min, max))?;
            }
            Node::AtMost(operand, most) if own.min == 1 => self.narrow(bounds, operand, Interval::at_most(most))?,
            Node::AtMost(operand, most) => self.narrow(bounds, operand, Interval::at_least(most + 1))?,
            Node::Member(operand, ref domain) if own.min == 1 => {
                let range = operand.range(bounds);
                let (min, max) = domain.ends_between(range.min, range.max)?;
                self.narrow_affine(bounds, operand, Interval::new(min, max))?;
            }
            Node::Member(..) => {}
            Node::All(ref operands) if own.min == 1 => {
                for &operand in operands {
                    self.narrow_affine(bounds, operand, own)?;
                }
            }
            Node::All(ref operands) => {
                let mut open = operands.iter().filter(|operand| operand.range(bounds) == Interval::TRUTH);
                if let (Some(&last), None) = (open.next(), open.next()) {
                    self.narrow_affine(bounds, last, own)?;
                }
            }
        }
        Some(())
    }
}
