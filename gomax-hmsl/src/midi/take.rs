//! Turns keys going down and up into points.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::Timeline;
use crate::{
    Engine, Tick,
    executive::Key,
    failure::Outcome,
    morph::{Id, Library},
};

const DURATION: usize = 0;
const ON_TIME: usize = 3;

/// A point, and when its note began.
type Onset = (usize, Tick);

/// A shape that is being filled. It can be played meanwhile, so each point is written as soon as it begins.
#[derive(Default)]
pub(crate) struct Take {
    pub timeline: Timeline,
    /// For each part and voice, the oldest first.
    held: HashMap<(usize, u64), VecDeque<Onset>>,
    latest: Option<Onset>,
}

/// Sets a dimension to the time since the point began, unless an edit has taken it away.
fn measure(morphs: &mut Library, id: Id, dimension: usize, (point, start): Onset, tick: Tick) {
    let shape = morphs.edit(id).shape_mut();
    if dimension < shape.dimensions() {
        shape.set_column(dimension, point, [(tick - start) as f64]);
    }
}

impl Take {
    /// A note ends the oldest of its pitch and channel in the same `part`.
    pub(super) fn note(&mut self, morphs: &mut Library, id: Id, now: Tick, part: usize, key: Key) -> Outcome {
        let (tick, voice) = (self.timeline.at(now), (part, key.voice()));
        let ended = if key.velocity > 0.0 { None } else { self.held.get_mut(&voice).and_then(VecDeque::pop_front) };
        ended.into_iter().for_each(|onset| measure(morphs, id, ON_TIME, onset, tick));
        self.latest.into_iter().for_each(|onset| measure(morphs, id, DURATION, onset, tick));
        if key.velocity > 0.0 {
            let shape = morphs[id].shape();
            let onset = (shape.len(), tick);
            let mut point = vec![0.0, key.pitch, key.velocity, 0.0, key.channel.into()];
            point.resize(shape.dimensions(), 0.0);
            morphs.splice_values(id, shape.span(onset.0..onset.0), &point)?;
            self.held.entry(voice).or_default().push_back(onset);
            self.latest = Some(onset);
        }
        Ok(())
    }

    /// The last point lasts until now, and so do the notes that are still held.
    pub(super) fn finish(self, morphs: &mut Library, id: Id, now: Tick) {
        let tick = self.timeline.at(now);
        self.held.into_values().flatten().for_each(|onset| measure(morphs, id, ON_TIME, onset, tick));
        self.latest.into_iter().for_each(|onset| measure(morphs, id, DURATION, onset, tick));
    }
}

impl Engine {
    pub(crate) fn set_recording(&mut self, id: Id, is_on: bool) -> Outcome {
        if let Some(place) = self.takes.iter().position(|&(shape, _)| shape == id) {
            self.takes.remove(place).1.finish(&mut self.morphs, id, self.clock.now);
        }
        if is_on {
            self.takes.push((id, Take::default()));
            self.morphs.splice_values(id, 0..self.morphs[id].value_count(), &[])?;
        }
        self.morphs.edit(id);
        Ok(())
    }

    /// Gives a key to each shape that is recording. One that has no room for it stops.
    pub(crate) fn record(&mut self, key: Key) {
        for (id, mut take) in std::mem::take(&mut self.takes) {
            match take.note(&mut self.morphs, id, self.clock.now, 0, key) {
                Ok(()) => self.takes.push((id, take)),
                Err(failure) => {
                    take.finish(&mut self.morphs, id, self.clock.now);
                    self.report(failure.within("recording has stopped"));
                }
            }
        }
    }
}
