//! The messages of `out`, and the atoms that they become.

use alloc::{
    string::{String, ToString},
    vec::Vec,
};
use core::fmt;

use super::{Expr, Kind, Model, Value, expr::as_decimal};
use crate::syntax::number_word;

/// One word of a message, as Pd and Max know it.
#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    /// A whole number. Max tells it from a float; Pd does not.
    Integer(i64),
    /// Any other number.
    Float(f64),
    /// A word that is no number.
    Symbol(String),
}

impl Atom {
    /// The atom that a message box makes of `word`.
    pub fn from_word(word: &str) -> Self {
        match number_word(word) {
            Some(number) => word.parse().map_or(Self::Float(number), Self::Integer),
            None => Self::Symbol(word.into()),
        }
    }

    /// Its value, if it is a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Float(number) => Some(number),
            Self::Symbol(_) => None,
        }
    }
}

impl From<Value<'_>> for Atom {
    fn from(value: Value<'_>) -> Self {
        match value {
            Value::Truth(truth) => Self::Integer(truth.into()),
            Value::Integer(number) => Self::Integer(number.into()),
            Value::Name(name) => Self::Symbol(name.into()),
        }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(f),
            Self::Float(number) => number.fmt(f),
            Self::Symbol(text) => text.fmt(f),
        }
    }
}

pub(crate) type Message = Vec<Word>;

/// A word of several pieces makes one symbol.
#[derive(Debug)]
pub(crate) struct Word(pub Vec<Piece>);

#[derive(Debug)]
pub(crate) enum Piece {
    Fixed(Atom),
    Computed(Kind, Expr),
}

pub(super) fn render(model: &Model, message: &Message, evaluate: &impl Fn(&Expr) -> Option<i64>) -> Option<Vec<Atom>> {
    let atom = |piece: &Piece| {
        Some(match piece {
            Piece::Fixed(atom) => atom.clone(),
            Piece::Computed(Kind::Decimal, expr) => Atom::Float(as_decimal(evaluate(expr)?)),
            Piece::Computed(Kind::Name, expr) => Atom::Symbol(model.symbols[evaluate(expr)? as usize].clone()),
            Piece::Computed(Kind::Integer | Kind::Truth, expr) => Atom::Integer(evaluate(expr)?),
        })
    };
    let word = |Word(pieces): &Word| match pieces.as_slice() {
        [only] => atom(only),
        _ => pieces.iter().map(|piece| Some(atom(piece)?.to_string())).collect::<Option<_>>().map(Atom::Symbol),
    };
    message.iter().map(word).collect()
}
