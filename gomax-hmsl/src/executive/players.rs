//! The passes of players, productions and jobs.

use gomax_text::suggest::quoted;

use super::{Key, Note, Place, passes::Phase};
use crate::{
    Engine, Failure, Output, Tick,
    arguments::{number, symbol, ticks},
    engine::{Scene, Task},
    morph::{Id, Instrument},
};

const PITCH: u8 = 1;
const VELOCITY: usize = 2;
const DEFAULT_VELOCITY: f64 = 64.0;

impl Engine {
    /// Whether what was to be done `at` a tick is to be skipped. For a durational morph that tick is now.
    fn is_too_late(&self, id: Id, at: Tick) -> bool {
        self.clock.now - at >= self.morphs[id].timing.too_late
    }

    /// Moves a player on, and returns the shape and the place of the point that is due.
    pub(super) fn next_point(&mut self, id: Id) -> Option<(Id, usize)> {
        loop {
            let run = self.run_of(id);
            let (member, point) = (run.member, run.point);
            let shape = *self.morphs[id].members.get(member)?;
            if self.morphs[shape].shape().point(point).is_some() {
                self.run_of(id).point += 1;
                return Some((shape, point));
            }
            let run = self.run_of(id);
            (run.member, run.point) = (member + 1, 0);
        }
    }

    pub(super) fn play_point(&mut self, place: Place, (shape, point): (Id, usize), at: Tick) {
        let id = place.morph();
        if !self.count_event() {
            return;
        }
        let (morph, point) = (&self.morphs[id], self.morphs[shape].shape().point(point).unwrap_or_default());
        let player = morph.player();
        let instrument = player.instrument.map_or(&Instrument::DEFAULT, |id| self.morphs[id].instrument());
        let mut missing = None;
        let mut read = |dimension: Option<u8>| {
            let value = point.get(usize::from(dimension?)).copied();
            missing = missing.or(dimension.filter(|_| value.is_none()));
            value
        };
        let duration = read(player.duration_dimension).unwrap_or(morph.timing.duration);
        match &instrument.word {
            _ if self.is_too_late(id, at) => {}
            Some(word) => {
                let message = [symbol(word)].into_iter().chain(point.iter().copied().map(number)).collect();
                self.queue(Task::Emit(Output::Music(message)));
            }
            None => {
                let on_time = read(player.on_dimension).unwrap_or(duration * player.duty.0 / player.duty.1);
                if let Some(pitch) = read(Some(PITCH)).filter(|&pitch| Some(pitch) != instrument.rest) {
                    let velocity = point.get(VELOCITY).copied().unwrap_or(DEFAULT_VELOCITY);
                    let key = Key { pitch: pitch + instrument.offset, velocity, channel: instrument.channel };
                    self.sound(
                        Note { key, end: at + ticks(on_time), place: Some(place), is_of_run: true },
                        instrument.gamut,
                    );
                }
            }
        }
        self.schedule(id, at + ticks(duration));
        if let Some(dimension) = missing
            && !std::mem::replace(&mut self.run_of(id).has_complained, true)
        {
            let (player, shape) = (quoted(&self.morphs[id].name), quoted(&self.morphs[shape].name));
            self.report(Failure::args(format!(
                "{player} reads dimension {dimension}, which {shape} lacks; widen the shape, or change durdim, ondim \
                 or the interpreter"
            )));
        }
    }

    fn run_own_steps(&mut self, place: Place, epoch: Option<Tick>) {
        let id = place.morph();
        let run = self.run_of(id);
        run.count += 1;
        let scene = Scene { owner: Some(id), count: run.count - 1, place: Some(place), epoch, ..Scene::default() };
        self.run_steps(self.morphs[id].steps.clone(), scene);
    }

    pub(super) fn run_production(&mut self, place: Place, at: Tick) {
        self.run_of(place.morph()).phase = Phase::Ending;
        self.schedule(place.morph(), at);
        self.run_own_steps(place, None);
    }

    pub(super) fn run_job(&mut self, place: Place, at: Tick) {
        let id = place.morph();
        if self.run_of(id).is_done {
            return self.end_pass(id, at);
        }
        if self.is_too_late(id, at) {
            self.count_event();
        } else {
            self.run_own_steps(place.clone(), Some(at));
        }
        // The steps may change the duration.
        self.then(move |engine| {
            if engine.is_alive(&place) {
                engine.schedule(id, at + ticks(engine.morphs[id].timing.duration).max(1));
            }
            Ok(())
        });
    }
}
