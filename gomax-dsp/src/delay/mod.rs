//! Delay lines, and taps that move along them.

mod line;
mod plans;
mod reader;
mod vector;

pub use crate::samples::clean;
pub use line::DelayLine;
pub use reader::{Course, Interpolation, Reader, Sweep, Tap};

/// How many samples a [`DelayLine`] moves on at a time, and a [`Reader`] reads.
pub const SPAN: usize = 64;

/// So many samples.
pub type Span = [f32; SPAN];
