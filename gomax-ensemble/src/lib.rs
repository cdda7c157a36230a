//! The engine behind `[ensemble~]`: a [`World`] of musical agents that move and hear one another.
//!
//! ```
//! use gomax_ensemble::{Recording, Settings, World};
//!
//! let mut world = World::new(Settings::new(48_000.0).with_channels(0, 1));
//! for command in [
//!     "/ensemble/Environment CREATE_AGENT :CLASS ListenerAgent :X-mapping Ear-system:playback_1",
//!     "/ensemble/Environment CREATE_AGENT :CLASS PlayerAgent :X-filename hum.wav :X-POSITION (4;0;0)",
//! ] {
//!     world.command(&command.parse()?)?;
//! }
//! for name in world.wanted_sounds() {
//!     world.supply_sound(&name, Recording::new(vec![1.0], 48_000.0));
//! }
//! let mut output = [0.0; 1000];
//! world.process(1000, &[], &mut [&mut output]);
//! // 4 m take 559 samples, and leave a quarter.
//! assert_eq!(output[550 + World::LATENCY], 0.0);
//! assert!((output[570 + World::LATENCY] - 0.25).abs() < 0.001);
//! # Ok::<(), gomax_ensemble::Error>(())
//! ```
//!
//! It knows no host, clock, file or socket. [`World::process`] never allocates, frees or locks, and gives no NaN,
//! infinity or subnormal. A [`Registry`] adds a [`Reasoning`], a [`Law`] or an [`EventServer`] of your own.

#![forbid(unsafe_code)]

mod clock;
mod command;
mod error;
mod file;
mod geometry;
mod handler;
mod law;
pub mod limits;
mod memory;
mod movement;
mod parameters;
mod reasonings;
mod registry;
mod server;
mod shelf;
mod sound;
mod stage;
mod world;

pub use command::{AddressPattern, Command, VERBS, Verb};
pub use error::{Error, ErrorKind};
pub use geometry::Vector;
pub use gomax_dsp::delay::{Interpolation, SPAN, Span};
pub use handler::{HandlerId, Role, event_type};
pub use law::{Band, Law};
pub use memory::{AudioMemory, Content, Event, EventMemory, Text};
pub use movement::{Body, Order};
pub use parameters::Parameters;
pub use reasonings::{DeferredSave, Mind, Reasoning, Setup};
pub use registry::Registry;
pub use server::EventServer;
pub use shelf::{DiscardedSounds, Recording, Sound};
pub use stage::Stage;
pub use world::{Report, Settings, Snapshot, World};
