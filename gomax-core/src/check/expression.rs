//! Gives each expression its type.

use alloc::{boxed::Box, format, vec, vec::Vec};

use super::scope::{Meaning, Scope};
use crate::{
    diagnostic::Fault,
    model::{Binary, Expr, Kind, Unary},
    suggest::quoted,
    syntax::{self, Form},
};

pub(super) type Typed = (Kind, Expr);

pub(super) fn mismatch(expr: &syntax::Expr<'_>, found: Kind, wanted: Kind) -> Fault {
    let describe = |kind| match kind {
        Kind::Truth => "a truth value",
        Kind::Integer => "an integer",
        Kind::Decimal => "a decimal",
        Kind::Name => "a name",
    };
    let subject = match expr.form {
        Form::Name(name) => quoted(name),
        _ => "this".into(),
    };
    let mend = match (found, wanted) {
        (_, Kind::Truth) => "compare it with something, as in x = 1; a literal is set as lit or !lit",
        (Kind::Name, _) => "names go with =, != and in only",
        (Kind::Truth, _) => "write a literal as lit or !lit, and join comparisons with &&",
        _ => "use a value of that kind",
    };
    Fault::new(expr.at, format!("expected {}, but {subject} is {}; {mend}", describe(wanted), describe(found)))
}

pub(super) fn as_decimal((kind, expr): Typed) -> Expr {
    if kind == Kind::Decimal { expr } else { Expr::Unary(Unary::ToDecimal, Box::new(expr)) }
}

/// Adds one operation to a run, which is in integers until its first decimal.
pub(super) fn extend(left: Typed, operation: Binary, right: Typed) -> Typed {
    match (left, right) {
        ((Kind::Decimal, Expr::Decimals(first, mut others)), right) => {
            others.push((operation, as_decimal(right)));
            (Kind::Decimal, Expr::Decimals(first, others))
        }
        (left @ (Kind::Decimal, _), right) | (left, right @ (Kind::Decimal, _)) => {
            (Kind::Decimal, Expr::Decimals(Box::new(as_decimal(left)), vec![(operation, as_decimal(right))]))
        }
        ((_, Expr::Integers(first, mut others)), (_, right)) => {
            others.push((operation, right));
            (Kind::Integer, Expr::Integers(first, others))
        }
        ((_, left), (_, right)) => (Kind::Integer, Expr::Integers(Box::new(left), vec![(operation, right)])),
    }
}

impl Scope<'_> {
    pub fn of_kind(&self, expr: &syntax::Expr<'_>, wanted: Kind) -> Result<Expr, Fault> {
        match self.beside(expr, wanted)? {
            (kind, checked) if kind == wanted => Ok(checked),
            (kind, _) => Err(mismatch(expr, kind, wanted)),
        }
    }

    pub fn typed(&self, expr: &syntax::Expr<'_>) -> Result<Typed, Fault> {
        match self.meaning(expr)? {
            Meaning::Value(kind, expr) => Ok((kind, expr)),
            Meaning::Slice(slice) => Err(self.lacks_index(expr, &slice)),
        }
    }

    pub fn meaning(&self, expr: &syntax::Expr<'_>) -> Result<Meaning, Fault> {
        self.descend(expr.at, || match &expr.form {
            Form::Name(name) => self.name(name, expr.at),
            Form::Element(name, indices) => self.element(name, indices, expr.at),
            Form::Call(name, arguments) => self.call(name, arguments, expr.at),
            _ => self.operation(expr).map(|(kind, expr)| Meaning::Value(kind, expr)),
        })
    }

    fn operation(&self, expr: &syntax::Expr<'_>) -> Result<Typed, Fault> {
        let truths = |operands: &[syntax::Expr<'_>]| -> Result<Vec<_>, _> {
            operands.iter().map(|operand| self.of_kind(operand, Kind::Truth)).collect()
        };
        match &expr.form {
            Form::Integer(value) => Ok((Kind::Integer, Expr::Constant(*value))),
            Form::Decimal(value) if self.allows_decimals => Ok((Kind::Decimal, Expr::decimal(*value))),
            Form::Decimal(_) => {
                Err(Fault::new(expr.at, "decimals are allowed only inside &(...) in out; use whole numbers here"))
            }
            Form::Unary(operation, operand) => self.unary(*operation, operand),
            Form::Arithmetic(first, others) => {
                others.iter().try_fold(self.operand(first)?, |left, (operation, right)| {
                    Ok(extend(left, *operation, self.operand(right)?))
                })
            }
            Form::Compare(relation, operands) => self.comparison(*relation, &operands[0], &operands[1]),
            Form::In(operands) => Ok((Kind::Truth, self.membership(&operands.0, &operands.1)?)),
            Form::All(operands) => Ok((Kind::Truth, Expr::All(truths(operands)?))),
            Form::Any(operands) => Ok((Kind::Truth, Expr::Any(truths(operands)?))),
            Form::Quantified(quantifier, parts) => self.quantified(*quantifier, &parts.0, &parts.1),
            Form::Name(_) | Form::Element(..) | Form::Call(..) => unreachable!("these may stand for arrays"),
        }
    }

    /// Types `expr` where a value of the `other` kind is expected, which settles a word that is both
    /// a number's variable and a value of some domain.
    pub fn beside(&self, expr: &syntax::Expr<'_>, other: Kind) -> Result<Typed, Fault> {
        let typed = self.typed(expr)?;
        match expr.form {
            Form::Name(name) if other == Kind::Name && typed.0 != Kind::Name => {
                Ok(self.symbol(name).map_or(typed, |symbol| (Kind::Name, Expr::Constant(symbol))))
            }
            _ => Ok(typed),
        }
    }

    /// A number, or a truth value as 0 or 1.
    pub fn operand(&self, expr: &syntax::Expr<'_>) -> Result<Typed, Fault> {
        match self.typed(expr)? {
            (Kind::Name, _) => Err(mismatch(expr, Kind::Name, Kind::Integer)),
            (Kind::Truth, truth) => {
                self.note_switch(&truth);
                Ok((Kind::Integer, truth))
            }
            number => Ok(number),
        }
    }

    fn number(&self, expr: &syntax::Expr<'_>) -> Result<Typed, Fault> {
        match self.typed(expr)? {
            typed @ (Kind::Integer | Kind::Decimal, _) => Ok(typed),
            (kind, _) => Err(mismatch(expr, kind, Kind::Integer)),
        }
    }

    fn unary(&self, operation: Unary, operand: &syntax::Expr<'_>) -> Result<Typed, Fault> {
        let (kind, operand) = match operation {
            Unary::Not => (Kind::Truth, self.of_kind(operand, Kind::Truth)?),
            _ => self.operand(operand)?,
        };
        let operation = match (kind, operation) {
            (Kind::Decimal, Unary::Negate) => Unary::NegateDecimal,
            (Kind::Decimal, Unary::Abs) => Unary::AbsDecimal,
            _ => operation,
        };
        Ok((kind, Expr::Unary(operation, Box::new(operand))))
    }

    fn comparison(&self, relation: Binary, a: &syntax::Expr<'_>, b: &syntax::Expr<'_>) -> Result<Typed, Fault> {
        if !matches!(relation, Binary::Equal | Binary::Unequal) {
            return Ok((Kind::Truth, extend(self.number(a)?, relation, self.number(b)?).1));
        }
        let mut left = self.typed(a)?;
        let right = self.beside(b, left.0)?;
        if matches!(a.form, Form::Name(_)) {
            left = self.beside(a, right.0)?;
        }
        let is_number = |kind| matches!(kind, Kind::Integer | Kind::Decimal);
        if left.0 != right.0 && !(is_number(left.0) && is_number(right.0)) {
            return Err(match left.0 {
                Kind::Truth => mismatch(a, left.0, right.0),
                _ => mismatch(b, right.0, left.0),
            });
        }
        Ok((Kind::Truth, extend(left, relation, right).1))
    }
}
