//! The list of all objects, by which they reach one another and the library reaches them.

use std::{
    rc::Rc,
    sync::{Mutex, MutexGuard},
};

use gomax_objects::{DynInstance, locked};
use pd_sys::t_object;

use crate::{host::PdHost, library};

/// An object of any class.
pub trait Member {
    fn host(&self) -> &PdHost;
    fn instance(&self) -> &dyn DynInstance;
}

/// The member that a box holds, unless the box is still being made.
pub type Holder = unsafe fn(*mut t_object) -> Option<Rc<dyn Member>>;

pub struct Entry {
    /// It is small enough to go through Pd's messages, and is not used twice.
    pub id: u32,
    /// The name that it listens to.
    pub channel: Option<String>,
    /// The addresses of its Pd's hub and of its box.
    hub: usize,
    object: usize,
    holder: Holder,
}

/// Pd's thread is not always the same one, and a program may run several instances of Pd.
static MEMBERS: Mutex<(u32, Vec<Entry>)> = Mutex::new((0, Vec::new()));

fn list() -> MutexGuard<'static, (u32, Vec<Entry>)> {
    locked(&MEMBERS)
}

/// Returns the new member's id.
///
/// # Safety
///
/// The call is on Pd's thread, and [`remove`] is called before `object`, which `holder` takes, is freed.
pub unsafe fn add(object: *mut t_object, holder: Holder) -> u32 {
    // SAFETY: as for this function.
    let (hub, (made, entries)) = (unsafe { library::hub() } as usize, &mut *list());
    *made = *made % (1 << 24) + 1;
    entries.push(Entry { id: *made, channel: None, hub, object: object as usize, holder });
    *made
}

pub fn remove(id: u32) {
    list().1.retain(|entry| entry.id != id);
}

pub fn listen(id: u32, channel: Option<&str>) {
    if let Some(entry) = list().1.iter_mut().find(|entry| entry.id == id) {
        entry.channel = channel.map(String::from);
    }
}

/// The members of this Pd that `is_wanted` accepts, the latest first.
///
/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn find(is_wanted: impl Fn(&Entry) -> bool) -> Vec<Rc<dyn Member>> {
    // SAFETY: as for this function. A box in the list exists, and those of this hub belong to this thread.
    unsafe {
        let (hub, list) = (library::hub() as usize, list());
        let wanted = list.1.iter().rev().filter(|entry| entry.hub == hub && is_wanted(entry));
        wanted.filter_map(|entry| (entry.holder)(entry.object as *mut t_object)).collect()
    }
}

/// The member whose box Pd has made last. There is none if that box has failed, or is not one of the library's.
///
/// # Safety
///
/// As for [`find`].
pub unsafe fn newest() -> Option<Rc<dyn Member>> {
    // SAFETY: as for this function. The address is only compared.
    unsafe {
        let object = pd_sys::pd_newest() as usize;
        find(|entry| entry.object == object).pop()
    }
}
