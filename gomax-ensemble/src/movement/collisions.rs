//! Stopping bodies at walls and at one another.

use slab::Slab;

use super::{Body, Obstacle};
use crate::{Vector, stage::Agent};

/// The agents in the order of x, so that each is compared with its neighbours only.
#[derive(Default)]
pub(super) struct Crowd(Vec<(f64, usize)>);

impl Crowd {
    pub fn make_room(&mut self, agents: usize) {
        self.0.reserve(agents.saturating_sub(self.0.len()));
    }

    /// Takes each body back to where it first touched something in this tick, and halts it there.
    pub fn block(&mut self, agents: &mut Slab<Agent>, walls: &[Obstacle]) {
        let here = || agents.iter().filter(|(_, agent)| agent.is_here);
        let reach = |body: &Body| body.radius + (body.position.x - body.before.position.x).abs();
        let reach = 2.0 * here().map(|(_, agent)| reach(&agent.body)).fold(0.0, f64::max);
        self.0.clear();
        self.0.extend(here().map(|(key, agent)| (agent.body.before.position.x, key)).take(self.0.capacity()));
        self.0.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));

        for &(x, key) in &self.0 {
            let body = &agents[key].body;
            let (start, step) = (body.before.position, body.position - body.before.position);
            if step == Vector::ZERO {
                continue;
            }
            let near = &self.0[self.0.partition_point(|other| other.0 < x - reach)..];
            let others = near.iter().take_while(|other| other.0 <= x + reach).filter(|other| other.1 != key);
            let is_blocked = |share: f64| {
                let end = start + step * share;
                walls.iter().any(|wall| hits_wall([start, end], body.radius, wall))
                    || others.clone().any(|other| hits_body([start, end], body.radius, &agents[other.1].body))
            };
            if is_blocked(1.0) {
                let halve = |free: f64, halvings: i32| {
                    Some(free + 0.5_f64.powi(halvings)).filter(|&share| !is_blocked(share)).unwrap_or(free)
                };
                let free = (1..=20).fold(0.0, halve);
                let body = &mut agents[key].body;
                body.position = start + step * free;
                body.halt();
            }
        }
    }
}

/// Whether a way comes within `room`, and nearer than it began. So what has jumped into something can leave it.
fn intrudes(nearest: f64, at_first: f64, room: f64) -> bool {
    nearest < room && nearest < at_first - 1e-12
}

fn hits_wall([start, end]: [Vector; 2], radius: f64, wall: &Obstacle) -> bool {
    let ([a, b], start, end) = (wall.ends, start.flat(), end.flat());
    let nearest = a.passes_by(b, end).min(start.passes_by(end, a)).min(start.passes_by(end, b));
    let at_first = a.passes_by(b, start);
    intrudes(nearest, at_first, radius) || (at_first > 0.0 && wall.cuts(start, end))
}

/// Only a body that makes for the other is stopped, so none is halted by being run into.
fn hits_body([start, end]: [Vector; 2], radius: f64, other: &Body) -> bool {
    let [apart, then_apart] = [start - other.before.position, end - other.position];
    let nearest = apart.passes_by(then_apart, Vector::ZERO);
    (end - start).dot(apart) < 0.0 && intrudes(nearest, apart.length(), radius + other.radius)
}
