//! The goal nodes that one factor can reach from a node, cheapest first, by Dijkstra's algorithm.

use alloc::{sync::Arc, vec, vec::Vec};

use hashbrown::HashMap;

use crate::{
    abstraction::Factor,
    compile::Field,
    graph_search::{BucketQueue, UNREACHED},
    model::{Domain, Var},
    subproblem::Subproblem,
};

/// The cache of one factor is emptied when it holds so many options.
const MOST_CACHED: usize = 200_000;

/// The ways in which one factor can end.
#[derive(Debug)]
pub(super) struct Options {
    /// What each costs beyond the cheapest, in rising order.
    pub extras: Vec<u32>,
    /// For each, the values of the variables that the rules read.
    pub values: Vec<i32>,
    /// All are listed whose extra cost is within this.
    margin: u64,
    /// Whether there are no others at any cost.
    pub is_complete: bool,
}

impl Options {
    pub fn dearest(&self) -> u64 {
        self.extras.last().map_or(0, |&extra| extra.into())
    }
}

#[derive(Debug)]
pub(super) struct Choices {
    pub factor: Arc<Factor>,
    variables: Vec<(Field, Arc<Domain>)>,
    cache: HashMap<u32, Arc<Options>>,
    cached: usize,
    extras: Vec<u32>,
    queue: BucketQueue,
}

impl Choices {
    pub fn new(problem: &Subproblem, factor: Arc<Factor>, variables: impl Iterator<Item = Var>) -> Self {
        let task = &problem.planner.task;
        let describe = |var: Var| (factor.projection.field(task, var), task.model.variables[var].domain.clone());
        Self {
            variables: variables.map(describe).collect(),
            cache: HashMap::new(),
            cached: 0,
            extras: vec![UNREACHED; factor.distances.len()],
            queue: BucketQueue::new(),
            factor,
        }
    }

    /// At least the options from `node` whose extra cost is within `margin`.
    pub fn within(&mut self, node: u32, margin: u64, work: &mut u64) -> Arc<Options> {
        *work += 10;
        if let Some(known) = self.cache.get(&node).filter(|known| known.is_complete || known.margin >= margin) {
            return known.clone();
        }
        if self.cached > MOST_CACHED {
            self.cache.clear();
            self.cached = 0;
        }
        let options = Arc::new(self.search(node, margin.min(u64::from(UNREACHED) / 2) as u32, work));
        self.cached += 8 + options.extras.len();
        self.cache.insert(node, options.clone());
        options
    }

    /// The goal distances serve as a potential, so an edge weighs what it adds to the cheapest plan.
    fn search(&mut self, start: u32, margin: u32, work: &mut u64) -> Options {
        let Self { factor, extras, queue, .. } = self;
        let mut options = Options { extras: Vec::new(), values: Vec::new(), margin: margin.into(), is_complete: true };
        let mut reached = vec![start];
        *work += 100;
        queue.clear();
        queue.push(0, start);
        extras[start as usize] = 0;
        while let Some((extra, node)) = queue.pop() {
            if extra > extras[node as usize] {
                continue;
            }
            if factor.goals[node as usize] {
                let state = factor.projection.nodes.get(node);
                options.extras.push(extra);
                options.values.extend(self.variables.iter().map(|(field, domain)| domain.value(field.get(state))));
            }
            *work += 10 + factor.projection.successors.of(node).len() as u64;
            for (next, label) in factor.projection.successors.edges(node) {
                let rest = factor.distances[next as usize];
                let further = u64::from(extra) + u64::from(factor.costs[label]) + u64::from(rest)
                    - u64::from(factor.distances[node as usize]);
                if rest == UNREACHED || further >= extras[next as usize].into() {
                    continue;
                }
                if further > margin.into() {
                    options.is_complete = false;
                    continue;
                }
                extras[next as usize] = further as u32;
                reached.push(next);
                queue.push(further as u32, next);
            }
        }
        reached.into_iter().for_each(|node| extras[node as usize] = UNREACHED);
        options
    }
}
