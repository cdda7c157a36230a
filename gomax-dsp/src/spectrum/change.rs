//! The measures of the step from one spectrum to the next.

use super::report::{Descriptor, Wanted};
use super::sums::{sum, sum_pairs};
use super::transform::Spectrum;
use crate::Instructions;

/// The share of the magnitudes that is new at an onset. In steady noise about a quarter is.
const ONSET_SHARE: f64 = 0.5;
/// No onset is quieter than a sine of this amplitude, which is -80 dB.
const ONSET_FLOOR: f64 = 1e-4;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Change {
    pub flux: f64,
    /// Whether most of the spectrum is new. An onset is the first of a run of such frames.
    pub is_rising: bool,
}

impl Change {
    pub const DESCRIPTORS: [Descriptor; 2] = [Descriptor::Flux, Descriptor::Onset];

    pub fn between(instructions: Instructions, before: &Spectrum, after: &Spectrum, wanted: Wanted) -> Self {
        let (before, after) = (&before.magnitudes[1..], &after.magnitudes[1..]);
        let mut change = Self::default();
        if wanted.has(Descriptor::Flux) {
            change.flux = sum_pairs(instructions, before, after, |old, new| (new - old) * (new - old)).sqrt();
        }
        if wanted.has(Descriptor::Onset) {
            let total = sum(instructions, after, |magnitude| magnitude);
            let rise = sum_pairs(instructions, before, after, |old, new| (new - old).max(0.0));
            // The magnitudes of a sine add up to its amplitude times the number of bins.
            change.is_rising = total > ONSET_FLOOR * after.len() as f64 && rise > ONSET_SHARE * total;
        }
        change
    }
}
