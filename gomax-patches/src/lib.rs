//! Writes all of the Max package but its externals. The Pd patches are the one source, so the hosts cannot drift apart.
//!
//! This is a build tool. It serves the build and the tests of its own version, and promises nothing to others.

#![forbid(unsafe_code)]

mod max;
mod package;
pub mod pd;
mod rect;
mod table;
mod translate;

pub use package::{Package, files_in};
pub use rect::{Point, Rect};

/// An error is a line for the person who wrote the patch.
pub type Result<T> = std::result::Result<T, String>;
