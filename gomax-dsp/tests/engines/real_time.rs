//! What an audio thread needs: no allocation, no panic, and clean numbers whatever goes in.

use assert_no_alloc::{AllocDisabler, assert_no_alloc};
use gomax_dsp::{Analyser, Cloud, Descriptor, Instructions, Report, Samples, SingleGrain, Waveform, Window};

use crate::rig::*;

/// Aborts on an allocation or a free inside `assert_no_alloc`.
#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

fn render_cleanly(cloud: &mut Cloud, frames: usize, sound: Option<Samples>) {
    let (mut left, mut right) = (vec![f32::NAN; frames], vec![f32::NAN; frames]);
    assert_no_alloc(|| cloud.render(&mut left, &mut right, sound));
    assert!(left.into_iter().chain(right).all(is_clean));
}

fn is_clean_report(report: Report) -> bool {
    is_clean(report.centroid) && is_clean(report.spread) && report.descriptors().all(|(_, value)| is_clean(value))
}

#[test]
fn the_last_grain_of_an_old_wave_frees_nothing() {
    let mut cloud = Cloud::new(RATE, 1);
    for seed in 0..50 {
        cloud.set_table(view(&noise(seed, 30)));
        cloud.set_window_table(view(&noise(seed, 30)));
        assert_no_alloc(|| cloud.bang(seed as f64));
    }
    render_cleanly(&mut cloud, 8192, None);
    assert_eq!(cloud.stats().sounding, 0);
}

#[test]
fn an_overloaded_cloud_does_not_allocate() {
    let mut cloud = Cloud::new(RATE, 1);
    cloud.set_speed(0.01);
    cloud.set_duration(0.01, 60.0);
    cloud.start(0.0);
    for voices in [1024, 3, 2000, 1] {
        cloud.set_voices(voices);
        assert_no_alloc(|| {
            cloud.set_sample_rate(48_000.0 + voices as f64);
            (0..5000).for_each(|count| cloud.bang(f64::from(count % 100)));
        });
        render_cleanly(&mut cloud, 3000, None);
    }
}

#[test]
fn any_settings_and_arrays_give_clean_sound() {
    let extremes = [f64::NAN, f64::INFINITY, -f64::INFINITY, 0.0, 1e-300, 1e-38, 1e-14, -1.0, 0.7, 9.0, 3000.0, 1e30];
    let arrays = [vec![], vec![f32::NAN], vec![1e12; 3], vec![2e-15; 40], poison(5), poison(300), noise(1, 2000)];
    for instructions in Instructions::available() {
        let mut choices = noise(7, 100_000).into_iter();
        let mut pick = |count: usize| (choices.next().unwrap().abs() * 1e6) as usize % count;
        let mut cloud = Cloud::new(RATE, 1);
        cloud.set_instructions(instructions);
        cloud.set_voices(12);
        for _ in 0..3000 {
            let [a, b, c] = [(); 3].map(|()| extremes[pick(extremes.len())]);
            let array = &arrays[pick(arrays.len())];
            let samples = Samples::new(array, [0, 1, 2, usize::MAX][pick(4)], [1, 100, usize::MAX][pick(3)]);
            match pick(18) {
                0 => cloud.set_harmonics(array),
                1 => cloud.set_table(samples),
                2 => cloud.set_sample(pick(20)),
                3 => cloud.set_wave(Waveform::ALL[pick(3)]),
                4 => cloud.set_window_table(samples),
                5 => cloud.set_window([Window::Hann, Window::Tukey, Window::Gauss, Window::Decay][pick(4)]),
                6 => cloud.set_duration(a, b),
                7 => cloud.set_frequency(a, b),
                8 => cloud.set_position(a, b),
                9 => cloud.set_rate(a, b),
                10 => cloud.set_pan(a, b),
                11 => cloud.set_gain(a),
                12 => cloud.set_sample_rate(a),
                13 => cloud.grain(SingleGrain { position: a, duration: b, rate: c, pan: a, wave: None }, b),
                14 => cloud.bang(a),
                _ => cloud.clear(),
            }
            cloud.bang(0.3);
            render_cleanly(&mut cloud, pick(100), Some(samples.recorded_at(c)));
        }
    }
}

#[test]
fn analysis_does_not_allocate_and_recovers_from_nan() {
    let (bad, good) = (poison(8192), noise(1, 70_000));
    for instructions in Instructions::available() {
        for size in [64, 1024, 16_384] {
            let [mut poisoned, mut healthy] = [(); 2].map(|()| {
                let mut analyser = Analyser::new(size, size / 2, RATE).unwrap();
                analyser.set_instructions(instructions);
                analyser.set_average(3);
                analyser
            });
            assert_no_alloc(|| {
                for (analyser, first) in [(&mut poisoned, &bad[..]), (&mut healthy, &good[..8192])] {
                    analyser.set_descriptors(&Descriptor::ALL);
                    for block in [first, &[1e12; 500], &[2e-15; 500], &good] {
                        analyser.feed(block, |report| assert!(is_clean_report(report)));
                        assert!(is_clean_report(analyser.report()));
                        assert!(is_clean_report(analyser.analyse(view(block), 0)));
                    }
                }
                assert_eq!(poisoned.report(), healthy.report());
            });
        }
    }
}
