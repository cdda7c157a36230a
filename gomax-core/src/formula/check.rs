//! From a syntax tree to a formula whose numbers and truth values are each in their place.

use alloc::{boxed::Box, format, vec, vec::Vec};

use super::{Functions, Node};
use crate::{
    diagnostic::{At, Fault},
    model::{Binary, Kind, Unary},
    suggest::{mend, quoted},
    syntax::{Domain, Expr, Form, Member, Range},
};

fn floor(value: f64) -> f64 {
    let toward_zero = value - value % 1.0;
    if toward_zero > value { toward_zero - 1.0 } else { toward_zero }
}

fn whole(expr: &Expr<'_>) -> Result<f64, Fault> {
    match &expr.form {
        Form::Integer(number) => Ok(*number as f64),
        Form::Unary(Unary::Negate, operand) => Ok(-whole(operand)?),
        _ => Err(Fault::new(expr.at, "only whole numbers can follow 'in' here, as in 0..11")),
    }
}

fn ranges(domain: &Domain<'_>) -> Result<Vec<[f64; 3]>, Fault> {
    let range = |it: &Range<'_>| Ok([whole(&it.first)?, whole(&it.last)?, it.step.as_ref().map_or(Ok(1.0), whole)?]);
    let alone = |expr: &Expr<'_>| whole(expr).map(|number| [number, number, 1.0]);
    let member = |member: &Member<'_>| match member {
        Member::One(expr) => alone(expr),
        Member::Range(it) => range(it),
    };
    match domain {
        Domain::Range(it) => Ok(vec![range(it)?]),
        Domain::List(members) => members.iter().map(member).collect(),
        Domain::Named(name) => Ok(vec![alone(name)?]),
    }
}

impl Functions {
    pub(super) fn typed(&self, expr: &Expr<'_>) -> Result<(Kind, Node), Fault> {
        let number = |operand| self.of_kind(operand, Kind::Decimal);
        let operand = |operand| self.typed(operand).map(|(_, node)| node);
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
                let first = operand(first)?;
                let others = others.iter().map(|(operation, next)| Ok((*operation, operand(next)?)));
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
            Form::Call(function, arguments) => self.call(function, arguments, expr.at)?,
            Form::Element(..) | Form::Quantified(..) => {
                return Err(Fault::new(expr.at, "arrays belong to the models of [gomax]; use single names here"));
            }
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

    fn call(&self, name: &str, arguments: &[Expr<'_>], at: At) -> Result<(Kind, Node), Fault> {
        let number = |operand| self.of_kind(operand, Kind::Decimal);
        let usage = |usage: &str| Err(Fault::miscount(at, usage));
        let function = name.to_ascii_lowercase();
        let node = match (self.0.iter().find(|own| own.0 == function), function.as_str(), arguments) {
            (Some(&(function, count, _)), _, [Expr { form: Form::Name(name), .. }, numbers @ ..])
                if numbers.len() == count =>
            {
                Node::Lookup(Some(function), (*name).into(), self.all_of_kind(numbers, Kind::Decimal)?)
            }
            (Some((.., example)), ..) => return usage(&format!("write {function} as in {example}")),
            (_, "if", [condition, then, otherwise]) => {
                let (condition, (kind, then)) = (self.of_kind(condition, Kind::Truth)?, self.typed(then)?);
                return Ok((kind, Node::If(Box::new([condition, then, self.of_kind(otherwise, kind)?]))));
            }
            (_, "floor", [only]) => Node::Apply(floor, Box::new(number(only)?)),
            (_, "floor", _) => return usage("floor takes one number, as in floor(a)"),
            (_, "pow", [base, exponent]) => Node::Chain(number(base)?.into(), vec![(Binary::Power, number(exponent)?)]),
            (_, "min" | "max" | "pow", _) => {
                return usage(&format!("{function} takes two numbers, as in {function}(a, b)"));
            }
            _ => {
                let others: Vec<_> =
                    self.0.iter().map(|own| own.0).chain(["if", "pow", "floor", "abs", "min"]).collect();
                let advice = format!("there are {} and max", others.join(", "));
                let mend = mend(name, others.into_iter().chain(["max"]), &advice);
                return usage(&format!("{} is not a function; {mend}", quoted(name)));
            }
        };
        Ok((Kind::Decimal, node))
    }
}
