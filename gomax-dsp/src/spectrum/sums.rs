//! Sums over spectra, in a form that the compiler vectorizes.

use crate::Instructions;

/// Partial sums kept apart: two of the widest vectors. The bins above 0 are a multiple of this at every size.
const LANES: usize = 32;

/// The sum of `term` over pairs from two slices of one length.
#[inline(always)]
pub(super) fn sum_pairs(instructions: Instructions, a: &[f32], b: &[f32], term: impl Fn(f32, f32) -> f32) -> f64 {
    let plain_sum = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(&a, &b)| f64::from(term(a, b))).sum::<f64>();
    if instructions.level().is_none() {
        return plain_sum(a, b);
    }
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0_f32; LANES];
    instructions.run(
        #[inline(always)]
        || add_chunks(&mut sums, a_chunks, b_chunks, &term),
    );
    sums.iter().copied().map(f64::from).sum::<f64>() + plain_sum(a_rest, b_rest)
}

#[inline(always)]
fn add_chunks(sums: &mut [f32; LANES], a: &[[f32; LANES]], b: &[[f32; LANES]], term: impl Fn(f32, f32) -> f32) {
    let mut running = *sums;
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            running[lane] += term(a[lane], b[lane]);
        }
    }
    *sums = running;
}

/// The sum of `term` over a slice.
#[inline(always)]
pub(super) fn sum(instructions: Instructions, values: &[f32], term: impl Fn(f32) -> f32) -> f64 {
    sum_pairs(instructions, values, values, |value, _| term(value))
}

/// The natural logarithm of a positive normal number. Unlike the library's, it vectorizes.
#[inline(always)]
pub(super) fn logarithm(value: f32) -> f32 {
    // Split into 2^exponent × mantissa, with the mantissa from √½ to √2, where the series of artanh is short.
    let bits = value.to_bits() as i32;
    let exponent = (bits - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa = f32::from_bits((bits - (exponent << 23)) as u32);
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    let series = 2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0)));
    exponent as f32 * std::f32::consts::LN_2 + ratio * series
}
