//! The sound of `[granwave~]` in a real Pd, against its formulas.

use std::f64::consts::TAU;

use crate::support::studio::{Studio, Take, assert_follows, hann, spectrum};

/// A Hann grain of a sine at `ms` after the start.
fn sine_grain(ms: f64, onset: f64, length: f64, hertz: f64) -> f64 {
    hann((ms - onset) / length) * (TAU * hertz * (ms - onset) / 1000.0).sin()
}

fn ms(place: usize, rate: u32) -> f64 {
    1000.0 * place as f64 / f64::from(rate)
}

const BUSY: &str = "main seed 3; main speed 0.7; main deviation 80; main dur 2 40; main freq 60 9000; main gain 0.1";

#[test]
fn a_grain_starts_between_samples_and_keeps_its_settings_at_every_rate() {
    for rate in [44_100, 48_000, 96_000] {
        let mut studio = Studio::granwave();
        studio.rate = rate;
        let script = "main dur 20; main freq 1000; main pan 20 0; main gain 0.8; 0.3 main bang
                      7.07 main freq 3000; main pan -45 0; main gain 0.25; main bang; 1 main wave 3; main window decay";
        let Take { left, right, console } = studio.record(4000, script);
        let grains =
            |place| [sine_grain(ms(place, rate), 0.3, 20.0, 1000.0), sine_grain(ms(place, rate), 7.37, 20.0, 3000.0)];
        assert_follows(&left, 1e-4, |place| {
            0.8 * 65_f64.to_radians().cos() * grains(place)[0] + 0.25 * grains(place)[1]
        });
        assert_follows(&right, 1e-4, |place| 0.8 * 65_f64.to_radians().sin() * grains(place)[0]);
        assert!(console.is_empty(), "{console:?}");
    }
}

#[test]
fn the_stream_keeps_its_speed_and_finishes_its_grains() {
    for (start, stop) in [("start", "stop"), ("1", "0")] {
        let take =
            Studio::granwave().record(3000, &format!("main dur 15; main pan -45; 2.5 main {start}; 31 main {stop}"));
        let stream = |place| {
            (0..4).map(|grain| 0.5 * sine_grain(ms(place, 44_100), 2.5 + 10.0 * f64::from(grain), 15.0, 220.5)).sum()
        };
        assert_follows(&take.left, 1e-4, stream);
    }
}

#[test]
fn a_single_grain_takes_the_papers_five_numbers() {
    let amplitudes = [1.0, 1.0, 0.7, 0.5, 0.2, 0.1];
    let wave = |phase: f64| {
        amplitudes.iter().zip(1..).map(|(level, n)| level * (TAU * f64::from(n) * phase).sin()).sum::<f64>()
    };
    let peak = (0..10_000).map(|place| wave(f64::from(place) / 10_000.0).abs()).fold(0.0, f64::max);
    let take = Studio::granwave().record(2000, "main grain 0 30 2 45 2");
    assert_follows(&take.right, 5e-4, |place| {
        0.5 * hann(ms(place, 44_100) / 30.0) * wave(441.0 * place as f64 / 44_100.0) / peak
    });
    assert_follows(&take.left, 1e-7, |_| 0.0);
}

#[test]
fn arrays_serve_as_wave_window_and_sound() {
    let mut studio = Studio::granwave();
    studio.array("period", &(0..200).map(|place| 0.5 * (TAU * f64::from(place) / 100.0).cos()).collect::<Vec<_>>());
    studio.array("ramp", &[0.0, 1.0]);
    studio.array("sound", &(0..9000).map(|place| (f64::from(place) / 20.0).sin()).collect::<Vec<_>>());
    let plain = "main gain 1; main pan -45 0; main dur 20";
    let take = studio.record(880, &format!("{plain}; main table period; main window ramp; main bang"));
    assert_follows(&take.left, 1e-3, |place| place as f64 / 882.0 * 0.5 * (TAU * place as f64 / 100.0).cos());
    let take =
        studio.record(1000, &format!("{plain}; main sample sound; main position 100; main rate -1.5; main bang"));
    assert_follows(&take.left, 1e-3, |place| hann(place as f64 / 882.0) * ((4410.0 - 1.5 * place as f64) / 20.0).sin());
}

#[test]
fn nothing_folds_over_nyquist() {
    const SIZE: usize = 4096;
    let blackman_harris = |phase: f64| {
        [0.35875, -0.48829, 0.14128, -0.01168]
            .iter()
            .zip(0..)
            .map(|(a, n)| a * (TAU * f64::from(n) * phase).cos())
            .sum()
    };
    let mut studio = Studio::granwave();
    studio.array("square", &(0..512).map(|place| if place < 256 { 1.0 } else { -1.0 }).collect::<Vec<_>>());
    for wave in ["wave 2", "wave 3", "harmonics 1 1 1 1 1 1 1 1 1 1", "table square"] {
        for hertz in [437.0, 1499.0, 3803.0, 7211.0, 12_345.0, 21_000.0] {
            // The middle of a Tukey window is flat.
            let take = studio.record(
                3 * SIZE,
                &format!("main {wave}; main freq {hertz}; main window tukey; main dur 300; main pan 0 0; main bang"),
            );
            let bins = spectrum(&take.left[SIZE..2 * SIZE], blackman_harris);
            let spacing = hertz * SIZE as f64 / 44_100.0;
            let is_harmonic = |bin: f64| (bin - (bin / spacing).round() * spacing).abs() < 5.0;
            let others = bins.iter().zip(0..).filter(|&(_, bin)| !is_harmonic(f64::from(bin))).map(|(level, _)| *level);
            let margin = 20.0 * (bins.iter().copied().fold(0.0, f64::max) / others.fold(0.0, f64::max)).log10();
            assert!(margin > 70.0, "{wave} at {hertz} Hz: {margin} dB");
        }
    }
    assert_follows(&studio.record(1000, "main freq 23000; main bang").left, 0.0, |_| 0.0);
}

#[test]
fn the_vector_and_plain_paths_agree() {
    let mut studio = Studio::granwave();
    studio.array("sound", &(0..5000).map(|place| (f64::from(place).powi(2) / 9000.0).sin()).collect::<Vec<_>>());
    for setting in
        ["wave 1", "wave 2", "wave 3", "table sound", "sample sound", "window gauss", "window decay", "window sound"]
    {
        let [vector, plain] = [1, 0].map(|switch| {
            studio.record(8000, &format!("{BUSY}; main rate 0.5 2; main {setting}; main vector {switch}; main start"))
        });
        assert!(vector.left != plain.left && vector.left.iter().any(|sample| sample.abs() > 0.05), "{setting}");
        assert_follows(&vector.left, 2e-4, |place| plain.left[place]);
        assert_follows(&vector.right, 2e-4, |place| plain.right[place]);
    }
}

#[test]
fn every_block_size_gives_the_same_sound_even_if_it_changes() {
    let studio = Studio::granwave();
    let record = |blocks: &str| studio.record(30_000, &format!("{BUSY}; main start; {blocks}")).left;
    let usual = record("");
    for blocks in [
        "block set 1",
        "block set 16",
        "block set 1024",
        "block set 8192",
        "90 block set 8192; 190 block set 1; 50 block set 256",
    ] {
        assert_follows(&record(blocks), 1e-4, |place| usual[place]);
    }
}

#[test]
fn a_grain_keeps_its_pitch_and_length_when_the_rate_changes() {
    // Upsampling doubles the rate, from the tick in which 10 ms falls.
    let take =
        Studio::granwave().record(3000, "main dur 30; main freq 700; main pan -45 0; main bang; 10 block set 128 1 2");
    let time = |place: usize| ms(place.min(384), 44_100) + ms(place.saturating_sub(384), 88_200);
    assert_follows(&take.left, 1e-4, |place| 0.5 * sine_grain(time(place), 0.0, 30.0, 700.0));
}

#[test]
fn when_all_voices_sound_a_new_grain_is_skipped_and_none_is_cut() {
    let script =
        "main voices 2; main dur 20; main pan -45 0; main bang; 1 main bang; 1 main bang; 5 main stats; 30 main stats";
    let take = Studio::granwave().record(1500, script);
    assert_follows(&take.left, 1e-4, |place| {
        [0.0, 1.0].map(|onset| 0.5 * sine_grain(ms(place, 44_100), onset, 20.0, 220.5)).iter().sum()
    });
    assert_eq!(take.console, ["out: stats 2 1", "out: stats 0 1"]);
}

#[test]
fn grains_asked_for_with_dsp_off_do_not_pile_up() {
    let console =
        Studio::granwave().play("main dur 500; main bang; 20 main bang; 20 main bang; pd dsp 1; 20 main stats");
    assert_eq!(console, ["out: stats 1 0"]);
}

#[test]
fn a_seed_repeats_and_no_seed_differs() {
    let record = |seed: &str| Studio::granwave().record(2000, &format!("{seed}; main start")).left;
    assert!(record("main seed 5") == record("main seed 5") && record("main seed 5") != record("main seed 6"));
    assert!(record("") != record(""));
}

#[test]
fn numbers_are_clipped_and_what_is_wrong_changes_nothing() {
    let mut studio = Studio::granwave();
    studio.patch.chain(&["r nan", "expr 1e30 * 1e30 - 1e30 * 1e30", "list prepend gain", "s main"]);
    let usual = studio.record(2000, "main seed 1; main wave 3; main pan 45 0; main start");
    assert!(usual.right == studio.record(2000, "main seed 1; main wave 99; main pan 1000 -5; main start").right);
    for (message, line) in [
        ("nan bang", "gain takes a number, and got 'NaN'"),
        ("main freq", "freq takes the numbers MIN [MAX], and got nothing"),
        ("main dur 1 2 3", "got '1 2 3'"),
        ("main speed fast", "got 'fast'"),
        ("main harmonics 1 x", "got '1 x'"),
        ("main table nowhere", "no array 'nowhere'"),
        ("main sample nowhere", "no array 'nowhere'"),
        ("main window han", "did you mean 'hann'?"),
        ("main distribution normal", "got 'normal'"),
        ("main ferq 100", "did you mean 'freq'?"),
    ] {
        let take = studio.record(2000, &format!("main seed 1; main wave 3; main pan 45 0; {message}; main start"));
        assert!(matches!(&take.console[..], [only] if only.contains(line)), "{:?}", take.console);
        assert!(take.right == usual.right, "{message}");
    }
}

#[test]
fn faults_in_an_array_never_come_out() {
    let mut studio = Studio::granwave();
    let faults = [f64::NAN, f64::INFINITY, 1e-40, 3e38, 0.5, -0.5];
    studio.array("faulty", &faults.repeat(500));
    for setting in ["table", "window", "sample"] {
        let take = studio.record(4000, &format!("{BUSY}; main {setting} faulty; main start"));
        assert!(take.left.iter().any(|&sample| sample != 0.0), "{setting}");
        assert!(take.left.iter().all(|&sample| sample == 0.0 || (sample as f32).is_normal()), "{setting}");
    }
}
