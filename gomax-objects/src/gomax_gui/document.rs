//! A map with its file and its history. Until it is saved, a spare file beside that one holds each change.

use std::{
    fs,
    path::{Path, PathBuf},
};

use gomax_core::decode_document;

use super::{
    map::Map,
    reader::{self, Reading},
    wire::Request,
    writer,
};
use crate::files;

/// The fullest map is smaller.
const MOST_BYTES: usize = 4 << 20;
const MOST_UNDOS: usize = 100;

/// What the user must decide.
pub enum Question {
    /// Whether to go on with the work in the spare file.
    Restore(Map),
    /// Whether to write over a file, and what is the matter with it.
    Overwrite(PathBuf, &'static str),
}

#[derive(Default)]
pub struct Document {
    pub path: PathBuf,
    pub map: Map,
    /// What the file held when it was last read or written.
    saved: Option<Reading>,
    pub past: Vec<Map>,
    pub future: Vec<Map>,
    pub question: Option<Question>,
}

pub fn read(path: &Path) -> Option<Reading> {
    reader::read(&decode_document(&files::read(path, MOST_BYTES).ok()??, "model", "").ok()?)
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Document {
    pub fn new(path: PathBuf) -> Self {
        Self { path, ..Self::default() }
    }

    pub fn spare_path(&self) -> PathBuf {
        self.path.with_file_name(file_name(&self.path) + ".unsaved")
    }

    pub fn is_saved(&self) -> bool {
        self.saved.as_ref().map_or(self.map.scenes.is_empty(), |saved| saved.map == self.map)
    }

    pub fn is_edited_by_hand(&self) -> bool {
        self.saved.as_ref().is_some_and(|saved| !saved.is_whole)
    }

    /// Shows what the agent plays: the file as it is now, or a draft in its place.
    pub fn follow(&mut self, file: Option<Reading>, draft: Option<Map>) {
        let is_draft = draft.is_some();
        // Under a draft, a file that has changed since it was read must still be known for that.
        if !is_draft || self.saved.is_none() && self.map.scenes.is_empty() {
            self.saved = file;
        }
        let map = draft.or_else(|| self.saved.as_ref().map(|saved| saved.map.clone())).unwrap_or_default();
        if self.map.scenes.is_empty() {
            self.map = map;
        } else {
            self.replace(map);
        }
        let spare = (!is_draft).then(|| read(&self.spare_path())).flatten();
        self.question = spare.filter(|spare| spare.map != self.map).map(|spare| Question::Restore(spare.map));
    }

    /// Takes another map in a way that can be undone, and returns whether it differs.
    pub fn replace(&mut self, map: Map) -> bool {
        let differs = map != self.map;
        if differs {
            self.past.push(std::mem::replace(&mut self.map, map));
            self.past.drain(..self.past.len().saturating_sub(MOST_UNDOS));
            self.future.clear();
        }
        differs
    }

    /// Undoes or redoes, and returns whether there was anything to.
    pub fn travel(&mut self, is_back: bool) -> bool {
        let (from, to) = if is_back { (&mut self.past, &mut self.future) } else { (&mut self.future, &mut self.past) };
        from.pop().map(|map| to.push(std::mem::replace(&mut self.map, map))).is_some()
    }

    /// Fails while a change would take the place of the work in the spare file.
    pub fn ensure_open(&self) -> Result<(), String> {
        match self.question {
            Some(Question::Restore(_)) => Err("there is unsaved work from before; restore or discard it first".into()),
            _ => Ok(()),
        }
    }

    /// What gives the agent the map as it is now.
    pub fn request(&self) -> Request {
        match self.is_saved() && read(&self.path).is_some_and(|file| file.map == self.map) {
            true => Request::Load(self.path.to_string_lossy().into_owned()),
            false => Request::Play(writer::write(&self.map)),
        }
    }

    /// Brings the spare file up to date, or removes it if all is saved.
    pub fn keep_spare(&self) -> Result<(), String> {
        if self.is_saved() {
            _ = fs::remove_file(self.spare_path());
            return Ok(());
        }
        files::save(&self.spare_path(), writer::write(&self.map).as_bytes())
            .map_err(|cause| format!("no spare copy can be kept here ({cause}); save in another folder"))
    }

    /// Why the user must be asked before the map is written to `path`.
    pub fn objection(&self, path: &Path) -> Option<&'static str> {
        match path.exists().then(|| read(path))? {
            None => Some("was not made by this editor"),
            Some(file) if !file.is_whole => Some("has edits by hand that would be lost"),
            Some(file) if file.map == self.map => None,
            Some(_) if path != self.path => Some("holds other scenes"),
            Some(file) => {
                self.saved.as_ref().is_none_or(|saved| saved.map != file.map).then_some("has changed since it was read")
            }
        }
    }

    pub fn save(&mut self, path: PathBuf) -> Result<(), String> {
        files::save(&path, writer::write(&self.map).as_bytes())
            .map_err(|cause| format!("cannot write {}: {cause}; try another folder", file_name(&path)))?;
        self.saved = Some(Reading { map: self.map.clone(), is_whole: true });
        self.keep_spare()?;
        (self.path, self.question) = (path, None);
        Ok(())
    }
}
