//! Sines and windows as polynomials, which vector units work out faster than they can look them up.
//!
//! Everything here must be inlined into the dispatched kernel to get its instructions. Hence `#[inline(always)]`,
//! and [`rows!`] in place of closures.

use fearless_simd::prelude::*;

use crate::grains::window::{DECAY_ATTACK, DECAY_FALL, GAUSS_FALL, TUKEY_SLOPE, Window};

/// The vectors worked on side by side, so that each hides the latency of the others.
pub(super) const ROWS: usize = 4;

/// Consecutive samples.
pub(super) type Batch<S> = [<S as Simd>::f32s; ROWS];
/// Consecutive phases. A cycle is 2^32, so they wrap exactly.
pub(super) type Phases<S> = [<S as Simd>::u32s; ROWS];

/// An array of the value of an expression for each row.
macro_rules! rows {
    ($row:ident => $value:expr) => {
        rows!($row in 0 1 2 3 => $value)
    };
    ($row:ident in $($index:literal)* => $value:expr) => {
        [$({
            let $row: usize = $index;
            $value
        }),*]
    };
}
pub(super) use rows;

/// Minimax fits of sin(πx) / x in x², for |x| ≤ ½, highest power first. The sine is off by 6e-7 at most.
const SINE: [f32; 4] = [-0.554_636_2, 2.541_899, -5.167_143, 3.141_582];
/// The same to full precision, for a recurrence that magnifies errors.
const FINE_SINE: [f32; 5] = [0.077_220_13, -0.598_045_2, 2.550_031_4, -5.167_707, std::f32::consts::PI];
/// The series of e^x, highest power first.
const EXPONENTIAL: [f32; 7] = [1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
pub(super) const QUARTER_CYCLE: u32 = 1 << 30;

#[inline(always)]
pub(super) fn sine<S: Simd>(simd: S, phase: S::u32s) -> S::f32s {
    cosine(simd, phase - QUARTER_CYCLE, SINE)
}

#[inline(always)]
pub(super) fn fine_cosine<S: Simd>(simd: S, phase: S::u32s) -> S::f32s {
    cosine(simd, phase, FINE_SINE)
}

/// The sum of `amplitudes[k]` × sin((k + 1)θ), by Clenshaw's recurrence.
#[inline(always)]
pub(super) fn sum_of_sines<S: Simd>(simd: S, phases: Phases<S>, amplitudes: &[f32]) -> Batch<S> {
    let twice_cosine = rows!(row => fine_cosine(simd, phases[row]) * 2.0);
    let mut latest = [S::f32s::splat(simd, 0.0); ROWS];
    let mut earlier = latest;
    for &amplitude in amplitudes.iter().rev() {
        let amplitude = S::f32s::splat(simd, amplitude);
        (latest, earlier) = (rows!(row => twice_cosine[row].mul_add(latest[row], amplitude - earlier[row])), latest);
    }
    rows!(row => latest[row] * sine(simd, phases[row]))
}

/// Outside a `life` of 0 to 1 the result is meaningless, and may not be finite.
#[inline(always)]
pub(super) fn window<S: Simd>(simd: S, window: Window, life: Batch<S>) -> Batch<S> {
    match window {
        Window::Hann => rows!(row => rise(simd, to_nearer_end(simd, life[row]))),
        Window::Tukey => {
            rows!(row => rise(simd, (to_nearer_end(simd, life[row]) * (0.5 / TUKEY_SLOPE) as f32).min(0.5)))
        }
        Window::Gauss => rows!(row => {
            let from_middle = life[row].mul_add(2.0, -1.0);
            fall(simd, from_middle * from_middle, GAUSS_FALL)
        }),
        Window::Decay => rows!(row => {
            let after_attack = (life[row] - DECAY_ATTACK as f32) * (1.0 / (1.0 - DECAY_ATTACK)) as f32;
            let rising = rise(simd, life[row] * (0.5 / DECAY_ATTACK) as f32);
            after_attack.simd_lt(0.0).select(rising, fall(simd, after_attack, DECAY_FALL))
        }),
    }
}

#[inline(always)]
fn cosine<S: Simd, const N: usize>(simd: S, phase: S::u32s, fit: [f32; N]) -> S::f32s {
    // cos(πt) = sin(π(½ - |t|)), with t from -1 to 1.
    let signed: S::f32s = phase.cast_signed().to_float();
    sin_pi(simd, signed.abs().mul_add(-0.5 / QUARTER_CYCLE as f32, 0.5), fit)
}

#[inline(always)]
fn to_nearer_end<S: Simd>(simd: S, life: S::f32s) -> S::f32s {
    life.min(S::f32s::splat(simd, 1.0) - life)
}

/// A raised cosine, from 0 at 0 to 1 at ½.
#[inline(always)]
fn rise<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    let sine = sin_pi(simd, x, SINE);
    sine * sine
}

/// e^(-depth × part), moved and scaled to run from 1 to 0 as `part` runs from 0 to 1.
#[inline(always)]
fn fall<S: Simd>(simd: S, part: S::f32s, depth: f64) -> S::f32s {
    // The series is short for a sixteenth of the exponent; four squarings restore it.
    let mut power = polynomial(simd, part * (-depth / 16.0) as f32, EXPONENTIAL);
    for _ in 0..4 {
        power *= power;
    }
    let floor = (-depth).exp();
    power.mul_add((1.0 / (1.0 - floor)) as f32, (-floor / (1.0 - floor)) as f32)
}

#[inline(always)]
fn sin_pi<S: Simd, const N: usize>(simd: S, x: S::f32s, fit: [f32; N]) -> S::f32s {
    x * polynomial(simd, x * x, fit)
}

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, x: S::f32s, coefficients: [f32; N]) -> S::f32s {
    let mut value = S::f32s::splat(simd, coefficients[0]);
    for &coefficient in &coefficients[1..] {
        value = value.mul_add(x, coefficient);
    }
    value
}
