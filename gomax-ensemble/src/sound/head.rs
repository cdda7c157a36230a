//! A rigid sphere with an ear on each side: Woodworth's delay, and the shadow of Brown and Duda.

use std::f64::consts::{FRAC_PI_2, PI};

/// For sound whose direction has this cosine with the ear's: how many radii further it travels than to the centre,
/// and the gain of its highs.
pub(super) fn detour_and_treble(cosine: f64) -> (f64, f32) {
    let angle = cosine.clamp(-1.0, 1.0).acos();
    let detour = if cosine > 0.0 { -cosine } else { angle - FRAC_PI_2 };
    // The shadow is deepest at 150 degrees; right behind, the waves meet again.
    (detour, 1.05 + 0.95 * (1.2 * angle as f32).cos())
}

/// The frequency at which the highs begin.
pub(super) fn corner(radius: f64, speed: f64) -> f64 {
    speed / (PI * radius)
}
