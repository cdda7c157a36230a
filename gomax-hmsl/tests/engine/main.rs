//! The engine, driven by the messages of `[hmsl]`.

mod actions;
mod answers;
mod chance;
mod errors;
mod executive;
mod generate;
mod instruments;
mod limits;
mod metrics;
mod midi;
mod properties;
mod rig;
mod scores;
mod shapes;
mod time;
mod typing;
