//! From points to notes, and translators.

use crate::rig::{Rig, trio};

#[test]
fn rests_are_velocity_0_and_the_rest_value() {
    let mut rig = Rig::new("shape s 3; s add 1 0 90 1 5 0 1 7 80; instrument i 3; i offset 0.5; player p s i");
    rig.check_times("p start; advance 3", "2 note 7.5 80 3, 3 = done p");
    rig.check_times("i rest 7; p start; advance 3", "3 note 0.5 90 3, 6 = done p");
    rig.check_times("i rest off; p start; advance 3", "6 note 0.5 90 3, 8 note 7.5 80 3, 9 = done p");
    rig.check("i play 60 0 5", "");
}

#[test]
fn a_pitch_that_sounds_on_the_channel_is_ended_first_and_only_once() {
    Rig::new("instrument i; instrument other 2")
        .check("i play 60 90 10; other play 60 70 3; advance 2", "note 60 90 1, note 60 70 2")
        .check("i play 60 80 20; advance 19", "note 60 0 1, note 60 80 1, note 60 0 2")
        .check("advance 50", "note 60 0 1");
}

#[test]
fn a_note_ends_as_it_began_whatever_happens_to_its_instrument() {
    trio("instrument i 5; a instrument i")
        .check("a start; i channel 6; i offset 12; delete i; advance 10", "note 1 64 5, note 1 0 5, = done a")
        .check("a start", "note 1 64 1");
}

#[test]
fn send_gives_whole_points_and_no_ends() {
    Rig::new("shape s 4; s add 5 0 0 0.25 5 1 2 3; instrument i; i interpreter send light; i offset 9; player p s i")
        .check("p start; advance 10", "light 5 0 0 0.25, light 5 1 2 3, = done p")
        .check("i interpreter note; p start; advance 5", "note 10 2 1");
}

#[test]
fn a_missing_dimension_is_told_of_once_a_run() {
    let mut rig = Rig::new("shape s 1; s add 5 5 5; player p s");
    rig.check("p start; advance 15", "= error args, = done p");
    assert!(rig.complaints[0].contains("'p' reads dimension 1, which 's' lacks"));
}

#[test]
fn a_table_wraps_with_its_modulus_and_rounds_down() {
    let table = [0.0, 3.0, 7.0];
    let mut rig = Rig::new("translator t 0 3 7; t modulus 10; t offset 0.5; translator empty; empty offset 4");
    for x in -7_i32..7 {
        let expected = table[x.rem_euclid(3) as usize] + f64::from(10 * x.div_euclid(3)) + 0.5;
        assert_eq!(rig.numbers(&format!("t translate {}", f64::from(x) + 0.75)), [expected]);
    }
    rig.check("empty translate 2.5", "= translate empty 2.5");
}

#[test]
fn a_table_in_a_shape_is_read_live_until_the_shape_goes() {
    Rig::new("shape s 2; s add 9 1 9 5; translator t 100; t function x; t table s 1")
        .check("t translate 3; s add 9 6; t translate 3", "= translate t 17, = translate t 13")
        .check("t function x / 2; t translate 3; t function", "= translate t 1.5")
        .check("shape s 1; t translate 3; delete s; t translate 0", "= translate t 3, = translate t 100");
}

#[test]
fn play_goes_through_offset_and_gamut() {
    Rig::new("var v 1; translator t; t function 2 * x + v; instrument i; i offset 3; i gamut t").check(
        "i play 0 90 1; v set 5; i play 0 90 1; i gamut off; i play 0 90 1",
        "note 7 90 1, note 11 90 1, note 3 90 1",
    );
}

#[test]
fn expressions_are_real_and_may_be_joined_to_words() {
    Rig::new("var v 3; shape s 2; s add 1 2 3 4; production p1; p1 add out one")
        .check("out &(7 / 2) &(floor(7 / 2)) &(-1 % 12) &(min(v : 1.5)) &(v > 2) &(x) &(count)", "3.5 3 11 1.5 1 0 0")
        .check("out key=&(v * 2) &( v )&(v)x", "key=6 33x")
        .check("v take s 1 1; p&(v - 3) start", "one, = done p1")
        .check("if 0 out no; if 2 out yes; if 1 if 0 out no; if &(v = 0) out &(1 / 0)", "yes")
        .check("if &(v = 4) p1 put 0 out &(v); v set 9; p1 start", "9, = done p1");
}

#[test]
fn after_a_failed_step_the_rest_still_run() {
    let mut rig = Rig::new("production p; p add out &(1 / count); p add nobody start; p add out rest");
    rig.check("p start", "= error args, = error name, rest, = done p");
    assert!(rig.complaints[1].starts_with("a step of 'p': 'nobody start'"));
}
