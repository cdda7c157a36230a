//! Closed forms, in a real Pd.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use super::*;
use crate::support::studio::hann;

fn hearing_a_sine(hertz: f64) -> Studio {
    lab(2).recording(0).hearing(&sampled(1.6, |time| sine(hertz, time)))
}

#[test]
fn sound_comes_late_and_faint_by_its_distance() {
    let script = "= MASTER_GAIN 1.5; = REFERENCE_DISTANCE 2; = ROLLOFF_FACTOR 0.5; + Voice :X-POSITION 30 40
                  + Listener; + Listener :X-POSITION 30 40 :X-mapping Ear-system:playback_2";
    let take = record(&hearing_a_sine(500.0), 0.4, script);
    assert_is(&take.left[..(50.0 / SPEED * RATE) as usize - 2], 0.0, 0.0, |_| 0.0);
    assert_is(&take.left, 0.15, 1e-5, |time| 1.5 * 2.0 / (2.0 + 0.5 * 48.0) * sine(500.0, time - 50.0 / SPEED));
    assert_is(&take.right, 0.0, 1e-5, |time| 1.5 * sine(500.0, time));
}

#[test]
fn a_moving_mouth_and_a_moving_ear_have_their_own_doppler_shifts() {
    for speed in [30.0, -30.0] {
        let take =
            record(&hearing_a_sine(500.0), 1.0, &format!("+ Voice :X-POSITION -50 :X-Legs.VEL {speed}; + Listener"));
        let made = |time: f64| (time - 50.0 / SPEED) * SPEED / (SPEED - speed);
        assert_is(&take.left, 0.2, 1e-5, |time| sine(500.0, made(time)) / (50.0 - speed * made(time)));

        let take =
            record(&hearing_a_sine(500.0), 1.0, &format!("+ Voice :X-POSITION 50; + Listener :X-Legs.VEL {speed}"));
        assert_is(&take.left, 0.2, 1e-5, |time| {
            sine(500.0, time * (SPEED + speed) / SPEED - 50.0 / SPEED) / (50.0 - speed * time)
        });
    }
}

#[test]
fn friction_and_waypoints_put_agents_where_they_should_be() {
    let script = "/Environment/World PARAMETER friction_coefficient 0.5; + Voice Slider :X-Legs.VEL 10; + Voice Pushed :X-Legs.ACC 0 8
                  + Voice Tourist; /Tourist/Route WALK :POS (30 40 0) :TIME 2";
    let console = record(&lab(2).recording(0), 2.5, script).console;
    // A place comes each tenth of a second, within a tick, after two at the start.
    for (name, axis, path) in [
        ("Slider", 0, (|time| 10.0 * time - 2.5 * time * time) as fn(f64) -> f64),
        ("Pushed", 1, |time| 1.5 * time * time),
        ("Tourist", 0, |time| if time < 1.0 { 15.0 * time * time } else { 30.0 - 15.0 * (2.0 - time).powi(2) }),
    ] {
        let places = numbers_after(&format!("out: pos {name} "), &console);
        for tenth in 1..20 {
            let tick_end = ((0.1 * f64::from(tenth) * RATE / 64.0).floor() + 1.0) * 64.0 / RATE;
            assert!(
                places.iter().any(|place| (place[axis] - path(tick_end)).abs() < 1e-4),
                "{name} at {tick_end}: {places:?}"
            );
        }
    }
    assert_eq!(numbers_after("out: pos Slider ", &console).last().unwrap(), &[10.0, 0.0, 0.0]);
    assert_eq!(numbers_after("out: pos Tourist ", &console).last().unwrap(), &[30.0, 40.0, 0.0]);
}

#[test]
fn air_absorbs_as_iso_9613_says() {
    // In dB a kilometre at 20 degrees and 70%, from table 2 of ISO 9613-2.
    for (hertz, loss) in [(1000.0, 5.0), (3981.0, 22.9), (7943.0, 76.6)] {
        let script = "= ABSORPTION true; = HUMIDITY 70; = ROLLOFF_FACTOR 0; = SAMPLE_POINTS 8; + Voice :X-POSITION 300; + Listener";
        let last = record(&hearing_a_sine(hertz), 1.2, script).left.split_off(44_100);
        let weight = |place: usize| hann(place as f64 / last.len() as f64);
        let power = last.iter().enumerate().map(|(place, sample)| weight(place) * sample * sample).sum::<f64>()
            / (0.5 * last.len() as f64);
        assert!((10.0 * (power / 0.125).log10() + 0.3 * loss).abs() < 0.3, "{hertz} Hz");
    }
}

#[test]
fn ambisonics_of_the_third_order_follows_furse_and_malham_as_the_ear_turns() {
    let (bearing, up) = (0.7_f64, -0.4_f64);
    let (sin, cos) = (up.sin(), up.cos());
    let weights = |time: f64| {
        let a = bearing - TAU * time;
        let (third, twist) =
            ((135.0_f64 / 256.0).sqrt() * cos * (5.0 * sin * sin - 1.0), 27_f64.sqrt() / 2.0 * sin * cos * cos);
        let pair = |order: f64, size: f64| [size * (order * a).cos(), size * (order * a).sin()];
        [
            &[FRAC_1_SQRT_2][..],
            &pair(1.0, cos),
            &[sin, 1.5 * sin * sin - 0.5],
            &pair(1.0, (2.0 * up).sin()),
            &pair(2.0, cos * cos),
            &[0.5 * sin * (5.0 * sin * sin - 3.0)],
            &pair(1.0, third),
            &pair(2.0, twist),
            &pair(3.0, cos.powi(3)),
        ]
        .concat()
    };
    let place = [cos * bearing.cos(), cos * bearing.sin(), sin].map(|axis| (2.0 * axis).to_string()).join(" ");
    for first in (0..16).step_by(2) {
        let studio = lab(16).recording(first).hearing(&[0.5; 20_000]);
        let take = record(
            &studio,
            0.3,
            &format!("+ Voice :X-POSITION {place}; + Listener L :X-Ear.AMBISONICS 3; /L TURN {TAU}"),
        );
        assert_is(&take.left, 0.01, 1e-4, |time| 0.25 * weights(time)[first]);
        assert_is(&take.right, 0.01, 1e-4, |time| 0.25 * weights(time)[first + 1]);
    }
}

#[test]
fn every_block_size_and_rate_gives_the_same_sound() {
    let expected = |time: f64| sine(300.0, time * (SPEED - 10.0) / SPEED - 5.0 / SPEED) / (5.0 + 10.0 * time);
    for (rate, block) in [(44_100, 1), (44_100, 8192), (48_000, 16), (96_000, 512)] {
        let mut studio = lab(2).recording(0);
        studio.rate = rate;
        let seconds = |frame: usize| frame as f64 / f64::from(rate);
        let studio = studio.hearing(&(0..rate as usize).map(|frame| sine(300.0, seconds(frame))).collect::<Vec<_>>());
        let take =
            record(&studio, 0.5, &format!("block set {block}; + Voice; + Listener :X-POSITION 5 :X-Legs.VEL 10"));
        crate::support::studio::assert_follows(&take.left[4000..], 1e-5, |place| expected(seconds(4000 + place)));
    }
}

#[test]
fn the_world_and_its_sound_go_on_when_the_block_size_or_the_rate_changes() {
    // Upsampling doubles the rate. The sound is 0.3 s under way, and would fall silent if that were lost.
    let mut studio = lab(2).recording(0);
    let steady = studio.patch.object("sig~ 0.5");
    studio.patch.connect(steady, 0, studio.object, 0);
    let script = "= ROLLOFF_FACTOR 0; + Voice V :X-POSITION 100; + Listener; /V WALK :VEL 1 :DUR 1; 400 block set 256; 200 block set 128 1 2";
    let take = record(&studio, 1.5, script);
    assert_is(&take.left, 0.3, 1e-4, |_| 0.5);
    assert_eq!(numbers_after("out: pos V ", &take.console).last().unwrap(), &[101.0, 0.0, 0.0]);
}
