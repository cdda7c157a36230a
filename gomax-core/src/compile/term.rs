//! The expressions that are left after grounding, each stored once, and as a table where it is small.

use alloc::{vec, vec::Vec};

use hashbrown::HashMap;

use super::{Field, Layout, Task, program::Program};
use crate::model::{Expr, Model, Var};

pub(crate) type TermId = u32;

/// Larger tables would push one another out of the processor's cache.
const MAX_CELLS: u64 = 1 << 14;
const NO_VALUE: u32 = u32::MAX;
const WORK_PER_NODE: u64 = 2;

/// What an expression is for, which decides when it stops its action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// It must be true.
    Condition,
    /// It is sent out, so it must have a value.
    Output,
    /// It must lie in this variable's domain; the result is its index there.
    Assignment(Var),
    /// It must be 1 or more.
    Cost,
}

impl Role {
    pub fn result(self, model: &Model, value: i64) -> Option<u64> {
        match self {
            Self::Condition => (value != 0).then_some(1),
            Self::Output => Some(1),
            Self::Assignment(var) => model.domain(var).index_of(value).map(u64::from),
            Self::Cost => (value > 0).then_some(value as u64),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Term {
    role: Role,
    program: Program,
    nodes: u64,
    /// Sorted.
    pub reads: Vec<Var>,
    /// The rightmost parameter that it needs, if its operator was too large to ground.
    pub last_parameter: Option<usize>,
    first_parameter: Option<usize>,
}

/// A table over two variables; one that reads a single variable has an empty second field.
#[derive(Clone, Copy, Debug)]
struct Table {
    inputs: [Field; 2],
    row_length: u32,
    offset: u32,
}

/// A term with its table, if it has one, so that a machine has both at hand.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lookup {
    id: TermId,
    table: Option<Table>,
}

#[derive(Debug, Default)]
pub(crate) struct Terms {
    terms: Vec<Term>,
    tables: Vec<Option<Table>>,
    cells: Vec<u32>,
    known: HashMap<(Role, Expr), TermId>,
}

impl core::ops::Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.terms[id as usize]
    }
}

impl Terms {
    pub(super) fn intern(&mut self, model: &Model, layout: &Layout, role: Role, expr: Expr) -> TermId {
        *self.known.entry((role, expr)).or_insert_with_key(|(_, expr)| {
            let (mut nodes, parameters) = (0, expr.parameters());
            expr.walk(&mut |_| nodes += 1);
            self.terms.push(Term {
                role,
                program: Program::new(model, layout, expr),
                nodes,
                reads: expr.variables(),
                last_parameter: parameters.last().copied(),
                first_parameter: parameters.first().copied(),
            });
            self.terms.len() as TermId - 1
        })
    }

    /// Makes tables for the terms of at most `most_inputs` variables, in the order of first use, while `allowance`
    /// lasts. No term is added after this.
    pub(super) fn tabulate(&mut self, model: &Model, layout: &Layout, most_inputs: usize, allowance: &mut u64) {
        self.known = HashMap::new();
        let mut state = vec![0; layout.width];
        let mut table = |term: &Term| {
            let size = model.combinations(&term.reads);
            if term.is_lifted() || !(1..=most_inputs.min(2)).contains(&term.reads.len()) || size > MAX_CELLS {
                return None;
            }
            *allowance = allowance.checked_sub(size * (term.nodes + 2) * WORK_PER_NODE)?;
            let offset = self.cells.len();
            let mut fits = true;
            layout.each_combination(model, &term.reads, &mut state, |state| {
                let result = term.interpret(model, state, &[]);
                fits &= result.is_none_or(|result| result < NO_VALUE.into());
                self.cells.push(result.map_or(NO_VALUE, |result| result as u32));
            });
            let input = |position| term.reads.get(position).map_or(Field::default(), |&var: &Var| layout.fields[var]);
            let row_length = model.domain(term.reads[0]).len();
            fits.then_some(Table { inputs: [input(0), input(1)], row_length, offset: offset as u32 })
        };
        self.tables = self.terms.iter().map(&mut table).collect();
    }

    pub(super) fn lookup(&self, id: TermId) -> Lookup {
        Lookup { id, table: self.tables[id as usize] }
    }

    /// Whether its table shows that it stops its action in every state.
    pub fn never_applies(&self, model: &Model, id: TermId) -> bool {
        let cells = |table: Table| &self.cells[table.offset as usize..][..model.combinations(&self[id].reads) as usize];
        self.tables[id as usize].is_some_and(|table| cells(table).iter().all(|&cell| cell == NO_VALUE))
    }

    /// What one evaluation costs, in the units of a search's budget.
    pub fn work(&self, id: TermId) -> u64 {
        if self.tables[id as usize].is_some() { 1 } else { 1 + self[id].program.work() }
    }

    /// What one evaluation counts against an [`Effort`](super::Effort); see [`Evaluation::Late`](super::Evaluation).
    pub fn nominal_work(&self, id: TermId) -> u64 {
        if self.tables[id as usize].is_some() { 1 } else { self[id].nodes * WORK_PER_NODE }
    }
}

impl Term {
    pub fn is_lifted(&self) -> bool {
        self.last_parameter.is_some()
    }

    pub fn reads_only_parameter(&self, parameter: usize) -> bool {
        self.reads.is_empty() && self.first_parameter == Some(parameter) && self.last_parameter == Some(parameter)
    }

    #[inline(never)]
    fn interpret(&self, model: &Model, state: &[u64], arguments: &[i32]) -> Option<u64> {
        self.role.result(model, self.program.run(state, arguments)?)
    }
}

impl Lookup {
    #[inline]
    pub fn evaluate(&self, task: &Task, state: &[u64], arguments: &[i32]) -> Option<u64> {
        let Some(Table { inputs: [column, row], row_length, offset }) = self.table else {
            return task.terms[self.id].interpret(&task.model, state, arguments);
        };
        let cell = task.terms.cells[(offset + row.get(state) * row_length + column.get(state)) as usize];
        (cell != NO_VALUE).then_some(cell.into())
    }
}

impl Task {
    /// A term's result in a packed state, or nothing where it stops its action.
    pub fn evaluate(&self, id: TermId, state: &[u64], arguments: &[i32]) -> Option<u64> {
        self.terms.lookup(id).evaluate(self, state, arguments)
    }
}
