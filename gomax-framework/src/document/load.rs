//! Loading a document, from a file or from the patch.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    Answer, Embedded, Failure, File, Outcome, answer, declared,
    opening::{is_at_start, stand_in},
};
use crate::{Atom, Object, Reply, atoms::refusal, files, job, words};

/// Why a document is being loaded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Occasion {
    /// The box has just been made.
    Opening,
    /// A message has asked for it.
    Read,
    /// It is a new version of the present one, which may go on playing.
    Reload,
    /// The same, when no message has asked, so that later ones need not wait.
    Watch,
}

/// The bytes of a document, and where they are from.
pub struct Source {
    /// As the file has them, in any encoding.
    pub bytes: Vec<u8>,
    /// What an error calls it: its path, or its place in the patch.
    pub title: String,
    /// Whether it is the patch's copy.
    pub is_from_patch: bool,
    /// Where the names in it may start from, the likeliest first.
    pub folders: Vec<PathBuf>,
    /// The parts of it that differ from its file.
    pub edits: BTreeSet<String>,
    /// The file that it belongs to.
    pub file: Option<File>,
}

/// A load that the object has yet to accept or refuse.
pub struct Loading {
    /// Why it is being loaded.
    pub occasion: Occasion,
    /// What is being loaded.
    pub source: Arc<Source>,
    /// Whether it was asked for after `async 1`.
    pub is_async: bool,
    /// Whether it was asked for while the patch was loading.
    pub is_at_start: bool,
    /// Which of [`Source::folders`] the names in it start from: the first, unless the object chooses another.
    pub folder: PathBuf,
    has_file_changed: bool,
    keeps_copy: bool,
}

/// The same for two files of the same bytes.
pub fn checksum(bytes: &[u8]) -> u32 {
    crc32fast::hash(bytes)
}

impl Loading {
    /// The object has installed the document.
    pub fn accept<T: Object>(self, object: &mut T, reply: &mut Reply<'_, T>) {
        let Source { file, edits, is_from_patch, .. } = &*self.source;
        let mut services = reply.services();
        let state = &mut services.document;
        let is_same_file = state.file.as_ref().map(|old| &old.path) == file.as_ref().map(|new| &new.path);
        state.has_copy = self.keeps_copy || *is_from_patch || state.has_copy && is_same_file;
        let is_change = !self.is_at_start && (state.keeps || !state.edits.is_empty());
        (state.file, state.edits) = (file.clone(), edits.clone());
        state.folder = Some(self.folder.clone());
        if *is_from_patch || self.keeps_copy || !self.is_at_start {
            state.unread = None;
        }
        if self.occasion == Occasion::Read {
            state.reverted = None;
        }
        drop(services);
        if is_change {
            reply.mark_dirty();
        }
        if let Some(file) = file.as_ref().filter(|_| self.has_file_changed) {
            let (name, noun) = (file.title(), declared::<T>().noun);
            reply.complain(format!(
                "{name} has changed, but the edited {noun} in the patch is used; send revert for the file's"
            ));
        }
        self.end(Outcome::Loaded, object, reply);
    }

    /// The object goes on with the document that it had.
    pub fn refuse<T: Object>(self, failure: Failure, object: &mut T, reply: &mut Reply<'_, T>) {
        self.end(Outcome::Failed(failure), object, reply);
    }

    fn end<T: Object>(self, outcome: Outcome, object: &mut T, reply: &mut Reply<'_, T>) {
        answer(object, Answer { outcome, is_async: self.is_async, occasion: Some(self.occasion) }, reply);
        job::discard(self.source);
    }
}

/// Takes the message `read FILE`.
pub fn read<T: Object>(object: &mut T, name: &[Atom], reply: &mut Reply<'_, T>) {
    if name.is_empty() {
        let failure = Failure::new("file", refusal("read", "the name of a file", name));
        return fail(object, failure, Occasion::Read, reply);
    }
    // A host splits a name at its blanks.
    read_name(object, words(name), Occasion::Read, reply);
}

/// Loads the file that the patch finds by this name.
pub fn read_name<T: Object>(object: &mut T, name: String, occasion: Occasion, reply: &mut Reply<'_, T>) {
    in_turn(object, reply, move |object, reply| {
        let found = reply.find_file(&name, declared::<T>().ending);
        if let Some(copy) = stand_in(&name, found.is_ok(), reply) {
            let path = copy.file.as_ref().and_then(|name| reply.find_file(name, declared::<T>().ending).ok());
            return load(object, Origin::Patch(copy, path), occasion, reply);
        }
        match found {
            Ok(path) => load(object, Origin::File { name, path, keeps_copy: false }, occasion, reply),
            Err(failure) => {
                reply.services().document.wanted = Some(File { name, path: None, checksum: 0 });
                fail(object, failure, occasion, reply);
            }
        }
    });
}

/// Loads the file at an absolute path.
pub fn read_path<T: Object>(object: &mut T, path: PathBuf, occasion: Occasion, reply: &mut Reply<'_, T>) {
    let known = reply.wanted_file().filter(|file| file.path.as_ref() == Some(&path));
    let name = known.map_or_else(|| reply.name_of(&path), |file| file.name);
    let keeps_copy = reply.services().document.has_copy;
    load(object, Origin::File { name, path, keeps_copy }, occasion, reply);
}

/// Runs `next` once the files that are being written are there to be found.
pub(super) fn in_turn<T: Object>(
    object: &mut T,
    reply: &mut Reply<'_, T>,
    next: impl FnOnce(&mut T, &mut Reply<'_, T>) + Send + 'static,
) {
    if !reply.services().queue.has_jobs() {
        return next(object, reply);
    }
    reply.services().document.awaits_its_turn = true;
    reply.pause(|object, reply| {
        reply.services().document.awaits_its_turn = false;
        next(object, reply);
    });
}

pub(super) fn fail<T: Object>(object: &mut T, failure: Failure, occasion: Occasion, reply: &mut Reply<'_, T>) {
    let (outcome, is_async) = (Outcome::Failed(failure), reply.is_async());
    answer(object, Answer { outcome, is_async, occasion: Some(occasion) }, reply);
}

pub(super) enum Origin {
    File {
        name: String,
        path: PathBuf,
        keeps_copy: bool,
    },
    /// With its file, if that is there.
    Patch(Arc<Embedded>, Option<PathBuf>),
}

fn read_bytes<T: Object>(path: &Path) -> Result<Vec<u8>, Failure> {
    let (document, shown) = (declared::<T>(), path.display());
    match files::read(path, document.limit) {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => {
            let Failure { kind, message } = (document.too_large)();
            Err(Failure::new(kind, format!("{shown}: {message}")))
        }
        Err(cause) => Err(Failure::new("file", files::read_error(shown, &cause))),
    }
}

impl Origin {
    fn file(&self) -> Option<File> {
        match self {
            Self::File { name, path, .. } => Some(File { name: name.clone(), path: Some(path.clone()), checksum: 0 }),
            Self::Patch(copy, path) => {
                copy.file.clone().map(|name| File { name, path: path.clone(), checksum: copy.checksum })
            }
        }
    }

    /// Also tells whether the file has changed under the edits that the patch holds.
    fn source<T: Object>(self, patch_folder: PathBuf) -> Result<(Source, bool), Failure> {
        let mut file = self.file();
        match self {
            Self::File { path, .. } => {
                let bytes = read_bytes::<T>(&path)?;
                file.iter_mut().for_each(|file| file.checksum = checksum(&bytes));
                let (title, folders) = (path.display().to_string(), vec![files::folder_of(&path)]);
                Ok((Source { bytes, title, is_from_patch: false, folders, edits: BTreeSet::new(), file }, false))
            }
            Self::Patch(copy, path) => {
                let differs = |path| read_bytes::<T>(path).is_ok_and(|bytes| checksum(&bytes) != copy.checksum);
                let has_file_changed = !copy.edits.is_empty() && path.as_deref().is_some_and(differs);
                let folders = [path.as_deref().map(files::folder_of), Some(patch_folder), copy.folder.clone()];
                let source = Source {
                    bytes: copy.text.clone().into_bytes(),
                    title: format!("the {} in the patch", declared::<T>().noun),
                    is_from_patch: true,
                    folders: folders.into_iter().flatten().collect(),
                    edits: copy.edits.clone(),
                    file,
                };
                Ok((source, has_file_changed))
            }
        }
    }
}

pub(super) fn load<T: Object>(object: &mut T, origin: Origin, occasion: Occasion, reply: &mut Reply<'_, T>) {
    let (is_async, is_at_start, patch_folder) = (reply.is_async(), is_at_start(reply), reply.patch_folder());
    let (keeps, keeps_copy) = (reply.keeps(), matches!(origin, Origin::File { keeps_copy: true, .. }));
    reply.follow_patch();
    reply.services().document.wanted = origin.file();
    let loader = (declared::<T>().loader)(object, reply);
    let job = move || -> crate::Finish<T> {
        match origin.source::<T>(patch_folder) {
            Ok((source, has_file_changed)) => {
                let (source, has_file_changed) = (Arc::new(source), has_file_changed && !keeps);
                let install = loader(&source);
                let folder = source.folders[0].clone();
                let loading = Loading { occasion, source, is_async, is_at_start, folder, has_file_changed, keeps_copy };
                Box::new(move |object, reply| {
                    reply.services().document.wanted = loading.source.file.clone();
                    install(object, loading, reply);
                })
            }
            Err(failure) => Box::new(move |object, reply| {
                let outcome = Outcome::Failed(failure);
                answer(object, Answer { outcome, is_async, occasion: Some(occasion) }, reply);
            }),
        }
    };
    reply.queue_job(Box::new(job), occasion != Occasion::Watch, true);
}
