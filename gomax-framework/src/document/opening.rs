//! What is loaded when a patch opens.
//!
//! A patch may go on to `read` a file, from a `[loadbang]` or from a message that the user clicks each time. That would
//! drop what the patch holds. So the patch's copy stands in for any file while the patch loads. It stands in for its
//! own file at the first `read` if the box does not name that, and whenever the file is missing.

use std::sync::Arc;

use super::{
    Embedded, Occasion, declared,
    load::{Origin, load},
    read_name,
};
use crate::{Object, Reply};

/// What comes within so many ms of the opening comes from a `[loadbang]`.
const LOADING_MS: f64 = 0.5;

/// Opens what the patch holds, or else the file in the box.
pub(crate) fn open<T: Object>(object: &mut T, reply: &mut Reply<'_, T>) {
    let (noun, ending) = (declared::<T>().noun, declared::<T>().ending);
    let mut services = reply.services();
    let state = &mut services.document;
    state.opened_at = reply.now();
    let (argument, keeps, parsed) = (state.argument.clone(), state.keeps, state.unread.as_deref().map(Embedded::parse));
    drop(services);
    let embedded = match parsed {
        Some(Ok(embedded)) => Arc::new(embedded),
        unusable => {
            if let Some(Err(fault)) = unusable {
                reply.complain(format!(
                    "the {noun} in the patch {fault}; it stays there until you load or make another"
                ));
            }
            if let Some(name) = argument {
                read_name(object, name, Occasion::Opening, reply);
            }
            return;
        }
    };
    let path = embedded.file.as_ref().and_then(|name| reply.find_file(name, ending).ok());
    let mut services = reply.services();
    let state = &mut services.document;
    state.is_restored_pending = !embedded.edits.is_empty() && embedded.file != argument;
    (state.restored, state.link_name) = (Some(embedded.clone()), embedded.link_name.clone());
    match path.zip(embedded.file.clone()) {
        Some((path, name)) if !keeps && embedded.edits.is_empty() => {
            drop(services);
            load(object, Origin::File { name, path, keeps_copy: true }, Occasion::Opening, reply);
        }
        found => {
            drop(services);
            load(object, Origin::Patch(embedded, found.map(|(path, _)| path)), Occasion::Opening, reply);
        }
    }
}

/// Gives a box that was pasted back the name that its views know it by, since no `[loadbang]` does.
pub(crate) fn resume_link<T: Object>(object: &mut T, reply: &mut Reply<'_, T>) {
    let Some(bind) = T::DOCUMENT.and_then(|document| document.bind) else { return };
    if reply.services().document.link_name.is_some() && reply.has_deferred_events() {
        // A `bind` may be among the events that wait.
        return reply.load(|| resume_link);
    }
    let name = reply.services().document.link_name.take();
    if let Some(name) = name.filter(|name| reply.link_name().is_none() && reply.is_name_free(name)) {
        bind(object, &name, reply);
    }
}

pub(super) fn is_at_start<T: Object>(reply: &Reply<'_, T>) -> bool {
    reply.event_time.unwrap_or_else(|| reply.now()) - reply.services().document.opened_at < LOADING_MS
}

/// The patch's copy, if it is to be loaded in the place of the file of this name.
pub(super) fn stand_in<T: Object>(name: &str, is_found: bool, reply: &mut Reply<'_, T>) -> Option<Arc<Embedded>> {
    let (noun, ending) = (declared::<T>().noun, format!(".{}", declared::<T>().ending));
    let stem = |name: &str| name.strip_suffix(&ending).unwrap_or(name).to_string();
    let copy = reply.services().document.restored.clone()?;
    let is_needed = is_at_start(reply) && (reply.keeps() || !copy.edits.is_empty());
    if copy.file.as_deref().map(stem) == Some(stem(name)) {
        let is_pending = std::mem::take(&mut reply.services().document.is_restored_pending);
        return (is_needed || is_pending || !is_found).then_some(copy);
    }
    if is_needed {
        reply.complain(format!(
            "{name} is not read on opening, since the patch holds its own {noun}; read it again to replace that"
        ));
    }
    is_needed.then_some(copy)
}
