//! Reads a Standard MIDI File into a shape.

use midly::Timing;

use super::{Take, song::Song, track::Event};
use crate::{
    Engine, Output,
    arguments::{Arguments, ticks},
    engine::Task,
    failure::Outcome,
    morph::Id,
    score::read_file,
};

/// Microseconds a beat, until a file says otherwise.
const DEFAULT_TEMPO: f64 = 500_000.0;

pub(crate) fn import(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let name = words.file();
    let Song { timing, events, flaws } = Song::parse(&read_file(&name, "mid", words.surroundings)?)?;
    let notes = events.iter().filter(|(_, event)| matches!(event, Event::Key(_, key) if key.velocity > 0.0)).count();
    let morph = &engine.morphs[id];
    engine.morphs.check_room(morph.value_count(), notes * morph.shape().dimensions())?;
    engine.set_recording(id, false)?;
    engine.morphs.splice_values(id, 0..engine.morphs[id].value_count(), &[])?;

    // Time is summed in microseconds times pulses a beat, which is exact, and each moment is rounded on its own.
    let (mut tempo, pulses_a_beat) = match timing {
        Timing::Metrical(pulses) => (DEFAULT_TEMPO, f64::from(pulses.as_int())),
        Timing::Timecode(frames, pulses) => (1e6, f64::from(frames.as_f32()) * f64::from(pulses)),
    };
    let (mut take, mut time, mut last_pulse, mut tick) = (Take::default(), 0.0, 0, 0);
    for (pulse, event) in events {
        time += (pulse - std::mem::replace(&mut last_pulse, pulse)) as f64 * tempo;
        tick = ticks(time * engine.clock.pace.rate() / (pulses_a_beat * 1e6) + 0.5);
        match (event, timing) {
            (Event::Key(track, key), _) => take.note(&mut engine.morphs, id, tick, track, key)?,
            (Event::Tempo(new), Timing::Metrical(_)) => tempo = new,
            _ => {}
        }
    }
    take.finish(&mut engine.morphs, id, tick);
    if let Some(flaws) = flaws.describe() {
        engine.queue(Task::Emit(Output::Warning(format!("the notes of {name} are imported, but {flaws}"))));
    }
    Ok(())
}
