//! Pd's atoms and symbols, to and from the library's.

use std::{
    borrow::Cow,
    ffi::{CStr, CString},
};

use gomax_objects::Atom;
use libc::c_int;
use pd_sys::{t_atom, t_atomtype, t_float, t_symbol, word};
use smallvec::SmallVec;

/// The text without any NUL, which C would take for its end.
pub fn c_string(text: &str) -> CString {
    gomax_objects::c_text(text, usize::MAX)
}

/// Pd's own `s_list` and its kin are never imported, since plugdata and libpd lack them.
///
/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn symbol(text: &str) -> *mut t_symbol {
    let bytes: SmallVec<[u8; 64]> = text.bytes().filter(|&byte| byte != 0).chain([0]).collect();
    // SAFETY: the string ends in its only NUL and outlives the call, and Pd copies it.
    unsafe { pd_sys::gensym(bytes.as_ptr().cast()) }
}

/// # Safety
///
/// `symbol` is one of Pd's, or null.
pub unsafe fn text<'a>(symbol: *const t_symbol) -> Cow<'a, str> {
    // SAFETY: Pd never frees a symbol, and its name ends in a NUL.
    unsafe { symbol.as_ref().map_or("".into(), |symbol| CStr::from_ptr(symbol.s_name).to_string_lossy()) }
}

/// # Safety
///
/// `atoms` points to `count` of Pd's atoms, unless there are none.
pub unsafe fn from_pd(count: c_int, atoms: *const t_atom) -> Vec<Atom> {
    // SAFETY: each place is below `count`, and an atom's type tells which member of its union is set.
    let convert = |place| unsafe {
        let atom = &*atoms.add(place);
        match atom.a_type {
            t_atomtype::A_FLOAT => Atom::Float(as_typed(atom.a_w.w_float)),
            t_atomtype::A_SYMBOL => Atom::Symbol(text(atom.a_w.w_symbol).into_owned()),
            _ => Atom::Symbol("(pointer)".into()),
        }
    };
    (0..count.max(0) as usize).map(convert).collect()
}

/// The number that the user typed, so that an error tells of 0.1 and not of 0.10000000149.
fn as_typed(number: t_float) -> f64 {
    if number.fract() == 0.0 { number.into() } else { number.to_string().parse().unwrap_or(number.into()) }
}

/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn to_pd(atom: &Atom) -> t_atom {
    if let Atom::Symbol(text) = atom {
        // SAFETY: as for this function.
        return t_atom { a_type: t_atomtype::A_SYMBOL, a_w: word { w_symbol: unsafe { symbol(text) } } };
    }
    let w_float = (atom.number().unwrap_or_default() as t_float).clamp(t_float::MIN, t_float::MAX);
    t_atom { a_type: t_atomtype::A_FLOAT, a_w: word { w_float } }
}

/// The selector and the arguments for what [`Host::send`](gomax_objects::Host::send) takes. A short message
/// needs nothing from the heap.
///
/// # Safety
///
/// The call is on Pd's thread.
pub unsafe fn message(message: &[Atom]) -> (*mut t_symbol, SmallVec<[t_atom; 8]>) {
    let (selector, arguments) = match message {
        [Atom::Symbol(selector), arguments @ ..] => (selector.as_str(), arguments),
        [_] => ("float", message),
        _ => ("list", message),
    };
    // SAFETY: as for this function.
    unsafe { (symbol(selector), arguments.iter().map(|atom| to_pd(atom)).collect()) }
}
