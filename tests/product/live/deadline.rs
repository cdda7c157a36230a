//! `deadline`, in the object, the command, OSC and the C API.

use std::{fmt::Write, process::Command};

use super::{STAIRS, outside::Server};
use crate::{
    c_api::Installed,
    command::on,
    sub_agents::pass_goals,
    support::{Folder, Host, Max, Pd, Rig, run},
};

const RANGE: &str = "a number of ms from 0 (no deadline) to 3,600,000 (an hour)";

/// A linear congruential generator of full period, so that the one plan for a goal has to be walked step by step.
const CHAIN: &str = "var x: 0..4194303 operator Next post(x := (5 * x + 1) % 4194304)";
/// More steps than a hundredth of a millisecond has units of work.
const CHAIN_STEPS: usize = 20_000;

fn chain_goal() -> String {
    format!("x={}", (0..CHAIN_STEPS).fold(0, |x, _| (5 * x + 1) % 4_194_304))
}

const BALLS: usize = 30;

/// A robot with two hands carries balls from room a to room b. Any plan is easy, and the cheapest is hard to prove.
/// Each operator sends its own name, and nothing makes `stuck` true.
fn gripper() -> String {
    let mut text = String::from("literal stuck, in_a, in_b, free0, free1 state(in_a, free0, free1)\n");
    let mut operators = String::new();
    let mut operator = |name: &str, pre: &str, post: &str| {
        writeln!(operators, "operator {name} pre({pre}) out({name}) post({post})").unwrap();
    };
    operator("Go_b", "in_a", "!in_a, in_b");
    operator("Go_a", "in_b", "!in_b, in_a");
    for ball in 0..BALLS {
        writeln!(text, "literal a{ball}, b{ball}, held0_{ball}, held1_{ball} state(a{ball})").unwrap();
        for (room, hand) in [("a", 0), ("a", 1), ("b", 0), ("b", 1)] {
            let (lies, held, free) = (format!("{room}{ball}"), format!("held{hand}_{ball}"), format!("free{hand}"));
            let which = format!("{room}_{ball}_{hand}");
            operator(
                &format!("Pick_{which}"),
                &format!("in_{room}, {lies}, {free}"),
                &format!("!{lies}, !{free}, {held}"),
            );
            operator(&format!("Drop_{which}"), &format!("in_{room}, {held}"), &format!("{lies}, {free}, !{held}"));
        }
    }
    text + &operators
}

fn gripper_goal() -> String {
    (0..BALLS).map(|ball| format!("b{ball}")).collect::<Vec<_>>().join(" ")
}

/// Replays the steps by the rules of the puzzle, and asserts that they bring every ball to room b.
#[track_caller]
fn assert_solves_gripper(steps: &[impl AsRef<str>]) {
    let (mut robot, mut rooms, mut hands) = ("a", [Some("a"); BALLS], [None; 2]);
    let number = |word: &str| word.parse::<usize>().unwrap();
    for step in steps.iter().map(AsRef::as_ref) {
        match step.split('_').collect::<Vec<_>>()[..] {
            ["Go", room] if room != robot => robot = room,
            ["Pick", room, ball, hand] if room == robot => {
                assert_eq!(rooms[number(ball)].take(), Some(room), "{step}");
                assert_eq!(hands[number(hand)].replace(ball), None, "{step}");
            }
            ["Drop", room, ball, hand] if room == robot => {
                assert_eq!(hands[number(hand)].take(), Some(ball), "{step}");
                rooms[number(ball)] = Some(room);
            }
            _ => panic!("'{step}' is no legal step in room {robot}"),
        }
    }
    assert_eq!(rooms, [Some("b"); BALLS]);
}

/// Asserts that a transcript is a legal plan, then `rough`, then the `caveats`, and then `last` with the plan's length.
#[track_caller]
fn assert_rough(lines: &[impl AsRef<str>], caveats: &[&str], last: &str) {
    let lines: Vec<_> = lines.iter().map(AsRef::as_ref).filter(|line| !line.starts_with('>')).collect();
    let length = lines.iter().position(|&line| line == "= rough").unwrap_or_else(|| panic!("not rough: {lines:?}"));
    let steps: Vec<_> = lines[..length].iter().map(|line| line.strip_prefix("= step ").unwrap_or(line)).collect();
    assert_solves_gripper(&steps);
    assert_eq!(lines[length + 1..], [caveats, &[&format!("= {last} {length}")]].concat());
}

/// What the agents of `rig` say to a script. The wait at its end is for a search on another thread.
fn answers(rig: &Rig, host: impl Host, script: &[&str]) -> Vec<String> {
    let mut lines = rig.play(host, &[script, &[">60000"]].concat());
    lines.retain(|line| !line.starts_with('>'));
    lines
}

#[test]
fn a_plan_that_is_proved_in_time_is_as_without_a_deadline() {
    Rig::new(STAIRS).check(
        "> deadline 50\n> goal n=2\nat 1\nat 2\n= done 2\n> deadline 12.5\n> plan n=3\n= step Step 1\n= planned 1
         > deadline 3.6e+06\n> goal n=1 n=2\n! ...no plan leads there...\n= error unreachable
         > async 1\n> goal n=1\n>2\nat 1\n= done 1",
    );
    assert_eq!(on(STAIRS, &["run", "--strict"], b"deadline 0.75; goal n=1").out, "at 1\n= done 1\n");

    let plain = on(STAIRS, &["plan", "n=2", "--deadline", "50"], b"");
    assert_eq!((plain.code, &*plain.out, &*plain.err), (0, "at 1\nat 2\n", ""));
    let mut expected = on(STAIRS, &["plan", "n=2", "--json"], b"").json();
    assert_eq!(expected.get("rough"), None);
    expected["rough"] = false.into();
    assert_eq!(on(STAIRS, &["plan", "n=2", "--json", "--deadline", "50"], b"").json(), expected);
}

#[test]
fn no_plan_by_the_deadline_is_error_limit_until_it_is_lifted() {
    let (goal, failure) = (chain_goal(), "! ...no plan was found by the deadline...\n= error limit");
    Rig::new(CHAIN).check(&format!(
        "> deadline 0.01\n> goal {goal}\n{failure}\n> plan {goal}\n{failure}\n> why {goal}\n{failure}
         > nearest 1\n> goal {goal}\n{failure}\n> nearest 0
         > async 1\n> goal {goal}\n>30000\n{failure}\n> async 0\n> state\n= state x=0
         > deadline 0\n> goal {goal}\n= done {CHAIN_STEPS}"
    ));
}

#[test]
fn a_refused_deadline_leaves_the_old_one() {
    let mut transcript = String::from("> deadline 0.01\n");
    for value in ["-1", "-0.5", "3600001", "nan", "soon", "5 6"] {
        writeln!(transcript, "> deadline {value}\n! deadline takes {RANGE}, and got '{value}'").unwrap();
    }
    Rig::new(CHAIN).check(&format!(
        "{transcript}> deadline\n! ...and got nothing\n> deadline 1e+30\n! deadline takes...
         > goal {}\n! ...by the deadline...\n= error limit",
        chain_goal()
    ));
}

#[test]
fn the_command_has_exit_codes_for_a_missed_and_for_a_refused_deadline() {
    let goal = chain_goal();
    let missed = on(CHAIN, &["plan", &goal, "--deadline", "0.01"], b"");
    assert!(missed.code == 4 && missed.out.is_empty() && missed.err.contains("by the deadline"), "{}", missed.err);
    assert_eq!(on(CHAIN, &["plan", &goal, "--deadline", "0.01", "--json"], b"").json()["error"], "limit");
    assert_eq!(on(CHAIN, &["plan", &goal, "--deadline", "0", "--json"], b"").json()["cost"], CHAIN_STEPS);
    let strict = on(CHAIN, &["run", "--strict"], format!("deadline 0.01; goal {goal}").as_bytes());
    assert_eq!((strict.code, &*strict.out), (4, "= error limit\n"));

    for value in ["-1", "-1e-9", "3600000.5", "NaN", "inf", "-inf", "soon", ""] {
        let flag = on(STAIRS, &["plan", "n=1", "--deadline", value], b"");
        assert!(flag.code == 2 && flag.out.is_empty() && flag.err.contains(RANGE), "{value}: {}", flag.err);
        let message = on(STAIRS, &["run", "--strict"], format!("deadline {value}").as_bytes());
        assert!(message.code == 1 && message.err.contains(RANGE), "{value}: {}", message.err);
    }
}

#[test]
fn the_server_takes_a_deadline_and_refuses_a_bad_one() {
    let folder = Folder::new();
    let server = Server::new(&folder.write("m.gomax", CHAIN), &[]);
    let (client, goal) = (server.client(), format!("/gomax/goal {}", chain_goal()));
    client.ask("/gomax/deadline 0.01", &[]);
    for value in ["-1", "NaN", "inf", "1e9"] {
        client.ask(&format!("/gomax/deadline {value}"), &[&format!("/gomax/console gomax: deadline takes {RANGE}...")]);
    }
    client.ask(&goal, &["/gomax/console ...", "/gomax/error limit"]);
    client.ask("/gomax/deadline 0", &[]);
    client.ask(&goal, &[&format!("/gomax/done {CHAIN_STEPS}")]);
}

#[test]
fn a_c_program_misses_a_deadline_on_any_budget() {
    let (installed, folder, goal) = (Installed::new(), Folder::new(), format!("goal {}", chain_goal()));
    let player = installed.compile(&["cc"], "tests/c/player.c", "gomax-static");
    let model = folder.write("m.gomax", CHAIN);
    for budget in ["0", "1", "10000"] {
        let printed =
            run(Command::new(&player).arg(&model).args([budget, "deadline 0.01", &goal, "deadline 0", &goal]));
        let statuses: Vec<_> = printed.lines().filter(|line| !line.starts_with('>')).collect();
        assert!(statuses[0].starts_with("= error no plan was found by the deadline"), "{printed}");
        assert_eq!(statuses[1..], [format!("= done {CHAIN_STEPS}")]);
    }
}

/// The deadline passes when there is a plan, but no proof that it is the cheapest.
mod rough {
    use super::*;

    #[test]
    fn a_legal_plan_goes_out_and_is_the_same_with_async_with_a_pace_and_in_max() {
        let (rig, goal) = (Rig::new(&gripper()), format!("> goal {}", gripper_goal()));
        let blocking = answers(&rig, Pd::with_library(), &["> deadline 50", &goal]);
        assert_rough(&blocking, &[], "done");
        for mode in ["> async 1", "> pace 10"] {
            assert_eq!(answers(&rig, Pd::with_library(), &["> deadline 50", mode, &goal]), blocking, "{mode}");
        }
        assert_eq!(answers(&rig, Max::new(), &["> deadline 50", &goal]), blocking);
    }

    #[test]
    fn plan_lists_the_steps_that_goal_takes_and_the_next_plan_is_not_rough() {
        let (rig, goal) = (Rig::new(&gripper()), gripper_goal());
        let listed = answers(&rig, Pd::with_library(), &["> deadline 50", &format!("> plan {goal}")]);
        assert_rough(&listed, &[], "planned");

        let steps: Vec<_> = listed.iter().filter_map(|line| line.strip_prefix("= step ")).collect();
        let (steps, length) = (steps.join("\n"), steps.len());
        rig.check(&format!("> deadline 50\n> goal {goal}\n{steps}\n= rough\n= done {length}\n> goal {goal}\n= done 0"));
    }

    #[test]
    fn it_comes_before_near() {
        let rig = Rig::new(&gripper());
        for (selector, last) in [("goal", "done"), ("plan", "planned")] {
            let script = ["> deadline 50", "> nearest 1", &format!("> {selector} stuck {}", gripper_goal())];
            assert_rough(&answers(&rig, Pd::with_library(), &script), &["= near stuck"], last);
        }
    }

    #[test]
    fn a_master_goes_on_after_a_sub_agents_rough_plan() {
        let mut rig = Rig::new(&format!("literal x operator Ask out(goal {}, after) post(x)", gripper_goal()));
        rig.add_agent("sub", &gripper());
        let master = rig.agent;
        pass_goals(&mut rig, master, "sub");
        for [mode, sub_mode] in [["> async 0", ">sub async 0"], ["> async 1", ">sub async 1"]] {
            let lines = answers(&rig, Pd::with_library(), &[">sub deadline 50", mode, sub_mode, "> goal x"]);
            let steps: Vec<_> = lines.iter().filter_map(|line| line.strip_prefix("sub: ")).collect();
            assert_solves_gripper(&steps);
            let statuses: Vec<_> = lines.iter().filter(|line| line.contains('=')).collect();
            assert_eq!(statuses, ["sub=: rough", &format!("sub=: done {}", steps.len()), "= done 1"], "{mode}");
            assert_eq!(lines[lines.len() - 2], "after");
        }
    }

    #[test]
    fn the_command_tells_of_it_and_succeeds() {
        let (model, goal) = (gripper(), gripper_goal());
        let plain = on(&model, &["plan", &goal, "--deadline", "50"], b"");
        let steps: Vec<_> = plain.out.lines().collect();
        assert_solves_gripper(&steps);
        assert!(plain.code == 0 && plain.err.starts_with("rough: ") && plain.err.lines().count() == 1, "{}", plain.err);

        let json = on(&model, &["plan", &goal, "--deadline", "50", "--json"], b"");
        assert_eq!((json.code, &*json.err), (0, ""));
        assert_eq!((&json.json()["rough"], &json.json()["cost"]), (&true.into(), &steps.len().into()));

        let script = format!("deadline 50; goal {goal}");
        let strict = on(&model, &["run", "--strict"], script.as_bytes());
        assert_eq!((strict.code, strict.out), (0, format!("{}= rough\n= done {}\n", plain.out, steps.len())));
        let lines = on(&model, &["run", "--json"], script.as_bytes()).out;
        assert_eq!(lines.lines().nth(steps.len()), Some(r#"{"status":["rough"]}"#));
    }

    #[test]
    fn the_server_tells_of_it() {
        let folder = Folder::new();
        let server = Server::new(&folder.write("m.gomax", gripper()), &[]);
        let client = server.client();
        // The pace keeps the plan from overrunning the socket's buffer.
        for message in ["deadline 50", "pace 2", &format!("goal {}", gripper_goal())] {
            client.send(&format!("/gomax/{message}"));
        }
        let mut steps = Vec::new();
        let status = loop {
            let answer = client.receive();
            let Some(step) = answer.strip_prefix("/gomax/out ") else { break answer };
            steps.push(step.to_string());
        };
        assert_solves_gripper(&steps);
        assert_eq!([status, client.receive()], ["/gomax/rough", &format!("/gomax/done {}", steps.len())]);
    }

    #[test]
    fn a_c_program_gets_the_same_plan_on_any_budget() {
        let (installed, folder, goal) = (Installed::new(), Folder::new(), format!("goal {}", gripper_goal()));
        let player = installed.compile(&["cc"], "tests/c/player.c", "gomax-static");
        let model = folder.write("m.gomax", gripper());
        let play = |budget| run(Command::new(&player).arg(&model).args([budget, "deadline 50", &goal, &goal]));
        let whole = play("0");
        let first = whole.strip_suffix(&format!("> {goal}\n= done 0\n")).expect("the second plan is not rough");
        assert_rough(&first.lines().collect::<Vec<_>>(), &[], "done");
        assert_eq!([play("1"), play("10000")], [whole.as_str(); 2]);
    }
}
