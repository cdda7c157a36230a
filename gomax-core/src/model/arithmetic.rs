//! Reads expressions as sums, to tell what an operator adds to a variable and what its cost is made of.

use alloc::{boxed::Box, vec, vec::Vec};

use super::{Binary, Expr, Unary, Var};

impl Expr {
    pub fn binary(self, operation: Binary, right: Self) -> Self {
        Self::Integers(Box::new(self), vec![(operation, right)])
    }

    /// The expressions whose sum this is. A constant factor is multiplied into each.
    pub fn summands(&self) -> Vec<Self> {
        let mut summands = Vec::new();
        self.add_summands(1, &mut summands);
        summands
    }

    fn add_summands(&self, factor: i64, summands: &mut Vec<Self>) {
        match self {
            Self::Integers(first, others) => add_chain(first, others, factor, summands),
            Self::Unary(Unary::Negate, operand) if factor != i64::MIN => operand.add_summands(-factor, summands),
            _ => summands.push(scaled(self.clone(), factor)),
        }
    }

    pub fn sum(summands: impl IntoIterator<Item = Self>) -> Self {
        let mut summands = summands.into_iter();
        let first = summands.next().unwrap_or(Self::Constant(0));
        let others: Vec<_> = summands.map(|summand| (Binary::Add, summand)).collect();
        if others.is_empty() { first } else { Self::Integers(Box::new(first), others) }
    }

    /// What this adds to `var`, if it is `var` plus something.
    pub fn increment(&self, var: Var) -> Option<Self> {
        let mut summands = self.summands();
        summands.remove(summands.iter().position(|summand| *summand == Self::Variable(var))?);
        Some(Self::sum(summands).simplified(&|_| None))
    }

    /// The variables that it reads, sorted.
    pub fn variables(&self) -> Vec<Var> {
        self.leaves(|leaf| if let Self::Variable(var) = leaf { Some(*var) } else { None })
    }

    /// The parameters that it reads, sorted.
    pub fn parameters(&self) -> Vec<usize> {
        self.leaves(|leaf| if let Self::Parameter(index) = leaf { Some(*index) } else { None })
    }

    fn leaves(&self, number: impl Fn(&Self) -> Option<usize>) -> Vec<usize> {
        let mut found = Vec::new();
        self.walk(&mut |node| found.extend(number(node)));
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The same expression with each part replaced for which `replacement` has one, the outermost first.
    pub fn substituted(&self, replacement: &impl Fn(&Self) -> Option<Self>) -> Self {
        if let Some(replaced) = replacement(self) {
            return replaced;
        }
        let inner = |operand: &Self| Box::new(operand.substituted(replacement));
        let all = |operands: &[Self]| operands.iter().map(|operand| operand.substituted(replacement)).collect();
        let chain = |others: &[(Binary, Self)]| {
            others.iter().map(|(op, right)| (*op, right.substituted(replacement))).collect()
        };
        match self {
            Self::Constant(_) | Self::Variable(_) | Self::Parameter(_) => self.clone(),
            Self::Unary(operation, operand) => Self::Unary(*operation, inner(operand)),
            Self::Integers(first, others) => Self::Integers(inner(first), chain(others)),
            Self::Decimals(first, others) => Self::Decimals(inner(first), chain(others)),
            Self::In(operand, domain) => Self::In(inner(operand), domain.clone()),
            Self::All(operands) => Self::All(all(operands)),
            Self::Any(operands) => Self::Any(all(operands)),
            Self::Select(index, options) => {
                Self::select(*inner(index), &options.domain, |at| options.all[at].substituted(replacement))
            }
            Self::Table(index, table) => Self::look_up(*inner(index), table),
        }
    }

    /// Adds the conditions that this is the conjunction of.
    pub fn add_conjuncts<'a>(&'a self, conjuncts: &mut Vec<&'a Self>) {
        match self {
            Self::All(operands) => operands.iter().for_each(|operand| operand.add_conjuncts(conjuncts)),
            _ => conjuncts.push(self),
        }
    }

    /// The variable and its value, if this condition is `lit`, `!lit` or `var = constant`.
    pub fn pinned(&self) -> Option<(Var, i64)> {
        match self {
            Self::Variable(var) => Some((*var, 1)),
            Self::Unary(Unary::Not, operand) => match **operand {
                Self::Variable(var) => Some((var, 0)),
                _ => None,
            },
            Self::Integers(left, right) => match (&**left, right.as_slice()) {
                (&Self::Variable(var), &[(Binary::Equal, Self::Constant(value))])
                | (&Self::Constant(value), &[(Binary::Equal, Self::Variable(var))]) => Some((var, value)),
                _ => None,
            },
            _ => None,
        }
    }
}

fn scaled(expr: Expr, factor: i64) -> Expr {
    if factor == 1 { expr } else { expr.binary(Binary::Multiply, Expr::Constant(factor)) }
}

fn add_chain(first: &Expr, others: &[(Binary, Expr)], factor: i64, summands: &mut Vec<Expr>) {
    let is_additive = |operation: Binary| matches!(operation, Binary::Add | Binary::Subtract) && factor != i64::MIN;
    let (head, tail) = others.split_at(others.iter().rposition(|other| !is_additive(other.0)).map_or(0, |at| at + 1));
    match (first, head) {
        (_, []) => first.add_summands(factor, summands),
        (&Expr::Constant(constant), [(Binary::Multiply, inner)])
        | (inner, &[(Binary::Multiply, Expr::Constant(constant))])
            if factor.checked_mul(constant).is_some() =>
        {
            inner.add_summands(factor * constant, summands)
        }
        _ => summands.push(scaled(Expr::Integers(Box::new(first.clone()), head.to_vec()), factor)),
    }
    for (operation, operand) in tail {
        operand.add_summands(if *operation == Binary::Add { factor } else { -factor }, summands);
    }
}
