//! The verbs of actions and vars.

use super::{Verb, values::WholeNumbers, verb};
use crate::{
    Failure,
    arguments::{Arguments, is_word},
    failure::Outcome,
    morph::Stimulus,
    step::{Step, Steps},
};

pub(super) const VERBS: &[Verb] = &[
    verb("on", "[0/1]", "turn it on; with 0, off", |engine, id, words| {
        engine.turn(id, words.is_over() || words.switch()?);
        Ok(())
    }),
    verb("off", "", "turn it off (the default), so that it is passed over", |engine, id, _| {
        engine.turn(id, false);
        Ok(())
    }),
    verb("toggle", "", "turn it on if it is off, and off if it is on", |engine, id, _| {
        engine.turn(id, !engine.morphs[id].action().is_on);
        Ok(())
    }),
    verb("fire", "", "respond with no poll", |engine, id, _| {
        engine.respond(id, None);
        Ok(())
    }),
    verb("priority", "N", "0 (the highest, and the default) to 3", |engine, id, words| {
        words.whole(0..=3).map(|priority| engine.set_priority(id, priority as usize))
    }),
    verb("stimulus", "FUNCTION...", "an expression (default false), call, or note", |engine, id, words| {
        let stimulus = match words.all() {
            [only] if is_word(only, "note") => Stimulus::Note,
            [only] if is_word(only, "false") => Stimulus::Never,
            function => Stimulus::Function(engine.function(function)?),
        };
        engine.morphs.edit(id).action_mut().stimulus = stimulus;
        Ok(())
    }),
    verb("init", "[MESSAGE...]", "the step that runs as it turns on", |engine, id, words| {
        lone_step(words).map(|steps| engine.morphs.edit(id).action_mut().init = steps)
    }),
    verb("term", "[MESSAGE...]", "the step that runs as it turns off", |engine, id, words| {
        lone_step(words).map(|steps| engine.morphs.edit(id).action_mut().term = steps)
    }),
];

pub(super) const VAR: &[Verb] = &[
    verb("set", "V", "give it a value", |engine, id, words| {
        words.number().map(|value| *engine.morphs.edit(id).var_mut() = value)
    }),
    verb("random", "LO HI", "draw evenly: a whole number if both are whole, ends included", |engine, id, words| {
        let (low, high) = words.bounds()?;
        let value = match low.fract() == 0.0 && high.fract() == 0.0 {
            true => WholeNumbers::between((low, high))?.draw(&mut engine.dice),
            false => {
                Some(high - low).filter(|width| width.is_finite()).ok_or_else(Failure::overflow)?
                    * engine.dice.fraction()
                    + low
            }
        };
        *engine.morphs.edit(id).var_mut() = value;
        Ok(())
    }),
    verb("take", "SHAPE I D", "take dimension D of point I", |engine, id, words| {
        let shape = engine.shape_named(words)?;
        let (point, dimension) = (words.place(shape.len(), "point")?, words.dimension(shape)?);
        let value = shape.values[point * shape.dimensions() + dimension];
        *engine.morphs.edit(id).var_mut() = value;
        Ok(())
    }),
];

fn lone_step(words: &mut Arguments<'_>) -> Outcome<Steps> {
    Ok(if words.is_over() { Steps::default() } else { vec![Step::new(words.all())?.into()].into() })
}
