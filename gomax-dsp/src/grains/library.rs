//! The waves, windows and sounds that the settings and the grains refer to.

use super::grain::{Envelope, Grain, Source, Tone};
use super::shelf::{Shelf, Slot};
use super::wave::{Wave, Waveform};
use super::window::DrawnWindow;
use crate::limits::MAX_SOUNDS;

#[derive(Debug)]
pub(super) struct Library {
    pub waves: Shelf<Wave>,
    pub windows: Shelf<DrawnWindow>,
    /// Held for good, since a single grain may ask for any of them.
    built_in: [Slot; Waveform::ALL.len()],
    sound_holders: [u32; MAX_SOUNDS],
}

impl Library {
    pub fn new() -> Self {
        let mut waves = Shelf::new();
        let built_in = Waveform::ALL.map(|waveform| waves.put(waveform.build()));
        Self { waves, windows: Shelf::new(), built_in, sound_holders: [0; MAX_SOUNDS] }
    }

    pub fn built_in(&self, waveform: Waveform) -> Source {
        Source::Wave(self.built_in[waveform as usize])
    }

    pub fn holds_sound(&self, slot: usize) -> bool {
        self.sound_holders.get(slot).is_some_and(|&holders| holders > 0)
    }

    /// Keeps all that a grain needs, until it is released.
    pub fn hold(&mut self, grain: &Grain) {
        self.hold_source(source_of(grain));
        if let Envelope::Drawn(slot) = grain.envelope {
            self.windows.hold(slot);
        }
    }

    pub fn release(&mut self, grain: &Grain) {
        self.release_source(source_of(grain));
        self.release_envelope(grain.envelope);
    }

    pub fn hold_source(&mut self, source: Source) {
        match source {
            Source::Wave(slot) => self.waves.hold(slot),
            Source::Sound(slot) => self.sound_holders[usize::from(slot)] += 1,
        }
    }

    pub fn release_source(&mut self, source: Source) {
        match source {
            Source::Wave(slot) => self.waves.release(slot),
            Source::Sound(slot) => self.sound_holders[usize::from(slot)] -= 1,
        }
    }

    pub fn release_envelope(&mut self, envelope: Envelope) {
        if let Envelope::Drawn(slot) = envelope {
            self.windows.release(slot);
        }
    }

    /// Frees some of what nobody holds, so it is for setters alone.
    pub fn tidy(&mut self) {
        self.waves.tidy();
        self.windows.tidy();
    }

    /// Keeps a grain of a wave to the harmonics that `sample_rate` can carry.
    pub fn limit_band(&self, grain: &mut Grain, sample_rate: f64) {
        if let Tone::Wave { slot, frequency, harmonics } = &mut grain.tone {
            *harmonics = self.waves.get(*slot).map_or(0, |wave| wave.harmonics_at(*frequency, sample_rate)) as u16;
        }
    }
}

fn source_of(grain: &Grain) -> Source {
    match grain.tone {
        Tone::Wave { slot, .. } => Source::Wave(slot),
        Tone::Sound { slot, .. } => Source::Sound(slot),
    }
}
