//! Sarsa(λ), as in Figure 3 of Franklin and Last, "Emitting Grains of Learning with Pd".

use alloc::vec::Vec;

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{
    Shape, ShapeError, Tiles,
    weights::{Untaught, Weights, fraction},
};

/// Rewards and values are kept within this either way, so that settings which diverge never give a NaN.
pub const MAX_MAGNITUDE: f64 = 1e30;
/// Fainter traces are dropped, which is why a step costs the same in a table of any size.
const FAINTEST_TRACE: f64 = 1e-6;

/// What a visit does to an action's eligibility trace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Traces {
    /// Adds 1, as in the paper.
    #[default]
    Accumulating,
    /// Sets it to 1.
    Replacing,
}

impl Traces {
    /// The word for each, in the order of [`Traces::ALL`].
    pub const NAMES: &[&str] = &["accumulating", "replacing"];
    /// Both kinds.
    pub const ALL: &[Self] = &[Self::Accumulating, Self::Replacing];
}

/// How a learner learns. Each number is from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// How far a value moves toward each new estimate.
    pub alpha: f64,
    /// How much a reward counts for each step that it is further off.
    pub gamma: f64,
    /// How far back a reward is credited.
    pub lambda: f64,
    /// How often an action is chosen at random.
    pub epsilon: f64,
    /// The kind of traces.
    pub traces: Traces,
    /// If not, it only chooses.
    pub is_learning: bool,
}

impl Settings {
    /// Those of a new learner.
    pub const DEFAULT: Self =
        Self { alpha: 0.1, gamma: 0.9, lambda: 0.8, epsilon: 0.1, traces: Traces::Accumulating, is_learning: true };
}

/// Learns which action pays best in each state. A state's value is the mean of its weights in all grids.
///
/// A clone shares the table until either changes it, and so is quick to make.
#[derive(Clone, Debug)]
pub struct Learner {
    /// These may change between any two steps.
    pub settings: Settings,
    pub(crate) shape: Shape,
    pub(crate) weights: Weights,
    /// Whether the weights are just as `new` or `forget` drew them.
    pub(crate) is_blank: bool,
    /// Places among the stored weights, with their eligibilities.
    traces: Vec<(usize, f64)>,
    /// The rows of the last state in this episode, and the action chosen there.
    last: Option<(Vec<u32>, usize)>,
    dice: Pcg64Mcg,
}

fn bounded(number: f64) -> f64 {
    if number.is_nan() { 0.0 } else { number.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE) }
}

impl Learner {
    /// A learner whose values are random and below 0.01.
    pub fn new(shape: Shape, seed: u64) -> Self {
        let mut dice = Pcg64Mcg::seed_from_u64(seed);
        let weights = Weights::new(&shape, Untaught::Random(dice.next_u64()));
        Self { settings: Settings::DEFAULT, shape, weights, is_blank: true, traces: Vec::new(), last: None, dice }
    }

    /// The size of its table.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Makes all that is random repeat from here on: the choices, and the first values unless it has others by now.
    pub fn seed(&mut self, seed: u64) {
        self.dice = Pcg64Mcg::seed_from_u64(seed);
        let salt = self.dice.next_u64();
        if self.is_blank {
            self.weights.untaught = Untaught::Random(salt);
        }
    }

    /// Makes every value random and below 0.01, and starts a new episode.
    pub fn forget(&mut self) {
        let salt = self.dice.next_u64();
        self.replace(Weights::new(&self.shape, Untaught::Random(salt)));
        self.is_blank = true;
    }

    /// Gives every state and action this value, and starts a new episode.
    pub fn fill(&mut self, value: f64) {
        self.replace(Weights::new(&self.shape, Untaught::Constant(bounded(value))));
        self.is_blank = false;
    }

    /// Changes the tile coding. If it is another than before, the values go back to those it last began from.
    pub fn set_tiles(&mut self, tiles: Tiles) -> Result<(), ShapeError> {
        if tiles != self.shape.tiles() {
            self.shape = self.shape.with_tiles(tiles)?;
            self.replace(Weights::new(&self.shape, self.weights.untaught));
        }
        Ok(())
    }

    /// Takes the values and settings of `other` as [`Learner::read`] would from its file, and gives it these in
    /// exchange. So a large table can be read, and the old one freed, on another thread.
    pub fn exchange_table(&mut self, other: &mut Self) {
        core::mem::swap(&mut self.shape, &mut other.shape);
        core::mem::swap(&mut self.settings, &mut other.settings);
        core::mem::swap(&mut self.weights, &mut other.weights);
        for learner in [self, other] {
            (learner.last, learner.is_blank) = (None, false);
            learner.traces.clear();
        }
    }

    pub(crate) fn replace(&mut self, weights: Weights) {
        self.weights = weights;
        self.traces.clear();
        self.last = None;
    }

    /// Whether an action has been chosen that the next reward will be for.
    pub fn is_in_episode(&self) -> bool {
        self.last.is_some()
    }

    /// The value of each action in `state`.
    pub fn values(&self, state: &[i64]) -> Result<Vec<f64>, ShapeError> {
        let rows = self.shape.rows_of(state)?;
        Ok((0..self.shape.actions() as usize).map(|action| self.value(&rows, action)).collect())
    }

    /// Takes the state that the last action led to and its reward, and returns the next action.
    /// The first step of an episode only chooses.
    pub fn step(&mut self, state: &[i64], reward: f64) -> Result<usize, ShapeError> {
        let rows = self.shape.rows_of(state)?;
        let action = self.choose(&rows);
        self.learn(bounded(reward) + self.settings.gamma * self.value(&rows, action));
        self.last = Some((rows, action));
        Ok(action)
    }

    /// Takes the reward of a last action that reached a terminal state, and ends the episode.
    pub fn end(&mut self, reward: f64) {
        self.learn(bounded(reward));
        self.traces.clear();
    }

    fn value(&self, rows: &[u32], action: usize) -> f64 {
        rows.iter().map(|&row| self.weights.get(row, action)).sum::<f64>() / rows.len() as f64
    }

    fn below(&mut self, count: usize) -> usize {
        (fraction(self.dice.next_u64()) * count as f64) as usize
    }

    fn choose(&mut self, rows: &[u32]) -> usize {
        let actions = self.shape.actions() as usize;
        if fraction(self.dice.next_u64()) < self.settings.epsilon {
            return self.below(actions);
        }
        let (mut chosen, mut best, mut equals) = (0, f64::NEG_INFINITY, 0);
        for action in 0..actions {
            let value = self.value(rows, action);
            if value > best {
                (chosen, best, equals) = (action, value, 1);
            } else if value == best {
                // Taking the nth equal one time in n leaves each as likely as any other.
                equals += 1;
                chosen = if self.below(equals) == 0 { action } else { chosen };
            }
        }
        chosen
    }

    /// Moves the last action's value, and by their traces those before it, toward `target`.
    fn learn(&mut self, target: f64) {
        let Settings { alpha, gamma, lambda, traces, is_learning, .. } = self.settings;
        let Some((rows, action)) = self.last.take().filter(|_| is_learning) else {
            return self.traces.clear();
        };
        self.is_blank = false;
        let correction = alpha * (target - self.value(&rows, action));
        for row in rows {
            let place = self.weights.store(row) + action;
            match self.traces.iter_mut().find(|(traced, _)| *traced == place) {
                Some((_, trace)) if traces == Traces::Accumulating => *trace += 1.0,
                Some((_, trace)) => *trace = 1.0,
                None => self.traces.push((place, 1.0)),
            }
        }
        let weights = &mut self.weights.stored;
        self.traces.retain_mut(|(place, trace)| {
            let weight = &mut weights[*place];
            *weight = bounded(*weight + correction * *trace);
            *trace *= gamma * lambda;
            *trace >= FAINTEST_TRACE
        });
    }
}
