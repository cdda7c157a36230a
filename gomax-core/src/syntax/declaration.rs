//! Declarations.

use alloc::{format, vec::Vec};

use nom::{
    Parser,
    branch::alt,
    combinator::opt,
    sequence::{delimited, preceded},
};

use super::{
    Declaration, Definition, Expr, Fact, Values,
    domain::{declared, no_decimal, typed},
    expression::{Nest, expression},
    operator::{CLAUSES, operator, setting},
    token::{
        DECLARATIONS, IF_ADVICE, Parsed, blanks, bracketed, commas, expect, fail, keyword, miscounted, name, new_name,
        settle, sign, unexpected,
    },
};
use crate::{
    diagnostic::{At, Fault},
    limits::MAX_INDICES,
    suggest::{mend, quoted},
};

const A_DECLARATION: &str = "literal, domain, var, const, define, always, prefer, operator or state";

/// Takes one declaration off the front of `text`, unless only blanks are left.
pub(crate) fn next_declaration<'a>(text: &mut &'a str) -> Result<Option<Declaration<'a>>, Fault> {
    let parsed = blanks(text).and_then(|(input, ())| match input {
        "" => Ok((input, None)),
        _ => (declaration, opt(sign(";"))).map(|(declaration, _)| Some(declaration)).parse(input),
    });
    let (rest, declaration) = settle(text, A_DECLARATION, parsed)?;
    *text = rest;
    Ok(declaration)
}

fn declaration(input: &str) -> Parsed<'_, Declaration<'_>> {
    let names = |input| commas(input, declared);
    let constant = (declared, expect("'=' and a value, as in const n = 16", sign("=")), |input| values(input, 0));
    alt((
        preceded(keyword("operator"), operator).map(Declaration::Operator),
        preceded(keyword("literal"), names).map(Declaration::Literals),
        preceded(keyword("var"), (names, typed)).map(|(names, domain)| Declaration::Variables(names, domain)),
        preceded(keyword("domain"), (new_name, typed)).map(|(name, domain)| Declaration::Domain(name, domain)),
        preceded(keyword("state"), |input| bracketed(input, fact)).map(Declaration::State),
        preceded(keyword("const"), constant).map(|(name, (), values)| Declaration::Constant(name, values)),
        preceded(keyword("define"), |text| {
            definition(text).map(|(rest, definition)| (rest, Declaration::Definition(definition, taken(text, rest))))
        }),
        preceded(keyword("always"), |input| bracketed(input, rule)).map(Declaration::Always),
        preceded(keyword("prefer"), preference),
        no_declaration,
    ))
    .parse(input)
}

/// The text of `input` before its `rest`.
fn taken<'a>(input: &'a str, rest: &str) -> &'a str {
    &input[..input.len() - rest.len()]
}

fn no_declaration<T>(input: &str) -> Parsed<'_, T> {
    let Ok((_, word)) = name(input) else {
        return unexpected(input, A_DECLARATION);
    };
    let mend = match word.text.to_ascii_lowercase().as_str() {
        clause if CLAUSES.contains(&clause) => "it belongs to an operator, with no ';' before it".into(),
        "let" | "def" | "function" => {
            "write const n = 16 for a number, or define load = a + b for an expression".into()
        }
        "if" | "then" | "else" => IF_ADVICE.into(),
        "for" | "forall" => "give the operator a parameter, as in Fade(i: 1..8), or write all(i: 1..8, ...)".into(),
        "array" | "int" => "write var level[1..8]: 0..127".into(),
        "never" | "rule" => "write a rule as always( a + b <= 100 )".into(),
        _ => mend(word.text, DECLARATIONS.into_iter().chain(CLAUSES), "names hold no blanks, and lists need commas"),
    };
    fail(word.at, format!("expected {A_DECLARATION}, found {}; {mend}", quoted(word.text)))
}

/// The text of a [`Declaration::Definition`], parsed again.
pub(crate) fn lone_definition(text: &str) -> Result<Definition<'_>, Fault> {
    settle(text, "a definition", definition(text)).map(|(_, definition)| definition)
}

fn definition(input: &str) -> Parsed<'_, Definition<'_>> {
    let (mut input, name) = new_name(input)?;
    let mut parameters = Vec::new();
    if input.starts_with('(') {
        let parameter = |input| match new_name(input)? {
            (rest, _) if rest.starts_with(':') => {
                fail(At::start_of(rest), "the parameters of a define have no domains; write define leap(a, b) = ...")
            }
            parsed => Ok(parsed),
        };
        (input, parameters) = bracketed(input, parameter)?;
    }
    let body = preceded(expect("'=' and an expression, as in define load = a + b", sign("=")), expression);
    body.map(|body| Definition { name, parameters: core::mem::take(&mut parameters), body }).parse(input)
}

fn rule(input: &str) -> Parsed<'_, (Expr<'_>, &str)> {
    let (rest, condition) = expression(input)?;
    Ok((rest, (condition, taken(input, rest))))
}

fn preference(input: &str) -> Parsed<'_, Declaration<'_>> {
    let (rest, arguments) = bracketed(input, expression)?;
    match <[_; 2]>::try_from(arguments) {
        Ok([condition, price]) => Ok((rest, Declaration::Prefer(condition, price))),
        Err(_) => {
            miscounted(At::start_of(input), "prefer takes one condition and its price, as in prefer( key <= 72, 3 )")
        }
    }
}

fn values(input: &str, depth: usize) -> Parsed<'_, Values<'_>> {
    let at = At::start_of(input);
    if input.starts_with('[') {
        return fail(at, "values go in braces, as in {60, 62, 64}");
    }
    if !input.starts_with('{') {
        return preceded(no_decimal, expression).map(Values::One).parse(input);
    }
    if depth == MAX_INDICES {
        return fail(at, "an array has at most two indices, so braces nest only as in {{1, 2}, {3, 4}}");
    }
    let items = |input| commas(input, |input| values(input, depth + 1));
    delimited(sign("{"), items, expect("',' or '}'", sign("}"))).map(|items| Values::Many(at, items)).parse(input)
}

fn fact(input: &str) -> Parsed<'_, Fact<'_>> {
    setting(input, Nest::TOP, "=", |input| values(input, 0))
}
