//! A goal as a test on packed states.

use alloc::{collections::BTreeMap, sync::Arc, vec::Vec};

use crate::{
    compile::{Bits, Field},
    goal::{Restriction, Tolerance},
    model::{Domain, Model, Var},
};

#[derive(Debug)]
pub(crate) struct GoalTest {
    /// The conditions that allow a single value, and how many those are.
    pinned: Vec<Bits>,
    pinned_count: usize,
    others: Vec<(Field, Arc<Domain>, Restriction)>,
    tolerances: Vec<Tolerance>,
    /// About what looking at those takes.
    pub work: u64,
    /// Where the variables of those lie.
    fields: BTreeMap<Var, (Field, Arc<Domain>)>,
}

impl GoalTest {
    /// `restrictions` are in declaration order, and `field` tells where each variable lies.
    pub fn new<'a>(
        model: &Model,
        restrictions: impl Iterator<Item = &'a Restriction>,
        tolerances: impl Iterator<Item = &'a Tolerance>,
        field: impl Fn(Var) -> Field,
    ) -> Self {
        let (mut pinned, mut others) = (Vec::new(), Vec::new());
        for restriction in restrictions {
            let domain = &model.variables[restriction.var].domain;
            match restriction.only(domain) {
                Some(index) => pinned.push(field(restriction.var).holding(index)),
                None => others.push((field(restriction.var), domain.clone(), restriction.clone())),
            }
        }
        let tolerances: Vec<_> = tolerances.cloned().collect();
        let position = |var: Var| (var, (field(var), model.variables[var].domain.clone()));
        let fields = tolerances.iter().flat_map(Tolerance::variables).map(position).collect();
        Self {
            pinned_count: pinned.len(),
            pinned: Bits::merged(pinned.into_iter()).collect(),
            others,
            work: 4 * tolerances.iter().flat_map(Tolerance::variables).count() as u64,
            tolerances,
            fields,
        }
    }

    #[inline]
    pub fn holds(&self, state: &[u64]) -> bool {
        self.pinned.iter().all(|bits| bits.hold(state))
            && self.others.iter().all(|(field, domain, restriction)| restriction.allows(domain.value(field.get(state))))
            && (self.tolerances.is_empty() || self.is_tolerated(state))
    }

    fn is_tolerated(&self, state: &[u64]) -> bool {
        let value = |var| self.fields[&var].1.value(self.fields[&var].0.get(state));
        self.tolerances.iter().all(|tolerance| tolerance.allows(value))
    }

    /// The one state that meets the goal, if it pins all of a state's `variables`.
    pub fn only_state(&self, variables: usize) -> Option<Vec<u64>> {
        (self.pinned_count == variables).then(|| self.pinned.iter().map(|bits| bits.bits).collect())
    }
}
