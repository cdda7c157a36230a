//! Saves an object's document with its box, in a patch file and in what cut, copy and undo hold.
//!
//! As for `[text define -k]`, messages to `#A` follow the box. Each holds one line of the text. Pd would read `$`,
//! `;` and the like as its own, so all but a few signs are percent-encoded, and a blank is `+`.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Mutex, OnceLock},
};

use gomax_objects::{
    Atom, Host, Object,
    document::{LazyText, percent_decoded, percent_encoded},
    locked,
};
use libc::{c_int, c_void};
use pd_sys::{_binbuf as t_binbuf, _class as t_class, t_atom, t_gobj, t_object, t_savefn, t_symbol};

use crate::{
    atoms,
    class::{Live, Shell},
    library, members, sys,
};

pub const TEXT: &str = "gomax-text";
pub const END: &str = "gomax-end";

/// Each word begins with this, so that Pd takes none for a number.
const MARK: char = '_';
/// The most bytes of a word, well within what Pd reads.
const LONGEST_WORD: usize = 800;

/// Pd's own way to save a box of text.
static SAVE_BOX: OnceLock<t_savefn> = OnceLock::new();

/// The box that was saved last. Pd saves a box for undo just before it is retyped.
struct SavedBox {
    class: &'static str,
    /// The address of its canvas, its place there, and the logical time.
    spot: (usize, i16, i16),
    time: f64,
    member: u32,
    /// Its document, once the box has been deleted.
    backup: Option<LazyText>,
}

static LAST_SAVED: Mutex<Option<SavedBox>> = Mutex::new(None);

/// # Safety
///
/// `object` is the box of `live`.
unsafe fn spot<T>(object: *mut t_object, live: &Live<T>) -> (usize, i16, i16) {
    // SAFETY: as for this function.
    unsafe { (live.host.canvas as usize, (*object).te_xpix, (*object).te_ypix) }
}

/// # Safety
///
/// `class` has just been made for a `T`.
pub unsafe fn register<T: Object>(class: *mut t_class) {
    // SAFETY: a new class for boxes has Pd's own function, and `save` takes shells of a `T`.
    unsafe {
        SAVE_BOX.get_or_init(|| pd_sys::class_getsavefn(class));
        pd_sys::class_setsavefn(class, Some(save::<T>));
    }
}

unsafe extern "C" fn save<T: Object>(shell: *mut t_gobj, buffer: *mut t_binbuf) {
    // SAFETY: Pd passes a live shell and a buffer.
    unsafe {
        if let Some(Some(save_box)) = SAVE_BOX.get() {
            save_box(shell, buffer);
        }
        let live = Shell::<T>::live(shell.cast());
        let (spot, time) = (spot(shell.cast(), &live), live.host.now());
        *locked(&LAST_SAVED) = Some(SavedBox { class: T::NAME, spot, time, member: live.host.member, backup: None });
        let Some(text) = live.instance.embedded(&live.host) else { return };
        for line in text.split_inclusive('\n') {
            let encoded = percent_encoded(line).replace(' ', "+");
            let words = encoded.as_bytes().chunks(LONGEST_WORD);
            add_message(buffer, TEXT, words.map(|word| format!("{MARK}{}", String::from_utf8_lossy(word))));
        }
        add_message(buffer, END, [].into_iter());
    }
}

/// # Safety
///
/// The call is on Pd's thread, and `buffer` is one of Pd's.
unsafe fn add_message(buffer: *mut t_binbuf, selector: &str, words: impl Iterator<Item = String>) {
    let words = ["#A", selector].map(String::from).into_iter().chain(words);
    // SAFETY: as for this function. Pd copies the atoms.
    unsafe {
        let atoms: Vec<_> = words.map(|word| atoms::to_pd(&Atom::Symbol(word))).collect();
        pd_sys::binbuf_add(buffer, atoms.len() as c_int, atoms.as_ptr());
        pd_sys::binbuf_addsemi(buffer);
    }
}

/// Has the messages that follow the box that is being made come to the hub, which gives them to the newest member.
///
/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn expect() {
    // SAFETY: Pd's own objects take this name in the same way, and the hub is never freed.
    unsafe { (*atoms::symbol("#A")).s_thing = library::hub() }
}

/// # Safety
///
/// Pd calls this on its thread, with valid arguments.
pub unsafe extern "C" fn take_text(_: *mut c_void, _: *mut t_symbol, count: c_int, arguments: *mut t_atom) {
    // SAFETY: as for this function.
    let (words, member) = unsafe { (atoms::from_pd(count, arguments), members::newest()) };
    let Some(member) = member else { return };
    for word in words {
        member.host().embedded.borrow_mut().push_str(word.to_string().strip_prefix(MARK).unwrap_or_default());
    }
}

/// # Safety
///
/// As for [`take_text`].
pub unsafe extern "C" fn take_end(_: *mut c_void, _: *mut t_symbol, _: c_int, _: *mut t_atom) {
    // SAFETY: as for this function.
    let Some(member) = (unsafe { members::newest() }) else { return };
    let encoded = member.host().embedded.take().replace('+', " ");
    member.instance().restore(percent_decoded(&encoded));
}

/// Keeps the document of a box that is being deleted, if that may be for retyping.
pub fn back_up<T: Object>(live: &Live<T>) {
    let is_its_own = |old: &SavedBox| (old.member, old.time) == (live.host.member, live.host.now());
    if locked(&LAST_SAVED).as_ref().is_some_and(is_its_own) {
        let backup = live.instance.backup(&live.host);
        if let Some(old) = &mut *locked(&LAST_SAVED) {
            old.backup = backup;
        }
    }
}

/// Gives a new box the document of the one that it was retyped from. Its place is known only once it has been made.
///
/// # Safety
///
/// `object` is the box of `live`, and this is Pd's thread.
pub unsafe fn inherit<T: Object>(object: *mut t_object, live: &Live<T>) {
    // SAFETY: as for this function.
    let (spot, is_shown) = unsafe { (spot(object, live), sys::glist_isvisible(live.host.canvas) != 0) };
    let is_same_box =
        |old: &mut SavedBox| (old.class, old.spot, old.time) == (T::NAME, spot, live.host.now()) && is_shown;
    let backup = locked(&LAST_SAVED).take_if(is_same_box).and_then(|old| old.backup);
    if let Some(text) = backup.and_then(|backup| catch_unwind(AssertUnwindSafe(backup)).ok()) {
        live.instance.inherit(text);
    }
}
