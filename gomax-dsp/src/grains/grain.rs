//! One grain, with all that it needs to play to its end.

use super::shelf::Slot;
use super::window::Window;

#[derive(Clone, Copy, Debug)]
pub(super) struct Grain {
    /// In seconds on the cloud's clock, as is `end`.
    pub onset: f64,
    pub end: f64,
    /// The part of the window that passes in a second.
    pub pace: f64,
    /// Left and right.
    pub gains: [f32; 2],
    pub tone: Tone,
    pub envelope: Envelope,
}

/// What a grain plays under its window.
#[derive(Clone, Copy, Debug)]
pub(super) enum Tone {
    Wave {
        slot: Slot,
        frequency: f64,
        /// How many harmonics it plays. This follows the sample rate.
        harmonics: u16,
    },
    Sound {
        slot: u8,
        /// Seconds into the sound.
        position: f64,
        speed: f64,
        /// The cloud's sample rate at the onset, for a sound that has none of its own.
        sample_rate: f32,
    },
}

/// What grains are made of.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    Wave(Slot),
    Sound(u8),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Envelope {
    BuiltIn(Window),
    Drawn(Slot),
}
