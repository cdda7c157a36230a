//! The clocks, and being late.

use crate::rig::{Rig, trio};

/// Wakes the engine whenever it asks, until `ms`. Returns each line with its time.
fn run(rig: &mut Rig, ms: f64) -> Vec<(f64, String)> {
    let mut lines = Vec::new();
    while let Some(alarm) = rig.engine.alarm().filter(|&alarm| alarm <= ms) {
        rig.ms = alarm;
        rig.engine.wake(alarm);
        lines.extend(rig.outputs().into_iter().map(|line| (alarm, line)));
    }
    rig.ms = ms;
    lines
}

fn times(rig: &mut Rig, ms: f64) -> Vec<f64> {
    run(rig, ms).into_iter().map(|(time, _)| (time * 1e6).round() / 1e6).collect()
}

#[test]
fn an_hour_at_an_awkward_rate_ends_on_the_exact_tick() {
    for (pace, ticks) in [("rate 60", 216_000), ("tempo 97 7", 40_740), ("rate 44.1", 158_760)] {
        let mut rig = Rig::hosted();
        rig.check(&format!("{pace}; job j 3; j add out &(now); j startdelay 3; j start"), "");
        let lines = run(&mut rig, 3_600_000.001);
        assert!(lines.iter().zip(1..).all(|((_, line), run)| *line == (3 * run).to_string()));
        assert_eq!(lines.len(), ticks / 3);
        assert!((lines[lines.len() - 1].0 - 3_600_000.0).abs() < 1e-6);
    }
}

#[test]
fn a_new_tempo_takes_over_in_the_middle_of_a_wait() {
    let mut rig = Rig::hosted();
    rig.check("tempo 60 1; job j 1; j add out beat; j start", "beat");
    assert_eq!(times(&mut rig, 1500.0), [1000.0]);
    rig.check("tempo 120 1", "");
    assert_eq!(times(&mut rig, 2300.0), [1750.0, 2250.0]);
}

#[test]
fn a_host_that_is_late_loses_no_event_and_no_time() {
    let mut rig = Rig::hosted();
    rig.check("job j 10; j add out &(now); j add if &(now = 10) rate 500; j start", "0");
    rig.ms = 55.0;
    rig.check("now", "10, 20, 30, = now 32");
    assert_eq!(times(&mut rig, 70.0), [70.0]);
}

#[test]
fn no_alarm_is_set_while_nothing_is_due() {
    let mut rig = Rig::hosted();
    let mut alarm_after = |text| (rig.send(text), rig.engine.alarm()).1;
    assert_eq!(alarm_after("action a; perform all"), None);
    assert_eq!(alarm_after("job j 5000; j start"), Some(5000.0));
    assert_eq!(alarm_after("a on"), Some(1.0));
    assert_eq!(alarm_after("stop"), None);
    assert_eq!(alarm_after("clock manual; j start"), None);
}

#[test]
fn a_change_of_clock_stops_everything_and_counts_from_0() {
    let mut rig = trio("");
    rig.check("advance 7; a start", "note 1 64 1");
    rig.ms = 500.0;
    rig.check("clock host; now", "note 1 0 1, = now 0");
    rig.ms = 520.5;
    rig.check("now; jump 100; now", "= now 20, = now 120");
    rig.ms = 521.0;
    rig.check("now", "= now 121");
}

#[test]
fn an_epochal_job_catches_up_and_a_durational_one_does_not() {
    let job = "instrument i; job j 10; j add i play &(60 + count) 90 12;";
    Rig::new(&format!("{job} j toolate 15"))
        .check("j start; jump 35; advance 5", "note 60 90 1, note 60 0 1, note 61 90 1, note 62 90 1");
    Rig::new(&format!("{job} j toolate 15; j schedule durational"))
        .check_times("j start; jump 35; advance 10", "0 note 60 90 1, 35 note 61 90 1, 45 note 62 90 1");
    Rig::new("job j 1; j add out &(count)").check("j start; j toolate 1; jump 5", "0, 1");
    assert_eq!(Rig::new("job j 1000; j add out run").send("j start; jump 30000").len(), 1 + 18);
}

#[test]
fn a_stamp_comes_once_a_tick_before_music_and_done_only() {
    trio("var v 0; production p").check(
        "stamp 1; call x; a_ values 0; p start; out y; advance 1; out z",
        "= call x, = values a_ 10, = now 0, = done p, y, = now 1, z",
    );
}

#[test]
fn a_product_that_is_whole_in_decimals_is_not_rounded_down_past_that() {
    let mut rig =
        Rig::new("shape a 2; a add 90 60; a scale 0 0.7; player p a; p duty 1 1; translator t 0 1 2 3; t modulus 4");
    rig.send("p start; advance 62");
    assert_eq!(rig.send("advance 1"), ["note 60 0 1", "= done p"]);
    assert_eq!(rig.send("t translate &(90 * 0.7)"), ["= translate t 63"]);
}
