//! Saving a document, to a file or with the patch.

use std::{
    io,
    path::{Path, PathBuf},
};

use super::{Answer, Embedded, Failure, File, LazyText, Outcome, answer, checksum, declared};
use crate::{Atom, Object, Reply, atoms::refusal, files, words};

/// Where a snapshot's text is going.
pub struct Target {
    /// Where the names in it will start from.
    pub folder: PathBuf,
    /// Whether it is saved with the patch, and not to a file.
    pub is_patch: bool,
}

/// Words the failure to write a file.
fn write_failure(path: &Path, cause: &io::Error) -> Failure {
    let advice = match cause.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "make room, and any old file is still whole",
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => "choose another name or folder",
        _ => "choose a folder that exists and may be written",
    };
    Failure::new("file", format!("cannot write {}: {cause}; {advice}", path.display()))
}

/// Takes the message `write FILE`.
pub fn write<T: Object>(object: &mut T, name: &[Atom], reply: &mut Reply<'_, T>) {
    let (document, is_async) = (declared::<T>(), reply.is_async());
    let snapshot = match (document.snapshot)(object) {
        _ if name.is_empty() => Err(refusal("write", "the name of a file", name)),
        None => Err(format!("there is no {} to write", document.noun)),
        Some(snapshot) => Ok(snapshot),
    };
    let snapshot = match snapshot {
        Ok(snapshot) => snapshot,
        Err(line) => {
            let outcome = Outcome::Failed(Failure::new("file", line));
            return answer(object, Answer { outcome, is_async, occasion: None }, reply);
        }
    };
    let (path, revision) = (reply.place_file(&words(name), document.ending), reply.services().document.revision);
    let name = reply.name_of(&path);
    reply.work(move || {
        let text = snapshot(&Target { folder: files::folder_of(&path), is_patch: false });
        let saved = if text.len() > document.limit {
            Err((document.too_large)())
        } else {
            files::save(&path, text.as_bytes()).map_err(|cause| write_failure(&path, &cause))
        };
        let file = File { name, path: Some(path), checksum: checksum(text.as_bytes()) };
        move |object: &mut T, reply: &mut Reply<'_, T>| {
            if saved.is_ok() {
                note_written(file, revision, reply);
            }
            let outcome = saved.map_or_else(Outcome::Failed, |()| Outcome::Written);
            answer(object, Answer { outcome, is_async, occasion: None }, reply);
        }
    });
}

/// A copy under another name leaves the document with the file that the patch will open next time.
fn note_written<T: Object>(written: File, revision: u64, reply: &mut Reply<'_, T>) {
    let name = match reply.document_status().file {
        None => written.name.clone(),
        Some(own) if own.path == written.path => own.name,
        Some(own) if Some(reply.place_file(&own.name, declared::<T>().ending)) == written.path => own.name,
        Some(_) => return,
    };
    let state = &mut reply.services().document;
    state.file = Some(File { name, ..written });
    state.wanted = state.file.clone();
    if state.revision == revision {
        state.edits.clear();
    }
}

/// Saves something other than the document, such as an export, in turn with the rest.
pub fn write_bytes<T: Object>(
    path: PathBuf,
    encode: impl FnOnce() -> Result<Vec<u8>, Failure> + Send + 'static,
    reply: &mut Reply<'_, T>,
) {
    let is_async = reply.is_async();
    reply.work(move || {
        let outcome = encode()
            .and_then(|bytes| files::save(&path, &bytes).map_err(|cause| write_failure(&path, &cause)))
            .map_or_else(Outcome::Failed, |()| Outcome::Written);
        move |object: &mut T, reply: &mut Reply<'_, T>| {
            answer(object, Answer { outcome, is_async, occasion: None }, reply);
        }
    });
}

/// What gives the text to be saved with the patch, if there is any. The object need not be locked for it.
pub(crate) fn embed<T: Object>(object: &T, reply: &Reply<'_, T>) -> Option<LazyText> {
    T::DOCUMENT?;
    reply.follow_patch();
    let services = reply.services();
    let state = &services.document;
    // If the file in the box could not be read, an empty document must not hide it from then on.
    let is_void = state.argument.is_some() && state.file.is_none() && state.folder.is_none() && !state.is_changed;
    let is_held = state.unread.is_some() || state.has_copy || state.keeps && !is_void;
    drop(services);
    if is_held { back_up(object, reply) } else { None }
}

/// The same, whether or not the patch holds the document.
pub(crate) fn back_up<T: Object>(object: &T, reply: &Reply<'_, T>) -> Option<LazyText> {
    let (document, patch_folder, link_name) = (T::DOCUMENT?, reply.patch_folder(), reply.link_name());
    let state = &reply.services().document;
    if let Some(unread) = state.unread.clone() {
        return Some(Box::new(|| unread));
    }
    let snapshot = (document.snapshot)(object)?;
    let target = Target { folder: state.folder.clone().unwrap_or(patch_folder), is_patch: true };
    let embedded = Embedded {
        argument: state.argument.clone(),
        file: state.file.as_ref().map(|file| file.name.clone()),
        checksum: state.file.as_ref().map_or(0, |file| file.checksum),
        folder: document.names_files.then(|| target.folder.clone()),
        link_name: document.bind.and(link_name.map(|name| name.to_string()).or(state.link_name.clone())),
        edits: state.edits.clone(),
        text: String::new(),
    };
    Some(Box::new(move || Embedded { text: snapshot(&target), ..embedded }.to_text()))
}
