//! `[grcontrol]`: the learner as an object.

mod document;
mod table;

use gomax_learn::{Learner, Tiles};

use crate::{
    Atom,
    atoms::{numbers, refusal, symbol},
    job, words,
};

type Reply<'a> = crate::Reply<'a, Grcontrol>;

const ACTION: usize = 0;
const STATUS: usize = 1;

/// Learns by reward which action to take in each state.
pub struct Grcontrol {
    learner: Learner,
    /// It holds until it is changed, as a cold inlet's number does.
    stored_reward: f64,
    /// The sum of the verdicts since the last step.
    verdict: f64,
    /// The positive rewards in a row so far.
    run: i64,
    /// A run that is over and has not been reported.
    ended_run: Option<i64>,
}

/// A fraction belongs to the state that it falls in.
fn state_of(numbers: &[f64]) -> Vec<i64> {
    numbers.iter().map(|number| number.floor() as i64).collect()
}

impl Grcontrol {
    fn state_form(&self) -> String {
        match self.learner.shape().states().len() {
            1 => "a state's number".into(),
            count => format!("a state's {count} numbers"),
        }
    }

    fn step(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let dimensions = self.learner.shape().states().len();
        let Some(given) = numbers(arguments).filter(|given| (dimensions..=dimensions + 1).contains(&given.len()))
        else {
            return reply.complain(refusal(
                "a step",
                &format!("{} and perhaps a reward", self.state_form()),
                arguments,
            ));
        };
        let reward = given.get(dimensions).copied().unwrap_or(self.stored_reward);
        let is_rewarded = self.learner.is_in_episode();
        match self.learner.step(&state_of(&given[..dimensions]), reward + self.verdict) {
            Ok(action) => {
                self.stored_reward = reward;
                self.count(reward, is_rewarded);
                self.note_learning(is_rewarded, reply);
                if let Some(length) = self.ended_run.take() {
                    reply.send(STATUS, vec![symbol("run"), Atom::Integer(length)]);
                }
                reply.send(ACTION, vec![Atom::Integer(action as i64)]);
            }
            Err(error) => reply.complain(error.to_string()),
        }
    }

    fn end(&mut self, given: &[f64], reply: &mut Reply<'_>) {
        let reward = given.first().copied().unwrap_or(self.stored_reward);
        let is_rewarded = self.learner.is_in_episode();
        self.learner.end(reward + self.verdict);
        self.count(reward, is_rewarded);
        self.note_learning(is_rewarded, reply);
    }

    fn note_learning(&self, is_rewarded: bool, reply: &mut Reply<'_>) {
        if is_rewarded && self.learner.settings.is_learning {
            reply.note_change();
        }
    }

    /// Uses up the verdict, and follows the run. A reward that no action earned is no part of one.
    fn count(&mut self, reward: f64, is_earned: bool) {
        let is_positive = reward + std::mem::take(&mut self.verdict) > 0.0;
        if is_earned && is_positive {
            self.run += 1;
        } else if is_earned && self.run > 0 {
            self.ended_run = Some(std::mem::take(&mut self.run));
        }
    }

    /// Has the table that `change` replaces freed on a worker.
    fn replace_table<R>(&mut self, change: impl FnOnce(&mut Learner) -> R) -> R {
        let old = self.learner.clone();
        let outcome = change(&mut self.learner);
        job::discard(old);
        outcome
    }

    /// Goes with a new table.
    fn start_afresh(&mut self) {
        (self.verdict, self.run, self.ended_run) = (0.0, 0, None);
    }

    fn report_values(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let Some(given) = numbers(arguments).filter(|given| given.len() == self.learner.shape().states().len()) else {
            return reply.complain(refusal("q", &self.state_form(), arguments));
        };
        match self.learner.values(&state_of(&given)) {
            Ok(values) => {
                reply.send(STATUS, [symbol("q")].into_iter().chain(values.into_iter().map(Atom::Float)).collect())
            }
            Err(error) => reply.complain(error.to_string()),
        }
    }

    fn tiles(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let tiles = match numbers(arguments).as_deref() {
            _ if words(arguments).eq_ignore_ascii_case("off") => Tiles::OFF,
            Some(&[grids] | &[grids, _]) if grids < 0.5 => Tiles::OFF,
            Some(&[grids, width]) => Tiles {
                grids: (grids.round() as u32).min(gomax_learn::MAX_GRIDS),
                width: (width.round() as u32).max(1),
            },
            _ => return reply.complain(refusal("tiles", "the numbers N and WIDTH, or 0 for none", arguments)),
        };
        if let Err(error) = self.replace_table(|learner| learner.set_tiles(tiles)) {
            reply.complain(format!("tiles {}: {error}", words(arguments)));
        }
    }
}
