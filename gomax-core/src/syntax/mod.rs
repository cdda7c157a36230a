//! The first stage: text to a syntax tree. Names are not looked up here.

mod declaration;
mod expression;
mod message;
mod token;

use alloc::{boxed::Box, vec::Vec};

pub(crate) use declaration::next_declaration;
pub(crate) use expression::lone_expression;
pub(crate) use token::number_word;
pub use token::{is_blank, is_name};

use crate::{
    diagnostic::At,
    operation::{Binary, Unary},
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Name<'a> {
    pub text: &'a str,
    pub at: At,
}

pub(crate) enum Declaration<'a> {
    Literals(Vec<Name<'a>>),
    Domain(Name<'a>, Domain<'a>),
    Variables(Vec<Name<'a>>, Domain<'a>),
    Operator(Operator<'a>),
    State(Vec<Fact<'a>>),
}

pub(crate) enum Domain<'a> {
    Range(At, i64, i64),
    List(Vec<Value<'a>>),
    Named(Name<'a>),
}

#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Integer(At, i64),
    Name(Name<'a>),
}

impl Value<'_> {
    pub fn at(self) -> At {
        match self {
            Self::Integer(at, _) | Self::Name(Name { at, .. }) => at,
        }
    }
}

pub(crate) struct Operator<'a> {
    pub name: Name<'a>,
    pub parameters: Vec<(Name<'a>, Domain<'a>)>,
    pub pre: Option<Vec<Expr<'a>>>,
    pub out: Option<Vec<Message<'a>>>,
    pub post: Option<Vec<Effect<'a>>>,
    pub cost: Option<Expr<'a>>,
}

/// `name`, `!name`, or a name with what it is given.
pub(crate) enum Setting<'a, T> {
    Truth(Name<'a>, bool),
    Value(Name<'a>, T),
}

pub(crate) type Effect<'a> = Setting<'a, Expr<'a>>;
pub(crate) type Fact<'a> = Setting<'a, Value<'a>>;

pub(crate) type Message<'a> = Vec<Word<'a>>;
pub(crate) type Word<'a> = Vec<Piece<'a>>;

pub(crate) enum Piece<'a> {
    Text(&'a str),
    Expr(Expr<'a>),
}

pub(crate) struct Expr<'a> {
    pub at: At,
    pub form: Form<'a>,
}

/// Runs of one precedence are lists, so that the depth of a tree is bounded by its nesting.
pub(crate) enum Form<'a> {
    Integer(i64),
    Decimal(f64),
    Name(&'a str),
    Unary(Unary, Box<Expr<'a>>),
    Arithmetic(Box<Expr<'a>>, Vec<(Binary, Expr<'a>)>),
    Compare(Binary, Box<[Expr<'a>; 2]>),
    In(Box<(Expr<'a>, Domain<'a>)>),
    All(Vec<Expr<'a>>),
    Any(Vec<Expr<'a>>),
    /// Only in a formula.
    Call(&'static str, Vec<Expr<'a>>),
}
