//! Max's atoms and symbols, to and from the library's.

use std::{
    borrow::Cow,
    ffi::{CStr, c_long},
};

use gomax_objects::{Atom, c_text};

use crate::sys::{self, Symbol, Word};

/// A short one costs no call to the heap.
pub fn symbol(text: &str) -> *mut Symbol {
    let mut short = [0; 256];
    let long;
    let name = if text.len() < short.len() && !text.contains('\0') {
        short[..text.len()].copy_from_slice(text.as_bytes());
        short.as_ptr().cast()
    } else {
        long = c_text(text, sys::ATOM_MAX_STRLEN);
        long.as_ptr()
    };
    // SAFETY: any thread may ask for a symbol. The name ends in a NUL and outlives the call, and Max copies it.
    unsafe { sys::gensym(name) }
}

/// # Safety
///
/// `symbol` is one of Max's, or null.
pub unsafe fn text<'a>(symbol: *const Symbol) -> Cow<'a, str> {
    // SAFETY: Max never frees a symbol, and its name ends in a NUL.
    unsafe { symbol.as_ref().map_or("".into(), |symbol| CStr::from_ptr(symbol.name).to_string_lossy()) }
}

/// # Safety
///
/// `atoms` points to `count` of Max's atoms, unless there are none.
pub unsafe fn from_max(count: c_long, atoms: *const sys::Atom) -> Vec<Atom> {
    // SAFETY: each place is below `count`, and an atom's kind tells which member of its union is set.
    let convert = |place| unsafe {
        let atom = &*atoms.add(place);
        match atom.kind {
            sys::A_LONG => Atom::Integer(atom.word.integer),
            sys::A_FLOAT => Atom::Float(atom.word.float),
            sys::A_SYM => Atom::Symbol(text(atom.word.symbol).into_owned()),
            sys::A_SEMI => Atom::Symbol(";".into()),
            sys::A_COMMA => Atom::Symbol(",".into()),
            _ => Atom::Symbol("(object)".into()),
        }
    };
    (0..count.max(0) as usize).map(convert).collect()
}

pub fn to_max(atom: &Atom) -> sys::Atom {
    match *atom {
        Atom::Integer(integer) => sys::Atom { kind: sys::A_LONG, word: Word { integer } },
        Atom::Float(float) => sys::Atom { kind: sys::A_FLOAT, word: Word { float } },
        Atom::Symbol(ref text) => sys::Atom { kind: sys::A_SYM, word: Word { symbol: symbol(text) } },
    }
}
