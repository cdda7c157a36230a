//! The messages to the whole engine.

use super::{Command, command, create};
use crate::{
    Atom, Engine, Failure, Output, Tick,
    arguments::{Arguments, is_word, number, symbol, text_of},
    engine::{Pace, Source, Task},
    executive::{DEFAULT_PRIORITY_WEIGHTS, Key, Perform},
    failure::Outcome,
    metrics,
    midi::{self, Capture},
    score,
};

const RATES: std::ops::RangeInclusive<f64> = 0.001..=1e6;
/// The clock stays far enough from the end of its numbers that no wait can pass it.
const LAST_TICK: Tick = 1 << 53;
const IN_AN_EVENT: &[Source] = &[Source::Step, Source::Answer];

pub(super) const TOPICS: &[(&str, &[Command])] = &[
    ("Making morphs", create::COMMANDS),
    ("Time and files", TIME_AND_FILES),
    ("Performing, and the patch", PERFORMANCE),
];

pub(crate) fn commands() -> impl Iterator<Item = &'static Command> {
    TOPICS.iter().flat_map(|(_, commands)| commands.iter())
}

const TIME_AND_FILES: &[Command] = &[
    command(
        "stop",
        "",
        "stop every morph and note, and pause the polls until the next start, on or perform",
        |engine, _| {
            engine.stop_everything();
            Ok(())
        },
    ),
    command("read", "FILE...", "stop, and replace all morphs with those of a score", score::read),
    command("write", "FILE...", "save all morphs, rate, perform and parser as a score", score::write),
    command("rate", "N", "ticks a second (0.001 to 1000000; default 1000)", |engine, words| {
        set_pace(engine, Pace::Rate(words.number()?))
    }),
    command("tempo", "BPM TICKS", "set the rate from beats a minute and ticks a beat", |engine, words| {
        set_pace(engine, Pace::Tempo { beats_a_minute: words.at_least(0.0)?, ticks_a_beat: words.at_least(0.0)? })
    }),
    command("now", "", "answer now TICK", |engine, _| {
        engine.queue(Task::Emit(Output::Status(vec![symbol("now"), number(engine.clock.now as f64)])));
        Ok(())
    }),
    command("clock", "SOURCE", "host (default) or manual; stops every morph and sets the tick to 0", clock),
    command("advance", "N", "step the manual clock, running each event at its own tick", |engine, words| {
        let ticks = distance(engine, words)?;
        if !engine.clock.is_manual {
            return Err(Failure::args("the host drives the clock; send clock manual first, or use jump"));
        }
        engine.clock.reach += ticks;
        Ok(())
    }),
    command("jump", "N", "move the clock on at once, so that the events passed run late", |engine, words| {
        distance(engine, words).map(|ticks| engine.clock.jump(ticks))
    }),
    command("stamp", "0/1", "send now TICK before the first output of each tick (default 0)", |engine, words| {
        words.switch().map(|is_on| engine.has_stamps = is_on)
    }),
    command("seed", "N", "make all chance repeat exactly", |engine, words| {
        words.number().map(|seed| engine.dice = gomax_core::Dice::new(seed.floor() as i64 as u64))
    }),
    command("capture", "", "start keeping the notes that are played", |engine, _| {
        engine.capture = Some(Capture::new(engine.clock.now, engine.clock.pace));
        Ok(())
    }),
    command("export", "FILE...", "save the notes since capture as a Standard MIDI File", midi::export),
];

const PERFORMANCE: &[Command] = &[
    command(
        "perform",
        "MODE [W0 W1 W2 W3]",
        "poll the actions each tick: off (default), all, or weighted by priority (21 13 8 5)",
        perform,
    ),
    command("parser", "0/1", "listen to note (default 1)", |engine, words| {
        words.switch().map(|is_on| engine.has_parser = is_on)
    }),
    command(
        "note",
        "PITCH VELOCITY [CHANNEL]",
        "a key: sets those names, is recorded, and fires the actions with stimulus note",
        |engine, words| {
            let (pitch, velocity) = (words.number()?, words.at_least(0.0)?);
            let channel = if words.is_over() { 1 } else { words.whole(0..=create::LAST_CHANNEL)? as u32 };
            engine.hear(Key { pitch, velocity, channel });
            Ok(())
        },
    ),
    command(
        "metric",
        "KIND D A B [SCALING]",
        "compare two shapes: olm, ocm, ulm, ucm (absolute or relative), old, ocd, uld, ucd, correlation, information",
        metrics::metric,
    ),
    command("if", "N MESSAGE...", "do MESSAGE unless N is 0", conditional),
    command("out", "WORDS...", "send WORDS from the left outlet", |engine, words| {
        engine.queue(Task::Emit(Output::Music(words.all().into())));
        Ok(())
    }),
    command("call", "[WORDS...]", "send call WORDS from the right outlet", |engine, words| {
        engine.queue(Task::Emit(Output::Status([&[symbol("call")], words.all()].concat())));
        Ok(())
    }),
    command("reply", "VALUE", "give the value that a function's call asks for, during the call", |engine, words| {
        match engine.reply(words.number()?) || engine.scene.source == Source::Answer {
            true => Ok(()),
            false => Err(Failure::args("nothing is calling; reply straight from the right outlet, with no delay")),
        }
    }),
    command("bind", "[NAME]", "be shown by each [hmsl_gui NAME]", |engine, words| {
        engine.queue(Task::Emit(Output::Bind((!words.is_over()).then(|| text_of(words.all())))));
        Ok(())
    }),
];

fn set_pace(engine: &mut Engine, pace: Pace) -> Outcome {
    if !RATES.contains(&pace.rate()) {
        let (rate, least, most) = (pace.rate(), RATES.start(), RATES.end());
        return Err(Failure::args(format!("that is {rate} ticks a second; keep it from {least} to {most}")));
    }
    engine.set_pace(pace);
    Ok(())
}

impl Engine {
    pub(crate) fn set_pace(&mut self, pace: Pace) {
        self.clock.set_pace(pace);
        if let Some(capture) = &mut self.capture {
            capture.pace(self.clock.now, pace);
        }
    }
}

fn clock(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    engine.forbid(IN_AN_EVENT)?;
    let is_manual = words.choice(&["host", "manual"])? == 1;
    engine.stop_everything();
    engine.then(move |engine| {
        let now = engine.clock.now;
        engine.takes.iter_mut().for_each(|(_, take)| take.timeline.rewind(now));
        engine.capture.iter_mut().for_each(|capture| capture.timeline.rewind(now));
        engine.clock.restart(is_manual);
        (engine.stamped, engine.repeats) = Default::default();
        engine.rewind_actions();
        // The patch may have answered the last notes' ends with new notes.
        engine.stop_everything();
        engine.table.is_paused = false;
        Ok(())
    });
    Ok(())
}

/// How far `advance` or `jump` goes.
fn distance(engine: &Engine, words: &mut Arguments<'_>) -> Outcome<Tick> {
    engine.forbid(IN_AN_EVENT)?;
    let ticks = Some(words.at_least(0.0)? as Tick).filter(|&ticks| ticks <= LAST_TICK.saturating_sub(engine.clock.now));
    ticks.ok_or_else(|| Failure::args("that is past the end of the clock; give fewer ticks"))
}

fn perform(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let perform = match (words.choice(&["off", "all", "weighted"])?, words.rest.len()) {
        (0, 0) => Perform::Off,
        (1, 0) => Perform::All,
        (2, 0) => Perform::Weighted(DEFAULT_PRIORITY_WEIGHTS),
        (2, 4) => {
            Perform::Weighted([words.at_least(0.0)?, words.at_least(0.0)?, words.at_least(0.0)?, words.at_least(0.0)?])
        }
        _ => return Err(Failure::args("only weighted takes weights; give it all four or none")),
    };
    if std::mem::replace(&mut engine.table.perform, perform) != perform {
        engine.table.close_tick(engine.clock.now);
    }
    engine.table.resume(engine.clock.now);
    Ok(())
}

fn conditional(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    // A loop, so that no run of ifs is too long for the stack.
    while words.switch()? {
        if !matches!(words.rest, [keyword, Atom::Integer(_) | Atom::Float(_), _, ..] if is_word(keyword, "if")) {
            return engine.dispatch(words.rest, words.surroundings);
        }
        words.accept("if");
    }
    Ok(())
}
