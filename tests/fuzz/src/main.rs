//! Feeds bytes to the parser that `PARSER` names, and then uses what it made of them. Any panic is a fault.
//!
//! Without the feature `libfuzzer` it plays the files that it is given, to show a fault again.

#![cfg_attr(feature = "libfuzzer", no_main)]

mod bench;

use std::sync::Arc;

use bench::Bench;
use gomax_core::{Agent, Effort, Model, Planner};

#[cfg(feature = "libfuzzer")]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| feed(bytes));

#[cfg(not(feature = "libfuzzer"))]
fn main() {
    std::env::args_os().skip(1).for_each(|path| feed(&std::fs::read(path).unwrap()));
}

const MODEL: &[u8] = b"literal armed, muted; var key: 60..72; var n: {1, 5, 8}; var mode: {major, minor}
    operator Arm post(armed) operator Step(by: {2, -2}) pre(armed) out(key &(key + by)) post(key := key + by)
    operator Mode(to: {major, minor}) pre(key < 66) out(mode &(to)) post(mode := to, n := 5)
    var level[1..3]: 0..2; literal kick[1..2]; define load = sum(level); define calm = load < 2; always(load <= 4)
    operator Fade(i: 1..3, by: {1, -1}) out(&(level)) post(level[i] := level[i] + by, kick[i])";

fn feed(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    match std::env::var("PARSER").expect("PARSER names a parser").as_str() {
        "models" => model(bytes),
        "goals" => {
            let bench = Bench::new("gomax", MODEL).send("parse input").send("limit 1000");
            text.lines().filter(|line| !line.contains("wander")).fold(bench, |bench, line| bench.send(line).wait(2));
        }
        "scenes" => _ = Bench::new("gomax_gui", bytes).send("read input").draw().check_saving(),
        "scores" => {
            let bench = Bench::new("hmsl", bytes).send("read input").check_saving();
            let names = text.lines().filter_map(|line| line.split_whitespace().nth(1)).take(12);
            names.fold(bench, |bench, name| bench.send(&format!("{name} start")).wait(2));
        }
        "tables" => _ = Bench::new("grcontrol", bytes).send("read input").send("0").send("1 1").check_saving(),
        "commands" => {
            let bench = Bench::new("ensemble~", include_bytes!("../../../models/duo.xml")).send("read input");
            text.lines()
                .fold(bench, |bench, line| bench.send(&format!("/ensemble/{line}")).play())
                .check_saving()
                .play();
        }
        "worlds" => _ = Bench::new("ensemble~", bytes).send("read input").play().check_saving().play(),
        other => panic!("there is no parser {other}"),
    }
}

/// With little effort, so that many inputs are tried.
fn model(bytes: &[u8]) {
    let Ok(model) = Model::parse(bytes) else { return };
    let (mut effort, mut agent) = (Effort::default(), Agent::new(0));
    (effort.grounding, effort.tables, effort.graphs, effort.patterns) = (20_000, 20_000, 50_000, 20_000);
    effort.head_start = 10_000;
    agent.load(Arc::new(Planner::with_effort(model, effort))).unwrap();
    let briefly = || {
        let mut slices = 0..24;
        move || slices.next().is_some()
    };
    let Ok(walk) = agent.inquire(&[], false).unwrap().wander(3, &mut briefly()) else { return };
    let steps = walk.steps.len() as u32;
    agent.perform(walk);
    while agent.next_event().is_some() {}

    // Where a walk has been, a search can go.
    let (model, end) = agent.present().unwrap();
    let goal: Vec<_> = model.facts(end).map(|(name, value)| gomax_core::Atom::Symbol(value.as_fact(name))).collect();
    agent.reset().unwrap();
    assert_ne!(agent.inquire(&goal, false).unwrap().plan(&mut briefly()), Err(gomax_core::NoPlan::Unreachable));

    // And in as many steps, by a search or a draw.
    agent.set_steps(steps, steps).unwrap();
    agent.set_blend(true);
    for variety in [0.0, 1.0] {
        agent.set_variety(variety);
        assert_ne!(agent.inquire(&goal, false).unwrap().plan(&mut briefly()), Err(gomax_core::NoPlan::Unreachable));
    }
}
