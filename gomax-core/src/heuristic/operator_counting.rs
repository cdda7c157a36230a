//! The state equation (van den Briel et al., 2007; Bonet, 2013), a linear program over how often each step is taken.
//!
//! What the steps add to a variable must bring it within the goal, or at least leave it in its domain, and the same
//! holds for each sum that a rule bounds. It sees what counters count, and how far tokens must flow.

use alloc::{collections::BTreeMap, sync::Arc, vec, vec::Vec};

use super::{CostlyHeuristic, DEAD_END, Estimate, Query};
use crate::{
    compile::Field,
    constraint::{Interval, Node, Propagator, Simplex},
    invariant::increments,
    math::round_up,
    model::{Domain, Expr, Kind, Operator, Var},
    subproblem::Subproblem,
};

/// The most entries in a tableau.
const MOST_ENTRIES: usize = 250_000;
/// An operator with more choices is one column, with the best of them all in each row.
const MOST_CHOICES: u128 = 200;
const MOST_WORK: u64 = 3_000_000;

/// For each variable that a step writes, the least and the most that it adds.
type Changes = Vec<(Var, (i64, i64))>;

/// A weighted sum of variables that must end at `least` or more.
#[derive(Debug)]
struct Row {
    terms: Vec<(i64, Field, Arc<Domain>)>,
    least: i64,
}

#[derive(Debug)]
pub(crate) struct OperatorCounting {
    rows: Vec<Row>,
    simplex: Simplex,
}

impl OperatorCounting {
    /// Nothing if the program is too large, or has nothing to say.
    pub fn new(problem: &Subproblem, work: &mut u64) -> Option<Self> {
        let (task, pause) = (&problem.planner.task, *work + MOST_WORK);
        let (operators, sums) = (problem.operators(), bounded_sums(problem, work));
        if operators.len() * sums.len() > 2 * MOST_ENTRIES {
            return None;
        }
        let mut steps = BTreeMap::new();
        for id in operators {
            add_steps(problem, &task.model.operators[id as usize], &mut steps, work);
            if *work > pause {
                return None;
            }
        }
        let mut by_variable = BTreeMap::<Var, Vec<_>>::new();
        for (column, changes) in steps.keys().enumerate() {
            changes.iter().for_each(|&(var, change)| by_variable.entry(var).or_default().push((column, change)));
        }

        let mut columns: Vec<_> = steps.values().map(|&cost| (Vec::new(), cost as f64)).collect();
        let mut rows = Vec::new();
        for (terms, least) in sums {
            let mut entries = BTreeMap::<usize, f64>::new();
            for &(weight, var) in &terms {
                for &(column, (min, max)) in by_variable.get(&var).into_iter().flatten() {
                    *entries.entry(column).or_default() += weight as f64 * if weight > 0 { max } else { min } as f64;
                    *work += 20;
                }
            }
            let lowest: i64 =
                terms.iter().map(|&(weight, var)| Interval::of(task.model.domain(var)).scaled(weight).min).sum();
            if least <= lowest && entries.values().all(|&entry| entry >= 0.0) {
                continue;
            }
            for (column, entry) in entries.into_iter().filter(|(_, entry)| *entry != 0.0) {
                columns[column].0.push((rows.len(), entry));
            }
            let describe =
                |(weight, var): (i64, Var)| (weight, task.layout.fields[var], task.model.variables[var].domain.clone());
            rows.push(Row { terms: terms.into_iter().map(describe).collect(), least });
        }
        columns.retain(|(entries, _)| entries.iter().any(|entry| entry.1 > 0.0));
        *work += (rows.len() * columns.len()).min(MOST_ENTRIES) as u64 / 2;
        (1..=MOST_ENTRIES)
            .contains(&(rows.len() * columns.len()))
            .then(|| Self { simplex: Simplex::new(rows.len(), columns), rows })
    }
}

/// Weights and variables, with the least that their sum can be at the end.
fn bounded_sums(problem: &Subproblem, work: &mut u64) -> Vec<(Vec<(i64, Var)>, i64)> {
    let model = problem.planner.compiled();
    let mut sums = Vec::new();
    let mut add = |terms: Vec<(i64, Var)>, bounds: Interval| {
        sums.push((terms.iter().map(|&(weight, var)| (-weight, var)).collect(), -bounds.max));
        sums.push((terms, bounds.min));
    };
    for var in problem.variables().filter(|&var| model.domain(var).kind != Kind::Name) {
        let domain = Interval::of(model.domain(var));
        add(vec![(1, var)], problem.restriction(var).map_or(domain, |it| domain.meet(Interval::new(it.min, it.max))));
    }
    let constraints = problem.end_constraints();
    let variable_of: BTreeMap<_, _> = constraints.nodes.iter().map(|(&var, &node)| (node, var)).collect();
    let bounds = Propagator::new(&constraints.network).initial_bounds(&constraints.network, work).unwrap_or_default();
    for (node, &bounds) in constraints.network.nodes.iter().zip(&bounds) {
        if let Node::Sum(terms) = node
            && let Some(terms) = terms.iter().map(|(weight, node)| Some((*weight, *variable_of.get(node)?))).collect()
        {
            add(terms, bounds);
        }
    }
    sums
}

/// Notes what each choice of `operator` adds to the variables, with the least that it costs.
fn add_steps(problem: &Subproblem, operator: &Operator, steps: &mut BTreeMap<Changes, u64>, work: &mut u64) {
    let model = problem.planner.compiled();
    let increments: Vec<_> = increments(operator).map(|(var, it)| (var, problem.with_constants(&it))).collect();
    let is_listed = operator.choices <= MOST_CHOICES;
    let mut arguments = Vec::new();
    for choice in 0..if is_listed { operator.choices } else { 1 } {
        *work += 200 + 150 * increments.len() as u64;
        operator.arguments(choice, &mut arguments);
        let range = |expr: &Expr| {
            let known = |leaf: &Expr| {
                if let Expr::Parameter(index) = *leaf { is_listed.then(|| arguments[index]) } else { None }
            };
            model.range(operator, &expr.simplified(&known))
        };
        let change = |(var, increment): &(Var, Expr)| {
            let width = i64::from(model.domain(*var).max) - i64::from(model.domain(*var).min);
            let (min, max) = range(increment).unwrap_or((-width, width));
            (*var, (min.max(-width), max.min(width)))
        };
        let cost = range(&operator.cost).map_or(1, |(least, _)| least.max(1) as u64);
        let known = steps.entry(increments.iter().map(change).collect()).or_insert(cost);
        *known = cost.min(*known);
    }
}

impl CostlyHeuristic for OperatorCounting {
    fn estimate(&mut self, Query { state, slack, .. }: Query<'_>, work: &mut u64) -> Estimate {
        for (index, row) in self.rows.iter().enumerate() {
            let terms =
                row.terms.iter().map(|(weight, field, domain)| weight * i64::from(domain.value(field.get(state))));
            *work += 2 + row.terms.len() as u64;
            self.simplex.set_demand(index, (row.least - terms.sum::<i64>()) as f64, work);
        }
        let (bound, is_final) = self.simplex.solve(slack as f64, work);
        Estimate { cost: if bound.is_infinite() { DEAD_END } else { round_up(bound).min(DEAD_END - 1) }, is_final }
    }
}
