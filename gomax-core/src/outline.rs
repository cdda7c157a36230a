//! A model as it is written, for a tool that makes models of a simple form and reads them back.
//!
//! The text goes through the language's own parser, and no name is looked up. Two texts that differ only in spacing,
//! brackets, the order of clauses or the case of keywords have equal declarations.

use alloc::{boxed::Box, vec::Vec};

use crate::{
    operation::Binary,
    syntax::{self, Declared, Domain, Effect, Expr, Form, Member, Piece, Setting},
};

/// After so many syntax errors the rest of a text is passed over, which bounds the time that it takes.
const MOST_ERRORS: usize = 100;

/// The declarations and comments of a text.
#[derive(Debug)]
pub struct Outline<'a> {
    /// In their order.
    pub declarations: Vec<Declaration<'a>>,
    /// Each without its `//`, or its `/*` and `*/`.
    pub comments: Vec<&'a str>,
}

/// One declaration.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub enum Declaration<'a> {
    /// `var`, with each variable and its domain.
    Variables(Vec<(Term<'a>, Term<'a>)>),
    /// `define`, with its name, its parameters and its body.
    Definition(&'a str, Vec<&'a str>, Term<'a>),
    /// `operator`.
    Operator(Operator<'a>),
    /// Any other declaration, or text that does not parse.
    Other,
}

/// An operator. A clause that is left out is empty.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Operator<'a> {
    /// Its name.
    pub name: &'a str,
    /// Each parameter and its domain.
    pub parameters: Vec<(Term<'a>, Term<'a>)>,
    /// Its conditions.
    pub pre: Vec<Term<'a>>,
    /// Its cost.
    pub cost: Option<Term<'a>>,
    /// The words of each message: a [`Term::Word`], or the expression in a `&( )`.
    pub out: Vec<Vec<Term<'a>>>,
    /// Its effects.
    pub post: Vec<Term<'a>>,
}

/// An expression, a domain, an effect or a word of a message.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub enum Term<'a> {
    /// A whole number with no sign.
    Integer(i64),
    /// A name.
    Name(&'a str),
    /// A word of a message, as it is written.
    Word(&'a str),
    /// `a = b`.
    Equal(Box<[Term<'a>; 2]>),
    /// `a != b`.
    Unequal(Box<[Term<'a>; 2]>),
    /// `a && b`.
    All(Vec<Term<'a>>),
    /// `a || b`.
    Any(Vec<Term<'a>>),
    /// `name(a, b)`.
    Call(&'a str, Vec<Term<'a>>),
    /// `{a, b}`.
    List(Vec<Term<'a>>),
    /// `name := a`.
    Assignment(&'a str, Box<Term<'a>>),
    /// Any other form.
    Other,
}

impl<'a> Outline<'a> {
    /// Reads a text with plain line ends. After a syntax error it goes on at the next line that starts an operator.
    pub fn read(text: &'a str) -> Self {
        let (mut rest, mut errors) = (text, 0);
        let (mut declarations, mut words) = (Vec::new(), Vec::new());
        while errors < MOST_ERRORS {
            match syntax::next_declaration(&mut rest) {
                Ok(None) => break,
                Ok(Some(parsed)) => declarations.push(declaration(&parsed, &mut words)),
                Err(_) => {
                    declarations.push(Declaration::Other);
                    errors += 1;
                    rest = rest.find("\noperator").map_or("", |line_end| &rest[line_end + 1..]);
                }
            }
        }
        Self { declarations, comments: comments(text, &words) }
    }
}

/// Adds the text of its messages to `words`.
fn declaration<'a>(parsed: &syntax::Declaration<'a>, words: &mut Vec<&'a str>) -> Declaration<'a> {
    match parsed {
        syntax::Declaration::Variables(names, domain) => Declaration::Variables(typed(names, domain)),
        syntax::Declaration::Definition(syntax::Definition { name, parameters, body }, _) => {
            Declaration::Definition(name.text, parameters.iter().map(|name| name.text).collect(), term(body))
        }
        syntax::Declaration::Operator(syntax::Operator { name, parameters, pre, out, post, cost }) => {
            for piece in out.iter().flatten().flatten().flat_map(|word| &word.pieces) {
                if let Piece::Text(text) = piece {
                    words.push(text);
                }
            }
            Declaration::Operator(Operator {
                name: name.text,
                parameters: parameters.iter().flat_map(|(names, domain)| typed(names, domain)).collect(),
                pre: pre.iter().flatten().map(term).collect(),
                cost: cost.as_ref().map(term),
                out: out.iter().flatten().map(|message| message.iter().map(|it| word(&it.pieces)).collect()).collect(),
                post: post.iter().flatten().map(effect).collect(),
            })
        }
        _ => Declaration::Other,
    }
}

fn typed<'a>(names: &[Declared<'a>], domain: &Domain<'a>) -> Vec<(Term<'a>, Term<'a>)> {
    let member = |member: &Member<'a>| match member {
        Member::One(value) => term(value),
        Member::Range(_) => Term::Other,
    };
    // Writing a long list out for each of many names would take a time that grows with their product.
    let values = || match domain {
        Domain::List(members) if names.len() == 1 => Term::List(members.iter().map(member).collect()),
        _ => Term::Other,
    };
    let name = |it: &Declared<'a>| if it.indices.is_empty() { Term::Name(it.name.text) } else { Term::Other };
    names.iter().map(|declared| (name(declared), values())).collect()
}

fn term<'a>(expr: &Expr<'a>) -> Term<'a> {
    let terms = |operands: &[Expr<'a>]| operands.iter().map(term).collect();
    match &expr.form {
        Form::Integer(number) => Term::Integer(*number),
        Form::Name(name) => Term::Name(name),
        Form::Compare(Binary::Equal, sides) => Term::Equal(sides.each_ref().map(term).into()),
        Form::Compare(Binary::Unequal, sides) => Term::Unequal(sides.each_ref().map(term).into()),
        Form::All(operands) => Term::All(terms(operands)),
        Form::Any(operands) => Term::Any(terms(operands)),
        Form::Call(name, arguments) => Term::Call(name, terms(arguments)),
        _ => Term::Other,
    }
}

fn word<'a>(pieces: &[Piece<'a>]) -> Term<'a> {
    match pieces {
        [Piece::Text(text)] => Term::Word(text),
        [Piece::Expr(expr)] => term(expr),
        _ => Term::Other,
    }
}

fn effect<'a>(effect: &Effect<'a>) -> Term<'a> {
    match effect {
        Effect::One(Setting::Value(target, value)) if target.indices.is_empty() => {
            Term::Assignment(target.name.text, term(value).into())
        }
        _ => Term::Other,
    }
}

/// The parser drops comments, so they are sought between the `words` of messages: slices of `text`, in their order.
/// An address such as `/mixer/*/mute` is the only other place where `/*` or `//` can stand.
fn comments<'a>(text: &'a str, words: &[&'a str]) -> Vec<&'a str> {
    let offset = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let spans = words.iter().map(|word| (offset(word), offset(word) + word.len()));
    let (mut found, mut start) = (Vec::new(), 0);
    for (end, next_start) in spans.chain([(text.len(), text.len())]) {
        let mut gap = &text[start..end];
        while let Some((at, _)) = gap.match_indices('/').find(|(at, _)| gap[at + 1..].starts_with(['/', '*'])) {
            let (closing, inside) = (if gap[at..].starts_with("//") { "\n" } else { "*/" }, &gap[at + 2..]);
            let comment;
            (comment, gap) = inside.split_once(closing).unwrap_or((inside, ""));
            found.push(comment);
        }
        start = next_start;
    }
    found
}
