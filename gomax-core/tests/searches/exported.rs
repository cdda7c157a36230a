//! The SAS export, read back and solved by a plain search.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
};

use gomax_core::sas;

use crate::{
    atoms,
    generate::{Generator, goal_text, model_text},
    oracle::Graph,
    parse,
    properties::wander,
};

/// The lines between each `begin_NAME` and `end_NAME`.
fn blocks<'a>(text: &'a str, name: &str) -> Vec<Vec<&'a str>> {
    let (begin, end) = (format!("begin_{name}\n"), format!("end_{name}\n"));
    text.split(&begin).skip(1).map(|block| block.split(&end).next().unwrap().lines().collect()).collect()
}

fn numbers(line: &str) -> Vec<i64> {
    line.split(' ').map(|word| word.parse().unwrap()).collect()
}

fn cheapest(text: &str) -> Option<u64> {
    let rows = |lines: &[&str]| -> Vec<Vec<i64>> {
        let count = numbers(lines[0])[0] as usize;
        lines[1..=count].iter().map(|line| numbers(line)).collect()
    };
    let operator = |lines: &Vec<&str>| {
        let prevail = rows(&lines[1..]);
        (rows(&lines[2 + prevail.len()..]), prevail, lines[lines.len() - 1].parse::<u64>().unwrap())
    };
    let operators: Vec<_> = blocks(text, "operator").iter().map(operator).collect();
    assert!(text.contains(&format!("end_goal\n{}\n", operators.len())));
    let goal = rows(&blocks(text, "goal")[0]);
    let start: Vec<_> = blocks(text, "state")[0].iter().flat_map(|line| numbers(line)).collect();
    assert!(!goal.is_empty() && start.len() == blocks(text, "variable").len());

    let (mut open, mut closed) = (BinaryHeap::from([Reverse((0, start))]), HashSet::new());
    while let Some(Reverse((cost, state))) = open.pop() {
        let hold = |facts: &[Vec<i64>]| facts.iter().all(|fact| state[fact[0] as usize] == fact[1]);
        if hold(&goal) {
            return Some(cost);
        }
        if !closed.insert(state.clone()) {
            continue;
        }
        for (effects, prevail, step_cost) in &operators {
            if hold(prevail) && effects.iter().all(|effect| [-1, state[effect[1] as usize]].contains(&effect[2])) {
                let mut next = state.clone();
                effects.iter().for_each(|effect| next[effect[1] as usize] = effect[3]);
                open.push(Reverse((cost + step_cost, next)));
            }
        }
    }
    None
}

#[test]
fn an_exported_task_has_the_same_cheapest_cost() {
    for seed in 0..150 {
        let mut generator = Generator::new(seed);
        let model = generator.model();
        let (text, graph) = (model_text(&model, 0), Graph::new(&model));
        let near = wander(&mut generator, &graph, &model.start);
        let goal = generator.goal(near);
        let parsed = parse(&text);
        let parsed_goal = parsed.goal(&atoms(&goal_text(&goal))).unwrap();
        let expected = graph.distances(&goal).get(&model.start).copied();
        assert_eq!(cheapest(&sas::export(parsed, &parsed_goal).unwrap()), expected, "{goal:?} in\n{text}");
    }
}
