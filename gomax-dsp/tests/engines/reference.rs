//! The formulas of the manual in double precision, sharing nothing with the engines.

use std::f64::consts::{PI, TAU};

use gomax_dsp::Window;

pub const MELLOW: [f64; 6] = [1.0, 1.0, 0.7, 0.5, 0.2, 0.1];

pub fn sawtooth(harmonics: usize) -> Vec<f64> {
    (1..=harmonics).map(|number| 1.0 / number as f64).collect()
}

pub fn sines(amplitudes: &[f64], cycles: f64) -> f64 {
    amplitudes.iter().zip(1..).map(|(amplitude, number)| amplitude * (TAU * f64::from(number) * cycles).sin()).sum()
}

pub fn peak(amplitudes: &[f64]) -> f64 {
    (0..100_000).map(|point| sines(amplitudes, f64::from(point) / 200_000.0).abs()).fold(0.0, f64::max)
}

pub fn hann(x: f64) -> f64 {
    0.5 - 0.5 * (TAU * x).cos()
}

pub fn window(window: Window, x: f64) -> f64 {
    match window {
        Window::Hann => hann(x),
        Window::Tukey if (0.25..0.75).contains(&x) => 1.0,
        Window::Tukey => hann(2.0 * x),
        Window::Gauss => {
            let bell = |x: f64| (-0.5 * ((x - 0.5) * 6.0).powi(2)).exp();
            (bell(x) - bell(0.0)) / (1.0 - bell(0.0))
        }
        Window::Decay if x < 0.02 => 0.5 - 0.5 * (PI * x / 0.02).cos(),
        Window::Decay => (1000_f64.powf(-(x - 0.02) / 0.98) - 0.001) / 0.999,
    }
}

/// One grain at gain 1 that begins at sample `onset`. The signal is a function of its age in seconds.
pub fn grain(
    rate: f64,
    onset: f64,
    ms: f64,
    window: impl Fn(f64) -> f64,
    signal: impl Fn(f64) -> f64,
) -> impl Fn(usize) -> f64 {
    move |frame| {
        let age = (frame as f64 - onset) / rate;
        let life = age * 1000.0 / ms;
        if (0.0..1.0).contains(&life) { window(life) * signal(age) } else { 0.0 }
    }
}

pub fn sine(hz: f64) -> impl Fn(f64) -> f64 {
    move |seconds| (TAU * hz * seconds).sin()
}

/// The magnitudes of bins 0 to half the size under a periodic Hann window, by the definition of the DFT.
pub fn magnitudes(frame: &[f32]) -> Vec<f64> {
    let size = frame.len();
    let turns: Vec<_> = (0..size).map(|n| (TAU * n as f64 / size as f64).sin_cos()).collect();
    let windowed: Vec<_> = (0..size).map(|n| f64::from(frame[n]) * hann(n as f64 / size as f64)).collect();
    let bin = |k: usize| {
        let terms = windowed.iter().enumerate().map(|(n, x)| (x, turns[(k * n) & (size - 1)]));
        let (re, im) = terms.fold((0.0, 0.0), |(re, im), (x, (sin, cos))| (re + x * cos, im - x * sin));
        f64::hypot(re, im)
    };
    (0..=size / 2).map(bin).collect()
}

/// The mean and standard deviation of `place(k)` over the bins from 1, weighted by magnitude.
pub fn moments(magnitudes: &[f64], place: impl Fn(f64) -> f64) -> (f64, f64) {
    let bins = || magnitudes.iter().enumerate().skip(1).map(|(k, &x)| (place(k as f64), x));
    let total: f64 = bins().map(|(_, x)| x).sum();
    let mean = bins().map(|(place, x)| place * x).sum::<f64>() / total;
    (mean, (bins().map(|(place, x)| (place - mean).powi(2) * x).sum::<f64>() / total).sqrt())
}

pub fn centroid_and_spread(magnitudes: &[f64]) -> (f64, f64) {
    let (centroid, _) = moments(magnitudes, |k| k);
    let scatter: f64 = magnitudes.iter().enumerate().map(|(k, x)| x * (k as f64 - centroid).powi(2)).sum();
    (centroid, (scatter / (2 * (magnitudes.len() - 1)) as f64).sqrt())
}
