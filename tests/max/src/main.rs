//! A strict stand-in for Max, for Linux. It shares no declaration with the wrapper, and ends with status 70 at the
//! first call that the SDK's documentation does not allow, or if anything is left unfreed.
//!
//! `max-stand-in WRAPPER PATCH SCRIPT [-timer] [-typed] [-r RATE] [-path FOLDER] [-package FOLDER] [-slow MS]`
//!
//! The patch and the script are the ones that the tests give to Pd, and the console has Pd's form. With `-timer` the
//! script comes on the scheduler's thread. With `-typed` a whole float is printed as Max does, with a point. With
//! `-slow` each step of loading takes that long, while the scheduler runs on a thread of its own. The patch may also be
//! a patcher that the stand-in has saved.

#[macro_use]
mod strict;

mod api;
mod audio;
mod boxes;
mod heap;
mod message;
mod patch;
mod patcher;
mod scheduler;
mod script;
mod thread;
mod user;
mod world;

use std::{ffi::CString, fs, path::PathBuf};

use thread::{Phase, Role};
use world::world;

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [wrapper, patch, script, options @ ..] = &arguments[..] else { panic!("too few arguments") };
    let has = |flag: &str| options.iter().any(|option| option == flag);
    let values = |flag| options.windows(2).filter(move |pair| pair[0] == flag).map(|pair| &pair[1]);
    {
        let mut world = world();
        world.patch_file = patch.into();
        world.search_path = values("-path").map(PathBuf::from).collect();
        world.sample_rate = values("-r").next_back().map_or(44_100.0, |rate| rate.parse().unwrap());
        world.package = values("-package").next_back().map_or("/nowhere".into(), PathBuf::from);
        world.loading_step = values("-slow").next_back().map(|step| step.parse().unwrap());
        world.block_size = 64;
        world.prints_types = has("-typed");
    }
    // Max loads a copy for each name that it does not know, so the second time must change nothing.
    (0..2).for_each(|_| load(wrapper));
    patcher::open(&fs::read_to_string(patch).unwrap());
    script::play(&fs::read_to_string(script).unwrap(), if has("-timer") { Role::Timer } else { Role::Main });
    // Pd quits with no last words from its objects.
    world().cords.clear();
    patch::close();
    world().check_nothing_is_left();
}

fn load(path: &str) {
    let path = CString::new(path).unwrap();
    // SAFETY: it is a Max external, whose entry point takes one pointer.
    unsafe {
        let library = libc::dlopen(path.as_ptr(), libc::RTLD_NOW);
        require!(!library.is_null(), "{:?}", std::ffi::CStr::from_ptr(libc::dlerror()));
        let entry = libc::dlsym(library, c"ext_main".as_ptr());
        require!(!entry.is_null(), "there is no ext_main");
        thread::in_phase(Phase::Loading, || call!(entry as usize, fn(usize), 0));
    }
}
