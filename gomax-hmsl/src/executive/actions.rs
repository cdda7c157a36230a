//! The action table: polls, responses and the MIDI parser.

use std::{
    collections::BTreeSet,
    ops::Bound::{Excluded, Unbounded},
};

use super::{Key, groups::draw};
use crate::{
    Engine, Tick,
    engine::Scene,
    morph::{Action, Id, Morph, Stimulus},
    step::Steps,
};

pub(crate) const DEFAULT_PRIORITY_WEIGHTS: [f64; 4] = [21.0, 13.0, 8.0, 5.0];

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Perform {
    #[default]
    Off,
    All,
    Weighted([f64; 4]),
}

#[derive(Default)]
pub(crate) struct ActionTable {
    pub perform: Perform,
    /// Set by `stop`, which must bring silence but leave the score as it is.
    pub is_paused: bool,
    /// All polls so far.
    pub total: u64,
    /// The actions that are on, with their priorities.
    active: BTreeSet<(usize, Id)>,
    /// The last tick whose polls are over.
    closed: Tick,
    /// The last action that was polled in this tick's round.
    round: Option<(usize, Id)>,
    /// The last of each priority that a draw fell to.
    turns: [Option<Id>; 4],
}

impl ActionTable {
    pub(super) fn next_poll(&self, now: Tick) -> Option<Tick> {
        (self.perform != Perform::Off && !self.is_paused && !self.active.is_empty()).then(|| now.max(self.closed + 1))
    }

    pub fn close_tick(&mut self, tick: Tick) {
        (self.closed, self.round) = (tick, None);
    }

    /// Polls again after a `stop`, from the next tick.
    pub fn resume(&mut self, now: Tick) {
        if std::mem::take(&mut self.is_paused) {
            self.close_tick(now);
        }
    }

    /// Takes an action out, as it is reset or deleted.
    pub fn forget(&mut self, id: Id, action: &Action) {
        self.active.remove(&(action.priority, id));
    }

    fn after(&self, last: (usize, Id)) -> Option<(usize, Id)> {
        self.active.range((Excluded(last), Unbounded)).next().copied()
    }

    fn next_in_turn(&mut self, priority: usize) -> Option<Id> {
        let after = |last| self.after((priority, last)).filter(|next| next.0 == priority).map(|(_, id)| id);
        let next = self.turns[priority].and_then(after).or_else(|| after(Id::FIRST))?;
        Some(*self.turns[priority].insert(next))
    }
}

impl Engine {
    /// Sets the table's time and counts back to 0.
    pub(crate) fn rewind_actions(&mut self) {
        let ActionTable { perform, active, .. } = std::mem::take(&mut self.table);
        for &(_, id) in &active {
            let action = self.morphs[id].action_mut();
            (action.polls, action.polled_at) = (0, None);
        }
        self.table = ActionTable { perform, active, ..ActionTable::default() };
    }

    pub(super) fn poll_next(&mut self) {
        let (now, table) = (self.clock.now, &mut self.table);
        let next = if let Perform::Weighted(weights) = table.perform {
            table.close_tick(now);
            draw(&mut self.dice, weights.into_iter()).and_then(|priority| table.next_in_turn(priority))
        } else {
            table.round = table.after(table.round.unwrap_or((0, Id::FIRST)));
            if table.round.is_none() {
                table.close_tick(now);
            }
            table.round.map(|(_, id)| id)
        };
        // An action that has lowered its own priority comes round twice.
        if let Some(id) = next.filter(|&id| self.morphs[id].action().polled_at != Some(now)) {
            self.poll(id);
        }
    }

    fn poll(&mut self, id: Id) {
        let action = self.morphs[id].action_mut();
        let count = action.polls;
        (action.polls, action.polled_at) = (count + 1, Some(self.clock.now));
        let Stimulus::Function(stimulus) = &action.stimulus else {
            self.table.total += 1;
            return;
        };
        let stimulus = stimulus.clone();
        self.apply(id, &stimulus, (0.0, count), move |engine, value| {
            if value.is_none_or(|value| value == 0.0) {
                engine.table.total += 1;
                return;
            }
            engine.respond(id, Some(count));
            engine.then(|engine| {
                engine.table.total += 1;
                Ok(())
            });
        });
    }

    /// Runs the steps of an action if it is on. In a poll, `count` leaves that poll out.
    pub(crate) fn respond(&mut self, id: Id, count: Option<u64>) {
        if let Some(morph) = self.morphs.get_mut(id).filter(|morph| morph.action().is_on) {
            morph.action_mut().responses += 1;
            let (steps, count) = (morph.steps.clone(), count.unwrap_or(morph.action().polls));
            self.run_action_steps(id, steps, count);
        }
    }

    fn run_action_steps(&mut self, id: Id, steps: Steps, count: u64) {
        self.run_steps(steps, Scene { owner: Some(id), count, ..Scene::default() });
    }

    pub(crate) fn turn(&mut self, id: Id, is_on: bool) {
        if is_on {
            self.table.resume(self.clock.now);
        }
        let action = self.morphs.edit(id).action_mut();
        if std::mem::replace(&mut action.is_on, is_on) == is_on {
            return;
        }
        let steps = if is_on {
            action.polls = 0;
            self.table.active.insert((action.priority, id));
            action.init.clone()
        } else {
            self.table.forget(id, action);
            action.term.clone()
        };
        if !steps.is_empty() {
            let count = action.polls;
            self.run_action_steps(id, steps, count);
        }
    }

    pub(crate) fn set_priority(&mut self, id: Id, priority: usize) {
        let action = self.morphs.edit(id).action_mut();
        if self.table.active.remove(&(action.priority, id)) {
            self.table.active.insert((priority, id));
        }
        action.priority = priority;
    }

    /// Takes a `note` from the patch.
    pub(crate) fn hear(&mut self, key: Key) {
        if !self.has_parser {
            return;
        }
        self.heard = key;
        self.record(key);
        let listens = |morph: &Morph| matches!(morph.action().stimulus, Stimulus::Note);
        let active = self.table.active.iter().map(|&(_, id)| id);
        for id in active.filter(|&id| listens(&self.morphs[id])).collect::<Vec<_>>() {
            self.then(move |engine| {
                // An earlier action may have sent a note of its own.
                engine.heard = key;
                engine.respond(id, None);
                Ok(())
            });
        }
    }
}
