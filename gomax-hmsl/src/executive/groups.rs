//! The passes of collections, structures and tstructures.

use gomax_core::Dice;

use super::{Place, passes::Phase};
use crate::{
    Engine, Tick,
    morph::{Behavior, Body},
};

/// A place drawn in proportion to `weights`, or nothing if they are all 0.
pub(super) fn draw(dice: &mut Dice, weights: impl Iterator<Item = f64> + Clone) -> Option<usize> {
    // Scaled, so that their sum cannot overflow.
    let largest = weights.clone().map(|weight| weight.min(f64::MAX)).fold(0.0, f64::max);
    let shares = weights.map(|weight| weight.min(f64::MAX) / largest).enumerate().filter(|&(_, share)| share > 0.0);
    let (last, _) = shares.clone().last()?;
    let mut left = dice.fraction() * shares.clone().map(|(_, share)| share).sum::<f64>();
    let mut passed = shares.filter(|(_, share)| {
        left -= share;
        left < 0.0
    });
    Some(passed.next().map_or(last, |(place, _)| place))
}

impl Engine {
    pub(super) fn child_ended(&mut self, child: &Place, at: Tick) {
        let Some(parent) = child.parent() else { return };
        let run = self.run_of(parent);
        run.running_children -= 1;
        run.children_end = run.children_end.max(at);
        if let (0, None, end) = (run.running_children, run.due, run.children_end) {
            self.schedule(parent, end);
        }
    }

    fn launch_child(&mut self, parent: &Place, member: usize, at: Tick) {
        let id = parent.morph();
        if self.count_idle_move(id) {
            // Counted first, so that stopping an earlier run of the same child does not wake the parent.
            self.run_of(id).running_children += 1;
            self.launch(self.morphs[id].members[member], Some(parent), at);
        }
    }

    /// A parallel collection launches one child a move, so that each plays before the next is touched.
    pub(super) fn launch_next_child(&mut self, place: Place, at: Tick) {
        let id = place.morph();
        let morph = &self.morphs[id];
        let (count, is_parallel) = (morph.members.len(), matches!(morph.body, Body::Collection { is_parallel: true }));
        let run = self.run_of(id);
        let member = run.member;
        if member < count {
            run.member += 1;
            if is_parallel {
                self.schedule(id, at);
            }
            self.launch_child(&place, member, at);
        } else if run.running_children > 0 {
            run.phase = Phase::Ending;
        } else {
            let end = run.children_end.max(at);
            self.end_pass(id, end);
        }
    }

    pub(super) fn choose_child(&mut self, place: Place, at: Tick) {
        let id = place.morph();
        let run = self.run_of(id);
        let (choices, count) = (run.choices, run.count);
        let (structure, children) = (self.morphs[id].structure(), &self.morphs[id].members);
        let weights = children.iter().map(|&child| self.morphs[child].timing.weight);
        let choice = match &structure.behavior {
            _ if structure.length > 0 && choices >= structure.length => None,
            Behavior::Random => Some(self.dice.below(children.len() + 1)),
            Behavior::Weighted => draw(&mut self.dice, weights),
            Behavior::Markov => {
                let row = structure.tendencies.get(structure.last).into_iter().flatten();
                let choice = draw(&mut self.dice, row.zip(weights).map(|(tendency, weight)| tendency * weight));
                if choice.is_none() {
                    self.morphs.edit(id).structure_mut().last = 0;
                }
                choice
            }
            Behavior::Function(function) => {
                let (function, last) = (function.clone(), structure.last as f64);
                return self.apply(id, &function, (last, count), move |engine, value| {
                    if engine.is_alive(&place) {
                        engine.follow_choice(
                            &place,
                            value.filter(|&value| value >= 0.0).map(|value| value as usize),
                            at,
                        );
                    }
                });
            }
        };
        self.follow_choice(&place, choice, at);
    }

    fn follow_choice(&mut self, place: &Place, choice: Option<usize>, at: Tick) {
        let id = place.morph();
        let Some(member) = choice.filter(|&member| member < self.morphs[id].members.len()) else {
            return self.end_pass(id, at);
        };
        self.morphs.edit(id).structure_mut().last = member;
        let run = self.run_of(id);
        run.choices += 1;
        run.count += 1;
        self.launch_child(place, member, at);
    }
}
