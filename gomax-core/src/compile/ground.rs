//! Fills parameter values into operators, which leaves each a list of simple tests and effects.

use alloc::{sync::Arc, vec, vec::Vec};

use super::{
    Layout,
    term::{Role, TermId, Terms},
};
use crate::limits::MAX_CHOICES;
use crate::model::{Choice, Domain, Expr, Model, Operator, Step, Var};

const WORK_PER_ACTION: u64 = 120;
const WORK_PER_NODE: u64 = 20;

/// An operator with its parameters filled in or, if it is lifted, with all their choices still open.
#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub first: Step,
    /// The domains of its parameters, if it is lifted.
    pub parameters: Option<Arc<[Arc<Domain>]>>,
    /// Variables that must hold the value of this index, sorted.
    pub requires: Vec<(Var, u32)>,
    /// Whatever else must hold.
    pub guards: Vec<TermId>,
    /// Variables that get the value of this index, sorted.
    pub assigns: Vec<(Var, u32)>,
    /// Variables that get a computed value.
    pub updates: Vec<(Var, TermId)>,
    /// The cost, or a lower bound on it if it is computed.
    pub least_cost: u64,
    pub computed_cost: Option<TermId>,
}

impl Action {
    /// 1 unless it is lifted.
    pub fn choices(&self) -> Choice {
        self.parameters.iter().flat_map(|all| all.iter()).map(|domain| Choice::from(domain.len())).product()
    }

    pub fn writes(&self) -> impl Iterator<Item = Var> {
        self.assigns.iter().chain(&self.updates).map(|&(var, _)| var)
    }

    pub fn terms(&self) -> impl Iterator<Item = TermId> {
        self.guards.iter().copied().chain(self.updates.iter().map(|&(_, term)| term)).chain(self.computed_cost)
    }

    pub fn reads<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = Var> {
        self.requires.iter().map(|&(var, _)| var).chain(self.terms().flat_map(|term| terms[term].reads.iter().copied()))
    }
}

/// What becomes of an action that changes nothing. No cheapest plan has one, but an abstract plan may.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Idle {
    Dropped,
    Kept,
}

/// The actions in canonical order. Operators stay lifted, the largest first, where `allowance` runs out.
pub(super) fn ground(
    model: &Model,
    layout: &Layout,
    operators: &[Operator],
    mut allowance: u64,
    idle: Idle,
) -> (Vec<Action>, Terms) {
    let operators: Vec<_> =
        operators.iter().zip(0..).map(|(operator, id)| Schema::new(model, layout, operator, id)).collect();
    let mut by_work: Vec<_> = operators
        .iter()
        .filter(|schema| schema.operator.choices > 1)
        .map(|schema| (schema.work(), schema.id))
        .collect();
    by_work.sort_unstable();
    let mut is_lifted = vec![false; operators.len()];
    for (work, id) in by_work {
        is_lifted[id as usize] = work > allowance || operators[id as usize].operator.choices > MAX_CHOICES.into();
        allowance = allowance.saturating_sub(work);
    }

    let (mut actions, mut terms, mut arguments) = (Vec::new(), Terms::default(), Vec::new());
    let is_kept = |action: &Action| idle == Idle::Kept || action.writes().next().is_some();
    for (schema, is_lifted) in operators.iter().zip(is_lifted) {
        if is_lifted {
            actions.extend(schema.action(0, None, &mut terms).filter(is_kept));
            continue;
        }
        for choice in 0..schema.operator.choices {
            schema.operator.arguments(choice, &mut arguments);
            actions.extend(schema.action(choice, Some(&arguments), &mut terms).filter(is_kept));
        }
    }
    (actions, terms)
}

/// An operator, with what all of its actions share.
struct Schema<'a> {
    model: &'a Model,
    layout: &'a Layout,
    operator: &'a Operator,
    id: u32,
    /// The expressions of `out` that may have no value.
    risky_outputs: Vec<&'a Expr>,
}

impl<'a> Schema<'a> {
    fn new(model: &'a Model, layout: &'a Layout, operator: &'a Operator, id: u32) -> Self {
        Self { model, layout, operator, id, risky_outputs: model.risky_outputs(operator).map(|it| it.1).collect() }
    }

    fn work(&self) -> u64 {
        let Operator { pre, post, cost, choices, parameters, .. } = self.operator;
        let mut nodes = parameters.len() as u64;
        let all = pre.iter().chain(post.iter().map(|(_, value)| value)).chain([cost]);
        all.chain(self.risky_outputs.iter().copied()).for_each(|expr| expr.walk(&mut |_| nodes += 1));
        u64::try_from(*choices).unwrap_or(u64::MAX).saturating_mul(WORK_PER_ACTION + nodes * WORK_PER_NODE)
    }

    /// Nothing if the action can never apply.
    fn action(&self, choice: Choice, arguments: Option<&[i32]>, terms: &mut Terms) -> Option<Action> {
        let Self { model, operator, .. } = *self;
        let argument = |expr: &Expr| match expr {
            Expr::Parameter(position) => arguments.map(|arguments| arguments[*position]),
            _ => None,
        };
        let (requires, conditions) =
            self.split_conditions(operator.pre.iter().map(|pre| pre.simplified(&argument)).collect())?;
        let required =
            |var: Var| requires.binary_search_by_key(&var, |&(var, _)| var).ok().map(|position| requires[position].1);
        let known = |expr: &Expr| match *expr {
            Expr::Variable(var) => required(var).map(|index| model.domain(var).value(index)),
            _ => argument(expr),
        };
        let mut reduce = |role: Role, expr: &Expr| match expr.simplified(&known) {
            Expr::Constant(value) => role.result(model, value).map(Reduced::Fixed),
            expr => Some(Reduced::Computed(terms.intern(model, self.layout, role, expr))),
        };

        let mut guards = Vec::new();
        let outputs = self.risky_outputs.iter().map(|&expr| (Role::Output, expr));
        for (role, expr) in conditions.iter().map(|expr| (Role::Condition, expr)).chain(outputs) {
            if let Reduced::Computed(term) = reduce(role, expr)? {
                guards.push(term);
            }
        }
        let (mut assigns, mut updates) = (Vec::new(), Vec::new());
        for (var, expr) in operator.post.iter().filter(|(var, expr)| *expr != Expr::Variable(*var)) {
            match reduce(Role::Assignment(*var), expr)? {
                Reduced::Fixed(index) if required(*var) == Some(index as u32) => {}
                Reduced::Fixed(index) => assigns.push((*var, index as u32)),
                Reduced::Computed(term) => updates.push((*var, term)),
            }
        }
        assigns.sort_unstable();
        let (least_cost, computed_cost) = match reduce(Role::Cost, &operator.cost)? {
            Reduced::Fixed(cost) => (cost, None),
            Reduced::Computed(term) => {
                (model.bounds(operator, &operator.cost, false).map_or(1, |bounds| bounds.0.max(1.0) as u64), Some(term))
            }
        };
        let first = Step { operator: self.id, choice };
        let parameters = arguments.is_none().then(|| operator.parameters.as_slice().into());
        Some(Action { first, parameters, requires, guards, assigns, updates, least_cost, computed_cost })
    }

    /// Sorts conditions into those that pin one variable and the rest. Nothing if they contradict.
    fn split_conditions(&self, mut pending: Vec<Expr>) -> Option<(Vec<Fact>, Vec<Expr>)> {
        let (mut requires, mut others) = (Vec::new(), Vec::new());
        pending.reverse();
        while let Some(condition) = pending.pop() {
            match (condition.pinned(), condition) {
                (Some((var, value)), _) => requires.push((var, self.model.domain(var).index_of(value)?)),
                (_, Expr::All(parts)) => pending.extend(parts.into_iter().rev()),
                (_, other) => others.push(other),
            }
        }
        requires.sort_unstable();
        requires.dedup();
        requires.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some((requires, others))
    }
}

type Fact = (Var, u32);

enum Reduced {
    Fixed(u64),
    Computed(TermId),
}
