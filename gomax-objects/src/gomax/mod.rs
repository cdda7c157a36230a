//! `[gomax]`: the planning agent as an object.

mod cascade;
mod load;
mod table;

use std::{fmt::Display, path::PathBuf, sync::Arc};

use cascade::Cascade;
use gomax_core::{Agent, AgentError, Event, Planner, Value, suggest::quoted};
pub use load::{LoadError, read_model};

use crate::{Atom, atoms::symbol, files, fresh_seed, words};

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
    cascade: Cascade,
    is_told_to_abort: bool,
}

impl Default for Gomax {
    fn default() -> Self {
        Self {
            agent: Agent::new(fresh_seed()),
            name: None,
            file: None,
            cascade: Cascade::default(),
            is_told_to_abort: false,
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
    fn parse(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        if let Err(busy) = self.agent.ensure_idle() {
            return report(Err(busy), "parse", arguments, reply);
        }
        // A host splits a name at its blanks.
        let Some(name) = Some(words(arguments)).filter(|name| !name.is_empty()).or(self.name.take()) else {
            return fail(reply, "file", "parse needs a file, as in parse piece.gomax");
        };
        let name = self.name.insert(name);
        let Some(path) = reply.find_file(name).or_else(|| reply.find_file(&format!("{name}.gomax"))) else {
            return fail(reply, "file", files::not_found(name));
        };
        let path = self.file.insert(path);
        match read_model(path) {
            Ok(model) => {
                let operators = Atom::Integer(model.operator_names().len() as i64);
                let loaded = self.agent.load(Arc::new(Planner::new(model)));
                report(
                    loaded.map(|()| reply.send(STATUS, vec![symbol("parsed"), operators])),
                    "parse",
                    arguments,
                    reply,
                );
            }
            Err(error) => fail(reply, error.kind(), &error),
        }
    }

    fn goal(&mut self, conditions: &[Atom], reply: &mut Reply<'_>) {
        let planned = self.agent.goal(conditions);
        if planned.is_err() {
            self.cascade.report_failure();
            return report(planned, "goal", conditions, reply);
        }
        self.cascade.watch();
        self.is_told_to_abort = false;
        self.perform(reply);
    }

    /// Sends the plan's next message, unless the last one made it fail.
    fn perform(&mut self, reply: &mut Reply<'_>) {
        if self.is_told_to_abort || self.cascade.has_sub_agent_failed() {
            self.agent.abort();
            self.cascade.report_failure();
            let cause = match self.is_told_to_abort {
                true => "abort came while it went out; send the goal again to go on",
                false => "a sub-agent failed its goal; mend the error above",
            };
            return fail(reply, "aborted", format_args!("the plan was aborted, since {cause}"));
        }
        match self.agent.next_event() {
            Some(Event::Message(message)) => {
                reply.send(PLAN, message);
                reply.then(Self::perform);
            }
            Some(Event::Done(steps)) => reply.send(STATUS, vec![symbol("done"), Atom::Integer(steps as i64)]),
            _ => {}
        }
    }

    fn abort(&mut self, _: &mut Reply<'_>) {
        self.is_told_to_abort = true;
    }

    fn set(&mut self, facts: &[Atom], reply: &mut Reply<'_>) {
        report(self.agent.set(facts), "set", facts, reply);
    }

    fn reset(&mut self, reply: &mut Reply<'_>) {
        report(self.agent.reset(), "reset", &[], reply);
    }

    fn state(&mut self, reply: &mut Reply<'_>) {
        let outcome = self.agent.present().map(|(model, state)| {
            let facts = model.facts(state).map(|fact| match fact {
                (name, Value::Truth(true)) => symbol(name),
                (name, Value::Truth(false)) => symbol(format!("!{name}")),
                (name, value) => symbol(format!("{name}={value}")),
            });
            reply.send(STATUS, [symbol("state")].into_iter().chain(facts).collect());
        });
        report(outcome, "state", &[], reply);
    }

    fn get(&mut self, names: &[Atom], reply: &mut Reply<'_>) {
        let outcome = self.agent.present().and_then(|(model, state)| {
            let named = |name: String| model.value(state, &name).map(|value| (name, value));
            let values: Vec<_> = match names {
                [] => model.facts(state).map(|(name, value)| (name.into(), value)).collect(),
                _ => names.iter().map(Atom::to_string).map(named).collect::<Result<_, _>>()?,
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
