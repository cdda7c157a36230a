//! Pd's words as Max writes them.

use super::Source;
use crate::{Result, max::text::quoted, pd::Word, table::lines};

/// The number of a colour such as `#20a0ff`. Max would take its start for an argument.
pub fn rgb(word: &str) -> Option<u32> {
    word.strip_prefix('#').filter(|digits| digits.len() == 6).and_then(|digits| u32::from_str_radix(digits, 16).ok())
}

/// A comment in Max's terms.
pub fn reworded(comment: &str) -> Result<String> {
    let (mut text, mut rest) = (comment.to_string(), comment.to_string());
    for (was, is) in lines(include_str!("../../tables/wording.txt")).filter_map(|line| line.split_once(" => ")) {
        (text, rest) = (text.replace(was, is), rest.replace(was, ""));
    }
    // An OSC address such as /pd means the same in Max.
    match rest
        .split(|letter: char| !letter.is_alphanumeric() && letter != '/')
        .find(|word| matches!(*word, "Pd" | "pd" | "deken"))
    {
        Some(word) => Err(format!("it speaks of {word}; say what Max's comment says in tables/wording.txt")),
        None => Ok(text),
    }
}

impl Source<'_> {
    /// A word of an object box.
    pub(super) fn word(&self, word: &Word) -> Result<String> {
        let Word::Symbol(symbol) = word else {
            return word.number().map(|number| number.to_string()).ok_or(format!("Max cannot take a {word} here"));
        };
        let (start, rest) = match (word.dollar(), self.id) {
            (None, _) => (String::new(), symbol.as_str()),
            (Some((0, rest)), Some(id)) => (id.to_string(), rest),
            (Some((argument @ 0..=9, rest)), None) => (format!("#{argument}"), rest),
            (Some(_), _) => return Err(format!("Max has no argument for {symbol}")),
        };
        if let Some(rgb) = rgb(symbol) {
            Ok(rgb.to_string())
        } else if rest.contains('$') {
            Err(format!("in {symbol}, Max fills in an argument only at the start of a word"))
        } else if symbol.starts_with(['#', '@']) || rest.contains(['"', '\\', '{', '}']) {
            Err(format!("{symbol} has a sign that means more in Max"))
        } else {
            Ok(quoted(&(start + &self.file_name(rest))))
        }
    }

    pub(super) fn words(&self, words: &[Word]) -> Result<Vec<String>> {
        words.iter().map(|word| self.word(word)).collect()
    }

    /// The name of a receiver. A buffer~ cannot share its name with one, so an array's is another.
    pub(super) fn receiver(&self, name: &Word) -> Result<String> {
        if name.symbol().is_some_and(|name| name == "pd" || name.starts_with("pd-")) {
            return Err(format!("{name} is a name of Pd's own"));
        }
        if self.defines(&["v", "value"], name) {
            return Err(format!("Max cannot send to the [value] {name}; use a cord"));
        }
        let is_graphed = self.patch.windows().iter().flat_map(|it| &it.arrays).any(|array| array.first() == Some(name));
        Ok(self.word(name)? + if is_graphed || self.defines(&["array define", "table"], name) { "-in" } else { "" })
    }

    /// Whether the file has a box that starts with one of `classes` and then has this name.
    fn defines(&self, classes: &[&str], name: &Word) -> bool {
        let mut objects =
            self.patch.windows().into_iter().flat_map(|window| &window.items).filter(|it| it.kind == "obj");
        objects
            .any(|item| classes.iter().any(|class| format!("{} ", item.text).starts_with(&format!("{class} {name} "))))
    }

    /// A word, or what the package calls the file that it names.
    fn file_name(&self, word: &str) -> String {
        let name = word.rsplit('/').next().unwrap_or(word);
        match name.strip_suffix(".pd") {
            Some(patch) => patch.strip_suffix("-help").map_or(format!("{patch}.maxpat"), |of| format!("{of}.maxhelp")),
            None => self
                .library
                .media
                .iter()
                .find(|path| word.ends_with(&format!("/{path}")))
                .map_or(word, |path| path)
                .into(),
        }
    }
}
