//! The patchers around an object. All of it is for the main thread.

use crate::{
    atoms,
    sys::{self, Thing},
};

/// `patcher` and its parents, each with its file, up to the first that has one. That is the one that saves them all.
///
/// # Safety
///
/// `patcher` exists, or is null.
unsafe fn lineage(mut patcher: Thing) -> Vec<(Thing, String)> {
    let mut patchers = Vec::new();
    while !patcher.is_null() {
        // SAFETY: a patcher's parent is a patcher or null.
        let (file, parent) =
            unsafe { (atoms::text(sys::jpatcher_get_filepath(patcher)), sys::jpatcher_get_parentpatcher(patcher)) };
        patchers.push((patcher, file.to_string()));
        if !file.is_empty() {
            break;
        }
        patcher = parent;
    }
    patchers
}

/// Max's name for the file that `patcher` is saved in, if it ever was.
///
/// # Safety
///
/// As for [`lineage`].
pub unsafe fn file(patcher: Thing) -> Option<String> {
    // SAFETY: as for this function.
    unsafe { lineage(patcher) }.pop().map(|(_, file)| file).filter(|file| !file.is_empty())
}

/// # Safety
///
/// As for [`lineage`].
pub unsafe fn mark_dirty(patcher: Thing) {
    // SAFETY: as for this function, and so its parents exist too.
    unsafe {
        for (patcher, _) in lineage(patcher) {
            sys::jpatcher_set_dirty(patcher, 1);
        }
    }
}
