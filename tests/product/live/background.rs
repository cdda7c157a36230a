//! `async` and `watch`. A wait for another thread is long, since it must hold on a loaded machine.

use super::{HOPELESS, STAIRS};
use crate::support::{Pd, Rig};

#[test]
fn a_goal_returns_at_once_and_a_new_one_replaces_it() {
    Rig::new(STAIRS).check(
        "> async 1\n> goal n=2\n> state\n= state n=0\n>2\nat 1\nat 2\n= done 2
         > goal n=9\n> goal n=1\n>2\nat 1\n= done 1
         > goal n=3\n> set n=5\n>2\nat 4\nat 3\n= done 2
         > goal n=9\n> stop\n= stopped\n>100\n> goal n=1 n=2\n>2\n! ...no plan...\n= error unreachable",
    );
}

#[test]
fn a_hopeless_search_can_be_replaced_or_stopped_and_goes_with_its_object() {
    let mut rig = Rig::new(HOPELESS);
    rig.check(
        "> async 1\n> limit 1e9\n> goal a=501 b=500 d=500\n>30\n> get c\n= value c 0
         > goal c=1\n>2\nc 1\n= done 1\n> goal a=501 b=500 d=500\n>30\n> stop\n= stopped\n>30\n> goal a=501 b=500 d=500\n>30",
    );
    rig.patch.object("pd scratch");
    rig.check_in(
        Pd::with_library(),
        ">pd-scratch obj 0 0 r made\n>pd-scratch obj 0 0 gomax main\n>pd-scratch connect 0 0 1 0
         >made async 1\n>made watch 1\n>made goal a=501 b=500 d=500\n>made why a=501 b=500 d=500\n>30\n>pd-scratch clear\n>30",
    );
}

#[test]
fn a_long_search_gives_the_same_plan_as_a_blocking_one() {
    let rig = Rig::new(
        "var a, b: 0..400 operator Go(x: 0..3, y: 0..3) pre(x != y) out(&(x) &(y)) post(a := a + x, b := b + y)",
    );
    for search in ["> search bfs", "> search astar-random", "> search ff"] {
        let plan = |mode| {
            let lines = rig.play(Pd::with_library(), &[mode, search, "> seed 3", "> goal a=200 b=157", ">60000"]);
            lines.into_iter().filter(|line| !line.starts_with('>')).collect::<Vec<_>>()
        };
        let blocking = plan("> async 0");
        assert!(blocking.len() > 60 && blocking.last().unwrap().starts_with("= done"));
        assert_eq!(plan("> async 1"), blocking);
    }
}

#[test]
fn an_async_search_keeps_the_beat_of_the_plan_that_it_replaces() {
    Rig::new(STAIRS)
        .check("> async 1\n> pace 100\n> goal n=9\n>2\nat 1\n>99\n> goal n=0\n>0.25\n>0.25\nat 0\n= done 1");
}

/// A rig in which `>edit add LINE` and `>edit write FILE cr` save a file.
fn edited(model: &str) -> Rig {
    let mut rig = Rig::new(model);
    rig.patch.chain(&["r edit", "textfile"]);
    rig
}

fn save(text: &str) -> String {
    format!(">edit clear\n>edit add {text}\n>edit write main.gomax cr\n>30000")
}

#[test]
fn a_saved_model_takes_over_with_the_state_that_still_fits() {
    let rig = edited("literal on var n: 0..9 var k: 0..9 var gone: 0..9 var kind: 0..9");
    rig.check(&format!(
        "> set on n=7 k=7 gone=7 kind=1\n> watch 1\n>1000
         {}\n= parsed 1\n> state\n= state n=7 k=2 !kind fresh=3 on
         {}\n! ...main.gomax:1:...\n= error parse\n> goal n=8\nup\n= done 1
         > watch 0\n{}\n> watch 1\n>30000\n= parsed 0\n> state\n= state n=8",
        save("var n: 0..20 var k: 2..5 literal kind var fresh: 3..4 literal on operator Up out(up) post(n := n + 1)"),
        save("var n: 0..20 oops"),
        save("var n: 0..8")
    ));
}

#[test]
fn an_emptied_file_is_passed_over() {
    edited(STAIRS).check(&format!("> set n=7\n> watch 1\n{}\n> state\n= state n=7", save("")));
}

#[test]
fn a_paced_plan_goes_on_in_the_saved_model() {
    edited(STAIRS).check(&format!(
        "> watch 1\n> pace bang\n> goal n=7\n> bang\nat 1\n{}\n= parsed 1\n> bang\nleap\n> bang\nleap\n= done 2",
        save("var n: 0..9 operator Leap out(leap) post(n := n + 3)")
    ));
}
