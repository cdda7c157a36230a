//! Interval arithmetic, to prove that an expression always has a value.
//!
//! Most of what `out` computes cannot fail. Knowing so keeps the variables that it only reports
//! from tying an operator to the rest of the model.

use super::{Binary, Domain, Expr, Kind, Model, Operator, Piece, Unary};
use crate::operation::as_decimal;

/// Below this an `f64` holds every integer, so bounds are exact.
const EXACT: f64 = (1_u64 << 52) as f64;

/// The least and the greatest value that an expression may have.
#[derive(Clone, Copy)]
pub(crate) struct Bounds(pub f64, pub f64);

const TRUTH: Bounds = Bounds(0.0, 1.0);

impl Bounds {
    fn magnitude(self) -> f64 {
        self.0.abs().max(self.1.abs())
    }

    fn hull(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        one.zip(other).map(|(one, other)| Self(one.0.min(other.0), one.1.max(other.1)))
    }

    fn corners(self, other: Self, operation: fn(f64, f64) -> f64) -> Self {
        let corners = [(self.0, other.0), (self.0, other.1), (self.1, other.0), (self.1, other.1)];
        let values = corners.map(|(a, b)| operation(a, b));
        Self(values.into_iter().fold(f64::INFINITY, f64::min), values.into_iter().fold(f64::NEG_INFINITY, f64::max))
    }

    fn combine(self, operation: Binary, other: Self, decimal: bool) -> Option<Self> {
        let bounds = match operation {
            Binary::Divide | Binary::Modulo if other.0 <= 0.0 && other.1 >= 0.0 => return None,
            Binary::Divide if decimal => self.corners(other, |a, b| a / b),
            Binary::Divide if self.0 >= 0.0 && other.0 > 0.0 => Self(0.0, self.1),
            Binary::Divide => Self(-self.magnitude(), self.magnitude()),
            Binary::Modulo if !decimal => Self(0.0, other.magnitude() - 1.0),
            Binary::Modulo => Self(0.0, other.magnitude()),
            Binary::Add => self.corners(other, |a, b| a + b),
            Binary::Subtract => self.corners(other, |a, b| a - b),
            Binary::Multiply => self.corners(other, |a, b| a * b),
            Binary::Min => self.corners(other, f64::min),
            Binary::Max => self.corners(other, f64::max),
            Binary::Power if self.0 > 0.0 => self.corners(other, libm::pow),
            Binary::Power => return None,
            _ => TRUTH,
        };
        (bounds.magnitude() < EXACT).then_some(bounds)
    }
}

impl Model {
    /// The expressions in the `out` of `operator` that may have no value, each with its kind.
    pub(crate) fn risky_outputs<'a>(&'a self, operator: &'a Operator) -> impl Iterator<Item = (Kind, &'a Expr)> {
        operator.output_pieces().filter_map(|piece| match piece {
            Piece::Computed(kind, expr) if self.bounds(operator, expr, *kind == Kind::Decimal).is_none() => {
                Some((*kind, expr))
            }
            _ => None,
        })
    }

    /// Whether `index` always has a value, and that is in `domain`.
    fn is_always_in(&self, operator: &Operator, index: &Expr, domain: &Domain) -> bool {
        let has = |value: i64| domain.index_of(value).is_some();
        match (index, self.bounds(operator, index, false)) {
            (_, None) => false,
            (_, Some(Bounds(min, max))) if domain.is_range() && has(min as i64) && has(max as i64) => true,
            (Expr::Variable(_) | Expr::Parameter(_), _) => {
                self.domain_of(operator, index).values().all(|value| has(value.into()))
            }
            _ => false,
        }
    }

    /// The bounds of an expression of `operator`, or nothing if it may divide by zero or overflow.
    pub(crate) fn bounds(&self, operator: &Operator, expr: &Expr, decimal: bool) -> Option<Bounds> {
        let of = |operand, decimal| self.bounds(operator, operand, decimal);
        let chain = |first, others: &[(Binary, Expr)], decimal| {
            others.iter().try_fold(of(first, decimal)?, |left, (operation, right)| {
                left.combine(*operation, self.bounds(operator, right, decimal)?, decimal)
            })
        };
        match expr {
            Expr::Constant(bits) => {
                let value = if decimal { as_decimal(*bits) } else { *bits as f64 };
                (value.abs() < EXACT).then_some(Bounds(value, value))
            }
            Expr::Variable(var) => Some(self.domain(*var)).map(|domain| Bounds(domain.min.into(), domain.max.into())),
            Expr::Parameter(index) => {
                Some(&operator.parameters[*index]).map(|domain| Bounds(domain.min.into(), domain.max.into()))
            }
            Expr::Unary(operation, operand) => {
                let inner = of(operand, matches!(operation, Unary::NegateDecimal | Unary::AbsDecimal))?;
                Some(match operation {
                    Unary::Negate | Unary::NegateDecimal => Bounds(-inner.1, -inner.0),
                    Unary::Abs | Unary::AbsDecimal => Bounds(inner.0.max(-inner.1).max(0.0), inner.magnitude()),
                    Unary::Not => TRUTH,
                    Unary::ToDecimal => inner,
                })
            }
            Expr::Integers(first, others) => chain(first, others, false),
            Expr::Decimals(first, others) => chain(first, others, true),
            Expr::Select(index, options) => {
                let each = options.all.iter().map(|option| of(option, decimal));
                self.is_always_in(operator, index, &options.domain).then(|| each.reduce(Bounds::hull))??
            }
            Expr::Table(index, table) => {
                let each = table.all.iter().map(|&value| self.bounds(operator, &Expr::Constant(value), decimal));
                self.is_always_in(operator, index, &table.domain).then(|| each.reduce(Bounds::hull))??
            }
            Expr::In(operand, _) => of(operand, false).map(|_| TRUTH),
            Expr::All(operands) | Expr::Any(operands) => {
                operands.iter().all(|operand| of(operand, false).is_some()).then_some(TRUTH)
            }
        }
    }
}
