//! Notes into shapes and out to Standard MIDI Files.

mod export;
mod import;
mod song;
mod take;
mod track;

pub use export::Export;
pub(crate) use export::{Capture, export};
pub(crate) use import::import;
pub use import::{Import, Importer};
pub(crate) use take::Take;

use crate::Tick;

/// Ticks that go on counting when the clock is set back to 0.
#[derive(Clone, Default)]
pub(crate) struct Timeline {
    before: Tick,
}

impl Timeline {
    pub fn rewind(&mut self, now: Tick) {
        self.before += now;
    }

    fn at(&self, now: Tick) -> Tick {
        self.before + now
    }
}
