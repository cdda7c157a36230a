//! The verbs of shapes, and the transformations.

use crate::rig::Rig;

fn riff() -> Rig {
    Rig::new("shape s 2; s add 1 10 2 20 3 30 4 40; shape t 2")
}

#[test]
fn one_clipboard_serves_all_shapes() {
    riff()
        .check("s cut 1 2; t paste 0; t paste 1; s values 0; t values 1", "= values s 1 4, = values t 20 20 30 30")
        .check("s copy; s paste 2; s values 1; s remove; s values 1", "= values s 10 40 10 40, = values s");
}

#[test]
fn limits_clip_four_verbs_and_go_with_a_clone() {
    riff()
        .check("s limits 1 15 35; s reverse 1; s put 0 1 99; s round 1; s values 1", "= values s 99 30 20 10")
        .check("s transpose 1 0 0 0; s scale 1 2 1 1; s invert 1 12 2 2; s values 1", "= values s 35 35 15 10")
        .check("shape u 5; u clone s; u randomize 1 50 60; u values 1", "= values u 35 35 35 35")
        .check("u limits 1; u transpose 1 10; u set 1 1 7 8; u values 1", "= values u 45 7 8 45");
}

#[test]
fn halves_round_up_and_minus_1_takes_every_dimension() {
    Rig::new("shape s 2; s add 0.5 -0.5 -1.5 2.49 0.49999999999999994 -0.2")
        .check("s round -1; s values 0; s values 1", "= values s 1 -1 0, = values s 0 2 0");
}

#[test]
fn scrambling_keeps_points_whole_or_other_dimensions_still() {
    let mut rig = riff();
    rig.check("seed 3; s scramble -1", "");
    let (mut first, second) = (rig.numbers("s values 0"), rig.numbers("s values 1"));
    assert!(!first.is_sorted() && first.iter().zip(&second).all(|(a, b)| a * 10.0 == *b));
    rig.check("s scramble 1 1 3", "");
    assert_eq!((rig.numbers("s values 0"), rig.numbers("s values 1")[0]), (first.clone(), second[0]));
    first.sort_by(f64::total_cmp);
    assert_eq!(first, [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn arrays_resize_their_receiver() {
    let mut rig = riff();
    rig.memory.arrays.extend([("short".into(), vec![0.5]), ("long".into(), vec![7.0; 5])]);
    rig.check("s fromarray 1 long; s values 0; s values 1", "= values s 1 2 3 4 0, = values s 7 7 7 7 7");
    rig.check("s fromarray 0 short; s toarray 1 long; s values 0", "= values s 0.5");
    assert_eq!(rig.memory.arrays["long"], [7.0]);
}

#[test]
fn the_four_modes_translate_values_or_intervals() {
    for (mode, expected) in [(1, "21 27 23"), (2, "10 7 -3"), (3, "10 17 14"), (4, "10 37 60")] {
        Rig::new("shape s 1; s add 10 13 11; s limits 0 0 1; translator t; t function 2 * x + 1")
            .check(&format!("s translate 0 t {mode}; s values 0"), &format!("= values s {expected}"));
    }
}

#[test]
fn a_melisma_keeps_to_its_range_and_shares_out_durations() {
    Rig::new("shape s 3; s add 9 50 1 7 60 2 8 64 3 5 70 4; shape turn 2; turn add 0 1 0 4 0 3; shape t 1; t add 6 10")
        .check("s melisma 1 turn 1 2; s melisma 1 turn 0 0", "")
        .check(
            "s values 0; s values 1; s values 2",
            "= values s 9 3 4 8 5, = values s 50 60 64 64 70, = values s 1 2 2 3 4",
        )
        .check("turn put 1 2 4; t melisma 0 turn; t values 0", "= values t 6 10 10");
}

#[test]
fn evolve_follows_the_bell_curves() {
    let mut rig = Rig::new("shape o 2; o add 1 10 2 20; shape t 2; t add 9 50 9 30; shape a 1");
    let bell = |g: f64| 1.5 * (-g * g / 2.0).exp();
    for step in 0..7 {
        let (of_origin, of_target) = (bell(3.2 * f64::from(step) / 6.0), bell(3.2 - 3.2 * f64::from(step) / 6.0));
        for (word, sum) in [("", 1.0), ("level", of_origin + of_target)] {
            let found = rig.numbers(&format!("a evolve 1 o t {step} 7 1.5 0 {word}; a values 1"));
            let expected = [(10.0, 50.0), (20.0, 30.0)].map(|(o, t)| (o * of_origin + t * of_target) / sum);
            assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9));
        }
    }
    rig.check("a values 0", "= values a 1 2");
}
