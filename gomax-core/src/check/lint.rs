//! Warns of words in `out(...)` that go out as plain text, where a number or a value was probably meant.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};

use gomax_text::{Lookalike, is_name, number_hint, number_word, plain_form};

use super::{function::usage_of, scope::Scope};
use crate::{
    diagnostic::{Fault, Position},
    model::Kind,
    suggest::quoted,
    syntax::{Message, Operator, Piece, Word},
};

/// A model gets no more of these warnings, which would only flood the console.
pub(super) const MOST_WARNINGS: usize = 100;

const SIGNS: [char; 9] = ['+', '-', '*', '/', '%', '^', '\u{d7}', '\u{f7}', '\u{b7}'];
const BRACKETS: [char; 6] = ['(', ')', '[', ']', '{', '}'];
const VALUE_ADVICE: &str = "write &(...) to work out a value";

struct Linter<'a> {
    scope: Scope<'a>,
    operator: &'a str,
    /// Whether the operator has a `&(...)` in any message.
    sends_values: bool,
    warnings: Vec<Fault>,
    most: usize,
}

/// The first warnings on the operator's messages, up to `most`.
pub(super) fn lint_messages(scope: Scope<'_>, operator: &Operator<'_>, most: usize) -> Vec<Fault> {
    let messages = operator.out.as_deref().unwrap_or_default();
    let sends_values = messages.iter().flatten().any(has_value);
    let mut linter = Linter { scope, operator: operator.name.text, sends_values, warnings: Vec::new(), most };
    for (index, message) in messages.iter().enumerate() {
        linter.lint_words(message);
        if let (Some(last), Some([next, ..])) = (message.last(), messages.get(index + 1).map(Vec::as_slice)) {
            linter.lint_comma(last, next);
        }
    }
    linter.warnings
}

/// A line for each of the `warnings`, with its position in `text`.
pub(super) fn lines(warnings: Vec<Fault>, text: &str) -> Vec<String> {
    let line = |(index, warning): (usize, Fault)| {
        let Position { line, column, .. } = warning.position(text);
        let message =
            if index < MOST_WARNINGS { &warning.message } else { "more such warnings from here on are left out" };
        format!("line {line}, column {column}: {message}")
    };
    warnings.into_iter().enumerate().map(line).collect()
}

fn has_value(word: &Word<'_>) -> bool {
    word.pieces.iter().any(|piece| matches!(piece, Piece::Expr(_)))
}

/// The word with `value` in the place of each `&(...)`.
fn text_with(word: &Word<'_>, value: &str) -> String {
    word.pieces.iter().map(|piece| if let Piece::Text(text) = piece { text } else { value }).collect()
}

/// Whether a sign ties two words into one calculation. `key -1` and `set /level` are two words each.
fn are_tied(left: &Word<'_>, right: &Word<'_>) -> bool {
    let (left, right) = (plain_form(left.text), plain_form(right.text));
    left.ends_with(SIGNS) || right.starts_with(SIGNS) && (right.len() == 1 || !right.starts_with(['-', '/']))
}

impl Linter<'_> {
    fn warn(&mut self, word: &Word<'_>, text: &str, complaint: &str) {
        if self.warnings.len() < self.most {
            let message = format!("the operator {} sends {} {complaint}", quoted(self.operator), quoted(text));
            self.warnings.push(Fault::new(word.at, message));
        }
    }

    fn lint_words(&mut self, message: &Message<'_>) {
        let mut index = 0;
        for run in message.chunk_by(are_tied) {
            if run.len() > 1
                && self.is_calculation(&run.iter().map(|word| text_with(word, "0")).collect::<String>(), run)
            {
                let text = run.iter().map(|word| word.text).collect::<Vec<_>>().join(" ");
                self.warn(&run[0], &text, &format!("as separate words; {VALUE_ADVICE}"));
            } else {
                for (index, word) in (index..).zip(run) {
                    if let Some(advice) = self.advice(message, index) {
                        self.warn(word, word.text, &format!("as plain text; {advice}"));
                    }
                }
            }
            index += run.len();
        }
    }

    /// `last` ends a message, and `next` begins the one after it.
    fn lint_comma(&mut self, last: &Word<'_>, next: &Word<'_>) {
        let is_tight = last.at.after(last.text.len() + 1) == next.at;
        let is_whole = |word: &Word<'_>| plain_form(word.text).parse::<i64>().is_ok();
        if is_tight && is_whole(last) && next.text.starts_with(|c: char| c.is_numeric()) {
            let text = format!("{},{}", last.text, next.text);
            let hint = number_hint(&text).unwrap_or_else(|| "a number takes a decimal point and no comma".into());
            self.warn(
                last,
                &text,
                &format!("split into two messages; {hint}; between messages, put a blank after the comma"),
            );
        }
    }

    /// How to write the word at `index`, if it seems to be a slip.
    fn advice(&self, message: &Message<'_>, index: usize) -> Option<String> {
        let (word, next) = (&message[index], message.get(index + 1));
        let text = text_with(word, "0");
        let is_selector = index == 0 && next.is_some();
        if !self.sends_values && !is_selector && self.scope.local(&text).is_some() {
            return Some(format!("write &({text}) for the value of the parameter"));
        }
        if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return None;
        }
        if text.split('$').skip(1).any(|rest| rest.starts_with(|c: char| c.is_alphanumeric() || "({".contains(c))) {
            return Some(format!("$ has no meaning in a model; {VALUE_ADVICE}"));
        }
        if let Some(hint) = number_hint(word.text).filter(|_| !has_value(word)) {
            return Some(hint);
        }
        if let Some(lookalike) = Lookalike::find(&text) {
            // A dash on its own is punctuation, unless a number follows.
            let precedes_number = || next.is_some_and(|next| number_word(&text_with(next, "0")).is_some());
            let is_punctuation = plain_form(&text) == "-" && !precedes_number();
            return (!is_punctuation).then(|| lookalike.to_string());
        }
        self.is_forgotten_value(word, &text, is_selector).then(|| VALUE_ADVICE.into())
    }

    /// Whether the word is one like `&key`, `level[i]`, `key+1`, `key*by` or `&(key)+12`.
    fn is_forgotten_value(&self, word: &Word<'_>, text: &str, is_selector: bool) -> bool {
        let model = self.scope.model();
        match word.pieces[..] {
            [Piece::Text(_)] => {
                let is_element = text.split_once('[').is_some_and(|(name, _)| model.globals.contains_key(name));
                let is_offset = text.split_once(SIGNS).is_some_and(|(name, rest)| {
                    model.variable_by_name.contains_key(name) && rest.starts_with(|c: char| c.is_ascii_digit())
                });
                // Words such as note-on and synth/gain are often made of the model's own names.
                let parts = || text.split(['-', '/']);
                let is_no_number =
                    |name| model.variable_by_name.get(name).is_some_and(|&var| model.domain(var).kind != Kind::Integer);
                let is_compound = parts().all(is_name) && (is_selector || parts().any(is_no_number));
                let is_calculation = || !is_compound && self.is_calculation(text, core::slice::from_ref(word));
                text.starts_with('&') || is_element || is_offset || is_calculation()
            }
            // Values are joined by - and / to make labels and addresses.
            _ => text.contains(['+', '*']) && self.is_calculation(text, core::slice::from_ref(word)),
        }
    }

    /// Whether `text`, which the `words` make with a 0 for each `&(...)`, is arithmetic on some value of the model.
    fn is_calculation(&self, text: &str, words: &[Word<'_>]) -> bool {
        let is_sign = |c: char| SIGNS.contains(&c) || BRACKETS.contains(&c);
        let text = plain_form(text);
        if !text.contains(is_sign) || text.starts_with(['/', '*', '%']) || text.ends_with(SIGNS) {
            return false;
        }
        let mut reads_a_value = words.iter().any(has_value);
        for operand in text.split(is_sign).filter(|operand| !operand.is_empty()) {
            if self.names_a_value(operand) {
                reads_a_value = true;
            } else if number_word(operand).is_none() && usage_of(operand).is_none() {
                return false;
            }
        }
        reads_a_value
    }

    fn names_a_value(&self, name: &str) -> bool {
        let model = self.scope.model();
        self.scope.local(name).is_some()
            || model.variable_by_name.contains_key(name)
            || model.globals.contains_key(name)
    }
}
