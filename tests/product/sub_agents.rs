//! Agents that send goals to one another, and to themselves.

use crate::support::{Patch, Rig};

/// Counts up, asking the same of its sub-agent at each step.
const MASTER: &str = "var n: 0..9 operator Next out(goal n=&(n + 1), after &(n + 1)) post(n := n + 1)";
/// Counts up to 2 and no further.
const SHORT: &str = "var n: 0..9 operator Next pre(n < 2) out(at &(n + 1)) post(n := n + 1)";
const COUNTER: &str = "var n: 0..9 operator Next out(at &(n + 1)) post(n := n + 1)";

pub fn pass_goals(rig: &mut Rig, from: usize, to: &str) {
    rig.patch.hang(from, 0, &["route goal", "list prepend goal", "list trim", &format!("s {to}")]);
}

fn master_of(model: &str) -> Rig {
    let mut rig = Rig::new(MASTER);
    rig.add_agent("sub", model);
    let master = rig.agent;
    pass_goals(&mut rig, master, "sub");
    rig
}

/// The main agent counts, and sends itself `message` on the way to 2.
fn looped(message: &str) -> Rig {
    let mut rig = Rig::new(COUNTER);
    rig.patch.hang(rig.agent, 0, &["route at", "select 2", &format!("{message}("), "s main"]);
    rig
}

const FAILS_AT_THE_THIRD_STEP: &str = "
    > goal n=4
    goal n=1\nsub: at 1\nsub=: done 1\nafter 1
    goal n=2\nsub: at 2\nsub=: done 1\nafter 2
    goal n=3\n! 'goal n=3': no plan...\nsub=: error unreachable
    ! ...a sub-agent failed...\n= error aborted";

#[test]
fn a_sub_agent_finishes_before_its_master_goes_on() {
    master_of(SHORT).check("> goal n=1\ngoal n=1\nsub: at 1\nsub=: done 1\nafter 1\n= done 1");
}

#[test]
fn a_failure_stops_the_master_at_once_and_keeps_its_state() {
    master_of(SHORT).check(&format!(
        "{FAILS_AT_THE_THIRD_STEP}\n> state\n= state n=0\n>sub state\nsub=: state n=2
         >sub reset\n> goal n=1\ngoal n=1\nsub: at 1\nsub=: done 1\nafter 1\n= done 1"
    ));
}

#[test]
fn partial_keeps_the_completed_steps() {
    master_of(SHORT).check(&format!("> partial 1\n{FAILS_AT_THE_THIRD_STEP}\n> state\n= state n=2"));
}

#[test]
fn a_failure_in_the_last_message_still_aborts() {
    let mut rig = Rig::new("var n: 0..1 operator Only out(goal nothing) post(n := 1)");
    rig.add_agent("sub", SHORT);
    let master = rig.agent;
    pass_goals(&mut rig, master, "sub");
    rig.check("> goal n=1\ngoal nothing\n! ...\nsub=: error goal\n! ...\n= error aborted\n> state\n= state n=0");
}

#[test]
fn a_failure_climbs_through_abstractions_and_both_spellings_of_the_name() {
    let mut inner = Patch::default();
    inner.chain(&["r deepest", "gomax/gomax"]);
    let mut rig = Rig::new(MASTER);
    rig.folder.write("parts/inner.pd", inner.to_string());
    rig.patch.object("parts/inner");
    let (master, middle) = (rig.agent, rig.add_agent("middle", MASTER));
    pass_goals(&mut rig, master, "middle");
    pass_goals(&mut rig, middle, "deepest");
    rig.check_in(
        crate::support::Pd::with_library().option("-path", crate::support::library().parent().unwrap()),
        "> goal n=2\ngoal n=1\nmiddle: goal n=1\n! ...no model...
         ! ...sub-agent...\nmiddle=: error aborted\n! ...sub-agent...\n= error aborted
         > state\n= state n=0\n>middle state\nmiddle=: state n=0",
    );
}

#[test]
fn other_failures_leave_a_master_alone() {
    let mut rig = Rig::new(COUNTER);
    rig.add_agent("sub", SHORT);
    rig.patch.hang(rig.agent, 0, &["set nothing(", "s sub"]);
    rig.patch.hang(rig.agent, 1, &["route done", "goal n=5(", "s sub"]);
    rig.check(
        ">sub goal n=9\n! ...\nsub=: error unreachable
         > goal n=1\nat 1\n! 'set nothing'...\nsub=: error goal\n= done 1\n! ...\nsub=: error unreachable
         > state\n= state n=1",
    );
}

#[test]
fn what_comes_back_from_its_own_output_is_busy() {
    for message in ["goal n=9", "parse main.gomax", "set n=7", "set n=1", "reset"] {
        looped(message).check(&format!(
            "> goal n=3\nat 1\nat 2\n! '{message}': ...busy...\n= error busy\nat 3\n= done 3\n> state\n= state n=3"
        ));
    }
}

#[test]
fn a_ring_of_agents_aborts_them_all() {
    let mut rig = Rig::new(MASTER);
    let (master, sub) = (rig.agent, rig.add_agent("sub", MASTER));
    pass_goals(&mut rig, master, "sub");
    pass_goals(&mut rig, sub, "main");
    rig.check(
        "> goal n=1\ngoal n=1\nsub: goal n=1\n! ...\n= error busy\n! ...\nsub=: error aborted\n! ...\n= error aborted",
    );
}

#[test]
fn an_echo_of_the_step_is_ignored() {
    looped("set n=2").check("> goal n=3\nat 1\nat 2\nat 3\n= done 3");
    let mut sends_the_old_value = Rig::new("var n: 0..9 operator Next out(&(n)) post(n := n + 1)");
    sends_the_old_value.patch.hang(sends_the_old_value.agent, 0, &["list prepend set n", "s main"]);
    sends_the_old_value.check("> goal n=2\n0\n1\n= done 2");
}

#[test]
fn the_state_changes_only_when_the_plan_is_over() {
    looped("state").check("> goal n=2\nat 1\nat 2\n= state n=0\n= done 2");
}

#[test]
fn abort_fails_the_plan_that_is_going_out_and_no_later_one() {
    let aborted = "at 1\nat 2\n! ...abort came...\n= error aborted\n> state";
    looped("abort").check(&format!(
        "> goal n=3\n{aborted}\n= state n=0\n> partial 1\n> goal n=3\n{aborted}\n= state n=1
         > set n=5\n> abort\n> goal n=6\nat 6\n= done 1"
    ));
}

#[test]
fn done_may_start_the_next_goal() {
    let mut rig = Rig::new(COUNTER);
    rig.patch.hang(rig.agent, 1, &["route done", "select 1", "goal n=3(", "s main"]);
    rig.check("> goal n=1\nat 1\n= done 1\nat 2\nat 3\n= done 2");
}
