//! Small recursive filters.

use std::f64::consts::{PI, SQRT_2};

use gomax_dsp::delay::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    Low,
    High,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Filter {
    forward: [f64; 3],
    back: [f64; 2],
    state: [f64; 2],
}

impl Filter {
    /// 6 dB an octave.
    pub fn first_order(pass: Pass, hertz: f64, sample_rate: f64) -> Self {
        let k = warp(hertz, sample_rate);
        Self::new(if pass == Pass::Low { [k, k, 0.0] } else { [1.0, -1.0, 0.0] }, [k + 1.0, k - 1.0, 0.0])
    }

    /// Butterworth's, 12 dB an octave. Two in a row are one side of a Linkwitz-Riley crossover.
    pub fn second_order(pass: Pass, hertz: f64, sample_rate: f64) -> Self {
        let k = warp(hertz, sample_rate);
        let forward = if pass == Pass::Low { [k * k, 2.0 * k * k, k * k] } else { [1.0, -2.0, 1.0] };
        Self::new(forward, [k * k + SQRT_2 * k + 1.0, 2.0 * (k * k - 1.0), k * k - SQRT_2 * k + 1.0])
    }

    fn new(forward: [f64; 3], [scale, back @ ..]: [f64; 3]) -> Self {
        Self { forward: forward.map(|term| term / scale), back: back.map(|term| term / scale), state: [0.0; 2] }
    }

    /// Takes the coefficients of `other`, and rings on.
    pub fn retune(&mut self, other: Self) {
        *self = Self { state: self.state, ..other };
    }

    pub fn is_ringing(&self) -> bool {
        self.state != [0.0; 2]
    }

    pub fn run(&mut self, samples: &mut Span) {
        let Self { forward, back, state: [mut first, mut second] } = *self;
        for sample in samples {
            let input = f64::from(*sample);
            let output = forward[0] * input + first;
            first = (forward[1] * input + second) - back[0] * output;
            second = forward[2] * input - back[1] * output;
            *sample = output as f32;
        }
        // This also ends a NaN.
        self.state = if first.abs() + second.abs() > 1e-20 { [first, second] } else { [0.0; 2] };
    }
}

fn warp(hertz: f64, sample_rate: f64) -> f64 {
    (PI * (hertz / sample_rate).min(0.49)).tan()
}
