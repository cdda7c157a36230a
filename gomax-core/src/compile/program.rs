//! An expression compiled for packed states. Sums of variables and parameters are fused, with the comparisons on them.
//!
//! It gives what [`Expr::evaluate`] does. A sum is fused only where none of its parts can overflow.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use super::{Field, Layout};
use crate::model::{Binary, Domain, Expr, Model, Options, Unary};

/// The greatest coefficient and constant of a fused sum, and the most terms. Values are within 2^25.
const MOST_COEFFICIENT: u64 = 1 << 24;
const MOST_OFFSET: u64 = 1 << 52;
const MOST_TERMS: usize = 256;

#[derive(Debug, Default)]
pub(super) struct Linear {
    offset: i64,
    /// Coefficients, each with a variable's index in its range or with a parameter's value.
    variables: Vec<(i64, Field)>,
    parameters: Vec<(i64, usize)>,
}

impl Linear {
    #[inline(always)]
    fn value(&self, state: &[u64], arguments: &[i32]) -> i64 {
        let mut sum = self.offset;
        for &(coefficient, field) in &self.variables {
            sum += coefficient * i64::from(field.get(state));
        }
        for &(coefficient, parameter) in &self.parameters {
            sum += coefficient * i64::from(arguments[parameter]);
        }
        sum
    }

    fn constant(&self) -> Option<i64> {
        (self.variables.is_empty() && self.parameters.is_empty()).then_some(self.offset)
    }

    fn terms(&self) -> usize {
        self.variables.len() + self.parameters.len()
    }

    /// Whether it stays small when it is multiplied by `factor`.
    fn allows(&self, factor: i64) -> bool {
        let is_small = |value: i64, most: u64| value.checked_mul(factor).is_some_and(|it| it.unsigned_abs() <= most);
        let mut coefficients =
            self.variables.iter().map(|term| term.0).chain(self.parameters.iter().map(|term| term.0));
        self.terms() <= MOST_TERMS
            && is_small(self.offset, MOST_OFFSET)
            && coefficients.all(|it| is_small(it, MOST_COEFFICIENT))
    }

    fn plus(mut self, factor: i64, other: Self) -> Self {
        self.offset += factor * other.offset;
        self.variables.extend(other.variables.into_iter().map(|(coefficient, field)| (factor * coefficient, field)));
        self.parameters.extend(other.parameters.into_iter().map(|(coefficient, index)| (factor * coefficient, index)));
        self
    }
}

#[derive(Debug)]
pub(super) enum Program {
    Linear(Linear),
    /// Whether the sum lies from the first number to the second, or with the flag whether it does not.
    Within(Linear, i64, i64, bool),
    Listed(Field, Arc<Domain>),
    Unary(Unary, Box<Program>),
    /// Operations from left to right. The flag says that they are on decimals.
    Chain(Box<Program>, Vec<(Binary, Program)>, bool),
    In(Box<Program>, Arc<Domain>),
    /// It goes on while the operands have this truth value, and ends with that.
    Junction(Vec<Program>, i64),
    Select(Box<Program>, Options<Program>),
    Table(Box<Program>, Arc<Options<i64>>),
}

impl Program {
    pub fn new(model: &Model, layout: &Layout, expr: &Expr) -> Self {
        let compile = |operand: &Expr| Self::new(model, layout, operand);
        match expr {
            Expr::Constant(value) => Self::Linear(Linear { offset: *value, ..Linear::default() }),
            Expr::Parameter(index) => Self::Linear(Linear { parameters: [(1, *index)].into(), ..Linear::default() }),
            Expr::Variable(var) if model.domain(*var).is_ascending_range() => Self::Linear(Linear {
                offset: model.domain(*var).min.into(),
                variables: [(1, layout.fields[*var])].into(),
                parameters: Vec::new(),
            }),
            Expr::Variable(var) => Self::Listed(layout.fields[*var], model.variables[*var].domain.clone()),
            Expr::Unary(operation, operand) => match (operation, compile(operand)) {
                (Unary::Not, Self::Within(sum, min, max, is_negated)) => Self::Within(sum, min, max, !is_negated),
                (Unary::Not, Self::Linear(sum)) => Self::Within(sum, 0, 0, false),
                (_, operand) => Self::Unary(*operation, Box::new(operand)),
            },
            Expr::Integers(first, others) => {
                others.iter().fold(compile(first), |left, (operation, right)| left.then(*operation, compile(right)))
            }
            Expr::Decimals(first, others) => Self::Chain(
                Box::new(compile(first)),
                others.iter().map(|(it, right)| (*it, compile(right))).collect(),
                true,
            ),
            Expr::In(operand, domain) => match compile(operand) {
                Self::Linear(sum) if domain.is_range() => {
                    Self::Within(sum, domain.min.into(), domain.max.into(), false)
                }
                operand => Self::In(Box::new(operand), domain.clone()),
            },
            Expr::All(operands) => Self::Junction(operands.iter().map(compile).collect(), 1),
            Expr::Any(operands) => Self::Junction(operands.iter().map(compile).collect(), 0),
            Expr::Select(index, options) => {
                let all = options.all.iter().map(compile).collect();
                Self::Select(Box::new(compile(index)), Options { domain: options.domain.clone(), all })
            }
            Expr::Table(index, table) => Self::Table(Box::new(compile(index)), table.clone()),
        }
    }

    fn then(self, operation: Binary, right: Self) -> Self {
        use Binary::{Add, AtLeast, AtMost, Equal, Greater, Less, Multiply, Subtract, Unequal};
        match (self, operation, right) {
            (
                Self::Linear(a),
                Add | Subtract | Equal | Unequal | Less | AtMost | Greater | AtLeast,
                Self::Linear(b),
            ) if a.allows(1) && b.allows(1) => {
                let sum = a.plus(if operation == Add { 1 } else { -1 }, b);
                match operation {
                    Add | Subtract => Self::Linear(sum),
                    Equal | Unequal => Self::Within(sum, 0, 0, operation == Unequal),
                    AtMost | Greater => Self::Within(sum, i64::MIN, 0, operation == Greater),
                    _ => Self::Within(sum, 0, i64::MAX, operation == Less),
                }
            }
            (Self::Linear(sum), Multiply, Self::Linear(factor))
            | (Self::Linear(factor), Multiply, Self::Linear(sum))
                if factor.constant().is_some_and(|factor| sum.allows(factor)) =>
            {
                Self::Linear(Linear::default().plus(factor.offset, sum))
            }
            (Self::Unary(Unary::Abs, operand), AtMost | Greater | Less | AtLeast, Self::Linear(limit))
                if limit.constant().is_some()
                    && limit.allows(1)
                    && matches!(&*operand, Self::Linear(sum) if sum.allows(1)) =>
            {
                let Self::Linear(sum) = *operand else { unreachable!("the guard has seen that it is a sum") };
                let most = limit.offset - i64::from(matches!(operation, Less | AtLeast));
                Self::Within(sum, -most, most, matches!(operation, Greater | AtLeast))
            }
            (Self::Chain(first, mut others, false), _, right) => {
                others.push((operation, right));
                Self::Chain(first, others, false)
            }
            (left, _, right) => Self::Chain(Box::new(left), [(operation, right)].into(), false),
        }
    }

    #[inline(always)]
    pub fn run(&self, state: &[u64], arguments: &[i32]) -> Option<i64> {
        match self {
            Self::Linear(sum) => Some(sum.value(state, arguments)),
            Self::Within(sum, min, max, is_negated) => {
                Some(((*min..=*max).contains(&sum.value(state, arguments)) != *is_negated).into())
            }
            _ => self.run_nested(state, arguments),
        }
    }

    fn run_nested(&self, state: &[u64], arguments: &[i32]) -> Option<i64> {
        match self {
            Self::Linear(_) | Self::Within(..) => unreachable!("these are run in place"),
            Self::Listed(field, domain) => Some(domain.value(field.get(state)).into()),
            Self::Unary(operation, operand) => operation.apply(operand.run(state, arguments)?),
            Self::Chain(first, others, are_decimals) => {
                let mut left = first.run(state, arguments)?;
                for (operation, right) in others {
                    let right = right.run(state, arguments)?;
                    left = if *are_decimals {
                        operation.on_decimals(left, right)
                    } else {
                        operation.on_integers(left, right)
                    }?;
                }
                Some(left)
            }
            Self::In(operand, domain) => Some(domain.index_of(operand.run(state, arguments)?).is_some().into()),
            Self::Select(index, options) => options.get(index.run(state, arguments)?)?.run(state, arguments),
            Self::Table(index, table) => table.get(index.run(state, arguments)?).copied(),
            Self::Junction(operands, neutral) => {
                for operand in operands {
                    let truth = operand.run(state, arguments)?;
                    if truth != *neutral {
                        return Some(truth);
                    }
                }
                Some(*neutral)
            }
        }
    }

    /// About what running it costs, in units of work.
    pub fn work(&self) -> u64 {
        match self {
            Self::Linear(sum) | Self::Within(sum, ..) => 1 + sum.terms() as u64 / 3,
            Self::Listed(..) => 2,
            Self::Unary(_, operand) => 1 + operand.work(),
            Self::In(operand, _) | Self::Table(operand, _) => 3 + operand.work(),
            Self::Select(index, options) => 3 + index.work() + options.all.iter().map(Self::work).max().unwrap_or(0),
            Self::Chain(first, others, _) => 1 + first.work() + others.iter().map(|it| 1 + it.1.work()).sum::<u64>(),
            // Most end early.
            Self::Junction(operands, _) => 1 + operands.iter().map(Self::work).sum::<u64>().div_ceil(2),
        }
    }
}
