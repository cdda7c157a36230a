//! The host's files and arrays, as the engine asks for them.

use std::{collections::HashMap, io, path::PathBuf};

use gomax_hmsl::{Export, Surroundings, limits::MAX_FILE_BYTES};

use super::Reply;
use crate::{
    document::{self, Failure},
    files,
};

/// The files that have been read ahead on a worker, by name. A file that is too large is `None`.
pub(super) type Files = HashMap<String, Option<Vec<u8>>>;

pub(super) fn find(reply: &Reply<'_>, name: &str, extension: &str) -> Result<PathBuf, String> {
    reply.find_file(name, extension).map_err(|failure| failure.message)
}

pub(super) fn read(path: Result<PathBuf, String>) -> io::Result<Option<Vec<u8>>> {
    let path = path.map_err(io::Error::other)?;
    files::read(&path, MAX_FILE_BYTES).map_err(|cause| io::Error::other(files::read_error(path.display(), &cause)))
}

/// What the engine sees on the host's thread.
pub(super) struct Live<'a, 'b> {
    pub reply: &'a mut Reply<'b>,
    pub files: &'a Files,
}

impl Surroundings for Live<'_, '_> {
    fn read_file(&mut self, name: &str, extension: &str) -> io::Result<Option<Vec<u8>>> {
        self.files.get(name).cloned().map_or_else(|| read(find(self.reply, name, extension)), Ok)
    }

    /// Only `export` writes here. A failure is told of when the job ends.
    fn write_file(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let bytes = bytes.to_vec();
        document::write_bytes(self.reply.place_file(name, "mid"), || Ok(bytes), self.reply);
        Ok(())
    }

    fn defer_export(&mut self, name: &str, export: Export) -> Option<Export> {
        if !self.reply.is_async() {
            return Some(export);
        }
        let encode = move || export.to_bytes().map_err(|failure| Failure::new(failure.kind, failure.message));
        document::write_bytes(self.reply.place_file(name, "mid"), encode, self.reply);
        None
    }

    fn read_array(&mut self, name: &str) -> Option<Vec<f32>> {
        self.reply.read_array(name)
    }

    fn write_array(&mut self, name: &str, values: &[f32]) -> bool {
        self.reply.write_array(name, values.into())
    }
}

enum Need {
    File(String, String),
    Array(String),
}

/// What a rehearsal sees on a worker, which cannot ask the host. It notes what it lacks, and is tried again with that.
#[derive(Default)]
pub(super) struct Supplies {
    pub files: Files,
    paths: HashMap<String, Result<PathBuf, String>>,
    arrays: HashMap<String, Option<Vec<f32>>>,
    needs: Vec<Need>,
}

impl Supplies {
    /// Gets what the last rehearsal lacked, and returns whether it lacked anything.
    pub fn replenish(&mut self, reply: &Reply<'_>) -> bool {
        let has_lacked = !self.needs.is_empty();
        for need in self.needs.drain(..) {
            match need {
                Need::File(name, extension) => _ = self.paths.insert(name.clone(), find(reply, &name, &extension)),
                Need::Array(name) => _ = self.arrays.insert(name.clone(), reply.read_array(&name)),
            }
        }
        has_lacked
    }
}

impl Surroundings for Supplies {
    fn read_file(&mut self, name: &str, extension: &str) -> io::Result<Option<Vec<u8>>> {
        if !self.files.contains_key(name) {
            let Some(path) = self.paths.get(name) else {
                self.needs.push(Need::File(name.into(), extension.into()));
                return Err(io::ErrorKind::NotFound.into());
            };
            self.files.insert(name.into(), read(path.clone())?);
        }
        Ok(self.files[name].clone())
    }

    fn write_file(&mut self, _: &str, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn read_array(&mut self, name: &str) -> Option<Vec<f32>> {
        if !self.arrays.contains_key(name) {
            self.needs.push(Need::Array(name.into()));
        }
        self.arrays.get(name)?.clone()
    }

    fn write_array(&mut self, _: &str, _: &[f32]) -> bool {
        false
    }
}
