//! Files and arrays, which are the host's.

use std::io;

use crate::Export;

/// What an engine asks of its host. An error's text is shown to the user, and should name the cause and the mend.
pub trait Surroundings {
    /// A file's bytes, or nothing if it has over [`MAX_FILE_BYTES`](crate::limits::MAX_FILE_BYTES). If there is no
    /// file of this name, one that ends in `extension` as well will do.
    fn read_file(&mut self, name: &str, extension: &str) -> io::Result<Option<Vec<u8>>>;

    /// Replaces a file, or else leaves it as it was.
    fn write_file(&mut self, name: &str, bytes: &[u8]) -> io::Result<()>;

    /// Takes an export to be encoded and written later, or gives it back for [`Self::write_file`].
    fn defer_export(&mut self, _name: &str, export: Export) -> Option<Export> {
        Some(export)
    }

    /// The values of an array, if there is one of this name.
    fn read_array(&mut self, name: &str) -> Option<Vec<f32>>;

    /// Resizes and fills an array. Returns whether there is one of this name.
    fn write_array(&mut self, name: &str, values: &[f32]) -> bool;
}

/// Surroundings with no files and no arrays.
pub struct Nowhere;

impl Surroundings for Nowhere {
    fn read_file(&mut self, _: &str, _: &str) -> io::Result<Option<Vec<u8>>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn write_file(&mut self, _: &str, _: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn read_array(&mut self, _: &str) -> Option<Vec<f32>> {
        None
    }

    fn write_array(&mut self, _: &str, _: &[f32]) -> bool {
        false
    }
}
