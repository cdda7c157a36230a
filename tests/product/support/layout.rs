//! Patches as data.

use std::path::{Path, PathBuf};

pub use gomax_patches::{
    Point,
    pd::{Canvas, Item},
};

/// Every patch below `folder`.
pub fn patches_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = gomax_patches::files_in(folder).unwrap();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "pd"));
    files
}
