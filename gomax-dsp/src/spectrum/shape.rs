//! The measures of one spectrum.

use super::report::{Descriptor, Report, Wanted};
use super::sums::{logarithm, sum, sum_pairs};
use super::transform::Spectrum;
use crate::Instructions;

const ROLLOFF_SHARE: f64 = 0.85;
/// For flatness, no bin counts as less than this share of the mean power: one empty bin would make it 0.
const FLATNESS_FLOOR: f32 = 1e-10;

/// The places of the bins from 1 up.
#[derive(Debug)]
pub(super) struct Axes {
    numbers: Box<[f32]>,
    /// Above bin 1.
    semitones: Box<[f32]>,
}

impl Axes {
    pub fn new(size: usize) -> Self {
        let numbers: Box<[f32]> = (1..=size / 2).map(|number| number as f32).collect();
        Self { semitones: numbers.iter().map(|number| 12.0 * number.log2()).collect(), numbers }
    }

    /// A report with all that is wanted but flux and onset.
    pub fn measure(&self, instructions: Instructions, spectrum: &Spectrum, wanted: Wanted, sample_rate: f64) -> Report {
        let size = 2.0 * self.numbers.len() as f64;
        let bin_hz = sample_rate / size;
        let (constant, bins) = (f64::from(spectrum.magnitudes[0]), &spectrum.magnitudes[1..]);
        let total = sum(instructions, bins, |magnitude| magnitude);
        let (centroid, scatter) = moments(instructions, bins, &self.numbers, total);

        let mut report = Report::new(centroid, ((scatter + constant * centroid * centroid) / size).sqrt(), wanted);
        report.fill(Descriptor::Rms, || spectrum.power.sqrt());
        if total == 0.0 {
            return report;
        }
        report.fill(Descriptor::Hz, || centroid * bin_hz);
        report.fill(Descriptor::Bandwidth, || (scatter / total).sqrt() * bin_hz);
        if wanted.has_any(&[Descriptor::Pitch, Descriptor::PitchSpread]) {
            let (semitones, scatter) = moments(instructions, bins, &self.semitones, total);
            report.fill(Descriptor::Pitch, || 69.0 + 12.0 * (bin_hz / 440.0).log2() + semitones);
            report.fill(Descriptor::PitchSpread, || (scatter / total).sqrt());
        }
        if wanted.has_any(&[Descriptor::Flatness, Descriptor::Rolloff]) {
            // Against the mean magnitude, squares neither overflow nor vanish at any level.
            let scale = (bins.len() as f64 / total) as f32;
            let power = move |magnitude: f32| (magnitude * scale) * (magnitude * scale);
            let energy = sum(instructions, bins, power);
            report.fill(Descriptor::Flatness, || flatness(instructions, bins, power, energy));
            report.fill(Descriptor::Rolloff, || rolloff(bins, power, energy) as f64 * bin_hz);
        }
        report
    }
}

/// The weighted mean of `places`, and the weighted sum of their squared distances from it.
fn moments(instructions: Instructions, weights: &[f32], places: &[f32], total: f64) -> (f64, f64) {
    if total == 0.0 {
        return (0.0, 0.0);
    }
    let mean = sum_pairs(instructions, weights, places, |weight, place| weight * place) / total;
    // A second pass, because the one-pass formula cancels badly for a narrow peak in a high bin.
    let centre = mean as f32;
    (mean, sum_pairs(instructions, weights, places, move |weight, place| weight * (place - centre) * (place - centre)))
}

fn flatness(instructions: Instructions, bins: &[f32], power: impl Fn(f32) -> f32, energy: f64) -> f64 {
    let per_mean = (bins.len() as f64 / energy) as f32;
    let logarithms = sum(instructions, bins, move |bin| logarithm((power(bin) * per_mean).max(FLATNESS_FLOOR)));
    (logarithms / bins.len() as f64).exp().min(1.0)
}

/// As a bin number.
fn rolloff(bins: &[f32], power: impl Fn(f32) -> f32, energy: f64) -> usize {
    let mut reached = 0.0;
    let found = bins.iter().position(|&bin| {
        reached += f64::from(power(bin));
        reached >= ROLLOFF_SHARE * energy
    });
    found.map_or(bins.len(), |index| index + 1)
}
