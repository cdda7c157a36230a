//! When grains begin, whatever the block size and the sample rate.

use gomax_dsp::{Cloud, Instructions, Waveform};

use crate::reference::{grain, hann, peak, sawtooth, sine, sines};
use crate::rig::*;

fn short_grains_at(onsets: &[f64]) -> impl Fn(usize) -> f64 {
    move |frame| onsets.iter().map(|&onset| grain(RATE, onset, 2.0, hann, sine(5000.0))(frame)).sum()
}

#[test]
fn the_stream_runs_from_start_to_stop_and_its_grains_finish() {
    let mut cloud = bare_cloud(Instructions::best(), 5000.0, 2.0);
    cloud.set_speed(1.3);
    cloud.start(10.5);
    cloud.start(20.0);
    cloud.stop(1000.0);
    cloud.start(1500.25);
    let first_run = (0..18).map(|count| 10.5 + f64::from(count) * 57.33);
    let onsets: Vec<_> = first_run.chain((0..9).map(|count| 1500.25 + f64::from(count) * 57.33)).collect();
    assert_follows(&left(&mut cloud, 2000), short_grains_at(&onsets), 1e-5, "");
}

#[test]
fn a_slow_stream_answers_a_new_speed_at_once() {
    let mut cloud = bare_cloud(Instructions::best(), 5000.0, 2.0);
    cloud.set_speed(60_000.0);
    cloud.start(0.0);
    let mut heard = left(&mut cloud, 1000);
    cloud.set_speed(10.0);
    heard.extend(left(&mut cloud, 800));
    assert_follows(&heard, short_grains_at(&[0.0, 1000.0, 1441.0]), 1e-5, "");
}

#[test]
fn bangs_may_come_in_any_order() {
    let onsets = [700.5, 3.0, 64.0, 63.5, 3.0];
    let mut cloud = bare_cloud(Instructions::best(), 5000.0, 2.0);
    onsets.iter().for_each(|&onset| cloud.bang(onset));
    assert_follows(&left(&mut cloud, 900), short_grains_at(&onsets), 1e-5, "");
}

#[test]
fn every_block_size_gives_the_same_sound_and_skips_the_same_grains() {
    let play = |block: usize| {
        let mut cloud = Cloud::new(RATE, 9);
        cloud.set_wave(Waveform::Mellow);
        cloud.set_speed(0.3);
        cloud.set_deviation(100.0);
        cloud.set_duration(0.1, 9.0);
        cloud.set_frequency(100.0, 8000.0);
        cloud.set_voices(14);
        cloud.start(0.0);
        let mut heard = Vec::new();
        for first in (0..16_384).step_by(block) {
            let frames = block.min(16_384 - first);
            (first..first + frames).filter(|at| at % 999 == 0).for_each(|at| cloud.bang((at - first) as f64 + 0.5));
            let [left, right] = stereo(&mut cloud, frames, block, None);
            heard.extend(left.into_iter().zip(right).flat_map(<[f32; 2]>::from));
        }
        (heard, cloud.stats())
    };
    let (expected, stats) = play(64);
    assert!(stats.skipped > 100);
    for block in [1, 2, 7, 63, 65, 1000, 8192] {
        let (heard, other_stats) = play(block);
        assert_follows(&heard, |frame| expected[frame].into(), 2e-5, block);
        assert_eq!(other_stats, stats);
    }
}

#[test]
fn grains_keep_pitch_length_and_pace_when_the_rate_changes() {
    let (amplitudes, mut seconds) = (sawtooth(16), 0.0);
    let peak = peak(&amplitudes);
    let mut cloud = bare_cloud(Instructions::best(), 2300.0, 25.0);
    cloud.set_wave(Waveform::Sawtooth);
    cloud.set_speed(17.0);
    cloud.start(0.0);
    for (rate, fitting) in [(48_000.0, 10), (96_000.0, 16), (44_100.0, 9), (96_000.0, 16)] {
        cloud.set_sample_rate(rate);
        let wave = |age| sines(&amplitudes[..fitting], 2300.0 * age) / peak;
        let nth = |count| grain(rate, (f64::from(count) * 0.017 - seconds) * rate, 25.0, hann, wave);
        assert_follows(&left(&mut cloud, 900), |frame| (0..5).map(|count| nth(count)(frame)).sum(), 5e-5, rate);
        seconds += 900.0 / rate;
    }
}
