//! One row of an object's table of messages.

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
    /// 0 for off, or any other number for on.
    Switch { default: bool, run: fn(&mut T, bool) },
    /// One of `names` in any letter case, the first by default; `run` gets its place.
    Choice { names: &'static [&'static str], run: fn(&mut T, usize) },
}

impl<T> Message<T> {
    /// The message with its arguments, as a reference shows it.
    pub fn form(&self) -> String {
        let arguments = match self.takes {
            Takes::Nothing(_) => return self.name.into(),
            Takes::Words { form, .. } => form,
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
        let refusal = || {
            let given = if arguments.is_empty() { "nothing".into() } else { quoted(&words(arguments)) };
            format!("{} takes {}, and got {given}", self.name, self.wanted())
        };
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

/// Atoms as a message box shows them.
pub fn words(atoms: &[Atom]) -> String {
    atoms.iter().map(Atom::to_string).collect::<Vec<_>>().join(" ")
}
