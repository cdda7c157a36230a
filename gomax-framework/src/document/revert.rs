//! Going back to the file, and taking that back.

use super::{
    Embedded, Failure, File, Occasion, Status, back_up, declared,
    load::{Origin, fail, in_turn, load},
};
use crate::{Object, Reply};

/// Takes the message `revert`: goes back to the document's file.
pub fn revert<T: Object>(object: &mut T, reply: &mut Reply<'_, T>) {
    in_turn(object, reply, |object, reply| {
        let Status { file, edits, .. } = reply.document_status();
        let no_file = || format!("this {} has no file to go back to", declared::<T>().noun);
        let found = match file {
            Some(File { name, path: Some(path), .. }) => Ok((name, path)),
            Some(File { name, .. }) => reply.find_file(&name, declared::<T>().ending).map(|path| (name, path)),
            None => Err(Failure::new("file", no_file())),
        };
        match found {
            Ok((name, path)) => {
                if !edits.is_empty() || reply.keeps() {
                    let dropped = back_up(object, reply);
                    reply.services().document.reverted = dropped;
                }
                load(object, Origin::File { name, path, keeps_copy: false }, Occasion::Reload, reply);
            }
            Err(failure) => fail(object, failure, Occasion::Reload, reply),
        }
    });
}

/// Brings back what the last `revert` has dropped, unless there has been an edit or a `read` since.
pub fn undo_revert<T: Object>(reply: &mut Reply<'_, T>) {
    let Some(dropped) = reply.services().document.reverted.take() else { return };
    reply.work_first(|| {
        let copy = Embedded::parse(&dropped());
        |object: &mut T, reply: &mut Reply<'_, T>| {
            let path = reply.document_status().file.and_then(|file| file.path);
            if let Ok(copy) = copy {
                reply.mark_dirty();
                load(object, Origin::Patch(copy.into(), path), Occasion::Reload, reply);
            }
        }
    });
}
