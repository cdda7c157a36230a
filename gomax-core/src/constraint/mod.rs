//! A small constraint solver over whole numbers: bounds propagation and bisection.
//!
//! Expressions become a [`Network`] in which equal subexpressions are one node. Sums are brought to a normal form
//! first, so `a + by + b <= 9` and `(a + by) + b > 9` contradict at once, whatever their variables' ranges.

mod interval;
mod linear_relaxation;
mod propagate;
mod ranges;
mod simplex;
mod solve;
mod translate;

use alloc::{sync::Arc, vec, vec::Vec};

use hashbrown::HashMap;
pub(crate) use interval::Interval;
pub(crate) use propagate::Propagator;
pub(crate) use ranges::may_hold;
pub(crate) use simplex::Simplex;
pub(crate) use translate::Layer;

use crate::model::Domain;

pub(crate) type NodeId = usize;

/// `scale` times a node, plus `offset`. A truth is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Affine {
    pub scale: i64,
    pub node: NodeId,
    pub offset: i64,
}

impl Affine {
    pub const fn constant(value: i64) -> Self {
        Self { scale: 0, node: Network::ZERO, offset: value }
    }

    pub fn of(node: NodeId) -> Self {
        Self { scale: 1, node, offset: 0 }
    }

    /// Whether the two are always in the same ratio, so that their product never changes its sign.
    fn is_multiple_of(self, other: Self) -> bool {
        self.node == other.node
            && i128::from(self.scale) * i128::from(other.offset) == i128::from(other.scale) * i128::from(self.offset)
    }

    pub fn not(self) -> Self {
        Self { scale: -self.scale, offset: 1 - self.offset, ..self }
    }

    #[inline]
    pub fn value(self, values: &[i64]) -> i64 {
        self.scale * values[self.node] + self.offset
    }

    #[inline]
    pub fn range(self, bounds: &[Interval]) -> Interval {
        bounds[self.node].scaled(self.scale).shifted(self.offset)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Variable,
    /// Coefficients and nodes.
    Sum(Vec<(i64, NodeId)>),
    Product(Affine, Affine),
    /// The divisor is never 0.
    Quotient(Affine, Affine),
    Remainder(Affine, Affine),
    Min(Affine, Affine),
    Abs(Affine),
    AtMost(NodeId, i64),
    Member(Affine, Arc<Domain>),
    All(Vec<Affine>),
}

impl Node {
    pub fn each_operand(&self, mut visit: impl FnMut(NodeId)) {
        match self {
            Self::Variable => {}
            Self::Sum(terms) => terms.iter().for_each(|term| visit(term.1)),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Remainder(a, b) | Self::Min(a, b) => {
                visit(a.node);
                visit(b.node);
            }
            Self::Abs(a) | Self::Member(a, _) => visit(a.node),
            Self::AtMost(node, _) => visit(*node),
            Self::All(operands) => operands.iter().for_each(|operand| visit(operand.node)),
        }
    }
}

/// Nodes, each after its operands, and what is required of them.
#[derive(Debug)]
pub(crate) struct Network {
    pub nodes: Vec<Node>,
    /// What each node can be while nothing is required.
    ranges: Vec<Interval>,
    layers: Vec<Layer>,
    known: HashMap<Node, NodeId>,
    required: Vec<Affine>,
    /// The work of building it.
    pub work: u64,
}

impl Network {
    const ZERO: NodeId = 0;

    pub fn new() -> Self {
        Self {
            nodes: vec![Node::Variable],
            ranges: vec![Interval::point(0)],
            layers: vec![Layer::Outer],
            known: HashMap::new(),
            required: Vec::new(),
            work: 100,
        }
    }

    /// A new variable that takes the values of `domain`.
    pub fn variable(&mut self, domain: &Arc<Domain>, layer: Layer) -> Affine {
        let variable = Affine::of(self.push(Node::Variable, Interval::of(domain), layer));
        if !domain.is_range() {
            let is_member = self.member(variable, domain);
            self.require(is_member);
        }
        variable
    }

    pub fn require(&mut self, truth: Affine) {
        self.required.push(truth);
    }

    fn push(&mut self, node: Node, range: Interval, layer: Layer) -> NodeId {
        self.work += 40;
        self.nodes.push(node);
        self.ranges.push(range);
        self.layers.push(layer);
        self.nodes.len() - 1
    }

    /// Works out every node but the variables, whose values are in `values` already.
    pub fn evaluate(&self, values: &mut [i64]) {
        for (id, node) in self.nodes.iter().enumerate() {
            values[id] = match node {
                Node::Variable => continue,
                Node::Sum(terms) => terms.iter().map(|&(coefficient, node)| coefficient * values[node]).sum(),
                Node::Product(a, b) => a.value(values) * b.value(values),
                Node::Quotient(a, b) => a.value(values).div_euclid(b.value(values)),
                Node::Remainder(a, b) => a.value(values).rem_euclid(b.value(values)),
                Node::Min(a, b) => a.value(values).min(b.value(values)),
                Node::Abs(a) => a.value(values).abs(),
                Node::AtMost(node, most) => (values[*node] <= *most).into(),
                Node::Member(a, domain) => domain.index_of(a.value(values)).is_some().into(),
                Node::All(operands) => operands.iter().all(|operand| operand.value(values) == 1).into(),
            };
        }
    }

    /// Adds the variables that `node` depends on to `found`, the nearest first, each once.
    pub fn support(&self, node: NodeId, found: &mut Vec<NodeId>) {
        let start = found.len();
        found.push(node);
        let mut next = start;
        while let Some(&node) = found.get(next) {
            self.nodes[node].each_operand(|operand| {
                if !found[start..].contains(&operand) {
                    found.push(operand);
                }
            });
            next += 1;
        }
        found.retain(|&node| node != Self::ZERO && self.nodes[node] == Node::Variable);
    }
}
