//! Expressions, from the loosest binding to the tightest.

use alloc::{boxed::Box, format, vec, vec::Vec};

use nom::{
    Parser,
    branch::alt,
    combinator::{opt, value},
};

use super::{
    Expr, Form, Name,
    declaration::domain,
    token::{Parsed, blanks, bracketed, decimal, expect, fail, integer, keyword, name, settle, sign, unexpected},
};
use crate::{
    diagnostic::{At, Fault},
    limits::MAX_NESTING,
    operation::{Binary, Unary},
    suggest::{mend, quoted},
};

type Level = for<'a> fn(&'a str, Nest<'_>) -> Parsed<'a, Expr<'a>>;

/// What the levels hand down to one another.
#[derive(Clone, Copy)]
struct Nest<'g> {
    depth: usize,
    /// The functions beyond the language's own, which become a [`Form::Call`].
    guests: &'g [&'static str],
}

impl Nest<'_> {
    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

pub(super) fn expression(input: &str) -> Parsed<'_, Expr<'_>> {
    any(input, Nest { depth: 0, guests: &[] })
}

/// A text that is one expression and nothing else.
pub(crate) fn lone_expression<'a>(text: &'a str, guests: &[&'static str]) -> Result<Expr<'a>, Fault> {
    let whole = |input| match any(blanks(input)?.0, Nest { depth: 0, guests })? {
        ("", expr) => Ok(("", expr)),
        (rest, _) => unexpected(rest, "a sign such as + or ="),
    };
    settle(text, "an expression", whole(text)).map(|(_, expr)| expr)
}

fn any<'a>(input: &'a str, nest: Nest<'_>) -> Parsed<'a, Expr<'a>> {
    joined(input, nest, "||", all, Form::Any)
}

fn all<'a>(input: &'a str, nest: Nest<'_>) -> Parsed<'a, Expr<'a>> {
    joined(input, nest, "&&", comparison, Form::All)
}

fn joined<'a>(
    input: &'a str,
    nest: Nest<'_>,
    link: &'static str,
    operand: Level,
    form: fn(Vec<Expr<'a>>) -> Form<'a>,
) -> Parsed<'a, Expr<'a>> {
    let (mut rest, first) = operand(input, nest)?;
    if !rest.starts_with(link) {
        return Ok((rest, first));
    }
    let mut operands = vec![first];
    while let (after, Some(())) = opt(sign(link)).parse(rest)? {
        let next;
        (rest, next) = operand(after, nest)?;
        operands.push(next);
    }
    Ok((rest, Expr { at: At::start_of(input), form: form(operands) }))
}

fn relation(input: &str) -> Parsed<'_, Binary> {
    alt((
        value(Binary::Equal, alt((sign("=="), sign("=")))),
        value(Binary::Unequal, sign("!=")),
        value(Binary::AtMost, sign("<=")),
        value(Binary::AtLeast, sign(">=")),
        value(Binary::Less, sign("<")),
        value(Binary::Greater, sign(">")),
    ))
    .parse(input)
}

fn comparison<'a>(input: &'a str, mut nest: Nest<'_>) -> Parsed<'a, Expr<'a>> {
    let (mut rest, mut left) = sum(input, nest)?;
    loop {
        let form;
        if let (after, Some(relation)) = opt(relation).parse(rest)? {
            let right;
            (rest, right) = sum(after, nest)?;
            form = Form::Compare(relation, Box::new([left, right]));
        } else if let (after, Some(())) = opt(keyword("in")).parse(rest)? {
            let members;
            (rest, members) = domain(after)?;
            form = Form::In(Box::new((left, members)));
        } else {
            return Ok((rest, left));
        }
        left = Expr { at: At::start_of(input), form };
        // A comparison of a comparison nests without brackets.
        within_limit(rest, nest)?;
        nest = nest.deeper();
    }
}

fn sum<'a>(input: &'a str, nest: Nest<'_>) -> Parsed<'a, Expr<'a>> {
    arithmetic(input, nest, &[("+", Binary::Add), ("-", Binary::Subtract)], product)
}

fn product<'a>(input: &'a str, nest: Nest<'_>) -> Parsed<'a, Expr<'a>> {
    arithmetic(input, nest, &[("*", Binary::Multiply), ("/", Binary::Divide), ("%", Binary::Modulo)], unary)
}

fn arithmetic<'a>(
    input: &'a str,
    nest: Nest<'_>,
    signs: &[(&'static str, Binary)],
    operand: Level,
) -> Parsed<'a, Expr<'a>> {
    let (mut rest, first) = operand(input, nest)?;
    let mut others = Vec::new();
    while let Some(&(text, operation)) = signs.iter().find(|(text, _)| rest.starts_with(text)) {
        let next;
        (rest, next) = operand(sign(text)(rest)?.0, nest)?;
        others.push((operation, next));
    }
    if others.is_empty() {
        return Ok((rest, first));
    }
    Ok((rest, Expr { at: At::start_of(input), form: Form::Arithmetic(Box::new(first), others) }))
}

fn within_limit<'a>(input: &'a str, nest: Nest<'_>) -> Parsed<'a, ()> {
    if nest.depth > MAX_NESTING {
        let message = format!("this expression nests over {MAX_NESTING} deep, which is the limit; use fewer brackets");
        return fail(At::start_of(input), message);
    }
    Ok((input, ()))
}

fn unary<'a>(input: &'a str, nest: Nest<'_>) -> Parsed<'a, Expr<'a>> {
    within_limit(input, nest)?;
    let at = At::start_of(input);
    if input.starts_with('(') {
        let (rest, inner) = any(sign("(")(input)?.0, nest.deeper())?;
        return Ok((expect("')'", sign(")"))(rest)?.0, inner));
    }
    let (rest, form) = match opt(alt((value(Unary::Negate, sign("-")), value(Unary::Not, sign("!"))))).parse(input)? {
        (rest, Some(operation)) => {
            let (rest, operand) = unary(rest, nest.deeper())?;
            (rest, Form::Unary(operation, Box::new(operand)))
        }
        (_, None) => match opt(name).parse(input)? {
            (rest, Some(function)) if rest.starts_with('(') => call(function, rest, nest.deeper())?,
            (rest, Some(name)) => (rest, Form::Name(name.text)),
            (_, None) => number(input)?,
        },
    };
    Ok((rest, Expr { at, form }))
}

fn number(input: &str) -> Parsed<'_, Form<'_>> {
    expect("a number, a name or '('", alt((decimal.map(Form::Decimal), integer.map(Form::Integer))))(input)
}

fn call<'a>(function: Name<'a>, input: &'a str, nest: Nest<'_>) -> Parsed<'a, Form<'a>> {
    let (operation, usage) = match function.text.to_ascii_lowercase().as_str() {
        "abs" => (None, "abs takes one number, as in abs(a)"),
        "min" => (Some(Binary::Min), "min takes two numbers, as in min(a, b)"),
        "max" => (Some(Binary::Max), "max takes two numbers, as in max(a, b)"),
        name => {
            if let Some(guest) = nest.guests.iter().find(|guest| **guest == name) {
                let (rest, arguments) = bracketed(input, |input| any(input, nest))?;
                return Ok((rest, Form::Call(guest, arguments)));
            }
            let others = [nest.guests, &["abs", "min"]].concat();
            let advice = format!("there are {} and max", others.join(", "));
            let mend = mend(function.text, others.into_iter().chain(["max"]), &advice);
            return fail(function.at, format!("{} is not a function; {mend}", quoted(function.text)));
        }
    };
    let (rest, arguments) = bracketed(input, |input| any(input, nest))?;
    let mut arguments = arguments.into_iter();
    match (operation, arguments.next(), arguments.next(), arguments.next()) {
        (None, Some(only), None, _) => Ok((rest, Form::Unary(Unary::Abs, Box::new(only)))),
        (Some(operation), Some(a), Some(b), None) => Ok((rest, Form::Arithmetic(Box::new(a), vec![(operation, b)]))),
        _ => fail(function.at, usage),
    }
}
