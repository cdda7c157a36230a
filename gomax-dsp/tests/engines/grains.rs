//! The samples of single grains, with every set of instructions.

use std::f64::consts::TAU;

use gomax_dsp::{Cloud, Instructions, Samples, SingleGrain, Waveform, Window};

use crate::reference::{self, MELLOW, grain, hann, peak, sawtooth, sine, sines};
use crate::rig::*;

const WINDOWS: [Window; 4] = [Window::Hann, Window::Tukey, Window::Gauss, Window::Decay];

#[test]
fn a_sine_grain_follows_its_formula_from_any_onset() {
    for instructions in Instructions::available() {
        for (hz, ms) in [(220.5, 10.0), (21_999.0, 7.3), (3.0, 30.0), (9000.0, 0.11), (9000.0, 0.01)] {
            for onset in [0.0, 0.25, 17.5, 63.999, 64.0, 200.7] {
                let mut cloud = bare_cloud(instructions, hz, ms);
                cloud.bang(onset);
                let expected = grain(RATE, onset, ms, hann, sine(hz));
                assert_follows(&left(&mut cloud, 1600), expected, 2e-5, (instructions, hz, ms, onset));
                assert_eq!(cloud.stats().sounding, 0);
            }
        }
    }
}

#[test]
fn a_long_high_grain_does_not_drift() {
    for instructions in Instructions::available() {
        let mut cloud = bare_cloud(instructions, 19_997.3, 30_000.0);
        cloud.bang(0.3);
        let expected = grain(RATE, 0.3, 30_000.0, hann, sine(19_997.3));
        assert_follows(&left(&mut cloud, 1_330_000), expected, 5e-6, instructions);
    }
}

#[test]
fn pan_keeps_the_power() {
    for (asked, angle) in [(-45.0, -45.0), (-10.0, -10.0), (0.0, 0.0), (30.0, 30.0), (400.0, 45.0_f64)] {
        let mut cloud = bare_cloud(Instructions::best(), 1000.0, 10.0);
        cloud.set_gain(0.3);
        cloud.set_pan(asked, 0.0);
        cloud.bang(0.0);
        let [left, right] = stereo(&mut cloud, 500, 64, None);
        let (mono, (sin, cos)) = (grain(RATE, 0.0, 10.0, hann, sine(1000.0)), (angle + 45.0).to_radians().sin_cos());
        assert_follows(&left, |frame| 0.3 * cos * mono(frame), 2e-6, asked);
        assert_follows(&right, |frame| 0.3 * sin * mono(frame), 2e-6, asked);
    }
}

#[test]
fn windows_follow_their_formulas() {
    for instructions in Instructions::available() {
        for window in WINDOWS {
            let mut cloud = bare_cloud(instructions, 3000.0, 40.0);
            cloud.set_window(window);
            cloud.bang(5.5);
            let expected = grain(RATE, 5.5, 40.0, |x| reference::window(window, x), sine(3000.0));
            assert_follows(&left(&mut cloud, 2000), expected, 1e-5, (instructions, window));
        }
    }
}

#[test]
fn a_drawn_window_runs_from_its_first_point_to_its_last() {
    for instructions in Instructions::available() {
        for points in [2, 100, 100_000] {
            let ramp = tabulate(2 * points, |index| 1.0 - 0.75 * index / (2 * points - 2) as f64);
            let mut cloud = bare_cloud(instructions, 3000.0, 10.0);
            cloud.set_window_table(Samples::new(&ramp, 2, points));
            cloud.bang(2.5);
            let expected = grain(RATE, 2.5, 10.0, |x| 1.0 - 0.75 * x, sine(3000.0));
            assert_follows(&left(&mut cloud, 600), expected, 1e-5, (instructions, points));
        }
    }
}

#[test]
fn built_waves_peak_at_one_and_lose_only_what_passes_nyquist() {
    type Setter = fn(&mut Cloud);
    let cases: [(Setter, Vec<f64>); 4] = [
        (|cloud| cloud.set_wave(Waveform::Mellow), MELLOW.to_vec()),
        (|cloud| cloud.set_wave(Waveform::Sawtooth), sawtooth(16)),
        (|cloud| cloud.set_harmonics(&[0.0, -30.0, f32::NAN, 20.0]), vec![0.0, -30.0, 0.0, 20.0]),
        (|cloud| cloud.set_harmonics(&tabulate(50, |k| 1.0 / (k + 1.0))), sawtooth(50)),
    ];
    for (set, amplitudes) in cases {
        let peak = peak(&amplitudes);
        for (hz, fitting) in [(101.0, 218), (1500.0, 14), (4410.0, 4), (15_000.0, 1), (22_050.0, 0), (30_000.0, 0)] {
            for instructions in Instructions::available() {
                let mut cloud = bare_cloud(instructions, hz, 20.0);
                set(&mut cloud);
                cloud.bang(0.5);
                let heard = &amplitudes[..amplitudes.len().min(fitting)];
                let expected = grain(RATE, 0.5, 20.0, hann, |age| sines(heard, hz * age) / peak);
                assert_follows(&left(&mut cloud, 900), expected, 5e-5, (instructions, hz, amplitudes.len()));
            }
        }
    }
}

#[test]
fn a_table_of_any_length_keeps_its_shape_and_level() {
    let shape = |cycles: f64| 0.1 + 0.4 * (TAU * cycles).cos() - 0.2 * (3.0 * TAU * cycles + 1.0).sin();
    let mut tables =
        [7, 64, 1009, 8191, 16_384, 100_003].map(|n| tabulate(n, |point| shape(point / n as f64))).to_vec();
    tables.push(tabulate(515, |point| shape((point - 1.0) / 512.0)));
    for table in tables {
        for instructions in Instructions::available() {
            let mut cloud = bare_cloud(instructions, 333.0, 20.0);
            cloud.set_table(view(&table));
            cloud.bang(0.5);
            let expected = grain(RATE, 0.5, 20.0, hann, |age| shape(333.0 * age));
            assert_follows(&left(&mut cloud, 900), expected, 1e-5, (instructions, table.len()));
        }
    }
}

#[test]
fn a_given_grain_brings_its_own_settings() {
    let peak = peak(&MELLOW);
    for rate in [2.0, -3.0] {
        let mut cloud = bare_cloud(Instructions::best(), 5000.0, 1.0);
        let single = SingleGrain { position: 3.0, duration: 12.0, rate, pan: 45.0, wave: Some(Waveform::Mellow) };
        cloud.grain(single, 9.25);
        cloud.grain(SingleGrain { duration: f64::NAN, ..single }, 0.0);
        let [left, right] = stereo(&mut cloud, 700, 64, None);
        assert_follows(&left, |_| 0.0, 0.0, rate);
        assert_follows(
            &right,
            grain(RATE, 9.25, 12.0, hann, |age| sines(&MELLOW, 220.5 * rate * age) / peak),
            2e-5,
            rate,
        );
    }
}

#[test]
fn a_grain_keeps_what_it_started_with() {
    let mut cloud = bare_cloud(Instructions::best(), 700.0, 50.0);
    cloud.set_harmonics(&[0.0, 1.0]);
    cloud.set_window_table(view(&[0.0, 1.0]));
    cloud.bang(100.0);
    let mut heard = Vec::new();
    for seed in 0..40 {
        cloud.set_harmonics(&noise(seed, 5));
        cloud.set_table(view(&noise(seed, 20)));
        cloud.set_window_table(view(&noise(seed, 9)));
        cloud.set_frequency(10.0, 20.0);
        cloud.set_duration(1.0, 2.0);
        cloud.set_gain(0.1);
        heard.extend(left(&mut cloud, 64));
    }
    assert_follows(&heard, grain(RATE, 100.0, 50.0, |x| x, sine(1400.0)), 1e-5, "");
}

#[test]
fn a_dense_cloud_is_the_same_with_every_set_of_instructions() {
    let sound = noise(3, 4000);
    let play = |instructions| {
        let mut cloud = Cloud::new(RATE, 5);
        cloud.set_instructions(instructions);
        cloud.set_speed(0.2);
        cloud.set_frequency(20.0, 9000.0);
        cloud.set_position(0.0, 100.0);
        cloud.set_rate(-3.0, 3.0);
        cloud.start(0.0);
        let mut heard = Vec::new();
        for turn in 0..25 {
            match turn % 5 {
                3 => cloud.set_table(view(&sound)),
                4 => cloud.set_sample(0),
                wave => cloud.set_wave(Waveform::ALL[wave]),
            }
            match WINDOWS.get(turn / 5) {
                Some(&window) => cloud.set_window(window),
                None => cloud.set_window_table(view(&sound[..9])),
            }
            heard.extend(stereo(&mut cloud, 300, 50, Some(view(&sound))).concat());
        }
        heard
    };
    let plain = play(Instructions::PLAIN);
    for instructions in Instructions::available() {
        assert_follows(&play(instructions), |frame| plain[frame].into(), 5e-5, instructions);
    }
}

#[test]
fn a_new_cloud_sounds_as_one_that_is_given_the_settings_of_the_manual() {
    let sound = noise(1, 4000);
    let [mut new, mut set] = [(); 2].map(|()| Cloud::new(RATE, 7));
    set.set_speed(10.0);
    set.set_deviation(0.0);
    set.set_duration(5.0, 15.0);
    set.set_frequency(220.5, 220.5);
    set.set_pan(0.0, 45.0);
    set.set_position(0.0, 0.0);
    set.set_rate(1.0, 1.0);
    set.set_gain(0.5);
    set.set_wave(Waveform::Sine);
    let [new, set] = [&mut new, &mut set].map(|cloud| {
        cloud.start(0.0);
        let of_waves = stereo(cloud, 4000, 64, None);
        cloud.set_sample(0);
        [of_waves, stereo(cloud, 4000, 64, Some(view(&sound)))]
    });
    assert_eq!(new, set);
}
