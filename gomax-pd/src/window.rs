//! An object's text window. Pd's own would read the text as messages, so this is a plain Tk one.
//!
//! The text comes back as numbers, one for each UTF-16 code unit. So Pd changes none of it, and makes no symbols.

use std::cell::{Cell, RefCell};

use gomax_objects::{Atom, TextWindow, WindowEvent};
use libc::{c_int, c_void};
use pd_sys::{t_atom, t_symbol};

use crate::{atoms, members, tcl};

/// A window sends `RECEIVER SELECTOR MEMBER VERB NUMBER...`; see `window.tcl`.
pub const RECEIVER: &str = "gomax-windows";
pub const SELECTOR: &str = "gomax-window";

#[derive(Default)]
pub struct Window {
    is_open: Cell<bool>,
    /// As much of a saved text as has come.
    units: RefCell<Vec<u16>>,
}

impl Window {
    /// # Safety
    ///
    /// The call is on Pd's thread.
    pub unsafe fn show(&self, member: u32, window: &TextWindow) {
        let TextWindow { opens, title, text, remark, is_error, position, has_file } = window;
        if !opens && !self.is_open.get() {
            return;
        }
        let ([title, text, remark], (line, column)) =
            ([&**title, text, remark].map(tcl::word), position.unwrap_or_default());
        let [is_error, has_file] = [is_error, has_file].map(|&flag| u8::from(flag));
        // SAFETY: as for this function.
        unsafe {
            if *opens {
                self.is_open.set(true);
                tcl::run(&format!("{}::gomax::open {member}\n", include_str!("window.tcl")));
            }
            tcl::run(&format!(
                "::gomax::show {member} {title} {text} {remark} {is_error} {line} {column} {has_file}\n"
            ));
        }
    }

    /// The object is gone.
    ///
    /// # Safety
    ///
    /// As for [`Window::show`].
    pub unsafe fn abandon(&self, member: u32) {
        if self.is_open.take() {
            // SAFETY: as for this function.
            unsafe { tcl::run(&format!("::gomax::abandon {member}\n")) }
        }
    }
}

/// # Safety
///
/// Pd calls this on its thread, with valid arguments.
pub unsafe extern "C" fn receive(_: *mut c_void, _: *mut t_symbol, count: c_int, arguments: *mut t_atom) {
    // SAFETY: as for this function.
    let message = unsafe { atoms::from_pd(count, arguments) };
    let [id, Atom::Symbol(verb), numbers @ ..] = &message[..] else { return };
    // SAFETY: as above.
    let Some(member) = unsafe { members::find(|entry| id.number() == Some(entry.id.into())) }.pop() else { return };
    let window = &member.host().window;
    let event = match verb.as_str() {
        "part" => return window.units.borrow_mut().extend(numbers.iter().filter_map(Atom::number).map(|it| it as u16)),
        "save" => WindowEvent::Save(String::from_utf16_lossy(&window.units.take())),
        "revert" => WindowEvent::Revert,
        "outside" => WindowEvent::EditOutside,
        _ => return window.is_open.set(false),
    };
    member.instance().window_event(member.host(), event);
}
