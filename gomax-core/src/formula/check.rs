//! From a syntax tree to a formula whose numbers and truth values are each in their place.

use alloc::{boxed::Box, format, vec, vec::Vec};

use super::{Functions, Node};
use crate::{
    diagnostic::{At, Fault},
    model::{Binary, Kind, Unary},
    syntax::{Domain, Expr, Form, Value},
};

fn floor(value: f64) -> f64 {
    let toward_zero = value - value % 1.0;
    if toward_zero > value { toward_zero - 1.0 } else { toward_zero }
}

fn ranges(domain: &Domain<'_>) -> Result<Vec<(f64, f64)>, Fault> {
    let no_names = |at| Fault::new(at, "only whole numbers can follow 'in' here, as in 0..11");
    let alone = |value: &Value<'_>| match *value {
        Value::Integer(_, number) => Ok((number as f64, number as f64)),
        Value::Name(name) => Err(no_names(name.at)),
    };
    match domain {
        Domain::Range(_, first, last) => Ok(vec![(*first as f64, *last as f64)]),
        Domain::List(values) => values.iter().map(alone).collect(),
        Domain::Named(name) => Err(no_names(name.at)),
    }
}

impl Functions {
    pub(super) fn typed(&self, expr: &Expr<'_>) -> Result<(Kind, Node), Fault> {
        let number = |operand| self.of_kind(operand, Kind::Decimal);
        let truths = |operands| self.all_of_kind(operands, Kind::Truth);
        Ok(match &expr.form {
            Form::Integer(value) => (Kind::Decimal, Node::Constant(*value as f64)),
            Form::Decimal(value) => (Kind::Decimal, Node::Constant(*value)),
            Form::Name(name) if name.eq_ignore_ascii_case("true") => (Kind::Truth, Node::Constant(1.0)),
            Form::Name(name) if name.eq_ignore_ascii_case("false") => (Kind::Truth, Node::Constant(0.0)),
            Form::Name(name) => (Kind::Decimal, Node::Lookup(None, (*name).into(), Vec::new())),
            Form::Unary(operation, operand) => {
                let (kind, function): (_, fn(f64) -> f64) = match operation {
                    Unary::Not => (Kind::Truth, |truth| 1.0 - truth),
                    Unary::Abs => (Kind::Decimal, f64::abs),
                    _ => (Kind::Decimal, |value| -value),
                };
                (kind, Node::Apply(function, self.of_kind(operand, kind)?.into()))
            }
            Form::Arithmetic(first, others) => {
                let first = number(first)?;
                let others = others.iter().map(|(operation, next)| Ok((*operation, number(next)?)));
                (Kind::Decimal, Node::Chain(first.into(), others.collect::<Result<_, Fault>>()?))
            }
            Form::Compare(relation, operands) => {
                let (kind, left) = match relation {
                    Binary::Equal | Binary::Unequal => self.typed(&operands[0])?,
                    _ => (Kind::Decimal, number(&operands[0])?),
                };
                (Kind::Truth, Node::Chain(left.into(), vec![(*relation, self.of_kind(&operands[1], kind)?)]))
            }
            Form::In(operands) => (Kind::Truth, Node::In(number(&operands.0)?.into(), ranges(&operands.1)?)),
            Form::All(operands) => (Kind::Truth, Node::Junction(0.0, truths(operands)?)),
            Form::Any(operands) => (Kind::Truth, Node::Junction(1.0, truths(operands)?)),
            Form::Call(function, arguments) => (Kind::Decimal, self.call(function, arguments, expr.at)?),
        })
    }

    fn of_kind(&self, expr: &Expr<'_>, wanted: Kind) -> Result<Node, Fault> {
        match self.typed(expr)? {
            (kind, node) if kind == wanted => Ok(node),
            (Kind::Truth, _) => {
                Err(Fault::new(expr.at, "expected a number, but found a truth value; join comparisons with && or ||"))
            }
            _ => Err(Fault::new(expr.at, "expected a truth value, but found a number; compare it, as in x != 0")),
        }
    }

    fn all_of_kind(&self, operands: &[Expr<'_>], wanted: Kind) -> Result<Vec<Node>, Fault> {
        operands.iter().map(|operand| self.of_kind(operand, wanted)).collect()
    }

    fn call(&self, function: &'static str, arguments: &[Expr<'_>], at: At) -> Result<Node, Fault> {
        match (self.0.iter().find(|(name, ..)| *name == function), arguments) {
            (None, [only]) => Ok(Node::Apply(floor, Box::new(self.of_kind(only, Kind::Decimal)?))),
            (None, _) => Err(Fault::new(at, "floor takes one number, as in floor(a)")),
            (Some(&(_, count, _)), [Expr { form: Form::Name(name), .. }, numbers @ ..]) if numbers.len() == count => {
                Ok(Node::Lookup(Some(function), (*name).into(), self.all_of_kind(numbers, Kind::Decimal)?))
            }
            (Some((.., example)), _) => Err(Fault::new(at, format!("write {function} as in {example}"))),
        }
    }
}
