//! Reloads a model when its file is saved. Reading, compiling and freeing are all done off the host's thread.

use std::{path::Path, sync::Arc};

use gomax_core::Planner;

use super::{Gomax, LoadError, Phase, Reply, Source, beat::TOLERANCE, fail, say_parsed, seek::Target};
use crate::{
    Atom,
    atoms::{refusal, symbol},
    errand::{Errand, Worker},
};

/// The time from one look to the next, in ms.
const PERIOD: f64 = 200.0;
/// An editor may empty or remove a file before it writes it, so a change must stand for this long.
const SETTLING: f64 = 50.0;

#[derive(Default)]
pub(super) struct Watch {
    is_on: bool,
    /// The fingerprints of what was last compiled, and of what the last look found.
    compiled: u64,
    seen: u64,
    next_look: f64,
    look: Option<Errand<Look>>,
    worker: Worker,
}

/// The file's fingerprint, and what it compiles to if it is new and has settled.
struct Look(u64, Option<Result<Planner, LoadError>>);

fn look(path: &Path, compiled: u64, seen: u64) -> Look {
    let source = Source::read(path);
    // To take up an emptied file would lose the state.
    let fingerprint = if source.is_blank() { compiled } else { source.fingerprint() };
    Look(fingerprint, (fingerprint != compiled && fingerprint == seen).then(|| source.model().map(Planner::new)))
}

impl Watch {
    pub fn start_from(&mut self, fingerprint: u64) {
        (self.compiled, self.seen, self.look) = (fingerprint, fingerprint, None);
    }

    pub fn next_time(&self, now: f64, tick: f64) -> Option<f64> {
        self.is_on.then(|| self.next_look.max(now + tick))
    }
}

impl Gomax {
    pub(super) fn watch(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        match arguments {
            [switch] if switch.number().is_some() => {
                (self.watch.is_on, self.watch.look) = (switch.number() != Some(0.0), None)
            }
            _ => reply.complain(refusal("watch", "0 or 1", arguments)),
        }
        reply.then(Self::resume);
    }

    /// Takes up a saved model if there is one by now and no step is under way, and returns whether it has.
    pub(super) fn hear_watch(&mut self, reply: &mut Reply<'_>) -> bool {
        let (now, is_in_a_step, watch) = (reply.now(), self.phase() == Some(Phase::Waiting), &mut self.watch);
        if !watch.is_on || is_in_a_step || now + TOLERANCE < watch.next_look {
            return false;
        }
        let Some(path) = &self.file else {
            watch.next_look = now + PERIOD;
            return false;
        };
        let (compiled, seen) = (watch.compiled, watch.seen);
        let errand = watch.look.get_or_insert_with(|| {
            let path = path.clone();
            Errand::start(move |_| look(&path, compiled, seen), &mut watch.worker, reply)
        });
        let Some(Look(fingerprint, outcome)) = errand.poll(now, self.tick) else { return false };
        (watch.look, watch.seen) = (None, fingerprint);
        watch.next_look = now + if fingerprint == compiled { PERIOD } else { SETTLING };
        let Some(outcome) = outcome else { return false };
        watch.compiled = fingerprint;
        reply.then(Self::resume);
        match outcome {
            Ok(planner) => {
                self.binding.renew(self.file.clone());
                self.reload(planner, None, reply);
            }
            Err(error) => fail(reply, error.kind(), &error),
        }
        true
    }

    /// A `renaming` has the old and the new name of a value of the first variable.
    pub(super) fn reload(&mut self, planner: Planner, renaming: Option<[String; 2]>, reply: &mut Reply<'_>) {
        let mut aim = self.aim();
        say_parsed(&planner, reply);
        self.agent.halt();
        let first = self.agent.present().ok().and_then(|(model, state)| model.facts(state).next());
        let first = first.map(|(name, value)| (name.to_string(), Atom::from(value)));
        let old = (self.agent.take_cache(), self.agent.reload(Arc::new(planner)));
        if let Some(([old, new], (variable, value))) = renaming.zip(first) {
            let fact = |value: &str| symbol(format!("{variable}={value}"));
            if value == symbol(&old) {
                _ = self.agent.set(&[fact(&new)]);
            }
            if let Some(Target::Goal(words, _)) = aim.as_mut().map(|aim| &mut aim.target)
                && (*words == [fact(&old)] || *words == [symbol(&variable), symbol(&old)])
            {
                *words = vec![fact(&new)];
            }
        }
        self.watch.worker.run(move || drop(old), reply);
        self.plan_again(aim, reply);
    }
}
