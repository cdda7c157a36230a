//! Style: a variable-order Markov model of how a variable moves, in which each order is smoothed by the next lower.
//!
//! A history that no example has gives the same chances as its longest suffix that one has. So only those suffixes are
//! kept, as the states of an automaton, and a draw has about as many contexts as its examples have notes.

use alloc::{string::String, sync::Arc, vec, vec::Vec};

use crate::{
    atom::Atom,
    model::{Model, Var},
};

/// The examples and the order, as they were given. They fit any model that has their names.
#[derive(Clone, Debug)]
pub(crate) struct Style {
    /// Each with the name of its variable.
    pub examples: Vec<Arc<(String, Vec<Atom>)>>,
    pub order: usize,
}

impl Default for Style {
    fn default() -> Self {
        Self { examples: Vec::new(), order: 2 }
    }
}

#[derive(Clone, Copy, Debug)]
struct Follower {
    value: i32,
    count: u32,
    /// The context that is this one with the value added, or [`Automaton::EMPTY`] if no example goes on from there.
    longer: u32,
}

#[derive(Debug, Default)]
struct Context {
    /// The context without its oldest value.
    shorter: u32,
    total: u32,
    /// Sorted by value.
    followers: Vec<Follower>,
}

#[derive(Debug)]
pub(super) struct Automaton {
    pub var: Var,
    contexts: Vec<Context>,
    even_chance: f64,
}

impl Style {
    /// One for each variable of `model` that has examples.
    pub(super) fn automata(&self, model: &Model) -> Vec<Automaton> {
        let mut automata: Vec<Automaton> = Vec::new();
        for (name, atoms) in self.examples.iter().map(Arc::as_ref) {
            let Some(&var) = model.variable_by_name.get(name) else { continue };
            let domain = model.domain(var);
            let index = automata.iter().position(|it| it.var == var).unwrap_or_else(|| {
                let even_chance = 1.0 / f64::from(domain.len());
                automata.push(Automaton { var, contexts: vec![Context::default()], even_chance });
                automata.len() - 1
            });
            let member = |atom| Some(domain.value(domain.index_of(model.read_value(domain.kind, atom)?)?));
            let values: Vec<_> = atoms.iter().map(member).collect();
            for run in values.split(Option::is_none) {
                automata[index].learn(&run.iter().flatten().copied().collect::<Vec<_>>(), self.order);
            }
        }
        automata
    }
}

impl Automaton {
    const EMPTY: u32 = 0;

    fn learn(&mut self, values: &[i32], order: usize) {
        // The contexts of the next value, shortest first.
        let mut contexts = vec![Self::EMPTY];
        for (position, &value) in values.iter().enumerate() {
            let mut following = vec![Self::EMPTY];
            for (length, &context) in contexts.iter().enumerate() {
                let fresh = self.contexts.len() as u32;
                let Context { total, followers, .. } = &mut self.contexts[context as usize];
                let index = followers.binary_search_by_key(&value, |it| it.value).unwrap_or_else(|index| {
                    followers.insert(index, Follower { value, count: 0, longer: Self::EMPTY });
                    index
                });
                *total += 1;
                let follower = &mut followers[index];
                follower.count += 1;
                if length < order && position + 1 < values.len() {
                    if follower.longer == Self::EMPTY {
                        follower.longer = fresh;
                    }
                    following.push(follower.longer);
                    if following[length + 1] == fresh {
                        self.contexts.push(Context { shorter: following[length], ..Context::default() });
                    }
                }
            }
            contexts = following;
        }
    }

    /// The context of a plan that starts at `value`.
    pub fn start(&self, value: i32) -> u32 {
        self.step(Self::EMPTY, value).1
    }

    /// The chance of `value` in `context`, and the context after it.
    pub fn step(&self, context: u32, value: i32) -> (f64, u32) {
        let Context { shorter, total, followers } = &self.contexts[context as usize];
        let (lower, next) =
            if context == Self::EMPTY { (self.even_chance, Self::EMPTY) } else { self.step(*shorter, value) };
        let follower = followers.binary_search_by_key(&value, |it| it.value).ok().map(|index| followers[index]);
        let chance = (f64::from(follower.map_or(0, |it| it.count)) + lower) / (f64::from(*total) + 1.0);
        (chance, follower.map(|it| it.longer).filter(|&longer| longer != Self::EMPTY).unwrap_or(next))
    }
}
