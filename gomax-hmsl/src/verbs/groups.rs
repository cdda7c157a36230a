//! The verbs of collections, structures and tstructures.

use super::{Verb, create::body_of_collection, verb};
use crate::{
    Engine, Failure, Kind,
    arguments::{Arguments, is_word, ticks},
    failure::Outcome,
    metrics,
    morph::{Behavior, Id},
};

pub(super) const COLLECTION: &[Verb] = &[
    verb("order", "ORDER", "sequential or parallel", |engine, id, words| {
        body_of_collection(words).map(|body| engine.morphs.edit(id).body = body)
    }),
    verb("space", "D O T", "sort its players from shape O to shape T, and answer place for each", metrics::space),
];

pub(super) const STRUCTURE: &[Verb] = &[
    verb("behavior", "FUNCTION...", "random, weighted, markov, call, or an expression of x, the last choice", behavior),
    verb("length", "N", "the most choices in a pass, or 0 for no limit (default 0)", |engine, id, words| {
        words.at_least(0.0).map(|length| engine.morphs.edit(id).structure_mut().length = ticks(length))
    }),
    verb("last", "I", "its previous choice (default 0)", |engine, id, words| {
        let last = words.place(engine.morphs[id].members.len().max(1), "child")?;
        engine.morphs.edit(id).structure_mut().last = last;
        Ok(())
    }),
];

pub(super) const TSTRUCTURE: &[Verb] = &[
    verb("tendency", "I J N", "how strongly child I leads to child J (0 or more; default 10)", |engine, id, words| {
        let count = engine.morphs[id].members.len();
        let (from, to, tendency) = (words.place(count, "child")?, words.place(count, "child")?, words.at_least(0.0)?);
        engine.morphs.edit(id).structure_mut().tendencies[from][to] = tendency;
        Ok(())
    }),
    verb("tendencies", "N", "fill the grid", |engine, id, words| {
        let tendency = words.at_least(0.0)?;
        engine.morphs.edit(id).structure_mut().tendencies.iter_mut().for_each(|row| row.fill(tendency));
        Ok(())
    }),
];

fn behavior(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let behavior = match words.all() {
        [only] if is_word(only, "random") => Behavior::Random,
        [only] if is_word(only, "weighted") => Behavior::Weighted,
        [only] if is_word(only, "markov") => match engine.morphs[id].kind {
            Kind::Tstructure => Behavior::Markov,
            _ => return Err(Failure::args("a structure has no tendencies; make it a tstructure")),
        },
        function => Behavior::Function(engine.function(function)?),
    };
    engine.morphs.edit(id).structure_mut().behavior = behavior;
    Ok(())
}
