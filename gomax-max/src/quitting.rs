//! The last chance to finish saving, for objects that Max has not freed when it quits.

use std::{
    ptr::null_mut,
    sync::{Mutex, Once, Weak},
};

use crate::{
    editor,
    event::Event,
    live::Live,
    locked,
    sys::{self, Method, Thing},
};

/// One object's work may give more to another, and a patcher might keep that up for ever.
const ROUNDS: usize = 16;

static OBJECTS: Mutex<Vec<Weak<Live>>> = Mutex::new(Vec::new());

/// # Safety
///
/// Max is loading this external.
pub unsafe fn register() {
    static REGISTERED: Once = Once::new();
    // SAFETY: Max never unloads an external, and `quit` takes one pointer.
    REGISTERED.call_once(|| unsafe { sys::quittask_install(quit as Method, null_mut()) });
}

pub fn enrol(object: &Weak<Live>) {
    locked(&OBJECTS).push(object.clone());
}

pub fn withdraw(object: &Weak<Live>) {
    locked(&OBJECTS).retain(|other| !other.ptr_eq(object));
}

extern "C" fn quit(_: Thing) {
    let objects: Vec<_> = locked(&OBJECTS).iter().filter_map(Weak::upgrade).collect();
    for _ in 0..ROUNDS {
        for live in &objects {
            live.post_and_wait(Event::FinishWork);
        }
    }
    for live in &objects {
        live.post_and_wait(Event::Leave);
        editor::abandon(live);
    }
}
