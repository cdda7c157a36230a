//! What an OSC message asks of the `[gomax]` object.

use std::path::Path;

use gomax_core::{Atom, suggest::quoted};
use gomax_ensemble::AddressPattern;
use gomax_objects::{
    Gomax, Object, Takes,
    osc::{self, OscMessage},
};

use crate::arguments::atoms;

/// To answer these would let two servers talk for ever.
const NEVER_ANSWERED: [&str; 3] = ["out", "error", "console"];

/// A selector and its arguments for each message that the address matches, or else a line for the sender. The parts
/// of the address after `/gomax/NAME` are leading words.
pub fn from_message<'a>(message: &'a OscMessage, model: &Path) -> Result<Vec<(&'a str, Vec<Atom>)>, String> {
    let no_address = || format!("no address {}; write it as /gomax/goal", quoted(&message.addr));
    let parts: Vec<_> = message.addr.split('/').collect();
    let ["", root, name, ref words @ ..] = parts[..] else { return Err(no_address()) };
    if !AddressPattern::new(root).matches("gomax") {
        return Err(no_address());
    }
    if NEVER_ANSWERED.contains(&name) {
        return Ok(Vec::new());
    }
    let pattern = AddressPattern::new(name);
    let mut selectors: Vec<_> = Gomax::MESSAGES.iter().map(|row| row.name).filter(|row| pattern.matches(row)).collect();
    if selectors.is_empty() {
        // The object says what is wrong with it.
        selectors.push(name);
    }
    let text =
        osc::text(&message.args).ok_or_else(|| format!("{} takes only words and numbers", quoted(&message.addr)))?;
    let (words, values) = (atoms(words), atoms(&[text]));
    let button = if let [argument] = &message.args[..] { osc::button_value(argument) } else { None };

    let mut requests = Vec::new();
    for selector in selectors {
        match button.filter(|&value| is_button(selector, &words, value, model)) {
            Some(0.0) => {}
            Some(_) => requests.push((selector, words.clone())),
            None => requests.push((selector, [&words[..], &values].concat())),
        }
    }
    Ok(requests)
}

/// Whether a message's only number is a button's state, because the `words` of the address leave no place for it.
fn is_button(selector: &str, words: &[Atom], value: f64, model: &Path) -> bool {
    let Some(row) = Gomax::MESSAGES.iter().find(|row| row.name == selector) else { return false };
    let is_on_or_off = value == 0.0 || value == 1.0;
    match (selector, words) {
        _ if matches!(row.takes, Takes::Nothing(_)) => true,
        ("get", _) => true,
        ("parse", []) => {
            let names_a_file = |ending| model.with_file_name(format!("{value}{ending}")).is_file();
            is_on_or_off && !names_a_file("") && !names_a_file(".gomax")
        }
        ("goal" | "plan" | "why" | "set", [.., _]) | ("via", [_, .., _]) => is_on_or_off && ends_a_condition(words),
        ("via" | "style", _) | (_, []) => false,
        ("steps", [_]) => is_on_or_off,
        _ => true,
    }
}

/// `key=60`, `!armed`, `key 60` and `scene calm` are whole. `key`, `key>` and `armed` can take a value.
fn ends_a_condition(words: &[Atom]) -> bool {
    const COMPARISONS: [char; 3] = ['=', '<', '>'];
    let is_whole = |word: &Atom| {
        let word = word.to_string();
        word.starts_with('!') || word.contains(COMPARISONS) && !word.ends_with(COMPARISONS)
    };
    let is_name = |word: &Atom| word.number().is_none() && !is_whole(word);
    match words {
        [.., last] if last.to_string().ends_with(COMPARISONS) => false,
        [.., last] if !is_name(last) => true,
        // Names come in pairs of a variable and its value.
        _ => words.iter().rev().take_while(|word| is_name(word)).count().is_multiple_of(2),
    }
}
