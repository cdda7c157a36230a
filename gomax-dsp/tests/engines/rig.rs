//! Setting engines up, running them and comparing what they give.

use gomax_dsp::{Analyser, Cloud, Instructions, Report, Samples};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

pub const RATE: f64 = 44_100.0;

/// A cloud whose left channel is window × wave, with grains of one pitch and length.
pub fn bare_cloud(instructions: Instructions, hz: f64, ms: f64) -> Cloud {
    let mut cloud = Cloud::new(RATE, 1);
    cloud.set_instructions(instructions);
    cloud.set_gain(1.0);
    cloud.set_pan(-45.0, 0.0);
    cloud.set_frequency(hz, hz);
    cloud.set_duration(ms, ms);
    cloud
}

/// The same with a window of 1, so that the left channel is the wave.
pub fn unwindowed_cloud(instructions: Instructions, hz: f64, ms: f64) -> Cloud {
    let mut cloud = bare_cloud(instructions, hz, ms);
    cloud.set_window_table(view(&[1.0]));
    cloud
}

pub fn view(data: &[f32]) -> Samples<'_> {
    data.into()
}

pub fn stereo(cloud: &mut Cloud, frames: usize, block: usize, sound: Option<Samples>) -> [Vec<f32>; 2] {
    let (mut left, mut right) = (vec![f32::NAN; frames], vec![f32::NAN; frames]);
    left.chunks_mut(block).zip(right.chunks_mut(block)).for_each(|(left, right)| cloud.render(left, right, sound));
    [left, right]
}

pub fn left(cloud: &mut Cloud, frames: usize) -> Vec<f32> {
    let [left, _] = stereo(cloud, frames, 64, None);
    left
}

pub fn reports(analyser: &mut Analyser, signal: &[f32], block: usize) -> Vec<Report> {
    let mut reports = Vec::new();
    signal.chunks(block).for_each(|block| analyser.feed(block, |report| reports.push(report)));
    reports
}

/// From -1 to 1.
pub fn noise(seed: u64, frames: usize) -> Vec<f32> {
    let mut random = Pcg64::seed_from_u64(seed);
    (0..frames).map(|_| random.next_u32() as i32 as f32 / 2_f32.powi(31)).collect()
}

pub fn tabulate(frames: usize, value: impl Fn(f64) -> f64) -> Vec<f32> {
    (0..frames).map(|frame| value(frame as f64) as f32).collect()
}

/// Every kind of value that an array should not hold, among ordinary ones.
pub fn poison(frames: usize) -> Vec<f32> {
    let values = [f32::NAN, 0.5, f32::INFINITY, 1e-42, f32::MIN, 1e12, -1e12, f32::MAX, 1e-37, 2e-15, -f32::INFINITY];
    values.into_iter().cycle().take(frames).collect()
}

pub fn is_clean(value: f32) -> bool {
    value == 0.0 || value.is_normal()
}

#[track_caller]
pub fn assert_follows(actual: &[f32], expected: impl Fn(usize) -> f64, tolerance: f64, case: impl std::fmt::Debug) {
    for (frame, &actual) in actual.iter().enumerate() {
        let expected = expected(frame);
        assert!((f64::from(actual) - expected).abs() <= tolerance, "{case:?}: {actual} for {expected} at {frame}");
    }
}

#[track_caller]
pub fn assert_near(actual: f32, expected: f64, case: impl std::fmt::Debug) {
    assert!((f64::from(actual) - expected).abs() <= 1e-4 * expected.abs(), "{case:?}: {actual} for {expected}");
}
