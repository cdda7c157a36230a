//! The spectral analyser.
//!
//! Samples wait in a `ring`. A `transform` turns a frame of them into magnitudes, `history` averages those, and
//! `shape` and `change` measure them for a `report`.

mod analyser;
mod change;
mod history;
mod report;
mod ring;
mod shape;
mod sums;
mod transform;

pub use analyser::{Analyser, SizeError};
pub use report::{Descriptor, Report};
