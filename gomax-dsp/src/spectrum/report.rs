//! What an analysis finds.

/// A measure beyond the centroid and the spread.
///
/// X\[k\] is the magnitude of bin k, and sums run from k = 1 to half the size. Silence gives 0 for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Descriptor {
    /// The centroid in Hz.
    Hz,
    /// The standard deviation of frequency, weighted by X, in Hz.
    Bandwidth,
    /// The mean of the bins' MIDI notes, weighted by X.
    Pitch,
    /// The standard deviation of those notes, in semitones.
    PitchSpread,
    /// The root mean square of the samples, without the window.
    Rms,
    /// The geometric mean of X² over its arithmetic mean: 0 for a tone, 1 for a click.
    Flatness,
    /// The frequency, in Hz, of the first bin by which the sum of X² reaches 85% of its whole.
    Rolloff,
    /// The Euclidean distance from the magnitudes of the frame before.
    Flux,
    /// 1 when more than half of the sum of X is new since the frame before, and was not in that frame; else 0.
    Onset,
}

impl Descriptor {
    /// Every descriptor.
    pub const ALL: [Self; 9] = [
        Self::Hz,
        Self::Bandwidth,
        Self::Pitch,
        Self::PitchSpread,
        Self::Rms,
        Self::Flatness,
        Self::Rolloff,
        Self::Flux,
        Self::Onset,
    ];

    /// The word for it in a patch.
    pub fn name(self) -> &'static str {
        match self {
            Self::Hz => "hz",
            Self::Bandwidth => "bandwidth",
            Self::Pitch => "pitch",
            Self::PitchSpread => "pitchspread",
            Self::Rms => "rms",
            Self::Flatness => "flatness",
            Self::Rolloff => "rolloff",
            Self::Flux => "flux",
            Self::Onset => "onset",
        }
    }

    /// The descriptor that has this [`Self::name`].
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|descriptor| descriptor.name() == name)
    }
}

/// A set of descriptors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Wanted(u16);

impl Wanted {
    pub fn of(descriptors: &[Descriptor]) -> Self {
        Self(descriptors.iter().fold(0, |bits, &descriptor| bits | 1 << descriptor as u16))
    }

    pub fn has(self, descriptor: Descriptor) -> bool {
        self.has_any(&[descriptor])
    }

    pub fn has_any(self, descriptors: &[Descriptor]) -> bool {
        self.0 & Self::of(descriptors).0 != 0
    }
}

/// The measures of one frame. It is small and owns nothing, so it can wait in a queue.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Report {
    /// Σ k X\[k\] / Σ X\[k\], without k = 0, in bins.
    pub centroid: f32,
    /// √(Σ X\[k\] (k - centroid)² / size), with k = 0. It grows with the level.
    pub spread: f32,
    wanted: Wanted,
    values: [f32; Descriptor::ALL.len()],
}

impl Report {
    pub(super) fn new(centroid: f64, spread: f64, wanted: Wanted) -> Self {
        Self { centroid: narrow(centroid), spread: narrow(spread), wanted, ..Self::default() }
    }

    /// The value of a descriptor, if it was asked for.
    pub fn get(&self, descriptor: Descriptor) -> Option<f32> {
        self.wanted.has(descriptor).then_some(self.values[descriptor as usize])
    }

    /// The descriptors that were asked for, in the order of [`Descriptor::ALL`].
    pub fn descriptors(&self) -> impl Iterator<Item = (Descriptor, f32)> {
        Descriptor::ALL.into_iter().filter_map(|descriptor| Some((descriptor, self.get(descriptor)?)))
    }

    /// Works a descriptor out only if it was asked for.
    pub(super) fn fill(&mut self, descriptor: Descriptor, value: impl FnOnce() -> f64) {
        if self.wanted.has(descriptor) {
            self.values[descriptor as usize] = narrow(value());
        }
    }
}

fn narrow(value: f64) -> f32 {
    Some(value as f32).filter(|value| value.is_normal()).unwrap_or(0.0)
}
