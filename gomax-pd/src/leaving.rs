//! Lets an object speak before its cords are cut, which Pd does before it calls the method that frees it.

use std::sync::OnceLock;

use gomax_objects::{Atom, Object};
use libc::{c_int, c_ulong};
use pd_sys::{_class as t_class, _glist as t_canvas, t_gobj, t_object};

use crate::{
    class::Shell,
    listener::Listener,
    sys::{self, ClassStart, Widget},
};

/// Pd's own for a box of text.
static TEXT_BOX: OnceLock<Widget> = OnceLock::new();

/// # Safety
///
/// `class` has just been made for a `T`.
pub unsafe fn register<T: Object>(class: *mut t_class) {
    // SAFETY: a new class for boxes points to Pd's own behaviour. Pd keeps the new one for ever, as it does the class.
    unsafe {
        let text_box = *TEXT_BOX.get_or_init(|| *(*class.cast::<ClassStart>()).widget);
        let widget = Box::new(Widget { delete: delete::<T>, show, click, ..text_box });
        pd_sys::class_setwidget(class, Box::into_raw(widget).cast());
    }
}

pub unsafe extern "C" fn delete<T: Object>(shell: *mut t_gobj, canvas: *mut t_canvas) {
    // SAFETY: Pd passes a live shell and its canvas.
    unsafe {
        let live = Shell::<T>::live(shell.cast());
        live.instance.leave(&live.host);
        sys::canvas_deletelinesfor(canvas, shell.cast());
    }
}

/// A graph on its parent hides boxes of text, but knows them only by their behaviour's address.
unsafe extern "C" fn show(object: *mut t_gobj, canvas: *mut t_canvas, is_shown: c_int) {
    // SAFETY: Pd's arguments are passed on to Pd.
    unsafe {
        if let Some(text_box) = TEXT_BOX.get().filter(|_| sys::glist_istoplevel(canvas) != 0) {
            (text_box.show)(object, canvas, is_shown);
        }
    }
}

unsafe extern "C" fn click(
    object: *mut t_gobj,
    canvas: *mut t_canvas,
    x: c_int,
    y: c_int,
    shift: c_int,
    alt: c_int,
    double: c_int,
    is_down: c_int,
) -> c_int {
    // SAFETY: as for `show`.
    unsafe {
        let text_box = TEXT_BOX.get().filter(|_| sys::glist_istoplevel(canvas) != 0);
        text_box.map_or(0, |text_box| (text_box.click)(object, canvas, x, y, shift, alt, double, is_down))
    }
}

/// A patch deletes its boxes oldest first, so the `[noteout]` below this one may go before it. This hears what the
/// patch's window says to Pd, and so learns of its closing first.
///
/// # Safety
///
/// As for [`Listener::new`], with a `shell` of a `T` that is in `canvas`.
pub unsafe fn watch_window<T: Object>(shell: *mut t_object, canvas: *mut t_canvas) -> Option<Listener> {
    unsafe fn heard<T: Object>(shell: *mut t_object, message: &[Atom]) {
        if matches!(message, [Atom::Symbol(selector), ..] if selector == "menuclose") {
            // SAFETY: a listener passes its live owner.
            let live = unsafe { Shell::<T>::live(shell.cast()) };
            live.instance.leave(&live.host);
        }
    }
    // SAFETY: as for this function.
    unsafe {
        let canvas = sys::top_level(canvas);
        // The window of a patch that is being read has yet to take its name.
        Listener::new(&format!(".x{:x}", canvas as usize as c_ulong), shell, heard::<T>).inspect(Listener::move_ahead)
    }
}
