//! Actions as flat code on packed states: the inner loop of every search.

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

use super::{Action, Bits, Field, Task, TermId, term::Lookup};

/// An action, and one of its choices if it is lifted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Move {
    pub action: u32,
    pub choice: u32,
}

/// The choices of an action that are still to be tried. They go round, from whichever was first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Choices {
    next: Move,
    left: u32,
}

#[derive(Debug)]
enum Instruction {
    /// With the number of consecutive choices for which it has one result.
    Guard(Lookup, u32),
    Cost(Lookup),
    Assign(Bits),
    Update(Field, Lookup),
}

#[derive(Debug)]
struct Routine {
    tests: (u32, u32),
    code: (u32, u32),
    cost: u64,
    work: u64,
    choices: u32,
    operator: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Machine {
    routines: Vec<Routine>,
    tests: Vec<Bits>,
    code: Vec<Instruction>,
}

impl Machine {
    /// Moves number `actions` from 0.
    pub fn new(task: &Task, actions: &[Action]) -> Self {
        let mut machine = Self::default();
        let fields = &task.layout.fields;
        let packed = |&(var, index): &(usize, u32)| fields[var].holding(index);
        let lookup = |&term| task.terms.lookup(term);
        for action in actions {
            let Self { routines, tests, code } = &mut machine;
            let (first_test, first_instruction) = (tests.len() as u32, code.len() as u32);
            tests.extend(Bits::merged(action.requires.iter().map(packed)));
            let mut guards: Vec<_> =
                action.guards.iter().map(|term| (lookup(term), span(task, action, *term))).collect();
            guards.sort_by_key(|&(_, span)| Reverse(span));
            code.extend(guards.into_iter().map(|(term, span)| Instruction::Guard(term, span)));
            code.extend(action.computed_cost.iter().map(lookup).map(Instruction::Cost));
            code.extend(action.updates.iter().map(|(var, term)| Instruction::Update(fields[*var], lookup(term))));
            code.extend(Bits::merged(action.assigns.iter().map(packed)).map(Instruction::Assign));
            routines.push(Routine {
                tests: (first_test, tests.len() as u32),
                code: (first_instruction, code.len() as u32),
                cost: action.least_cost,
                work: 2 + task.layout.width as u64 / 4 + action.terms().map(|term| task.terms.work(term)).sum::<u64>(),
                choices: action.choices,
                operator: action.first.operator,
            });
        }
        machine
    }

    /// Whether `state` has the single values that the action requires.
    #[inline]
    pub fn admits(&self, action: u32, state: &[u64]) -> bool {
        let (first, end) = self.routines[action as usize].tests;
        self.tests[first as usize..end as usize].iter().all(|test| test.hold(state))
    }

    /// All of an action's choices. If it has several, `first` is given their number and picks one to begin with.
    #[inline]
    pub fn choices(&self, action: u32, first: impl FnOnce(u32) -> u32) -> Choices {
        let left = self.routines[action as usize].choices;
        Choices { next: Move { action, choice: if left > 1 { first(left) } else { 0 } }, left }
    }
}

impl Choices {
    /// The move, if there is only one.
    pub fn only(self) -> Option<Move> {
        (self.left == 1).then_some(self.next)
    }
}

/// How many consecutive choices agree on all the parameters that `term` needs.
fn span(task: &Task, action: &Action, term: TermId) -> u32 {
    let parameters = &task.model.operators[action.first.operator as usize].parameters;
    let unneeded = &parameters[task.terms[term].last_parameter.map_or(0, |last| last + 1)..];
    if action.choices == 1 { 1 } else { unneeded.iter().map(|domain| domain.len()).product() }
}

/// Walks through the moves that one state admits, and holds the state that the last one led to.
#[derive(Debug)]
pub(crate) struct Moves {
    /// The state that is being left.
    pub from: Vec<u64>,
    /// The result of the last [`Moves::take`] that applied.
    pub to: Vec<u64>,
    /// The actions that `from` admits; see [`Index`](super::Index).
    pub actions: Vec<u32>,
    /// How many choices after that of the last [`Moves::take`] are sure to fail as it did.
    doomed: u32,
    /// How many of the actions [`Moves::next`] has begun, and what is left of the last.
    begun: usize,
    choices: Choices,
    arguments: Vec<i32>,
}

impl Moves {
    pub fn new(task: &Task) -> Self {
        let state = vec![0; task.layout.width];
        Self {
            from: state.clone(),
            to: state,
            actions: Vec::new(),
            doomed: 0,
            begun: 0,
            choices: Choices::default(),
            arguments: Vec::new(),
        }
    }

    pub fn restart(&mut self) {
        self.actions.clear();
        (self.doomed, self.begun, self.choices) = Default::default();
    }

    #[inline]
    pub fn next(&mut self, machine: &Machine) -> Option<Move> {
        let mut choices = self.choices;
        let taken = self.next_of(&mut choices, machine).or_else(|| {
            choices = machine.choices(*self.actions.get(self.begun)?, |_| 0);
            self.begun += 1;
            self.next_of(&mut choices, machine)
        });
        self.choices = choices;
        taken
    }

    /// The next of `choices` that the last [`Moves::take`] has not doomed.
    #[inline]
    pub fn next_of(&mut self, choices: &mut Choices, machine: &Machine) -> Option<Move> {
        let doomed = core::mem::take(&mut self.doomed);
        if choices.left <= doomed {
            choices.left = 0;
            return None;
        }
        let Move { action, choice } = choices.next;
        let choice = choice + doomed;
        let choice = choice.checked_sub(machine.routines[action as usize].choices).unwrap_or(choice);
        *choices = Choices { next: Move { action, choice: choice + 1 }, left: choices.left - doomed - 1 };
        Some(Move { action, choice })
    }

    /// Tries an admitted move. If it applies, leaves its result in `to` and returns its cost.
    #[inline(always)]
    pub fn take(&mut self, task: &Task, machine: &Machine, taken: Move, work: &mut u64) -> Option<u64> {
        let routine = &machine.routines[taken.action as usize];
        *work += routine.work;
        self.doomed = 0;
        if routine.choices > 1 {
            task.model.operators[routine.operator as usize].arguments(taken.choice, &mut self.arguments);
        }
        let (from, to, arguments) = (&*self.from, &mut *self.to, &*self.arguments);
        crate::states::copy(to, from);
        let mut cost = routine.cost;
        for instruction in &machine.code[routine.code.0 as usize..routine.code.1 as usize] {
            match instruction {
                Instruction::Guard(term, span) => {
                    if term.evaluate(task, from, arguments).is_none() {
                        self.doomed = if *span > 1 { span - 1 - taken.choice % span } else { 0 };
                        return None;
                    }
                }
                Instruction::Cost(term) => cost = term.evaluate(task, from, arguments)?,
                Instruction::Assign(bits) => bits.write(to),
                Instruction::Update(field, term) => field.set(to, term.evaluate(task, from, arguments)? as u32),
            }
        }
        Some(cost)
    }
}
