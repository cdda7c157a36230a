//! A checked operator, and the choices of its parameters.

use alloc::{collections::BTreeMap, sync::Arc, vec, vec::Vec};

use super::{Domain, Expr, Message, Piece, Var};
use crate::union_find::UnionFind;

/// The number of one combination of parameter values. The leftmost parameter changes slowest.
pub(crate) type Choice = u128;

/// An operator that chooses elements of arrays is several of these, called its cases, each with fixed elements.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Operator {
    /// Its index among the operators as they are declared.
    pub declaration: usize,
    pub parameters: Vec<Arc<Domain>>,
    /// How many combinations of parameter values there are.
    pub choices: Choice,
    pub pre: Vec<Expr>,
    pub out: Vec<Message>,
    pub post: Vec<(Var, Expr)>,
    pub cost: Expr,
}

/// Calls `set` with each parameter's number and the index in its domain that `choice` gives it.
#[inline]
pub(crate) fn decode_choice(parameters: &[Arc<Domain>], mut choice: Choice, mut set: impl FnMut(usize, u32)) {
    for (parameter, domain) in parameters.iter().enumerate().rev() {
        // A division of 128 bits is many times slower.
        let rest = u32::try_from(choice)
            .map_or_else(|_| choice / Choice::from(domain.len()), |choice| (choice / domain.len()).into());
        set(parameter, (choice - rest * Choice::from(domain.len())) as u32);
        choice = rest;
    }
}

pub(crate) fn count_choices(parameters: &[Arc<Domain>]) -> Choice {
    parameters.iter().fold(1, |choices: Choice, domain| choices.saturating_mul(domain.len().into()))
}

impl Operator {
    /// What `condition` says of the state after a step, in terms of the state before it.
    pub fn regress(&self, condition: &Expr) -> Expr {
        condition.substituted(&|node| match *node {
            Expr::Variable(var) if var >= Expr::WAS => Some(Expr::Variable(var - Expr::WAS)),
            Expr::Variable(var) => self.post.iter().find(|effect| effect.0 == var).map(|effect| effect.1.clone()),
            _ => None,
        })
    }

    /// Leaves one value to each parameter that is not `used`, so that it makes no further choices.
    pub fn keep_parameters(&mut self, is_used: impl Fn(usize) -> bool) {
        for (_, domain) in self.parameters.iter_mut().enumerate().filter(|(index, _)| !is_used(*index)) {
            *domain = Arc::new(Domain::range(domain.kind, 0, 0));
        }
        self.choices = count_choices(&self.parameters);
    }

    /// The parameter values of a choice.
    pub fn arguments(&self, choice: Choice, values: &mut Vec<i32>) {
        values.resize(self.parameters.len(), 0);
        decode_choice(&self.parameters, choice, |at, index| values[at] = self.parameters[at].value(index));
    }

    /// The conditions of `pre`, with each `&&` at the top taken apart.
    pub fn conjuncts(&self) -> Vec<&Expr> {
        let mut conjuncts = Vec::new();
        self.pre.iter().for_each(|condition| condition.add_conjuncts(&mut conjuncts));
        conjuncts
    }

    /// The pieces of every word of every message in its `out`.
    pub fn output_pieces(&self) -> impl Iterator<Item = &Piece> {
        self.out.iter().flatten().flat_map(|word| &word.0)
    }

    /// The variables that its `pre` requires to have one value, with that value.
    pub fn pins(&self) -> BTreeMap<Var, i64> {
        self.conjuncts().into_iter().filter_map(Expr::pinned).collect()
    }

    /// The effects that may change their variable.
    pub fn effects(&self) -> impl Iterator<Item = (Var, &Expr)> {
        self.post.iter().map(|(var, expr)| (*var, expr)).filter(|(var, expr)| **expr != Expr::Variable(*var))
    }

    /// The choices of the largest set of parameters that cannot be taken apart: those that meet in an effect.
    /// Parameters that no effect reads count as one set.
    pub fn joint_choices(&self) -> Choice {
        let unused = self.parameters.len();
        let mut sets = UnionFind::new(unused + 1);
        let mut is_used = vec![false; unused];
        for parameters in self.effects().map(|(_, expr)| expr.parameters()) {
            for &parameter in &parameters {
                sets.join(parameters[0], parameter);
                is_used[parameter] = true;
            }
        }
        for parameter in (0..unused).filter(|&parameter| !is_used[parameter]) {
            sets.join(parameter, unused);
        }
        let (set_of, count) = sets.numbered();
        let mut choices: Vec<Choice> = vec![1; count];
        for (domain, set) in self.parameters.iter().zip(set_of) {
            choices[set] = choices[set].saturating_mul(domain.len().into());
        }
        choices.into_iter().max().unwrap_or(1)
    }
}
