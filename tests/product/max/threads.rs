//! Overdrive: messages on two threads, and audio on a third.

use crate::{
    messages::LADDER,
    support::{Max, Rig, studio::Studio},
};

const COUNTER: &str = "var n: 0..5 operator Step(by: {1, -1}) out(at &(n + by)) post(n := n + by)";

/// The main agent counts, and the script's `meanwhile` happens as each of its messages goes out.
fn interrupted() -> Rig {
    let mut rig = Rig::new(COUNTER);
    rig.patch.hang(rig.agent, 0, &["meanwhile"]);
    rig
}

#[test]
fn a_goal_from_the_other_thread_follows_the_plan_that_is_going_out() {
    for max in [Max::new(), Max::new().with("-timer")] {
        interrupted().check_in(
            max,
            ">max meanwhile main goal n=1\n> goal n=3\nat 1\nat 2\nat 3\n= done 3\nat 2\nat 1\n= done 2",
        );
    }
}

#[test]
fn a_file_is_read_on_the_main_thread_and_later_messages_wait_their_turn() {
    Rig::with_box("gomax", &[("ladder.gomax", LADDER)]).check_in(
        Max::new().with("-timer"),
        ">max hold 1\n> parse ladder\n> goal armed\n>max hold 0\n= parsed 3\narm\n= done 1\n> goal key=61\nkey 61\n= done 1",
    );
}

#[test]
fn an_object_may_be_freed_while_the_scheduler_is_in_its_output() {
    let rig = interrupted();
    let lines = rig.play(
        Max::new().with("-timer").checking_memory(),
        &[&format!(">max meanwhile max free {}", rig.agent), "> goal n=5", "> goal n=0"],
    );
    // Its cords are cut at some point of the plan.
    let whole = ["> goal n=5", "at 1", "at 2", "at 3", "at 4", "at 5", "= done 5"];
    assert!(lines[1..lines.len() - 1].iter().zip(whole).all(|(found, expected)| found == expected), "{lines:?}");
    assert_eq!(lines.last().unwrap(), "> goal n=0");
}

#[test]
fn goals_that_race_give_whole_plans() {
    let script = [
        ">max main main goal n=5",
        ">max main main goal n=2",
        ">max timer main goal n=0",
        ">max timer main parse",
        ">max race 500",
    ];
    let (mut at, mut steps, mut plans) = (0_i32, 0, 0);
    for line in Rig::new(COUNTER).play(Max::new(), &script).iter().filter(|line| !line.starts_with('>')) {
        let (kind, number) =
            line.rsplit_once(' ').map(|(kind, number)| (kind, number.parse::<i32>().unwrap())).unwrap();
        match kind {
            "at" => (steps, _) = (steps + 1, assert_eq!((number - std::mem::replace(&mut at, number)).abs(), 1)),
            "= done" => {
                assert!(number == std::mem::take(&mut steps) && [0, 2, 5].contains(&at));
                plans += 1;
            }
            "= parsed" => (at, _) = (0, assert_eq!(steps, 0)),
            _ => panic!("{line}"),
        }
    }
    assert_eq!(plans, 1500);
}

#[test]
fn sound_is_made_and_measured_under_a_flood_from_both_threads() {
    let mut studio = Studio::granwave();
    studio.patch.object("table sound 3000");
    let ear = studio.patch.chain(&["r ear", "spectral~ 64"]);
    studio.patch.connect(studio.object, 0, ear, 0);
    studio.patch.hang(ear, 0, &["print heard"]);
    let script = "sound const 0.5; main speed 0.5; main start; pd dsp 1
        max main main voices 50; max main main sample sound; max main main table sound; max main ear average 3
        max main pd dsp 1; max timer main voices 300; max timer main harmonics 1 0.5; max timer main stats
        max timer ear analyze sound; max race 300; 50 main stats";
    let console = studio.play_in(Max::new(), script);
    let count = |start: &str| console.iter().filter(|line| line.starts_with(start)).count();
    assert!(count("out: stats") == 301 && count("heard: ") > 300 && count("error") == 0, "{console:?}");
    assert!(!console.last().unwrap().ends_with(": 0 0"));
}
