//! Style: a variable-order Markov model of how a variable moves, in which each order is smoothed by the next lower.
//!
//! A history that no example has gives the same chances as its longest suffix that one has. So only those suffixes are
//! kept, as the states of an automaton, and a draw has about as many contexts as its examples have notes.

use alloc::{string::String, sync::Arc, vec, vec::Vec};

use crate::{
    Atom,
    model::{Domain, Model, Var},
};

/// The most entries in the rows of one automaton.
const MOST_ENTRIES: usize = 1 << 18;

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
    /// If the domain is small: for each context, what [`Automaton::step`] gives for each value, by its index.
    rows: Vec<Vec<(f64, u32)>>,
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
                automata.push(Automaton { var, contexts: vec![Context::default()], even_chance, rows: Vec::new() });
                automata.len() - 1
            });
            let member = |atom| Some(domain.value(domain.index_of(model.read_value(domain.kind, atom)?)?));
            let values: Vec<_> = atoms.iter().map(member).collect();
            for run in values.split(Option::is_none) {
                automata[index].learn(&run.iter().flatten().copied().collect::<Vec<_>>(), self.order);
            }
        }
        automata.iter_mut().for_each(|automaton| automaton.tabulate(model.domain(automaton.var)));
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

    /// Each row is that of the shorter context, which comes earlier, changed where the context has a follower.
    fn tabulate(&mut self, domain: &Domain) {
        if self.contexts.len().saturating_mul(domain.len() as usize) > MOST_ENTRIES {
            return;
        }
        let even = vec![(self.even_chance, Self::EMPTY); domain.len() as usize];
        for Context { shorter, total, followers } in &self.contexts {
            let mut row = self.rows.get(*shorter as usize).unwrap_or(&even).clone();
            for follower in followers {
                let entry = &mut row[domain.index_of(follower.value.into()).unwrap_or(0) as usize];
                *entry = (
                    entry.0 + f64::from(follower.count),
                    if follower.longer == Self::EMPTY { entry.1 } else { follower.longer },
                );
            }
            row.iter_mut().for_each(|entry| entry.0 /= f64::from(*total) + 1.0);
            self.rows.push(row);
        }
    }

    /// As [`Automaton::step`], for the value of this `index` in `domain`.
    #[inline]
    pub fn step_by_index(&self, context: u32, domain: &Domain, index: u32) -> (f64, u32) {
        self.rows
            .get(context as usize)
            .map_or_else(|| self.step(context, domain.value(index)), |row| row[index as usize])
    }

    /// The context of a plan that starts at `value`.
    pub fn start(&self, value: i32) -> u32 {
        self.step(Self::EMPTY, value).1
    }

    /// The chance of `value` in `context`, and the context after it.
    fn step(&self, context: u32, value: i32) -> (f64, u32) {
        let Context { shorter, total, followers } = &self.contexts[context as usize];
        let (lower, next) =
            if context == Self::EMPTY { (self.even_chance, Self::EMPTY) } else { self.step(*shorter, value) };
        let follower = followers.binary_search_by_key(&value, |it| it.value).ok().map(|index| followers[index]);
        let chance = (f64::from(follower.map_or(0, |it| it.count)) + lower) / (f64::from(*total) + 1.0);
        (chance, follower.map(|it| it.longer).filter(|&longer| longer != Self::EMPTY).unwrap_or(next))
    }
}
