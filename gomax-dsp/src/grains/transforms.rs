//! The Fourier transforms that build waves. Planning is slow, so it is done once for all clouds.

use std::sync::{Arc, LazyLock, OnceLock};

use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

/// The points of the one forward transform.
pub(super) const GRID: usize = 8192;
pub(super) const SHORTEST_PERIOD: usize = 256;
pub(super) const LONGEST_PERIOD: usize = 16_384;

const PERIODS: usize = (LONGEST_PERIOD / SHORTEST_PERIOD).ilog2() as usize + 1;

static FORWARD: LazyLock<Arc<dyn RealToComplex<f32>>> = LazyLock::new(|| RealFftPlanner::new().plan_fft_forward(GRID));

/// For a period of `SHORTEST_PERIOD` times two to this power.
fn inverse(power: usize) -> &'static dyn ComplexToReal<f32> {
    static PLANS: [OnceLock<Arc<dyn ComplexToReal<f32>>>; PERIODS] = [const { OnceLock::new() }; PERIODS];
    &**PLANS[power].get_or_init(|| RealFftPlanner::new().plan_fft_inverse(SHORTEST_PERIOD << power))
}

/// Plans all the transforms that a cloud's setters may need, each of which is otherwise planned at its first use.
/// Call it on a thread that makes no sound.
pub fn plan_transforms() {
    LazyLock::force(&FORWARD);
    for power in 0..PERIODS {
        inverse(power);
    }
}

/// The unscaled spectrum of `grid`, which is left scrambled.
pub(super) fn analyse(grid: &mut [f32; GRID]) -> Vec<Complex32> {
    let mut spectrum = FORWARD.make_output_vec();
    let outcome = FORWARD.process(grid, &mut spectrum);
    debug_assert!(outcome.is_ok());
    spectrum
}

/// Fills `period` with the sum of Re(c\[k\] e^(ikθ)), from k = 0. Its length must be one of those planned.
pub(super) fn synthesize(harmonics: impl Iterator<Item = Complex32>, period: &mut [f32]) {
    let plan = inverse((period.len() / SHORTEST_PERIOD).ilog2() as usize);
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
