//! Tries a model on sample goals, to tell whether it is slow and what makes it so.

use alloc::{collections::BTreeSet, format, string::String, sync::Arc, vec::Vec};

use super::Inquiry;
use crate::{
    abstraction::Cause,
    compile::Planner,
    goal::{Comparison, Condition, Goal},
    limits::{WORK_PER_MS, grouped},
    model::{Binary, Kind, Model, Operator, Var},
    phrase::Phrase,
    random::Dice,
    search::{GoalSearch, Options},
    suggest::quoted,
};

/// A goal that takes longer than this is slow: about a quaver at a moderate tempo.
const SLOW_MS: u64 = 250;
/// The walk to sample `n` has the cube of `n` as its length, since a random walk is slow to get far.
const SAMPLES: u64 = 12;
/// What a walk may take, and all the searches together, in slices and in goals that are slow.
const WALK_SLICES: u32 = 1000;
const MOST_SLOW_GOALS: u64 = 4;
/// An operator with so many choices is a likely cause by itself.
const MANY_CHOICES: u128 = 1000;
const MOST_NAMED: usize = 6;

impl Planner {
    /// A line on why goals are likely to be slow, if they are. It plans for the ends of some random walks, always the
    /// same, which takes up to a second or so.
    pub fn slowness(self: &Arc<Self>) -> Option<String> {
        let (model, mut dice, mut work) = (self.model(), Dice::new(0), 0);
        let mut inquiry = Inquiry {
            planner: self.clone(),
            start: model.start().clone(),
            conditions: Vec::new(),
            options: Options::default(),
            phrase: Phrase::default(),
        };
        for sample in 1..=SAMPLES {
            inquiry.options.seed = sample;
            let mut slices = 0..WALK_SLICES;
            let walk = inquiry.wander(sample.pow(3) as usize, &mut || slices.next().is_some());
            let Ok(walk) = walk else { continue };
            let end = inquiry.end_of(&walk);
            let mut changed: Vec<_> = (0..end.0.len()).filter(|&var| end.0[var] != inquiry.start.0[var]).collect();
            dice.shuffle(&mut changed);
            // People name one control, or a few, or a whole scene.
            changed.truncate([1, 3, usize::MAX][sample as usize % 3]);
            changed.sort_unstable();
            let pin = |&var: &Var| Comparison {
                var,
                relation: Binary::Equal,
                value: end.0[var].into(),
                is_ordered: model.domain(var).kind == Kind::Integer,
            };
            let conditions: Vec<_> = changed.iter().map(pin).map(Condition::Comparison).collect();

            let mut search = GoalSearch::new(self, &inquiry.start, &Goal::of(model, &conditions), Options::default());
            if search.step(SLOW_MS * WORK_PER_MS).is_pending() {
                let goal = listed(conditions.iter().map(|condition| condition.show(model)), " ");
                let cause = self.blame(search.cause(), &search.operators());
                return Some(format!(
                    "some goals will be slow: '{goal}' takes over {SLOW_MS} ms, since {cause}; on stage, use async 1 and a deadline"
                ));
            }
            work += search.work();
            if work > MOST_SLOW_GOALS * SLOW_MS * WORK_PER_MS {
                break;
            }
        }
        None
    }

    /// Names the rule that was most in the way, or else the widest of the `operators` that the search had to weigh.
    fn blame(&self, cause: Option<&Cause>, operators: &[u32]) -> String {
        let model = self.model();
        if let Some(cause) = cause {
            let variables: Vec<_> = cause.variables.iter().flat_map(|&var| self.tallies.sources(var)).collect();
            return describe(model, &model.operators[cause.operator as usize], &variables);
        }
        let operators = || operators.iter().map(|&id| &model.operators[id as usize]);
        match operators().max_by_key(|operator| operator.choices).filter(|operator| operator.choices >= MANY_CHOICES) {
            Some(widest) => format!(
                "the operator {} has {} choices that depend on one another",
                quoted(model.name_of(widest)),
                grouped(widest.choices.min(u64::MAX.into()) as u64)
            ),
            None => format!(
                "the variables that {} change depend on one another",
                listed(operators().map(|it| model.name_of(it)).collect::<BTreeSet<_>>().into_iter().map(quoted), ", ")
            ),
        }
    }
}

fn describe(model: &Model, operator: &Operator, variables: &[Var]) -> String {
    let reads_one = |expr: &&crate::model::Expr| expr.variables().iter().any(|var| variables.contains(var));
    let (name, names) = (
        quoted(model.name_of(operator)),
        listed(variables.iter().map(|&var| quoted(&model.variables[var].name)), ", "),
    );
    if operator.pre.iter().any(|it| reads_one(&it) || !it.parameters().is_empty() && variables.len() > 1) {
        format!("the rule on {names} in the operator {name} forces detours")
    } else if reads_one(&&operator.cost) {
        format!("the cost of the operator {name} depends on {names}")
    } else {
        format!("the operator {name} is held back by the range of {names}")
    }
}

fn listed(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut items: Vec<_> = items.take(MOST_NAMED + 1).collect();
    if items.len() > MOST_NAMED {
        items[MOST_NAMED] = "...".into();
    }
    items.join(separator)
}
