//! Plans that go out step by step, and turn round on the way.

use super::STAIRS;
use crate::support::{Pd, Rig};

/// The main agent sends itself `message` as it steps to 2.
fn looped(model: &str, message: &str) -> Rig {
    let mut rig = Rig::new(model);
    rig.patch.hang(rig.agent, 0, &["route at", "select 2", &format!("{message}("), "s main"]);
    rig
}

#[test]
fn steps_go_out_on_the_beat_and_the_state_follows() {
    Rig::new(STAIRS).check(
        "> pace 100\n> goal n=3\nat 1\n> get n\n= value n 1
         >99.875\n>0.25\nat 2\n> get n\n= value n 2
         >99.75\n>0.25\nat 3\n= done 3
         >10\n> goal n=2\nat 2\n= done 1
         > goal n=2\n= done 0
         > pace 0\n> goal n=0\nat 1\nat 0\n= done 2",
    );
}

#[test]
fn a_long_plan_does_not_drift() {
    let rig = Rig::new("var n: 0..3000 operator Up post(n := n + 1)");
    rig.check("> pace 0.75\n> goal n=3000\n>2249.125\n> get n\n= value n 2999\n>0.25\n= done 3000");
}

#[test]
fn a_new_goal_turns_the_plan_round_and_keeps_the_beat() {
    Rig::new(STAIRS).check(
        "> pace 100\n> goal n=9\nat 1\n>130\nat 2
         > goal n=0\n>69\n>2\nat 1
         > goal n=11\n! ...11...\n= error goal\n> goal n=1 n=2\n! ...no plan...\n= error unreachable
         >100\nat 0\n= done 2
         > goal n=5\nat 1\n> goal n=1\n= done 0\n>500",
    );
}

#[test]
fn a_plan_that_answers_done_takes_the_next_beat() {
    for mode in [0, 1] {
        let mut rig = Rig::new("var n: 0..999 operator Up out(at &(n + 1)) post(n := n + 1)");
        rig.patch.hang(rig.agent, 1, &["route done", "wander 1(", "s main"]);
        let lines =
            rig.play(Pd::with_library(), &["> pace 100", &format!("> async {mode}"), "> wander 1", ">950", "> stop"]);
        assert_eq!(lines.iter().filter(|line| line.starts_with("at ")).count(), 10, "{lines:?}");
    }
}

#[test]
fn set_is_feedback() {
    Rig::new("literal jammed var n: 0..9 operator Up pre(!jammed) out(at &(n + 1)) post(n := n + 1)").check(
        "> pace 100\n> goal n=6\nat 1\n>50\n> set n=4\n>49\n>2\nat 5
         > set n=5\n> set n=44\n! ...\n= error goal\n>100\nat 6\n= done 2
         > goal n=9\nat 7\n> set jammed\n! 'goal n=9': no plan...\n= error unreachable
         >500\n> state\n= state jammed n=7",
    );
}

#[test]
fn what_comes_back_within_a_step_counts_once_the_step_is_out() {
    let model = "var n: 0..9 operator Step(by: {1, -1}) out(at &(n + by), end) post(n := n + by)";
    let start = "> pace 100\n> goal n=5\nat 1\nend\n>101\nat 2\nend";
    looped(model, "set n=4").check(&format!("{start}\n>100\nat 5\nend\n= done 1"));
    looped(model, "set n=2").check(&format!("{start}\n>300\nat 3\nend\nat 4\nend\nat 5\nend\n= done 5"));
    looped(model, "goal n=1").check(&format!("{start}\n>100\nat 1\nend\n= done 1"));
    looped(model, "stop").check(&format!("{start}\n= stopped\n>500\n> state\n= state n=2"));
    looped(model, "stop").check("> goal n=5\nat 1\nend\nat 2\nend\n= stopped\n> state\n= state n=2");
    looped(model, "abort").check(
        "> pace 100\n> goal n=5\nat 1\nend\n>101\nat 2\n! ...abort came...\n= error aborted\n> state\n= state n=1",
    );
    looped(STAIRS, "reset")
        .check("> pace 100\n> goal n=3\nat 1\n>201\nat 2\n! ...busy...\n= error busy\nat 3\n= done 3");
}

#[test]
fn bangs_can_be_the_beat() {
    Rig::new(STAIRS).check(
        "> bang\n! ...send pace bang first
         > pace bang\n> bang\n> goal n=3\n>1000\n> bang\nat 1\n> bang\nat 2
         > goal n=0\n> bang\nat 1\n> bang\nat 0\n= done 2\n> bang\n> goal n=0\n= done 0
         > async 1\n> goal n=2\n> bang\nat 1\n> pace 0\nat 2\n= done 2",
    );
    looped(STAIRS, "bang").check("> pace bang\n> goal n=4\n> bang\nat 1\n> bang\nat 2\nat 3\n> bang\nat 4\n= done 4");
}

#[test]
fn the_pace_may_change_on_the_way() {
    Rig::new(STAIRS).check(
        "> pace 1000\n> goal n=5\nat 1\n>100\n> pace 200\n>99\n>2\nat 2
         >149\n> pace 50\nat 3\n>49\n>2\nat 4\n> pace 0\nat 5\n= done 5
         > pace -1\n! pace takes...\n> pace fast\n! pace takes...",
    );
}

#[test]
fn stop_reset_parse_and_abort_each_end_a_plan() {
    Rig::new(STAIRS).check(
        "> stop\n= stopped\n> pace 100\n> goal n=9\nat 1\n>150\nat 2\n> stop\n= stopped\n>500\n> state\n= state n=2
         > goal n=9\nat 3\n> abort\n! ...\n= error aborted\n>500\n> state\n= state n=3
         > goal n=9\nat 4\n> reset\n= stopped\n>500\n> state\n= state n=0
         > goal n=9\nat 1\n> parse absent\n! ...\n= error file\n>101\nat 2\n> parse main\n= stopped\n= parsed 1\n>500",
    );
}

#[test]
fn a_walk_repeats_by_its_seed_at_any_pace() {
    let rig = Rig::new(STAIRS);
    let walk = |settings: &[&str]| {
        let lines = rig.play(Pd::with_library(), &[settings, &["> wander 30", ">400"]].concat());
        lines.into_iter().filter(|line| !line.starts_with('>')).collect::<Vec<_>>()
    };
    let lines = walk(&["> seed 4"]);
    let places: Vec<i32> = lines.iter().filter_map(|line| line.strip_prefix("at ")?.parse().ok()).collect();
    assert!(
        places.len() == 30 && places.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1) && lines[30] == "= done 30"
    );
    assert_eq!(walk(&["> seed 4", "> pace 10", "> async 1"]), lines);
    assert_ne!(walk(&["> seed 5"]), lines);
    Rig::new("var n: 0..2 operator Up out(up) post(n := n + 1)")
        .check("> wander 0\n= done 0\n> wander 9\nup\nup\n= done 2\n> wander 2e6\n! ...at most 1,000,000...");
}
