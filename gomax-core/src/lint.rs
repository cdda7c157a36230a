//! What compiles, but is probably not what was meant.

use alloc::{format, string::String, vec, vec::Vec};

use hashbrown::HashSet;

use crate::{
    Atom, Planner,
    model::{Piece, Word},
    suggest::quoted,
};

impl Planner {
    /// A line for each likely slip in the model, with its mend.
    pub fn warnings(&self) -> Vec<String> {
        let operators = &self.model().operators;
        let words =
            operators.iter().flat_map(|operator| operator.out.iter().flatten().map(move |word| (operator, word)));
        let unworked = words.filter_map(|(operator, word)| {
            let (text, name) = (quoted(self.forgotten_value(word)?), quoted(self.model().name_of(operator)));
            Some(format!("the operator {name} sends {text} as plain text; write &(...) to work out a value"))
        });
        let mut warnings: Vec<_> =
            self.model().stray_index.clone().into_iter().chain(self.idle_operators()).chain(unworked).collect();
        let mut seen = HashSet::new();
        warnings.retain(|line| seen.insert(line.clone()));
        [warnings, self.model().warnings.clone()].concat()
    }

    /// A line for each operator that plainly never applies or changes nothing.
    pub(crate) fn idle_operators(&self) -> impl Iterator<Item = String> {
        let task = &self.task;
        let mut is_used = vec![false; task.model.operator_names.len()];
        for action in &task.actions {
            let is_used = &mut is_used[task.model.operators[action.first.operator as usize].declaration];
            *is_used = *is_used || !action.terms().any(|term| task.terms.never_applies(&task.model, term));
        }
        task.model.operator_names().zip(is_used).filter(|(_, is_used)| !is_used).map(|(name, _)| {
            format!(
                "no plan can use the operator {}; see that its pre can hold, its cost is 1 or more, and its post changes \
                 something within its domain",
                quoted(name)
            )
        })
    }

    /// The text of a word such as `key+1`, `level[i]`, `&key` or `$(key)`.
    fn forgotten_value<'a>(&self, Word(pieces): &'a Word) -> Option<&'a str> {
        let [Piece::Fixed(Atom::Symbol(text))] = &pieces[..] else { return None };
        let is_marked = text.starts_with('&') || text.starts_with("$(");
        let is_sum = text.split_once(['+', '-', '*', '/', '%']).is_some_and(|(name, rest)| {
            self.model().variable_by_name.contains_key(name) && rest.starts_with(|c: char| c.is_ascii_digit())
        });
        let is_element = text.split_once('[').is_some_and(|(name, _)| self.model().globals.contains_key(name));
        (is_marked || is_sum || is_element).then_some(text)
    }
}
