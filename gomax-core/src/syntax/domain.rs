//! Domains, and the names that are declared with them.

use alloc::{boxed::Box, format, vec::Vec};

use gomax_text::leading_name;
use nom::{
    Parser,
    combinator::opt,
    sequence::{delimited, preceded},
};

use super::{
    Declared, Domain, Expr, Form, Loop, Member, Range,
    expression::{Nest, sum},
    token::{Parsed, commas, decimal, expect, fail, integer, keyword, name, new_name, sign, unexpected},
};
use crate::{diagnostic::At, limits::MAX_INDICES};

const A_DOMAIN: &str = "a domain such as 0..127, {a, b} or the name of one";

pub(super) fn typed(input: &str) -> Parsed<'_, Domain<'_>> {
    let (input, ()) = expect("':' and a domain, as in key: 0..127", sign(":"))(input)?;
    domain(input, Nest::TOP)
}

pub(super) fn declared(input: &str) -> Parsed<'_, Declared<'_>> {
    let (mut input, name) = new_name(input)?;
    let mut indices = Vec::new();
    while let (inside, Some(())) = opt(sign("[")).parse(input)? {
        if indices.len() == MAX_INDICES {
            return fail(At::start_of(input), "an array has at most two indices, as in grid[1..4][1..16]");
        }
        if let Ok((_, (length, ()))) = (integer, sign("]")).parse(inside) {
            let advice = format!("write {}[1..{length}] for so many elements", name.text);
            return fail(At::start_of(inside), format!("an index is a domain and not a length; {advice}"));
        }
        let (rest, index) = domain(inside, Nest::TOP)?;
        indices.push(index);
        (input, ()) = closing_bracket(rest)?;
    }
    Ok((input, Declared { name, indices }))
}

pub(super) fn closing_bracket(input: &str) -> Parsed<'_, ()> {
    if input.starts_with(',') {
        return fail(At::start_of(input), "each index has brackets of its own, as in grid[i][j]");
    }
    expect("']'", sign("]"))(input)
}

/// The `i: 1..4,` with which a quantifier begins, if it is there.
pub(super) fn loop_head(input: &str, nest: Nest) -> Parsed<'_, Option<Loop<'_>>> {
    let Ok((rest, name)) = name(input) else { return Ok((input, None)) };
    if !rest.starts_with(':') || rest.starts_with(":=") {
        return Ok((input, None));
    }
    let (rest, domain) = domain(sign(":")(rest)?.0, nest)?;
    let (rest, ()) = expect("',' after the domain, as in all(i: 1..4, level[i] > 0)", sign(","))(rest)?;
    Ok((rest, Some(Loop { name, domain })))
}

pub(super) fn domain(input: &str, nest: Nest) -> Parsed<'_, Domain<'_>> {
    if input.starts_with('{') {
        let members = |input| commas(input, |input| member(input, nest, "a whole number or a name"));
        return delimited(sign("{"), members, expect("',' or '}'", sign("}"))).map(Domain::List).parse(input);
    }
    match member(input, nest, A_DOMAIN)? {
        (rest, Member::Range(range)) => Ok((rest, Domain::Range(range))),
        (rest, Member::One(expr @ Expr { form: Form::Name(_) | Form::Element(..), .. })) => {
            Ok((rest, Domain::Named(Box::new(expr))))
        }
        (rest, Member::One(_)) => unexpected(integer(input).map_or(rest, |(rest, _)| rest), "'..', as in 0..127"),
    }
}

fn member<'a>(input: &'a str, nest: Nest, wanted: &str) -> Parsed<'a, Member<'a>> {
    let (rest, first) = value(input, nest, wanted)?;
    let (rest, Some(())) = opt(sign("..")).parse(rest)? else { return Ok((rest, Member::One(first))) };
    let (rest, last) = value(rest, nest, "the last value of the range")?;
    let step = |input| value(input, nest, "the size of a step, as in 0..255 by 15");
    let (rest, step) = opt(preceded(keyword("by"), step)).parse(rest)?;
    Ok((rest, Member::Range(Box::new(Range { first, last, step }))))
}

fn value<'a>(input: &'a str, nest: Nest, wanted: &str) -> Parsed<'a, Expr<'a>> {
    if !input.starts_with(|c: char| c.is_alphanumeric() || "-(".contains(c)) && leading_name(input).is_none() {
        return unexpected(input, wanted);
    }
    sum(no_decimal(input)?.0, nest)
}

/// Takes nothing, and fails where a decimal stands.
pub(super) fn no_decimal(input: &str) -> Parsed<'_, ()> {
    if preceded(opt(sign("-")), decimal).parse(input).is_ok() {
        let message = "values are whole numbers; scale them on the way out, as in &(level / 100.0)";
        return fail(At::start_of(input), message);
    }
    Ok((input, ()))
}
