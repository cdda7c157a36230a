//! Words, numbers and punctuation. Each parser skips the blanks and comments after what it takes.

use alloc::{boxed::Box, format, string::String, vec::Vec};

use gomax_text::{is_blank, leading_name, number_word, typing_hint};
use nom::{
    IResult, Parser,
    branch::alt,
    bytes::complete::{tag, take_till, take_while},
    character::complete::{char, digit1, one_of},
    combinator::{not, opt, recognize},
    error::{ErrorKind, ParseError},
    sequence::preceded,
};

use super::Name;
use crate::{
    diagnostic::{At, Fault},
    suggest::quoted,
};

/// Why a parser stopped: it did not match, which costs nothing, or the text is wrong.
pub(super) struct Stop(pub Option<Box<Fault>>);

impl ParseError<&str> for Stop {
    fn from_error_kind(_: &str, _: ErrorKind) -> Self {
        Self(None)
    }

    fn append(_: &str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

const IF_HINT: &str = "; write if(condition, a, b), as in key := if(up, key + 1, key - 1)";
pub(super) const IF_ADVICE: &str = IF_HINT.split_at(2).1;

pub(super) const DECLARATIONS: [&str; 9] =
    ["literal", "domain", "var", "const", "define", "always", "prefer", "operator", "state"];

pub(super) type Parsed<'a, T> = IResult<&'a str, T, Stop>;

pub(super) fn fail<'a, T>(at: At, message: impl Into<String>) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Stop(Some(Box::new(Fault::new(at, message))))))
}

/// As [`fail`], where the brackets at or after `at` hold a wrong number of items.
pub(super) fn miscounted<'a, T>(at: At, message: impl Into<String>) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Stop(Some(Box::new(Fault::miscount(at, message))))))
}

/// The outcome of parsing `input` as what is `wanted`, in the terms of the later stages.
pub(super) fn settle<'a, T>(input: &str, wanted: &str, parsed: Parsed<'a, T>) -> Result<(&'a str, T), Fault> {
    parsed.map_err(|stop| match stop {
        nom::Err::Failure(Stop(Some(fault))) => *fault,
        _ => Fault::new(At::start_of(input), format!("expected {wanted}")),
    })
}

/// Fails with what was wanted, what stands there, and the mend if that is a common slip.
pub(super) fn unexpected<'a, T>(input: &str, wanted: &str) -> Parsed<'a, T> {
    let found = match (word(input), input.chars().next()) {
        (Ok((_, word)), _) => word,
        (_, Some(first)) if first.is_ascii_digit() => digits(input),
        (_, Some(_)) if input.starts_with(":=") => ":=",
        (_, Some(first)) => &input[..first.len_utf8()],
        (_, None) => return fail(At::start_of(input), format!("expected {wanted}, found the end of the file")),
    };
    let hint = typing_hint(found).map_or(String::new(), |hint| format!("; {hint}"));
    let mend = match found {
        "and" | "AND" | "&" => "; join conditions with && or a comma",
        "or" | "OR" | "|" => "; write || for 'or'",
        ":=" => "; := belongs in post(...), elsewhere write =",
        "\u{d7}" | "\u{b7}" => "; write * to multiply",
        "\u{f7}" => "; write / to divide",
        "\u{2260}" | "\u{2264}" | "\u{2265}" => "; write !=, <= or >=",
        "\u{2026}" => "; type two full stops (..)",
        "\"" | "'" | "\u{2018}" | "\u{2019}" | "\u{201c}" | "\u{201d}" => "; names take no quotes",
        "?" | "then" | "else" => IF_HINT,
        "[" => "; only an array takes an index, and values go in braces, as in {60, 62}",
        "#" => "; a comment starts with //",
        "mod" | "MOD" => "; write % for the remainder",
        "+" if input.starts_with("+=") => "; write it out, as in key := key + 1",
        "-" if input.starts_with("-=") => "; write it out, as in key := key - 1",
        "+" => "; a positive number takes no sign",
        "." => "; a range has two full stops, as in 0..127",
        "-" | "\u{266d}" | "\u{266f}" => "; a name holds only letters, digits, _ and #",
        _ if !hint.is_empty() => &hint,
        _ if word(input).is_ok() => "; a name starts with a letter and holds no blank, and 'not' is written !",
        _ => "",
    };
    fail(At::start_of(input), format!("expected {wanted}, found {}{mend}", quoted(found)))
}

fn digits(input: &str) -> &str {
    input.split(|c: char| !c.is_ascii_digit()).next().unwrap_or(input)
}

/// Commits to `parser`: where it does not match, the text is wrong.
pub(super) fn expect<'a, T>(
    wanted: &'static str,
    mut parser: impl Parser<&'a str, Output = T, Error = Stop>,
) -> impl FnMut(&'a str) -> Parsed<'a, T> {
    move |input| match parser.parse(input) {
        Err(nom::Err::Error(_)) => unexpected(input, wanted),
        outcome => outcome,
    }
}

pub(super) fn blanks(mut input: &str) -> Parsed<'_, ()> {
    loop {
        (input, _) = take_while(is_blank)(input)?;
        if input.starts_with("//") {
            (input, _) = take_till(|c| c == '\n')(input)?;
        } else if let Some(comment) = input.strip_prefix("/*") {
            match comment.split_once("*/") {
                Some((_, rest)) => input = rest,
                None => return fail(At::start_of(input), "this comment never ends; close it with */"),
            }
        } else {
            return Ok((input, ()));
        }
    }
}

/// The text of an expression on one line, with one blank for each run of blanks and comments.
pub(crate) fn without_comments(mut text: &str) -> String {
    let mut line = String::new();
    while let Some(first) = text.chars().next() {
        text = match blanks(text) {
            Ok((rest, ())) if rest.len() < text.len() => {
                line.extend((!rest.is_empty()).then_some(' '));
                rest
            }
            _ => {
                line.push(first);
                &text[first.len_utf8()..]
            }
        };
    }
    line
}

pub(super) fn sign<'a>(text: &'static str) -> impl FnMut(&'a str) -> Parsed<'a, ()> {
    move |input| preceded(tag(text), blanks).parse(input)
}

fn word(input: &str) -> Parsed<'_, &str> {
    let word = leading_name(input).ok_or(nom::Err::Error(Stop(None)))?;
    Ok((&input[word.len()..], word))
}

pub(super) fn name(input: &str) -> Parsed<'_, Name<'_>> {
    (word, blanks).map(|(text, ())| Name { text, at: At::start_of(input) }).parse(input)
}

pub(super) fn new_name(input: &str) -> Parsed<'_, Name<'_>> {
    expect("a name that starts with a letter or '_'", name)(input)
}

pub(super) fn keyword<'a>(text: &'static str) -> impl FnMut(&'a str) -> Parsed<'a, ()> {
    move |input| match word(input)? {
        (rest, found) if found.eq_ignore_ascii_case(text) => blanks(rest),
        _ => Err(nom::Err::Error(Stop(None))),
    }
}

/// A whole number, with its sign if it has one.
pub(super) fn integer(input: &str) -> Parsed<'_, i64> {
    let (rest, (minus, digits, ())) = (opt(sign("-")), digit1, blanks).parse(input)?;
    let value = digits.parse::<i128>().ok().map(|value| if minus.is_some() { -value } else { value });
    match value.and_then(|value| i64::try_from(value).ok()) {
        Some(value) => Ok((rest, value)),
        None => fail(At::start_of(input), format!("{} does not fit in 64 bits; use a smaller number", quoted(digits))),
    }
}

pub(super) fn decimal(input: &str) -> Parsed<'_, f64> {
    let point = || (char('.'), not(char('.')));
    // At the very end of the input, `recognize` would lose the digits of a `digit0`.
    let mantissa = alt((recognize((digit1, point(), opt(digit1))), recognize((point(), digit1))));
    let number = alt((recognize((mantissa, opt(exponent))), recognize((digit1, exponent))));
    let (rest, (text, ())) = (number, blanks).parse(input)?;
    match number_word(text) {
        Some(value) => Ok((rest, value)),
        None => fail(At::start_of(input), format!("{} is too large; use a smaller number", quoted(text))),
    }
}

fn exponent(input: &str) -> Parsed<'_, &str> {
    recognize((one_of("eE"), opt(one_of("+-")), digit1)).parse(input)
}

/// One or more of `item`, split by commas.
pub(super) fn commas<'a, T>(mut input: &'a str, mut item: impl FnMut(&'a str) -> Parsed<'a, T>) -> Parsed<'a, Vec<T>> {
    let mut items = Vec::new();
    loop {
        let (rest, (next, comma)) = (&mut item, opt(sign(","))).parse(input)?;
        items.push(next);
        input = rest;
        if comma.is_none() {
            return Ok((input, items));
        }
    }
}

/// Any number of `item`, split by commas, in round brackets.
pub(super) fn bracketed<'a, T>(input: &'a str, item: impl FnMut(&'a str) -> Parsed<'a, T>) -> Parsed<'a, Vec<T>> {
    let (input, ()) = expect("'('", sign("("))(input)?;
    if input.starts_with(')') {
        return sign(")").map(|()| Vec::new()).parse(input);
    }
    let (input, items) = commas(input, item)?;
    let (input, ()) = expect("',' or ')'", sign(")"))(input)?;
    Ok((input, items))
}
