//! Arithmetic that `core` lacks.

/// The greatest common divisor; 0 only if both are.
pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The least whole number that `bound` proves, if rounding errors may have made it slightly too great.
pub(crate) fn round_up(bound: f64) -> u64 {
    let bound = bound * (1.0 - 1e-9) - 1e-6;
    let whole = bound as u64;
    whole.saturating_add(((whole as f64) < bound).into())
}
