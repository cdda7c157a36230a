//! A wave stored at many bandwidths, so that any pitch has a version that fits below Nyquist.

use realfft::num_complex::Complex32;

use super::transforms::{self, SHORTEST_PERIOD, spline_response};

/// The harmonics in each version: every count up to 16, then steps of at most a quarter.
const LADDER: [usize; 36] = [
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 20, 25, 31, 38, 45, 51, 63, 78, 90, 102, 127, 158, 197, 246,
    307, 383, 478, 597, 746, 819,
];
/// At ten points to a cycle of the top harmonic, the images of a cubic B-spline are 76 dB down.
const POINTS_PER_CYCLE: usize = 10;

#[derive(Debug)]
pub(super) struct Wavetable {
    /// By rising bandwidth. The last has every harmonic.
    versions: Vec<Version>,
}

#[derive(Debug)]
pub(super) struct Version {
    pub harmonics: usize,
    /// A period is 2 to this power points long.
    pub bits: u32,
    /// B-spline coefficients for one period, with one more before it and two after.
    pub points: Box<[f32]>,
}

impl Wavetable {
    /// From complex amplitudes, the constant term first.
    pub fn new(harmonics: &[Complex32]) -> Self {
        let all = harmonics.len().saturating_sub(1).max(1);
        let counts = LADDER.into_iter().take_while(|&count| count < all).chain([all]);
        Self { versions: counts.map(|count| Version::new(harmonics, count)).collect() }
    }

    /// The richest version with at most `harmonics`.
    #[inline]
    pub fn version(&self, harmonics: usize) -> Option<&Version> {
        self.versions[..self.versions.partition_point(|version| version.harmonics <= harmonics)].last()
    }
}

impl Version {
    fn new(harmonics: &[Complex32], count: usize) -> Self {
        let length = (count * POINTS_PER_CYCLE).next_power_of_two().max(SHORTEST_PERIOD);
        let boosted = harmonics.iter().zip(0..=count).map(|(harmonic, k)| harmonic / spline_response(k, length));
        let mut points = vec![0.0; length + 3].into_boxed_slice();
        transforms::synthesize(boosted, &mut points[1..=length]);
        points[0] = points[length];
        points.copy_within(1..3, length + 1);
        Self { harmonics: count, bits: length.ilog2(), points }
    }
}
