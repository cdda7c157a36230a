//! Random values within bounds.

use std::f64::consts::TAU;

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

/// How values fall between their bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Distribution {
    /// Evenly.
    #[default]
    Uniform,
    /// In a bell with the bounds at three standard deviations, and nothing beyond them.
    Gaussian,
}

const SIGMAS_TO_BOUND: f64 = 3.0;

#[derive(Clone, Debug)]
pub(super) struct Dice(Pcg64);

impl Dice {
    /// Two unrelated generators from one seed.
    pub fn pair(seed: u64) -> [Self; 2] {
        let mut parent = Pcg64::seed_from_u64(seed);
        [(); 2].map(|()| Self(Pcg64::from_rng(&mut parent)))
    }

    /// A value between two bounds, which may come in either order.
    pub fn within(&mut self, [one, other]: [f64; 2], distribution: Distribution) -> f64 {
        let fraction = match distribution {
            Distribution::Uniform => self.fraction(),
            Distribution::Gaussian => 0.5 + 0.5 * self.bell(),
        };
        one.min(other) + (other - one).abs() * fraction
    }

    /// From 0 up to, and without, 1.
    fn fraction(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// From -1 to 1, by the Box-Muller transform. One draw in 370 falls outside and is made again.
    fn bell(&mut self) -> f64 {
        loop {
            let radius = (-2.0 * (1.0 - self.fraction()).ln()).sqrt();
            let value = radius * (TAU * self.fraction()).cos() / SIGMAS_TO_BOUND;
            if value.abs() <= 1.0 {
                return value;
            }
        }
    }
}
