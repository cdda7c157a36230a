//! The random values of grains, read back from the sound.

use gomax_dsp::{Cloud, Distribution, Instructions};

use crate::rig::*;

const GRAINS: usize = 3000;

/// The values of a stream's grains, in the units of their setters.
#[derive(Default)]
struct Heard {
    gaps: Vec<f64>,
    durations: Vec<f64>,
    angles: Vec<f64>,
    positions: Vec<f64>,
    rates: Vec<f64>,
}

/// Plays grains that do not overlap, cut from a sound whose value is its time in ms.
fn listen(distribution: Distribution) -> Heard {
    let sound = tabulate(4410, |frame| frame / 44.1);
    let mut cloud = unwindowed_cloud(Instructions::best(), 0.0, 0.0);
    cloud.set_distribution(distribution);
    cloud.set_sample(0);
    cloud.set_speed(10.0);
    cloud.set_deviation(40.0);
    cloud.set_duration(5.0, 1.0);
    cloud.set_pan(10.0, 30.0);
    cloud.set_position(10.0, 70.0);
    cloud.set_rate(0.5, 2.0);
    cloud.start(0.0);
    let [left, right] = stereo(&mut cloud, GRAINS * 441, 8192, Some(view(&sound)));
    let level = |frame: usize| f64::from(left[frame].hypot(right[frame]));
    let edges: Vec<_> = (1..left.len()).filter(|&frame| (level(frame) > 0.0) != (level(frame - 1) > 0.0)).collect();
    let mut heard = Heard::default();
    for edges in edges[1..].windows(3).step_by(2) {
        let (first, end, next) = (edges[0], edges[1], edges[2]);
        heard.gaps.push((next - first) as f64 / 44.1);
        heard.durations.push((end - first) as f64 / 44.1);
        heard.angles.push(f64::from(right[first].atan2(left[first])).to_degrees() - 45.0);
        heard.positions.push(level(first));
        heard.rates.push((level(first + 40) - level(first)) * 44.1 / 40.0);
    }
    heard
}

#[track_caller]
fn assert_drawn(values: &[f64], [min, max]: [f64; 2], distribution: Distribution) {
    // A bell cut at three standard deviations is 1.3% narrower than the whole.
    let expected = if distribution == Distribution::Uniform { 12_f64.sqrt().recip() } else { 0.9866 / 6.0 };
    let parts: Vec<_> = values.iter().map(|value| (value - min) / (max - min)).collect();
    let mean = parts.iter().sum::<f64>() / parts.len() as f64;
    let deviation = (parts.iter().map(|part| (part - mean).powi(2)).sum::<f64>() / parts.len() as f64).sqrt();
    assert!(parts.iter().all(|part| (-0.01..1.01).contains(part)));
    assert!((mean - 0.5).abs() < 0.025 && (deviation / expected - 1.0).abs() < 0.06, "{mean} ± {deviation}");
}

#[test]
fn every_range_follows_the_distribution() {
    for distribution in [Distribution::Uniform, Distribution::Gaussian] {
        let heard = listen(distribution);
        assert_drawn(&heard.gaps, [6.0, 14.0], distribution);
        assert_drawn(&heard.durations, [1.0, 5.0], distribution);
        assert_drawn(&heard.angles, [-20.0, 40.0], distribution);
        assert_drawn(&heard.positions, [10.0, 70.0], distribution);
        assert_drawn(&heard.rates, [0.5, 2.0], distribution);
    }
}

#[test]
fn frequency_bounds_may_cross() {
    let mut cloud = unwindowed_cloud(Instructions::best(), 100.0, 1.0);
    cloud.set_min_frequency(5000.0);
    cloud.set_max_frequency(2000.0);
    let draw = |_| {
        cloud.bang(0.0);
        f64::from(left(&mut cloud, 64)[1]).asin() * RATE / std::f64::consts::TAU
    };
    assert_drawn(&(0..GRAINS).map(draw).collect::<Vec<_>>(), [2000.0, 5000.0], Distribution::Uniform);
}

fn stream_and_bang(cloud: &mut Cloud) -> [Vec<f32>; 2] {
    cloud.start(0.0);
    cloud.bang(7.0);
    cloud.stop(3000.0);
    stereo(cloud, 4096, 64, None)
}

#[test]
fn a_seed_repeats() {
    let first = stream_and_bang(&mut Cloud::new(RATE, 1));
    assert_eq!(stream_and_bang(&mut Cloud::new(RATE, 1)), first);
    let mut other = Cloud::new(RATE, 2);
    assert_ne!(stream_and_bang(&mut other), first);
    other.seed(1);
    assert_eq!(stream_and_bang(&mut other), first);
}

#[test]
fn a_nan_changes_no_setting() {
    let mut cloud = Cloud::new(f64::NAN, 1);
    for set in [Cloud::set_speed, Cloud::set_deviation, Cloud::set_gain, Cloud::set_sample_rate] {
        set(&mut cloud, f64::NAN);
    }
    for set in [Cloud::set_duration, Cloud::set_frequency, Cloud::set_pan] {
        set(&mut cloud, 1.0, f64::NAN);
        set(&mut cloud, f64::NAN, 1.0);
    }
    assert_eq!(stream_and_bang(&mut cloud), stream_and_bang(&mut Cloud::new(RATE, 1)));
}
