//! The caller's strings, and its places for results.

use std::{
    ffi::{CStr, c_char},
    mem::MaybeUninit,
};

use gomax_core::Atom;

use super::status::{Failure, Status};

pub fn null(name: &str) -> Failure {
    Failure::new(Status::GomaxErrorNull, format!("the argument '{name}' is null"))
}

/// # Safety
///
/// `pointer` is null, or points to bytes that end in a NUL and outlive `'a`.
pub unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str, Failure> {
    if pointer.is_null() {
        return Err(null(name));
    }
    // SAFETY: as for this function.
    let text = unsafe { CStr::from_ptr(pointer) }.to_str();
    text.map_err(|_| Failure::new(Status::GomaxErrorArgument, format!("the argument '{name}' is not UTF-8")))
}

/// A goal or facts, which the model splits into words itself.
///
/// # Safety
///
/// As for [`text`].
pub unsafe fn words(pointer: *const c_char, name: &str) -> Result<[Atom; 1], Failure> {
    // SAFETY: as for this function.
    Ok([Atom::Symbol(unsafe { text(pointer, name) }?.into())])
}

/// The place for a result, filled with `empty` so that a caller who ignores an error reads no rubbish.
///
/// # Safety
///
/// `pointer` is null, or points to room for a `T` that nothing else uses during `'a`.
pub unsafe fn result<'a, T>(pointer: *mut T, name: &str, empty: T) -> Result<&'a mut T, Failure> {
    // SAFETY: as for this function.
    let place = unsafe { pointer.cast::<MaybeUninit<T>>().as_mut() };
    Ok(place.ok_or_else(|| null(name))?.write(empty))
}
