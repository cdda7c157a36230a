//! GO/Max once more, as plainly as can be: models as trees, and a search that looks at every state.

use std::collections::HashMap;

pub type Values = Vec<i64>;

#[derive(Clone, Debug)]
pub enum Expr {
    Number(i64),
    Variable(usize),
    Parameter(usize),
    /// An operation's sign or name, and its operands.
    Apply(&'static str, Vec<Expr>),
    In(Box<Expr>, Values),
}

impl Expr {
    pub fn value(&self, state: &[i64], arguments: &[i64]) -> Option<i64> {
        let (sign, operands) = match self {
            Self::Number(number) => return Some(*number),
            Self::Variable(place) => return Some(state[*place]),
            Self::Parameter(place) => return Some(arguments[*place]),
            Self::In(operand, members) => return Some(members.contains(&operand.value(state, arguments)?).into()),
            Self::Apply(sign, operands) => (*sign, operands),
        };
        let a = i128::from(operands[0].value(state, arguments)?);
        let b = match (sign, a) {
            ("&&", 0) | ("||", 1) => return Some(a as i64),
            _ => i128::from(operands.last()?.value(state, arguments)?),
        };
        let remainder = || (b != 0).then(|| (a % b + b.abs()) % b.abs());
        let exact = match sign {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => (a - remainder()?) / b,
            "%" => remainder()?,
            "min" => a.min(b),
            "max" => a.max(b),
            "abs" => a.abs(),
            "!" => 1 - a,
            "&&" | "||" => b,
            _ => compare(sign, a, b).into(),
        };
        exact.try_into().ok()
    }
}

fn compare<T: Ord>(sign: &str, a: T, b: T) -> bool {
    sign.starts_with('!') && a != b
        || !sign.starts_with('!') && sign.contains(["<", "=", ">"][(a.cmp(&b) as i8 + 1) as usize])
}

pub struct Variable {
    pub is_literal: bool,
    pub domain: Values,
}

pub struct Operator {
    pub parameters: Vec<Values>,
    pub pre: Vec<Expr>,
    pub out: Expr,
    pub post: Vec<(usize, Expr)>,
    pub cost: Expr,
}

pub struct Model {
    pub variables: Vec<Variable>,
    pub operators: Vec<Operator>,
    pub start: Values,
}

pub type Goal = Vec<(usize, &'static str, i64)>;

pub fn holds(goal: &Goal, state: &[i64]) -> bool {
    goal.iter().all(|&(place, sign, value)| compare(sign, state[place], value))
}

pub struct Edge {
    pub name: String,
    pub cost: u64,
    pub sent: i64,
    pub to: Values,
}

/// Every combination, the leftmost changing slowest.
fn combinations<'a>(domains: impl Iterator<Item = &'a Values>) -> Vec<Values> {
    domains.fold(vec![vec![]], |heads, domain| {
        heads.iter().flat_map(|head| domain.iter().map(|&last| [&head[..], &[last]].concat())).collect()
    })
}

/// The edges from every state, each state's in the canonical order.
pub struct Graph(pub HashMap<Values, Vec<Edge>>);

impl Graph {
    pub fn new(model: &Model) -> Self {
        let edge = |state: &Values, place: usize, arguments: &Values| {
            let operator = &model.operators[place];
            let value = |expr: &Expr| expr.value(state, arguments);
            operator.pre.iter().all(|pre| value(pre) == Some(1)).then_some(())?;
            let mut to = state.clone();
            for (target, expr) in &operator.post {
                to[*target] = value(expr).filter(|value| model.variables[*target].domain.contains(value))?;
            }
            let name = arguments.iter().fold(format!("O{place}"), |name, value| format!("{name} {value}"));
            Some(Edge {
                name,
                cost: value(&operator.cost).filter(|&cost| cost >= 1)? as u64,
                sent: value(&operator.out)?,
                to,
            })
        };
        let choices: Vec<_> = model.operators.iter().map(|operator| combinations(operator.parameters.iter())).collect();
        let steps =
            || choices.iter().enumerate().flat_map(|(place, all)| all.iter().map(move |arguments| (place, arguments)));
        let edges = |state: Values| {
            (state.clone(), steps().filter_map(|(place, arguments)| edge(&state, place, arguments)).collect())
        };
        Self(combinations(model.variables.iter().map(|variable| &variable.domain)).into_iter().map(edges).collect())
    }

    /// The cost to the goal from every state that has a plan, by improving on all until none improves.
    pub fn distances(&self, goal: &Goal) -> HashMap<&Values, u64> {
        self.distances_to(|state| holds(goal, state))
    }

    pub fn distances_to(&self, is_goal: impl Fn(&Values) -> bool) -> HashMap<&Values, u64> {
        let mut distances: HashMap<_, _> =
            self.0.keys().filter(|state| is_goal(state)).map(|state| (state, 0)).collect();
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for (state, edges) in &self.0 {
                let best = edges.iter().filter_map(|edge| Some(edge.cost + distances.get(&edge.to)?)).min();
                if let Some(best) = best.filter(|best| distances.get(state).is_none_or(|known| best < known)) {
                    distances.insert(state, best);
                    has_improved = true;
                }
            }
        }
        distances
    }

    /// The first `most` of the cheapest plans, in the canonical order.
    pub fn cheapest_plans(&self, from: &Values, distances: &HashMap<&Values, u64>, most: usize) -> Vec<Vec<String>> {
        let mut plans = Vec::new();
        match distances.get(from) {
            None => {}
            Some(0) => plans.push(Vec::new()),
            Some(&distance) => {
                for edge in self.0[from]
                    .iter()
                    .filter(|edge| distances.get(&edge.to).is_some_and(|rest| rest + edge.cost == distance))
                {
                    if plans.len() < most {
                        let rests = self.cheapest_plans(&edge.to, distances, most - plans.len());
                        plans.extend(rests.into_iter().map(|rest| [vec![edge.name.clone()], rest].concat()));
                    }
                }
            }
        }
        plans
    }

    /// The edges that `plan` takes. It panics at a step that does not apply.
    pub fn follow<'a>(&'a self, mut state: &'a Values, plan: &[String]) -> Vec<&'a Edge> {
        let take = |name: &String| {
            let edge = self.0[state].iter().find(|edge| edge.name == *name).expect("a step that applies");
            state = &edge.to;
            edge
        };
        plan.iter().map(take).collect()
    }
}
