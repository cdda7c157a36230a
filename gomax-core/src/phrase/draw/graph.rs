//! The states of one part and the steps between them, by breadth-first search from the start.
//!
//! A small graph is explored to its end, and then serves any start and any goal. A large one is explored again, without
//! the states from which an abstraction shows the goal to be more steps away than are left.

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::{ops::Range, task::Poll};

use super::parts::Part;
use crate::{
    abstraction::{Abstraction, Refinement},
    compile::{AnyChoice, Effort, Evaluation, Layout, Machine, Moves, Planner, SuccessorGenerator, Task},
    goal::Goal,
    model::{Expr, Model, Operator, Var},
    registry::StateRegistry,
    subproblem::Subproblem,
    work::pause_after,
};

/// A graph of more nodes and edges than this is pruned.
const MOST_UNPRUNED: usize = 3_000_000;
/// A node counts as so many edges.
const NODE_SIZE: usize = 20;
/// It goes on past the last step that is needed while it is no larger than this, or than twice what was needed.
const ALWAYS_CLOSED: usize = 100_000;

#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(4))]
pub(super) struct Edge {
    pub target: u32,
    /// An index into the part's operators, and a choice of its parameters.
    pub operator: u32,
    pub choice: u64,
    pub cost: u64,
}

#[derive(Debug)]
pub(super) struct StateGraph {
    /// The bits of the part's variables. All others are 0 in its states.
    mask: Vec<u64>,
    /// In the order of their distance from the first.
    pub states: StateRegistry,
    /// Where the edges of each state that has been expanded begin, and where the last end.
    starts: Vec<u32>,
    pub edges: Vec<Edge>,
    /// Whether every state has all its edges.
    pub is_closed: bool,
}

impl StateGraph {
    pub fn edges_of(&self, node: u32) -> Range<usize> {
        match self.starts.get(node as usize..node as usize + 2) {
            Some(&[first, end]) => first as usize..end as usize,
            _ => 0..0,
        }
    }

    fn masked(&self, state: &[u64]) -> Vec<u64> {
        state.iter().zip(&self.mask).map(|(word, mask)| word & mask).collect()
    }

    pub fn find(&self, state: &[u64]) -> Option<u32> {
        self.states.find(&self.masked(state))
    }

    fn size(&self) -> usize {
        self.states.len() * NODE_SIZE + self.edges.len()
    }

    pub fn bytes(&self) -> usize {
        self.states.len() * (16 + 8 * self.mask.len()) + self.edges.len() * size_of::<Edge>()
    }
}

#[derive(Debug)]
enum Pruning {
    Off,
    Preparing(Box<(Subproblem, Refinement)>),
    /// It estimates the number of steps to the goal, unless none could be made.
    On(Option<Abstraction>),
}

#[derive(Debug)]
pub(super) struct GraphBuilder {
    pub graph: StateGraph,
    task: Task,
    machine: Machine,
    generator: SuccessorGenerator,
    moves: Moves,
    is_expanding: bool,
    /// The number of steps to the state that is being expanded, and the first state that is one further.
    depth: u32,
    next_level: usize,
    most_steps: u32,
    /// Its size when it had all that is needed.
    needed_size: Option<usize>,
    pruning: Pruning,
}

fn empty_graph(layout: &Layout, variables: &[Var], start: &[u64]) -> StateGraph {
    let mut mask = vec![0; layout.width];
    variables.iter().map(|&var| layout.fields[var].holding(0)).for_each(|bits| mask[bits.word] |= bits.mask);
    let mut graph = StateGraph {
        mask,
        states: StateRegistry::new(layout.width),
        starts: vec![0],
        edges: Vec::new(),
        is_closed: false,
    };
    graph.states.insert(&graph.masked(start));
    graph
}

impl GraphBuilder {
    pub fn new(planner: &Planner, part: &Part, start: &[u64], most_steps: u32, work: &mut u64) -> Self {
        let task = planner.task.abstraction(&part.operators, part.variables.len().max(1), work);
        Self {
            graph: empty_graph(&task.layout, &part.variables, start),
            machine: Machine::new(&task, &task.actions, Evaluation::Early),
            generator: SuccessorGenerator::new(
                &task,
                &planner.causal_graph,
                &(0..).zip(&task.actions).collect::<Vec<_>>(),
            ),
            moves: Moves::new(&task),
            task,
            is_expanding: false,
            depth: 0,
            next_level: 1,
            most_steps,
            needed_size: None,
            pruning: Pruning::Off,
        }
    }

    /// Works for a short while, and tells whether the graph is ready. Nothing if a choice is too large to store.
    pub fn advance(&mut self, part: &Part, goal: &Goal, work: &mut u64) -> Option<bool> {
        match &mut self.pruning {
            Pruning::Off
                if self.needed_size.is_none() && self.graph.size() > MOST_UNPRUNED && !goal.restrictions.is_empty() =>
            {
                self.start_again(part, goal, work);
            }
            Pruning::Preparing(preparing) => {
                let (problem, refinement) = &mut **preparing;
                if let Poll::Ready(abstraction) = refinement.advance(problem, None, work) {
                    self.pruning = Pruning::On(abstraction);
                }
            }
            _ => {
                let pause = pause_after(*work);
                while *work < pause {
                    if !self.is_expanding && !self.open_next(work) {
                        return Some(true);
                    }
                    self.expand(part, work, pause)?;
                }
            }
        }
        Some(false)
    }

    fn start_again(&mut self, part: &Part, goal: &Goal, work: &mut u64) {
        let start = self.graph.states.get(0).to_vec();
        self.graph = empty_graph(&self.task.layout, &part.variables, &start);
        (self.is_expanding, self.depth, self.next_level) = (false, 0, 1);

        let counting = |operator: &Operator| Operator { cost: Expr::Constant(1), ..operator.clone() };
        let Model { variables, operator_names, start: state, .. } = &*self.task.model;
        let model = Model {
            variables: variables.clone(),
            operator_names: operator_names.clone(),
            operators: part.operators.iter().map(counting).collect(),
            start: state.clone(),
            ..Model::default()
        };
        let effort = Effort { tables: 0, graphs: 0, patterns: 0, invariants: 0, ..Effort::default() };
        let problem = Subproblem::whole(&Arc::new(Planner::with_effort(model, effort)), &start, goal);
        let refinement = Refinement::new(&problem, work);
        self.pruning = Pruning::Preparing(Box::new((problem, refinement)));
    }

    /// Begins with the next state, and tells whether there is one that is worth it.
    fn open_next(&mut self, work: &mut u64) -> bool {
        let (node, size, is_pruned) =
            (self.graph.starts.len() - 1, self.graph.size(), !matches!(self.pruning, Pruning::Off));
        if node == self.graph.states.len() {
            self.graph.is_closed = !is_pruned;
            return false;
        }
        if node == self.next_level {
            (self.depth, self.next_level) = (self.depth + 1, self.graph.states.len());
        }
        if self.depth >= self.most_steps
            && (is_pruned || size > ALWAYS_CLOSED.max(2 * *self.needed_size.get_or_insert(size)))
        {
            return false;
        }
        self.moves.from.copy_from_slice(self.graph.states.get(node as u32));
        self.moves.restart();
        self.generator.admitted(&self.task, &self.machine, &mut self.moves, work);
        self.moves.actions.sort_unstable();
        *work += 10 + self.moves.actions.len() as u64;
        self.is_expanding = true;
        true
    }

    fn expand(&mut self, part: &Part, work: &mut u64, pause: u64) -> Option<()> {
        let Self { graph, task, machine, moves, .. } = self;
        while *work < pause {
            let Poll::Ready(next) = moves.next(task, machine, &mut AnyChoice, work) else { break };
            let Some((taken, cost)) = next else {
                graph.starts.push(graph.edges.len().try_into().ok()?);
                self.is_expanding = false;
                break;
            };
            if let Pruning::On(Some(abstraction)) = &mut self.pruning
                && abstraction.estimate(&moves.to, work) >= u64::from(self.most_steps - self.depth)
            {
                continue;
            }
            *work += 2 + graph.states.lookup_work();
            let (step, target) = (task.step(taken), graph.states.insert(&moves.to).0);
            let (operator, choice) = (step.operator, step.choice.try_into().ok()?);
            graph.edges.push(Edge { target, operator, choice, cost: cost - part.surcharge });
        }
        Some(())
    }
}
