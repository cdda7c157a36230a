//! The verbs of translators.

use super::{Verb, verb};
use crate::{
    Engine, Failure, Kind, arguments::Arguments, failure::Outcome, function::UNCHECKED, limits::MAX_DIMENSIONS,
    morph::Id,
};

pub(super) const VERBS: &[Verb] = &[
    verb("translate", "X", "answer translate NAME VALUE", |engine, id, words| {
        let name = engine.morphs[id].name.clone();
        engine.translate(id, words.number()?, move |engine, value| {
            engine.answer("translate", &name, [value]);
            Ok(())
        })
    }),
    verb("values", "[V...]", "replace its own table", |engine, id, words| {
        engine.morphs.splice_values(id, 0..engine.morphs[id].value_count(), &words.numbers()?)
    }),
    verb("modulus", "N", "added for each time round the table (default 12)", |engine, id, words| {
        words.number().map(|modulus| engine.morphs.edit(id).translator_mut().modulus = modulus)
    }),
    verb("offset", "N", "added to each result of the table (default 0)", |engine, id, words| {
        words.number().map(|offset| engine.morphs.edit(id).translator_mut().offset = offset)
    }),
    verb("table", "SHAPE [D] [?]", "read the table live from dimension D of a shape, or off", table),
    verb(
        "function",
        "[FUNCTION...]",
        "an expression of x, or call, in place of the table; nothing takes it away",
        |engine, id, words| {
            let function = if words.is_over() { None } else { Some(engine.function(words.all())?) };
            engine.morphs.edit(id).translator_mut().function = function;
            Ok(())
        },
    ),
    verb("complexity", "N", "its rank in the metric information (default 0)", |engine, id, words| {
        words.number().map(|complexity| engine.morphs.edit(id).translator_mut().complexity = complexity)
    }),
];

fn table(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let table = match engine.named_or_off(words, Kind::Shape)? {
        None => None,
        Some(shape) if words.rest.len() == 2 => {
            Some((shape, words.place(MAX_DIMENSIONS, "dimension")?)).filter(|_| words.accept(UNCHECKED))
        }
        Some(shape) => Some((shape, words.dimension(engine.morphs[shape].shape())?)),
    };
    if !words.is_over() {
        return Err(Failure::args("table takes SHAPE D, or off; drop the rest"));
    }
    let translator = engine.morphs.edit(id).translator_mut();
    translator.table = table;
    translator.function.take_if(|_| table.is_some());
    Ok(())
}
