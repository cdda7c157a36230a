//! The backward pass over one chain, and the walk forwards by it, as in Pachet and Roy's Markov constraints (2011).
//!
//! A layer gives each node the weight of all the ways from it to the goal in so many steps. After the last condition on
//! the way, one layer for each number of steps left serves every length. Before it, each length has layers of its own.

use alloc::{collections::BTreeMap, sync::Arc, vec, vec::Vec};
use core::ops::{Range, RangeInclusive};

use super::{
    chain::Chain,
    graph::Edge,
    weight::{Weight, Weights, pick},
};
use crate::{compile::Task, goal::Goal, random::Dice, work::pause_after};

/// The weights of a range of nodes. All others have none.
#[derive(Debug)]
struct Layer {
    first: u32,
    weights: Weights,
}

impl Layer {
    #[inline]
    fn get(&self, node: u32) -> Weight {
        self.weights.get(node.wrapping_sub(self.first) as usize)
    }

    fn nodes(&self) -> Range<u32> {
        self.first..self.first + self.weights.len() as u32
    }
}

#[derive(Debug)]
pub(super) struct Pass {
    pub chain: Arc<Chain>,
    lengths: RangeInclusive<u32>,
    /// The step of the last condition on the way, or 0.
    last_waypoint: u32,
    layers: Vec<Layer>,
    pub bytes: usize,
}

impl Pass {
    fn shared_layers(&self) -> usize {
        (self.lengths.end() - self.last_waypoint) as usize + 1
    }

    fn layer_count(&self) -> u64 {
        let own = if self.last_waypoint == 0 {
            0
        } else {
            self.lengths.clone().count() as u64 * u64::from(self.last_waypoint + 1)
        };
        self.shared_layers() as u64 + own
    }

    /// The layer for a plan of this `length` once it has taken so many `steps`.
    fn layer(&self, length: u32, steps: u32) -> &Layer {
        if steps > self.last_waypoint || self.last_waypoint == 0 {
            return &self.layers[(length - steps) as usize];
        }
        let earlier = (length - self.lengths.start()) as usize * (self.last_waypoint + 1) as usize;
        &self.layers[self.shared_layers() + earlier + (self.last_waypoint - steps) as usize]
    }

    /// The weight of all plans of this length from `node`.
    pub fn total(&self, node: u32, length: u32) -> Weight {
        if length == 0 { self.layers[0].get(node) } else { self.layer(length, 0).get(node) }
    }

    /// Draws one of those plans. There must be one.
    pub fn walk(&self, mut node: u32, length: u32, dice: &mut Dice) -> Vec<Edge> {
        let (chain, mut weights) = (&*self.chain, Vec::new());
        let step = |steps| {
            let (layer, edges) = (self.layer(length, steps), chain.edges_of(node));
            weights.clear();
            weights.extend(edges.clone().map(|edge| chain.weights.get(edge) * layer.get(chain.targets[edge])));
            let drawn = pick(&weights, dice).expect("a node that has a weight has an edge to another");
            let edge = chain.graph.edges[chain.graph.edges_of(chain.state_of(node)).start + drawn];
            node = chain.targets[edges.start + drawn];
            edge
        };
        (1..=length).map(step).collect()
    }
}

#[derive(Debug)]
pub(super) struct PassBuilder {
    pub pass: Pass,
    goal: Goal,
    waypoints: BTreeMap<u32, Goal>,
    /// The layer in the making, if one is.
    job: Option<Job>,
    /// For each node, its plain weight in the layer that the job reads.
    source: Vec<f64>,
}

#[derive(Debug)]
struct Job {
    /// The index of the layer that it reads, and whether it is one step before that. The first reads none.
    source: Option<(usize, bool)>,
    /// The step of the waypoint that its nodes must meet.
    waypoint: Option<u32>,
    first: u32,
    /// The nodes that are still to come.
    nodes: Range<u32>,
    sums: Sums,
}

#[derive(Debug)]
enum Sums {
    /// With their scale.
    Plain(Vec<f64>, f64),
    Wide(Vec<Weight>),
}

/// The first position and the end of the entries that are not `zero`.
fn trimmed<T>(entries: &[T], is_zero: impl Fn(&T) -> bool) -> Range<usize> {
    let end = entries.iter().rposition(|it| !is_zero(it)).map_or(0, |last| last + 1);
    entries[..end].iter().position(|it| !is_zero(it)).unwrap_or(0)..end
}

/// The sum of each weight times the value at its target. Four sums at a time keep the processor busy.
#[inline]
fn weighted_sum(weights: &[f64], targets: &[u32], values: &[f64]) -> f64 {
    let ((weights, last_weights), (targets, last_targets)) = (weights.as_chunks::<4>(), targets.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (weights, targets) in weights.iter().zip(targets) {
        for lane in 0..4 {
            sums[lane] += weights[lane] * values[targets[lane] as usize];
        }
    }
    for (weight, &target) in last_weights.iter().zip(last_targets) {
        sums[0] += weight * values[target as usize];
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

impl PassBuilder {
    /// No waypoint is after the greatest length.
    pub fn new(chain: Arc<Chain>, goal: Goal, waypoints: BTreeMap<u32, Goal>, lengths: &RangeInclusive<u32>) -> Self {
        let last_waypoint = waypoints.keys().next_back().copied().unwrap_or(0);
        let (source, lengths) = (vec![0.0; chain.len()], last_waypoint.max(*lengths.start())..=*lengths.end());
        Self {
            pass: Pass { chain, lengths, last_waypoint, layers: Vec::new(), bytes: 0 },
            goal,
            waypoints,
            job: None,
            source,
        }
    }

    /// Works for a short while, and tells whether the pass is ready.
    pub fn advance(&mut self, task: &Task, work: &mut u64) -> bool {
        let pause = pause_after(*work);
        while *work < pause {
            if self.pass.layers.len() as u64 == self.pass.layer_count() {
                return true;
            }
            let mut job = self.job.take().unwrap_or_else(|| self.next_job(work));
            self.sum(&mut job, task, work, pause);
            if job.nodes.is_empty() { self.finish(job, work) } else { self.job = Some(job) }
        }
        false
    }

    fn next_job(&mut self, work: &mut u64) -> Job {
        let (pass, index) = (&self.pass, self.pass.layers.len());
        let (source, steps, waypoint) = match index.checked_sub(pass.shared_layers()) {
            None => (index.checked_sub(1).map(|last| (last, true)), pass.lengths.end() - index as u32, None),
            Some(own) => {
                let per_length = pass.last_waypoint as usize + 1;
                let (length, steps) =
                    (pass.lengths.start() + (own / per_length) as u32, pass.last_waypoint - (own % per_length) as u32);
                let source =
                    if steps == pass.last_waypoint { ((length - steps) as usize, false) } else { (index - 1, true) };
                (Some(source), steps, self.waypoints.contains_key(&steps).then_some(steps))
            }
        };
        let (mut nodes, mut sums) = (pass.chain.within(steps), Sums::Wide(Vec::new()));
        if let Some((source, is_a_step)) = source {
            let layer = &pass.layers[source];
            let possible = if is_a_step { pass.chain.before(&layer.nodes()) } else { layer.nodes() };
            nodes = possible.start..possible.end.min(nodes.end);
            if let (true, Some((values, scale)), Some((_, step_scale))) =
                (is_a_step, layer.weights.narrow(), pass.chain.weights.narrow())
            {
                self.source[layer.first as usize..][..values.len()].copy_from_slice(values);
                sums = Sums::Plain(Vec::with_capacity(nodes.len()), scale + step_scale);
            }
        }
        *work += 60;
        Job { source, waypoint, first: nodes.start, nodes, sums }
    }

    fn sum(&self, job: &mut Job, task: &Task, work: &mut u64, pause: u64) {
        let chain = &*self.pass.chain;
        let goal =
            if job.source.is_none() { Some(&self.goal) } else { job.waypoint.map(|step| &self.waypoints[&step]) };
        let step_weights = chain.weights.narrow().unwrap_or_default().0;
        for node in job.nodes.by_ref() {
            let is_allowed = goal.is_none_or(|goal| {
                *work += 4 + 2 * goal.restrictions.len() as u64 + 20 * goal.tolerances.len() as u64;
                goal.allows(|var| task.value(chain.graph.states.get(chain.state_of(node)), var))
            });
            let edges = if is_allowed { chain.edges_of(node) } else { 0..0 };
            match &mut job.sums {
                Sums::Plain(sums, _) => {
                    *work += 2 + edges.len() as u64 / 3;
                    sums.push(weighted_sum(&step_weights[edges.clone()], &chain.targets[edges], &self.source));
                }
                Sums::Wide(sums) => {
                    sums.push(match job.source.map(|(index, is_a_step)| (&self.pass.layers[index], is_a_step)) {
                        _ if !is_allowed => Weight::ZERO,
                        None => Weight::ONE,
                        Some((layer, false)) => layer.get(node),
                        Some((layer, true)) => {
                            *work += 2 + 3 * edges.len() as u64;
                            edges.fold(Weight::ZERO, |sum, edge| {
                                sum + chain.weights.get(edge) * layer.get(chain.targets[edge])
                            })
                        }
                    })
                }
            }
            if *work >= pause {
                return;
            }
        }
    }

    fn finish(&mut self, job: Job, work: &mut u64) {
        let (skipped, weights) = match job.sums {
            Sums::Plain(sums, scale) => {
                if let Some((source, _)) = job.source {
                    let nodes = self.pass.layers[source].nodes();
                    self.source[nodes.start as usize..nodes.end as usize].fill(0.0);
                }
                let kept = trimmed(&sums, |&sum| sum == 0.0);
                (kept.start, Weights::scaled(if kept.len() == sums.len() { sums } else { sums[kept].into() }, scale))
            }
            Sums::Wide(sums) => {
                let kept = trimmed(&sums, |sum| sum.is_zero());
                (kept.start, Weights::of(&sums[kept]))
            }
        };
        *work += weights.len() as u64;
        self.pass.bytes += size_of::<Layer>() + weights.bytes();
        let first = if weights.len() == 0 { 0 } else { job.first + skipped as u32 };
        self.pass.layers.push(Layer { first, weights });
    }
}
