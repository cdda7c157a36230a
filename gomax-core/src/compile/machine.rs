//! Actions as flat code on packed states: the inner loop of every search.

use alloc::{sync::Arc, vec, vec::Vec};
use core::ops::Range;

use super::{Action, Bits, Field, Task, TermId, term::Lookup};
use crate::model::{Choice, Domain};

const MOST_VALUES_FILTERED: u32 = 4096;

#[derive(Debug)]
pub(super) enum Instruction {
    Guard(Lookup),
    Cost(Lookup),
    Assign(Bits),
    Update(Field, Lookup),
}

impl Instruction {
    /// Nothing if it stops its action.
    #[inline(always)]
    pub fn run(&self, task: &Task, from: &[u64], arguments: &[i32], to: &mut [u64], cost: &mut u64) -> Option<()> {
        match self {
            Self::Guard(term) => _ = term.evaluate(task, from, arguments)?,
            Self::Cost(term) => *cost = term.evaluate(task, from, arguments)?,
            Self::Assign(bits) => bits.write(to),
            Self::Update(field, term) => field.set(to, term.evaluate(task, from, arguments)? as u32),
        }
        Some(())
    }
}

/// When a lifted action's effects are worked out, and what is charged for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evaluation {
    /// As soon as their parameters are chosen, for the work that is done.
    Early,
    /// Once every guard has passed, for the work of the whole action at each choice. This decides which projections
    /// `parse` can afford, and with that the plans of `ff`, which have to stay the same from release to release.
    Late,
}

/// The code of a lifted action, in stages: stage `n` needs the first `n` parameters.
#[derive(Debug)]
pub(super) struct Stages {
    pub parameters: Vec<Arc<Domain>>,
    pub choices: Choice,
    /// The instructions of each stage, and the work of each instruction from the first.
    pub stages: Vec<Range<usize>>,
    pub work: Vec<u64>,
    /// For each parameter and each index in its domain, the next index that the guards on it alone let pass.
    /// Empty for a parameter that has no such guards.
    pub next_allowed: Vec<Vec<u32>>,
    /// The further work of each choice that is tried.
    pub work_per_try: u64,
}

#[derive(Debug)]
pub(super) struct Routine {
    tests: (u32, u32),
    code: (u32, u32),
    pub cost: u64,
    work: u64,
    pub lifted: Option<Arc<Stages>>,
}

#[derive(Debug, Default)]
pub(crate) struct Machine {
    pub(super) routines: Vec<Routine>,
    tests: Vec<Bits>,
    pub(super) code: Vec<Instruction>,
}

impl Machine {
    /// It numbers `actions` from 0.
    pub fn new(task: &Task, actions: &[Action], evaluation: Evaluation) -> Self {
        let mut machine = Self::default();
        let fields = &task.layout.fields;
        let packed = |&(var, index): &(usize, u32)| fields[var].holding(index);
        let mut code: Vec<(Option<TermId>, Instruction)> = Vec::new();
        for action in actions {
            let (first_test, first_instruction) = (machine.tests.len() as u32, machine.code.len() as u32);
            machine.tests.extend(Bits::merged(action.requires.iter().map(packed)));
            let lookup = |term| task.terms.lookup(term);
            code.extend(action.guards.iter().map(|&term| (Some(term), Instruction::Guard(lookup(term)))));
            code.extend(action.computed_cost.map(|term| (Some(term), Instruction::Cost(lookup(term)))));
            for &(var, term) in &action.updates {
                code.push((Some(term), Instruction::Update(fields[var], lookup(term))));
            }
            code.extend(Bits::merged(action.assigns.iter().map(packed)).map(|bits| (None, Instruction::Assign(bits))));

            let work_of = |term| {
                if evaluation == Evaluation::Early { task.terms.work(term) } else { task.terms.nominal_work(term) }
            };
            let work = 2 + task.layout.width as u64 / 4 + action.terms().map(work_of).sum::<u64>();
            let lifted = action.parameters.as_ref().map(|parameters| {
                Arc::new(stage(task, parameters, &mut code, first_instruction as usize, evaluation, work))
            });
            machine.code.extend(code.drain(..).map(|(_, instruction)| instruction));
            machine.routines.push(Routine {
                tests: (first_test, machine.tests.len() as u32),
                code: (first_instruction, machine.code.len() as u32),
                cost: action.least_cost,
                work,
                lifted,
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

    /// How many choices the action has, if it is lifted.
    #[inline]
    pub fn choices(&self, action: u32) -> Option<Choice> {
        self.routines[action as usize].lifted.as_ref().map(|stages| stages.choices)
    }

    /// Applies a ground action that `from` admits. If its guards pass, leaves the result in `to` and returns the cost.
    #[inline(always)]
    pub fn apply(&self, task: &Task, action: u32, from: &[u64], to: &mut [u64], work: &mut u64) -> Option<u64> {
        let routine = &self.routines[action as usize];
        *work += routine.work;
        crate::registry::copy(to, from);
        let mut cost = routine.cost;
        for instruction in &self.code[routine.code.0 as usize..routine.code.1 as usize] {
            instruction.run(task, from, &[], to, &mut cost)?;
        }
        Some(cost)
    }
}

/// Sorts `code`, which will start at `offset`, by the parameters that each instruction needs.
fn stage(
    task: &Task,
    parameters: &[Arc<Domain>],
    code: &mut [(Option<TermId>, Instruction)],
    offset: usize,
    evaluation: Evaluation,
    whole_work: u64,
) -> Stages {
    let stage_of = |(term, instruction): &(Option<TermId>, Instruction)| {
        if evaluation == Evaluation::Late && !matches!(instruction, Instruction::Guard(_)) {
            return parameters.len();
        }
        term.and_then(|term| task.terms[term].last_parameter).map_or(0, |last| last + 1)
    };
    code.sort_by_key(stage_of);
    let start_of = |stage: usize| offset + code.partition_point(|entry| stage_of(entry) < stage);
    let work_of = |(term, _): &(Option<TermId>, Instruction)| term.map_or(1, |term| 2 + 2 * task.terms.work(term));
    let next_allowed = |(parameter, domain): (usize, &Arc<Domain>)| {
        let guards = code.iter().filter(|entry| matches!(entry.1, Instruction::Guard(_))).filter_map(|entry| entry.0);
        let guards: Vec<_> = guards.filter(|&term| task.terms[term].reads_only_parameter(parameter)).collect();
        if evaluation == Evaluation::Late || guards.is_empty() || domain.len() > MOST_VALUES_FILTERED {
            return Vec::new();
        }
        let (mut arguments, mut next) = (vec![0; parameters.len()], vec![domain.len(); domain.len() as usize]);
        for index in (1..domain.len()).rev() {
            arguments[parameter] = domain.value(index);
            let passes = guards.iter().all(|&term| task.evaluate(term, &task.start, &arguments).is_some());
            next[index as usize - 1] = if passes { index } else { next[index as usize] };
        }
        next
    };
    Stages {
        stages: (0..=parameters.len()).map(|stage| start_of(stage)..start_of(stage + 1)).collect(),
        work: code.iter().map(|entry| if evaluation == Evaluation::Early { work_of(entry) } else { 0 }).collect(),
        next_allowed: parameters.iter().enumerate().map(next_allowed).collect(),
        parameters: parameters.to_vec(),
        choices: parameters.iter().map(|domain| Choice::from(domain.len())).product(),
        work_per_try: if evaluation == Evaluation::Early { 8 } else { whole_work },
    }
}
