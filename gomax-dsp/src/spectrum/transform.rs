//! From a frame of samples to its magnitudes.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::{Arc, OnceLock};

use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

use super::sums::sum;
use crate::Instructions;
use crate::limits::FRAME_SIZE;

/// What is kept of a frame.
#[derive(Clone, Debug)]
pub(super) struct Spectrum {
    /// From bin 0 to half the size.
    pub magnitudes: Box<[f32]>,
    /// The mean square of the samples, where it is needed.
    pub power: f64,
}

impl Spectrum {
    pub fn silent(size: usize) -> Self {
        Self { magnitudes: vec![0.0; size / 2 + 1].into(), power: 0.0 }
    }
}

/// These are slow to make, so all analysers of one size share them.
struct Tables {
    plan: Arc<dyn RealToComplex<f32>>,
    window: Box<[f32]>,
}

impl Tables {
    /// For a power of two within [`FRAME_SIZE`].
    fn of_size(size: usize) -> &'static Self {
        const POWERS: usize = FRAME_SIZE.end().ilog2() as usize + 1;
        static BY_POWER: [OnceLock<Tables>; POWERS] = [const { OnceLock::new() }; POWERS];
        BY_POWER[size.ilog2() as usize].get_or_init(|| Self {
            plan: RealFftPlanner::new().plan_fft_forward(size),
            window: (0..size).map(|n| (0.5 - 0.5 * (TAU * n as f64 / size as f64).cos()) as f32).collect(),
        })
    }
}

pub(super) struct Transform {
    plan: &'static dyn RealToComplex<f32>,
    window: &'static [f32],
    windowed: Box<[f32]>,
    bins: Box<[Complex32]>,
    scratch: Box<[Complex32]>,
}

impl Transform {
    pub fn new(size: usize) -> Self {
        let Tables { plan, window } = Tables::of_size(size);
        Self {
            window,
            windowed: plan.make_input_vec().into(),
            bins: plan.make_output_vec().into(),
            scratch: plan.make_scratch_vec().into(),
            plan: &**plan,
        }
    }

    /// The two `pieces` make one frame of clean samples.
    pub fn run(&mut self, instructions: Instructions, pieces: [&[f32]; 2], with_power: bool, into: &mut Spectrum) {
        for (piece, first) in pieces.into_iter().zip([0, pieces[0].len()]) {
            let (windowed, window) = (&mut self.windowed[first..], &self.window[first..]);
            instructions.run(
                #[inline(always)]
                || multiply(windowed, piece, window),
            );
        }
        let outcome = self.plan.process_with_scratch(&mut self.windowed, &mut self.bins, &mut self.scratch);
        debug_assert!(outcome.is_ok());
        instructions.run(
            #[inline(always)]
            || measure(&mut into.magnitudes, &self.bins),
        );
        let energy = |piece| sum(instructions, piece, |sample| sample * sample);
        into.power = if with_power { (energy(pieces[0]) + energy(pieces[1])) / self.window.len() as f64 } else { 0.0 };
    }
}

#[inline(always)]
fn multiply(products: &mut [f32], samples: &[f32], window: &[f32]) {
    for ((product, sample), weight) in products.iter_mut().zip(samples).zip(window) {
        *product = sample * weight;
    }
}

#[inline(always)]
fn measure(magnitudes: &mut [f32], bins: &[Complex32]) {
    for (magnitude, bin) in magnitudes.iter_mut().zip(bins) {
        *magnitude = bin.norm_sqr().sqrt();
    }
}

impl fmt::Debug for Transform {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Transform").field("size", &self.window.len()).finish_non_exhaustive()
    }
}
