//! The natural models of the benchmark. Their limits here are in work, which is the same on every machine.

use std::{fs, path::PathBuf, sync::Arc, task::Poll};

use gomax_core::{Agent, Atom, Inquiry, NoPlan, Planner, Strategy, limits::WORK_PER_MS};

use crate::{atoms, compile, named, plan, replay, search};

const BEAT: u64 = 500 * WORK_PER_MS;

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../benches/natural")
}

fn natural(name: &str) -> Arc<Planner> {
    compile(&fs::read_to_string(folder().join(format!("{name}.gomax"))).unwrap())
}

fn inquiry(name: &str, goal: &str) -> Inquiry {
    let mut agent = Agent::new(0);
    agent.load(natural(name)).unwrap();
    agent.inquire(&atoms(goal), true).unwrap()
}

fn within_a_beat() -> impl FnMut() -> bool {
    let mut slices = 0..BEAT / Inquiry::SLICE;
    move || slices.next().is_some()
}

#[test]
fn every_goal_is_planned_at_its_known_cost_or_refused_within_a_beat() {
    let mut count = 0;
    for path in fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().unwrap() != "goals" {
            continue;
        }
        let planner = natural(path.file_stem().unwrap().to_str().unwrap());
        for (expected, goal) in fs::read_to_string(&path).unwrap().lines().map(|line| line.split_once('\t').unwrap()) {
            let found = match search(&planner, planner.model().start(), goal, Strategy::Astar, 0).step(BEAT) {
                Poll::Ready(Ok(plan)) => replay(&planner, &plan, goal).to_string(),
                Poll::Ready(Err(NoPlan::Unreachable)) => "none".into(),
                other => format!("{other:?}"),
            };
            let is_within = |most: &str| found.parse::<u64>().is_ok_and(|cost| cost <= most.parse().unwrap());
            assert!(
                found == expected || expected.strip_prefix("<=").is_some_and(is_within),
                "{path:?}, {goal}: {found}"
            );
            count += 1;
        }
    }
    assert_eq!(count, 171);
}

/// The file has what release 918fbec printed: a model, a goal, a search, a seed and the steps.
#[test]
fn seeds_give_the_plans_of_the_first_release() {
    for line in include_str!("seeded-plans.txt").lines() {
        let [name, goal, strategy, seed, steps] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let planner = natural(name);
        let found = plan(&planner, goal, Strategy::named(strategy).unwrap(), seed.parse().unwrap()).unwrap();
        assert_eq!(named(&planner, &found).join(", "), steps, "{name}, {goal}, {strategy}");
    }
}

#[test]
fn nearest_gives_up_the_condition_that_is_least_far_from_the_rule() {
    // Above a cutoff of 100 the resonance is at most 60. Knobs move by 8 at the most. Partials stay 40 Hz apart.
    for (name, goal, unmet, end) in [
        ("synth12", "cutoff=120 resonance=100", "cutoff=120", "cutoff=100 resonance=100"),
        ("synth12", "cutoff=120 resonance=70 attack=9", "resonance=70", "cutoff=120 resonance=60 attack=9"),
        ("knobs4", "step=8 a=127 b=0", "step=8", "step=16 a=127 b=0"),
        ("partials", "f2=700 f3=690", "f2=700", "f2=650 f3=690"),
    ] {
        let approach = inquiry(name, goal).nearest(&mut within_a_beat()).unwrap();
        assert_eq!(approach.unmet, [unmet], "{name}");
        replay(&natural(name), &approach.plan, end);
    }
}

#[test]
fn why_lists_the_values_that_a_rule_leaves() {
    let conflict = inquiry("synth12", "attack=9 cutoff=120 resonance=100").why(&mut within_a_beat()).unwrap().unwrap();
    let up_to = |most| Some((0..=most).map(Atom::Integer).collect());
    let found: Vec<_> = conflict.into_iter().map(|culprit| (culprit.condition, culprit.values)).collect();
    assert_eq!(found, [("cutoff=120".into(), up_to(100)), ("resonance=100".into(), up_to(60))]);
}

#[test]
fn a_slow_model_is_told_from_a_quick_one_and_its_rule_is_named() {
    assert_eq!(natural("synth12").slowness(), None);
    // Twelve sources on a grid of 8 by 8 keep apart, which leaves them hardly any room to pass.
    let mut text: String =
        (0..12).map(|n| format!("var x{n}, y{n}: 0..7 state(x{n} = {}, y{n} = {})\n", n % 4 * 2, n / 4 * 3)).collect();
    for n in 0..12 {
        let apart = |m| format!("abs(x{n} + dx - x{m}) > 1 || abs(y{n} + dy - y{m}) > 1");
        let rules: Vec<_> = (0..12).filter(|&m| m != n).map(apart).collect();
        text += &format!(
            "operator Move{n}(dx: -1..1, dy: -1..1) pre({}) post(x{n} := x{n} + dx, y{n} := y{n} + dy)\n",
            rules.join(", ")
        );
    }
    let line = compile(&text).slowness().unwrap();
    assert!(line.contains("the rule on 'x") && line.contains("in the operator 'Move"), "{line}");
}
