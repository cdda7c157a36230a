//! The learner behind `[grcontrol]`: Sarsa(λ) with an ε-greedy choice, over a table or a tile coding.
//!
//! ```
//! use gomax_learn::{Learner, Shape};
//!
//! // In its one state, only action 2 is rewarded.
//! let mut learner = Learner::new(Shape::new(&[1], 3)?, 7);
//! let mut action = learner.step(&[0], 0.0)?;
//! for _ in 0..2000 {
//!     action = learner.step(&[0], if action == 2 { 1.0 } else { 0.0 })?;
//! }
//! let values = learner.values(&[0])?;
//! assert!(values[2] > values[0].max(values[1]));
//! # Ok::<(), gomax_learn::ShapeError>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod file;
mod learner;
mod pages;
mod shape;
mod weights;

pub use file::{FileError, MAX_FILE_BYTES};
pub use learner::{Learner, MAX_MAGNITUDE, Settings, Traces};
pub use shape::{MAX_ENTRIES, MAX_GRIDS, Shape, ShapeError, Tiles};
