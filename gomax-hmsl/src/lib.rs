//! HMSL, the Hierarchical Music Specification Language: shapes, the morphs that play them, and actions.
//!
//! An [`Engine`] takes the messages of `[hmsl]` and gives its outputs one at a time, so that whoever hears one can
//! answer it before the next. It knows no host: the time comes with each message, and files and arrays come through
//! [`Surroundings`].
//!
//! ```
//! use gomax_hmsl::{Atom, Engine, Nowhere, Output};
//!
//! let (mut engine, mut pitches) = (Engine::new(0), Vec::new());
//! for line in ["clock manual", "shape tune 2", "tune add 10 60 10 67", "player p tune", "p start", "advance 20"] {
//!     engine.receive(0.0, line.split(' ').map(Atom::from_word).collect());
//!     while let Some(output) = engine.next_output(&mut Nowhere) {
//!         if let Output::Note { pitch, velocity: 64.0, .. } = output {
//!             pitches.push(pitch);
//!         }
//!     }
//! }
//! assert_eq!(pitches, [60.0, 67.0]);
//! ```

#![forbid(unsafe_code)]

mod arguments;
mod engine;
mod executive;
mod failure;
mod function;
pub mod limits;
mod metrics;
mod midi;
mod morph;
mod score;
mod sheet;
mod step;
mod surroundings;
mod survey;
mod verbs;

pub use arguments::number;
pub use engine::{Engine, Output};
pub use failure::Failure;
pub use gomax_text::Atom;
pub use midi::{Export, Import, Importer};
pub use morph::Kind;
pub use score::{Rehearsal, Score, Snapshot, line_of, messages_in};
pub use sheet::Sheet;
pub use surroundings::{Nowhere, Surroundings};
pub use survey::{Activity, Placing};
pub use verbs::{Topic, topics};

/// A moment or a length of time, in ticks.
type Tick = u64;
