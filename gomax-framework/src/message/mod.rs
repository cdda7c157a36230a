//! One row of an object's table of messages.

mod check;
mod describe;

use std::ops::RangeInclusive;

use crate::{Atom, Object, Reply, document};

/// A message that an object of type `T` takes.
pub struct Message<T: 'static> {
    /// Its first word.
    pub name: &'static str,
    /// Its arguments, and what is done with them.
    pub takes: Takes<T>,
    /// A line of help.
    pub help: &'static str,
}

/// The arguments of a message, with the function that gets them once they are checked.
#[allow(missing_docs, reason = "the fields are told of with their variants")]
pub enum Takes<T: 'static> {
    /// None.
    Nothing(fn(&mut T, &mut Reply<'_, T>)),
    /// Any, which the object checks for itself; `form` shows them in references.
    Words { form: &'static str, run: fn(&mut T, &[Atom], &mut Reply<'_, T>) },
    /// A whole number of some `unit`, no less than `least`. A fraction is rounded.
    Whole { unit: &'static str, least: Option<i64>, default: Option<i64>, run: fn(&mut T, i64) },
    /// Numbers, of which the first `required` must be given. Each is clipped to its range, and a NaN is refused.
    Numbers { numbers: &'static [Number], required: usize, run: fn(&mut T, &[f64], &mut Reply<'_, T>) },
    /// 0 for off, or any other number for on.
    Switch { default: bool, run: fn(&mut T, bool, &mut Reply<'_, T>) },
    /// One of `names` in any letter case, the first by default; `run` gets its place.
    Choice { names: &'static [&'static str], run: fn(&mut T, usize) },
}

/// One argument of [`Takes::Numbers`].
pub struct Number {
    /// What stands for it in a reference; its unit, where that tells enough.
    pub name: &'static str,
    /// What it is clipped to.
    pub range: RangeInclusive<f64>,
    /// Its value in a new object, if it is a setting.
    pub default: Option<f64>,
}

impl Number {
    /// An argument that the object keeps.
    pub const fn setting(name: &'static str, range: RangeInclusive<f64>, default: f64) -> Self {
        Self { name, range, default: Some(default) }
    }

    /// An argument that the object uses once.
    pub const fn once(name: &'static str, range: RangeInclusive<f64>) -> Self {
        Self { name, range, default: None }
    }
}

/// A row for each kind of [`Takes`].
#[allow(missing_docs, reason = "each is told of with its kind")]
impl<T> Message<T> {
    pub const fn bare(name: &'static str, help: &'static str, run: fn(&mut T, &mut Reply<'_, T>)) -> Self {
        Self { name, takes: Takes::Nothing(run), help }
    }

    pub const fn words(
        name: &'static str,
        form: &'static str,
        help: &'static str,
        run: fn(&mut T, &[Atom], &mut Reply<'_, T>),
    ) -> Self {
        Self { name, takes: Takes::Words { form, run }, help }
    }

    pub const fn numbers(
        name: &'static str,
        (required, numbers): (usize, &'static [Number]),
        help: &'static str,
        run: fn(&mut T, &[f64], &mut Reply<'_, T>),
    ) -> Self {
        Self { name, takes: Takes::Numbers { numbers, required, run }, help }
    }

    pub const fn switch(
        name: &'static str,
        default: bool,
        help: &'static str,
        run: fn(&mut T, bool, &mut Reply<'_, T>),
    ) -> Self {
        Self { name, takes: Takes::Switch { default, run }, help }
    }

    pub const fn choice(
        name: &'static str,
        names: &'static [&'static str],
        help: &'static str,
        run: fn(&mut T, usize),
    ) -> Self {
        Self { name, takes: Takes::Choice { names, run }, help }
    }

    pub const fn seed(help: &'static str, run: fn(&mut T, i64)) -> Self {
        Self { name: "seed", takes: Takes::Whole { unit: "", least: None, default: None, run }, help }
    }
}

/// The rows that every object with a document has.
#[allow(missing_docs, reason = "each is named as its message")]
impl<T: Object> Message<T> {
    pub const fn read(help: &'static str) -> Self {
        Self::words("read", "FILE", help, document::read)
    }

    pub const fn write(help: &'static str) -> Self {
        Self::words("write", "FILE", help, document::write)
    }

    pub const fn revert(help: &'static str) -> Self {
        Self::bare("revert", help, document::revert)
    }

    /// The row of `async`.
    pub const fn background(help: &'static str) -> Self {
        Self::switch("async", false, help, |_, is_on, reply| reply.set_async(is_on))
    }
}
