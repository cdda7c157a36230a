//! Checks a message's arguments before its object sees them.

use gomax_text::suggest::mend;

use super::{Message, Number, Takes};
use crate::{Atom, Reply, atoms::refusal, words};

impl<T> Message<T> {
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
            Takes::Switch { run, .. } => run(object, number.ok_or_else(refusal)? != 0.0, reply),
            Takes::Choice { names, run } => {
                let given = words(arguments);
                let place = names.iter().position(|name| name.eq_ignore_ascii_case(&given));
                let mend = || mend(&given, names.iter().copied(), "choose one");
                run(object, place.ok_or_else(|| format!("{}; {}", refusal(), mend()))?);
            }
        }
        Ok(())
    }

    /// Gives a new object this setting's default, if it is a setting.
    pub(crate) fn apply_default(&self, object: &mut T, reply: &mut Reply<'_, T>) {
        match self.takes {
            Takes::Whole { default: Some(default), run, .. } => run(object, default),
            Takes::Numbers { numbers, run, .. } => {
                if let Some(defaults) = numbers.iter().map(|number| number.default).collect::<Option<Vec<_>>>() {
                    run(object, &defaults, reply);
                }
            }
            Takes::Switch { default, run } => run(object, default, reply),
            Takes::Choice { run, .. } => run(object, 0),
            Takes::Nothing(_) | Takes::Words { .. } | Takes::Whole { .. } => {}
        }
    }
}

impl Number {
    fn clip(&self, atom: &Atom) -> Option<f64> {
        atom.number()
            .filter(|number| !number.is_nan())
            .map(|number| number.clamp(*self.range.start(), *self.range.end()))
    }
}
