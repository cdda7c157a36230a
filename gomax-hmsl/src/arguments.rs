//! Reads the words of a message from left to right.

use std::ops::{Range, RangeInclusive};

use gomax_text::{
    suggest::{mend, quoted},
    typing_hint,
};

use crate::{Atom, Failure, Surroundings, Tick, failure::Outcome};

/// Up to here an `f64` holds every whole number.
const EXACT: f64 = (1_u64 << 53) as f64;

/// The atom for a number: an integer if it is whole, since Max tells the two apart and a score does not.
pub fn number(value: f64) -> Atom {
    let whole = value as i32;
    if f64::from(whole) == value { Atom::Integer(whole.into()) } else { Atom::Float(value) }
}

pub(crate) fn symbol(text: &str) -> Atom {
    Atom::Symbol(text.into())
}

/// Atoms as a message box shows them.
pub(crate) fn text_of(atoms: &[Atom]) -> String {
    atoms.iter().map(Atom::to_string).collect::<Vec<_>>().join(" ")
}

pub(crate) fn is_word(atom: &Atom, keyword: &str) -> bool {
    matches!(atom, Atom::Symbol(word) if word.eq_ignore_ascii_case(keyword))
}

/// A wait or an on-time: rounded down, and at least 0.
pub(crate) fn ticks(length: f64) -> Tick {
    rounded_down(length).min(EXACT) as Tick
}

/// 90 times 0.7 falls a little short of 63 in binary, and must not become 62.
pub(crate) fn rounded_down(value: f64) -> f64 {
    (value + 1e-9).floor()
}

/// `value` as a place among `count` things, each a `noun`.
pub(crate) fn place(value: f64, count: usize, noun: &str) -> Outcome<usize> {
    if value.fract() == 0.0 && (0.0..count as f64).contains(&value) {
        return Ok(value as usize);
    }
    Err(Failure::args(match count {
        0 => format!("there is no {noun} {value}, nor any other; add one first"),
        _ => format!("there is no {noun} {value}; give a whole number from 0 to {}", count - 1),
    }))
}

/// What follows a verb. Its count has been checked against the verb's form.
pub(crate) struct Arguments<'a> {
    pub rest: &'a [Atom],
    pub surroundings: &'a mut dyn Surroundings,
}

impl<'a> Arguments<'a> {
    pub fn is_over(&self) -> bool {
        self.rest.is_empty()
    }

    fn atom(&mut self, wanted: &str) -> Outcome<&'a Atom> {
        self.rest.split_off_first().ok_or_else(|| Failure::args(format!("{wanted} is missing at the end; add it")))
    }

    pub fn all(&mut self) -> &'a [Atom] {
        std::mem::take(&mut self.rest)
    }

    /// Takes `keyword` if it comes next.
    pub fn accept(&mut self, keyword: &str) -> bool {
        self.rest.first().is_some_and(|atom| is_word(atom, keyword)) && self.rest.split_off_first().is_some()
    }

    pub fn name(&mut self) -> Outcome<&'a str> {
        match self.atom("a name")? {
            Atom::Symbol(name) => Ok(name),
            other => Err(Failure::name(format!("{other} is a number; give a name here"))),
        }
    }

    /// The place of the next word among `names`.
    pub fn choice(&mut self, names: &[&str]) -> Outcome<usize> {
        let atom = self.atom("a word")?;
        names.iter().position(|name| is_word(atom, name)).ok_or_else(|| {
            let word = atom.to_string();
            let mend = mend(&word, names.iter().copied(), "choose one");
            Failure::args(format!("{} is not one of {}; {mend}", quoted(&word), names.join(", ")))
        })
    }

    pub fn number(&mut self) -> Outcome<f64> {
        let atom = self.atom("a number")?;
        let number = atom.number().filter(|number| number.is_finite());
        number.ok_or_else(|| {
            let word = atom.to_string();
            let advice = typing_hint(&word).unwrap_or_else(|| "for a value write &(...)".into());
            Failure::args(format!("expected a number, found {}; {advice}", quoted(&word)))
        })
    }

    /// All that is left, as numbers.
    pub fn numbers(&mut self) -> Outcome<Vec<f64>> {
        (0..self.rest.len()).map(|_| self.number()).collect()
    }

    pub fn switch(&mut self) -> Outcome<bool> {
        Ok(self.number()? != 0.0)
    }

    pub fn ticks(&mut self) -> Outcome<Tick> {
        self.number().map(ticks)
    }

    pub fn at_least(&mut self, least: f64) -> Outcome<f64> {
        match self.number()? {
            number if number >= least => Ok(number),
            number => Err(Failure::args(format!("{number} is too small; give {least} or more"))),
        }
    }

    pub fn whole(&mut self, range: RangeInclusive<i64>) -> Outcome<i64> {
        match self.number()? {
            number if number.fract() == 0.0 && range.contains(&(number as i64)) => Ok(number as i64),
            number => Err(Failure::args(match range.into_inner() {
                (least, i64::MAX) => format!("{number} does not fit; give a whole number, {least} or more"),
                (least, most) => format!("{number} does not fit; give a whole number from {least} to {most}"),
            })),
        }
    }

    pub fn place(&mut self, count: usize, noun: &str) -> Outcome<usize> {
        place(self.number()?, count, noun)
    }

    /// A place to insert at, which may be the end.
    pub fn gap(&mut self, count: usize) -> Outcome<usize> {
        self.place(count + 1, "place")
    }

    /// `FROM TO` with both ends, or else all of `count` things.
    pub fn range(&mut self, count: usize, noun: &str) -> Outcome<Range<usize>> {
        if self.is_over() {
            return Ok(0..count);
        }
        if self.rest.len() == 1 {
            return Err(Failure::args("a range is FROM TO; give both, or neither for all"));
        }
        match (self.place(count, noun)?, self.place(count, noun)?) {
            (from, to) if from <= to => Ok(from..to + 1),
            (from, to) => Err(Failure::args(format!("the range {from} {to} runs backwards; swap its ends"))),
        }
    }

    /// `LO HI`.
    pub fn bounds(&mut self) -> Outcome<(f64, f64)> {
        match (self.number()?, self.number()?) {
            (low, high) if low <= high => Ok((low, high)),
            (low, high) => Err(Failure::args(format!("{low} is above {high}; give the lower number first"))),
        }
    }

    /// All that is left, since a host splits a file's name at its blanks.
    pub fn file(&mut self) -> String {
        text_of(self.all())
    }
}
