//! Checked expressions and their values.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use super::{Binary, Domain, Unary, Var};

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
            Self::Parameter(index) => Some(arguments[*index].into()),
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
