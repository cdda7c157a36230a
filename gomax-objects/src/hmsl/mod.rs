//! `[hmsl]`: the engine as an object.

mod history;
mod surroundings;
mod table;
pub(crate) mod wire;

use std::collections::VecDeque;

use gomax_hmsl::{Engine, Output, number};
use history::History;
use wire::{Notice, Report, Request};

use crate::{Atom, atoms::symbol, fresh_seed};

type Reply<'a> = crate::Reply<'a, Hmsl>;

const MUSIC: usize = 0;
const STATUS: usize = 1;

/// Who a message is from, which tells where its failure is shown.
#[derive(Clone, Copy, PartialEq)]
enum Sender {
    Patch,
    /// The object's own argument.
    Box,
    View,
}

/// Holds morphs and plays them.
pub struct Hmsl {
    engine: Engine,
    /// The host's time at tick 0.
    birth: f64,
    /// Messages that are to follow one another, and not to answer one another's output.
    waiting: VecDeque<(Sender, Vec<Atom>)>,
    sender: Sender,
    /// The name that views know it by.
    name: Option<String>,
    /// Whether a view has looked since it was last told of a change.
    is_watched: bool,
    history: History,
}

impl Hmsl {
    fn born_at(birth: f64) -> Self {
        Self {
            engine: Engine::new(fresh_seed()),
            birth,
            waiting: VecDeque::new(),
            sender: Sender::Patch,
            name: None,
            is_watched: false,
            history: History::default(),
        }
    }

    fn take(&mut self, message: Vec<Atom>, reply: &mut Reply<'_>) {
        if self.engine.is_busy() {
            self.engine.receive(reply.now() - self.birth, message);
            return self.send_output(reply);
        }
        self.waiting.push_back((Sender::Patch, message));
        self.go_on(reply);
    }

    /// Takes the next message that waits, or else runs what is due.
    fn go_on(&mut self, reply: &mut Reply<'_>) {
        let time = reply.now() - self.birth;
        match if self.engine.is_busy() { None } else { self.waiting.pop_front() } {
            Some((sender, message)) => {
                // What was done to the old morphs cannot be undone in the new ones.
                if matches!(message.first(), Some(Atom::Symbol(word)) if word == "read") {
                    self.history = History::default();
                }
                self.sender = sender;
                self.engine.receive(time, message);
            }
            None => self.engine.wake(time),
        }
        self.send_output(reply);
    }

    /// Sends one output, and comes back for the next once the patch has had its say.
    fn send_output(&mut self, reply: &mut Reply<'_>) {
        match self.engine.next_output(reply) {
            Some(Output::Note { pitch, velocity, channel }) => {
                reply.send(MUSIC, vec![symbol("note"), number(pitch), number(velocity), Atom::Integer(channel.into())]);
            }
            Some(Output::Music(message)) => reply.send(MUSIC, message),
            Some(Output::Status(message)) => reply.send(STATUS, message),
            Some(Output::Failed(failure)) => {
                reply.complain(&failure.message);
                if self.sender != Sender::Box {
                    reply.send(STATUS, vec![symbol("error"), symbol(failure.kind)]);
                }
                if self.sender == Sender::View {
                    self.notify(Notice::Failed(failure.message), reply);
                }
            }
            Some(Output::Warning(line)) => reply.complain(line),
            Some(Output::Bind(name)) => {
                self.notify(Notice::Rebound, reply);
                reply.listen(name.as_deref());
                self.name = name;
                self.notify(Notice::Rebound, reply);
            }
            // An array is written as this reply goes out.
            Some(_) => {}
            None if self.engine.is_busy() => return,
            None if self.waiting.is_empty() => return self.rest(reply),
            None => return reply.then(Self::go_on),
        }
        reply.then(Self::send_output);
    }

    fn rest(&mut self, reply: &mut Reply<'_>) {
        self.sender = Sender::Patch;
        match self.engine.alarm() {
            Some(time) => reply.set_alarm(self.birth + time),
            None => reply.cancel_alarm(),
        }
        if std::mem::take(&mut self.is_watched) {
            self.notify(Notice::Changed, reply);
        }
    }

    fn notify(&self, notice: Notice, reply: &mut Reply<'_>) {
        self.name.iter().for_each(|name| reply.tell(name, notice.message()));
    }

    fn serve(&mut self, request: Request, reply: &mut Reply<'_>) {
        let messages = match request {
            Request::Look(look) => {
                self.is_watched = true;
                let report = Report::of(&self.engine, &look, self.history.depths());
                return report.notices().into_iter().for_each(|notice| self.notify(notice, reply));
            }
            Request::Do(message) => vec![message],
            Request::Edit(message) => {
                self.history.note(&self.engine, &message);
                vec![message]
            }
            Request::Commit => {
                self.history.commit(&self.engine);
                Vec::new()
            }
            Request::Undo => self.history.undo(&self.engine),
            Request::Redo => self.history.redo(&self.engine),
        };
        self.waiting.extend(messages.into_iter().map(|message| (Sender::View, message)));
        self.go_on(reply);
    }

    fn leave(&mut self, reply: &mut Reply<'_>) {
        self.notify(Notice::Changed, reply);
        self.waiting.clear();
        self.engine.silence();
        self.send_output(reply);
    }
}
