//! Grains cut from an array that belongs to the host.

use gomax_dsp::{Cloud, Instructions, Samples};

use crate::reference::{grain, hann, sine};
use crate::rig::*;

fn sampler(instructions: Instructions, position: f64, rate: f64) -> Cloud {
    let mut cloud = bare_cloud(instructions, 0.0, 10.0);
    cloud.set_sample(0);
    cloud.set_position(position, position);
    cloud.set_rate(rate, rate);
    cloud
}

#[test]
fn a_grain_reads_from_its_position_at_its_rate() {
    let tone = sine(300.0);
    let interleaved: Vec<f32> = tabulate(900_000, |frame| tone(frame / RATE)).iter().flat_map(|&x| [x, 9.0]).collect();
    let doubles: Vec<f64> = interleaved.iter().map(|&x| x.into()).collect();
    let (sound, double) = (Samples::new(&interleaved, 2, 900_000), Samples::from_doubles(&doubles, 2, 900_000));
    for instructions in Instructions::available() {
        for (position, rate) in [(5.0, 1.0), (20_000.3, 0.37), (50.0, -2.5), (1.0, 0.0), (1.0, 999.7)] {
            for (sound, pace) in [(sound, 1.0), (double, 1.0), (sound.recorded_at(RATE / 2.0), 0.5)] {
                let mut cloud = sampler(instructions, position, rate);
                cloud.bang(3.3);
                let [left, _] = stereo(&mut cloud, 500, 64, Some(sound));
                let expected = grain(RATE, 3.3, 10.0, hann, |age| tone(pace * (position / 1000.0 + rate * age)));
                assert_follows(&left, expected, 1e-5, (instructions, position, rate));
            }
        }
    }
}

#[test]
fn a_grain_of_a_sound_keeps_its_pitch_when_the_rate_changes() {
    let sound = tabulate(1000, |frame| sine(300.0)(frame / RATE));
    let mut cloud = sampler(Instructions::best(), 0.0, 1.0);
    cloud.bang(0.0);
    stereo(&mut cloud, 147, 64, Some(view(&sound)));
    cloud.set_sample_rate(96_000.0);
    let [left, _] = stereo(&mut cloud, 800, 64, Some(view(&sound)));
    assert_follows(&left, grain(96_000.0, -320.0, 10.0, hann, sine(300.0)), 1e-5, "");
}

#[test]
fn an_array_may_shrink_vanish_and_return() {
    let sound = noise(1, 500);
    for instructions in Instructions::available() {
        let mut cloud = sampler(instructions, 0.0, 1.0);
        cloud.bang(0.0);
        let lengths = [Some(500), Some(70), None, Some(0), Some(1), Some(3), Some(500), Some(390), Some(500)];
        for (first, length) in (0..).step_by(55).zip(lengths) {
            // The frame count is stale, as it may be just after a resize.
            let [left, _] = stereo(&mut cloud, 55, 55, length.map(|length| Samples::new(&sound[..length], 1, 500)));
            let sample = |frame: usize| if Some(frame) < length { f64::from(sound[frame]) } else { 0.0 };
            let expected = |frame| grain(RATE, 0.0, 10.0, hann, |_| sample(first + frame))(first + frame);
            assert_follows(&left, expected, 1e-5, (instructions, length));
        }
    }
}

#[test]
fn a_grain_stays_with_its_own_sound() {
    let (old, new) = ([0.25; 600], [-1.0; 600]);
    for is_old_lent in [true, false] {
        let mut cloud = sampler(Instructions::best(), 0.0, 1.0);
        cloud.bang(0.0);
        cloud.set_sample(1);
        cloud.bang(0.0);
        assert!(cloud.sound_in_use(0));
        let (mut left, mut right) = ([0.0; 500], [0.0; 500]);
        if is_old_lent {
            cloud.render_sounds(&mut left, &mut right, &[Some(view(&old)), Some(view(&new))]);
        } else {
            cloud.render(&mut left, &mut right, Some(view(&new)));
        }
        let level = if is_old_lent { -0.75 } else { -1.0 };
        assert_follows(&left, grain(RATE, 0.0, 10.0, hann, |_| level), 1e-5, is_old_lent);
        assert!(!cloud.sound_in_use(0) && cloud.sound_in_use(1));
    }
}
