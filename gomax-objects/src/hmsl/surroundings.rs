//! The host's files and arrays, as the engine asks for them.

use std::io;

use gomax_hmsl::{Surroundings, limits::MAX_FILE_BYTES};

use super::Reply;
use crate::files;

pub(super) fn find(reply: &Reply<'_>, name: &str, extension: &str) -> io::Result<std::path::PathBuf> {
    let found = reply.find_file(name).or_else(|| reply.find_file(&format!("{name}.{extension}")));
    found.ok_or_else(|| io::Error::other(reply.not_found(name)))
}

impl Surroundings for Reply<'_> {
    fn read_file(&mut self, name: &str, extension: &str) -> io::Result<Option<Vec<u8>>> {
        let path = find(self, name, extension)?;
        files::read(&path, MAX_FILE_BYTES).map_err(|cause| {
            io::Error::other(format!("cannot read {}: {cause}; check its name and permissions", path.display()))
        })
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let path = self.place_file(name);
        files::save(&path, bytes).map_err(|cause| {
            io::Error::other(format!("cannot write {}: {cause}; check its folder and permissions", path.display()))
        })
    }

    fn read_array(&mut self, name: &str) -> Option<Vec<f32>> {
        Reply::read_array(self, name)
    }

    fn write_array(&mut self, name: &str, values: &[f32]) -> bool {
        Reply::write_array(self, name, values.into())
    }
}
