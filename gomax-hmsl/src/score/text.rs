//! Between messages and the text of a score.
//!
//! Blanks split words. A line end or `;` ends a message, and `//` starts a comment, though not within an address such
//! as `osc://host`. A backslash makes the next character plain, and its word a symbol.

use gomax_text::is_blank;

use crate::Atom;

/// Each message in `text`, with the number of its line.
pub fn messages_in(text: &str) -> Vec<(usize, Vec<Atom>)> {
    let mut messages = Vec::new();
    let mut word = String::new();
    for (line, number) in text.split('\n').zip(1..) {
        let (mut message, mut is_symbol) = (Vec::new(), false);
        let mut characters = line.chars().peekable();
        loop {
            let next =
                characters.next().filter(|&c| c != '/' || characters.peek() != Some(&'/') || word.ends_with(':'));
            match next {
                Some('\\') => {
                    word.push(characters.next().unwrap_or('\\'));
                    is_symbol = true;
                    continue;
                }
                Some(c) if c != ';' && !is_blank(c) => {
                    word.push(c);
                    continue;
                }
                _ if word.is_empty() => {}
                _ if std::mem::take(&mut is_symbol) => message.push(Atom::Symbol(word.clone())),
                _ => message.push(Atom::from_word(&word)),
            }
            word.clear();
            if matches!(next, None | Some(';')) && !message.is_empty() {
                messages.push((number, std::mem::take(&mut message)));
            }
            if next.is_none() {
                break;
            }
        }
    }
    messages
}

/// The text that [`messages_in`] reads as `message`.
pub fn line_of(message: &[Atom]) -> String {
    let mut line = String::new();
    for atom in message {
        if !line.is_empty() {
            line.push(' ');
        }
        let Atom::Symbol(word) = atom else {
            line += &atom.to_string();
            continue;
        };
        if Atom::from_word(word).number().is_some() {
            line.push('\\');
        }
        for c in word.chars() {
            if is_blank(c) || c == ';' || c == '\\' || c == '/' && line.ends_with('/') {
                line.push('\\');
            }
            line.push(if matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c });
        }
    }
    line
}
