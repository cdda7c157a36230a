//! Operators and their clauses.

use alloc::{boxed::Box, format, vec::Vec};

use nom::{
    Parser,
    combinator::opt,
    sequence::{delimited, preceded},
};

use super::{
    Effect, Name, Operator, Setting, Target,
    domain::{declared, loop_head, typed},
    expression::{Nest, any, expression, indices, no_bare_if, within_limit},
    message::message,
    token::{IF_ADVICE, Parsed, bracketed, commas, expect, fail, keyword, name, new_name, sign},
};
use crate::{diagnostic::At, suggest::quoted};

pub(super) const CLAUSES: [&str; 4] = ["pre", "out", "post", "cost"];

pub(super) fn operator(input: &str) -> Parsed<'_, Operator<'_>> {
    let (mut input, operator_name) = new_name(input)?;
    let mut parameters = Vec::new();
    if input.starts_with('(') {
        (input, parameters) = bracketed(input, |input| (|input| commas(input, declared), typed).parse(input))?;
    }
    let mut operator = Operator { name: operator_name, parameters, pre: None, out: None, post: None, cost: None };
    while let (rest, Some(clause)) = opt(name).parse(input)? {
        let is = |keyword: &str| clause.text.eq_ignore_ascii_case(keyword);
        (input, ()) = if is("pre") {
            once(&mut operator.pre, clause, bracketed(rest, expression))
        } else if is("out") {
            once(&mut operator.out, clause, bracketed(rest, message))
        } else if is("post") {
            once(&mut operator.post, clause, bracketed(rest, |input| effect(input, Nest::TOP)))
        } else if is("cost") {
            let mut cost = delimited(expect("'('", sign("(")), expression, expect("')'", sign(")")));
            once(&mut operator.cost, clause, cost.parse(rest))
        } else {
            break;
        }?;
    }
    Ok((input, operator))
}

fn once<'a, T>(slot: &mut Option<T>, clause: Name<'_>, parsed: Parsed<'a, T>) -> Parsed<'a, ()> {
    if slot.is_some() {
        return fail(clause.at, format!("this operator has {} twice; merge the two", quoted(clause.text)));
    }
    let (rest, content) = parsed?;
    *slot = Some(content);
    Ok((rest, ()))
}

fn effect(input: &str, nest: Nest) -> Parsed<'_, Effect<'_>> {
    within_limit(input, nest)?;
    if let Ok((inside, _)) = (keyword("all"), sign("(")).parse(input) {
        let (rest, Some(head)) = loop_head(inside, nest.deeper())? else {
            return fail(At::start_of(inside), "write several effects as all(i: 1..8, level[i] := 0)");
        };
        let (rest, effects) = commas(rest, |input| effect(input, nest.deeper()))?;
        return Ok((expect("',' or ')'", sign(")"))(rest)?.0, Effect::All(Box::new(head), effects)));
    }
    if (keyword("if"), sign("(")).parse(input).is_ok() {
        return fail(At::start_of(input), format!("an effect has no condition of its own; {IF_ADVICE}"));
    }
    let (rest, effect) = setting(input, nest, ":=", |input| any(input, nest))?;
    if matches!(effect, Setting::Truth(_, true)) && rest.starts_with('=') {
        return fail(At::start_of(rest), "expected ':=', found '='; post(...) assigns with :=");
    }
    Ok((rest, Effect::One(effect)))
}

pub(super) fn setting<'a, T>(
    input: &'a str,
    nest: Nest,
    link: &'static str,
    right: impl FnMut(&'a str) -> Parsed<'a, T>,
) -> Parsed<'a, Setting<'a, T>> {
    let (input, negation) = opt(sign("!")).parse(input)?;
    let (rest, name) = expect("a literal or a variable", name)(input)?;
    let (rest, indices) = indices(no_bare_if(name, rest)?.0, nest)?;
    let target = Target { name, indices };
    if negation.is_some() {
        return Ok((rest, Setting::Truth(target, false)));
    }
    Ok(match opt(preceded(sign(link), right)).parse(rest)? {
        (rest, Some(right)) => (rest, Setting::Value(target, right)),
        (rest, None) => (rest, Setting::Truth(target, true)),
    })
}
