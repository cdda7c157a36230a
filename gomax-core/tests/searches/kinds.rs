//! Small random models of the kinds that the engines are made for. Their rules are often left out of one operator,
//! or put slightly wrong, so that what looks like an invariant is not always one.

use crate::{
    generate::{Generator, apply},
    oracle::{
        Expr::{self, Number, Parameter, Variable as Var},
        Model, Operator, Values, Variable,
    },
};

fn range(first: i64, last: i64) -> Variable {
    Variable { is_literal: false, domain: (first..=last).collect() }
}

fn literal() -> Variable {
    Variable { is_literal: true, domain: vec![0, 1] }
}

fn plus(a: Expr, b: Expr) -> Expr {
    apply("+", [a, b])
}

fn sum(terms: impl Iterator<Item = Expr>) -> Expr {
    terms.reduce(plus).unwrap()
}

fn distance(a: Expr, b: Expr) -> Expr {
    apply("abs", [apply("-", [a, b])])
}

fn shift(var: usize, by: Expr) -> (usize, Expr) {
    (var, plus(Var(var), by))
}

fn operator(parameters: Vec<Values>, pre: Vec<Expr>, post: Vec<(usize, Expr)>, cost: Expr) -> Operator {
    Operator { parameters, pre, out: Number(0), post, cost }
}

/// `rule` as it reads after these effects.
fn after(rule: &Expr, post: &[(usize, Expr)]) -> Expr {
    match rule {
        Var(var) => post.iter().find(|effect| effect.0 == *var).map_or(rule, |effect| &effect.1).clone(),
        Expr::Apply(sign, operands) => Expr::Apply(sign, operands.iter().map(|it| after(it, post)).collect()),
        _ => rule.clone(),
    }
}

impl Generator {
    pub fn model_of_a_hard_kind(&mut self) -> Model {
        let kinds =
            [Self::controls, Self::controls, Self::glide, Self::glide, Self::switches, Self::row, Self::walkers];
        let (variables, operators) = self.one_of(&kinds)(self);
        Model { start: self.state(&variables), variables, operators }
    }

    fn small(&mut self, below: usize) -> i64 {
        self.below(below) as i64
    }

    /// A rule on the first `count` variables, which go from 0 to `top`.
    fn rule(&mut self, count: usize, top: i64) -> Expr {
        let (a, b) = (self.below(count), self.below(count - 1));
        let (a, b, level) = (Var(a), Var((a + 1 + b) % count), Number(1 + self.small(top as usize)));
        let weighted = sum((0..count).map(|var| apply("*", [Var(var), Number(self.one_of(&[1, 1, 1, 2, 3, -1]))])));
        let budget = Number(top + self.small(top as usize * count));
        match self.below(8) {
            0..=1 => apply("<=", [weighted, budget]),
            2 => apply(">=", [plus(a, b), level]),
            3 => apply("||", [apply("<=", [a, level.clone()]), apply("<", [b, level])]),
            4 => apply("<=", [apply("*", [weighted, a]), apply("*", [budget, Number(2)])]),
            5 => apply("<=", [apply("/", [weighted, Number(2)]), level]),
            6 => apply("<=", [distance(a, b), level]),
            _ => apply("<=", [a, apply("max", [b, level])]),
        }
    }

    fn guards(&mut self, rules: &[Expr], post: &[(usize, Expr)]) -> Vec<Expr> {
        let guard = |rule: &Expr| match (self.below(16), &post[0]) {
            (0, _) => None,
            (1, _) => Some(rule.clone()),
            (2..=3, (var, value)) => Some(apply("||", [apply("<", [value.clone(), Var(*var)]), after(rule, post)])),
            _ => Some(after(rule, post)),
        };
        rules.iter().filter_map(guard).collect()
    }

    /// Controls that move one at a time under rules, perhaps with a counter of the steps.
    fn controls(&mut self) -> (Vec<Variable>, Vec<Operator>) {
        let (count, top, has_counter) = self.one_of(&[(3, 7, false), (4, 4, false), (2, 7, true), (3, 3, true)]);
        let rules: Vec<_> = (0..1 + self.below(3)).map(|_| self.rule(count, top)).collect();
        let mut variables: Vec<_> = (0..count).map(|_| range(0, top)).collect();
        let tick = has_counter.then(|| shift(count, Number(1)));
        variables.extend(has_counter.then(|| range(0, 8)));
        let mut operators = Vec::from_iter(tick.clone().map(|tick| operator(vec![], vec![], vec![tick], Number(1))));
        for var in 0..count {
            let steps = self.one_of(&[vec![1, -1], vec![-2, -1, 0, 1, 2], vec![3, -3, 1, -1], vec![2, -2]]);
            let (values, effect, mut pre) = match self.below(6) {
                0 => (
                    (0..=top).collect(),
                    Parameter(0),
                    vec![apply("<=", [distance(Parameter(0), Var(var)), Number(2)])],
                ),
                1 => (steps, apply("min", [Number(top), plus(Var(var), Parameter(0))]), vec![]),
                _ => (steps, plus(Var(var), Parameter(0)), vec![]),
            };
            let post: Vec<_> = [(var, effect)].into_iter().chain(tick.clone()).collect();
            pre.extend(self.guards(&rules, &post));
            let cost = self.one_of(&[Number(1), Number(1), Number(3), plus(Number(1), apply("abs", [Parameter(0)]))]);
            operators.push(operator(vec![values], pre, post, cost));
        }
        (variables, operators)
    }

    /// Knobs that move in one step, perhaps with a counter, a rule or a switch.
    fn glide(&mut self) -> (Vec<Variable>, Vec<Operator>) {
        let (count, top) = self.one_of(&[(2, 6), (3, 3)]);
        let mut variables: Vec<_> = (0..count).map(|_| range(0, top)).collect();
        let steps = |this: &mut Self| this.one_of(&[vec![-1, 0, 1], vec![1, -1], vec![-2, 0, 1], vec![2, 1, -1]]);
        let parameters: Vec<_> = (0..count).map(|_| steps(self)).collect();
        let mut post: Vec<_> = (0..count).map(|var| shift(var, Parameter(var))).collect();
        let sizes = || (0..count).map(|index| apply("abs", [Parameter(index)]));
        let cost = self.one_of(&[
            Number(1),
            plus(Number(1), sum((0..count).map(|index| apply("*", [Parameter(index), Parameter(index)])))),
            sum(sizes()),
            plus(Number(1), sizes().reduce(|a, b| apply("max", [a, b])).unwrap()),
            plus(Number(2), apply("/", [sum(sizes()), Number(2)])),
            plus(Number(2), sum((0..count).map(Parameter))),
        ]);
        let rules: Vec<_> = (0..self.below(2)).map(|_| self.rule(count, top)).collect();
        let (mut pre, mut others) = (self.guards(&rules, &post), Vec::new());
        if self.below(4) > 0 {
            post.push(shift(variables.len(), Number(1)));
            variables.push(range(0, 5));
        }
        if self.below(3) == 0 {
            let switch = variables.len();
            variables.push(literal());
            pre.push(apply("||", [Var(switch), apply("<=", [plus(Var(0), Parameter(0)), Number(top / 2)])]));
            let flip = vec![(switch, apply("!", [Var(switch)]))];
            others.push(operator(vec![], vec![apply("<=", [Var(1), Number(1)])], flip, Number(2)));
        }
        others.push(operator(parameters, pre, post, cost));
        (variables, others)
    }

    /// Switches in a ring that are set, cleared or nudged along, with a weighted count.
    fn switches(&mut self) -> (Vec<Variable>, Vec<Operator>) {
        let (count, is_weighted, moves_only) = (6, self.below(2) == 0, self.below(5) == 0);
        let weights: Vec<_> = (0..count).map(|_| if is_weighted { 1 + self.small(3) } else { 1 }).collect();
        let variables = (0..count).map(|_| literal()).chain([range(self.small(3), 4 + self.small(4))]).collect();
        let (is_off, mut operators) = (|var| apply("!", [Var(var)]), Vec::new());
        for var in 0..count {
            let (next, cost) = ((var + 1) % count, Number(self.one_of(&[1, 3])));
            let counted = |by: i64| shift(count, Number(by));
            let mut on = vec![is_off(var)];
            on.extend((self.below(3) == 0).then(|| is_off(next)));
            if !moves_only {
                operators.push(operator(vec![], on, vec![(var, Number(1)), counted(weights[var])], cost.clone()));
                operators.push(operator(vec![], vec![Var(var)], vec![(var, Number(0)), counted(-weights[var])], cost));
            }
            if moves_only || self.below(2) == 0 {
                let pre = [Var(var), is_off(next)].into_iter().take(if self.below(8) == 0 { 1 } else { 2 }).collect();
                let post = vec![(var, Number(0)), (next, Number(1)), counted(weights[next] - weights[var])];
                operators.push(operator(vec![], pre, post, Number(1)));
            }
        }
        (variables, operators)
    }

    /// Places that trade their values by swaps, reversals and rotations.
    fn row(&mut self) -> (Vec<Variable>, Vec<Operator>) {
        let (count, values) = self.one_of(&[(4, 4), (4, 5), (4, 5), (5, 3)]);
        let mut trade = |_| {
            let mut sources: Vec<_> = (0..count).collect();
            let (a, b) = (self.below(count), self.below(count));
            match self.below(4) {
                0 => sources[..=a].reverse(),
                1 => sources.rotate_left(1),
                2 => sources.swap(a, b),
                _ => sources.swap(a, (a + 1) % count),
            }
            let post =
                sources.into_iter().enumerate().filter(|(to, from)| to != from).map(|(to, from)| (to, Var(from)));
            let pre = (self.below(5) == 0).then(|| apply("<", [Var(a), Var(b)]));
            operator(vec![], pre.into_iter().collect(), post.collect(), Number(self.one_of(&[1, 1, 2, 5])))
        };
        ((0..count).map(|_| range(1, values)).collect(), (0..5).map(&mut trade).collect())
    }

    /// Things on a line or a ring that keep their distance.
    fn walkers(&mut self) -> (Vec<Variable>, Vec<Operator>) {
        let ((count, top), is_ring) = (self.one_of(&[(3, 7), (4, 4)]), self.below(2) == 0);
        let (gap, steps) = (self.small(2), self.one_of(&[vec![1, -1], vec![1, -1, 2, -2]]));
        let walk = |var: usize| {
            let moved = plus(Var(var), Parameter(0));
            let moved = if is_ring { apply("%", [moved, Number(top + 1)]) } else { moved };
            let others = (0..count).filter(|&other| other != var);
            let pre = others
                .map(|other| apply(">", [distance(moved.clone(), Var(other)), Number(gap * (top / 5))]))
                .collect();
            operator(vec![steps.clone()], pre, vec![(var, moved)], Number(1))
        };
        ((0..count).map(|_| range(0, top)).collect(), (0..count).map(walk).collect())
    }
}
