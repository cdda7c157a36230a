//! `[hmsl]`: the engine as an object.

mod edits;
pub(crate) mod link;
mod score;
mod surroundings;
mod table;

use std::collections::VecDeque;

use edits::Edits;
use gomax_hmsl::{Engine, Output, number};
use link::{Failed, Look, Report, Request, Summary};
use score::{Cues, Running};
use surroundings::{Files, Live};

use crate::{
    Atom,
    atoms::symbol,
    document::{self, Occasion},
    fresh_seed,
    undo::Direction,
};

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
    edits: Edits,
    /// Whether the edits that the patch held are to be put back at the next alarm.
    is_settling: bool,
    /// The engine's revision when the patch was last told of a change.
    noted_revision: u32,
    /// The score that the present round has asked for, which is read when that is over.
    wanted: Option<String>,
    running: Option<Running>,
    cues: Cues,
    files: Files,
}

impl Hmsl {
    fn born_at(birth: f64) -> Self {
        let mut engine = Engine::new(fresh_seed());
        engine.leave_scores_to_caller();
        Self {
            engine,
            birth,
            waiting: VecDeque::new(),
            sender: Sender::Patch,
            edits: Edits::default(),
            is_settling: false,
            noted_revision: 0,
            wanted: None,
            running: None,
            cues: Cues::default(),
            files: Files::default(),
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
        if self.running.is_some() {
            return;
        }
        if !self.engine.is_busy()
            && let Some((sender, message)) = self.waiting.pop_front()
        {
            if let Some(message) = self.read_ahead(sender, message, reply) {
                self.give(sender, message, reply);
            }
            return;
        }
        self.engine.wake(reply.now() - self.birth);
        self.send_output(reply);
    }

    fn give(&mut self, sender: Sender, message: Vec<Atom>, reply: &mut Reply<'_>) {
        self.sender = sender;
        if self.is_settling {
            self.edits.guard(&self.engine, &message);
        }
        if score::is_one_of(message.first(), &["rate", "tempo", "perform", "parser"]) {
            reply.note_change();
        }
        self.engine.receive(reply.now() - self.birth, message);
        self.send_output(reply);
    }

    /// Sends one output, and comes back for the next once the patch has had its say.
    fn send_output(&mut self, reply: &mut Reply<'_>) {
        match self.engine.next_output(&mut Live { reply, files: &self.files }) {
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
                    reply.tell(Failed(failure.message));
                }
            }
            Some(Output::Warning(line)) => reply.complain(line),
            Some(Output::Bind(name)) => reply.bind(name.as_deref()),
            Some(Output::ReadScore(name)) => self.wanted = Some(name),
            Some(Output::WriteScore(name)) => {
                self.edits.publish(&self.engine, reply);
                document::write(self, &[symbol(name)], reply);
            }
            // An array is written as this reply goes out.
            Some(_) => {}
            None if self.engine.is_busy() => return,
            None => return self.end_round(reply),
        }
        reply.then(Self::send_output);
    }

    fn end_round(&mut self, reply: &mut Reply<'_>) {
        if self.running.is_some() {
            return self.continue_score(reply);
        }
        if self.waiting.is_empty() {
            self.rest(reply);
        } else {
            reply.then(Self::go_on);
        }
        if let Some(name) = self.wanted.take() {
            document::read_name(self, name, Occasion::Read, reply);
        }
    }

    fn rest(&mut self, reply: &mut Reply<'_>) {
        self.sender = Sender::Patch;
        self.files.clear();
        self.engine.supply_import(None);
        self.edits.publish(&self.engine, reply);
        if std::mem::replace(&mut self.noted_revision, self.engine.revision()) != self.noted_revision {
            reply.note_change();
        }
        match self.engine.alarm() {
            _ if self.is_settling => reply.set_alarm(reply.now()),
            Some(time) => reply.set_alarm(self.birth + time),
            None => reply.cancel_alarm(),
        }
    }

    fn ring(&mut self, reply: &mut Reply<'_>) {
        if std::mem::take(&mut self.is_settling) {
            self.waiting.extend(self.edits.settle(&self.engine).into_iter().map(|message| (Sender::Box, message)));
        }
        self.go_on(reply);
    }

    fn show(&self, look: &Look, reply: &mut Reply<'_>) {
        let document = reply.document_status();
        let summary = Summary {
            settings: self.engine.settings(),
            is_paused: self.engine.is_paused(),
            can_undo: self.edits.can(Direction::Undo) || document.can_undo_revert,
            can_redo: self.edits.can(Direction::Redo),
            document,
        };
        reply.show(Report::of(&self.engine, look, summary));
    }

    fn serve(&mut self, request: &Request, reply: &mut Reply<'_>) {
        let messages = match request {
            Request::Look(look) => return self.show(look, reply),
            Request::Revert => return self.revert(reply),
            Request::Do(message) => vec![message.clone()],
            Request::Edit(message) => {
                self.edits.note(&self.engine, message);
                vec![message.clone()]
            }
            Request::Commit => {
                self.edits.commit(&self.engine, reply);
                Vec::new()
            }
            Request::Travel(direction) => {
                let messages = self.edits.travel(*direction, &self.engine, reply);
                if messages.is_empty() && *direction == Direction::Undo && !self.engine.is_busy() {
                    return document::undo_revert(reply);
                }
                messages
            }
        };
        self.waiting.extend(messages.into_iter().map(|message| (Sender::View, message)));
        self.go_on(reply);
    }

    fn revert(&mut self, reply: &mut Reply<'_>) {
        if self.engine.is_busy() {
            reply.complain("revert cannot be done in answer to an output; put a [delay 0] before it");
            return reply.send(STATUS, vec![symbol("error"), symbol("busy")]);
        }
        document::revert(self, reply);
    }

    fn leave(&mut self, reply: &mut Reply<'_>) {
        self.waiting.clear();
        self.engine.silence();
        self.send_output(reply);
    }
}
