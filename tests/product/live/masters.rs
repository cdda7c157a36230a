//! Masters that wait for their sub-agents, and those that cannot.

use super::{HOPELESS, STAIRS};
use crate::{sub_agents::pass_goals, support::Rig};

/// At each step it asks its sub-agent for twice as much.
const MASTER: &str = "var m: 0..9 operator Next out(goal n=&(2 * m + 2), after &(m + 1)) post(m := m + 1)";

fn family(master: &str, sub: &str) -> Rig {
    let mut rig = Rig::new(master);
    rig.add_agent("sub", sub);
    let master = rig.agent;
    pass_goals(&mut rig, master, "sub");
    rig
}

#[test]
fn a_paced_master_waits_and_then_takes_its_next_beat() {
    family(MASTER, STAIRS).check(
        ">sub pace 130\n> pace 100\n> goal m=2\ngoal n=2\nsub: at 1
         >129\n> state\n= state m=0\n>5\nsub: at 2\nsub=: done 2\nafter 1\n> state\n= state m=1
         >65\n>2\ngoal n=4\nsub: at 3\n>140\nsub: at 4\nsub=: done 2\nafter 2\n= done 2",
    );
}

#[test]
fn an_async_master_waits_for_an_async_sub_agent() {
    family(MASTER, STAIRS).check(
        ">sub async 1\n> async 1\n> goal m=2\n>50
         goal n=2\nsub: at 1\nsub: at 2\nsub=: done 2\nafter 1
         goal n=4\nsub: at 3\nsub: at 4\nsub=: done 2\nafter 2\n= done 2",
    );
}

#[test]
fn a_plain_master_only_sets_its_sub_agent_going() {
    family(MASTER, STAIRS).check(
        ">sub pace 100\n> goal m=2\ngoal n=2\nsub: at 1\nafter 1\ngoal n=4\nafter 2\n= done 2
         >350\nsub: at 2\nsub: at 3\nsub: at 4\nsub=: done 3",
    );
}

#[test]
fn a_late_failure_aborts_the_master_that_waits_and_no_one_else() {
    let mut rig = family("literal x operator Ask out(goal a=1 b=2 d=3, after) post(x)", HOPELESS);
    rig.add_agent("other", STAIRS);
    rig.check(
        ">sub async 1\n>sub limit 1000\n>other pace 30000\n>other goal n=2\nother: at 1
         > pace 10\n> goal x\ngoal a=1 b=2 d=3
         >29000\n! ...limit of 1,000...\nsub=: error limit\n! ...a sub-agent failed...\n= error aborted\n> state\n= state !x
         >2000\nother: at 2\nother=: done 2
         > pace 0\n> goal x\ngoal a=1 b=2 d=3\nafter\n= done 1\n>29000\n! ...limit of 1,000...\nsub=: error limit",
    );
}

#[test]
fn one_who_only_gives_the_beat_is_no_master() {
    let mut rig = family(MASTER, "var n: 0..9");
    let drummer = rig.add_agent("drummer", "var d: 0..9 operator Hit out(bang) post(d := d + 1)");
    rig.patch.hang(drummer, 0, &["s main"]);
    rig.check(
        "> pace bang\n> goal m=1\n>drummer goal d=2\ndrummer: bang
         goal n=2\n! ...no plan...\nsub=: error unreachable\n! ...a sub-agent failed...\n= error aborted
         drummer: bang\ndrummer=: done 2",
    );
}

#[test]
fn a_master_turns_round_after_the_step_that_it_waits_in() {
    family(MASTER, STAIRS).check(
        ">sub pace 50\n> pace 100\n> goal m=4\ngoal n=2\nsub: at 1\n> goal m=1
         >60\nsub: at 2\nsub=: done 2\nafter 1\n= done 0",
    );
}

#[test]
fn either_of_the_two_may_be_stopped() {
    let start = ">sub pace 50\n> pace 100\n> goal m=4\ngoal n=2\nsub: at 1";
    family(MASTER, STAIRS)
        .check(&format!("{start}\n>sub stop\nsub=: stopped\n>5\n! ...was stopped...\n= error aborted"));
    family(MASTER, STAIRS)
        .check(&format!("{start}\n> stop\n= stopped\n>500\nsub: at 2\nsub=: done 2\n> state\n= state m=0"));
}
