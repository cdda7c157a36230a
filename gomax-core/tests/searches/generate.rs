//! Random models of many shapes, and their text.

use std::fmt::Write;

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;

use crate::oracle::{Expr, Goal, Model, Operator, Values, Variable};

const RELATIONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];
const MOST_STATES: usize = 700;

pub struct Generator {
    dice: Pcg32,
    /// What the expression that is being made may read.
    numbers: Vec<Expr>,
    truths: Vec<Expr>,
}

pub fn apply<const N: usize>(sign: &'static str, operands: [Expr; N]) -> Expr {
    Expr::Apply(sign, operands.into())
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { dice: Pcg32::seed_from_u64(seed), numbers: Vec::new(), truths: Vec::new() }
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.dice.next_u32() as usize % count
    }

    pub fn one_of<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn domain(&mut self, most: usize) -> Values {
        let first = self.one_of(&[0, 0, 0, 1, -2]);
        let mut values: Values = (first..).take(1 + self.below(most).max(self.below(most))).collect();
        if self.below(4) == 0 {
            values.push(9);
            let turn = self.below(values.len());
            values.rotate_left(turn);
        }
        values
    }

    fn number(&mut self, depth: usize) -> Expr {
        match self.below(if depth == 0 { 3 } else { 7 }) {
            0..=1 if !self.numbers.is_empty() => self.one_of(&self.numbers.clone()),
            0..=2 => Expr::Number(self.one_of(&[0, 1, 1, 2, 2, 3, -1, -2])),
            3 => apply("abs", [self.number(depth - 1)]),
            _ => apply(
                self.one_of(&["+", "+", "-", "*", "/", "%", "min", "max"]),
                [self.number(depth - 1), self.number(depth - 1)],
            ),
        }
    }

    fn truth(&mut self, depth: usize) -> Expr {
        match self.below(if depth == 0 { 6 } else { 9 }) {
            0..=1 if !self.truths.is_empty() => self.one_of(&self.truths.clone()),
            2 if !self.truths.is_empty() => apply("!", [self.one_of(&self.truths.clone())]),
            0..=4 => apply(self.one_of(&RELATIONS), [self.number(depth), self.number(0)]),
            5 => Expr::In(Box::new(self.number(depth)), self.domain(5)),
            _ => apply(self.one_of(&["||", "||", "&&"]), [self.truth(depth - 1), self.truth(depth - 1)]),
        }
    }

    fn effect(&mut self, target: usize, variable: &Variable) -> Expr {
        let own = Expr::Variable(target);
        match (variable.is_literal, self.below(10)) {
            (true, 0) => self.truth(1),
            (true, _) => Expr::Number(self.one_of(&[0, 1, 1])),
            (_, 0) => self.number(2),
            (_, 1) => Expr::Number(self.one_of(&variable.domain)),
            (_, 2..=4) => apply("%", [apply("+", [own, Expr::Number(1)]), Expr::Number(variable.domain.len() as i64)]),
            (_, 5) => apply("+", [own, self.number(0)]),
            _ => apply(self.one_of(&["+", "-"]), [own, Expr::Number(1)]),
        }
    }

    /// An operator sees the variables of one group and a shared one, so that models fall into parts of all kinds.
    fn operator(&mut self, variables: &[Variable], groups: usize, has_costs: bool) -> Operator {
        let (group, sees_shared) = (self.below(groups), self.below(3) == 0);
        let own: Vec<_> = (group..variables.len()).step_by(groups).collect();
        let seen = || own.iter().copied().chain(sees_shared.then_some(0));
        let parameters: Vec<_> = (0..self.one_of(&[0, 0, 1, 1, 2, 3])).map(|_| self.domain(3)).collect();
        self.truths = seen().filter(|&place| variables[place].is_literal).map(Expr::Variable).collect();
        self.numbers = seen().filter(|&place| !variables[place].is_literal).map(Expr::Variable).collect();
        self.numbers.extend((0..parameters.len()).map(Expr::Parameter));

        let mut targets: Vec<_> = (0..self.one_of(&[1, 1, 2, 3])).map(|_| self.one_of(&own)).collect();
        targets.sort_unstable();
        targets.dedup();
        Operator {
            pre: (0..self.one_of(&[0, 0, 1, 1, 2])).map(|_| self.truth(1)).collect(),
            out: match self.below(12) {
                0 => apply("*", [self.number(0), Expr::Number(i64::MAX / 2)]),
                _ => self.number(1),
            },
            post: targets.into_iter().map(|target| (target, self.effect(target, &variables[target]))).collect(),
            cost: match self.below(6) {
                _ if !has_costs => Expr::Number(1),
                0..=1 => apply("+", [self.number(1), Expr::Number(2)]),
                _ => Expr::Number(self.one_of(&[1, 1, 2, 2, 3, 100])),
            },
            parameters,
        }
    }

    pub fn model(&mut self) -> Model {
        let (mut variables, mut states) = (Vec::new(), 1);
        let literals_in_ten = self.one_of(&[0, 3, 3, 10]);
        loop {
            let is_literal = self.below(10) < literals_in_ten;
            let domain = if is_literal { vec![0, 1] } else { self.domain(6) };
            states *= domain.len();
            if states > MOST_STATES {
                break;
            }
            variables.push(Variable { is_literal, domain });
        }
        let (groups, has_costs) = (1 + self.below(variables.len().min(4)), self.below(2) == 0);
        let operators =
            (0..2 * variables.len() + self.below(10)).map(|_| self.operator(&variables, groups, has_costs)).collect();
        Model { start: self.state(&variables), variables, operators }
    }

    pub fn state(&mut self, variables: &[Variable]) -> Values {
        variables.iter().map(|variable| self.one_of(&variable.domain)).collect()
    }

    /// Conditions that `near` meets, or comes close to.
    pub fn goal(&mut self, near: &Values) -> Goal {
        let condition = |(place, &value)| match self.below(8) {
            0..=1 => None,
            2 => Some((place, self.one_of(&RELATIONS), value)),
            _ => Some((place, "=", value)),
        };
        near.iter().enumerate().filter_map(condition).collect()
    }
}

fn listed<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

fn domain_text(values: &Values) -> String {
    match values.windows(2).all(|pair| pair[0] + 1 == pair[1]) {
        true => format!("{}..{}", values[0], values[values.len() - 1]),
        false => format!("{{{}}}", listed(values, i64::to_string)),
    }
}

/// With only the brackets that precedence needs, which tests that too.
fn expr_text(expr: &Expr, tightest: u8) -> String {
    let (level, text) = match expr {
        Expr::Number(number) => return number.to_string(),
        Expr::Variable(place) => return format!("v{place}"),
        Expr::Parameter(place) => return format!("p{place}"),
        Expr::In(operand, members) => (2, format!("{} in {}", expr_text(operand, 3), domain_text(members))),
        Expr::Apply(sign, operands) => {
            let level = match *sign {
                "abs" | "min" | "max" => {
                    return format!("{sign}({})", listed(operands, |operand| expr_text(operand, 0)));
                }
                "!" => return format!("!{}", expr_text(&operands[0], 5)),
                "||" => 0,
                "&&" => 1,
                "+" | "-" => 3,
                "*" | "/" | "%" => 4,
                _ => 2,
            };
            (level, format!("{} {sign} {}", expr_text(&operands[0], level), expr_text(&operands[1], level + 1)))
        }
    };
    if level < tightest { format!("({text})") } else { text }
}

/// `padding` is a number of unused variables of 25 bits between the others, which spreads states over several words.
pub fn model_text(model: &Model, padding: usize) -> String {
    let mut text = String::new();
    for (place, variable) in model.variables.iter().enumerate() {
        match variable.is_literal {
            true => writeln!(text, "literal v{place}").unwrap(),
            false => writeln!(text, "var v{place}: {}", domain_text(&variable.domain)).unwrap(),
        }
        (0..padding).for_each(|pad| writeln!(text, "var pad{place}_{pad}: 0..16777216").unwrap());
    }
    let setting = |place: usize, link: &str, expr: &Expr| match (model.variables[place].is_literal, expr) {
        (true, Expr::Number(truth)) => format!("{}v{place}", ["!", ""][*truth as usize]),
        _ => format!("v{place} {link} {}", expr_text(expr, 0)),
    };
    for (place, operator) in model.operators.iter().enumerate() {
        let parameters = listed(operator.parameters.iter().enumerate(), |(place, domain)| {
            format!("p{place}: {}", domain_text(domain))
        });
        let pre = listed(&operator.pre, |pre| expr_text(pre, 0));
        let post = listed(&operator.post, |(target, expr)| setting(*target, ":=", expr));
        let (out, cost) = (expr_text(&operator.out, 0), expr_text(&operator.cost, 0));
        writeln!(text, "operator O{place}({parameters}) pre({pre}) out(&({out})) post({post}) cost({cost})").unwrap();
    }
    text + &format!(
        "state({})",
        listed(model.start.iter().enumerate(), |(place, &value)| setting(place, "=", &Expr::Number(value)))
    )
}

pub fn goal_text(goal: &Goal) -> String {
    goal.iter().map(|(place, sign, value)| format!("v{place}{sign}{value} ")).collect()
}
