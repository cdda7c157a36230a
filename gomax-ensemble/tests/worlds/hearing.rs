//! Air, walls, heads and loudspeakers.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use gomax_dsp::Instructions;
use gomax_ensemble::Vector;

use crate::rig::*;

fn decibels(gain: f64) -> f64 {
    20.0 * gain.log10()
}

/// The gain of a first-order shelf, from its lows to its highs.
fn shelf([low, high]: [f64; 2], corner: f64, hertz: f64) -> f64 {
    low.hypot(high * hertz / corner) / 1_f64.hypot(hertz / corner)
}

#[test]
fn absorption_agrees_with_the_table_of_iso_9613() {
    // In dB a kilometre, for the octaves from 500 Hz up, as ISO 9613-2 gives them in its table 2.
    let table = [
        (10, 70, [1.9, 3.7, 9.7, 32.8, 117.0]),
        (20, 70, [2.8, 5.0, 9.0, 22.9, 76.6]),
        (15, 20, [2.7, 8.2, 28.2, 88.8, 202.0]),
    ];
    let tones = [500.0, 1000.0, 2000.0, 3980.0, 7940.0];
    let distances = [3.0, 25.0, 140.0, 900.0];
    for ((celsius, humidity, losses), instructions) in
        table.into_iter().zip([Instructions::PLAIN, Instructions::best(), Instructions::best()])
    {
        for distance in distances {
            let air = format!(
                "= TEMPERATURE {celsius} | = HUMIDITY {humidity} | = ABSORPTION true | = SAMPLE_POINTS 8 | = ROLLOFF_FACTOR 0"
            );
            let chord = move |time| tones.iter().map(|&hertz| sine(hertz)(time)).sum();
            let mut rig = Rig::new(&format!("{air} | + Voice :X-POSITION {distance} | + Listener")).playing(chord);
            rig.world.set_instructions(instructions);
            rig.run(distance / SPEED + 0.15);
            for (hertz, loss) in tones.into_iter().zip(losses) {
                let (found, expected) = (decibels(rig.sine_in(0, hertz).0), -loss * distance / 1000.0);
                let agrees =
                    if expected < -40.0 { found < -38.0 } else { (found - expected).abs() < 0.3 - 0.02 * expected };
                assert!(agrees, "{found} dB and not {expected} at {hertz} Hz, {distance} m and {celsius} degrees");
            }
        }
    }
}

#[test]
fn a_wall_passes_the_louder_of_what_bends_round_it_and_what_goes_through() {
    // A wall with an end near the way, a long one, one beside the way, and the corner of a room.
    for (walls, detour) in [
        ("w (2 -9) (2 0.5)", Some(2.0 * 2_f64.hypot(0.5) - 4.0)),
        ("w (2 -900) (2 900)", Some(1800.0)),
        ("w (2 0.1) (2 9)", None),
        ("w (2 -900) (2 0.01) | Environment ADD_OBSTACLE v (2 0.01) (-900 900)", Some(1800.0)),
    ] {
        for hertz in [60.0, 400.0, 5000.0] {
            let script = format!(
                "= ROLLOFF_FACTOR 0 | = SAMPLE_POINTS 8 | + Voice :X-POSITION 4 | + Listener | Environment ADD_OBSTACLE {walls}"
            );
            let mut rig = Rig::new(&script).playing(sine(hertz));
            let round =
                |hertz: f64| detour.map_or(1.0, |detour: f64| (3.0 / (3.0 + 40.0 * detour * hertz / SPEED)).sqrt());
            let expected = shelf([round(125.0).max(0.2), round(4000.0).max(0.02)], 400.0, hertz);
            assert!(decibels(rig.run(0.2).sine_in(0, hertz).0 / expected).abs() < 0.4, "{walls} at {hertz} Hz");
            rig.send("Environment REMOVE_OBSTACLE w").run(0.2);
            assert!((rig.sine_in(0, hertz).0 - 1.0).abs() < 1e-3);
        }
    }
}

#[test]
fn walls_that_touch_or_cross_are_one_obstacle() {
    // The way is from the origin to 4 m ahead. Each case has the edge that sound bends round, and the walls it meets.
    for (walls, edge, met) in [
        ("(2 -0.3) (2 -0.1), (2 -0.1) (2 0.1), (2 0.1) (2 0.4)", Some(at(2.0, -0.3)), 1),
        (
            "(1.9 -0.1) (1.9 0.1), (1.9 0.1) (2.1 0.1), (2.1 0.1) (2.1 -0.1), (2.1 -0.1) (1.9 -0.1)",
            Some(at(1.9, 0.1)),
            2,
        ),
        ("(2 -2) (2 0.06), (2.05 0.01) (-2 2), (-1.9 2.05) (-1.9 -2), (-2 -1.9) (2.05 -1.9)", None, 1),
        ("(2 -9) (2 0.1), (1 0.1) (3 0.1)", Some(at(1.0, 0.1)), 1),
        ("(2 -2) (2 1), (2 1) (1 1), (2 -2) (-2 -2), (-2 -2) (-2 1)", Some(at(1.0, 1.0)), 1),
    ] {
        let mut rig = Rig::new("= ROLLOFF_FACTOR 0 | + Voice :X-POSITION 4 | + Listener").playing(sine(1000.0));
        for (number, ends) in walls.split(", ").enumerate() {
            rig.send(&format!("Environment ADD_OBSTACLE w{number} {ends}"));
        }
        let detour = edge.map_or(f64::INFINITY, |edge| edge.length() + (edge - at(4.0, 0.0)).length() - 4.0);
        let round = |hertz: f64| (3.0 / (3.0 + 40.0 * detour * hertz / SPEED)).sqrt();
        let expected =
            shelf([round(125.0).max(0.2_f64.powi(met)), round(4000.0).max(0.02_f64.powi(met))], 400.0, 1000.0);
        let error = decibels(rig.run(0.2).sine_in(0, 1000.0).0 / expected);
        assert!(error.abs() < 0.4, "{walls}: {error} dB");
    }
}

#[test]
fn a_far_ear_changes_nothing_of_what_a_near_one_hears_of_jumps() {
    let [alone, with_another] = ["", "+ Listener :X-POSITION 300 :X-mapping Ear-system:playback_2"].map(|other| {
        let mut rig = Rig::new(&format!("+ Voice V | + Listener :X-POSITION 0 9 | {other}")).playing(sine(300.0));
        let mut dice = Dice::new(1);
        (0..60).for_each(|_| _ = rig.send(&format!("V TRANSPORT {}", dice.vector(8.0))).run(0.02));
        rig.run(1.0).heard.swap_remove(0)
    });
    assert!(alone.iter().any(|sample| sample.abs() > 0.05));
    assert!(alone.iter().zip(with_another).all(|(one, other)| (one - other).abs() < 1e-4));
}

#[test]
fn a_head_has_woodworths_delay_and_a_shadow_that_turn_with_it() {
    const RADIUS: f64 = 0.0875;
    for (azimuth, heading) in [(0.0_f64, 0.0), (30.0, 0.0), (90.0, 0.0), (-120.0, 0.0), (0.0, 60.0)] {
        let place = at(azimuth.to_radians().cos(), azimuth.to_radians().sin());
        let script = format!(
            "= SAMPLE_POINTS 8 | + Voice :X-POSITION {place} | + Listener :X-Ear.BINAURAL true :X-HEADING {heading}"
        );
        let mut rig = Rig::new(&script).playing(|time| sine(200.0)(time) + sine(4000.0)(time));
        rig.run(0.2);
        for (side, ear) in [90.0, -90.0].into_iter().enumerate() {
            let angle = (azimuth - heading - ear).to_radians().cos().acos();
            let (treble, corner) = (1.05 + 0.95 * (angle * 180.0 / 150.0).cos(), SPEED / (PI * RADIUS));
            assert!(decibels(rig.sine_in(side, 4000.0).0 / shelf([1.0, treble], corner, 4000.0)).abs() < 0.4);
            let path = 1.0 + RADIUS * if angle < FRAC_PI_2 { -angle.cos() } else { angle - FRAC_PI_2 };
            let lag = ((200.0 / corner).atan() - (treble * 200.0 / corner).atan()) / (TAU * 200.0);
            assert!((rig.sine_in(side, 200.0).1.rem_euclid(0.005) - path / SPEED - lag).abs() < 2e-6);
        }
    }
}

#[test]
fn a_sensor_turns_with_its_agent() {
    let mut rig = Rig::new("= ROLLOFF_FACTOR 0 | + Voice :X-POSITION 5 | + Listener L :X-Ear.POSITION 1 | L TURN 3")
        .playing(sine(300.0));
    let distance = |time: f64| (at((3.0 * time).cos(), (3.0 * time).sin()) - at(5.0, 0.0)).length();
    assert!(rig.run(1.0).error(0, 0.05, |time| sine(300.0)(time - distance(time) / SPEED)) < 1e-4);
}

fn speakers(layout: &str, count: usize, source: Vector) -> Vec<f64> {
    let listener = "+ Listener L :X-Ear.AMBISONICS 3 | L REMOVE_COMPONENT AudioReasoning";
    let decoder = format!("L ADD_COMPONENT AmbisonicsAudioOutputReasoning :X-SPEAKERS_LAYOUT {layout}");
    let mut rig =
        Rig::with_outputs(count, &format!("+ Voice :X-POSITION {source} | {listener} | {decoder}")).playing(|_| 1.0);
    assert_eq!(rig.run(0.02).world.outputs_used(), count);
    rig.heard.iter().map(|output| output[output.len() - 1]).collect()
}

#[test]
fn a_ring_of_speakers_is_decoded_to_the_order_that_it_can_bear() {
    for (layout, count, first, step, order) in [
        ("MONO", 1, 0.0, 0.0, 0),
        ("square", 4, 45.0, -90.0, 1),
        ("PENTAGON", 5, 36.0, 72.0, 2),
        ("HEXAGON", 6, 30.0, 60.0, 2),
        ("OCTAGON1", 8, 22.5, 45.0, 3),
        ("OCTAGON2", 8, 0.0, 45.0, 3),
    ] {
        for (speaker, found) in speakers(layout, count, at(0.6, 0.8)).into_iter().enumerate() {
            let apart = f64::to_radians(first + step * speaker as f64) - 0.8_f64.atan2(0.6);
            let expected = (1.0 + (1..=order).map(|m| 2.0 * (f64::from(m) * apart).cos()).sum::<f64>()) / count as f64;
            assert!((found - expected).abs() < 1e-4, "{layout} {speaker}");
        }
    }
}

#[test]
fn the_other_layouts_are_loudest_toward_the_source() {
    let up = Vector::new(0.0, 0.0, 1.0);
    for (layout, count, source, loudest, gain) in [
        ("STEREO", 2, at(0.0, -1.0), 1, 1.0),
        ("SURROUND1", 5, at(1.0, 0.0), 1, 0.4),
        ("CUBE", 8, Vector::new(1.0, 1.0, 1.0).unit(), 4, (1.0 + 3.0) / 8.0),
        ("DODECAHEDRON1", 12, -up, 1, (1.0 + 3.0 + 5.0) / 12.0),
        ("DODECAHEDRON2", 12, at(1.0, 0.0), 0, (1.0 + 3.0 + 5.0) / 12.0),
    ] {
        let gains = speakers(layout, count, source);
        assert!(
            (gains[loudest] - gain).abs() < 1e-4 && gains.iter().all(|&other| other <= gains[loudest]),
            "{layout}: {gains:?}"
        );
    }
}
