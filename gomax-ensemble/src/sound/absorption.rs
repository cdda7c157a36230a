//! What air takes from sound, by ISO 9613-1.

use std::f64::consts::PI;

use crate::{Error, Parameters};

/// Filters are made for so many distances, evenly spaced in their fourth root.
const ROWS: usize = 96;
/// The most coefficients on one side of a filter, with its middle.
pub(super) const TAPS: usize = 96;
/// The frequencies at which a filter is designed.
const POINTS: usize = 192;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Air {
    kelvin: f64,
    /// Relative, in percent.
    humidity: f64,
    /// In standard atmospheres.
    pressure: f64,
}

impl Air {
    pub fn new(parameters: &Parameters) -> Result<Self, Error> {
        Ok(Self {
            kelvin: 273.15 + parameters.number("TEMPERATURE", -50.0..=60.0)?.unwrap_or(20.0),
            humidity: parameters.number("HUMIDITY", 0.0..=100.0)?.unwrap_or(50.0),
            pressure: parameters.number("PRESSURE", 10.0..=200.0)?.map_or(1.0, |kilopascals| kilopascals / 101.325),
        })
    }

    /// The loss in nepers a metre: viscosity, and the relaxation of oxygen and of nitrogen.
    fn loss(self, hertz: f64) -> f64 {
        let Self { kelvin, humidity, pressure } = self;
        let warmth = kelvin / 293.15;
        let vapour = humidity * 10_f64.powf(4.6151 - 6.8346 * (273.16 / kelvin).powf(1.261)) / pressure;
        let oxygen = pressure * (24.0 + 4.04e4 * vapour * (0.02 + vapour) / (0.391 + vapour));
        let nitrogen = pressure / warmth.sqrt() * (9.0 + 280.0 * vapour * (-4.17 * (1.0 / warmth.cbrt() - 1.0)).exp());
        let relaxing =
            |strength: f64, heat: f64, at: f64| strength * (-heat / kelvin).exp() / (at + hertz * hertz / at);
        let relaxation = relaxing(0.01275, 2239.1, oxygen) + relaxing(0.1068, 3352.0, nitrogen);
        hertz * hertz * (1.84e-11 * warmth.sqrt() / pressure + relaxation / warmth.powf(2.5))
    }
}

/// Symmetric filters by distance, each as short as its accuracy allows.
pub(super) struct Absorption {
    /// The air, the farthest distance and the sample rate.
    pub made_for: (Air, f64, f64),
    rows: Vec<([f32; TAPS], usize)>,
}

impl Absorption {
    pub fn new(made_for: (Air, f64, f64)) -> Self {
        let (air, horizon, sample_rate) = made_for;
        let share = |point: usize| (point as f64 + 0.5) / POINTS as f64;
        let losses: [f64; POINTS] = std::array::from_fn(|point| air.loss(share(point) * sample_rate / 2.0));
        let cosines = |tap: usize| std::array::from_fn(|point| (PI * share(point) * tap as f64).cos() as f32);
        let cosines: Vec<[f32; POINTS]> = (0..TAPS).map(cosines).collect();
        let audible = ((2.0 * 16_000.0 / sample_rate).min(0.75) * POINTS as f64) as usize;
        let row = |row: usize| {
            let distance = horizon * (row as f64 / (ROWS - 1) as f64).powi(4);
            design(&losses.map(|loss| (-(loss * distance).min(30.0)).exp() as f32), &cosines, audible)
        };
        Self { made_for, rows: (0..ROWS).map(row).collect() }
    }

    #[inline]
    pub fn filter<'a>(&self, distance: f64, store: &'a mut [f32; TAPS]) -> &'a [f32] {
        let place = ((distance / self.made_for.1) as f32).clamp(0.0, 1.0).sqrt().sqrt() * (ROWS - 1) as f32;
        let row = (place as usize).min(ROWS - 2);
        let ((near, near_length), (far, far_length)) = (&self.rows[row], &self.rows[row + 1]);
        let filter = &mut store[..*near_length.max(far_length)];
        for ((tap, near), far) in filter.iter_mut().zip(near).zip(far) {
            *tap = near + (far - near) * (place - row as f32);
        }
        filter
    }
}

/// The cosine series of `gains`, up to the term that brings the `audible` ones within 0.2 dB or to -60 dB.
fn design(gains: &[f32; POINTS], cosines: &[[f32; POINTS]], audible: usize) -> ([f32; TAPS], usize) {
    let (mut taps, mut errors) = ([0.0; TAPS], *gains);
    for (tap, cosine) in cosines.iter().enumerate() {
        taps[tap] = gains.iter().zip(cosine).map(|(gain, cosine)| gain * cosine).sum::<f32>() / POINTS as f32;
        let both_sides = if tap == 0 { taps[0] } else { 2.0 * taps[tap] };
        errors.iter_mut().zip(cosine).for_each(|(error, cosine)| *error -= both_sides * cosine);
        if errors.iter().zip(gains).take(audible).all(|(error, gain)| error.abs() <= (0.023 * gain).max(0.001)) {
            return (taps, tap + 1);
        }
    }
    (taps, TAPS)
}
