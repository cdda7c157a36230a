//! The inside of `out(...)`, which reads like a message box.

use alloc::vec::Vec;

use gomax_text::is_blank;
use nom::{Parser, character::complete::char, sequence::delimited};

use super::{
    Message, Piece, Word,
    expression::expression,
    token::{Parsed, blanks, expect, fail, sign, unexpected},
};
use crate::diagnostic::At;

pub(super) fn message(mut input: &str) -> Parsed<'_, Message<'_>> {
    let mut words = Vec::new();
    loop {
        if input.starts_with(';') {
            return fail(
                At::start_of(input),
                "';' is not allowed in out(...); split messages with commas and use [route] and [send], \
                 or check for a missing ')'",
            );
        }
        let (rest, word) = word(input)?;
        if word.pieces.is_empty() {
            return if words.is_empty() { unexpected(input, "a message") } else { Ok((input, words)) };
        }
        words.push(word);
        (input, ()) = blanks(rest)?;
    }
}

/// No comment starts within an address, such as `/mixer/*/mute` or `osc://host`.
fn word(mut input: &str) -> Parsed<'_, Word<'_>> {
    let (at, whole) = (At::start_of(input), input);
    let is_address = input.starts_with('/')
        || input
            .split(|c: char| !c.is_alphanumeric())
            .next()
            .is_some_and(|scheme| input[scheme.len()..].starts_with("://"));
    let mut pieces = Vec::new();
    let mut open_brackets = 0_usize;
    loop {
        let length = text_length(input, is_address, &mut open_brackets);
        if length > 0 {
            pieces.push(Piece::Text(&input[..length]));
            input = &input[length..];
        }
        if !input.starts_with("&(") {
            break;
        }
        let (rest, expr) = delimited(sign("&("), expression, expect("')' to close &(", char(')'))).parse(input)?;
        pieces.push(Piece::Expr(expr));
        input = rest;
    }
    if open_brackets > 0 {
        return fail(
            at,
            "this word opens a '(' and does not close it; write &(...) for a value, or close out(...) before it",
        );
    }
    Ok((input, Word { at, text: &whole[..whole.len() - input.len()], pieces }))
}

fn text_length(input: &str, is_address: bool, open_brackets: &mut usize) -> usize {
    for (offset, c) in input.char_indices() {
        match c {
            '(' => *open_brackets += 1,
            ')' if *open_brackets > 0 => *open_brackets -= 1,
            ')' | ',' | ';' => return offset,
            '/' if !is_address && input[offset + 1..].starts_with(['/', '*']) => return offset,
            _ if is_blank(c) || input[offset..].starts_with("&(") => return offset,
            _ => {}
        }
    }
    input.len()
}
