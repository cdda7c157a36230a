//! One row of an object's table of messages.

use std::ops::RangeInclusive;

use gomax_core::suggest::{mend, quoted};

use crate::{Atom, Reply};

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
    Switch { default: bool, run: fn(&mut T, bool) },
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

    fn clip(&self, atom: &Atom) -> Option<f64> {
        atom.number()
            .filter(|number| !number.is_nan())
            .map(|number| number.clamp(*self.range.start(), *self.range.end()))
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

    pub const fn switch(name: &'static str, default: bool, help: &'static str, run: fn(&mut T, bool)) -> Self {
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

impl<T> Message<T> {
    /// The message with its arguments, as a reference shows it.
    pub fn form(&self) -> String {
        let arguments = match self.takes {
            Takes::Nothing(_) => return self.name.into(),
            Takes::Words { form, .. } => form,
            Takes::Numbers { numbers, required, .. } => &number_form(numbers, required),
            Takes::Whole { .. } => "N",
            Takes::Switch { .. } => "0/1",
            Takes::Choice { .. } => "NAME",
        };
        format!("{} {arguments}", self.name)
    }

    /// The line of help, with the range and the default.
    pub fn description(&self) -> String {
        let default = match self.takes {
            Takes::Nothing(_) | Takes::Words { .. } | Takes::Whole { default: None, .. } => return self.help.into(),
            Takes::Whole { default: Some(number), .. } => format!("{}; default {number}", self.wanted()),
            Takes::Numbers { numbers, .. } => match ranges_and_defaults(numbers) {
                Some(text) => text,
                None => return self.help.into(),
            },
            Takes::Switch { default, .. } => format!("default {}", u8::from(default)),
            Takes::Choice { names, .. } => format!("{}; default {}", self.wanted(), names[0]),
        };
        format!("{} ({default})", self.help)
    }

    fn wanted(&self) -> String {
        match self.takes {
            Takes::Nothing(_) => "no argument".into(),
            Takes::Words { form, .. } => form.into(),
            Takes::Whole { unit, least, .. } => {
                let unit = if unit.is_empty() { String::new() } else { format!(" of {unit}") };
                least.map_or_else(|| format!("a number{unit}"), |least| format!("a number{unit}, {least} or more"))
            }
            Takes::Numbers { numbers: [_], .. } => "a number".into(),
            Takes::Numbers { numbers, required, .. } => format!("the numbers {}", number_form(numbers, required)),
            Takes::Switch { .. } => "0 or 1".into(),
            Takes::Choice { names, .. } => format!("one of {}", names.join(", ")),
        }
    }

    /// Checks the arguments and runs the message, or tells what is wrong with them.
    pub(crate) fn run(&self, object: &mut T, arguments: &[Atom], reply: &mut Reply<'_, T>) -> Result<(), String> {
        let number = match arguments {
            [only] => only.number().filter(|number| number.is_finite()),
            _ => None,
        };
        let refusal = || refusal(self.name, &self.wanted(), arguments);
        match self.takes {
            Takes::Nothing(run) if arguments.is_empty() => run(object, reply),
            Takes::Nothing(_) => return Err(refusal()),
            Takes::Words { run, .. } => run(object, arguments, reply),
            Takes::Whole { least, run, .. } => {
                let whole = match arguments {
                    [Atom::Integer(exact)] => Some(*exact),
                    _ => number.map(|number| (number + 0.5).floor() as i64),
                };
                run(object, whole.filter(|&whole| Some(whole) >= least).ok_or_else(refusal)?);
            }
            Takes::Numbers { numbers, required, run } => {
                let fit = (required..=numbers.len()).contains(&arguments.len());
                let clipped: Option<Vec<_>> =
                    numbers.iter().zip(arguments).map(|(number, atom)| number.clip(atom)).collect();
                run(object, &clipped.filter(|_| fit).ok_or_else(refusal)?, reply);
            }
            Takes::Switch { run, .. } => run(object, number.ok_or_else(refusal)? != 0.0),
            Takes::Choice { names, run } => {
                let given = words(arguments);
                let place = names.iter().position(|name| name.eq_ignore_ascii_case(&given));
                run(
                    object,
                    place.ok_or_else(|| {
                        format!("{}; {}", refusal(), mend(&given, names.iter().copied(), "choose one"))
                    })?,
                );
            }
        }
        Ok(())
    }
}

fn number_form(numbers: &[Number], required: usize) -> String {
    let name = |(place, number): (usize, &Number)| {
        if place < required { number.name.into() } else { format!("[{}]", number.name) }
    };
    numbers.iter().enumerate().map(name).collect::<Vec<_>>().join(" ")
}

/// Nothing unless the numbers are settings.
fn ranges_and_defaults(numbers: &[Number]) -> Option<String> {
    let defaults: Vec<_> = numbers.iter().map(|number| number.default.map(Atom::Float)).collect::<Option<_>>()?;
    let mut ranges: Vec<_> =
        numbers.iter().map(|number| format!("{} to {}", number.range.start(), number.range.end())).collect();
    ranges.dedup();
    Some(format!("{}; default {}", ranges.join(" and "), words(&defaults)))
}

pub(crate) fn symbol(text: impl Into<String>) -> Atom {
    Atom::Symbol(text.into())
}

/// The values of atoms that are all numbers, and none of them NaN.
pub(crate) fn numbers(atoms: &[Atom]) -> Option<Vec<f64>> {
    atoms.iter().map(|atom| atom.number().filter(|number| !number.is_nan())).collect()
}

/// Tells that the message `name` takes something other than `arguments`.
pub(crate) fn refusal(name: &str, wanted: &str, arguments: &[Atom]) -> String {
    let given = if arguments.is_empty() { "nothing".into() } else { quoted(&words(arguments)) };
    format!("{name} takes {wanted}, and got {given}")
}

/// Atoms as a message box shows them.
pub fn words(atoms: &[Atom]) -> String {
    atoms.iter().map(Atom::to_string).collect::<Vec<_>>().join(" ")
}
