//! Delay and gain, of things that stand, move and jump.

use std::f64::consts::TAU;

use gomax_dsp::Instructions;
use gomax_ensemble::{Settings, Vector};

use crate::rig::*;

/// The delay by bisection, for a mouth that is slower than sound.
fn delay(ear: Vector, time: f64, mouth: impl Fn(f64) -> Vector) -> f64 {
    let halve = |[short, long]: [f64; 2], _| {
        let middle = 0.5 * (short + long);
        if (ear - mouth(time - middle)).length() > SPEED * middle { [middle, long] } else { [short, middle] }
    };
    (0..44).fold([0.0, 2.0], halve)[0]
}

/// How far the delay is from the truth, in seconds, as a sine shows it. Each has a place, a velocity and a drive.
fn delay_error(mouth: [Vector; 3], ear: [Vector; 3], instructions: Instructions) -> f64 {
    const HERTZ: f64 = 1500.0;
    let agent = |name, [place, velocity, drive]: [Vector; 3]| {
        format!("+ {name} :X-POSITION {place} :X-Legs.VEL {velocity} :X-Legs.ACC {drive}")
    };
    let script =
        format!("= ROLLOFF_FACTOR 0 | = SAMPLE_POINTS 8 | {} | {}", agent("Voice", mouth), agent("Listener", ear));
    let mut rig = Rig::new(&script).playing(sine(HERTZ));
    rig.world.set_instructions(instructions);
    let path = |[place, velocity, drive]: [Vector; 3], time: f64| place + velocity * time + drive * (0.5 * time * time);
    let from = 2.0 * (mouth[0] - ear[0]).length() / SPEED + 0.01;
    let exact = |time| sine(HERTZ)(time - delay(path(ear, time), time, |time| path(mouth, time)));
    rig.run(from + 0.25).error(0, from, exact) / (TAU * HERTZ)
}

#[test]
fn the_delay_is_within_ten_nanoseconds_under_constant_acceleration() {
    let mut dice = Dice::new(1);
    for (instructions, fastest) in
        Instructions::available().collect::<Vec<_>>().into_iter().cycle().zip([1.0, 5.0, 20.0, 70.0].repeat(5))
    {
        let [mouth, ear] = [(); 2].map(|()| [dice.vector(15.0), dice.vector(fastest), dice.vector(40.0)]);
        let error = delay_error(mouth, ear, instructions);
        assert!(error < 1e-8, "{error} with {} for {mouth:?} and {ear:?}", instructions.name());
    }
}

#[test]
fn so_it_is_in_a_near_miss_and_near_the_speed_of_sound() {
    for (start, speed, miss) in [
        (-4.0, 30.0, 1.0),
        (-4.0, 30.0, 0.01),
        (-4.0, 30.0, 0.0),
        (-15.0, 100.0, 0.5),
        (-15.0, 100.0, 3.5),
        (2.0, 300.0, 2.0),
    ] {
        let error =
            delay_error([at(start, miss), at(speed, 0.0), at(5.0, 0.0)], [Vector::ZERO; 3], Instructions::best());
        assert!(error < 1e-8, "{error} at {speed} m/s and {miss} m");
    }
}

#[test]
fn gain_follows_the_reference_and_the_rolloff_and_is_never_negative() {
    for (distance, reference, rolloff) in
        [(0.0, 1.0, 1.0), (0.1, 1.0, 3.0), (8.0, 1.0, 1.0), (8.0, 2.0, 0.5), (30.0, 0.5, 4.0)]
    {
        let script = format!("= MASTER_GAIN 0.5 | = REFERENCE_DISTANCE {reference} | = ROLLOFF_FACTOR {rolloff}");
        let mut rig =
            Rig::new(&format!("{script} | + Voice :X-POSITION 0 {distance} | + Listener")).playing(sine(200.0));
        let gain: f64 = 0.5 * reference / (reference + rolloff * f64::max(distance - reference, 0.0));
        assert!(rig.run(0.2).error(0, 0.1, |time| gain * sine(200.0)(time - distance / SPEED)) < 1e-5);
    }
}

#[test]
fn sound_carries_a_kilometre_or_as_far_as_the_file_asks() {
    for (range, distance, gain) in [("", 1000.0, 1.0), ("", 1030.0, 0.0), ("= RANGE 1500", 1500.0, 1.0)] {
        let script = format!("= ROLLOFF_FACTOR 0 | + Voice :X-POSITION {distance} | + Listener | {range}");
        let mut rig = Rig::new(&script).playing(sine(100.0));
        assert!(
            rig.run(distance / SPEED + 0.3)
                .error(0, distance / SPEED + 0.01, |time| gain * sine(100.0)(time - distance / SPEED))
                < 1e-4
        );
    }
}

#[test]
fn each_interpolation_is_lagranges_in_every_instruction_set() {
    for (points, instructions) in
        [1, 2, 4, 8].into_iter().flat_map(|points| Instructions::available().map(move |it| (points, it)))
    {
        let script = format!(
            "= SAMPLE_POINTS {points} | = ROLLOFF_FACTOR 0 | + Voice :X-POSITION 1 | + Listener :X-Legs.VEL -41.3"
        );
        let mut rig = Rig::new(&script).playing(sine(9000.0));
        rig.world.set_instructions(instructions);
        let expected = |time: f64| {
            let place = (time - (1.0 + 41.3 * time) / SPEED) * RATE;
            let near = (0..points).map(|point| (place - f64::from(points) / 2.0).floor() + 1.0 + f64::from(point));
            let weight = |own: f64| {
                near.clone().filter(|&other| other != own).map(|other| (place - other) / (own - other)).product::<f64>()
            };
            near.clone().map(|sample| weight(sample) * sine(9000.0)(sample / RATE)).sum()
        };
        assert!(rig.run(0.05).error(0, 0.02, expected) < 1e-4, "{points} points in {}", instructions.name());
    }
}

#[test]
fn any_cut_of_time_gives_the_same_sound() {
    let script = "+ Voice :X-POSITION 3 :X-Legs.VEL -20 1 | + Listener :X-Ear.BINAURAL true | = ABSORPTION true";
    let [mut whole, mut cut] = [(); 2].map(|()| Rig::new(script).playing(sine(440.0)));
    let sizes = [1, 63, 64, 65, 1, 1, 8192, 7, 128, 1000];
    sizes.into_iter().for_each(|size| _ = cut.run_frames(size));
    assert_eq!(whole.run_frames(sizes.iter().sum()).heard, cut.heard);
}

#[test]
fn at_and_past_the_speed_of_sound_the_output_is_bounded() {
    for speed in [343.3, 344.0, 700.0, 1e5] {
        for (mouth, ear) in [(speed, 0.0), (0.0, -speed)] {
            let script = format!(
                "+ Voice :X-POSITION -60 0.5 :X-Legs.VEL {mouth} | + Listener :X-Legs.VEL {ear} | = ABSORPTION true"
            );
            assert!(Rig::new(&script).playing(sine(300.0)).run(0.6).error(0, 0.0, |_| 0.0) < 1.3);
        }
    }
}

#[test]
fn nothing_that_jumps_comes_or_goes_makes_a_click() {
    for change in [
        "V TRANSPORT (2 0.3)",
        "V TRANSPORT (40 9)",
        "L TRANSPORT (-1.21 0)",
        "V TRANSPORT (0 0.2) | L TRANSPORT (1 1)",
        "L TRANSPORT :HEADING 170",
        "L/Ear PARAMETER POSITION 0.37",
        "= SPEED_SOUND 100",
        "V KILL_AGENT",
        "L KILL_AGENT",
        "V REMOVE_COMPONENT Mouth",
        "V REMOVE_COMPONENT In",
        "L REMOVE_COMPONENT Ear",
        "+ Voice :X-POSITION 0 1",
        "+ Listener :X-POSITION 1",
        "Environment ADD_OBSTACLE wall (0.5 -9) (0.5 9)",
    ] {
        let mut rig = Rig::new("+ Voice V :X-POSITION 1 0.3 | + Listener L :X-Ear.BINAURAL true").playing(sine(233.0));
        rig.run(0.1).send(change);
        (0..20).for_each(|_| _ = rig.run(0.01).world.reports());
        assert!(rig.largest_click(0, 0.05) < 0.006, "{} after {change}", rig.largest_click(0, 0.05));
    }
}

#[test]
fn a_drag_makes_no_click_and_ends_at_the_right_place() {
    for name in ["V", "L"] {
        let mut rig = Rig::new("+ Voice V | + Listener L").playing(sine(233.0));
        (1..=100).for_each(|step| _ = rig.run(0.004).send(&format!("{name} TRANSPORT ({})", 0.2 * f64::from(step))));
        assert!(rig.run(0.3).largest_click(0, 0.01) < 0.006);
        assert!(rig.error(0, 0.55, |time| sine(233.0)(time - 20.0 / SPEED) / 20.0) < 1e-5);
    }
}

#[test]
fn sound_under_way_comes_from_where_it_was_made_and_only_once() {
    let burst = |time: f64| if (0.05..0.07).contains(&time) { (TAU * 25.0 * (time - 0.05)).sin().powi(4) } else { 0.0 };
    for (first, change) in [(100.0, "V TRANSPORT (1)"), (1.0, "V TRANSPORT (100)"), (100.0, "V KILL_AGENT")] {
        let mut rig =
            Rig::new(&format!("= ROLLOFF_FACTOR 0 | + Voice V :X-POSITION {first} | + Listener")).playing(burst);
        rig.run(0.1).send(change);
        (0..10).for_each(|_| _ = rig.run(0.05).world.reports());
        assert!(rig.error(0, 0.0, |time| burst(time - first / SPEED)) < 1e-4, "{change}");
    }
}

#[test]
fn loop_hearing_takes_the_delay_and_the_loss_from_an_agents_own_sound_only() {
    let own = "+ Voice V | V ADD_COMPONENT Sensor AUDIO (pos (4;0;0)) | V ADD_COMPONENT JackOutputReasoning :X-mapping Sensor-system:playback_1";
    for (is_on, distance) in [(false, 4.0), (true, 0.0)] {
        let mut rig = Rig::new(&format!("= LOOP_HEARING {is_on} | {own} | + Voice :X-POSITION 6")).playing(sine(100.0));
        let from = |metres: f64, time: f64| sine(100.0)(time - metres / SPEED) / metres.max(1.0);
        assert!(rig.run(0.1).error(0, 0.05, |time| from(distance, time) + from(2.0, time)) < 1e-5);
    }
}

#[test]
fn a_law_can_give_bands_their_own_speeds() {
    let law = r#"<WORLD><LAW CLASS="DispersionLaw"><ARG NAME="crossovers" VALUE="1000"/><ARG NAME="speeds" VALUE="0.5 2"/></LAW></WORLD>"#;
    for (hertz, speed) in [(100.0, 0.5 * SPEED), (8000.0, 2.0 * SPEED)] {
        let swell = move |time: f64| sine(hertz)(time) * (-((time - 0.06) / 0.015).powi(2)).exp();
        let mut rig = Rig::with(&LAB.replace("<WORLD/>", law), Settings::new(RATE)).playing(swell);
        let heard =
            &rig.send("= ROLLOFF_FACTOR 0 | = SAMPLE_POINTS 8 | + Voice :X-POSITION 50 | + Listener").run(0.5).heard[0];
        let energy: f64 = heard.iter().map(|sample| sample * sample).sum();
        let centre =
            heard.iter().zip(0..).map(|(sample, frame)| sample * sample * f64::from(frame) / RATE).sum::<f64>()
                / energy;
        assert!((centre - 0.06 - 50.0 / speed).abs() < 0.001, "{hertz} Hz came at {centre}");
        assert!((energy / RATE / (0.5 * 0.015 * (TAU / 4.0).sqrt()) - 1.0).abs() < 0.05);
    }
}

#[test]
fn it_recovers_from_what_is_no_sound() {
    let input =
        |time: f64| if time < 0.05 { [f64::NAN, f64::INFINITY, 1e38, 1e-40][(time * RATE) as usize % 4] } else { 0.5 };
    let mut rig = Rig::new("+ Voice :X-POSITION 1 | + Listener :X-Ear.BINAURAL true").playing(input);
    assert!(rig.run(0.2).error(0, 0.1, |_| 0.5) < 1e-4);
}
