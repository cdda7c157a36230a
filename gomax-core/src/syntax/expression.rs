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
    token::{Parsed, bracketed, decimal, expect, fail, integer, keyword, name, sign},
};
use crate::{
    diagnostic::At,
    limits::MAX_NESTING,
    model::{Binary, Unary},
    suggest::{mend, quoted},
};

type Level = for<'a> fn(&'a str, usize) -> Parsed<'a, Expr<'a>>;

pub(super) fn expression(input: &str) -> Parsed<'_, Expr<'_>> {
    any(input, 0)
}

fn any(input: &str, depth: usize) -> Parsed<'_, Expr<'_>> {
    joined(input, depth, "||", all, Form::Any)
}

fn all(input: &str, depth: usize) -> Parsed<'_, Expr<'_>> {
    joined(input, depth, "&&", comparison, Form::All)
}

fn joined<'a>(
    input: &'a str,
    depth: usize,
    link: &'static str,
    operand: Level,
    form: fn(Vec<Expr<'a>>) -> Form<'a>,
) -> Parsed<'a, Expr<'a>> {
    let (mut rest, first) = operand(input, depth)?;
    if !rest.starts_with(link) {
        return Ok((rest, first));
    }
    let mut operands = vec![first];
    while let (after, Some(())) = opt(sign(link)).parse(rest)? {
        let next;
        (rest, next) = operand(after, depth)?;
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

fn comparison(input: &str, mut depth: usize) -> Parsed<'_, Expr<'_>> {
    let (mut rest, mut left) = sum(input, depth)?;
    loop {
        let form;
        if let (after, Some(relation)) = opt(relation).parse(rest)? {
            let right;
            (rest, right) = sum(after, depth)?;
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
        within_limit(rest, depth)?;
        depth += 1;
    }
}

fn sum(input: &str, depth: usize) -> Parsed<'_, Expr<'_>> {
    arithmetic(input, depth, &[("+", Binary::Add), ("-", Binary::Subtract)], product)
}

fn product(input: &str, depth: usize) -> Parsed<'_, Expr<'_>> {
    arithmetic(input, depth, &[("*", Binary::Multiply), ("/", Binary::Divide), ("%", Binary::Modulo)], unary)
}

fn arithmetic<'a>(
    input: &'a str,
    depth: usize,
    signs: &[(&'static str, Binary)],
    operand: Level,
) -> Parsed<'a, Expr<'a>> {
    let (mut rest, first) = operand(input, depth)?;
    let mut others = Vec::new();
    while let Some(&(text, operation)) = signs.iter().find(|(text, _)| rest.starts_with(text)) {
        let next;
        (rest, next) = operand(sign(text)(rest)?.0, depth)?;
        others.push((operation, next));
    }
    if others.is_empty() {
        return Ok((rest, first));
    }
    Ok((rest, Expr { at: At::start_of(input), form: Form::Arithmetic(Box::new(first), others) }))
}

fn within_limit(input: &str, depth: usize) -> Parsed<'_, ()> {
    if depth > MAX_NESTING {
        let message = format!("this expression nests over {MAX_NESTING} deep, which is the limit; use fewer brackets");
        return fail(At::start_of(input), message);
    }
    Ok((input, ()))
}

fn unary(input: &str, depth: usize) -> Parsed<'_, Expr<'_>> {
    within_limit(input, depth)?;
    let at = At::start_of(input);
    if input.starts_with('(') {
        let (rest, inner) = any(sign("(")(input)?.0, depth + 1)?;
        return Ok((expect("')'", sign(")"))(rest)?.0, inner));
    }
    let (rest, form) = match opt(alt((value(Unary::Negate, sign("-")), value(Unary::Not, sign("!"))))).parse(input)? {
        (rest, Some(operation)) => {
            let (rest, operand) = unary(rest, depth + 1)?;
            (rest, Form::Unary(operation, Box::new(operand)))
        }
        (_, None) => match opt(name).parse(input)? {
            (rest, Some(function)) if rest.starts_with('(') => call(function, rest, depth + 1)?,
            (rest, Some(name)) => (rest, Form::Name(name.text)),
            (_, None) => number(input)?,
        },
    };
    Ok((rest, Expr { at, form }))
}

fn number(input: &str) -> Parsed<'_, Form<'_>> {
    expect("a number, a name or '('", alt((decimal.map(Form::Decimal), integer.map(Form::Integer))))(input)
}

fn call<'a>(function: Name<'a>, input: &'a str, depth: usize) -> Parsed<'a, Form<'a>> {
    let (operation, usage) = match function.text.to_ascii_lowercase().as_str() {
        "abs" => (None, "abs takes one number, as in abs(a)"),
        "min" => (Some(Binary::Min), "min takes two numbers, as in min(a, b)"),
        "max" => (Some(Binary::Max), "max takes two numbers, as in max(a, b)"),
        _ => {
            let mend = mend(function.text, ["abs", "min", "max"], "there are abs, min and max");
            return fail(function.at, format!("{} is not a function; {mend}", quoted(function.text)));
        }
    };
    let (rest, arguments) = bracketed(input, |input| any(input, depth))?;
    let mut arguments = arguments.into_iter();
    match (operation, arguments.next(), arguments.next(), arguments.next()) {
        (None, Some(only), None, _) => Ok((rest, Form::Unary(Unary::Abs, Box::new(only)))),
        (Some(operation), Some(a), Some(b), None) => Ok((rest, Form::Arithmetic(Box::new(a), vec![(operation, b)]))),
        _ => fail(function.at, usage),
    }
}
