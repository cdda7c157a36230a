//! Reads a Standard MIDI File into a shape.

use midly::Timing;

use super::{Take, song::Song, track::Event};
use crate::{
    Engine, Failure, Kind, Output,
    arguments::{Arguments, ticks},
    engine::Task,
    failure::Outcome,
    morph::{Id, Library, Shape},
    score::read_file,
};

/// Microseconds a beat, until a file says otherwise.
const DEFAULT_TEMPO: f64 = 500_000.0;

/// The slow part of an `import`, which may be done ahead on another thread.
#[derive(Clone, Copy, PartialEq)]
pub struct Importer {
    ticks_a_second: f64,
    dimensions: usize,
}

/// The notes of a file, as the points of a shape.
pub struct Import {
    importer: Importer,
    values: Vec<f64>,
    flaws: Option<String>,
}

impl Importer {
    /// Turns the bytes of a file into points.
    pub fn read(self, bytes: &[u8]) -> Result<Import, Failure> {
        let Song { timing, events, flaws } = Song::parse(bytes)?;
        let notes =
            events.iter().filter(|(_, event)| matches!(event, Event::Key(_, key) if key.velocity > 0.0)).count();
        Library::check_count(notes * self.dimensions)?;
        let mut shape = Shape::new(self.dimensions);

        // Time is summed in microseconds times pulses a beat, which is exact, and each moment is rounded on its own.
        let (mut tempo, pulses_a_beat) = match timing {
            Timing::Metrical(pulses) => (DEFAULT_TEMPO, f64::from(pulses.as_int())),
            Timing::Timecode(frames, pulses) => (1e6, f64::from(frames.as_f32()) * f64::from(pulses)),
        };
        let (mut take, mut time, mut last_pulse, mut tick) = (Take::default(), 0.0, 0, 0);
        for (pulse, event) in events {
            time += (pulse - std::mem::replace(&mut last_pulse, pulse)) as f64 * tempo;
            tick = ticks(time * self.ticks_a_second / (pulses_a_beat * 1e6) + 0.5);
            match (event, timing) {
                (Event::Key(track, key), _) => take.note(&mut shape, tick, track, key),
                (Event::Tempo(new), Timing::Metrical(_)) => tempo = new,
                _ => {}
            }
        }
        take.finish(&mut shape, tick);
        Ok(Import { importer: self, values: shape.values, flaws: flaws.describe() })
    }
}

impl Engine {
    /// What reads a file for the shape of this name, if there is one.
    pub fn importer(&self, shape: &str) -> Option<Importer> {
        self.morphs.id(shape).filter(|&id| self.morphs[id].kind == Kind::Shape).map(|id| self.importer_for(id))
    }

    fn importer_for(&self, id: Id) -> Importer {
        Importer { ticks_a_second: self.clock.pace.rate(), dimensions: self.morphs[id].shape().dimensions() }
    }

    /// Has an `import` of the file `name` take these points, unless the rate or the dimensions have changed since they
    /// were read. With nothing, it takes back what has not been used.
    pub fn supply_import(&mut self, import: Option<(String, Import)>) {
        self.import = import;
    }
}

pub(crate) fn import(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let (name, importer) = (words.file(), engine.importer_for(id));
    let Import { values, flaws, .. } =
        match engine.import.take_if(|(file, it)| *file == name && it.importer == importer) {
            Some((_, import)) => import,
            None => importer.read(&read_file(&name, "mid", words.surroundings)?)?,
        };
    engine.morphs.count_values(engine.morphs[id].value_count(), values.len())?;
    engine.set_recording(id, false)?;
    engine.morphs.edit(id).shape_mut().values = values;
    if let Some(flaws) = flaws {
        engine.queue(Task::Emit(Output::Warning(format!("the notes of {name} are imported, but {flaws}"))));
    }
    Ok(())
}
