//! The world as a document.

use std::{
    fmt, io,
    path::{Path, PathBuf},
};

use gomax_ensemble::{Error, ErrorKind, Settings, World, limits::MAX_FILE_BYTES};

use super::{
    Ensemble, NEWS, Reply,
    sounds::{self, Folders},
};
use crate::{
    document::{Answer, Document, Failure, Loader, Loading, Occasion, Outcome, Snapshot},
    files, fresh_seed, job,
};

pub(super) const WORLD: Document<Ensemble> = Document {
    noun: "world",
    ending: "xml",
    names_files: true,
    limit: MAX_FILE_BYTES,
    too_large: || Failure::new("limit", Error::too_large().to_string()),
    loader: Ensemble::loader,
    snapshot: Ensemble::snapshot,
    answer: Ensemble::answer_for_file,
    bind: None,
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
            Self::File(path, cause) => f.write_str(&files::read_error(path.display(), cause)),
            Self::Content(path, error) => write!(f, "{}: {error}", path.display()),
        }
    }
}

impl std::error::Error for WorldError {}

/// The world in a file with its sounds, and a line for each sound that it lacks. `library` is the folder of the
/// library's own models.
pub fn read_world(
    path: &Path,
    library: Option<PathBuf>,
    settings: Settings,
) -> Result<(World, Vec<String>), WorldError> {
    let bytes = files::read(path, MAX_FILE_BYTES).map_err(|cause| WorldError::File(path.into(), cause))?;
    let loaded =
        bytes.ok_or_else(Error::too_large).and_then(|bytes| load(&bytes, &[files::folder_of(path)], library, settings));
    loaded.map(|loaded| (loaded.world, loaded.warnings)).map_err(|error| WorldError::Content(path.into(), error))
}

struct Loaded {
    world: World,
    folders: Folders,
    warnings: Vec<String>,
}

/// The world's folder is the first of the `candidates` that has the most of its sounds.
fn load(bytes: &[u8], candidates: &[PathBuf], library: Option<PathBuf>, settings: Settings) -> Result<Loaded, Error> {
    let sample_rate = settings.sample_rate;
    let mut world = World::read(bytes, settings)?;
    let names = world.wanted_sounds();
    let folders = Folders::holding(&names, candidates, library);
    let orders = names.into_iter().map(|name| sounds::Order { name, is_confined: false }).collect();
    let warnings = sounds::fetch(orders, &folders, sample_rate).hand_to(&mut world);
    Ok(Loaded { world, folders, warnings })
}

impl Ensemble {
    fn loader(&mut self, reply: &mut Reply<'_>) -> Loader<Self> {
        let seed = if self.is_seeded { self.settings.seed } else { fresh_seed() };
        let (settings, library) = (self.settings.clone().with_seed(seed), reply.library_folder());
        Box::new(|source| match load(&source.bytes, &source.folders, library, settings) {
            Ok(loaded) => Box::new(|ensemble, loading, reply| ensemble.install(loaded, loading, reply)),
            Err(error) => {
                let error = WorldError::Content(source.title.clone().into(), error);
                let failure = Failure::new(error.kind(), error.to_string());
                Box::new(|ensemble, loading, reply| loading.refuse(failure, ensemble, reply))
            }
        })
    }

    fn install(
        &mut self,
        Loaded { mut world, folders, warnings }: Loaded,
        mut loading: Loading,
        reply: &mut Reply<'_>,
    ) {
        // A view must have met the agents that it is told to remove.
        self.report(reply);
        for line in warnings {
            reply.complain(line);
        }
        world.set_sample_rate(self.settings.sample_rate);
        world.set_levels(self.has_levels);
        world.set_instructions(self.instructions);
        loading.folder = folders.own.clone();
        (self.folders, self.has_file) = (folders, true);
        let old = std::mem::replace(&mut self.world, world);
        self.previews.is_world_replaced = true;
        self.tell(&old.farewell(), reply);
        if old.now() > 0.0 {
            job::discard(self.outgoing.replace((old, 1.0)));
        } else {
            job::discard(old);
        }
        self.edits.begin(&self.world, &loading, reply);
        // When a patch opens, the agents are reported after its loadbang messages, such as `seed`.
        if loading.occasion == Occasion::Opening {
            reply.set_alarm(reply.now());
        } else {
            self.report(reply);
        }
        loading.accept(self, reply);
    }

    fn snapshot(&self) -> Option<Snapshot> {
        let (snapshot, folders) = (self.world.snapshot(), self.folders.clone());
        Some(Box::new(move |target| snapshot.to_xml(&|sound| folders.name_from(&target.folder, sound))))
    }

    fn answer_for_file(&mut self, answer: Answer, reply: &mut Reply<'_>) {
        answer.send(NEWS, answer.is_async, reply);
        if !matches!(answer.outcome, Outcome::Failed(_)) {
            self.edits.tell_views(reply);
        }
    }
}
