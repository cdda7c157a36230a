//! The mean of the latest spectra.

use super::transform::Spectrum;
use crate::Instructions;

/// The sum is made afresh each time. A running sum would keep the rounding errors of a loud past, and never
/// return to silence.
#[derive(Debug)]
pub(super) struct History {
    /// A ring of spectra, end to end.
    magnitudes: Vec<f32>,
    powers: Vec<f64>,
    length: usize,
    stored: usize,
    next: usize,
    mean: Spectrum,
}

impl History {
    pub fn new(size: usize, length: usize) -> Self {
        let mean = Spectrum::silent(size);
        let magnitudes = vec![0.0; length * mean.magnitudes.len()];
        Self { magnitudes, powers: vec![0.0; length], length, stored: 0, next: 0, mean }
    }

    /// How many frames make a mean.
    pub fn length(&self) -> usize {
        self.length
    }

    pub fn push(&mut self, spectrum: &Spectrum) {
        if self.length > 1 {
            let bins = spectrum.magnitudes.len();
            self.magnitudes[self.next * bins..][..bins].copy_from_slice(&spectrum.magnitudes);
            self.powers[self.next] = spectrum.power;
            self.next = (self.next + 1) % self.length;
            self.stored = self.length.min(self.stored + 1);
        }
    }

    /// The mean of `newest` and the frames before it. If it `was_pushed`, it is not counted twice.
    pub fn mean<'a>(&'a mut self, instructions: Instructions, newest: &'a Spectrum, was_pushed: bool) -> &'a Spectrum {
        let skipped = usize::from(was_pushed);
        let others = self.stored.saturating_sub(skipped).min(self.length - 1);
        if others == 0 {
            return newest;
        }
        let (bins, share) = (newest.magnitudes.len(), 1.0 / (others + 1) as f32);
        self.mean.magnitudes.fill(0.0);
        self.mean.power = 0.0;
        let places = (1..=others).map(|age| (self.next + self.length - age - skipped) % self.length);
        let earlier = places.map(|place| (&self.magnitudes[place * bins..][..bins], self.powers[place]));
        for (magnitudes, power) in earlier.chain([(&*newest.magnitudes, newest.power)]) {
            instructions.run(
                #[inline(always)]
                || self.mean.magnitudes.iter_mut().zip(magnitudes).for_each(|(mean, value)| *mean += value * share),
            );
            self.mean.power += power * f64::from(share);
        }
        &self.mean
    }
}
