//! The messages of `out`, and the atoms that they become.

use alloc::{string::ToString, vec::Vec};

use super::{Expr, Kind, Model, Value};
use crate::{Atom, operation::as_decimal};

impl From<Value<'_>> for Atom {
    fn from(value: Value<'_>) -> Self {
        match value {
            Value::Truth(truth) => Self::Integer(truth.into()),
            Value::Integer(number) => Self::Integer(number.into()),
            Value::Name(name) => Self::Symbol(name.into()),
        }
    }
}

pub(crate) type Message = Vec<Word>;

/// A word of several pieces makes one symbol.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Word(pub Vec<Piece>);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Fixed(Atom),
    Computed(Kind, Expr),
}

impl Piece {
    pub fn expr(&self) -> Option<&Expr> {
        if let Self::Computed(_, expr) = self { Some(expr) } else { None }
    }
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
