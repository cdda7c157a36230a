//! Operators with far more choices than could be tried, which are taken apart.

use gomax_core::{Agent, Model, NoPlan, Strategy};

use crate::{atoms, compile, named, plan, replay};

fn each(count: usize, separator: &str, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(separator)
}

/// Knobs from 0 to 127 that all start at 64, and each move by up to 8 in one step.
fn knobs(count: usize) -> String {
    format!(
        "var {}: 0..127 var step: 0..16 operator Move({}) post({}, step := step + 1) state({})",
        each(count, ", ", |n| format!("k{n}")),
        each(count, ", ", |n| format!("d{n}: -8..8")),
        each(count, ", ", |n| format!("k{n} := k{n} + d{n}")),
        each(count, ", ", |n| format!("k{n} = 64")),
    )
}

fn target(knob: usize) -> i32 {
    (knob as i32 * 37 + 5) % 128
}

fn goal(count: usize) -> String {
    each(count, " ", |n| format!("k{n}={}", target(n))) + " step=16"
}

#[test]
fn each_knob_goes_as_low_as_still_lets_it_arrive() {
    for count in [8, 16, 30] {
        let mut values = vec![64; count];
        let step = |left: i32| {
            let turn = |(knob, value): (usize, &mut i32)| {
                let next = (*value - 8).max(0).max(target(knob) - 8 * left);
                format!(" {}", next - std::mem::replace(value, next))
            };
            "Move".to_string() + &values.iter_mut().enumerate().map(turn).collect::<String>()
        };
        let expected: Vec<_> = (0..16).rev().map(step).collect();
        let planner = compile(&knobs(count));
        assert_eq!(named(&planner, &plan(&planner, &goal(count), Strategy::Astar, 0).unwrap()), expected);
        assert_eq!(plan(&planner, "k3=127 step=7", Strategy::Astar, 0), Err(NoPlan::Unreachable));
    }
}

#[test]
fn the_random_and_the_greedy_searches_take_them_too() {
    let planner = compile(&knobs(8));
    let searches = [(Strategy::AstarRandom, 1), (Strategy::AstarRandom, 2), (Strategy::FfRandom, 3), (Strategy::Ff, 0)];
    let plans = searches.map(|(strategy, seed)| plan(&planner, &goal(8), strategy, seed).unwrap());
    assert!(plans.iter().all(|plan| replay(&planner, plan, &goal(8)) == 16));
    assert!(plans.windows(2).all(|pair| pair[0].steps != pair[1].steps));
}

#[test]
fn a_walk_goes_on_where_hardly_any_choice_applies_and_ends_where_none_does() {
    let mut agent = Agent::new(0);
    let planner = compile(&knobs(24).replace("= 64", "= 0"));
    agent.load(planner.clone()).unwrap();
    let walk = agent.inquire(&atoms(""), false).unwrap().wander(99, &mut || true).unwrap();
    assert_eq!(replay(&planner, &walk, "step=16"), 16);
}

#[test]
fn choices_that_cannot_be_taken_apart_are_refused_and_so_are_too_many_in_all() {
    let joint = knobs(8).replace("step := step + 1", "step := step + d0 + d1 + d2 + d3 + d4");
    let refusal = |text: &str| Model::parse(text.as_bytes()).unwrap_err().message;
    assert!(refusal(&joint).contains("over 1,048,576 parameter choices that cannot be taken apart"));
    assert!(refusal(&knobs(31)).contains("over 2^126 parameter choices in all"));
}
