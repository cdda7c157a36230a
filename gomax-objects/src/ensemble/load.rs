//! Reading and writing a world's file.

use std::{
    fmt, io,
    path::{Path, PathBuf},
};

use gomax_ensemble::{Error, ErrorKind, Settings, World, limits::MAX_FILE_BYTES};

use super::{
    Ensemble, NEWS, Reply, fail,
    sounds::{self, folder_of},
};
use crate::{
    Atom,
    atoms::{refusal, symbol},
    files, fresh_seed, words,
};

/// Why a world's file cannot be used.
#[derive(Debug)]
pub enum WorldError {
    /// It cannot be read.
    File(PathBuf, io::Error),
    /// It is broken, or goes beyond a limit.
    Content(PathBuf, Error),
}

impl WorldError {
    /// The word for it in `error KIND`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::File(..) => "file",
            Self::Content(_, error) if error.kind == ErrorKind::Limit => "limit",
            Self::Content(..) => "parse",
        }
    }
}

impl fmt::Display for WorldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path, cause) => {
                write!(f, "cannot read {}: {cause}; check its name and permissions", path.display())
            }
            Self::Content(path, error) => write!(f, "{}: {error}", path.display()),
        }
    }
}

impl std::error::Error for WorldError {}

/// The world in a file with its sounds, and a line for each sound that it lacks.
pub fn read_world(path: &Path, settings: Settings) -> Result<(World, Vec<String>), WorldError> {
    let sample_rate = settings.sample_rate;
    let bytes = files::read(path, MAX_FILE_BYTES).map_err(|cause| WorldError::File(path.into(), cause))?;
    let world = bytes.ok_or_else(Error::too_large).and_then(|bytes| World::read(&bytes, settings));
    let mut world = world.map_err(|error| WorldError::Content(path.into(), error))?;
    let orders = world.wanted_sounds().into_iter().map(|name| sounds::Order { name, is_confined: false }).collect();
    let lacking = sounds::fetch(orders, &folder_of(path), sample_rate).hand_to(&mut world);
    Ok((world, lacking))
}

impl Ensemble {
    pub(super) fn read(&mut self, name: &[Atom], reply: &mut Reply<'_>) {
        let Some(path) = find(name, reply) else { return };
        let (settings, is_announced) = (self.next_settings(), self.chores.is_async);
        self.chores.run(reply, move || {
            let outcome = read_world(&path, settings);
            move |ensemble: &mut Self, reply: &mut Reply<'_>| {
                // A view must have met the agents that it is told to remove.
                ensemble.report(reply);
                if let Some(old) = ensemble.install(&path, outcome, reply) {
                    ensemble.tell(&old.farewell(), reply);
                    ensemble.report(reply);
                    let unheard = if old.now() > 0.0 {
                        ensemble.outgoing.replace((old, 1.0)).map(|older| older.0)
                    } else {
                        Some(old)
                    };
                    ensemble.chores.discard(unheard, reply);
                    if is_announced {
                        reply.send(NEWS, vec![symbol("loaded")]);
                    }
                }
            }
        });
    }

    /// Its agents are told of once its cords are there.
    pub(super) fn read_at_creation(&mut self, name: &[Atom], reply: &mut Reply<'_>) {
        if let Some(path) = find(name, reply) {
            let outcome = read_world(&path, self.next_settings());
            self.install(&path, outcome, reply);
            reply.set_alarm(reply.now());
        }
    }

    pub(super) fn write(&mut self, name: &[Atom], reply: &mut Reply<'_>) {
        if name.is_empty() {
            return fail("file", refusal("write", "the name of a file", name), reply);
        }
        let (path, snapshot, old) = (reply.place_file(&words(name)), self.world.snapshot(), self.folder.clone());
        self.chores.run(reply, move || {
            let text = snapshot.to_xml(&|sound| sounds::name_from(&folder_of(&path), sound, &old));
            let outcome = files::save(&path, text.as_bytes());
            move |_: &mut Self, reply: &mut Reply<'_>| {
                if let Err(cause) = outcome {
                    fail("file", format!("cannot write {}: {cause}", path.display()), reply);
                }
            }
        });
    }

    fn next_settings(&self) -> Settings {
        self.settings.clone().with_seed(if self.is_seeded { self.settings.seed } else { fresh_seed() })
    }

    /// Returns the world that has made way.
    fn install(
        &mut self,
        path: &Path,
        outcome: Result<(World, Vec<String>), WorldError>,
        reply: &mut Reply<'_>,
    ) -> Option<World> {
        let (mut world, lacking) = outcome.map_err(|error| fail(error.kind(), error.to_string(), reply)).ok()?;
        lacking.into_iter().for_each(|line| reply.complain(line));
        world.set_sample_rate(self.settings.sample_rate);
        world.set_levels(self.has_levels);
        world.set_instructions(self.instructions);
        self.folder = folder_of(path);
        Some(std::mem::replace(&mut self.world, world))
    }
}

fn find(name: &[Atom], reply: &mut Reply<'_>) -> Option<PathBuf> {
    let path = if name.is_empty() { None } else { reply.find_file(&words(name)) };
    if path.is_none() {
        fail(
            "file",
            if name.is_empty() { refusal("read", "the name of a file", name) } else { reply.not_found(&words(name)) },
            reply,
        );
    }
    path
}
