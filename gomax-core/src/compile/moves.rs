//! Lists the successors of a state. A lifted action's parameters are chosen one at a time, by backtracking.

use alloc::{vec, vec::Vec};
use core::task::Poll;

use super::{Machine, Task, machine::Stages};
use crate::{
    model::{Choice, decode_choice},
    work::pause_after,
};

/// An action, and one of its choices if it is lifted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Move {
    pub action: u32,
    pub choice: Choice,
}

/// Cuts off choices of a lifted action when only some of its parameters are known.
pub(crate) trait ChoiceFilter {
    /// Whether to go on, now that the effects of the first `stage` parameters are in `to`. A search through the
    /// choices starts with stage 0, and asks about a stage only while all earlier ones stand accepted.
    fn accepts(&mut self, action: u32, stage: usize, from: &[u64], to: &[u64], work: &mut u64) -> bool;
}

/// Accepts every choice.
pub(crate) struct AnyChoice;

impl ChoiceFilter for AnyChoice {
    #[inline]
    fn accepts(&mut self, _: u32, _: usize, _: &[u64], _: &[u64], _: &mut u64) -> bool {
        true
    }
}

/// The choices of a lifted action that are still to be tried. They go round, from whichever was first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    action: u32,
    next: Choice,
    first: Choice,
    has_wrapped: bool,
}

impl Cursor {
    pub fn new(action: u32, first: Choice) -> Self {
        Self { action, next: first, first, has_wrapped: false }
    }
}

/// Walks through the moves that one state admits, and holds the state that the last one led to.
#[derive(Debug)]
pub(crate) struct Moves {
    /// The state that is being left.
    pub from: Vec<u64>,
    /// The result of the last move that was found.
    pub to: Vec<u64>,
    /// The actions that `from` admits; see [`SuccessorGenerator`](super::SuccessorGenerator).
    pub actions: Vec<u32>,
    /// How many of the actions [`Moves::next`] has begun, and what is left of the last if it is lifted.
    begun: usize,
    cursor: Option<Cursor>,
    /// Each parameter's index in its domain, and its value.
    indices: Vec<u32>,
    arguments: Vec<i32>,
}

impl Moves {
    pub fn new(task: &Task) -> Self {
        let state = vec![0; task.layout.width];
        Self {
            from: state.clone(),
            to: state,
            actions: Vec::new(),
            begun: 0,
            cursor: None,
            indices: Vec::new(),
            arguments: Vec::new(),
        }
    }

    pub fn restart(&mut self) {
        self.actions.clear();
        (self.begun, self.cursor) = (0, None);
    }

    /// The next move that applies, with its cost. It is pending after a long run of choices that do not.
    #[inline(always)]
    pub fn next(
        &mut self,
        task: &Task,
        machine: &Machine,
        filter: &mut impl ChoiceFilter,
        work: &mut u64,
    ) -> Poll<Option<(Move, u64)>> {
        loop {
            if let Some(mut cursor) = self.cursor {
                let found = self.next_choice(task, machine, &mut cursor, filter, work);
                if found != Poll::Ready(None) {
                    self.cursor = Some(cursor);
                    return found;
                }
                self.cursor = None;
            }
            let Some(&action) = self.actions.get(self.begun) else { return Poll::Ready(None) };
            self.begun += 1;
            if machine.routines[action as usize].lifted.is_some() {
                self.cursor = Some(Cursor::new(action, 0));
            } else if let Some(cost) = machine.apply(task, action, &self.from, &mut self.to, work) {
                return Poll::Ready(Some((Move { action, choice: 0 }, cost)));
            }
        }
    }

    /// As [`Moves::next`], for the choices of one lifted action.
    #[inline(never)]
    pub fn next_choice(
        &mut self,
        task: &Task,
        machine: &Machine,
        cursor: &mut Cursor,
        filter: &mut impl ChoiceFilter,
        work: &mut u64,
    ) -> Poll<Option<(Move, u64)>> {
        let action = cursor.action;
        let Some(stages) = machine.routines[action as usize].lifted.as_deref() else { return Poll::Ready(None) };
        loop {
            let end = if cursor.has_wrapped { cursor.first } else { stages.choices };
            if cursor.next < end {
                self.select(stages, cursor.next);
                match self.backtrack(task, machine, action, stages, filter, work) {
                    Poll::Pending => {
                        cursor.next = self.selected(stages);
                        return Poll::Pending;
                    }
                    Poll::Ready(Some(cost)) if self.selected(stages) < end => {
                        let choice = self.selected(stages);
                        cursor.next = choice + 1;
                        return Poll::Ready(Some((Move { action, choice }, cost)));
                    }
                    Poll::Ready(_) => cursor.next = end,
                }
            }
            if cursor.has_wrapped {
                return Poll::Ready(None);
            }
            (cursor.next, cursor.has_wrapped) = (0, true);
        }
    }

    fn select(&mut self, stages: &Stages, choice: Choice) {
        self.indices.resize(stages.parameters.len(), 0);
        decode_choice(&stages.parameters, choice, |parameter, index| self.indices[parameter] = index);
        self.arguments.clear();
        self.arguments.extend(stages.parameters.iter().zip(&self.indices).map(|(domain, &index)| domain.value(index)));
    }

    fn selected(&self, stages: &Stages) -> Choice {
        let digits = stages.parameters.iter().zip(&self.indices);
        digits.fold(0, |choice, (domain, &index)| choice * Choice::from(domain.len()) + Choice::from(index))
    }

    /// Goes on from the selected choice to the first that applies, and gives its cost.
    fn backtrack(
        &mut self,
        task: &Task,
        machine: &Machine,
        action: u32,
        stages: &Stages,
        filter: &mut impl ChoiceFilter,
        work: &mut u64,
    ) -> Poll<Option<u64>> {
        let Self { from, to, indices, arguments, .. } = self;
        crate::registry::copy(to, from);
        let (mut stage, mut cost, mut tries) = (0, machine.routines[action as usize].cost, 0);
        let pause = pause_after(*work);
        loop {
            let passes = stages.stages[stage].clone().all(|at| {
                *work += stages.work[at - stages.stages[0].start];
                machine.code[at].run(task, from, arguments, to, &mut cost).is_some()
            }) && filter.accepts(action, stage, from, to, work);
            if passes && stage < indices.len() {
                stage += 1;
                continue;
            }
            *work += stages.work_per_try;
            if passes {
                return Poll::Ready(Some(cost));
            }
            // The last parameter of this stage that has a further value takes it, and all later ones start again.
            let following =
                |at: usize| stages.next_allowed[at].get(indices[at] as usize).map_or(indices[at] + 1, |&next| next);
            let Some(parameter) = (0..stage).rfind(|&at| following(at) < stages.parameters[at].len()) else {
                return Poll::Ready(None);
            };
            indices[parameter] = following(parameter);
            arguments[parameter] = stages.parameters[parameter].value(indices[parameter]);
            for later in parameter + 1..indices.len() {
                (indices[later], arguments[later]) = (0, stages.parameters[later].value(0));
            }
            stage = parameter + 1;
            tries += 1;
            // Going on after a pause repeats the early stages, so a few tries come first whatever they cost.
            if *work > pause && tries > indices.len() {
                return Poll::Pending;
            }
        }
    }
}
