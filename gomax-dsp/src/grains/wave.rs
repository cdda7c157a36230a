//! Periodic waves, and how much of each fits below Nyquist.

use realfft::num_complex::Complex32;

use super::period::harmonics_of;
use super::transforms::{self, LONGEST_PERIOD, SHORTEST_PERIOD};
use super::wavetable::Wavetable;
use crate::limits::MAX_HARMONICS;
use crate::samples::clean;
use crate::{Samples, defaults};

/// Up to here, adding the harmonics up as a grain plays is about as fast as reading a table, and more exact.
const MOST_SUMMED: usize = 32;
/// The points to a cycle of the top harmonic when looking for a wave's peak.
const PEAK_SEARCH_POINTS: usize = 64;

/// The built-in waves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waveform {
    /// `wave 1`: a sine.
    Sine,
    /// `wave 2`: harmonics at 1, 1, 0.7, 0.5, 0.2 and 0.1.
    Mellow,
    /// `wave 3`: 16 harmonics at 1/n.
    Sawtooth,
}

impl Default for Waveform {
    fn default() -> Self {
        defaults::WAVE
    }
}

impl Waveform {
    /// In the order of their numbers.
    pub const ALL: [Self; 3] = [Self::Sine, Self::Mellow, Self::Sawtooth];

    pub(super) fn build(self) -> Wave {
        match self {
            Self::Sine => Wave::Sine,
            Self::Mellow => Wave::from_amplitudes(&[1.0, 1.0, 0.7, 0.5, 0.2, 0.1]),
            Self::Sawtooth => Wave::from_amplitudes(&std::array::from_fn::<_, 16, _>(|k| 1.0 / (k + 1) as f32)),
        }
    }
}

#[derive(Debug)]
pub(super) enum Wave {
    Sine,
    /// The amplitudes of sines, from the fundamental up.
    Sum(Box<[f32]>),
    Table(Wavetable),
}

impl Wave {
    /// A sum of sines, scaled to peak at 1.
    pub fn from_amplitudes(amplitudes: &[f32]) -> Self {
        let mut amplitudes: Vec<f32> = amplitudes.iter().take(MAX_HARMONICS).copied().map(clean).collect();
        amplitudes.truncate(amplitudes.iter().rposition(|&amplitude| amplitude != 0.0).map_or(0, |last| last + 1));
        let peak = peak_of(&amplitudes);
        amplitudes.iter_mut().for_each(|amplitude| *amplitude = clean(*amplitude / peak));
        if amplitudes.len() <= MOST_SUMMED {
            Self::Sum(amplitudes.into())
        } else {
            Self::Table(Wavetable::new(&as_sines(&amplitudes).collect::<Vec<_>>()))
        }
    }

    /// One period, at its own level.
    pub fn from_period(table: Samples) -> Self {
        Self::Table(Wavetable::new(&harmonics_of(table)))
    }

    /// How many harmonics play at `frequency`. None of them reaches half the sample rate.
    pub fn harmonics_at(&self, frequency: f64, sample_rate: f64) -> usize {
        let below_nyquist = ((0.5 * sample_rate / frequency.abs()).ceil() as usize).saturating_sub(1);
        match self {
            Self::Sine => below_nyquist.min(1),
            Self::Sum(amplitudes) => below_nyquist.min(amplitudes.len()),
            Self::Table(table) => table.version(below_nyquist).map_or(0, |version| version.harmonics),
        }
    }
}

fn as_sines(amplitudes: &[f32]) -> impl Iterator<Item = Complex32> {
    [0.0].iter().chain(amplitudes).map(|amplitude| Complex32::new(0.0, -amplitude))
}

/// The highest point of a sum of sines, which is as deep as it is high.
fn peak_of(amplitudes: &[f32]) -> f32 {
    let length = (amplitudes.len() * PEAK_SEARCH_POINTS).next_power_of_two().clamp(SHORTEST_PERIOD, LONGEST_PERIOD);
    let mut period = vec![0.0; length];
    transforms::synthesize(as_sines(amplitudes), &mut period);
    // A crest lies between points, at the top of the parabola through the nearest three.
    let crests = period.windows(3).filter(|near| near[1] > near[0] && near[1] >= near[2]).map(|near| {
        let (slope, bend) = (near[2] - near[0], (near[1] - near[0]) + (near[1] - near[2]));
        near[1] + slope * (slope / bend) / 8.0
    });
    crests.fold(0.0, f32::max)
}
