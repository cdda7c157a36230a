//! Every search against a plain exhaustive one, on random models.

mod competition;
mod concise;
mod exported;
mod forms;
mod generate;
mod inquiries;
mod kinds;
mod natural;
mod oracle;
mod phrases;
mod properties;
mod randomness;
mod rough;
mod wide;

use std::sync::Arc;

use gomax_core::{Atom, Model, NoPlan, Options, Plan, Planner, Search, State, Strategy};

fn atoms(text: &str) -> Vec<Atom> {
    text.split_whitespace().map(Atom::from_word).collect()
}

fn parse(text: &str) -> Model {
    Model::parse(text.as_bytes()).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

fn compile(text: &str) -> Arc<Planner> {
    Arc::new(Planner::new(parse(text)))
}

fn search(planner: &Arc<Planner>, from: &State, goal: &str, strategy: Strategy, seed: u64) -> Search {
    let mut options = Options::default();
    (options.strategy, options.seed) = (strategy, seed);
    Search::new(planner, from, &planner.model().goal(&atoms(goal)).unwrap(), options)
}

fn plan(planner: &Arc<Planner>, goal: &str, strategy: Strategy, seed: u64) -> Result<Plan, NoPlan> {
    search(planner, planner.model().start(), goal, strategy, seed).finish()
}

/// Each step as its operator's name and its parameter values.
fn named(planner: &Planner, plan: &Plan) -> Vec<String> {
    let name = |&step| {
        let (operator, values) = planner.model().describe(step);
        values.iter().fold(operator.to_string(), |name, value| format!("{name} {value}"))
    };
    plan.steps.iter().map(name).collect()
}

/// What `plan` costs from the start state. It panics unless every step applies and `goal` then holds.
fn replay(planner: &Planner, plan: &Plan, goal: &str) -> u64 {
    let (model, mut state) = (planner.model(), planner.model().start().clone());
    let cost = plan.steps.iter().map(|&step| model.apply(step, &mut state).unwrap().cost).sum();
    assert!(model.goal(&atoms(goal)).unwrap().holds(&state), "{goal}");
    cost
}
