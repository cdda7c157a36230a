//! Patchers and paths. Max's own paths start with a volume, as on macOS, so the system cannot open them.

use std::path::{Path, PathBuf};

use libc::c_char;

use super::export;
use crate::{
    message::{string, symbol},
    thread::only_on_main,
    world::{Address, PATCHER, TOP_PATCHER, world},
};

const VOLUME: &str = "Macintosh HD:";

/// Fills all the room that the documentation asks for, so that too little is noticed.
unsafe fn write(text: &str, to: *mut c_char, room: usize) {
    // SAFETY: the caller has the wrapper's word for the room.
    unsafe {
        to.write_bytes(0, room);
        to.copy_from(text.as_ptr().cast(), text.len().min(room - 1));
    }
}

/// Gives the number of the folder that is or holds `path`, and the name within it.
unsafe fn split(path: Option<PathBuf>, folder: *mut i16, name: *mut c_char) -> i16 {
    let Some(path) = path.filter(|path| path.exists()) else { return -1 };
    let (parent, file) = match path.is_dir() {
        true => (&*path, ""),
        false => (path.parent().unwrap(), path.file_name().unwrap().to_str().unwrap()),
    };
    let mut world = world();
    world.folders.push(parent.into());
    // SAFETY: the caller has the wrapper's word for both.
    unsafe {
        *folder = world.folders.len() as i16;
        write(file, name, 512);
    }
    0
}

export! {
    fn jpatcher_get_filepath(patcher: Address) -> Address {
        only_on_main("jpatcher_get_filepath");
        match patcher {
            PATCHER => symbol(""),
            TOP_PATCHER => symbol(&format!("{VOLUME}{}", world().patch_file.display())),
            _ => misuse!("{patcher:#x} is not a patcher"),
        }
    }

    fn jpatcher_get_parentpatcher(patcher: Address) -> Address {
        if patcher == PATCHER { TOP_PATCHER } else { 0 }
    }

    fn jpatcher_set_dirty(patcher: Address, is_dirty: u8) -> i64 {
        only_on_main("jpatcher_set_dirty");
        require!([PATCHER, TOP_PATCHER].contains(&patcher) && is_dirty == 1, "jpatcher_set_dirty has wrong arguments");
        // The documentation does not say that a subpatcher passes it on.
        world().is_dirty |= patcher == TOP_PATCHER;
        0
    }

    fn path_frompathname(path: *const c_char, folder: *mut i16, name: *mut c_char) -> i16 {
        only_on_main("path_frompathname");
        let path = string(path);
        split(Some(path.strip_prefix(VOLUME).unwrap_or(&path).into()), folder, name)
    }

    fn locatefile_extended(name: *mut c_char, folder: *mut i16, kind: *mut u32, _: Address, count: i16) -> i16 {
        only_on_main("locatefile_extended");
        let wanted = string(name);
        require!(count == 0 && wanted.len() < 512, "locatefile_extended has wrong arguments");
        *kind = 0;
        let found = world().search_path.iter().map(|folder| folder.join(&wanted)).find(|path| path.is_file());
        split(found, folder, name)
    }

    fn path_toabsolutesystempath(folder: i16, name: *const c_char, path: *mut c_char) -> i64 {
        only_on_main("path_toabsolutesystempath");
        let folder = world().folders.get((folder - 1) as usize).cloned().unwrap_or_else(|| misuse!("that is no folder"));
        write(folder.join(Path::new(&string(name))).to_str().unwrap(), path, 2048);
        0
    }
}
