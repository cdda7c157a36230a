//! What a world takes from its host.

use crate::Registry;

/// The surroundings of a new [`World`](crate::World).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Samples a second.
    pub sample_rate: f64,
    /// How many signals come in.
    pub inputs: usize,
    /// How many go out.
    pub outputs: usize,
    /// What all that is random follows from.
    pub seed: u64,
    /// The classes that it knows.
    pub registry: Registry,
}

impl Settings {
    /// With two signals each way, the seed 0 and the built-in classes.
    pub fn new(sample_rate: f64) -> Self {
        Self { sample_rate, inputs: 2, outputs: 2, seed: 0, registry: Registry::default() }
    }

    /// With so many signals in and out.
    pub fn with_channels(self, inputs: usize, outputs: usize) -> Self {
        Self { inputs, outputs, ..self }
    }

    /// With another seed.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// With other classes.
    pub fn with_registry(self, registry: Registry) -> Self {
        Self { registry, ..self }
    }
}
