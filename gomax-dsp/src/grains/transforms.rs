//! The Fourier transforms that build waves. Planning is slow, so it is done once for all clouds.

use std::sync::{Arc, LazyLock};

use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

/// The points of the one forward transform.
pub(super) const GRID: usize = 8192;
pub(super) const SHORTEST_PERIOD: usize = 256;
pub(super) const LONGEST_PERIOD: usize = 16_384;

struct Plans {
    forward: Arc<dyn RealToComplex<f32>>,
    /// For each power of two from the shortest period to the longest.
    inverse: Vec<Arc<dyn ComplexToReal<f32>>>,
}

/// The first cloud forces this as it builds its waves, so no setter waits for it.
static PLANS: LazyLock<Plans> = LazyLock::new(|| {
    let mut planner = RealFftPlanner::new();
    let powers = SHORTEST_PERIOD.ilog2()..=LONGEST_PERIOD.ilog2();
    let inverse = powers.map(|power| planner.plan_fft_inverse(1 << power)).collect();
    Plans { forward: planner.plan_fft_forward(GRID), inverse }
});

/// The unscaled spectrum of `grid`, which is left scrambled.
pub(super) fn analyse(grid: &mut [f32; GRID]) -> Vec<Complex32> {
    let mut spectrum = PLANS.forward.make_output_vec();
    let outcome = PLANS.forward.process(grid, &mut spectrum);
    debug_assert!(outcome.is_ok());
    spectrum
}

/// Fills `period` with the sum of Re(c\[k\] e^(ikθ)), from k = 0. Its length must be one of those planned.
pub(super) fn synthesize(harmonics: impl Iterator<Item = Complex32>, period: &mut [f32]) {
    let plan = &PLANS.inverse[(period.len() / SHORTEST_PERIOD).ilog2() as usize];
    let mut spectrum = plan.make_input_vec();
    spectrum.iter_mut().zip(harmonics).for_each(|(bin, harmonic)| *bin = harmonic * 0.5);
    // Every bin but this one has a mirror image that gives the other half.
    spectrum[0] = Complex32::from(spectrum[0].re * 2.0);
    let outcome = plan.process(&mut spectrum, period);
    debug_assert!(outcome.is_ok());
}

/// How much a cubic B-spline through `points` points a period weakens a harmonic.
pub(super) fn spline_response(harmonic: usize, points: usize) -> f32 {
    // The series of sin(x) / x. Harmonics stay below an eighth of the points, where it is good to 1e-8.
    let square = (std::f32::consts::PI * harmonic as f32 / points as f32).powi(2);
    (1.0 - square / 6.0 * (1.0 - square / 20.0 * (1.0 - square / 42.0))).powi(4)
}

/// The weights of four points in a cubic B-spline, `fraction` of the way from the second to the third.
#[inline]
pub(super) fn spline_weights(fraction: f32) -> [f32; 4] {
    let outer = |x: f32| x * x * x * (1.0 / 6.0);
    let inner = |x: f32| 2.0 / 3.0 - x * x * (1.0 - 0.5 * x);
    [outer(1.0 - fraction), inner(fraction), inner(1.0 - fraction), outer(fraction)]
}
