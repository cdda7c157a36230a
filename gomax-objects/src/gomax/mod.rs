//! `[gomax]`: the planning agent as an object.

mod background;
mod beat;
mod bind;
mod cascade;
mod glide;
pub(crate) mod link;
mod load;
mod model;
mod perform;
mod phrase;
mod question;
mod ramp;
mod seek;
mod table;
mod watch;
mod window;

use std::fmt::Display;

use beat::Beat;
pub use beat::time_of_step;
use bind::Binding;
use cascade::Cascade;
use glide::Glide;
pub(crate) use glide::{GLIDE, LONGEST_GLIDE, Progress};
use gomax_core::{Agent, AgentError};
use gomax_dsp::limits::USUAL_SAMPLE_RATE;
use gomax_text::suggest::quoted;
pub use load::{LoadError, read_model};
use model::ModelState;
use perform::{Deferred, Phase, Pursuit};
use question::Question;
pub(crate) use ramp::MIDI;
use seek::Seeking;
use watch::Watch;
use window::Window;

use crate::{Atom, atoms::symbol, fresh_seed, words};

type Reply<'a> = crate::Reply<'a, Gomax>;

const PLAN: usize = 0;
const STATUS: usize = 1;

/// Compiles a model of a patch and plans the messages that reach a goal.
pub struct Gomax {
    agent: Agent,
    model: ModelState,
    window: Window,
    is_async: bool,
    seeks_nearest: bool,
    /// The length of an audio block, in ms.
    tick: f64,
    beat: Beat,
    glide: Glide,
    /// While there is a search, the plan that it is to replace is held.
    seeking: Option<Seeking>,
    pursuit: Option<Pursuit>,
    deferred: Deferred,
    cascade: Cascade,
    question: Option<Question>,
    watch: Watch,
    /// How many goals and walks wait for a model to load.
    deferred_aims: usize,
    binding: Binding,
}

impl Default for Gomax {
    fn default() -> Self {
        Self {
            agent: Agent::new(fresh_seed()),
            model: ModelState::default(),
            window: Window::default(),
            is_async: false,
            seeks_nearest: false,
            tick: 1000.0 * 64.0 / USUAL_SAMPLE_RATE,
            beat: Beat::default(),
            glide: Glide::default(),
            seeking: None,
            pursuit: None,
            deferred: Deferred::default(),
            cascade: Cascade::default(),
            question: None,
            watch: Watch::default(),
            deferred_aims: 0,
            binding: Binding::default(),
        }
    }
}

fn fail(reply: &mut Reply<'_>, kind: &str, cause: impl Display) {
    reply.complain(cause.to_string());
    reply.send(STATUS, vec![symbol("error"), symbol(kind)]);
}

/// Reports the failure, if it is one, of the message `selector` with `arguments`.
fn report(outcome: Result<(), AgentError>, selector: &str, arguments: &[Atom], reply: &mut Reply<'_>) {
    if let Err(error) = outcome {
        let message = format!("{selector} {}", words(arguments));
        fail(reply, error.kind(), format_args!("{}: {error}", quoted(message.trim_end())));
    }
}

impl Gomax {
    /// Whether a search or a plan will send more as time goes by, with no further message.
    pub fn has_more_to_send(&self) -> bool {
        self.seeking.is_some()
            || self.question.is_some()
            || self.glide.is_running()
            || self.pursuit.is_some() && !self.beat.waits_for_bangs()
    }

    /// Does whatever is due, and sets the alarm for the rest.
    fn resume(&mut self, reply: &mut Reply<'_>) {
        let now = reply.now();
        // Each of these comes back here once what it has to say has gone out, and so does a plan that is sending.
        if self.phase() == Some(Phase::Sending)
            || self.take_postponed_model(reply)
            || self.hear_search(reply)
            || self.go_on(reply)
            || self.hear_answer(reply)
        {
            return;
        }
        self.check_file(reply);
        let times = [
            self.seeking.as_ref().map(|seeking| seeking.search.next_time(now, self.tick)),
            self.question.as_ref().map(|question| question.search.next_time(now, self.tick)),
            (self.phase() == Some(Phase::Waiting)).then_some(now + self.tick),
            self.pursuit.as_ref().and(self.beat.next_time()).filter(|&time| time > now),
            self.glide.next_time().filter(|&time| time > now),
            self.watch.next_time(now, self.tick),
        ];
        match times.into_iter().flatten().reduce(f64::min) {
            Some(time) => reply.set_alarm(time),
            None => reply.cancel_alarm(),
        }
    }

    fn set(&mut self, words: &[Atom], reply: &mut Reply<'_>) {
        let is_in_a_step = self.is_in_a_step();
        let outcome = match is_in_a_step.then(|| self.agent.set(words)) {
            Some(outcome) if outcome != Err(AgentError::Busy) || self.is_busy() => outcome,
            _ => self.agent.present().and_then(|(model, _)| Ok(model.read_facts(words)?)).map(|facts| {
                if is_in_a_step {
                    self.deferred.facts.get_or_insert_default().extend(facts);
                } else if let (aim, true) = (self.aim(), self.agent.correct(&facts)) {
                    self.plan_again(aim, reply);
                }
            }),
        };
        report(outcome, "set", words, reply);
    }

    fn reset(&mut self, reply: &mut Reply<'_>) {
        if self.phase() != Some(Phase::Sending) {
            self.interrupt(reply);
        }
        report(self.agent.reset(), "reset", &[], reply);
    }

    fn state(&mut self, reply: &mut Reply<'_>) {
        let outcome = self.agent.present().map(|(model, state)| {
            let facts = model.facts(state).map(|(name, value)| symbol(value.as_fact(name)));
            reply.send(STATUS, [symbol("state")].into_iter().chain(facts).collect());
        });
        report(outcome, "state", &[], reply);
    }

    fn get(&mut self, names: &[Atom], reply: &mut Reply<'_>) {
        let outcome = self.agent.present().and_then(|(model, state)| {
            let named = |name: &Atom| model.values(state, &name.to_string());
            let values: Vec<_> = match names {
                [] => model.facts(state).collect(),
                _ => names.iter().map(named).collect::<Result<Vec<_>, _>>()?.concat(),
            };
            values
                .into_iter()
                .for_each(|(name, value)| reply.send(STATUS, vec![symbol("value"), symbol(name), value.into()]));
            Ok(())
        });
        report(outcome, "get", names, reply);
    }
}
