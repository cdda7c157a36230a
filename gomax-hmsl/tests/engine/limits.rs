//! Each limit holds at its edge and refuses what is past it.

use gomax_hmsl::{Atom, limits::MAX_FILE_BYTES};

use crate::rig::{Rig, trio};

#[test]
fn morphs() {
    let mut rig = Rig::new(&(0..65_536).map(|number| format!("var v{number} 0;")).collect::<String>());
    rig.check_refusal("action more", "limit", "65,536 morphs");
    rig.check("var v0 1; delete v1; action more", "");
}

#[test]
fn dimensions_and_values() {
    let mut rig = Rig::new(
        "shape wide 64; shape two 1; two add 0 1; shape turn 1; turn add 0 1 0; translator t 1; wide record 1",
    );
    rig.check_refusal("shape wide 65", "limit", "64 dimensions");
    rig.memory.arrays.insert("most".into(), vec![0.0; (1 << 20) - 6]);
    rig.check("shape big 1; big fromarray 0 most; two copy", "");
    let refused =
        ["two add 1", "two paste 0", "two clone turn", "two melisma 0 turn", "two mutate 0 turn turn 1 1 1 1"];
    for message in refused.into_iter().chain(["translator u 1", "t values 1 2", "wide fromarray 0 most", "note 1 1 1"])
    {
        rig.check(message, "= error limit");
        assert!(rig.complaints.pop().unwrap().contains("1,048,576 values"));
    }
    rig.check("two values 0; u translate 0; t translate 1", "= values two 0 1, = error name, = translate t 13");
    rig.check("big translate 0 t 1 17", "= error limit")
        .check("translator t 5; big remove 0 0; two add 1; delete big; two add 1 1", "");
}

#[test]
fn children_of_a_tstructure_and_points_of_a_metric() {
    let mut rig = trio(&format!("tstructure t{}; shape s 1; s add{}", " a".repeat(1024), " 1".repeat(4096)));
    rig.check_refusal("t add b", "limit", "1,024 children");
    rig.check("metric ocm 0 s s; s add 1; metric olm 0 s s", "= metric ocm 0, = metric olm 0");
    rig.check_refusal("metric ucd 0 s s", "limit", "4,096 points");
    let grids: String = (0..16).map(|number| format!("tstructure t{number}{};", " a".repeat(1024))).collect();
    rig.check(&grids, "= error limit").check("t15 start; delete t0; tstructure t0 a", "= error name");
    assert!(rig.complaints[0].contains("16,777,216 tendencies"));
}

#[test]
fn files() {
    let mut rig = trio("");
    rig.memory.files.insert("huge".into(), vec![b' '; MAX_FILE_BYTES + 1]);
    rig.check_refusal("read huge", "limit", "64 MiB");
    rig.check_refusal("a_ import huge", "limit", "64 MiB");
}

#[test]
fn morphs_within_morphs() {
    let levels: String = (1..200).map(|level| format!("collection c{level} parallel c{0} c{0};", level - 1)).collect();
    let mut rig = trio(&format!("collection c0 sequential a; {levels} structure other"));
    rig.check_refusal("collection top parallel c199", "limit", "200 morphs within");
    rig.check_refusal("c0 add other", "limit", "200 morphs within");
    (1..200).for_each(|level| _ = rig.check(&format!("c{level} remove 0 0"), ""));
    rig.check("c199 start; advance 10", "note 1 64 1, note 1 0 1, = done c199");
}

#[test]
fn steps_and_answers_within_one_another() {
    let mut rig = Rig::new("var depth 0; action a; a add depth set &(depth + 1); a add a fire; a on");
    rig.check("a fire; out &(depth)", "= error limit, 200");
    let mut rig = Rig::new("").answering(&[("ping", "out ping"), ("= error limit", "out ping")]);
    assert_eq!(rig.send("out ping").iter().filter(|line| *line == "= error limit").count(), 1);
    let ifs = "if 1 ".repeat(50_000);
    assert_eq!(Rig::new("").send_atoms(format!("{ifs}now").split(' ').map(Atom::from_word).collect()), ["= now 0"]);
}

#[test]
fn a_loop_that_takes_no_time_stops_everything() {
    for endless in [
        "shape z 2; z add 0 0; player loop z; loop repeat -1",
        "collection loop parallel; loop repeat -1",
        "production loop; loop add loop start",
        "b repeat 0; structure loop b; loop behavior weighted",
        "b startdelay 5; collection x sequential b; collection y sequential b; x repeat -1; y repeat -1; collection loop parallel x y",
        "action fork; fork add fork fire; fork add fork fire; fork on; production loop; loop add fork fire",
    ] {
        let mut rig = trio(endless);
        let lines = rig.send("a start; loop start; advance 50");
        assert_eq!(lines[lines.len() - 2..], ["note 1 0 1", "= error limit"], "{endless}");
        assert!(rig.complaints.len() <= 2 && rig.complaints.pop().unwrap().contains("100,000 events"));
        rig.check("c start", "note 3 64 1");
    }
}

#[test]
fn so_does_a_loop_through_the_patch() {
    let answers =
        &[("= done p", "p start"), ("= error limit", "p start; i play 1 1 0"), ("note 1 0 1", "i play 1 1 0")];
    for start in ["p start", "p repeat 0; p start", "i play 1 1 0"] {
        let lines = Rig::new("production p; instrument i").answering(answers).send(start);
        assert_eq!(lines.last().unwrap(), "= error limit");
    }
}

#[test]
fn the_most_events_that_fit_a_tick_can_come_at_every_tick() {
    Rig::new("production p; p repeat 100000; collection c sequential p; c repeat 2; c repeatdelay 1")
        .check("p start", "= done p")
        .check("p repeat 99990; c start; advance 1", "= done c")
        .check("p repeat 100001; p start", "= error limit");
}
