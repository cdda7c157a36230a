//! Reading and saving users' files.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use unicode_normalization::UnicodeNormalization;

/// Text editors add these, and Windows and macOS then hide them.
pub(crate) const HIDDEN_ENDINGS: [&str; 2] = ["txt", "rtf"];

/// Tells of a file that was found in the place of one without its last ending.
pub(crate) fn hidden_ending(path: &Path) -> String {
    format!("there is {}, whose last ending may be hidden; rename it, and save it as plain text", file_name(path))
}

/// A name as it is typed, and with its accents composed and decomposed, as other systems store it.
pub(crate) fn spellings(name: &str) -> Vec<String> {
    let mut names = vec![name.to_string()];
    if !name.is_ascii() {
        for other in [name.nfc().collect(), name.nfd().collect()] {
            if !names.contains(&other) {
                names.push(other);
            }
        }
    }
    names
}

/// The file at `path`, where each part of that may spell its accents in its own way.
pub(crate) fn existing(path: &Path) -> Option<PathBuf> {
    if path.exists() {
        return Some(path.into());
    }
    let name = path.file_name()?.to_str()?;
    if path.to_str()?.is_ascii() {
        return None;
    }
    let folder = path
        .parent()
        .and_then(|folder| if folder.as_os_str().is_empty() { Some(folder.into()) } else { existing(folder) })?;
    spellings(name).iter().map(|name| folder.join(name)).find(|path| path.exists())
}

/// A file's bytes, or nothing if it has over `limit`, which is told without reading it.
pub fn read(path: &Path, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let path = &existing(path).unwrap_or(path.into());
    let metadata = fs::metadata(path).map_err(|cause| {
        let namesakes = HIDDEN_ENDINGS.map(|ending| path.with_file_name(format!("{}.{ending}", file_name(path))));
        match namesakes.iter().find_map(|namesake| existing(namesake)) {
            Some(namesake) => io::Error::new(cause.kind(), hidden_ending(&namesake)),
            None => cause,
        }
    })?;
    // A pipe or a device could hold the host up for ever.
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

/// The line that tells the user why [`read`] failed.
pub fn read_error(file: impl std::fmt::Display, cause: &io::Error) -> String {
    format!("cannot read {file}: {cause}; check its name and permissions")
}

/// Writes a temporary file beside `path`, syncs it and renames it, so that a failure or a crash leaves either the
/// old file or the new one, whole. A read-only file is refused, and any other keeps its permissions.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    save_with(path, |file| file.write_all(bytes))
}

/// The same, for what is too long to be held in memory.
pub fn save_with(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    replace(path, true, write)
}

/// As [`save`], but without waiting for the disk. The file outlasts a crash of the host, though not of the computer.
pub fn save_unsynced(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace(path, false, |file| file.write_all(bytes))
}

fn replace(path: &Path, syncs: bool, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    let path = match &old {
        // Renaming would put a file in the place of a device or a pipe.
        Some(old) if !old.is_file() => return write(&mut File::create(path)?),
        // A rename asks only for the folder's permission.
        Some(old) if old.permissions().readonly() || is_denied(path) => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        Some(_) => fs::canonicalize(path)?,
        None => std::path::absolute(path)?,
    };
    let folder = path.parent().unwrap_or(&path);
    // The crate's own way to create the file would make it private to the user.
    let mut file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Some(old) = old {
        // Some file systems have neither owners nor permissions.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            _ = fchown(file.as_file(), Some(old.uid()), Some(old.gid()));
        }
        _ = file.as_file().set_permissions(old.permissions());
    }
    write(file.as_file_mut())?;
    // Some shared folders cannot sync.
    let is_harmless =
        |cause: &io::Error| matches!(cause.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput);
    if syncs
        && let Err(cause) = file.as_file().sync_all()
        && !is_harmless(&cause)
    {
        return Err(cause);
    }
    file.persist(&path).map_err(|failure| failure.error)?;
    if syncs {
        // This makes the rename last, on the systems that can open a folder.
        _ = File::open(folder).and_then(|folder| folder.sync_all());
    }
    Ok(())
}

fn is_denied(path: &Path) -> bool {
    File::options().write(true).open(path).is_err_and(|cause| cause.kind() == io::ErrorKind::PermissionDenied)
}

/// The file that a patch in `folder` means by `name`. Hosts expand `~` in the names that they read.
pub fn beside(folder: &Path, name: &str) -> PathBuf {
    match name.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => folder.join(name),
    }
}

/// The last part of a path, as text.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The folder that a file is in, as an absolute path.
pub fn folder_of(file: &Path) -> PathBuf {
    std::path::absolute(file).unwrap_or(file.into()).with_file_name("")
}
