//! Random walks. They follow the model itself, so a seed's walk never depends on how that was compiled.

use alloc::vec::Vec;
use core::task::Poll;

use super::{GoesOn, Inquiry, session::Session};
use crate::{
    compile::{AnyChoice, Cursor, Moves},
    limits::MAX_CHOICES,
    model::{Choice, State, Step},
    no_plan::NoPlan,
    random::Dice,
    search::Plan,
};

/// After this many steps that do not apply have been drawn, those that do are listed.
const MOST_DRAWS: usize = 64;
/// Where they are too many to list, the draws go on up to this many.
const MOST_DRAWS_UNLISTED: usize = 20_000;
const WORK_PER_TRY: u64 = 40;

/// All of a model's steps, numbered in the canonical order.
struct Numbering {
    /// The number of each operator's first step.
    firsts: Vec<Choice>,
    count: Choice,
}

impl Numbering {
    fn step(&self, number: Choice) -> Step {
        let operator = self.firsts.partition_point(|&first| first <= number) - 1;
        Step { operator: operator as u32, choice: number - self.firsts[operator] }
    }
}

impl Inquiry {
    /// So many steps, each drawn evenly from all that apply, or fewer if it comes to a state where none does.
    /// The goal plays no part, and neither does a deadline.
    pub fn wander(&self, count: usize, goes_on: GoesOn<'_>) -> Result<Plan, NoPlan> {
        let (mut session, model) = (Session::new(self, goes_on), self.planner.model());
        session.deadline = None;
        let (mut dice, mut state, mut steps) = (Dice::new(self.options.seed), self.start.clone(), Vec::new());
        let mut all = Numbering { firsts: Vec::new(), count: 0 };
        for operator in &model.operators {
            all.firsts.push(all.count);
            all.count = all.count.saturating_add(operator.choices);
        }
        let can_list = model.operators.iter().all(|operator| operator.choices <= MAX_CHOICES.into());
        'walk: while steps.len() < count && all.count > 0 {
            for _ in 0..if can_list { MOST_DRAWS } else { MOST_DRAWS_UNLISTED } {
                session.spend(WORK_PER_TRY)?;
                let step = all.step(dice.choice_below(all.count));
                if model.apply(step, &mut state).is_some() {
                    steps.push(step);
                    continue 'walk;
                }
            }
            let legal = if can_list {
                session.legal_steps(&all, &state)?
            } else {
                session.one_step_of_each_action(&state, &mut dice)?
            };
            let Some(&step) = legal.get(dice.below(legal.len())) else { break };
            model.apply(step, &mut state);
            steps.push(step);
        }
        Ok(Plan { visited: steps.len() as u64, steps, is_rough: false })
    }
}

impl Session<'_> {
    fn legal_steps(&mut self, all: &Numbering, state: &State) -> Result<Vec<Step>, NoPlan> {
        let (mut legal, mut trial) = (Vec::new(), state.clone());
        for step in (0..all.count).map(|number| all.step(number)) {
            self.spend(WORK_PER_TRY)?;
            if self.inquiry.model().apply(step, &mut trial).is_some() {
                legal.push(step);
                trial.0.clone_from(&state.0);
            }
        }
        Ok(legal)
    }

    /// For each action, the first choice that applies after a random one. That is not an even draw, but it is quick
    /// where almost none of very many steps apply.
    fn one_step_of_each_action(&mut self, state: &State, dice: &mut Dice) -> Result<Vec<Step>, NoPlan> {
        let (task, machine) = (&self.inquiry.planner.task, &self.inquiry.planner.machine);
        let (mut legal, mut moves) = (Vec::new(), Moves::new(task));
        moves.from = self.inquiry.planner.pack(state);
        for (action, id) in task.actions.iter().zip(0..) {
            let mut work = WORK_PER_TRY;
            match machine.choices(id) {
                _ if !machine.admits(id, &moves.from) => {}
                None => {
                    legal.extend(machine.apply(task, id, &moves.from, &mut moves.to, &mut work).map(|_| action.first))
                }
                Some(choices) => {
                    let mut cursor = Cursor::new(id, dice.choice_below(choices));
                    loop {
                        if let Poll::Ready(found) =
                            moves.next_choice(task, machine, &mut cursor, &mut AnyChoice, &mut work)
                        {
                            legal.extend(found.map(|(taken, _)| task.step(taken)));
                            break;
                        }
                        self.spend(core::mem::take(&mut work))?;
                    }
                }
            }
            self.spend(work)?;
        }
        // An action does not look at the rules whose variables it leaves alone, and the state may break those.
        legal.retain(|&step| self.inquiry.model().apply(step, &mut state.clone()).is_some());
        Ok(legal)
    }
}
