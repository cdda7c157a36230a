//! Compiles a frame away, as one would by hand: every operator counts its steps, and a condition on the way becomes a
//! guard on that count. The engines then need to know nothing of frames.
//!
//! Conditions on different variables get counters of their own. These always agree, but each can then be in one small
//! projection with its variables, and the projections stay disjoint. A condition that only some operators can change
//! also gets a literal that tells whether it has held yet: a landmark, which the heuristics see without any counter.

use alloc::{collections::BTreeMap, string::String, sync::Arc, vec, vec::Vec};

use super::Frame;
use crate::{
    compile::{Effort, Planner},
    goal::Goal,
    model::{Binary, Domain, Expr, Kind, Model, Operator, State, Var, Variable},
};

/// Each landmark on a variable doubles its states.
const MOST_LANDMARKS: usize = 3;

/// A planner for one frame. Its steps are those of the model that it was made from.
#[derive(Debug)]
pub(super) struct CountingPlanner {
    pub frame: Frame,
    pub planner: Arc<Planner>,
    /// What the counters must be at the end.
    goal: Goal,
    /// The literal of each landmark, with its condition.
    landmarks: Vec<(Var, Expr)>,
}

impl CountingPlanner {
    pub fn new(planner: &Planner, frame: &Frame, start: &State) -> Self {
        let mut model = Model { start: start.clone(), ..planner.model().clone() };
        let (mut by_variables, fewest) = (BTreeMap::<_, Vec<_>>::new(), frame.fewest_steps());
        for (step, condition) in &frame.vias {
            let (expr, mut conjuncts) = (condition.to_expr(), Vec::new());
            expr.add_conjuncts(&mut conjuncts);
            for conjunct in conjuncts {
                by_variables.entry(conjunct.variables()).or_default().push((*step, conjunct.clone()));
            }
        }

        let most = frame.steps.as_ref().map(|steps| *steps.end());
        let repairs: Vec<_> = frame.repairs.iter().map(|repair| (1, repair.clone())).collect();
        let counter = add_counter(&mut model, most.unwrap_or(fewest.max(1)), most.is_none(), &repairs);
        // A goal that holds at a start which needs repairs has been answered before it comes to this.
        let least = if repairs.is_empty() { fewest } else { fewest.max(1) };
        let mut goals = vec![Goal::between(counter, least as i32, model.domain(counter).max)];
        let mut landmarks = Vec::new();
        for (variables, conditions) in by_variables {
            let last = conditions.iter().map(|condition| condition.0).max().unwrap_or(0);
            goals.push(Goal::between(add_counter(&mut model, last, true, &conditions), last as i32, last as i32));
            for (_, condition) in conditions.into_iter().take(MOST_LANDMARKS) {
                landmarks.extend(add_landmark(&mut model, &variables, &condition).map(|literal| (literal, condition)));
            }
        }
        goals.extend(landmarks.iter().map(|landmark| Goal::between(landmark.0, 1, 1)));
        let is_at_start = Expr::Variable(counter).binary(Binary::Equal, Expr::Constant(0));
        for conjunct in
            model.rules.iter_mut().flat_map(|rule| &mut rule.conjuncts).filter(|it| frame.repairs.contains(it))
        {
            *conjunct = Expr::Any(vec![is_at_start.clone(), conjunct.clone()]);
        }

        // It may serve just one goal, so it gets far less preparation than a model.
        let effort = Effort { graphs: planner.effort.graphs / 16, patterns: 0, ..planner.effort };
        Self {
            frame: frame.clone(),
            planner: Arc::new(Planner::with_effort(model, effort)),
            goal: Goal::all(&goals),
            landmarks,
        }
    }

    /// `start` and `goal` with the counters.
    pub fn problem(&self, start: &State, goal: &Goal) -> (State, Goal) {
        let mut start = start.clone();
        start.0.resize(self.planner.model().variables.len(), 0);
        for (literal, condition) in &self.landmarks {
            start.0[*literal] = condition.holds(|var| start.0[var]).into();
        }
        (start, Goal::all([goal, &self.goal]))
    }
}

fn add_variable(model: &mut Model, domain: Domain) -> Var {
    model.variables.push(Variable { name: String::new(), domain: Arc::new(domain) });
    model.start.0.push(0);
    model.variables.len() - 1
}

/// Adds a literal that stays true once `condition`, which reads `variables`, has held; unless that would tell nothing.
fn add_landmark(model: &mut Model, variables: &[Var], condition: &Expr) -> Option<Var> {
    let changes = |operator: &Operator| operator.effects().any(|effect| variables.contains(&effect.0));
    // A condition that may have no value would stop steps on which it is not asked for.
    if variables.len() != 1
        || model.operators.iter().all(changes)
        || model.bounds(&model.operators[0], condition, false).is_none()
    {
        return None;
    }
    let literal = add_variable(model, Domain::range(Kind::Truth, 0, 1));
    for operator in model.operators.iter_mut().filter(|operator| changes(operator)) {
        operator.post.push((literal, Expr::Any(vec![Expr::Variable(literal), operator.regress(condition)]).folded()));
    }
    Some(literal)
}

/// Adds a count of the steps, which either stays at `most` or allows no more. Each of `conditions` holds after its step.
fn add_counter(model: &mut Model, most: u32, saturates: bool, conditions: &[(u32, Expr)]) -> Var {
    let counter = add_variable(model, Domain::range(Kind::Integer, 0, most as i32));
    let mut next = Expr::Variable(counter).binary(Binary::Add, Expr::Constant(1));
    if saturates {
        next = next.binary(Binary::Min, Expr::Constant(most.into()));
    }
    for operator in &mut model.operators {
        for (step, condition) in conditions {
            let is_other_step = Expr::Variable(counter).binary(Binary::Unequal, Expr::Constant(i64::from(*step) - 1));
            let guard = Expr::Any(vec![is_other_step, operator.regress(condition)]);
            operator.pre.push(guard.folded());
        }
        operator.post.push((counter, next.clone()));
    }
    counter
}
