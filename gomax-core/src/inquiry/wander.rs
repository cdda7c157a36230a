//! Random walks. They follow the model itself, so a seed's walk never depends on how that was compiled.

use alloc::vec::Vec;

use super::{GoesOn, Inquiry};
use crate::{NoPlan, Plan, Step, search::Dice};

/// After this many steps that do not apply have been drawn, those that do are listed.
const MOST_DRAWS: usize = 64;
const WORK_PER_TRY: u64 = 40;

impl Inquiry {
    /// So many steps, each drawn evenly from all that apply, or fewer if it comes to a state where none does.
    /// The goal plays no part.
    pub fn wander(&self, count: usize, goes_on: GoesOn<'_>) -> Result<Plan, NoPlan> {
        let (mut work, model) = (self.work(goes_on), self.planner.model());
        let (mut dice, mut state, mut steps) = (Dice::new(self.options.seed), self.start.clone(), Vec::new());
        let mut total = 0;
        let firsts: Vec<_> = model
            .operators
            .iter()
            .map(|operator| {
                total += u64::from(operator.choices);
                total - u64::from(operator.choices)
            })
            .collect();
        let numbered = |number: u64| {
            let operator = firsts.partition_point(|&first| first <= number) - 1;
            Step { operator: operator as u32, choice: (number - firsts[operator]) as u32 }
        };
        'walk: while steps.len() < count && total > 0 {
            work.check_limit()?;
            for _ in 0..MOST_DRAWS {
                work.spend(WORK_PER_TRY)?;
                let step = numbered(dice.below_wide(total));
                if model.apply(step, &mut state).is_some() {
                    steps.push(step);
                    continue 'walk;
                }
            }
            let (mut legal, mut trial) = (Vec::new(), state.clone());
            for step in (0..total).map(numbered) {
                work.spend(WORK_PER_TRY)?;
                work.check_limit()?;
                if model.apply(step, &mut trial).is_some() {
                    legal.push(step);
                    trial.0.clone_from(&state.0);
                }
            }
            let Some(&step) = legal.get(dice.below(legal.len())) else { break };
            model.apply(step, &mut state);
            steps.push(step);
        }
        Ok(Plan { visited: steps.len() as u64, steps, is_rough: false })
    }
}
