//! The engines behind `[granwave~]` and `[spectral~]`: a [`Cloud`] of grains and an [`Analyser`]. For `[ensemble~]`
//! there are [`delay`] lines and an [`OnsetDetector`].
//!
//! ```
//! use gomax_dsp::{Analyser, Cloud};
//!
//! let mut cloud = Cloud::new(44_100.0, 0);
//! cloud.set_frequency(4410.0, 4410.0);
//! cloud.set_duration(100.0, 100.0);
//! cloud.bang(0.0);
//! let (mut left, mut right) = ([0.0; 2048], [0.0; 2048]);
//! cloud.render(&mut left, &mut right, None);
//!
//! let mut analyser = Analyser::new(256, 128, 44_100.0)?;
//! analyser.feed(&left, |_each_hop| {});
//! assert!((analyser.report().centroid - 25.6).abs() < 0.1);
//! # Ok::<(), gomax_dsp::SizeError>(())
//! ```
//!
//! None knows a host, a clock or a file. Rendering and analysis never allocate, free, lock or panic, and give
//! no NaN, infinity or subnormal. A setter clips its argument to the [`limits`] and ignores a NaN.

#![forbid(unsafe_code)]

pub mod defaults;
pub mod delay;
mod grains;
mod instructions;
pub mod limits;
mod onsets;
mod samples;
mod spectrum;

pub use grains::{Cloud, Distribution, SingleGrain, Stats, Waveform, Window, plan_transforms};
pub use instructions::Instructions;
pub use onsets::{Onset, OnsetDetector};
pub use samples::Samples;
pub use spectrum::{Analyser, Descriptor, Report, SizeError};
