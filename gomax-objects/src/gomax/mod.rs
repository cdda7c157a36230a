//! `[gomax]`: the planning agent as an object.

mod beat;
mod bind;
mod cascade;
mod glide;
mod load;
mod perform;
mod phrase;
mod question;
mod ramp;
mod seek;
mod spread;
mod table;
mod watch;

use std::{fmt::Display, path::PathBuf, sync::Arc};

use beat::Beat;
pub use beat::time_of_step;
use bind::Binding;
use cascade::Cascade;
use glide::Glide;
use gomax_core::{Agent, AgentError, Planner, suggest::quoted};
use gomax_dsp::limits::USUAL_SAMPLE_RATE;
use load::Source;
pub use load::{LoadError, read_model};
use perform::{Deferred, Phase, Pursuit};
use question::Question;
use seek::Seeking;
use watch::Watch;

use crate::{Atom, atoms::symbol, errand::Worker, fresh_seed, words};

type Reply<'a> = crate::Reply<'a, Gomax>;

const PLAN: usize = 0;
const STATUS: usize = 1;

/// Compiles a model of a patch and plans the messages that reach a goal.
pub struct Gomax {
    agent: Agent,
    /// The last name that `parse` was given, for a `parse` with none.
    name: Option<String>,
    /// The last file that was found, even if it did not compile: that is the one to open and mend.
    file: Option<PathBuf>,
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
    seeker: Worker,
    answerer: Worker,
    binding: Binding,
}

impl Default for Gomax {
    fn default() -> Self {
        Self {
            agent: Agent::new(fresh_seed()),
            name: None,
            file: None,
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
            seeker: Worker::default(),
            answerer: Worker::default(),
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

fn say_parsed(planner: &Planner, reply: &mut Reply<'_>) {
    reply.send(STATUS, vec![symbol("parsed"), Atom::Integer(planner.model().operator_names().len() as i64)]);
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
            || self.hear_search(reply)
            || self.go_on(reply)
            || self.hear_answer(reply)
            || self.hear_watch(reply)
        {
            return;
        }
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

    fn parse(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        if self.phase() == Some(Phase::Sending) {
            return report(Err(AgentError::Busy), "parse", arguments, reply);
        }
        // A host splits a name at its blanks.
        let Some(name) = Some(words(arguments)).filter(|name| !name.is_empty()).or(self.name.take()) else {
            return fail(reply, "file", "parse needs a file, as in parse piece.gomax");
        };
        let name = self.name.insert(name);
        let Some(path) = reply.find_file(name).or_else(|| reply.find_file(&format!("{name}.gomax"))) else {
            return fail(reply, "file", reply.not_found(name));
        };
        let source = Source::read(&path);
        self.watch.start_from(source.fingerprint());
        match source.model() {
            Ok(model) => {
                let planner = Arc::new(Planner::new(model));
                self.interrupt(reply);
                self.glide.cancel();
                self.binding.renew(Some(path.clone()));
                say_parsed(&planner, reply);
                report(self.agent.load(planner), "parse", arguments, reply);
            }
            Err(error) => fail(reply, error.kind(), &error),
        }
        self.file = Some(path);
    }

    fn set(&mut self, words: &[Atom], reply: &mut Reply<'_>) {
        let is_in_a_step = matches!(self.phase(), Some(Phase::Sending | Phase::Waiting));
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

    fn open_model(&mut self, reply: &mut Reply<'_>) {
        match &self.file {
            Some(path) => reply.edit_file(path),
            None => reply.complain("there is no model to open; send parse FILE first"),
        }
    }
}
