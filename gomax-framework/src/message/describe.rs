//! A message in words, for references and errors.

use super::{Message, Number, Takes};
use crate::{Atom, words};

impl<T> Message<T> {
    /// The message with its arguments, as a reference shows it.
    pub fn form(&self) -> String {
        let arguments = match self.takes {
            Takes::Nothing(_) | Takes::Words { form: "", .. } => return self.name.into(),
            Takes::Words { form, .. } => form,
            Takes::Numbers { numbers, required, .. } => &number_form(numbers, required),
            Takes::Whole { .. } => "N",
            Takes::Switch { .. } => "0/1",
            Takes::Choice { .. } => "NAME",
        };
        format!("{} {arguments}", self.name)
    }

    pub(crate) fn names_a_file(&self) -> bool {
        matches!(self.takes, Takes::Words { form, .. } if form.contains("FILE"))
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

    pub(super) fn wanted(&self) -> String {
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
