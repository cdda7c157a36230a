//! The harmonics of one period of any length, in a bounded time.
//!
//! A transform of the table's own length would have to be planned on the audio thread. Here each point is spread
//! on a fixed grid by a B-spline, and the spline's response is divided out of the grid's spectrum.

use realfft::num_complex::Complex32;

use super::transforms::{self, GRID, spline_response, spline_weights};
use crate::Samples;
use crate::limits::{MAX_HARMONICS, MAX_POINTS};
use crate::samples::clean;

/// How nearly guard points must repeat the start of a table.
const GUARD_TOLERANCE: f32 = 1e-4;

/// The complex amplitudes of the harmonics, from the constant term up.
pub(super) fn harmonics_of(table: Samples) -> Vec<Complex32> {
    let (first, frames) = if has_guard_points(table) { (1, table.frames() - 3) } else { (0, table.frames()) };
    let points = frames.min(MAX_POINTS);
    let (table_step, grid_step) = (frames as f64 / points as f64, GRID as f64 / points as f64);
    let values = table.resample(first.into(), table_step, points);

    let mut grid = [0.0; GRID];
    for (point, value) in values.into_iter().enumerate() {
        let position = point as f64 * grid_step;
        let cell = position as u32;
        for (tap, weight) in spline_weights((position - f64::from(cell)) as f32).into_iter().enumerate() {
            grid[(cell as usize + GRID - 1 + tap) % GRID] += value * weight;
        }
    }

    let mut harmonics = transforms::analyse(&mut grid);
    harmonics.truncate(1 + MAX_HARMONICS.min(points / 2));
    for (number, harmonic) in harmonics.iter_mut().enumerate() {
        let images = if number == 0 || 2 * number == points { 1.0 } else { 2.0 };
        let scaled = *harmonic * (images / (points.max(1) as f32 * spline_response(number, GRID)));
        *harmonic = Complex32::new(clean(scaled.re), clean(scaled.im));
    }
    harmonics
}

/// Tables made for four-point oscillators have 2^n points, one more before them and two after, that wrap around.
fn has_guard_points(table: Samples) -> bool {
    let period = table.frames().saturating_sub(3);
    let repeats = |frame| (table.at(frame) - table.at(frame + period as i64)).abs() <= GUARD_TOLERANCE;
    period >= 16 && period.is_power_of_two() && (0..3).all(repeats)
}
