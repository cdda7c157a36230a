//! Small conversions that the objects share.

use gomax_core::suggest::quoted;

use crate::Atom;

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
