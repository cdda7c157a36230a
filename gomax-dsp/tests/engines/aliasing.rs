//! What is not a harmonic stays 70 dB below the strongest.

use std::sync::OnceLock;

use gomax_dsp::{Cloud, Instructions, Waveform};
use realfft::num_complex::Complex64;

use crate::rig::*;

const SIZE: usize = 1 << 15;
const SEVENTY_DB: f64 = 3.162e-4;

/// The spectrum of a wave with a whole number of `cycles` in the frame. It needs no window, and with an odd number
/// no alias below the 16,384th harmonic falls on a harmonic.
fn spectrum(cloud: &mut Cloud, cycles: usize) -> Vec<f64> {
    let hz = cycles as f64 * RATE / SIZE as f64;
    cloud.clear();
    cloud.set_frequency(hz, hz);
    cloud.bang(0.0);
    let turn = |place: usize| Complex64::cis(-std::f64::consts::TAU * place as f64 / SIZE as f64);
    static TURNS: OnceLock<Vec<Complex64>> = OnceLock::new();
    let mut bins = vec![Complex64::ZERO; SIZE];
    transform(&left(cloud, SIZE), TURNS.get_or_init(|| (0..SIZE / 2).map(turn).collect()), &mut bins);
    bins[..=SIZE / 2].iter().map(|bin| bin.norm() * 2.0 / SIZE as f64).collect()
}

/// Cooley and Tukey's, in double precision and apart from the engine's own. It reads as many evenly spaced `samples`
/// as there are `bins`.
fn transform(samples: &[f32], turns: &[Complex64], bins: &mut [Complex64]) {
    if let [bin] = bins {
        return *bin = f64::from(samples[0]).into();
    }
    let stride = SIZE / bins.len();
    let (evens, odds) = bins.split_at_mut(bins.len() / 2);
    transform(samples, turns, evens);
    transform(&samples[stride..], turns, odds);
    for ((even, odd), turn) in evens.iter_mut().zip(odds).zip(turns.iter().step_by(stride)) {
        (*even, *odd) = (*even + *odd * turn, *even - *odd * turn);
    }
}

/// From 4 Hz to Nyquist.
fn pitches() -> impl Iterator<Item = usize> {
    (0..=40).map(|step| (3.0 * (16_383.0_f64 / 3.0).powf(f64::from(step) / 40.0)) as usize | 1)
}

fn click(points: usize) -> Vec<f32> {
    tabulate(points, |point| f64::from(point == 5.0))
}

#[test]
fn no_wave_aliases_at_any_pitch() {
    let waves: [fn(&mut Cloud); 8] = [
        |cloud| cloud.set_wave(Waveform::Sine),
        |cloud| cloud.set_wave(Waveform::Mellow),
        |cloud| cloud.set_wave(Waveform::Sawtooth),
        |cloud| cloud.set_harmonics(&[1.0; 32]),
        |cloud| cloud.set_harmonics(&[1.0; 2000]),
        |cloud| cloud.set_table(view(&click(4096))),
        |cloud| cloud.set_table(view(&noise(1, 50_001))),
        |cloud| cloud.set_table(view(&[1.0, 1.0, -1.0, -1.0])),
    ];
    for (wave, set) in waves.into_iter().enumerate() {
        let mut cloud = unwindowed_cloud(Instructions::best(), 0.0, 1000.0);
        set(&mut cloud);
        for cycles in pitches() {
            let spectrum = spectrum(&mut cloud, cycles);
            let strongest = |is_harmonic| {
                let bins = spectrum.iter().enumerate().skip(1).filter(|(bin, _)| (bin % cycles == 0) == is_harmonic);
                bins.map(|(_, &magnitude)| magnitude).fold(0.0, f64::max)
            };
            let ratio = strongest(false) / strongest(true);
            assert!(ratio < SEVENTY_DB, "wave {wave} at {cycles} cycles: {:.1} dB", 20.0 * ratio.log10());
        }
    }
}

#[test]
fn a_table_keeps_its_harmonics_in_four_fifths_of_the_band() {
    let mut cloud = unwindowed_cloud(Instructions::best(), 0.0, 1000.0);
    cloud.set_table(view(&click(4096)));
    for cycles in pitches() {
        let spectrum = spectrum(&mut cloud, cycles);
        for bin in (cycles..SIZE * 2 / 5).step_by(cycles).take(1024) {
            assert!((spectrum[bin] * 2048.0 - 1.0).abs() < 2e-3, "bin {bin} at {cycles} cycles: {}", spectrum[bin]);
        }
    }
}

#[test]
fn a_table_is_silent_past_nyquist() {
    let mut cloud = unwindowed_cloud(Instructions::best(), 22_050.0, 10.0);
    cloud.set_table(view(&click(64)));
    cloud.bang(0.5);
    assert_follows(&left(&mut cloud, 500), |_| 0.0, 0.0, "");
}
