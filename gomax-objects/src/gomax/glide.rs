//! Steps that take time. After `gomax.glide MS` in an `out`, the numbers of that step's messages move to their values.

use std::collections::VecDeque;

use gomax_core::{Agent, State};

use super::{
    beat::TOLERANCE,
    ramp::{Ramp, is_same_control},
};
use crate::Atom;

/// In an `out`, this word and a time in ms make the messages after them glide.
pub const GLIDE: &str = "gomax.glide";
/// An hour, in ms.
pub const LONGEST_GLIDE: u32 = 3_600_000;
/// The time from one value to the next in ms, as in Pd's `[line]`.
const GRAIN: f64 = 20.0;
/// Of more controls than this, the one that was met first is forgotten.
const MOST_VALUES: usize = 256;

/// How far an unfinished glide has come, in ms. With no glide, its duration is 0.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Progress {
    pub elapsed: usize,
    pub duration: usize,
    pub is_running: bool,
}

impl Progress {
    /// Whether a glide is under way or was stopped.
    pub fn is_unfinished(&self) -> bool {
        self.duration > 0
    }
}

/// The last message that a control was sent, or that a view has heard from it.
struct Value {
    message: Vec<Atom>,
    has_glided: bool,
}

/// The glide of the step that began last, and where each control is.
#[derive(Default)]
pub(super) struct Glide {
    values: Vec<Value>,
    /// The time that the step has announced for the messages that follow.
    duration: Option<f64>,
    ramps: Vec<Ramp>,
    start: f64,
    end: f64,
    /// The time that the latest values stand for, and those of them that are still to go out.
    reached: f64,
    pending: VecDeque<Vec<Atom>>,
    is_running: bool,
    /// The state that an unfinished glide leads to. Once stopped, it can be taken up only in that state.
    destination: Option<State>,
}

impl Glide {
    pub fn is_running(&self) -> bool {
        self.is_running
    }

    pub fn next_time(&self) -> Option<f64> {
        self.is_running.then(|| self.end.min(self.reached + GRAIN))
    }

    /// Drops the glide, and leaves the controls where they are.
    pub fn cancel(&mut self) {
        self.stop();
        self.ramps.clear();
        (self.duration, self.destination) = (None, None);
    }

    pub fn stop(&mut self) {
        self.is_running = false;
        self.pending.clear();
    }

    /// Notes the state that the step leads to, once the agent has committed to it.
    pub fn lead_to(&mut self, agent: &Agent) {
        if self.is_running {
            self.destination = agent.present().ok().map(|(_, state)| state.clone());
        }
    }

    fn is_unfinished(&self, agent: &Agent) -> bool {
        self.is_running || agent.present().is_ok_and(|(_, state)| self.destination.as_ref() == Some(state))
    }

    /// Takes up a stopped glide for the time that it had left.
    pub fn resume(&mut self, agent: &Agent, now: f64) {
        if self.is_running || !self.is_unfinished(agent) {
            return;
        }
        let delay = now - self.reached;
        for ramp in &mut self.ramps {
            let value = self.values.iter().find(|value| is_same_control(&value.message, &ramp.to));
            ramp.restart(value.map_or(&[], |value| &value.message), now, delay);
        }
        (self.start, self.end, self.reached, self.is_running) = (self.start + delay, self.end + delay, now, true);
    }

    /// Works out the next values if they are due, and returns whether they are.
    pub fn advance(&mut self, now: f64) -> bool {
        let Some(due) = self.next_time().filter(|&due| due <= now + TOLERANCE) else { return false };
        let time = if now > due + TOLERANCE { now } else { due };
        self.reached = if time + TOLERANCE >= self.end { self.end } else { time };
        for ramp in &self.ramps {
            let message = ramp.at(self.reached);
            if self.value(&message) != Some(&message) {
                self.pending.push_back(message);
            }
        }
        true
    }

    /// The next message of the glide or of the agent's step. A model without glides is followed only if it `is_shown`
    /// in a view, which may give it one.
    pub fn next_message(&mut self, agent: &mut Agent, is_shown: bool, now: f64) -> Option<Vec<Atom>> {
        if let Some(message) = self.pending.pop_front() {
            self.remember(&message, true);
            return Some(message);
        }
        while let Some(message) = agent.next_message() {
            match &message[..] {
                [Atom::Symbol(selector), ms] if selector == GLIDE && ms.number().is_some() => {
                    self.announce(ms.number().unwrap_or(0.0).clamp(0.0, LONGEST_GLIDE.into()), now);
                }
                [Atom::Symbol(_), _, ..] if is_shown || self.duration.is_some() => {
                    return Some(self.begin_ramp(message));
                }
                _ => return Some(message),
            }
        }
        if self.is_running && self.reached >= self.end {
            self.cancel();
        }
        None
    }

    fn announce(&mut self, ms: f64, now: f64) {
        self.duration = Some(ms);
        if self.is_running {
            self.end = self.end.max(self.start + ms);
        } else if ms > 0.0 {
            (self.start, self.end, self.reached, self.is_running) = (now, now + ms, now, true);
        }
    }

    /// Returns what goes out now. A control whose value is unknown has nowhere to glide from, and is set at once.
    fn begin_ramp(&mut self, target: Vec<Atom>) -> Vec<Atom> {
        self.ramps.retain(|ramp| !is_same_control(&ramp.to, &target));
        let end = self.start + self.duration.unwrap_or(0.0);
        let ramp = self.value(&target).and_then(|from| Ramp::new(from, &target, self.start, end));
        let message = ramp.as_ref().map_or(target, |ramp| ramp.at(self.start));
        self.remember(&message, ramp.is_some());
        self.ramps.extend(ramp);
        message
    }

    fn value(&self, control: &[Atom]) -> Option<&Vec<Atom>> {
        self.values.iter().map(|value| &value.message).find(|message| is_same_control(message, control))
    }

    fn remember(&mut self, message: &[Atom], has_glided: bool) {
        if let Some(value) = self.values.iter_mut().find(|value| is_same_control(&value.message, message)) {
            message.clone_into(&mut value.message);
            value.has_glided |= has_glided;
            return;
        }
        if self.values.len() == MOST_VALUES {
            self.values.remove(0);
        }
        self.values.push(Value { message: message.into(), has_glided });
    }

    /// Takes a control's value from the patch. One that is gliding goes on from there and still arrives in time,
    /// unless the report is an echo, as all are that come while the agent `is_sending`.
    pub fn report(&mut self, message: &[Atom], is_sending: bool) {
        let ramp = self.ramps.iter_mut().find(|ramp| is_same_control(&ramp.to, message));
        if let Some(ramp) = ramp.filter(|_| self.is_running) {
            if is_sending || ramp.is_echoed_by(message, self.reached) {
                return;
            }
            ramp.restart(message, self.reached, 0.0);
        }
        self.remember(message, false);
    }

    /// Takes a control's value from a view, unless it has one.
    pub fn introduce(&mut self, message: &[Atom]) {
        if self.value(message).is_none() {
            self.remember(message, false);
        }
    }

    /// Where the controls are that have glided.
    pub fn values(&self) -> impl Iterator<Item = &Vec<Atom>> {
        self.values.iter().filter(|value| value.has_glided).map(|value| &value.message)
    }

    pub fn progress(&self, agent: &Agent) -> Progress {
        if !self.is_unfinished(agent) {
            return Progress::default();
        }
        Progress {
            elapsed: (self.reached - self.start).round() as usize,
            duration: (self.end - self.start).round() as usize,
            is_running: self.is_running,
        }
    }
}
