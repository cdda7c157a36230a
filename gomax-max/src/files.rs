//! From Max's names for files to the system's.

use std::{
    ffi::{CStr, c_char, c_short},
    path::{Path, PathBuf},
    ptr::null,
    sync::{Mutex, OnceLock},
};

use gomax_objects::{c_text, files};

use crate::{
    is_main_thread, locked, patcher,
    sys::{self, Class, MAX_FILENAME_CHARS, MAX_PATH_CHARS, Thing},
};

type Buffer = [c_char; MAX_PATH_CHARS];

fn system_path(folder: c_short, name: &Buffer) -> Option<PathBuf> {
    let mut path: Buffer = [0; MAX_PATH_CHARS];
    // SAFETY: the name ends in a NUL, and Max writes no more than this much, with a NUL.
    unsafe {
        let is_found = sys::path_toabsolutesystempath(folder, name.as_ptr(), path.as_mut_ptr()) == 0;
        is_found.then(|| CStr::from_ptr(path.as_ptr()).to_string_lossy().into_owned().into())
    }
}

/// What exists at a path like `Macintosh HD:/Users/me`.
fn from_max_path(path: &str) -> Option<PathBuf> {
    let (mut folder, mut name) = (0, [0; MAX_PATH_CHARS]);
    // SAFETY: the path outlives the call, and there is room for any file's name.
    let is_found =
        unsafe { sys::path_frompathname(c_text(path, MAX_PATH_CHARS).as_ptr(), &mut folder, name.as_mut_ptr()) } == 0;
    is_found.then(|| system_path(folder, &name)).flatten()
}

fn on_the_search_path(name: &str) -> Option<PathBuf> {
    let (mut folder, mut kind, mut buffer) = (0, 0, [0; MAX_PATH_CHARS]);
    let name = (name.len() < MAX_FILENAME_CHARS).then(|| c_text(name, MAX_FILENAME_CHARS))?;
    buffer.iter_mut().zip(name.as_bytes()).for_each(|(place, &byte)| *place = byte as c_char);
    // SAFETY: the name ends in a NUL, and Max may write any other over it.
    let is_found = unsafe { sys::locatefile_extended(buffer.as_mut_ptr(), &mut folder, &mut kind, null(), 0) } == 0;
    is_found.then(|| system_path(folder, &buffer)).flatten()
}

/// One object's files. Only the main thread may ask Max, so a clock goes by what that last learned.
pub struct Finder {
    patcher: Thing,
    folder: Mutex<PathBuf>,
    last_found: Mutex<Option<(String, PathBuf)>>,
}

impl Finder {
    /// # Safety
    ///
    /// `patcher` is null, or exists for as long as this is used.
    pub unsafe fn new(patcher: Thing) -> Self {
        let finder = Self { patcher, folder: Mutex::default(), last_found: Mutex::default() };
        finder.place("");
        finder
    }

    /// Where a file of this name is or would be. A patcher that has never been saved counts as being in the home folder.
    pub fn place(&self, name: &str) -> PathBuf {
        if is_main_thread() {
            let from_a_dialog = name.rsplit_once('/').filter(|_| name.contains(":/"));
            if let Some(path) =
                from_a_dialog.and_then(|(folder, file)| Some(from_max_path(&format!("{folder}/"))?.join(file)))
            {
                return path;
            }
            // SAFETY: see `new`.
            let file = unsafe { patcher::file(self.patcher) }.and_then(|file| from_max_path(&file));
            let folder = file.as_deref().and_then(Path::parent).map(Path::to_owned);
            *locked(&self.folder) = folder.or_else(std::env::home_dir).unwrap_or_default();
        }
        files::beside(&locked(&self.folder), name)
    }

    /// Looks beside the patcher, and then on Max's search path.
    pub fn find(&self, name: &str) -> Option<PathBuf> {
        let beside = Some(self.place(name)).filter(|path| path.exists() && !path.is_dir());
        if !is_main_thread() {
            return beside
                .or_else(|| locked(&self.last_found).clone().filter(|last| last.0 == name).map(|last| last.1));
        }
        let found = beside.or_else(|| on_the_search_path(name))?;
        *locked(&self.last_found) = Some((name.into(), found.clone()));
        Some(found)
    }
}

static MEDIA_FOLDER: OnceLock<Option<PathBuf>> = OnceLock::new();

/// Finds the package's `media`, which lies beside the folder of externals that `class` came from.
///
/// # Safety
///
/// This is the main thread, and `class` is registered.
pub unsafe fn find_media_folder(class: *mut Class) {
    MEDIA_FOLDER.get_or_init(|| {
        // SAFETY: as for this function.
        let externals = system_path(unsafe { sys::class_getpath(class) }, &[0; MAX_PATH_CHARS])?;
        Some(externals.parent()?.join("media")).filter(|media| media.is_dir())
    });
}

pub fn media_folder() -> Option<PathBuf> {
    MEDIA_FOLDER.get()?.clone()
}
