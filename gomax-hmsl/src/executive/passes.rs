//! What all morphs that can start have in common: delays, passes, and being stopped.

use super::Place;
use crate::{Engine, Kind, Tick, morph::Id};

/// Where a run is, as to its pass.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    Before,
    Within,
    /// A parallel collection has launched all its children, or a production has run its steps.
    Ending,
    AfterLast,
}

/// A morph that is running. Between events it is either on the agenda or has a child that runs.
#[derive(Clone)]
pub(crate) struct Run {
    pub(super) place: Place,
    pub(super) phase: Phase,
    /// When it is on the agenda for.
    pub(super) due: Option<Tick>,
    passes: u64,
    pub is_last_pass: bool,
    /// A job has been told `done`.
    pub is_done: bool,
    /// The value of `count`.
    pub(super) count: u64,
    /// A structure's choices in this pass.
    pub(super) choices: u64,
    /// The child to come, or the shape that is being played.
    pub member: usize,
    /// The point to come.
    pub point: usize,
    pub(super) running_children: usize,
    /// When the last of its children ended.
    pub(super) children_end: Tick,
    /// The tick's count of events when it last made a move.
    mark: u64,
    pub(super) has_complained: bool,
}

impl Engine {
    pub(super) fn run_of(&mut self, id: Id) -> &mut Run {
        self.morphs[id].run.as_mut().expect("it is running")
    }

    /// Whether the run at `place` still goes on, after the patch has had its say.
    pub(super) fn is_alive(&self, place: &Place) -> bool {
        self.morphs.get(place.morph()).and_then(|morph| morph.run.as_ref()).is_some_and(|run| run.place == *place)
    }

    /// Puts a run that is not on the agenda there.
    pub(super) fn schedule(&mut self, id: Id, due: Tick) {
        let run = self.run_of(id);
        run.due = Some(due);
        let place = run.place.clone();
        self.agenda.insert((due, place));
    }

    pub(crate) fn start(&mut self, id: Id) {
        self.table.resume(self.clock.now);
        self.launch(id, None, self.clock.now);
    }

    pub(super) fn launch(&mut self, id: Id, parent: Option<&Place>, at: Tick) {
        if self.morphs[id].run.is_some() {
            self.stop(id);
        }
        self.launches += 1;
        let (place, mark) = (Place::new(parent, self.launches, id), self.events());
        let morph = &mut self.morphs[id];
        let at = if morph.timing.is_durational { self.clock.now } else { at };
        let (phase, delay) = match morph.timing.repeat {
            Some(0) => (Phase::AfterLast, 0),
            _ => (Phase::Before, morph.timing.start_delay),
        };
        morph.run = Some(Run {
            place,
            phase,
            due: None,
            passes: 0,
            is_last_pass: false,
            is_done: false,
            count: 0,
            choices: 0,
            member: 0,
            point: 0,
            running_children: 0,
            children_end: at,
            mark,
            has_complained: false,
        });
        self.schedule(id, at + delay);
    }

    /// Ends it now with all under it, and the notes that they played even if they have ended before.
    pub(crate) fn stop(&mut self, id: Id) {
        if let Some(place) = self.end_run(id) {
            self.child_ended(&place, self.clock.now);
        }
        self.release_notes(|place| place.is_some_and(|place| place.is_under(id)));
    }

    /// Stops `child` if it runs under `parent`.
    pub(crate) fn stop_child(&mut self, parent: Id, child: Id) {
        if self.runs_under(parent, child) {
            self.stop(child);
        }
    }

    fn runs_under(&self, parent: Id, child: Id) -> bool {
        self.morphs[child].run.as_ref().is_some_and(|run| run.place.parent() == Some(parent))
    }

    /// Forgets a run and all under it, and tells nobody.
    pub(super) fn end_run(&mut self, id: Id) -> Option<Place> {
        let run = self.morphs[id].run.take()?;
        if let Some(due) = run.due {
            self.agenda.remove(&(due, run.place.clone()));
        }
        if run.running_children > 0 {
            for child in self.morphs[id].members.clone() {
                if self.runs_under(id, child) {
                    self.end_run(child);
                }
            }
        }
        Some(run.place)
    }

    /// Lets the morph that is first on the agenda make its move.
    pub(super) fn wake_first(&mut self, due: Tick) {
        let Some((_, place)) = self.agenda.pop_first() else { return };
        let id = place.morph();
        let morph = &self.morphs[id];
        let (kind, at) = (morph.kind, if morph.timing.is_durational { self.clock.now } else { due });
        self.run_of(id).due = None;
        loop {
            let run = self.run_of(id);
            if run.phase == Phase::Before {
                (run.phase, run.member, run.point, run.choices) = (Phase::Within, 0, 0, 0);
            }
            match (run.phase, kind) {
                (Phase::AfterLast, _) => return self.end_by_itself(place, at),
                (Phase::Ending, _) => {}
                (_, Kind::Player) => {
                    if let Some(point) = self.next_point(id) {
                        return self.play_point(place, point, at);
                    }
                }
                (_, Kind::Production) => return self.run_production(place, at),
                (_, Kind::Job) => return self.run_job(place, at),
                (_, Kind::Collection) => return self.launch_next_child(place, at),
                _ => return self.choose_child(place, at),
            }
            // With no delay it would be first on the agenda again.
            match self.close_pass(id) {
                Some(delay) if at + delay == due => {}
                Some(delay) => return self.schedule(id, at + delay),
                None => return,
            }
        }
    }

    /// Counts a move as an event if nothing else has been counted since the last, so that empty loops are caught too.
    /// Returns whether it may go on.
    pub(super) fn count_idle_move(&mut self, id: Id) -> bool {
        let events = self.events();
        if self.run_of(id).mark == events && !self.count_event() {
            return false;
        }
        self.run_of(id).mark = self.events();
        true
    }

    pub(super) fn end_pass(&mut self, id: Id, at: Tick) {
        self.close_pass(id).into_iter().for_each(|delay| self.schedule(id, at + delay));
    }

    /// Returns the delay that follows, unless everything has been stopped.
    fn close_pass(&mut self, id: Id) -> Option<Tick> {
        if !self.count_idle_move(id) {
            return None;
        }
        let timing = &self.morphs[id].timing;
        let (repeat, repeat_delay, stop_delay) = (timing.repeat, timing.repeat_delay, timing.stop_delay);
        let run = self.run_of(id);
        run.passes += 1;
        run.is_done = false;
        let is_over = run.is_last_pass || repeat.is_some_and(|repeat| run.passes >= repeat);
        run.phase = if is_over { Phase::AfterLast } else { Phase::Before };
        Some(if is_over { stop_delay } else { repeat_delay })
    }

    fn end_by_itself(&mut self, place: Place, at: Tick) {
        let id = place.morph();
        // With repeat 0 it has made no move, yet its `done` may start it again.
        if self.run_of(id).passes == 0 && !self.count_event() {
            return;
        }
        self.end_run(id);
        match place.parent() {
            Some(_) => self.child_ended(&place, at),
            None => self.answer("done", &self.morphs[id].name.clone(), []),
        }
    }
}
