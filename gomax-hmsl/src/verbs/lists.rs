//! `add`, `insert` and `remove` for children, shapes and steps.

use std::sync::Arc;

use super::{Verb, verb};
use crate::{
    Engine, Kind,
    arguments::Arguments,
    failure::{Outcome, at_most},
    limits::MAX_VALUES,
    morph::{Id, PLAYABLE},
    step::Step,
};

pub(super) const CHILDREN: &[Verb] = &[
    verb("add", "CHILD...", "append children", add_members),
    verb("insert", "I CHILD...", "insert children before child I", insert_members),
    verb("remove", "[FROM TO]", "take children out, and stop them if they run under it", remove_members),
];

pub(super) const SHAPES: &[Verb] = &[
    verb("add", "SHAPE...", "append shapes", add_members),
    verb("insert", "I SHAPE...", "insert shapes before shape I", insert_members),
    verb("remove", "[FROM TO]", "take shapes out", remove_members),
];

pub(super) const STEPS: &[Verb] = &[
    verb(
        "add",
        "MESSAGE...",
        "append a step: any message, in which &(expr) is worked out each time",
        |engine, id, words| put_step(engine, id, engine.morphs[id].steps.len(), words),
    ),
    verb("insert", "I MESSAGE...", "insert a step before step I", |engine, id, words| {
        put_step(engine, id, words.gap(engine.morphs[id].steps.len())?, words)
    }),
    verb("put", "I MESSAGE...", "replace step I", |engine, id, words| {
        let (place, step) = (words.place(engine.morphs[id].steps.len(), "step")?, Step::new(words.all())?);
        Arc::make_mut(&mut engine.morphs.edit(id).steps)[place] = step.into();
        Ok(())
    }),
    verb("remove", "[FROM TO]", "take steps out", |engine, id, words| {
        let range = words.range(engine.morphs[id].steps.len(), "step")?;
        Arc::make_mut(&mut engine.morphs.edit(id).steps).drain(range);
        Ok(())
    }),
];

fn add_members(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    put_members(engine, id, engine.morphs[id].members.len(), words)
}

fn insert_members(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    put_members(engine, id, words.gap(engine.morphs[id].members.len())?, words)
}

fn put_members(engine: &mut Engine, id: Id, gap: usize, words: &mut Arguments<'_>) -> Outcome {
    let morph = &engine.morphs[id];
    let new = engine.named(words, if morph.kind == Kind::Player { &[Kind::Shape] } else { PLAYABLE })?;
    engine.morphs.check_members(Some(id), morph.kind, morph.members.len(), &new)?;
    engine.morphs.splice_members(id, gap..gap, &new);
    Ok(())
}

fn remove_members(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let morph = &engine.morphs[id];
    let range = words.range(morph.members.len(), if morph.kind == Kind::Player { "shape" } else { "child" })?;
    for member in engine.morphs.splice_members(id, range, &[]) {
        if !engine.morphs[member].holders.contains_key(&id) {
            engine.stop_child(id, member);
        }
    }
    Ok(())
}

fn put_step(engine: &mut Engine, id: Id, gap: usize, words: &mut Arguments<'_>) -> Outcome {
    let step = Step::new(words.all())?;
    at_most(engine.morphs[id].steps.len() + 1, MAX_VALUES, "steps of one morph", "remove some")?;
    Arc::make_mut(&mut engine.morphs.edit(id).steps).insert(gap, step.into());
    Ok(())
}
