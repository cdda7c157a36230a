//! What comes in at an object's inlets, and the words that Max shows over them.

use std::ffi::{c_char, c_long};

use gomax_objects::{Atom, Host, c_text};

use crate::{
    atoms,
    class::{Shell, add_method},
    event::Event,
    host::Visit,
    sys::{self, Class, Method, Symbol, Thing},
};

/// # Safety
///
/// `class` is being made for a [`Shell`].
pub unsafe fn register(class: *mut Class) {
    // SAFETY: each method has the arguments that go with its name.
    unsafe {
        add_method(class, c"bang", bang as Method, 0);
        add_method(class, c"int", integer as Method, sys::A_LONG);
        add_method(class, c"float", float as Method, sys::A_FLOAT);
        add_method(class, c"list", list as Method, sys::A_GIMME);
        add_method(class, c"anything", anything as Method, sys::A_GIMME);
        add_method(class, c"assist", assist as Method, sys::A_CANT);
    }
}

/// # Safety
///
/// Max is calling a method of `shell`.
unsafe fn receive(shell: *mut Shell, selector: &str, arguments: Vec<Atom>) {
    // SAFETY: as for this function.
    let Some(live) = (unsafe { Shell::live(shell) }) else { return };
    let (sides, first_side) = (live.class.side_inlets, live.signal_counts().0.max(1));
    // SAFETY: the object has proxies if it has side inlets.
    let inlet = if sides.is_empty() { 0 } else { (unsafe { sys::proxy_getinlet(shell.cast()) }) as usize };
    match inlet.checked_sub(first_side).and_then(|side| sides.get(side)) {
        None => live.post(Event::Message(selector.into(), arguments)),
        Some(side) if selector == "float" => live.post(Event::Message(side.message.into(), arguments)),
        Some(_) => Visit::new(&live).complain(&format!("inlet {} takes a number, and got '{selector}'", inlet + 1)),
    }
}

unsafe extern "C" fn bang(shell: *mut Shell) {
    // SAFETY: Max passes a live shell.
    unsafe { receive(shell, "bang", Vec::new()) }
}

unsafe extern "C" fn integer(shell: *mut Shell, number: i64) {
    // SAFETY: Max passes a live shell.
    unsafe { receive(shell, "float", vec![Atom::Integer(number)]) }
}

unsafe extern "C" fn float(shell: *mut Shell, number: f64) {
    // SAFETY: Max passes a live shell.
    unsafe { receive(shell, "float", vec![Atom::Float(number)]) }
}

/// Its selector may be null.
unsafe extern "C" fn list(shell: *mut Shell, _: *mut Symbol, count: c_long, arguments: *mut sys::Atom) {
    // SAFETY: Max passes a live shell and a valid message.
    unsafe {
        let arguments = atoms::from_max(count, arguments);
        receive(shell, gomax_objects::list_selector(&arguments), arguments);
    }
}

unsafe extern "C" fn anything(shell: *mut Shell, selector: *mut Symbol, count: c_long, arguments: *mut sys::Atom) {
    // SAFETY: Max passes a live shell and a valid message.
    unsafe { receive(shell, &atoms::text(selector), atoms::from_max(count, arguments)) }
}

unsafe extern "C" fn assist(shell: *mut Shell, _: Thing, side: c_long, place: c_long, room: *mut c_char) {
    // SAFETY: Max passes a live shell.
    let Some(live) = (unsafe { Shell::live(shell) }) else { return };
    let (inlets, outlets) = live.signal_counts();
    let lines = if side == sys::ASSIST_INLET { live.class.inlet_help(inlets) } else { live.class.outlet_help(outlets) };
    let line = c_text(lines.get(place as usize).map_or("", String::as_str), sys::ASSIST_MAX_STRING_LEN);
    // SAFETY: Max gives that much room.
    unsafe { room.copy_from(line.as_ptr(), line.count_bytes() + 1) }
}
