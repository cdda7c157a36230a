//! The natural models of the benchmark against their rewrites with arrays, tables, definitions and rules.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use gomax_core::{NoPlan, Outcome, Planner, Strategy};

use crate::{compile, plan};

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../benches").join(name)
}

/// Each line of the model's `.goals` file, as the known cost and the goal.
fn goals(model: &Path) -> Vec<(String, String)> {
    let text = fs::read_to_string(model.with_extension("goals")).unwrap();
    text.lines().map(|line| line.split_once('\t').unwrap()).map(|(cost, goal)| (cost.into(), goal.into())).collect()
}

/// The messages and the cost of each step of the canonical plan.
fn outcomes(planner: &Arc<Planner>, goal: &str) -> Result<Vec<Outcome>, NoPlan> {
    let (model, mut state) = (planner.model(), planner.model().start().clone());
    let found = plan(planner, goal, Strategy::Astar, 0)?;
    Ok(found.steps.iter().map(|&step| model.apply(step, &mut state).unwrap()).collect())
}

#[test]
fn every_rewrite_sends_the_messages_of_its_original_at_the_same_cost() {
    let mut count = 0;
    for original in fs::read_dir(folder("natural")).unwrap().map(|entry| entry.unwrap().path()) {
        if original.extension().unwrap() != "gomax" {
            continue;
        }
        let rewrite = folder("concise").join(original.file_name().unwrap());
        let [old, new] = [&original, &rewrite].map(|path| compile(&fs::read_to_string(path).unwrap()));
        for ((old_cost, old_goal), (new_cost, new_goal)) in goals(&original).into_iter().zip(goals(&rewrite)) {
            assert_eq!(new_cost, old_cost, "{rewrite:?}, {new_goal}");
            assert_eq!(outcomes(&new, &new_goal), outcomes(&old, &old_goal), "{rewrite:?}, {new_goal}");
            count += 1;
        }
    }
    assert_eq!(count, 171);
}
