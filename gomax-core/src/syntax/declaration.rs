//! Declarations, their clauses and domains.

use alloc::{format, vec::Vec};

use nom::{
    Parser,
    branch::alt,
    combinator::opt,
    sequence::{delimited, preceded},
};

use super::{
    Declaration, Domain, Effect, Fact, Name, Operator, Setting, Value,
    expression::expression,
    message::message,
    token::{
        Parsed, blanks, bracketed, commas, decimal, expect, fail, integer, keyword, name, settle, sign, unexpected,
    },
};
use crate::{
    diagnostic::{At, Fault},
    suggest::{mend, quoted},
};

const DECLARATIONS: [&str; 5] = ["literal", "domain", "var", "operator", "state"];
const CLAUSES: [&str; 4] = ["pre", "out", "post", "cost"];
const A_DECLARATION: &str = "literal, domain, var, operator or state";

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
    let names = |input| commas(input, new_name);
    alt((
        preceded(keyword("operator"), operator).map(Declaration::Operator),
        preceded(keyword("literal"), names).map(Declaration::Literals),
        preceded(keyword("var"), (names, typed)).map(|(names, domain)| Declaration::Variables(names, domain)),
        preceded(keyword("domain"), (new_name, typed)).map(|(name, domain)| Declaration::Domain(name, domain)),
        preceded(keyword("state"), |input| bracketed(input, fact)).map(Declaration::State),
        no_declaration,
    ))
    .parse(input)
}

fn no_declaration<T>(input: &str) -> Parsed<'_, T> {
    let Ok((_, word)) = name(input) else {
        return unexpected(input, A_DECLARATION);
    };
    let mend = if CLAUSES.iter().any(|clause| clause.eq_ignore_ascii_case(word.text)) {
        "it belongs to an operator, with no ';' before it".into()
    } else {
        mend(word.text, DECLARATIONS.into_iter().chain(CLAUSES), "names hold no blanks, and lists need commas")
    };
    fail(word.at, format!("expected {A_DECLARATION}, found {}; {mend}", quoted(word.text)))
}

fn new_name(input: &str) -> Parsed<'_, Name<'_>> {
    expect("a name that starts with a letter or '_'", name)(input)
}

fn typed(input: &str) -> Parsed<'_, Domain<'_>> {
    preceded(expect("':' and a domain, as in key: 0..127", sign(":")), domain).parse(input)
}

pub(super) fn domain(input: &str) -> Parsed<'_, Domain<'_>> {
    let range = (whole, expect("'..', as in 0..127", sign("..")), expect("the last value of the range", whole))
        .map(|(first, (), last)| Domain::Range(At::start_of(input), first, last));
    let list = delimited(sign("{"), |input| commas(input, value), expect("',' or '}'", sign("}")));
    let any = alt((range, list.map(Domain::List), name.map(Domain::Named)));
    expect("a domain such as 0..127, {a, b} or the name of one", any)(input)
}

fn whole(input: &str) -> Parsed<'_, i64> {
    if !input.starts_with('.') && preceded(opt(sign("-")), decimal).parse(input).is_ok() {
        return fail(
            At::start_of(input),
            "values are whole numbers; scale them on the way out, as in &(level / 100.0)",
        );
    }
    integer(input)
}

fn value(input: &str) -> Parsed<'_, Value<'_>> {
    let number = whole.map(|value| Value::Integer(At::start_of(input), value));
    expect("a whole number or a name", alt((number, name.map(Value::Name))))(input)
}

fn operator(input: &str) -> Parsed<'_, Operator<'_>> {
    let (mut input, operator_name) = new_name(input)?;
    let mut parameters = Vec::new();
    if input.starts_with('(') {
        (input, parameters) = bracketed(input, |input| (new_name, typed).parse(input))?;
    }
    let mut operator = Operator { name: operator_name, parameters, pre: None, out: None, post: None, cost: None };
    while let (rest, Some(clause)) = opt(name).parse(input)? {
        let is = |keyword: &str| clause.text.eq_ignore_ascii_case(keyword);
        (input, ()) = if is("pre") {
            once(&mut operator.pre, clause, bracketed(rest, expression))
        } else if is("out") {
            once(&mut operator.out, clause, bracketed(rest, message))
        } else if is("post") {
            once(&mut operator.post, clause, bracketed(rest, effect))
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

fn effect(input: &str) -> Parsed<'_, Effect<'_>> {
    let (rest, effect) = setting(input, ":=", expression)?;
    if matches!(effect, Setting::Truth(_, true)) && rest.starts_with('=') {
        return fail(At::start_of(rest), "expected ':=', found '='; post(...) assigns with :=");
    }
    Ok((rest, effect))
}

fn fact(input: &str) -> Parsed<'_, Fact<'_>> {
    setting(input, "=", value)
}

fn setting<'a, T>(
    input: &'a str,
    link: &'static str,
    right: fn(&'a str) -> Parsed<'a, T>,
) -> Parsed<'a, Setting<'a, T>> {
    let target = || expect("a literal or a variable", name);
    alt((
        preceded(sign("!"), target()).map(|name| Setting::Truth(name, false)),
        (target(), opt(preceded(sign(link), right))).map(|(name, right)| match right {
            Some(right) => Setting::Value(name, right),
            None => Setting::Truth(name, true),
        }),
    ))
    .parse(input)
}
