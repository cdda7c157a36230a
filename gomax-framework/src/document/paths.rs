//! From the name that a user gives to a file.

use std::path::{Path, PathBuf};

use super::Failure;
use crate::{
    Object, Reply,
    files::{self, existing, spellings},
};

impl<T: Object> Reply<'_, T> {
    fn look_for(&self, name: &str) -> Option<PathBuf> {
        let on_the_path = || spellings(name).iter().find_map(|name| self.host.find_file(name));
        let beside = || {
            let path = existing(&self.host.place_file(name))?;
            self.host.find_file(path.to_str()?)
        };
        on_the_path().or_else(|| if name.is_ascii() { None } else { beside() })
    }

    /// Looks for a file beside the patch and then on the search path, as it is named or with this ending.
    pub fn find_file(&self, name: &str, ending: &str) -> Result<PathBuf, Failure> {
        let names = [name.to_string(), format!("{name}.{ending}")];
        if let Some(path) = names.iter().find_map(|name| self.look_for(name)) {
            return Ok(path);
        }
        let hidden = [files::HIDDEN_ENDINGS[0], files::HIDDEN_ENDINGS[1], ending];
        let mut namesakes = names.iter().rev().flat_map(|name| hidden.map(|hidden| format!("{name}.{hidden}")));
        let advice = match namesakes.find_map(|name| self.look_for(&name)) {
            Some(path) => files::hidden_ending(&path),
            None => format!("put it {}", self.host.where_files_belong()),
        };
        Err(Failure::new("file", format!("cannot find the file {name}; {advice}")))
    }

    /// Where a file of this name is to be saved, as an absolute path. It is the one beside the patch that
    /// [`Reply::find_file`] would find, and a new one gets the ending unless it has one.
    pub fn place_file(&self, name: &str, ending: &str) -> PathBuf {
        let [bare, whole] = [name.to_string(), format!("{name}.{ending}")].map(|name| self.host.place_file(&name));
        let is_ending = |text: &str| text.chars().all(char::is_alphanumeric) && !text.chars().all(char::is_numeric);
        let has_ending = bare.extension().and_then(|text| text.to_str()).is_some_and(is_ending);
        let known = [&bare, &whole].into_iter().filter_map(|path| existing(path)).find(|path| !path.is_dir());
        let path = known.unwrap_or(if has_ending { bare } else { whole });
        std::path::absolute(&path).unwrap_or(path)
    }

    /// The patch's folder as it is now: a first save, or one under another name, moves it.
    pub fn patch_folder(&self) -> PathBuf {
        files::folder_of(&self.host.place_file("file"))
    }

    /// Whether a file is, or would be, among those that came with the library.
    pub fn is_in_library(&self, path: &Path) -> bool {
        let library = self.library_folder().and_then(|folder| folder.canonicalize().ok());
        library.is_some_and(|library| files::folder_of(path).canonicalize().is_ok_and(|it| it.starts_with(library)))
    }

    /// The name by which the patch finds `path`.
    pub(super) fn name_of(&self, path: &Path) -> String {
        path.strip_prefix(self.patch_folder()).unwrap_or(path).to_string_lossy().into_owned()
    }
}
