//! Reading and saving users' files.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

/// A file's bytes, or nothing if it has over `limit`, which is told without reading it.
pub fn read(path: &Path, limit: usize) -> io::Result<Option<Vec<u8>>> {
    // A pipe or a device could hold the host up for ever.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other(if metadata.is_dir() { "it is a folder" } else { "it is not an ordinary file" }));
    }
    if metadata.len() > limit as u64 {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= limit).then_some(bytes))
}

/// Writes a temporary file beside `path` and renames it, so that a failure leaves the old file whole.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    save_with(path, |file| file.write_all(bytes))
}

/// The same, for what is too long to be held in memory.
pub fn save_with(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let path = match fs::metadata(path) {
        // Renaming would put a file in the place of a device or a pipe.
        Ok(metadata) if !metadata.is_file() => return write(&mut File::create(path)?),
        Ok(_) => fs::canonicalize(path)?,
        Err(_) => std::path::absolute(path)?,
    };
    // The crate's own way to create the file would make it private to the user.
    let mut file = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), |name| File::create_new(name))?;
    write(file.as_file_mut())?;
    file.persist(&path).map(drop).map_err(|failure| failure.error)
}

/// The file that a patch in `folder` means by `name`. Hosts expand `~` in the names that they read.
pub fn beside(folder: &Path, name: &str) -> PathBuf {
    match name.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => folder.join(name),
    }
}
