//! The default grain, a sine under a Hann window, between its first span and its last.
//!
//! The wave and the window are both sinusoids, and a sinusoid's next vector follows from the two before it by one
//! multiply-add. So only two vectors of each need a polynomial. They are made afresh in every span, in its middle,
//! and the recurrence runs outwards too briefly for its errors to matter.

use fearless_simd::prelude::*;

use super::curves::{self, QUARTER_CYCLE};
use super::{Bus, MAX_SPAN, Ramp};

/// Grains are set up in one loop and mixed in another, so that the vector units never wait for scalar work.
pub(super) const CAPACITY: usize = 32;

/// Grains that wait to be mixed.
#[derive(Debug, Default)]
pub(super) struct Sines {
    count: usize,
    waves: Cosines,
    windows: Cosines,
    gains: [[f32; 2]; CAPACITY],
}

#[derive(Debug, Default)]
struct Cosines {
    phases: [u32; CAPACITY],
    steps: [u32; CAPACITY],
    /// Twice the cosine of the angle from one vector to the next.
    factors: [f32; CAPACITY],
}

/// A cosine at two neighbouring vectors, heading from `behind` through `here`.
#[derive(Clone, Copy)]
struct Walk<S: Simd> {
    behind: S::f32s,
    here: S::f32s,
    factor: f32,
}

impl Sines {
    /// Takes a grain that sounds for the whole span. There is room for [`CAPACITY`] between flushes.
    #[inline(always)]
    pub fn push(&mut self, cycles: Ramp, life: Ramp, gains: [f32; 2]) {
        let index = self.count % CAPACITY;
        let (phase, step) = cycles.fixed_point();
        (self.waves.phases[index], self.waves.steps[index]) = (phase.wrapping_sub(QUARTER_CYCLE), step);
        (self.windows.phases[index], self.windows.steps[index]) = life.small_fixed_point();
        self.gains[index] = gains;
        self.count += 1;
    }

    /// Mixes the grains and forgets them.
    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S, bus: &mut Bus) {
        if self.count == 0 {
            return;
        }
        self.waves.find_factors(simd);
        self.windows.find_factors(simd);
        let rows = MAX_SPAN / S::f32s::LEN;
        for index in 0..std::mem::take(&mut self.count).min(CAPACITY) {
            let (wave, window) = (self.waves.middle(simd, index), self.windows.middle(simd, index));
            // The window is half of 1 - cos.
            let [left, right] = self.gains[index];
            let gains = [S::f32s::splat(simd, 0.5 * left), S::f32s::splat(simd, 0.5 * right)];
            add_rows(simd, wave, window, gains, rows / 2..rows, bus);
            add_rows(simd, wave.turned(), window.turned(), gains, (0..rows / 2).rev(), bus);
        }
    }
}

#[inline(always)]
fn add_rows<S: Simd>(
    simd: S,
    mut wave: Walk<S>,
    mut window: Walk<S>,
    gains: [S::f32s; 2],
    rows: impl Iterator<Item = usize>,
    bus: &mut Bus,
) {
    for row in rows {
        let samples = (-window.here).mul_add(wave.here, wave.here);
        for (channel, gain) in bus.0.iter_mut().zip(gains) {
            let sums = &mut channel[row * S::f32s::LEN..][..S::f32s::LEN];
            samples.mul_add(gain, S::f32s::from_slice(simd, sums)).store_slice(sums);
        }
        (wave, window) = (wave.next(), window.next());
    }
}

impl Cosines {
    #[inline(always)]
    fn find_factors<S: Simd>(&mut self, simd: S) {
        let lanes = S::f32s::LEN;
        for (factors, steps) in self.factors.chunks_exact_mut(lanes).zip(self.steps.chunks_exact(lanes)) {
            (curves::fine_cosine(simd, S::u32s::from_slice(simd, steps) << lanes.ilog2()) * 2.0).store_slice(factors);
        }
    }

    /// The vectors on either side of the middle of the span, heading forwards.
    #[inline(always)]
    fn middle<S: Simd>(&self, simd: S, index: usize) -> Walk<S> {
        let counts = S::u32s::from_fn(simd, |lane| (MAX_SPAN / 2 + lane) as u32);
        let phases = counts * self.steps[index] + self.phases[index];
        Walk {
            behind: curves::fine_cosine(simd, phases - (self.steps[index] << S::f32s::LEN.ilog2())),
            here: curves::fine_cosine(simd, phases),
            factor: self.factors[index],
        }
    }
}

impl<S: Simd> Walk<S> {
    #[inline(always)]
    fn next(self) -> Self {
        Self { behind: self.here, here: self.here.mul_sub(self.factor, self.behind), ..self }
    }

    #[inline(always)]
    fn turned(self) -> Self {
        Self { behind: self.here, here: self.behind, ..self }
    }
}
