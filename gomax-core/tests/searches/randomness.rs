//! Which plans the random searches draw, and how often.

use std::{collections::HashMap, sync::Arc};

use gomax_core::{Effort, Planner, Strategy};

use crate::{
    compile,
    generate::{Generator, goal_text, model_text},
    named,
    oracle::Graph,
    parse, plan,
    properties::wander,
};

const DRAWS_PER_PLAN: usize = 150;

fn tally(planner: &Arc<Planner>, goal: &str, strategy: Strategy, draws: usize) -> HashMap<Vec<String>, usize> {
    let mut counts = HashMap::new();
    for seed in 0..draws as u64 {
        *counts.entry(named(planner, &plan(planner, goal, strategy, seed).unwrap())).or_default() += 1;
    }
    counts
}

/// Pearson's statistic against an even draw from `counts.len()` plans, with its degrees of freedom.
fn chi_squared(counts: &HashMap<Vec<String>, usize>) -> (f64, f64) {
    let expected = counts.values().sum::<usize>() as f64 / counts.len() as f64;
    (counts.values().map(|&count| (count as f64 - expected).powi(2) / expected).sum(), counts.len() as f64 - 1.0)
}

fn assert_even((statistic, freedom): (f64, f64)) {
    // The statistic has mean `freedom` and variance twice that.
    assert!(statistic < freedom + 5.0 * (2.0 * freedom).sqrt() + 5.0, "{statistic} with {freedom} degrees of freedom");
}

#[test]
fn on_random_models_bfs_random_is_even_and_astar_random_misses_no_plan() {
    let (mut tried, mut total) = (0, (0.0, 0.0));
    for seed in 1000.. {
        let mut generator = Generator::new(seed);
        let model = generator.model();
        let graph = Graph::new(&model);
        let near = wander(&mut generator, &graph, &model.start);
        let goal = generator.goal(near);
        let cheapest = graph.cheapest_plans(&model.start, &graph.distances(&goal), 17);
        if !(4..=16).contains(&cheapest.len()) {
            continue;
        }
        let planner = compile(&model_text(&model, 0));
        for strategy in [Strategy::BfsRandom, Strategy::AstarRandom] {
            let counts = tally(&planner, &goal_text(&goal), strategy, DRAWS_PER_PLAN * cheapest.len());
            assert!(
                counts.len() == cheapest.len() && cheapest.iter().all(|plan| counts.contains_key(plan)),
                "model {seed}"
            );
            if strategy == Strategy::BfsRandom {
                let (statistic, freedom) = chi_squared(&counts);
                assert_even((statistic, freedom));
                total = (total.0 + statistic, total.1 + freedom);
            }
        }
        tried += 1;
        if tried == 30 {
            break;
        }
    }
    assert_even(total);
}

#[test]
fn bfs_random_is_even_where_independent_plans_differ_in_length() {
    // x reaches 2 by one leap or two steps. With y's two steps that makes 3 + 6 plans.
    let planner = compile(
        "var x, y: 0..2
         operator Leap post(x := x + 2) cost(2) operator Step post(x := x + 1) operator Y post(y := y + 1)",
    );
    let counts = tally(&planner, "x=2 y=2", Strategy::BfsRandom, 9000);
    assert_eq!(counts.len(), 9);
    assert_even(chi_squared(&counts));
}

#[test]
fn bfs_random_counts_more_plans_than_a_float_holds() {
    // Every level has three times the plans by way of Wide that it has by way of Narrow, 4^900 in all.
    let planner = compile("var n: 0..900 operator Wide(way: 1..3) post(n := n + 1) operator Narrow post(n := n + 1)");
    let steps = named(&planner, &plan(&planner, "n=900", Strategy::BfsRandom, 1).unwrap());
    for third in steps.chunks(300) {
        let narrow = third.iter().filter(|step| *step == "Narrow").count();
        assert!((45..105).contains(&narrow), "{narrow} of 300");
    }
}

#[test]
fn ff_random_breaks_ties_at_random() {
    let mut effort = Effort::default();
    effort.graphs = 0;
    let model = "literal a, b, c, on; operator On post(on) operator A pre(on) post(a) operator B pre(on) post(b) operator C pre(on) post(c)";
    let planner = Arc::new(Planner::with_effort(parse(model), effort));
    assert_eq!(tally(&planner, "a b c", Strategy::FfRandom, 200).len(), 6);
    assert_eq!(tally(&planner, "a b c", Strategy::Ff, 20).len(), 1);
}
