//! The one way in which objects load, save and keep a document: a model, a score, a world or a table.
//!
//! An object declares a [`Document`]. This module finds the files, does the slow part as a job in the object's queue,
//! follows what differs from the file, and decides what is saved with the patch:
//!
//! | The patch holds the document | On opening |
//! |---|---|
//! | after `-k` | the patch's copy is loaded |
//! | while it has edits from a view that its file lacks | the patch's copy is loaded |
//! | after those edits were written to a file | the file is loaded, or the patch's copy if the file is gone |

mod embedded;
mod load;
mod opening;
mod paths;
mod revert;
mod save;

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::Arc,
};

use embedded::Embedded;
pub use embedded::{percent_decoded, percent_encoded};
pub use load::{Loading, Occasion, Source, checksum, read, read_name, read_path};
pub(crate) use opening::{open, resume_link};
pub use revert::{revert, undo_revert};
pub use save::{Target, write, write_bytes};
pub(crate) use save::{back_up, embed};

use crate::{Object, Reply, atoms::symbol, files};

/// Turns a [`Source`] into what is to be installed. It runs on a worker after `async 1`.
pub type Loader<T> = Box<dyn FnOnce(&Arc<Source>) -> Installer<T> + Send>;
/// Installs what a [`Loader`] made, and then accepts or refuses the [`Loading`].
pub type Installer<T> = Box<dyn FnOnce(&mut T, Loading, &mut Reply<'_, T>) + Send>;
/// A document as it stood, which becomes text on a worker.
pub type Snapshot = Box<dyn FnOnce(&Target) -> String + Send>;

/// Makes the text that a patch saves for a document, from a snapshot taken earlier.
pub type LazyText = Box<dyn FnOnce() -> String + Send>;

/// What an object declares of its document.
pub struct Document<T> {
    /// What it is called: model, score.
    pub noun: &'static str,
    /// The ending of its files, with no dot.
    pub ending: &'static str,
    /// Whether it names other files, from its own folder.
    pub names_files: bool,
    /// The most bytes of a file.
    pub limit: usize,
    /// What is wrong with a longer one.
    pub too_large: fn() -> Failure,
    /// Notes what loading needs of the object.
    pub loader: fn(&mut T, &mut Reply<'_, T>) -> Loader<T>,
    /// Takes the document, if there is one. It runs on the host's thread, and so must be quick.
    pub snapshot: fn(&T) -> Option<Snapshot>,
    /// Tells the patch how a `read` or a `write` has ended. The console has been told of a failure.
    pub answer: fn(&mut T, Answer, &mut Reply<'_, T>),
    /// For an object that views find by a name: takes that name again, when its box is pasted back.
    pub bind: Option<fn(&mut T, &str, &mut Reply<'_, T>)>,
}

/// Why a document cannot be loaded or saved.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The word for it in `error KIND`.
    pub kind: &'static str,
    /// The line for the console.
    pub message: String,
}

impl Failure {
    /// From its parts.
    pub fn new(kind: &'static str, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }
}

/// How a `read` or a `write` has ended.
#[allow(missing_docs, reason = "the first two are named as the messages that tell of them")]
pub enum Outcome {
    Loaded,
    Written,
    Failed(Failure),
}

/// An [`Outcome`], with what an object needs to know to tell of it.
pub struct Answer {
    /// How it has ended.
    pub outcome: Outcome,
    /// Whether it was asked for after `async 1`.
    pub is_async: bool,
    /// What a load was for; nothing for a `write`.
    pub occasion: Option<Occasion>,
}

impl Answer {
    /// Sends `error KIND`, or if the object `announces` them, `loaded` or `written`. Opening a patch sends nothing.
    pub fn send(&self, outlet: usize, announces: bool, reply: &mut Reply<'_, impl Object>) {
        match &self.outcome {
            _ if self.occasion == Some(Occasion::Opening) => {}
            Outcome::Failed(failure) => reply.send(outlet, vec![symbol("error"), symbol(failure.kind)]),
            Outcome::Loaded if announces => reply.send(outlet, vec![symbol("loaded")]),
            Outcome::Written if announces => reply.send(outlet, vec![symbol("written")]),
            Outcome::Loaded | Outcome::Written => {}
        }
    }
}

/// The file that a document belongs to.
#[derive(Clone, Debug, PartialEq)]
pub struct File {
    /// The name by which the patch finds it.
    pub name: String,
    /// Nothing if it was not found.
    pub path: Option<PathBuf>,
    /// Of its bytes, when they were last read or written.
    pub checksum: u32,
}

impl File {
    /// Its name without any folders.
    pub fn title(&self) -> String {
        files::file_name(self.path.as_deref().unwrap_or(Path::new(&self.name)))
    }
}

/// How a document stands to its file, for its views.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Status {
    /// Nothing for one that was never read or written.
    pub file: Option<File>,
    /// The parts that have been edited in a view since, by name.
    pub edits: BTreeSet<String>,
    /// Whether the patch is the document.
    pub keeps: bool,
    /// Whether the last `revert` has dropped edits that can still be brought back.
    pub can_undo_revert: bool,
}

impl Status {
    /// Whether there are edits, and a file to go back to.
    pub fn can_revert(&self) -> bool {
        !self.edits.is_empty() && self.file.as_ref().is_some_and(|file| file.path.is_some())
    }

    /// A line on what differs from the file, if anything does.
    pub fn summary(&self) -> Option<String> {
        let edits = self.edits.iter().map(String::as_str).collect::<Vec<_>>().join(", ");
        match &self.file {
            _ if self.edits.is_empty() => None,
            Some(file) if self.can_revert() => Some(format!("not in {}: {edits}", file.title())),
            _ => Some(format!("in the patch only: {edits}")),
        }
    }
}

/// What the service knows of one object's document.
#[derive(Default)]
pub(crate) struct State {
    pub keeps: bool,
    /// Whether a file is to be looked for once earlier jobs have ended.
    pub awaits_its_turn: bool,
    /// The file that the box names.
    argument: Option<String>,
    file: Option<File>,
    /// The file that was last asked for, even if it could not be used.
    wanted: Option<File>,
    /// Where the names in the document start from, unless that is the patch's folder.
    folder: Option<PathBuf>,
    edits: BTreeSet<String>,
    /// The patch's folder when the files were last looked for.
    patch_folder: Option<PathBuf>,
    /// What the last `revert` has dropped.
    reverted: Option<LazyText>,
    /// Whether a message has changed it.
    is_changed: bool,
    /// Goes up with each edit.
    revision: u64,
    /// Whether the patch holds a copy even though the file has all the edits.
    has_copy: bool,
    /// What the patch held, until it has been loaded. If it cannot be, it is saved again as it is.
    unread: Option<String>,
    /// What the patch held, which stands in for its file; see [`opening`].
    restored: Option<Arc<Embedded>>,
    /// Whether the next `read` of that file gives it.
    is_restored_pending: bool,
    /// The name that views knew the object by when it was saved.
    link_name: Option<String>,
    /// The logical time at which the document was opened.
    opened_at: f64,
}

impl State {
    pub fn restore(&mut self, text: String) {
        self.unread = Some(text);
    }

    pub fn inherit(&mut self, text: String) {
        let Some(old) = Embedded::parse(&text).ok().filter(|_| self.unread.is_none()) else { return };
        let stem = |name: &Option<String>| name.as_ref().map(|name| Path::new(name).with_extension(""));
        let is_same_file =
            self.argument.is_none() || [&old.argument, &old.file].map(stem).contains(&stem(&self.argument));
        self.link_name = old.link_name;
        if is_same_file && (self.keeps || !old.edits.is_empty()) {
            self.restore(text);
        }
    }
}

fn declared<T: Object>() -> Document<T> {
    T::DOCUMENT.expect("only an object with a document loads and saves")
}

/// Tells the console and the object of an outcome.
fn answer<T: Object>(object: &mut T, answer: Answer, reply: &mut Reply<'_, T>) {
    if let Outcome::Failed(failure) = &answer.outcome {
        reply.complain(&failure.message);
    }
    (declared::<T>().answer)(object, answer, reply);
}

/// The document's state.
impl<T: Object> Reply<'_, T> {
    /// In [`Object::new`]: the box names this file, which is to be opened unless the patch holds the document.
    pub fn open_at_start(&mut self, name: String) {
        self.services().document.argument = Some(name).filter(|name| !name.is_empty());
    }

    /// How the document stands to its file.
    pub fn document_status(&self) -> Status {
        self.follow_patch();
        let State { file, edits, keeps, reverted, .. } = &self.services().document;
        Status { file: file.clone(), edits: edits.clone(), keeps: *keeps, can_undo_revert: reverted.is_some() }
    }

    /// The file that was last asked for, even if it was not found or could not be used.
    pub fn wanted_file(&self) -> Option<File> {
        self.follow_patch();
        self.services().document.wanted.clone()
    }

    /// Looks for the files again if the patch has been saved into another folder, so that the old version's are left alone.
    fn follow_patch(&self) {
        let folder = self.patch_folder();
        let state = &mut self.services().document;
        if state.patch_folder.replace(folder.clone()).is_none_or(|old| old == folder) {
            return;
        }
        for file in [&mut state.file, &mut state.wanted].into_iter().flatten() {
            file.path = self.find_file(&file.name, declared::<T>().ending).ok();
        }
        state.has_copy |= state.file.as_ref().is_some_and(|file| file.path.is_none());
    }

    /// Whether the patch is the document.
    pub fn keeps(&self) -> bool {
        self.services().document.keeps
    }

    /// Notes that the user has edited a part of the document, and whether that now `differs` from the file. The patch
    /// is marked as changed, and holds the document from now on.
    pub fn note_edit(&mut self, part: &str, differs: bool) {
        let mut services = self.services();
        let state = &mut services.document;
        if differs {
            state.edits.insert(part.into());
        } else {
            state.edits.remove(part);
        }
        (state.has_copy, state.is_restored_pending, state.unread, state.reverted) = (true, false, None, None);
        state.revision += 1;
        drop(services);
        self.mark_dirty();
    }

    /// Notes a change that only `-k` keeps, such as one by a message or something learned.
    pub fn note_change(&mut self) {
        if !self.keeps() {
            return;
        }
        self.services().document.is_changed = true;
        // What a [loadbang] does, it does again the next time.
        if !opening::is_at_start(self) {
            self.services().document.unread = None;
            self.mark_dirty();
        }
    }
}
