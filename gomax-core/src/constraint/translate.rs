//! Turns expressions into nodes of a network.

use alloc::{sync::Arc, vec, vec::Vec};

use super::{Affine, Interval, Network, Node, NodeId};
use crate::{
    math::gcd,
    model::{Binary, Domain, Expr, Unary},
};

/// An element of a longer array is not translated.
const MOST_OPTIONS: usize = 130;

/// A sum nests its terms by their layers: `(a + b) + by`, where `by` is outer. It then shares a node with `a + b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    Inner,
    Middle,
    Outer,
}

/// Says what a variable or a parameter stands for.
pub(crate) trait Leaves: FnMut(&mut Network, &Expr) -> Affine {}

impl<F: FnMut(&mut Network, &Expr) -> Affine> Leaves for F {}

/// A sum that has no node yet.
#[derive(Clone)]
struct Linear {
    terms: Vec<(i64, NodeId)>,
    offset: i64,
}

impl From<Affine> for Linear {
    fn from(Affine { scale, node, offset }: Affine) -> Self {
        Self { terms: if scale == 0 { Vec::new() } else { vec![(scale, node)] }, offset }
    }
}

impl Linear {
    fn times(mut self, factor: i64) -> Option<Self> {
        for term in &mut self.terms {
            term.0 = term.0.checked_mul(factor)?;
        }
        self.terms.retain(|term| term.0 != 0);
        Some(Self { offset: self.offset.checked_mul(factor)?, ..self })
    }

    fn plus(mut self, other: Self) -> Option<Self> {
        for (coefficient, node) in other.terms {
            match self.terms.iter_mut().find(|term| term.1 == node) {
                Some(term) => term.0 = term.0.checked_add(coefficient)?,
                None => self.terms.push((coefficient, node)),
            }
        }
        self.terms.retain(|term| term.0 != 0);
        Some(Self { offset: self.offset.checked_add(other.offset)?, ..self })
    }

    fn minus(self, other: Self) -> Option<Self> {
        self.plus(other.times(-1)?)
    }
}

impl Network {
    /// The value of `expr`. Nothing if it has decimals, may divide by zero or may grow very large.
    pub fn translate(&mut self, expr: &Expr, leaves: &mut impl Leaves) -> Option<Affine> {
        let linear = self.linear(expr, leaves)?;
        self.affine(linear)
    }

    fn linear(&mut self, expr: &Expr, leaves: &mut impl Leaves) -> Option<Linear> {
        self.work += 12;
        let affine = match expr {
            Expr::Constant(value) => Affine::constant(*value),
            Expr::Variable(_) | Expr::Parameter(_) => leaves(self, expr),
            Expr::Unary(Unary::Negate, operand) => return self.linear(operand, leaves)?.times(-1),
            Expr::Unary(Unary::Not, operand) => self.translate(operand, leaves)?.not(),
            Expr::Unary(Unary::Abs, operand) => {
                let operand = self.translate(operand, leaves)?;
                self.intern(Node::Abs(operand))?
            }
            Expr::Unary(..) | Expr::Decimals(..) => return None,
            Expr::Integers(first, others) => {
                let mut left = self.linear(first, leaves)?;
                for (operation, right) in others {
                    let right = self.linear(right, leaves)?;
                    left = self.combine(left, *operation, right)?;
                }
                return Some(left);
            }
            Expr::In(operand, domain) => {
                let operand = self.translate(operand, leaves)?;
                self.member(operand, domain)
            }
            Expr::All(operands) => {
                let operands = operands.iter().map(|it| self.translate(it, leaves)).collect::<Option<_>>()?;
                self.all(operands)
            }
            Expr::Any(operands) => {
                let negated =
                    operands.iter().map(|it| Some(self.translate(it, leaves)?.not())).collect::<Option<_>>()?;
                self.all(negated).not()
            }
            Expr::Select(index, options) => {
                let all = options.all.iter().map(|option| self.translate(option, leaves)).collect::<Option<_>>()?;
                let index = self.translate(index, leaves)?;
                return self.select(index, &options.domain, all);
            }
            Expr::Table(index, table) => {
                let index = self.translate(index, leaves)?;
                return self.select(index, &table.domain, table.all.iter().copied().map(Affine::constant).collect());
            }
        };
        Some(affine.into())
    }

    /// The option for `index` as a sum of differences, one for each value of `domain` that the index has reached.
    /// An index outside the domain gets some option too, which only makes a proof harder.
    fn select(&mut self, index: Affine, domain: &Domain, options: Vec<Affine>) -> Option<Linear> {
        if options.len() > MOST_OPTIONS {
            return None;
        }
        let ranges = || options.iter().map(|option| option.range(&self.ranges));
        let (min, max) = (ranges().map(|range| range.min).min()?, ranges().map(|range| range.max).max()?);
        let mut sorted: Vec<_> = domain.values().zip(options).collect();
        sorted.sort_unstable_by_key(|option| option.0);
        let mut sum = Linear::from(sorted[0].1);
        for pair in sorted.windows(2) {
            let is_reached = self.within(index, Interval::new(pair[1].0.into(), Interval::LIMIT));
            let difference = Linear::from(pair[1].1).minus(pair[0].1.into())?;
            sum = sum.plus(self.combine(is_reached.into(), Binary::Multiply, difference)?)?;
        }
        let range = self.affine(sum.clone())?.range(&self.ranges);
        if range.min < min {
            sum = self.combine(sum, Binary::Max, Affine::constant(min).into())?;
        }
        if range.max > max {
            sum = self.combine(sum, Binary::Min, Affine::constant(max).into())?;
        }
        Some(sum)
    }

    fn combine(&mut self, left: Linear, operation: Binary, right: Linear) -> Option<Linear> {
        let binary = |network: &mut Self, node: fn(Affine, Affine) -> Node, left: Linear, right: Linear| {
            let (left, right) = (network.affine(left)?, network.affine(right)?);
            network.intern(node(left, right)).map(Linear::from)
        };
        match operation {
            Binary::Add => left.plus(right),
            Binary::Subtract => left.minus(right),
            Binary::Multiply if right.terms.is_empty() => left.times(right.offset),
            Binary::Multiply if left.terms.is_empty() => right.times(left.offset),
            Binary::Multiply => binary(
                self,
                |a, b| if a.node <= b.node { Node::Product(a, b) } else { Node::Product(b, a) },
                left,
                right,
            ),
            Binary::Divide => binary(self, Node::Quotient, left, right),
            Binary::Modulo => binary(self, Node::Remainder, left, right),
            Binary::Min => binary(self, Node::Min, left, right),
            Binary::Max => binary(self, Node::Min, left.times(-1)?, right.times(-1)?)?.times(-1),
            _ => {
                let difference = self.affine(left.minus(right)?)?;
                let (min, max, is_negated) = match operation {
                    Binary::Equal => (0, 0, false),
                    Binary::Unequal => (0, 0, true),
                    Binary::Less => (0, Interval::LIMIT, true),
                    Binary::AtLeast => (0, Interval::LIMIT, false),
                    Binary::Greater => (-Interval::LIMIT, 0, true),
                    _ => (-Interval::LIMIT, 0, false),
                };
                let truth = self.within(difference, Interval::new(min, max));
                Some(if is_negated { truth.not() } else { truth }.into())
            }
        }
    }

    fn affine(&mut self, Linear { mut terms, offset }: Linear) -> Option<Affine> {
        let magnitude = |&(coefficient, node): &(i64, NodeId)| {
            coefficient.saturating_abs().saturating_mul(self.ranges[node].magnitude().max(1))
        };
        if terms.iter().map(magnitude).fold(offset.saturating_abs(), i64::saturating_add) >= Interval::LIMIT {
            return None;
        }
        terms.sort_unstable_by_key(|&(_, node)| (self.layers[node], node));
        let mut sum = Affine::constant(0);
        let mut rest = &terms[..];
        while let Some(&(_, first)) = rest.first() {
            let (layer, later) = rest.split_at(rest.partition_point(|term| self.layers[term.1] == self.layers[first]));
            let mut terms = Linear::from(sum).terms;
            terms.extend(layer);
            let scale =
                terms.iter().fold(0, |scale, term| gcd(scale, term.0.unsigned_abs())) as i64 * terms[0].0.signum();
            terms.iter_mut().for_each(|term| term.0 /= scale);
            let inner = if let [(_, node)] = terms[..] { Affine::of(node) } else { self.intern(Node::Sum(terms))? };
            sum = Affine { scale: inner.scale * scale, offset: 0, ..inner };
            rest = later;
        }
        Some(Affine { offset, ..sum })
    }

    /// Whether `value` lies in `interval`.
    pub fn within(&mut self, value: Affine, interval: Interval) -> Affine {
        if value.scale == 0 {
            return Affine::constant(interval.contains(value.offset).into());
        }
        let Interval { min, max } = interval.shifted(-value.offset).unscaled(value.scale);
        if min > max {
            return Affine::constant(0);
        }
        let sides = vec![self.at_most(value.node, min - 1).not(), self.at_most(value.node, max)];
        self.all(sides)
    }

    fn at_most(&mut self, node: NodeId, most: i64) -> Affine {
        match self.ranges[node] {
            Interval { min, max } if most < min || most >= max => Affine::constant((most >= max).into()),
            Interval { min, max } if min + 1 == max => Affine { scale: -1, node, offset: max },
            _ => self.truth(Node::AtMost(node, most)),
        }
    }

    pub fn member(&mut self, value: Affine, domain: &Arc<Domain>) -> Affine {
        if domain.is_range() {
            return self.within(value, Interval::of(domain));
        }
        self.truth(Node::Member(value, domain.clone()))
    }

    fn all(&mut self, mut operands: Vec<Affine>) -> Affine {
        operands.retain(|&operand| operand != Affine::constant(1));
        operands.sort_unstable_by_key(|operand| (operand.node, operand.scale));
        operands.dedup();
        match operands[..] {
            [] => Affine::constant(1),
            [only] => only,
            _ => self.truth(Node::All(operands)),
        }
    }

    fn truth(&mut self, node: Node) -> Affine {
        self.intern(node).expect("a truth is 0 or 1")
    }

    /// The one node that is `node`, or a constant. Nothing if it may divide by zero or grow very large.
    fn intern(&mut self, node: Node) -> Option<Affine> {
        self.work += 20;
        if let Some(&id) = self.known.get(&node) {
            return Some(Affine::of(id));
        }
        if matches!(node, Node::Quotient(_, divisor) | Node::Remainder(_, divisor) if divisor.range(&self.ranges).contains(0))
        {
            return None;
        }
        let range = Some(node.range(&self.ranges)).filter(|range| range.magnitude() < Interval::LIMIT)?;
        if range.is_point() && !matches!(node, Node::Sum(_)) {
            return Some(Affine::constant(range.min));
        }
        let id = self.push(node.clone(), range, Layer::Middle);
        self.known.insert(node, id);
        Some(Affine::of(id))
    }
}
