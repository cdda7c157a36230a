//! Expressions, and the names that they may use.

use std::sync::Arc;

use gomax_core::formula::{Formula, Functions, Lookup};
use gomax_text::suggest::quoted;

use crate::{
    Atom, Engine, Failure, Kind,
    arguments::{is_word, place, symbol, text_of},
    failure::Outcome,
    morph::{Id, PLAYABLE},
};

const FUNCTIONS: Functions = Functions(&[("weight", 0, "weight(lead)"), ("tendency", 2, "tendency(form : 0 : 1)")]);

/// The names that no var may take.
pub(crate) const GIVEN_NAMES: [&str; 9] =
    ["now", "x", "count", "total", "channel", "pitch", "velocity", "true", "false"];

/// Before a function or after a dimension, this word puts off checking it until it is used.
pub(crate) const UNCHECKED: &str = "?";

pub(crate) fn parse(text: &str) -> Outcome<Formula> {
    Formula::parse(text, &FUNCTIONS).map_err(|error| Failure::new("parse", error.message))
}

/// What a translator, a behavior or a stimulus works out.
#[derive(Clone)]
pub(crate) enum Function {
    /// With the words that it was made from.
    Formula(Arc<Formula>, Arc<[Atom]>),
    /// The patch is asked.
    Call,
}

impl Engine {
    pub(crate) fn function(&self, words: &[Atom]) -> Outcome<Function> {
        let (is_checked, words) = match words {
            [only] if is_word(only, "call") => return Ok(Function::Call),
            [first, rest @ ..] if is_word(first, UNCHECKED) => (false, rest),
            _ => (true, words),
        };
        // In a function all is worked out afresh, so &(...) is just a bracket.
        let formula = parse(&text_of(words).replace("&&(", "&& (").replace("&(", "("))?;
        if is_checked {
            self.check_names(&formula)?;
        }
        Ok(Function::Formula(formula.into(), words.into()))
    }

    /// The words that make `function` again, even if a name in it has been deleted.
    pub(crate) fn words_of(&self, function: &Function) -> Vec<Atom> {
        match function {
            Function::Formula(formula, words) => {
                self.check_names(formula).err().map(|_| symbol(UNCHECKED)).into_iter().chain(words.to_vec()).collect()
            }
            Function::Call => vec![symbol("call")],
        }
    }

    fn check_names(&self, formula: &Formula) -> Outcome {
        let is_given = |lookup: &Lookup<'_>| lookup.function.is_none() && GIVEN_NAMES.contains(&lookup.name);
        formula.lookups().iter().filter(|lookup| !is_given(lookup)).try_for_each(|lookup| self.source(lookup).map(drop))
    }

    fn source(&self, lookup: &Lookup<'_>) -> Outcome<Id> {
        let kinds = match lookup.function {
            None => &[Kind::Var],
            Some("weight") => PLAYABLE,
            Some(_) => &[Kind::Tstructure],
        };
        self.morphs.find(lookup.name, kinds)
    }

    /// The value of `formula` for the input `x`, in a morph that has run, chosen or been polled `count` times.
    pub(crate) fn evaluate(&self, formula: &Formula, x: f64, count: u64) -> Outcome<f64> {
        let look_up = |lookup: Lookup<'_>| {
            Ok(match (lookup.function, lookup.name, lookup.numbers) {
                (None, "now", _) => self.clock.now as f64,
                (None, "x", _) => x,
                (None, "count", _) => count as f64,
                (None, "total", _) => self.table.total as f64,
                (None, "pitch", _) => self.heard.pitch,
                (None, "velocity", _) => self.heard.velocity,
                (None, "channel", _) => self.heard.channel.into(),
                (None, ..) => *self.morphs[self.source(&lookup)?].var(),
                (Some(_), _, &[from, to]) => {
                    let grid = &self.morphs[self.source(&lookup)?].structure().tendencies;
                    let child = |value| place(value, grid.len(), "child").map_err(|no| no.within(quoted(lookup.name)));
                    grid[child(from)?][child(to)?]
                }
                (Some(_), ..) => self.morphs[self.source(&lookup)?].timing.weight,
            })
        };
        formula.evaluate(&look_up)?.ok_or_else(Failure::overflow)
    }

    /// Works out the function of `owner` and hands the result to `then`: at once, or when the patch has had its say.
    /// There is no result if the patch does not reply, nor if the function fails, which is reported.
    pub(crate) fn apply(
        &mut self,
        owner: Id,
        function: &Function,
        (x, count): (f64, u64),
        then: impl FnOnce(&mut Self, Option<f64>) + Send + 'static,
    ) {
        let Function::Formula(formula, _) = function else {
            return self.ask(owner, x, |engine, reply| {
                then(engine, reply);
                Ok(())
            });
        };
        let result = self.evaluate(formula, x, count).map_err(|failure| self.in_function_of(owner, failure));
        let result = result.map_err(|failure| self.report(failure)).ok();
        then(self, result);
    }

    pub(crate) fn in_function_of(&self, owner: Id, failure: Failure) -> Failure {
        failure.within(format_args!("the function of {}", quoted(&self.morphs[owner].name)))
    }
}
