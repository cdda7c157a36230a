//! Where moving taps read, worked out for several at once. Each number is in a row, so that this runs in vectors.

use super::reader::Curve;
use super::{Interpolation, SPAN};

/// In a span, with the narrowest vectors.
const MOST_VECTORS: usize = SPAN / 4;

/// For each of `TAPS` gentle curves, the window of its line that it reads, and its way through that.
#[derive(Debug)]
#[repr(align(64))]
pub(super) struct Plans<const TAPS: usize> {
    pub origins: [i32; TAPS],
    pub lengths: [i32; TAPS],
    /// The most whole samples that it passes within a vector.
    pub steps: [i32; TAPS],
    /// For each vector, how far its stretch of the window lies past its first frame.
    pub skips: [[i32; TAPS]; MOST_VECTORS],
    /// A polynomial for how far a frame's first point lies past that frame of its stretch, less 1. Each vector has its
    /// own constant term.
    pub constants: [[f32; TAPS]; MOST_VECTORS],
    pub terms: [[f32; TAPS]; 3],
}

impl<const TAPS: usize> Plans<TAPS> {
    pub const EMPTY: Self = Self {
        origins: [0; TAPS],
        lengths: [0; TAPS],
        steps: [0; TAPS],
        skips: [[0; TAPS]; MOST_VECTORS],
        constants: [[0.0; TAPS]; MOST_VECTORS],
        terms: [[0.0; TAPS]; 3],
    };

    /// For vectors of so many `lanes`. Returns whether all the curves are gentle; if not, it is of no use.
    #[inline(always)]
    pub fn make(&mut self, curve_of: impl Fn(usize) -> Curve, interpolation: Interpolation, lanes: usize) -> bool {
        // The loops are short, so that the processor can overlap their rounds.
        let (mut places, mut growths, mut shrinkages, mut are_gentle) = ([0.0; TAPS], [0.0; TAPS], [0.0; TAPS], true);
        for tap in 0..TAPS {
            let curve @ Curve { terms: [delay, linear, square, cube], growth, shrinkage } = curve_of(tap);
            (places[tap], growths[tap], shrinkages[tap]) = (-delay - interpolation.lead(), growth, shrinkage);
            (self.terms[0][tap], self.terms[1][tap], self.terms[2][tap]) =
                (-linear as f32, -square as f32, -cube as f32);
            are_gentle &= curve.is_gentle();
        }
        let (mut starts, mut falls) = ([0.0; TAPS], [0.0; TAPS]);
        for tap in 0..TAPS {
            let (start, growth, shrinkage) = (places[tap], growths[tap], shrinkages[tap]);
            let origin = rounded(start - growth * (SPAN + lanes) as f64 - 1.0);
            let steps = rounded((growth + shrinkage) * lanes as f64 + 0.501).1;
            let length = rounded(start - origin.0 + shrinkage * SPAN as f64).1.wrapping_add(steps);
            (self.origins[tap], self.steps[tap]) = (origin.1, steps);
            self.lengths[tap] = length.wrapping_add(SPAN as i32 + interpolation as i32);
            (starts[tap], falls[tap]) = ((start - origin.0) as f32, (growth * lanes as f64) as f32);
        }
        let [linear, square, cube] = self.terms;
        for vector in 0..SPAN / lanes {
            let frame = (vector * lanes) as f32;
            for tap in 0..TAPS {
                let least =
                    starts[tap] - falls[tap] + frame * (linear[tap] + frame * (square[tap] + frame * cube[tap]));
                let skip = floored(least);
                (self.constants[vector][tap], self.skips[vector][tap]) = (starts[tap] - 1.0 - skip.0, skip.1);
            }
        }
        are_gentle
    }
}

/// The nearest whole number, in two forms. A cast would check its range, and keep a loop from being vectorized.
#[inline(always)]
fn rounded(number: f64) -> (f64, i32) {
    const ANCHOR: f64 = (3_u64 << 51) as f64;
    ((number + ANCHOR) - ANCHOR, (number + ANCHOR).to_bits() as i32)
}

/// The same for the one below a small positive number. A whole number may give itself or the one before.
#[inline(always)]
fn floored(number: f32) -> (f32, i32) {
    const ANCHOR: f32 = (3 << 22) as f32;
    let sum = (number - 0.5) + ANCHOR;
    (sum - ANCHOR, sum.to_bits().wrapping_sub(ANCHOR.to_bits()) as i32)
}
