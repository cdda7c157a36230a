//! The first stage: text to a syntax tree. Names are not looked up here.

mod declaration;
mod domain;
mod expression;
mod message;
mod operator;
mod token;

use alloc::{boxed::Box, vec::Vec};

pub(crate) use declaration::{lone_definition, next_declaration};
pub(crate) use expression::lone_expression;
pub(crate) use token::without_comments;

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
    Literals(Vec<Declared<'a>>),
    Domain(Name<'a>, Domain<'a>),
    Variables(Vec<Declared<'a>>, Domain<'a>),
    Constant(Declared<'a>, Values<'a>),
    /// With its text, from which it can be parsed again.
    Definition(Definition<'a>, &'a str),
    /// Each condition with its text.
    Always(Vec<(Expr<'a>, &'a str)>),
    Prefer(Expr<'a>, Expr<'a>),
    Operator(Operator<'a>),
    State(Vec<Fact<'a>>),
}

/// A new name, with the domains of its indices if it is an array.
pub(crate) struct Declared<'a> {
    pub name: Name<'a>,
    pub indices: Vec<Domain<'a>>,
}

pub(crate) struct Definition<'a> {
    pub name: Name<'a>,
    pub parameters: Vec<Name<'a>>,
    pub body: Expr<'a>,
}

pub(crate) enum Domain<'a> {
    Range(Box<Range<'a>>),
    List(Vec<Member<'a>>),
    /// The name of a domain or an array, or a row of an array.
    Named(Box<Expr<'a>>),
}

pub(crate) struct Range<'a> {
    pub first: Expr<'a>,
    pub last: Expr<'a>,
    pub step: Option<Expr<'a>>,
}

pub(crate) enum Member<'a> {
    One(Expr<'a>),
    Range(Box<Range<'a>>),
}

/// A value, or the values of an array in braces.
pub(crate) enum Values<'a> {
    One(Expr<'a>),
    Many(At, Vec<Values<'a>>),
}

impl Values<'_> {
    pub fn at(&self) -> At {
        match *self {
            Self::One(Expr { at, .. }) | Self::Many(at, _) => at,
        }
    }
}

pub(crate) struct Operator<'a> {
    pub name: Name<'a>,
    /// Each run of parameters with the domain that they share.
    pub parameters: Vec<(Vec<Declared<'a>>, Domain<'a>)>,
    pub pre: Option<Vec<Expr<'a>>>,
    pub out: Option<Vec<Message<'a>>>,
    pub post: Option<Vec<Effect<'a>>>,
    pub cost: Option<Expr<'a>>,
}

/// A variable, a literal, or an element or a row of an array.
pub(crate) struct Target<'a> {
    pub name: Name<'a>,
    pub indices: Vec<Expr<'a>>,
}

/// `target`, `!target`, or a target with what it is given.
pub(crate) enum Setting<'a, T> {
    Truth(Target<'a>, bool),
    Value(Target<'a>, T),
}

pub(crate) enum Effect<'a> {
    One(Setting<'a, Expr<'a>>),
    All(Box<Loop<'a>>, Vec<Effect<'a>>),
}

pub(crate) type Fact<'a> = Setting<'a, Values<'a>>;

/// The `i: 1..4` of `all`, `any`, `count` and `sum`.
pub(crate) struct Loop<'a> {
    pub name: Name<'a>,
    pub domain: Domain<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantifier {
    All,
    Any,
    Count,
    Sum,
}

impl Quantifier {
    /// The one of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let all = [("all", Self::All), ("any", Self::Any), ("count", Self::Count), ("sum", Self::Sum)];
        all.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, quantifier)| quantifier)
    }
}

pub(crate) type Message<'a> = Vec<Word<'a>>;

pub(crate) struct Word<'a> {
    pub at: At,
    /// As it is written, with each `&(...)`.
    pub text: &'a str,
    pub pieces: Vec<Piece<'a>>,
}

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
    Element(&'a str, Vec<Expr<'a>>),
    Call(&'a str, Vec<Expr<'a>>),
    Quantified(Quantifier, Box<(Loop<'a>, Expr<'a>)>),
}

impl Expr<'_> {
    /// The expressions that stand directly within it, but for those of domains.
    pub fn operands(&self) -> Vec<&Self> {
        match &self.form {
            Form::Integer(_) | Form::Decimal(_) | Form::Name(_) => Vec::new(),
            Form::Unary(_, operand) => [&**operand].into(),
            Form::Arithmetic(first, others) => [&**first].into_iter().chain(others.iter().map(|it| &it.1)).collect(),
            Form::Compare(_, operands) => operands.iter().collect(),
            Form::In(parts) => [&parts.0].into(),
            Form::Quantified(_, parts) => [&parts.1].into(),
            Form::All(operands) | Form::Any(operands) | Form::Element(_, operands) | Form::Call(_, operands) => {
                operands.iter().collect()
            }
        }
    }
}
