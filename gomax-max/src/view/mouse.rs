//! The mouse and the keys in a view.

use std::{
    ffi::c_long,
    time::{Duration, Instant},
};

use gomax_objects::{Input, view::Key};

use crate::{
    class::{Shell, add_method},
    event::Event,
    locked,
    sys::{self, Class, Method, Pair, Thing},
};

/// Max tells of a double click only after its second press, which is too late.
const DOUBLE_CLICK: Duration = Duration::from_millis(300);

/// # Safety
///
/// `class` is being made for a view's [`Shell`].
pub unsafe fn register(class: *mut Class) {
    let methods = [
        (c"mousedown", press as Method),
        (c"mousedrag", drag as Method),
        (c"mouseup", release as Method),
        (c"key", key as Method),
        (c"focuslost", blur as Method),
    ];
    // SAFETY: each method has the arguments that go with its name.
    methods.into_iter().for_each(|(name, method)| unsafe { add_method(class, name, method, sys::A_CANT) });
}

unsafe extern "C" fn press(shell: *mut Shell, _: Thing, Pair { x, y }: Pair, modifiers: c_long) {
    // SAFETY: Max passes a live shell.
    let Some(live) = (unsafe { Shell::live(shell) }) else { return };
    let last = locked(&live.screen).last_press.replace((Instant::now(), (x, y)));
    live.post(Event::Input(Input::Press {
        at: (x, y),
        with_shift: modifiers & sys::SHIFT_KEY != 0,
        with_alt: modifiers & sys::ALT_KEY != 0,
        is_double: last.is_some_and(|(then, at)| at == (x, y) && then.elapsed() < DOUBLE_CLICK),
    }));
}

unsafe extern "C" fn drag(shell: *mut Shell, _: Thing, Pair { x, y }: Pair, _: c_long) {
    // SAFETY: Max passes a live shell.
    unsafe { Shell::post(shell, Event::Input(Input::Drag((x, y)))) }
}

unsafe extern "C" fn release(shell: *mut Shell, _: Thing, Pair { x, y }: Pair, _: c_long) {
    // SAFETY: Max passes a live shell.
    unsafe { Shell::post(shell, Event::Input(Input::Release((x, y)))) }
}

/// Returns whether the view took the key. Max keeps its own short cuts.
unsafe extern "C" fn key(shell: *mut Shell, _: Thing, code: c_long, modifiers: c_long, character: c_long) -> c_long {
    let key = match code {
        _ if modifiers & sys::COMMAND_KEY != 0 => None,
        sys::JKEY_RETURN => Some(Key::Enter),
        sys::JKEY_BACKSPACE | sys::JKEY_DELETE => Some(Key::Backspace),
        sys::JKEY_ESC => Some(Key::Escape),
        _ => u32::try_from(character).ok().and_then(Key::from_code),
    };
    // SAFETY: Max passes a live shell.
    key.map(|key| unsafe { Shell::post(shell, Event::Input(Input::Key(key))) }).is_some().into()
}

unsafe extern "C" fn blur(shell: *mut Shell, _: Thing) {
    // SAFETY: Max passes a live shell.
    unsafe { Shell::post(shell, Event::Input(Input::Blur)) }
}
