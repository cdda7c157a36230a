//! Checked expressions and their values.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::hash::{Hash, Hasher};

use super::{Binary, Domain, Kind, Unary, Var};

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
    /// The option for the value of an index, by its domain. Only that one is worked out.
    Select(Box<Expr>, Arc<Options<Expr>>),
    /// The same, where every option is a constant.
    Table(Box<Expr>, Arc<Options<i64>>),
}

/// One for each value of `domain`, in its order.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Options<T> {
    pub domain: Arc<Domain>,
    pub all: Vec<T>,
}

impl<T> Options<T> {
    #[inline]
    pub fn get(&self, index: i64) -> Option<&T> {
        Some(&self.all[self.domain.index_of(index)? as usize])
    }
}

// A long table is not walked each time that an expression which reads it is hashed.
impl<T: Hash> Hash for Options<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.all.len(), &self.all[..self.all.len().min(4)]).hash(hasher);
    }
}

impl Expr {
    /// Within a rule, a variable's number plus this stands for its value before the step.
    pub const WAS: Var = 1 << 30;

    /// An expression that has no value.
    pub fn undefined() -> Self {
        Self::Constant(1).binary(Binary::Divide, Self::Constant(0))
    }

    /// Whether both are runs of operations on integers, and this one begins with `other`.
    pub fn starts_with(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Integers(a, own), Self::Integers(b, others)) if a == b && own.starts_with(others))
    }

    pub fn constant(&self) -> Option<i64> {
        if let Self::Constant(value) = *self { Some(value) } else { None }
    }

    /// The option for `index`, by its `domain`. `option` makes the one at a position in that, if it is needed.
    pub fn select(index: Self, domain: &Arc<Domain>, mut option: impl FnMut(usize) -> Self) -> Self {
        if let Self::Constant(index) = index {
            return domain.index_of(index).map_or_else(Self::undefined, |position| option(position as usize));
        }
        let (all, domain): (Vec<_>, _) = ((0..domain.len() as usize).map(option).collect(), domain.clone());
        match all.iter().map(Self::constant).collect() {
            Some(all) => Self::Table(Box::new(index), Arc::new(Options { domain, all })),
            None => Self::Select(Box::new(index), Arc::new(Options { domain, all })),
        }
    }

    /// `if(condition, then, otherwise)`
    pub fn choose(condition: Self, then: Self, otherwise: Self) -> Self {
        let mut options = [otherwise, then];
        let domain = Arc::new(Domain::range(Kind::Truth, 0, 1));
        Self::select(condition, &domain, |truth| core::mem::replace(&mut options[truth], Self::Constant(0)))
    }

    /// The entry of `table` for `index`.
    pub fn look_up(index: Self, table: &Arc<Options<i64>>) -> Self {
        match index {
            Self::Constant(index) => table.get(index).map_or_else(Self::undefined, |&value| Self::Constant(value)),
            _ => Self::Table(Box::new(index), table.clone()),
        }
    }

    /// How many nodes lie on the longest way down from this one.
    pub fn depth(&self) -> usize {
        let mut below = 0;
        self.each_operand(&mut |operand| below = below.max(operand.depth()));
        below + 1
    }

    /// How many nodes it has.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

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
            Self::Select(index, options) => value(options.get(value(index)?)?),
            Self::Table(index, table) => table.get(value(index)?).copied(),
        }
    }

    /// Whether this condition, which has no parameters, is true.
    pub fn holds(&self, variable: impl Fn(Var) -> i32) -> bool {
        self.evaluate(&variable, &[]) == Some(1)
    }

    /// Calls `visit` on this expression and on everything in it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.each_operand(&mut |operand| operand.walk(visit));
    }

    #[inline]
    fn each_operand(&self, visit: &mut impl FnMut(&Self)) {
        match self {
            Self::Constant(_) | Self::Variable(_) | Self::Parameter(_) => {}
            Self::Unary(_, operand) | Self::In(operand, _) | Self::Table(operand, _) => visit(operand),
            Self::Select(index, options) => {
                visit(index);
                options.all.iter().for_each(visit);
            }
            Self::Integers(first, others) | Self::Decimals(first, others) => {
                visit(first);
                others.iter().for_each(|(_, operand)| visit(operand));
            }
            Self::All(operands) | Self::Any(operands) => operands.iter().for_each(visit),
        }
    }

    /// The same expression with its constant parts worked out.
    pub fn folded(&self) -> Self {
        self.simplified(&|_| None)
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
            Self::Select(index, options) => {
                return Self::select(*inner(index), &options.domain, |at| options.all[at].simplified(known));
            }
            Self::Table(index, table) => return Self::look_up(*inner(index), table),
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
