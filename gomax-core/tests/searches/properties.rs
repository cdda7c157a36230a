//! Whatever was worked out ahead, and however a search is cut up, it gives what the oracle does.

use std::{collections::HashMap, sync::Arc, task::Poll};

use gomax_core::{Atom, Effort, Engine, NoPlan, Planner, State, Strategy};

use crate::{
    atoms,
    generate::{Generator, goal_text, model_text},
    named,
    oracle::{Goal, Graph, Model, Values, holds},
    parse, search,
};

/// So many of the efforts differ in more than the engines of an optimal search.
pub const PLAIN_EFFORTS: usize = 6;

/// Efforts that between them send small models down every path that large ones take.
pub fn efforts() -> Vec<Effort> {
    let with = |change: &dyn Fn(&mut Effort)| {
        let mut effort = Effort::default();
        change(&mut effort);
        effort
    };
    let engines = [
        Engine::PatternDatabases,
        Engine::Abstraction(0),
        Engine::Abstraction(1),
        Engine::Abstraction(3),
        Engine::EndState,
        Engine::OperatorCounting,
        Engine::LandmarkCut,
        Engine::Permutation,
    ];
    // So small a budget keeps an abstraction from being the whole model at once.
    let forced = engines.map(|engine| {
        with(&|effort| {
            (effort.graphs, effort.patterns, effort.refinement, effort.engine) = (0, 12_000, 500, Some(engine))
        })
    });
    let mut efforts = vec![
        Effort::default(),
        with(&|effort| (effort.grounding, effort.tables) = (0, 0)),
        with(&|effort| (effort.graphs, effort.patterns, effort.head_start) = (0, 12_000, u64::MAX)),
        with(&|effort| (effort.graphs, effort.patterns, effort.head_start) = (20_000, 40_000, u64::MAX)),
        with(&|effort| (effort.graphs, effort.patterns, effort.head_start) = (0, 0, 0)),
        with(&|effort| (effort.grounding, effort.graphs, effort.patterns, effort.head_start) = (2000, 0, 20_000, 0)),
        with(&|effort| (effort.grounding, effort.graphs, effort.refinement) = (0, 0, 500)),
        with(&|effort| (effort.grounding, effort.graphs, effort.engine) = (0, 0, Some(Engine::Abstraction(0)))),
    ];
    efforts.extend(forced);
    efforts
}

/// A state some way from `from`, so that most goals have a plan.
pub fn wander<'a>(generator: &mut Generator, graph: &'a Graph, from: &'a Values) -> &'a Values {
    (0..30).fold(from, |state, _| match &graph.0[state][..] {
        [] => state,
        edges => &edges[generator.below(edges.len())].to,
    })
}

struct Question<'a> {
    graph: &'a Graph,
    from: &'a Values,
    goal: Goal,
    distances: HashMap<&'a Values, u64>,
}

impl Question<'_> {
    fn start(&self, planner: &Planner) -> State {
        let facts = goal_text(&self.from.iter().enumerate().map(|(place, &value)| (place, "=", value)).collect());
        let mut state = planner.model().start().clone();
        planner.model().read_facts(&atoms(&facts)).unwrap().write(&mut state);
        state
    }

    /// The plan's steps, once they are checked.
    fn ask(&self, planner: &Arc<Planner>, strategy: Strategy, seed: u64) -> Result<Option<Vec<String>>, String> {
        let mut state = self.start(planner);
        let begin = || search(planner, &state, &goal_text(&self.goal), strategy, seed);
        let (result, mut piecemeal) = (begin().finish(), begin());
        while piecemeal.step(1).is_pending() {}
        agree("a search in pieces", piecemeal.step(1), Poll::Ready(result.clone()))?;

        let Some(&cheapest) = self.distances.get(self.from) else {
            return agree("no plan", result, Err(NoPlan::Unreachable)).map(|()| None);
        };
        let plan = result.map_err(|failure| format!("there is a plan, but: {failure}"))?;
        let steps = named(planner, &plan);
        let edges = self.graph.follow(self.from, &steps);
        agree("the goal holds", holds(&self.goal, edges.last().map_or(self.from, |edge| &edge.to)), true)?;
        for (&step, edge) in plan.steps.iter().zip(&edges) {
            let outcome = planner.model().apply(step, &mut state).map(|outcome| (outcome.cost, outcome.messages));
            agree("a step's cost and message", outcome, Some((edge.cost, vec![vec![Atom::Integer(edge.sent)]])))?;
        }
        match strategy {
            Strategy::Astar | Strategy::Bfs => {
                agree("the plan", &steps, &self.graph.cheapest_plans(self.from, &self.distances, 1)[0])?
            }
            Strategy::AstarRandom | Strategy::BfsRandom => {
                agree("the cost", edges.iter().map(|edge| edge.cost).sum(), cheapest)?
            }
            _ => {}
        }
        Ok(Some(steps))
    }
}

fn agree<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Result<(), String> {
    if found == expected { Ok(()) } else { Err(format!("{what}: found {found:?}, expected {expected:?}")) }
}

/// `MODELS=100000` in the environment makes it a long run.
pub fn model_count(usual: u64) -> u64 {
    std::env::var("MODELS").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn every_search_agrees_with_the_oracle() {
    check_models(model_count(400), Generator::model);
}

#[test]
fn every_search_agrees_with_the_oracle_on_the_kinds_that_are_hard_when_large() {
    check_models(model_count(300), Generator::model_of_a_hard_kind);
}

fn check_models(models: u64, make: fn(&mut Generator) -> Model) {
    let (mut long_plans, mut unreachable) = (0, 0);
    for seed in 0..models {
        let mut generator = Generator::new(seed);
        let model = make(&mut generator);
        let (text, graph) = (model_text(&model, usize::from(seed % 5 == 0)), Graph::new(&model));
        let planners: Vec<_> =
            efforts().into_iter().map(|effort| Arc::new(Planner::with_effort(parse(&text), effort))).collect();
        for round in 0..4 {
            let elsewhere = generator.state(&model.variables);
            let from = if round % 2 == 0 { &model.start } else { &elsewhere };
            let near = if round == 2 { &elsewhere } else { wander(&mut generator, &graph, from) };
            let goal = generator.goal(near);
            let question = Question { graph: &graph, from, distances: graph.distances(&goal), goal };
            for &strategy in Strategy::ALL {
                let ask = |(effort, planner)| {
                    let context = |error| {
                        format!(
                            "{error}\n{strategy:?}, effort {effort}, from {from:?} to {:?} in\n{text}",
                            question.goal
                        )
                    };
                    question.ask(planner, strategy, seed).unwrap_or_else(|error| panic!("{}", context(error)))
                };
                let chooses_engines = matches!(strategy, Strategy::Astar | Strategy::AstarRandom | Strategy::BfsRandom);
                let plans: Vec<_> = planners
                    .iter()
                    .enumerate()
                    .take(if chooses_engines { usize::MAX } else { PLAIN_EFFORTS })
                    .map(ask)
                    .collect();
                if matches!(strategy, Strategy::AstarRandom | Strategy::BfsRandom) {
                    assert!(
                        plans
                            .iter()
                            .zip(efforts())
                            .all(|(plan, effort)| effort.grounding < Effort::default().grounding || *plan == plans[0]),
                        "no heuristic changes a seed's plan:\n{text}"
                    );
                }
                long_plans +=
                    u64::from(strategy == Strategy::Astar && plans[0].as_ref().is_some_and(|plan| plan.len() > 3));
                unreachable += u64::from(strategy == Strategy::Astar && plans[0].is_none());
            }
        }
    }
    assert!(
        long_plans > models / 3 && unreachable > models / 3,
        "too tame: {long_plans} long, {unreachable} unreachable"
    );
}
