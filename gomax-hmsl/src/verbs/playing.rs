//! The verbs of all that can start, and those of players and jobs.

use super::{Verb, verb};
use crate::{
    Engine, Failure, Kind,
    arguments::{Arguments, ticks},
    failure::Outcome,
    limits::MAX_DIMENSIONS,
    morph::Id,
};

pub(super) const VERBS: &[Verb] = &[
    verb("start", "", "start it, from the top if it is running; done NAME tells of its end", |engine, id, _| {
        engine.start(id);
        Ok(())
    }),
    verb("stop", "", "end it now, with all under it and their notes; its parent goes on", |engine, id, _| {
        engine.stop(id);
        Ok(())
    }),
    verb("finish", "", "make this pass the last", |engine, id, _| {
        engine.morphs[id].run.iter_mut().for_each(|run| run.is_last_pass = true);
        Ok(())
    }),
    verb("repeat", "N", "how many passes, or -1 for no end (default 1)", |engine, id, words| {
        let passes = words.at_least(-1.0)?;
        engine.morphs.edit(id).timing.repeat = (passes >= 0.0).then(|| ticks(passes));
        Ok(())
    }),
    verb("startdelay", "TICKS", "the wait before the first pass (default 0)", |engine, id, words| {
        words.ticks().map(|ticks| engine.morphs.edit(id).timing.start_delay = ticks)
    }),
    verb("repeatdelay", "TICKS", "the wait between passes (default 0)", |engine, id, words| {
        words.ticks().map(|ticks| engine.morphs.edit(id).timing.repeat_delay = ticks)
    }),
    verb("stopdelay", "TICKS", "the wait after the last pass (default 0)", |engine, id, words| {
        words.ticks().map(|ticks| engine.morphs.edit(id).timing.stop_delay = ticks)
    }),
    verb("weight", "N", "how likely a structure is to choose it (0 or more; default 1)", |engine, id, words| {
        words.at_least(0.0).map(|weight| engine.morphs.edit(id).timing.weight = weight)
    }),
];

pub(super) const PLAYER: &[Verb] = &[
    verb("instrument", "INSTRUMENT", "where its points go, or off for the defaults", |engine, id, words| {
        let instrument = engine.named_or_off(words, Kind::Instrument)?;
        engine.morphs.edit(id).player_mut().instrument = instrument;
        Ok(())
    }),
    verb("durdim", "D", "the dimension of durations, or -1 to use duration (default 0)", |engine, id, words| {
        dimension(engine, id, words).map(|dimension| engine.morphs.edit(id).player_mut().duration_dimension = dimension)
    }),
    verb("ondim", "D", "the dimension of on-times, or -1 to use duty (default -1)", |engine, id, words| {
        dimension(engine, id, words).map(|dimension| engine.morphs.edit(id).player_mut().on_dimension = dimension)
    }),
    verb("duty", "ON TOTAL", "the share of its duration that a note lasts (default 4 5)", |engine, id, words| {
        let duty = (words.at_least(0.0)?, words.at_least(0.0)?);
        if duty.1 == 0.0 {
            return Err(Failure::args("this divides by zero; give a TOTAL above 0"));
        }
        engine.morphs.edit(id).player_mut().duty = duty;
        Ok(())
    }),
];

pub(super) const PACED: &[Verb] = &[
    verb(
        "duration",
        "TICKS",
        "a job's wait (at least 1), or a player's under durdim -1 (default 8)",
        |engine, id, words| words.number().map(|duration| engine.morphs.edit(id).timing.duration = duration),
    ),
    verb(
        "schedule",
        "KIND",
        "epochal (default) catches up after lateness; durational does not",
        |engine, id, words| {
            words.choice(&["epochal", "durational"]).map(|kind| engine.morphs.edit(id).timing.is_durational = kind == 1)
        },
    ),
    verb(
        "toolate",
        "TICKS",
        "skip an epochal event that is so late (1 or more; default 18000)",
        |engine, id, words| {
            words.at_least(1.0).map(|lateness| engine.morphs.edit(id).timing.too_late = ticks(lateness))
        },
    ),
];

pub(super) const JOB: &[Verb] = &[verb("done", "", "end this pass when the wait is over", |engine, id, _| {
    engine.morphs[id].run.iter_mut().for_each(|run| run.is_done = true);
    Ok(())
})];

/// -1, or a dimension of the player's widest shape.
fn dimension(engine: &Engine, id: Id, words: &mut Arguments<'_>) -> Outcome<Option<u8>> {
    let widths = engine.morphs[id].members.iter().map(|&shape| engine.morphs[shape].shape().dimensions());
    Ok(words.whole(-1..=widths.max().unwrap_or(MAX_DIMENSIONS) as i64 - 1)?.try_into().ok())
}
