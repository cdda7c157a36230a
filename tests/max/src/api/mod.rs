//! Max's C functions, each with the rules of its documentation.
//!
//! Rust cannot define a variadic function. On x86-64 and AArch64 Linux, pointers and integers come in the same
//! registers as fixed arguments do, so those functions name the few that they read.

pub mod attributes;
pub mod buffers;
mod classes;
mod clocks;
pub mod dictionaries;
pub mod editors;
mod files;
pub mod objects;
mod ports;
mod views;

/// Exports functions that the wrapper calls. Each is sound if the pointers that it reads or writes are as the SDK asks.
macro_rules! export {
    ($(fn $name:ident($($argument:tt: $type:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        #[unsafe(no_mangle)]
        #[allow(unsafe_op_in_unsafe_fn)]
        pub unsafe extern "C" fn $name($($argument: $type),*) $(-> $result)? $body
    )*};
}
use export;
