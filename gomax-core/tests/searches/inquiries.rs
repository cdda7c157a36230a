//! `nearest`, `why` and `wander` against a look at every reachable state.

use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

use gomax_core::{Agent, Atom, Inquiry, NoPlan, Planner, Strategy};

use crate::{
    atoms, compile,
    generate::{Generator, goal_text, model_text},
    named,
    oracle::{Goal, Graph, Values, holds},
    parse,
    properties::{PLAIN_EFFORTS, efforts, model_count},
};

fn inquire(planner: &Arc<Planner>, facts: &str, goal: &str, strategy: Strategy, seed: u64) -> Inquiry {
    let mut agent = Agent::new(seed);
    agent.load(planner.clone()).unwrap();
    agent.set(&atoms(facts)).unwrap();
    agent.set_strategy(strategy);
    agent.inquire(&atoms(goal), true).unwrap()
}

fn reachable<'a>(graph: &'a Graph, from: &'a Values) -> BTreeSet<&'a Values> {
    let (mut seen, mut pending) = (BTreeSet::from([from]), vec![from]);
    while let Some(state) = pending.pop() {
        pending.extend(graph.0[state].iter().map(|edge| &edge.to).filter(|&to| seen.insert(to)));
    }
    seen
}

/// How many conditions are unmet, and how far each is from the nearest number that would do.
fn shortfall(goal: &Goal, state: &Values) -> (usize, i64) {
    let distance = |&(place, sign, value): &(usize, &'static str, i64)| {
        (0..).find(|by| [-by, *by].iter().any(|by| holds(&vec![(0, sign, value)], &[state[place] + by]))).unwrap()
    };
    (goal.iter().map(distance).filter(|&distance| distance > 0).count(), goal.iter().map(distance).sum())
}

/// Calls `check` with every compilation of random models, and states and goals of theirs.
fn each_question(mut check: impl FnMut(&Graph, &Values, &Goal, &dyn Fn(Strategy) -> Inquiry, &Planner, &str)) {
    for seed in 0..model_count(150) {
        let mut generator = Generator::new(seed);
        let model = if seed % 3 == 2 { generator.model_of_a_hard_kind() } else { generator.model() };
        let (text, graph) = (model_text(&model, 0), Graph::new(&model));
        // Each model is tried with one of the further efforts, in turn.
        let mut efforts = efforts();
        efforts[PLAIN_EFFORTS..].rotate_left(seed as usize % 10);
        efforts.truncate(PLAIN_EFFORTS + 1);
        let planners: Vec<_> =
            efforts.into_iter().map(|effort| Arc::new(Planner::with_effort(parse(&text), effort))).collect();
        for round in 0..4 {
            let from = if round % 2 == 0 { model.start.clone() } else { generator.state(&model.variables) };
            // Two states that can be reached give conditions that hold singly, but perhaps not together.
            let near = [0, 1].map(|half| match half + round {
                0 | 1 => generator.state(&model.variables),
                _ => crate::properties::wander(&mut generator, &graph, &from).clone(),
            });
            let mut goal = [generator.goal(&near[0]), generator.goal(&near[1])].concat();
            while goal.len() > 7 {
                goal.remove(generator.below(goal.len()));
            }
            let facts = goal_text(&from.iter().enumerate().map(|(place, &value)| (place, "=", value)).collect());
            let context = format!("from {facts} to {} in\n{text}", goal_text(&goal));
            for planner in &planners {
                let ask = |strategy| inquire(planner, &facts, &goal_text(&goal), strategy, seed);
                check(&graph, &from, &goal, &ask, planner, &context);
            }
        }
    }
}

#[test]
fn nearest_gives_the_canonical_plan_to_the_nearest_states() {
    let mut compromises = 0;
    each_question(|graph, from, goal, ask, planner, context| {
        let least = reachable(graph, from).iter().map(|state| shortfall(goal, state)).min().unwrap();
        let distances = graph.distances_to(|state| shortfall(goal, state) == least);
        for &strategy in Strategy::ALL {
            let approach = ask(strategy).nearest(&mut || true).unwrap_or_else(|error| panic!("{error}, {context}"));
            let steps = named(planner, &approach.plan);
            let edges = graph.follow(from, &steps);
            assert_eq!(shortfall(goal, edges.last().map_or(from, |edge| &edge.to)), least, "{strategy:?} {context}");
            assert_eq!(approach.unmet.len(), least.0, "{context}");
            match strategy {
                Strategy::Astar | Strategy::Bfs => {
                    assert_eq!(steps, graph.cheapest_plans(from, &distances, 1)[0], "{context}")
                }
                Strategy::Ff | Strategy::FfRandom => {}
                _ => assert_eq!(edges.iter().map(|edge| edge.cost).sum::<u64>(), distances[from], "{context}"),
            }
            compromises += usize::from(least.0 > 0 && !steps.is_empty());
        }
    });
    assert!(compromises > 2000, "too tame: {compromises}");
}

#[test]
fn why_gives_the_first_of_the_smallest_conflicts_and_the_values_that_are_left() {
    let mut sizes = HashMap::<usize, usize>::new();
    each_question(|graph, from, goal, ask, planner, context| {
        let states = reachable(graph, from);
        let part = |places: &[usize]| places.iter().map(|&place| goal[place]).collect::<Goal>();
        let sets =
            (0..1_usize << goal.len()).map(|bits| (0..goal.len()).filter(|at| bits >> at & 1 == 1).collect::<Vec<_>>());
        let conflicts = sets.filter(|set| !states.iter().any(|state| holds(&part(set), state)));
        let smallest = conflicts.min_by_key(|set| (set.len(), set.clone())).map(|set| part(&set)).unwrap_or_default();
        *sizes.entry(smallest.len()).or_default() += 1;

        let found = ask(Strategy::Astar).why(&mut || true).unwrap().unwrap_or_default();
        assert_eq!(found.len(), smallest.len(), "{context}");
        for (at, culprit) in found.iter().enumerate() {
            let read = |text: &str| planner.model().goal(&atoms(text)).ok();
            assert_eq!(read(&culprit.condition), read(&goal_text(&vec![smallest[at]])), "{context}");
            let others = [&smallest[..at], &smallest[at + 1..]].concat();
            let values: BTreeSet<_> =
                states.iter().filter(|state| holds(&others, state)).map(|state| state[smallest[at].0]).collect();
            assert_eq!(culprit.values, Some(values.into_iter().map(Atom::Integer).collect()), "{context}");
        }
    });
    assert!((0..=2).all(|size| sizes[&size] > 100), "too tame: {sizes:?}");
}

#[test]
fn a_conflict_is_found_among_many_variables_whose_states_could_never_be_listed() {
    let mut text = "literal open, left, right operator Open post(open)
        operator Left pre(open, !right) post(left) operator Right pre(open, !left) post(right)"
        .to_string();
    for n in 0..20 {
        text += &format!(" var v{n}: 0..20 operator Up{n} pre(open) post(v{n} := v{n} + 2)");
    }
    let levels: String = (0..20).map(|n| format!("v{n}=4 ")).collect();
    let ask = |goal: &str| inquire(&compile(&text), "", &format!("{levels} {goal}"), Strategy::Astar, 0);
    let conflict = ask("right left").why(&mut || true).unwrap().unwrap();
    assert_eq!(conflict.iter().map(|culprit| &culprit.condition).collect::<Vec<_>>(), ["right", "left"]);
    let approach = ask("right left v3>30").nearest(&mut || true).unwrap();
    assert_eq!((approach.plan.steps.len(), approach.unmet), (42, vec!["right".to_string(), "v3>30".into()]));
}

#[test]
fn a_name_is_no_nearer_for_being_declared_nearby() {
    let planner = compile("var m: {a, b, c, d} operator Go pre(m = a) post(m := c)");
    let approach = inquire(&planner, "", "m=d", Strategy::Astar, 0).nearest(&mut || true).unwrap();
    assert_eq!((approach.plan.steps.len(), approach.unmet), (0, vec!["m=d".to_string()]));
}

#[test]
fn a_walk_takes_legal_steps_evenly_and_ends_where_there_is_none() {
    each_question(|graph, from, _, ask, planner, context| {
        let steps = named(planner, &ask(Strategy::Astar).wander(20, &mut || true).unwrap());
        let end = graph.follow(from, &steps).last().map_or(from, |edge| &edge.to);
        assert!(steps.len() == 20 || graph.0[end].is_empty(), "{context}");
    });
    // Few of all steps apply in the second, so they are mostly listed and not drawn.
    for most in [3, 999] {
        let planner = compile(&format!("literal x operator A post(x) operator B(n: 1..{most}) pre(n < 4) post(!x)"));
        let walk = inquire(&planner, "", "", Strategy::Astar, 7).wander(2000, &mut || true).unwrap();
        for step in ["A", "B 1", "B 2", "B 3"] {
            let count = named(&planner, &walk).iter().filter(|name| *name == step).count();
            assert!(count.abs_diff(500) < 4 * 20, "{step}: {count}, where the deviation is 19.4");
        }
    }
}

#[test]
fn every_inquiry_stops_when_it_is_told_to() {
    let planner = compile("var a, b: 0..100000 operator Both(by: {1, 3}) post(a := a + by, b := b + 2)");
    let inquiry = inquire(&planner, "", "a=1 b=99999", Strategy::Bfs, 0);
    let outcomes = [
        inquiry.plan(&mut || false).map(drop),
        inquiry.nearest(&mut || false).map(drop),
        inquiry.why(&mut || false).map(drop),
        inquiry.wander(9999, &mut || false).map(drop),
    ];
    assert_eq!(outcomes, [Err(NoPlan::Interrupted); 4]);
}
