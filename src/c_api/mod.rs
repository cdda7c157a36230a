//! The functions that C calls. Each checks all of its arguments before it changes anything.

mod agent;
mod handles;
mod message;
mod model;
mod phrase;
mod plan;
mod pointers;
mod status;

use std::ffi::c_char;

/// The version of the library that is running, such as "0.1.0". `GOMAX_VERSION` is that of the header.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
