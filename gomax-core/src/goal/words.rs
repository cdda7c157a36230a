//! Splits the atoms of `goal` and `set` into tokens.

use alloc::{string::String, vec::Vec};
use core::{fmt, ops::Range, slice};

use gomax_text::{decimal_comma, is_blank, number_hint, number_word};

use super::condition::RELATIONS;
use crate::{Atom, model::Binary};

#[derive(Clone, Copy)]
pub(super) enum Token<'a> {
    /// A name, an element or an expression.
    Word(&'a str),
    Number(f64),
    Relation(Binary, &'static str),
    Not,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(text) | Self::Relation(_, text) => text.fmt(f),
            Self::Number(number) if number.abs() >= 1e15 => write!(f, "{number:e}"),
            Self::Number(number) => number.fmt(f),
            Self::Not => "!".fmt(f),
        }
    }
}

/// Hosts split a message at blanks only, so one atom may hold several tokens.
pub(super) fn tokens(atoms: &[Atom]) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    for atom in atoms {
        let Atom::Symbol(text) = atom else {
            tokens.extend(atom.number().map(Token::Number));
            continue;
        };
        let mut depth = 0_usize;
        let ends_word = |c: char| {
            depth = (depth + usize::from("([{".contains(c))).saturating_sub(")]}".contains(c).into());
            depth == 0 && (is_blank(c) || c == ',')
        };
        text.split(ends_word).for_each(|word| add_word(word, &mut tokens));
    }
    tokens
}

/// A hint if the [`tokens`] in `span` come from a word like `key=60,5`, which its comma has split in two.
pub(super) fn comma_hint(atoms: &[Atom], span: Range<usize>) -> Option<String> {
    let mut end = 0;
    for atom in atoms {
        let start = end;
        end += tokens(slice::from_ref(atom)).len();
        if let Atom::Symbol(text) = atom
            && start < span.end
            && span.start < end
            && !text.contains(['(', '{'])
            && let Some(number) = text.match_indices(',').find_map(|(comma, _)| decimal_comma(text, comma))
        {
            return number_hint(number);
        }
    }
    None
}

/// A word with arithmetic or brackets in it stays whole, unless a relation begins or ends it.
fn add_word<'a>(word: &'a str, tokens: &mut Vec<Token<'a>>) {
    let (first, mut rest) = (tokens.len(), word);
    while !rest.is_empty() {
        let (token, length) = match RELATIONS.iter().find(|(sign, _)| rest.starts_with(sign)) {
            Some(&(sign, relation)) => (Token::Relation(relation, sign), sign.len()),
            None if rest.starts_with('!') => (Token::Not, 1),
            None => {
                let piece = rest.split(|c| "=!<>".contains(c)).next().unwrap_or(rest);
                (number_word(piece).map_or(Token::Word(piece), Token::Number), piece.len())
            }
        };
        tokens.push(token);
        rest = &rest[length..];
    }
    let is_expression = match tokens[first..] {
        [Token::Relation(..), ..] | [.., Token::Relation(..)] => false,
        [Token::Number(_), Token::Relation(..), _, ..] => true,
        ref pieces => pieces.iter().any(|piece| matches!(piece, Token::Word(text) if has_signs(text))),
    };
    if is_expression {
        tokens.truncate(first);
        tokens.push(Token::Word(word));
    }
}

fn has_signs(text: &str) -> bool {
    text.contains(|c| "+*/%|&(){}".contains(c)) || text.match_indices('-').any(|(at, _)| !text[..at].ends_with('['))
}
