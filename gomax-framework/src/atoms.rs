//! Small conversions that the objects share.

use std::ffi::CString;

use gomax_text::{suggest::quoted, typing_hint};

use crate::Atom;

/// A word as an atom.
pub fn symbol(text: impl Into<String>) -> Atom {
    Atom::Symbol(text.into())
}

/// The values of atoms that are all numbers, and none of them NaN.
pub fn numbers(atoms: &[Atom]) -> Option<Vec<f64>> {
    atoms.iter().map(|atom| atom.number().filter(|number| !number.is_nan())).collect()
}

/// Tells that the message `name` takes something other than `arguments`.
pub fn refusal(name: &str, wanted: &str, arguments: &[Atom]) -> String {
    let given = if arguments.is_empty() { "nothing".into() } else { quoted(&words(arguments)) };
    let hint = arguments.iter().find_map(|atom| if let Atom::Symbol(word) = atom { typing_hint(word) } else { None });
    format!("{name} takes {wanted}, and got {given}") + &hint.map_or(String::new(), |hint| format!("; {hint}"))
}

/// Atoms as a message box shows them.
pub fn words(atoms: &[Atom]) -> String {
    atoms.iter().map(Atom::to_string).collect::<Vec<_>>().join(" ")
}

/// The selector under which an object takes a list: a host may send a number or a bang as one.
pub fn list_selector(atoms: &[Atom]) -> &'static str {
    match atoms {
        [] => "bang",
        [only] if only.number().is_some() => "float",
        _ => "list",
    }
}

/// As many whole characters as fit in `room` bytes with their NUL, and without any other, which C would take for the end.
pub fn c_text(text: &str, room: usize) -> CString {
    let end = (0..room.min(text.len() + 1)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    CString::new(&text[..end]).or_else(|_| CString::new(text[..end].replace('\0', ""))).unwrap_or_default()
}
