//! Takes a model apart into chains whose weights multiply, so that a draw never holds the product of their states.
//!
//! *Groups* of operators that share no variable only take turns. Within a group, a set of variables that every operator
//! moves alike, such as a counter or one of several gliding knobs, is a *follower*: given the number of steps, it is
//! independent of the rest. That rest is the *leader*, which also decides the operators.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use crate::{
    model::{Binary, Domain, Expr, Model, Operator, Piece, Var, Word},
    union_find::UnionFind,
};

#[derive(Debug)]
pub(super) struct Part {
    /// The variables that it sets, and those that it reads and no operator sets. Sorted.
    pub variables: Vec<Var>,
    /// The parameters of other parts have one value in these. A follower has one, which stands for them all.
    pub operators: Vec<Operator>,
    /// The numbers of the operators in the model.
    pub ids: Vec<u32>,
    /// What its operators cost beyond their share, since one of no cost would not apply.
    pub surcharge: u64,
}

/// The leader comes first.
pub(super) type Group = Vec<Part>;

/// For each variable, whether some operator sets it.
pub(super) fn targets(model: &Model) -> Vec<bool> {
    let mut is_target = vec![false; model.variables.len()];
    model.operators.iter().flat_map(|operator| &operator.post).for_each(|effect| is_target[effect.0] = true);
    is_target
}

/// The variables of each of `ties` stay in one part. Unless groups `may_take_turns`, all operators are one group.
pub(super) fn split(model: &Model, ties: &[Vec<Var>], may_take_turns: bool) -> Vec<Group> {
    let splitter = Splitter { is_target: targets(model), ties };
    let (count, operators) = (model.variables.len(), &model.operators);
    let pieces: Vec<_> = operators.iter().map(|operator| Pieces::new(model, operator)).collect();
    let mut sets = splitter.tied_sets(operators.len());
    for (id, pieces) in pieces.iter().enumerate() {
        let leaves = pieces.each().flat_map(|(target, expr)| splitter.leaves(target, expr));
        leaves.filter(|&leaf| leaf < count).for_each(|var| sets.join(count + id, var));
        if !may_take_turns {
            sets.join(count + id, count);
        }
    }
    let (set_of, set_count) = sets.numbered();
    let mut groups = Vec::from_iter((0..set_count).map(|_| Vec::new()));
    pieces.into_iter().zip(0..).for_each(|(pieces, id)| groups[set_of[count + id as usize]].push((id, pieces)));
    groups.iter().filter(|group| !group.is_empty()).map(|group| splitter.parts(group)).collect()
}

/// What an operator is made of, each of which goes to one part.
struct Pieces<'a> {
    operator: &'a Operator,
    /// The words of `out` that may have no value, and so stop it.
    outputs: Vec<Piece>,
    /// The summands of its cost, each with its least. None if the cost might be below 1, and has to stay whole.
    summands: Option<Vec<(Expr, i64)>>,
}

impl<'a> Pieces<'a> {
    fn new(model: &Model, operator: &'a Operator) -> Self {
        let with_least = |summand: Expr| model.range(operator, &summand).map(|range| (summand, range.0));
        let summands = operator.cost.summands().into_iter().map(with_least).collect::<Option<Vec<_>>>();
        let least = |summands: &Vec<(Expr, i64)>| summands.iter().map(|it| i128::from(it.1)).sum::<i128>();
        let outputs = model.risky_outputs(operator).map(|(kind, expr)| Piece::Computed(kind, expr.clone())).collect();
        Self { operator, outputs, summands: summands.filter(|it| (1..1 << 62).contains(&least(it))) }
    }

    /// Each expression, with the variable that it sets if it is an effect.
    fn each(&self) -> impl Iterator<Item = (Option<Var>, &Expr)> {
        let summands = self.summands.iter().flatten().map(|summand| &summand.0);
        let costs = summands.chain(self.summands.is_none().then_some(&self.operator.cost));
        let others =
            self.operator.conjuncts().into_iter().chain(self.outputs.iter().filter_map(Piece::expr)).chain(costs);
        others.map(|expr| (None, expr)).chain(self.operator.post.iter().map(|(var, value)| (Some(*var), value)))
    }
}

struct Splitter<'a> {
    is_target: Vec<bool>,
    ties: &'a [Vec<Var>],
}

impl Splitter<'_> {
    /// Sets of the variables, joined by the ties, and of so many `further` members after them.
    fn tied_sets(&self, further: usize) -> UnionFind {
        let mut sets = UnionFind::new(self.is_target.len() + further);
        for tie in self.ties {
            let targets: Vec<_> = tie.iter().copied().filter(|&var| self.is_target[var]).collect();
            targets.iter().for_each(|&var| sets.join(targets[0], var));
        }
        sets
    }

    /// The variables in a piece that can change, and its parameters, which are numbered after the variables.
    fn leaves(&self, target: Option<Var>, expr: &Expr) -> Vec<usize> {
        let variables = expr.variables().into_iter().chain(target).filter(|&var| self.is_target[var]);
        variables.chain(expr.parameters().into_iter().map(|index| self.is_target.len() + index)).collect()
    }

    fn parts(&self, operators: &[(u32, Pieces<'_>)]) -> Group {
        let count = self.is_target.len();
        let parameters = operators.iter().map(|it| it.1.operator.parameters.len()).max().unwrap_or(0);
        // The last member stands for the leader.
        let (mut sets, leader) = (self.tied_sets(parameters + 1), count + parameters);
        for (_, pieces) in operators {
            for (target, expr) in pieces.each() {
                let leaves = self.leaves(target, expr);
                leaves.iter().for_each(|&leaf| sets.join(leaves[0], leaf));
            }
            if pieces.summands.is_none() {
                self.leaves(None, &pieces.operator.cost).into_iter().for_each(|leaf| sets.join(leader, leaf));
            }
        }
        let (set_of, _) = sets.numbered();

        let first = &operators[0].1;
        let choosing = first.operator.parameters.iter().zip(count..).filter(|(domain, _)| domain.len() > 1);
        let members = first.operator.post.iter().map(|effect| effect.0).chain(choosing.map(|it| it.1));
        let mut following: BTreeSet<_> = members.map(|member| set_of[member]).collect();
        let mut followers = Vec::new();
        following.retain(|&set| {
            let project = |pieces| self.project(pieces, &|member| set_of[member] == set, false);
            let own = project(first);
            let is_alike = set != set_of[leader] && operators[1..].iter().all(|it| is_alike(&project(&it.1), &own));
            followers.extend(is_alike.then(|| self.part([own].into(), [operators[0].0].into(), 1)));
            is_alike
        });
        let leading =
            operators.iter().map(|it| self.project(&it.1, &|member| !following.contains(&set_of[member]), true));
        let leader = self.part(leading.collect(), operators.iter().map(|it| it.0).collect(), 0);
        [leader].into_iter().chain(followers).collect()
    }

    /// The operator with just the pieces whose leaves it `has`. Those with no leaves go to the leader.
    fn project(&self, pieces: &Pieces<'_>, has: &dyn Fn(usize) -> bool, is_leader: bool) -> Operator {
        let Pieces { operator, outputs, summands } = pieces;
        let owns = |target, expr: &Expr| self.leaves(target, expr).first().map_or(is_leader, |&leaf| has(leaf));
        let share = |(summand, least): &(Expr, i64)| match (owns(None, summand), is_leader) {
            (true, true) => Some(summand.clone()),
            (true, false) => Some(summand.clone().binary(Binary::Subtract, Expr::Constant(*least))),
            (false, true) => Some(Expr::Constant(*least)),
            (false, false) => None,
        };
        let surcharge = (!is_leader).then_some(Expr::Constant(1));
        let cost = match summands {
            None if is_leader => operator.cost.clone(),
            _ => Expr::sum(summands.iter().flatten().filter_map(share).chain(surcharge)).folded(),
        };
        let outputs = outputs.iter().filter(|it| it.expr().is_some_and(|expr| owns(None, expr)));
        let mut projected = Operator {
            parameters: operator.parameters.clone(),
            pre: operator.conjuncts().into_iter().filter(|it| owns(None, it)).cloned().collect(),
            out: outputs.map(|piece| vec![Word(vec![piece.clone()])]).collect(),
            post: operator.post.iter().filter(|effect| has(effect.0)).cloned().collect(),
            cost,
            ..**operator
        };
        projected.keep_parameters(|index| has(self.is_target.len() + index));
        projected
    }

    fn part(&self, operators: Vec<Operator>, ids: Vec<u32>, surcharge: u64) -> Part {
        let mut variables = BTreeSet::new();
        for operator in &operators {
            let outputs = operator.output_pieces().filter_map(Piece::expr);
            let exprs =
                operator.pre.iter().chain(outputs).chain(operator.post.iter().map(|it| &it.1)).chain([&operator.cost]);
            variables.extend(exprs.flat_map(Expr::variables).chain(operator.post.iter().map(|it| it.0)));
        }
        for tie in self.ties {
            if tie.iter().any(|var| self.is_target[*var] && variables.contains(var)) {
                variables.extend(tie);
            }
        }
        Part { variables: variables.into_iter().collect(), operators, ids, surcharge }
    }
}

/// Whether two projections make the same choices with the same results.
fn is_alike(one: &Operator, other: &Operator) -> bool {
    let choosing = |operator: &Operator| {
        let is_constant = |domain: &Domain| domain.len() == 1 && domain.min == 0;
        operator.parameters.iter().cloned().enumerate().filter(|it| !is_constant(&it.1)).collect::<Vec<_>>()
    };
    (&one.pre, &one.out, &one.post, &one.cost) == (&other.pre, &other.out, &other.post, &other.cost)
        && choosing(one) == choosing(other)
}
