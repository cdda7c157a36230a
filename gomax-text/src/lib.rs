//! Text as people type and save it, for the engines that read models, scores and worlds.
//!
//! It decodes files, says what a name and a number are, and words the errors about them.
//! This crate needs an allocator and nothing else.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod atom;
mod decode;
mod hint;
mod lookalike;
mod name;
mod number;
pub mod suggest;

pub use atom::Atom;
pub use decode::{decode_document, decode_text};
pub use hint::{decimal_comma, number_hint, typing_hint};
pub use lookalike::{Lookalike, plain_form};
pub use name::{composed, find_name, is_blank, is_name, leading_name, same_name};
pub use number::{grouped, number_word};
