//! A goal as a test on packed states.

use alloc::{sync::Arc, vec::Vec};

use crate::{
    compile::{Bits, Field},
    goal::Condition,
    model::{Domain, Model, Var},
};

#[derive(Debug)]
pub(crate) struct Target {
    /// The conditions that allow a single value, and how many those are.
    pinned: Vec<Bits>,
    pinned_count: usize,
    others: Vec<(Field, Arc<Domain>, Condition)>,
}

impl Target {
    /// `conditions` are in declaration order, and `field` tells where each variable lies.
    pub fn new<'a>(
        model: &Model,
        conditions: impl Iterator<Item = &'a Condition>,
        field: impl Fn(Var) -> Field,
    ) -> Self {
        let (mut pinned, mut others) = (Vec::new(), Vec::new());
        for condition in conditions {
            let domain = &model.variables[condition.var].domain;
            match condition.only(domain) {
                Some(index) => pinned.push(field(condition.var).holding(index)),
                None => others.push((field(condition.var), domain.clone(), condition.clone())),
            }
        }
        Self { pinned_count: pinned.len(), pinned: Bits::merged(pinned.into_iter()).collect(), others }
    }

    #[inline]
    pub fn holds(&self, state: &[u64]) -> bool {
        self.pinned.iter().all(|bits| bits.hold(state))
            && self.others.iter().all(|(field, domain, condition)| condition.allows(domain.value(field.get(state))))
    }

    /// The one state that meets the goal, if it pins all of a state's `variables`.
    pub fn only_state(&self, variables: usize) -> Option<Vec<u64>> {
        (self.pinned_count == variables).then(|| self.pinned.iter().map(|bits| bits.bits).collect())
    }
}
