//! Expressions, from the loosest binding to the tightest.

use alloc::{boxed::Box, format, vec, vec::Vec};

use nom::{
    Parser,
    branch::alt,
    combinator::{opt, value},
};

use super::{
    Expr, Form, Name, Quantifier,
    domain::{closing_bracket, domain, loop_head},
    token::{
        DECLARATIONS, IF_ADVICE, Parsed, blanks, bracketed, decimal, expect, fail, integer, keyword, miscounted, name,
        settle, sign, unexpected,
    },
};
use crate::{
    diagnostic::{At, Fault},
    limits::MAX_NESTING,
    operation::{Binary, Unary},
};

type Level = for<'a> fn(&'a str, Nest) -> Parsed<'a, Expr<'a>>;

/// How deep in brackets, functions and signs an expression stands.
#[derive(Clone, Copy)]
pub(super) struct Nest(usize);

impl Nest {
    pub const TOP: Self = Self(0);

    pub fn deeper(self) -> Self {
        Self(self.0 + 1)
    }
}

pub(super) fn expression(input: &str) -> Parsed<'_, Expr<'_>> {
    any(input, Nest::TOP)
}

/// A text that is one expression and nothing else.
pub(crate) fn lone_expression(text: &str) -> Result<Expr<'_>, Fault> {
    let whole = |input| match expression(blanks(input)?.0)? {
        ("", expr) => Ok(("", expr)),
        (rest, _) => unexpected(rest, "a sign such as + or ="),
    };
    settle(text, "an expression", whole(text)).map(|(_, expr)| expr)
}

pub(super) fn any<'a>(input: &'a str, nest: Nest) -> Parsed<'a, Expr<'a>> {
    joined(input, nest, "||", all, Form::Any)
}

fn all<'a>(input: &'a str, nest: Nest) -> Parsed<'a, Expr<'a>> {
    joined(input, nest, "&&", comparison, Form::All)
}

fn joined<'a>(
    input: &'a str,
    nest: Nest,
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

fn comparison<'a>(input: &'a str, mut nest: Nest) -> Parsed<'a, Expr<'a>> {
    let (mut rest, mut left) = sum(input, nest)?;
    loop {
        let form;
        if let (after, Some(relation)) = opt(relation).parse(rest)? {
            let right;
            (rest, right) = sum(after, nest)?;
            form = Form::Compare(relation, Box::new([left, right]));
        } else if let (after, Some(())) = opt(keyword("in")).parse(rest)? {
            let members;
            (rest, members) = domain(after, nest.deeper())?;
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

pub(super) fn sum<'a>(input: &'a str, nest: Nest) -> Parsed<'a, Expr<'a>> {
    arithmetic(input, nest, &[("+", Binary::Add), ("-", Binary::Subtract)], product)
}

fn product<'a>(input: &'a str, nest: Nest) -> Parsed<'a, Expr<'a>> {
    arithmetic(input, nest, &[("*", Binary::Multiply), ("/", Binary::Divide), ("%", Binary::Modulo)], unary)
}

fn arithmetic<'a>(
    input: &'a str,
    nest: Nest,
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

pub(super) fn within_limit<'a>(input: &'a str, nest: Nest) -> Parsed<'a, ()> {
    if nest.0 > MAX_NESTING {
        let message = format!("this expression nests over {MAX_NESTING} deep, which is the limit; use fewer brackets");
        return fail(At::start_of(input), message);
    }
    Ok((input, ()))
}

fn unary<'a>(input: &'a str, nest: Nest) -> Parsed<'a, Expr<'a>> {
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
            (rest, Some(name)) => match indices(no_bare_if(name, rest)?.0, nest)? {
                (rest, indices) if indices.is_empty() => (rest, Form::Name(name.text)),
                (rest, indices) => (rest, Form::Element(name.text, indices)),
            },
            (_, None) => number(input)?,
        },
    };
    Ok((rest, Expr { at, form }))
}

fn number(input: &str) -> Parsed<'_, Form<'_>> {
    expect("a number, a name or '('", alt((decimal.map(Form::Decimal), integer.map(Form::Integer))))(input)
}

/// Any number of expressions, each in square brackets.
pub(super) fn indices(mut input: &str, nest: Nest) -> Parsed<'_, Vec<Expr<'_>>> {
    let mut indices = Vec::new();
    while input.starts_with('[') {
        let (rest, index) = any(sign("[")(input)?.0, nest.deeper())?;
        indices.push(index);
        (input, ()) = closing_bracket(rest)?;
    }
    Ok((input, indices))
}

/// Takes nothing, and fails where `word` begins an `if ... then`. A variable may be called `if` too.
pub(super) fn no_bare_if<'a>(word: Name<'_>, rest: &'a str) -> Parsed<'a, ()> {
    let has_operand = || {
        rest.starts_with(|c: char| c.is_alphanumeric() || c == '!')
            && !rest.starts_with("!=")
            && ["in"].into_iter().chain(DECLARATIONS).all(|word| keyword(word)(rest).is_err())
    };
    if word.text.eq_ignore_ascii_case("if") && has_operand() {
        return fail(word.at, format!("there is no if ... then; {IF_ADVICE}"));
    }
    Ok((rest, ()))
}

fn call<'a>(function: Name<'a>, input: &'a str, nest: Nest) -> Parsed<'a, Form<'a>> {
    if let Some(quantifier) = Quantifier::named(function.text)
        && let (rest, Some(head)) = loop_head(sign("(")(input)?.0, nest)?
    {
        let (rest, body) = any(rest, nest)?;
        let (rest, ()) = expect("')' after the one expression; join conditions with &&", sign(")"))(rest)?;
        return Ok((rest, Form::Quantified(quantifier, Box::new((head, body)))));
    }
    if Quantifier::named(function.text).is_some()
        && let Ok((rest, _)) = (sign("("), name).parse(input)
        && keyword("in")(rest).is_ok()
    {
        return fail(At::start_of(rest), "a loop has a colon before its domain, as in all(i: 1..4, level[i] > 0)");
    }
    if let Ok((rest, _)) = (sign("("), name).parse(input)
        && rest.starts_with(':')
    {
        return fail(
            At::start_of(rest),
            "only all, any, count and sum take a loop; min and max take an array, as in max(level)",
        );
    }
    let (rest, mut arguments) = bracketed(input, |input| any(input, nest))?;
    let is = |name: &str| function.text.eq_ignore_ascii_case(name);
    let form = match arguments.len() {
        1 if is("abs") => Form::Unary(Unary::Abs, Box::new(arguments.remove(0))),
        _ if is("abs") => return miscounted(function.at, "abs takes one number, as in abs(a)"),
        2 if is("min") || is("max") => {
            let operation = if is("min") { Binary::Min } else { Binary::Max };
            Form::Arithmetic(Box::new(arguments.remove(0)), vec![(operation, arguments.remove(0))])
        }
        count if is("if") && count != 3 => {
            return miscounted(function.at, format!("if takes a condition and two values; {IF_ADVICE}"));
        }
        _ => Form::Call(function.text, arguments),
    };
    Ok((rest, form))
}
