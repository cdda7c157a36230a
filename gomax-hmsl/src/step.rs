//! A stored message, whose `&(...)`s are worked out each time it runs.

use std::sync::Arc;

use gomax_core::formula::Formula;

use crate::{
    Atom, Engine, Failure,
    arguments::{is_word, number, symbol},
    failure::Outcome,
    function,
};

/// A morph's steps. Whatever is running them keeps the list that it began with.
pub(crate) type Steps = Arc<Vec<Arc<Step>>>;

pub(crate) struct Step {
    /// As it was given.
    pub source: Vec<Atom>,
    words: Vec<Word>,
}

/// Several pieces make one symbol.
struct Word(Vec<Piece>);

enum Piece {
    Fixed(Atom),
    Computed(Formula),
}

pub(crate) fn is_computed(atom: &Atom) -> bool {
    matches!(atom, Atom::Symbol(text) if text.contains("&("))
}

/// Where the `)` is that closes a bracket opened just before `text`, which is then `depth` deep.
fn closing(text: &str, depth: &mut usize) -> Option<usize> {
    text.bytes().position(|byte| {
        *depth = *depth + usize::from(byte == b'(') - usize::from(byte == b')');
        *depth == 0
    })
}

/// Takes one word off `atoms`. A host has split it wherever an expression in it has a blank.
fn word(first: &Atom, atoms: &mut &[Atom]) -> Outcome<Word> {
    if !is_computed(first) {
        return Ok(Word(vec![Piece::Fixed(first.clone())]));
    }
    let (mut pieces, mut text) = (Vec::new(), first.to_string());
    let fixed = |text: &str| (!text.is_empty()).then(|| Piece::Fixed(symbol(text)));
    while let Some((before, after)) = text.split_once("&(") {
        pieces.extend(fixed(before));
        let (mut expression, mut part, mut depth) = (String::new(), after.to_string(), 1);
        let end = loop {
            if let Some(end) = closing(&part, &mut depth) {
                break end;
            }
            expression += &(part + " ");
            let next = atoms.split_off_first();
            part = next.ok_or_else(|| Failure::new("parse", "an &( is not closed; add the missing ')'"))?.to_string();
        };
        pieces.push(Piece::Computed(function::parse(&(expression + &part[..end]))?));
        text = part[end + 1..].into();
    }
    pieces.extend(fixed(&text));
    Ok(Word(pieces))
}

impl Step {
    pub fn new(atoms: &[Atom]) -> Outcome<Self> {
        // Only what a score can hold is kept.
        let plain = |atom: &Atom| match atom.number() {
            Some(value) if value.is_finite() => Ok(number(value)),
            Some(_) => Err(Failure::overflow()),
            None => Ok(Atom::Symbol(atom.to_string().replace(char::is_control, " "))),
        };
        let source: Vec<_> = atoms.iter().filter(|atom| !is_word(atom, "")).map(plain).collect::<Outcome<_>>()?;
        let (mut words, mut rest) = (Vec::new(), source.as_slice());
        while let Some(first) = rest.split_off_first() {
            words.push(word(first, &mut rest)?);
        }
        Ok(Self { source, words })
    }
}

/// Splits the word that starts `atoms` from the rest, and works it out.
pub(crate) fn first_word<'a>(engine: &Engine, mut atoms: &'a [Atom]) -> Outcome<Option<(Atom, &'a [Atom])>> {
    let Some(first) = atoms.split_off_first() else { return Ok(None) };
    Ok(Some((engine.work_out(&word(first, &mut atoms)?)?, atoms)))
}

impl Engine {
    /// The message that `step` stands for now, or nothing if an `if` holds it back. What is held back is not worked
    /// out, so it cannot fail.
    pub(crate) fn message_of(&self, step: &Step) -> Outcome<Option<Vec<Atom>>> {
        let mut words = step.words.as_slice();
        while let [Word(keyword), condition, guarded @ ..] = words
            && matches!(keyword.as_slice(), [Piece::Fixed(keyword)] if is_word(keyword, "if"))
            && !guarded.is_empty()
        {
            match self.work_out(condition)?.number() {
                Some(0.0) => return Ok(None),
                Some(_) => words = guarded,
                None => break,
            }
        }
        words.iter().map(|word| self.work_out(word)).collect::<Outcome<_>>().map(Some)
    }

    fn work_out(&self, Word(pieces): &Word) -> Outcome<Atom> {
        let atom = |piece: &Piece| match piece {
            Piece::Fixed(atom) => Ok(atom.clone()),
            Piece::Computed(formula) => self.evaluate(formula, 0.0, self.scene.count).map(number),
        };
        match pieces.as_slice() {
            [only] => atom(only),
            _ => pieces.iter().map(|piece| Ok(atom(piece)?.to_string())).collect::<Outcome<_>>().map(Atom::Symbol),
        }
    }
}
