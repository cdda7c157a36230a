//! The granular synthesizer.
//!
//! `settings` draws a `grain` at the time that the `stream` or a bang gives, `voices` admits or skips it, and `mix`
//! adds it to the output. A grain never changes as it plays: its samples follow from its age in seconds, so errors
//! do not build up, and neither the block size nor the sample rate alters its course.

mod clock;
mod cloud;
mod controls;
mod dice;
mod grain;
mod library;
mod mix;
mod period;
mod settings;
mod shelf;
mod stream;
mod transforms;
mod voices;
mod wave;
mod wavetable;
mod window;

pub use cloud::{Cloud, SingleGrain, Stats};
pub use dice::Distribution;
pub(crate) use settings::BASE_FREQUENCY;
pub use transforms::plan_transforms;
pub use wave::Waveform;
pub use window::Window;
