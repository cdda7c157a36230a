//! Checked expressions and their values.
//!
//! Every value is an `i64`: a truth is 0 or 1, a name its number, a decimal the bits of an `f64`.
//! An expression that divides by zero or overflows has no value.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use super::{Domain, Var};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Constant(i64),
    Variable(Var),
    Parameter(usize),
    Unary(Unary, Box<Expr>),
    /// Operations on integers, done from left to right.
    Integers(Box<Expr>, Vec<(Binary, Expr)>),
    /// The same on decimals.
    Decimals(Box<Expr>, Vec<(Binary, Expr)>),
    In(Box<Expr>, Arc<Domain>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Negate,
    Not,
    Abs,
    ToDecimal,
    NegateDecimal,
    AbsDecimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Min,
    Max,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

pub(super) fn as_decimal(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

fn from_decimal(value: f64) -> Option<i64> {
    // Adding zero turns -0 into 0, which hosts would print with its sign.
    value.is_finite().then(|| (value + 0.0).to_bits() as i64)
}

impl Unary {
    fn apply(self, a: i64) -> Option<i64> {
        match self {
            Self::Negate => a.checked_neg(),
            Self::Not => Some(i64::from(a == 0)),
            Self::Abs => a.checked_abs(),
            Self::ToDecimal => from_decimal(a as f64),
            Self::NegateDecimal => from_decimal(-as_decimal(a)),
            Self::AbsDecimal => from_decimal(as_decimal(a).abs()),
        }
    }
}

impl Binary {
    #[inline]
    fn on_integers(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div_euclid(b),
            Self::Modulo => (b != 0).then(|| a.wrapping_rem_euclid(b)),
            Self::Min => Some(a.min(b)),
            Self::Max => Some(a.max(b)),
            _ => Some(self.compare(a, b)),
        }
    }

    fn on_decimals(self, a: i64, b: i64) -> Option<i64> {
        let (a, b) = (as_decimal(a), as_decimal(b));
        self.real_arithmetic(a, b).map_or_else(|| Some(self.compare(a, b)), from_decimal)
    }

    /// The result, which may not be finite. A comparison gives 1 or 0.
    pub fn on_reals(self, a: f64, b: f64) -> f64 {
        self.real_arithmetic(a, b).unwrap_or_else(|| self.compare(a, b) as f64)
    }

    fn real_arithmetic(self, a: f64, b: f64) -> Option<f64> {
        Some(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Modulo if a % b < 0.0 => a % b + b.abs(),
            Self::Modulo => a % b,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            _ => return None,
        })
    }

    #[inline]
    fn compare<T: PartialOrd>(self, a: T, b: T) -> i64 {
        i64::from(match self {
            Self::Equal => a == b,
            Self::Unequal => a != b,
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Greater => a > b,
            _ => a >= b,
        })
    }
}

impl Expr {
    pub fn decimal(value: f64) -> Self {
        Self::Constant(value.to_bits() as i64)
    }

    pub fn evaluate(&self, variable: &impl Fn(Var) -> i32, arguments: &[i32]) -> Option<i64> {
        // Most operands are leaves, and a call for each would double the time.
        let value = |operand: &Self| match operand {
            Self::Constant(value) => Some(*value),
            Self::Variable(var) => Some(variable(*var).into()),
            _ => operand.evaluate(variable, arguments),
        };
        match self {
            Self::Constant(value) => Some(*value),
            Self::Variable(var) => Some(variable(*var).into()),
            Self::Parameter(place) => Some(arguments[*place].into()),
            Self::Unary(operation, operand) => operation.apply(value(operand)?),
            Self::Integers(first, others) => others
                .iter()
                .try_fold(value(first)?, |left, (operation, right)| operation.on_integers(left, value(right)?)),
            Self::Decimals(first, others) => others
                .iter()
                .try_fold(value(first)?, |left, (operation, right)| operation.on_decimals(left, value(right)?)),
            Self::In(operand, domain) => Some(domain.index_of(value(operand)?).is_some().into()),
            Self::All(operands) => operands.iter().map(value).find(|&truth| truth != Some(1)).unwrap_or(Some(1)),
            Self::Any(operands) => operands.iter().map(value).find(|&truth| truth != Some(0)).unwrap_or(Some(0)),
        }
    }

    /// Calls `visit` on this expression and on everything in it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Constant(_) | Self::Variable(_) | Self::Parameter(_) => {}
            Self::Unary(_, operand) | Self::In(operand, _) => operand.walk(visit),
            Self::Integers(first, others) | Self::Decimals(first, others) => {
                first.walk(visit);
                others.iter().for_each(|(_, operand)| operand.walk(visit));
            }
            Self::All(operands) | Self::Any(operands) => operands.iter().for_each(|operand| operand.walk(visit)),
        }
    }

    /// The same expression with the variables and parameters that `known` gives filled in and worked out.
    pub fn simplified(&self, known: &impl Fn(&Self) -> Option<i32>) -> Self {
        let inner = |operand: &Self| Box::new(operand.simplified(known));
        let each =
            |others: &[(Binary, Self)]| others.iter().map(|(op, right)| (*op, right.simplified(known))).collect();
        let expr = match self {
            Self::Constant(_) => return self.clone(),
            Self::Variable(_) | Self::Parameter(_) => {
                return known(self).map_or_else(|| self.clone(), |value| Self::Constant(value.into()));
            }
            Self::All(operands) => return Self::junction(operands, 1, Self::All, known),
            Self::Any(operands) => return Self::junction(operands, 0, Self::Any, known),
            Self::Unary(operation, operand) => Self::Unary(*operation, inner(operand)),
            Self::In(operand, domain) => Self::In(inner(operand), domain.clone()),
            Self::Integers(first, others) => Self::Integers(inner(first), each(others)),
            Self::Decimals(first, others) => Self::Decimals(inner(first), each(others)),
        };
        let is_constant = |operand: &Self| matches!(operand, Self::Constant(_));
        let ready = match &expr {
            Self::Unary(_, operand) | Self::In(operand, _) => is_constant(operand),
            Self::Integers(first, others) | Self::Decimals(first, others) => {
                is_constant(first) && others.iter().all(|(_, operand)| is_constant(operand))
            }
            _ => false,
        };
        // A part with no value stays, since `&&` or `||` may stop before it.
        ready.then(|| expr.evaluate(&|_| 0, &[])).flatten().map_or(expr, Self::Constant)
    }

    fn junction(
        operands: &[Self],
        neutral: i64,
        join: fn(Vec<Self>) -> Self,
        known: &impl Fn(&Self) -> Option<i32>,
    ) -> Self {
        let mut kept = Vec::new();
        for operand in operands.iter().map(|operand| operand.simplified(known)) {
            let decides = operand == Self::Constant(1 - neutral);
            if operand != Self::Constant(neutral) {
                kept.push(operand);
            }
            if decides {
                break;
            }
        }
        if kept.len() > 1 { join(kept) } else { kept.pop().unwrap_or(Self::Constant(neutral)) }
    }
}
