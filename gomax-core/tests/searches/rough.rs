//! Searches under a deadline.

use std::{sync::Arc, task::Poll};

use gomax_core::{NoPlan, Options, Planner, Search, limits::WORK_PER_MS};

use crate::{
    atoms,
    competition::gripper,
    compile,
    generate::{Generator, goal_text, model_text},
    named,
    oracle::{Graph, holds},
    parse,
    properties::{efforts, model_count, wander},
    replay,
};

fn search(planner: &Arc<Planner>, goal: &str, deadline: u64) -> Search {
    let mut options = Options::default();
    options.deadline = Some(deadline);
    Search::new(planner, planner.model().start(), &planner.model().goal(&atoms(goal)).unwrap(), options)
}

#[test]
fn a_plan_is_canonical_or_else_rough_and_legal() {
    let (mut rough, mut late) = (0, 0);
    for seed in 0..model_count(200) {
        let mut generator = Generator::new(seed);
        let model = if seed % 4 == 0 { generator.model() } else { generator.model_of_a_hard_kind() };
        let (text, graph) = (model_text(&model, 0), Graph::new(&model));
        let near = wander(&mut generator, &graph, &model.start);
        let goal = generator.goal(near);
        let canonical = graph.cheapest_plans(&model.start, &graph.distances(&goal), 1).pop();
        for effort in efforts() {
            let planner = Arc::new(Planner::with_effort(parse(&text), effort));
            for deadline in [2_000, 8_000, 70_000, 90_000, 150_000] {
                let context = format!("{effort:?}, deadline {deadline}, {goal:?} in\n{text}");
                match search(&planner, &goal_text(&goal), deadline).finish() {
                    Ok(plan) if plan.is_rough => {
                        let edges = graph.follow(&model.start, &named(&planner, &plan));
                        assert!(holds(&goal, &edges.last().unwrap().to), "{context}");
                        rough += 1;
                    }
                    Ok(plan) => assert_eq!(Some(named(&planner, &plan)), canonical, "{context}"),
                    Err(NoPlan::Deadline) => late += 1,
                    Err(failure) => assert_eq!((failure, &canonical), (NoPlan::Unreachable, &None), "{context}"),
                }
            }
        }
    }
    assert!(rough > 100 && late > 100, "too tame: {rough} rough, {late} late");
}

#[test]
fn a_rough_plan_is_near_the_cheapest_and_the_same_however_the_search_is_cut_up() {
    let (model, goal) = gripper(30);
    let planner = compile(&model);
    let plan = search(&planner, &goal, 50 * WORK_PER_MS).finish().unwrap();
    assert!(plan.is_rough && replay(&planner, &plan, &goal) <= 89 * 3 / 2);
    let mut piecemeal = search(&planner, &goal, 50 * WORK_PER_MS);
    while piecemeal.step(1000).is_pending() {}
    assert_eq!(piecemeal.step(1), Poll::Ready(Ok(plan)));
}
