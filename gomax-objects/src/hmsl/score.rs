//! The score as a document.
//!
//! A score is parsed and rehearsed on a worker. Its messages must then run in the engine itself, since they may play
//! and call the patch. After `async 1` they do so in slices, one to a block, while the engine's time stands still.

use gomax_hmsl::{Rehearsal, Score, limits::MAX_FILE_BYTES, line_of};
use gomax_text::decode_text;

use super::{
    Hmsl, Reply, STATUS, Sender,
    edits::Edits,
    link::Failed,
    surroundings::{self, Supplies},
};
use crate::{
    Atom,
    document::{Answer, Document, Failure, Installer, Loader, Loading, Occasion, Outcome, Snapshot},
    job, words,
};

/// About so many words run in a slice.
const SLICE: usize = 600;

pub(super) const SCORE: Document<Hmsl> = Document {
    noun: "score",
    ending: "hmsl",
    names_files: false,
    limit: MAX_FILE_BYTES,
    too_large: || {
        Failure::new("limit", format!("the file is over the limit of {} MiB; split it", MAX_FILE_BYTES >> 20))
    },
    loader: Hmsl::loader,
    snapshot: Hmsl::snapshot,
    answer: Hmsl::answer,
    bind: Some(|_, name, reply| reply.bind(Some(name))),
};

/// The lines of a score that set it going. `write` leaves them out, but the patch's copy must play as the file did.
#[derive(Clone, Default)]
pub(super) struct Cues {
    before: Vec<Vec<Atom>>,
    after: Vec<Vec<Atom>>,
}

pub(super) fn is_one_of(atom: Option<&Atom>, names: &[&str]) -> bool {
    matches!(atom, Some(Atom::Symbol(word)) if names.iter().any(|name| name.eq_ignore_ascii_case(word)))
}

impl Cues {
    fn of(score: &Score) -> Self {
        let mut cues = Self::default();
        for message in score.messages() {
            if is_one_of(message.first(), &["bind", "capture", "clock", "seed", "stamp"]) {
                cues.before.push(message.into());
            } else if is_one_of(message.first(), &["call", "out", "stop"])
                || message.len() == 2 && is_one_of(message.get(1), &["start", "stop"])
            {
                cues.after.push(message.into());
            }
        }
        cues
    }
}

/// A score that has been parsed, with what its rehearsal needs.
struct Draft {
    score: Score,
    cues: Cues,
    supplies: Supplies,
}

/// A score whose messages are being run.
pub(super) struct Running {
    score: Score,
    loading: Loading,
    /// The engine's time, which stands still.
    pub time: f64,
}

impl Running {
    fn slice(&self) -> usize {
        if self.loading.is_async { SLICE } else { usize::MAX }
    }
}

fn refusal(failure: gomax_hmsl::Failure) -> Installer<Hmsl> {
    Box::new(move |hmsl, loading, reply| {
        let failure = Failure::new(failure.kind, format!("{}: {failure}", loading.source.title));
        loading.refuse(failure, hmsl, reply);
    })
}

fn rehearse(mut draft: Draft, rehearsal: Rehearsal) -> Installer<Hmsl> {
    let outcome = rehearsal.check(&draft.score, &mut draft.supplies);
    Box::new(move |hmsl, loading, reply| {
        if draft.supplies.replenish(reply) {
            if loading.is_async {
                reply.force_async();
            }
            let rehearsal = hmsl.engine.rehearsal();
            return reply.work_first(move || {
                let install = rehearse(draft, rehearsal);
                move |hmsl: &mut Hmsl, reply: &mut Reply<'_>| install(hmsl, loading, reply)
            });
        }
        match outcome {
            Ok(()) => hmsl.begin_score(draft, loading, reply),
            Err(failure) => {
                job::discard(draft);
                refusal(failure)(hmsl, loading, reply);
            }
        }
    })
}

impl Hmsl {
    fn loader(&mut self, _: &mut Reply<'_>) -> Loader<Self> {
        let rehearsal = self.engine.rehearsal();
        Box::new(|source| match Score::parse(&source.bytes) {
            Ok(score) => rehearse(Draft { cues: Cues::of(&score), score, supplies: Supplies::default() }, rehearsal),
            Err(failure) => refusal(failure),
        })
    }

    fn begin_score(&mut self, Draft { score, cues, supplies }: Draft, loading: Loading, reply: &mut Reply<'_>) {
        // What was done to the old morphs cannot be undone in the new ones.
        job::discard(std::mem::take(&mut self.edits));
        (self.cues, self.files) = (cues, supplies.files);
        self.sender = if loading.occasion == Occasion::Opening { Sender::Box } else { Sender::Patch };
        let running = self.running.insert(Running { score, loading, time: reply.now() - self.birth });
        let slice = running.slice();
        reply.cancel_alarm();
        self.engine.begin_score(running.time, &mut running.score, slice);
        self.send_output(reply);
    }

    /// Follows each slice of a score.
    pub(super) fn continue_score(&mut self, reply: &mut Reply<'_>) {
        if let Some(replaced) = self.engine.take_replaced() {
            job::discard(replaced);
        }
        let Some(Running { loading, time, score }) = self.running.take_if(|running| running.score.is_empty()) else {
            return reply.pause(|hmsl, reply| {
                let Some(running) = &mut hmsl.running else { return };
                hmsl.engine.continue_score(running.time, &mut running.score, SLICE);
                hmsl.send_output(reply);
            });
        };
        job::discard(score);
        if loading.is_async {
            self.birth = reply.now() - time;
        }
        self.noted_revision = self.engine.revision();
        if loading.is_at_start && loading.source.is_from_patch {
            self.edits = Edits::restored(&self.engine, &loading.source.edits);
            self.is_settling = true;
        }
        loading.accept(self, reply);
        reply.then(Self::go_on);
    }

    /// After `async 1`, has the file of an `import` read on a worker before the engine gets the message. Returns the
    /// message if it can go at once.
    pub(super) fn read_ahead(&self, sender: Sender, message: Vec<Atom>, reply: &mut Reply<'_>) -> Option<Vec<Atom>> {
        let is_import = message.len() > 2 && is_one_of(message.get(1), &["import"]) && reply.is_async();
        if !is_import {
            return Some(message);
        }
        // An export of that file may be under way.
        reply.pause(move |hmsl, reply| {
            let (name, importer) = (words(&message[2..]), hmsl.engine.importer(&message[0].to_string()));
            let path = surroundings::find(reply, &name, "mid");
            reply.work_first(move || {
                let bytes = surroundings::read(path);
                let import = match (importer, &bytes) {
                    (Some(importer), Ok(Some(bytes))) => importer.read(bytes).ok().map(|import| (name.clone(), import)),
                    _ => None,
                };
                move |hmsl: &mut Self, reply: &mut Reply<'_>| {
                    // The engine itself tells of a file that cannot be read.
                    hmsl.files.extend(bytes.map(|bytes| (name, bytes)));
                    hmsl.engine.supply_import(import);
                    hmsl.give(sender, message, reply);
                }
            });
        });
        None
    }

    fn snapshot(&self) -> Option<Snapshot> {
        // Between two slices, the engine has only a part of the score.
        if let Some(source) = self.running.as_ref().map(|running| running.loading.source.clone()) {
            return Some(Box::new(move |_| decode_text(&source.bytes).into_owned()));
        }
        let (snapshot, mut cues) = (self.engine.snapshot(), self.cues.clone());
        let is_command = |cue: &[Atom]| is_one_of(cue.first(), &["call", "out", "stop"]);
        cues.after.retain(|cue| is_command(cue) || self.engine.activity(&cue[0].to_string()).is_some());
        Some(Box::new(move |target| {
            let lines = |cues: &[Vec<Atom>]| cues.iter().map(|cue| line_of(cue) + "\n").collect::<String>();
            let score = snapshot.to_score();
            if target.is_patch { lines(&cues.before) + &score + &lines(&cues.after) } else { score }
        }))
    }

    fn answer(&mut self, answer: Answer, reply: &mut Reply<'_>) {
        answer.send(STATUS, answer.is_async, reply);
        if let Outcome::Failed(failure) = answer.outcome {
            reply.tell(Failed(failure.message));
        }
    }
}
