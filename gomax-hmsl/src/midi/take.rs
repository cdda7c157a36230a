//! Turns keys going down and up into points.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::Timeline;
use crate::{
    Engine, Tick,
    executive::Key,
    failure::Outcome,
    morph::{Id, Shape},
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
fn measure(shape: &mut Shape, dimension: usize, (point, start): Onset, tick: Tick) {
    if dimension < shape.dimensions() {
        shape.set_column(dimension, point, [(tick - start) as f64]);
    }
}

impl Take {
    /// A note ends the oldest of its pitch and channel in the same `part`.
    pub(super) fn note(&mut self, shape: &mut Shape, now: Tick, part: usize, key: Key) {
        let (tick, voice) = (self.timeline.at(now), (part, key.voice()));
        let ended = if key.velocity > 0.0 { None } else { self.held.get_mut(&voice).and_then(VecDeque::pop_front) };
        ended.into_iter().for_each(|onset| measure(shape, ON_TIME, onset, tick));
        self.latest.into_iter().for_each(|onset| measure(shape, DURATION, onset, tick));
        if key.velocity > 0.0 {
            let onset = (shape.len(), tick);
            let point = [0.0, key.pitch, key.velocity, 0.0, key.channel.into()];
            shape.values.extend(point.into_iter().chain(std::iter::repeat(0.0)).take(shape.dimensions()));
            self.held.entry(voice).or_default().push_back(onset);
            self.latest = Some(onset);
        }
    }

    /// The last point lasts until now, and so do the notes that are still held.
    pub(super) fn finish(self, shape: &mut Shape, now: Tick) {
        let tick = self.timeline.at(now);
        self.held.into_values().flatten().for_each(|onset| measure(shape, ON_TIME, onset, tick));
        self.latest.into_iter().for_each(|onset| measure(shape, DURATION, onset, tick));
    }
}

impl Engine {
    pub(crate) fn set_recording(&mut self, id: Id, is_on: bool) -> Outcome {
        if let Some(place) = self.takes.iter().position(|&(shape, _)| shape == id) {
            self.takes.remove(place).1.finish(self.morphs.edit(id).shape_mut(), self.clock.now);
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
            let new_values = if key.velocity > 0.0 { self.morphs[id].shape().dimensions() } else { 0 };
            match self.morphs.count_values(0, new_values) {
                Ok(()) => {
                    take.note(self.morphs.edit(id).shape_mut(), self.clock.now, 0, key);
                    self.takes.push((id, take));
                }
                Err(failure) => {
                    take.finish(self.morphs.edit(id).shape_mut(), self.clock.now);
                    self.report(failure.within("recording has stopped"));
                }
            }
        }
    }
}
