//! Brings what a tick's players will need into the processor's cache.
//!
//! A note follows a chain of pointers, from the agenda to a player, its shape and its point. With thousands of players
//! each link is a wait for memory. Following one link of all the chains at a time lets those waits overlap.

use std::hint::black_box;

use crate::{
    Engine, Tick,
    morph::{Body, Id, Morph},
};

/// A smaller agenda stays in the cache anyway.
const LEAST_RUNS: usize = 256;
/// More would push one another out of it.
const MOST_AHEAD: usize = 256;

impl Engine {
    pub(super) fn read_ahead(&self, tick: Tick) {
        if self.agenda.len() < LEAST_RUNS {
            return;
        }
        let mut due = [(Id::FIRST, 0); MOST_AHEAD];
        let places = self.agenda.iter().take_while(|&&(due, _)| due == tick);
        let count = due.iter_mut().zip(places).map(|(entry, (_, place))| entry.0 = place.morph()).count();
        let due = &mut due[..count];
        for (id, point) in due.iter_mut() {
            let Some(Morph { run: Some(run), timing, .. }) = self.morphs.get(*id) else { continue };
            *point = black_box((run.point, run.due, run.has_complained, timing.duration, timing.repeat)).0;
        }
        for (id, _) in due.iter_mut() {
            let Some(Morph { body: Body::Player(player), run: Some(run), members, .. }) = self.morphs.get(*id) else {
                continue;
            };
            black_box(player.instrument.and_then(|instrument| self.morphs.get(instrument)));
            *id = members.get(run.member).copied().unwrap_or(*id);
        }
        for &(id, point) in due.iter() {
            let Some(Morph { body: Body::Shape(shape), .. }) = self.morphs.get(id) else { continue };
            black_box(shape.point(point).unwrap_or(&shape.values).first().copied());
        }
    }
}
