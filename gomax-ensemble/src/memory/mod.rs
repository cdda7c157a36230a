//! What sensors and actuators remember, by time.

mod audio;
mod events;

pub use audio::AudioMemory;
pub(crate) use audio::add_ramped;
pub use events::{Content, Event, EventMemory, Text};
