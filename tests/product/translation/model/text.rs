//! Text as atoms, and back.

use gomax_objects::Atom;

use super::Message;

pub fn bang() -> Message {
    vec![Atom::Symbol("bang".into())]
}

pub fn is_bang(message: &[Atom]) -> bool {
    message == bang()
}

/// A number with a point is a float. A bare comma or semicolon is a word of its own.
pub fn atoms(text: &str) -> Message {
    let spaced = text.replace("\\,", "\0").replace(',', " , ").replace(';', " ; ").replace('\0', ",");
    let word = |word: &str| match (word.parse(), word.parse()) {
        (Ok(whole), _) => Atom::Integer(whole),
        (_, Ok(float)) if word.contains('.') => Atom::Float(float),
        _ => Atom::Symbol(word.into()),
    };
    let part = |(place, part): (usize, &str)| match place % 2 {
        0 => part.split_whitespace().map(word).collect(),
        _ => vec![Atom::Symbol(part.into())],
    };
    spaced.split('"').enumerate().flat_map(part).collect()
}

pub fn shown(message: &[Atom]) -> String {
    let word = |atom: &Atom| match atom {
        Atom::Float(float) if float.fract() == 0.0 => format!("{float}."),
        _ => atom.to_string(),
    };
    message.iter().map(word).collect::<Vec<_>>().join(" ")
}

/// Fills in a `#0` to `#9` that starts a word.
pub fn with_arguments(atom: &Atom, arguments: &[Atom]) -> Atom {
    let text = atom.to_string();
    let Some(place) = text.strip_prefix('#').and_then(|rest| rest.get(..1)?.parse::<usize>().ok()) else {
        return atom.clone();
    };
    match (arguments.get(place), &text[2..]) {
        _ if arguments.is_empty() => atom.clone(),
        (argument, "") => argument.cloned().unwrap_or(Atom::Integer(0)),
        (argument, rest) => Atom::Symbol(argument.map_or("0".into(), |it| shown(std::slice::from_ref(it))) + rest),
    }
}

/// C's, for one number or word.
pub fn sprintf(format: &str, atom: &Atom) -> Option<String> {
    let format = format.replace("%%", "\0");
    let (before, rest) = format.split_once('%')?;
    let end = rest.find(['d', 'f', 's'])?;
    let filled = match (&rest[..end], &rest[end..=end], atom) {
        ("l", "d", Atom::Integer(whole)) => whole.to_string(),
        (flags, "f", Atom::Float(float)) => {
            format!("{float:.*}", flags.strip_prefix('.').map_or(Some(6), |digits| digits.parse().ok())?)
        }
        ("", "s", Atom::Symbol(word)) => word.clone(),
        _ => return None,
    };
    Some(format!("{before}{filled}{}", &rest[end + 1..]).replace('\0', "%"))
}
