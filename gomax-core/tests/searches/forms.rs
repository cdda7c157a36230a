//! Random models with arrays, loops, definitions and rules, against the same models written out without them.
//!
//! Each random expression is made twice over: as text, and as a closure that works it out. The closures give a table of
//! every step in every state, which is written as a model with one plain operator for each.

use std::{collections::HashMap, fmt::Write, rc::Rc, sync::Arc};

use gomax_core::{Agent, AgentError, Atom, NoPlan, Planner, Strategy};

use crate::{
    atoms, compile,
    generate::Generator,
    named,
    oracle::{self, Edge, Graph, Values},
    parse, plan,
    properties::{efforts, model_count, wander},
};

const NAMES: [&str; 6] = ["k", "x[1]", "x[2]", "x[3]", "f[0]", "f[1]"];
const SIZES: [i64; 6] = [3, 3, 2, 2, 2, 2];
const DECLARATIONS: &str = "const n = 3; const t[0..n - 1] = {2, 0, 1}; const g[0..1][1..2] = {{0, 2}, {1, n}}
    var k: 0..n - 1; var x[1..n]: {0, 1..2}; literal f[0..1]\n";
const T: [i64; 3] = [2, 0, 1];
const G: [[i64; 2]; 2] = [[0, 2], [1, 3]];

#[derive(Clone)]
struct Env<'a> {
    now: &'a [i64],
    was: &'a [i64],
    locals: Vec<i64>,
}

type Value = Rc<dyn Fn(&Env<'_>) -> Option<i64>>;

#[derive(Clone)]
struct Term(String, Value);

fn term(text: String, value: impl Fn(&Env<'_>) -> Option<i64> + 'static) -> Term {
    Term(text, Rc::new(value))
}

/// The position in a state of `x[index]` or `f[index]`.
fn position(array: char, index: i64) -> Option<usize> {
    if array == 'x' {
        (1..=3).contains(&index).then_some(index as usize)
    } else {
        (0..=1).contains(&index).then(|| index as usize + 4)
    }
}

fn applied(sign: &'static str, Term(a_text, a): Term, Term(b_text, b): Term) -> Term {
    term(format!("({a_text} {sign} {b_text})"), move |env| match (sign, a(env)?) {
        ("&&", 0) => Some(0),
        ("||", 1) => Some(1),
        (_, left) => oracle::Expr::Apply(sign, [left, b(env)?].map(oracle::Expr::Number).into()).value(&[], &[]),
    })
}

struct Maker {
    dice: Generator,
    locals: usize,
    allows_was: bool,
    /// The body of `define d(l0)`, once there is one.
    definition: Option<Value>,
}

impl Maker {
    fn element(&mut self, array: char, depth: usize) -> Term {
        let Term(text, index) = self.index(array, depth);
        term(format!("{array}[{text}]"), move |env| Some(env.now[position(array, index(env)?)?]))
    }

    /// Mostly within the array.
    fn index(&mut self, array: char, depth: usize) -> Term {
        let Term(text, value) = self.number(depth);
        match (self.dice.below(5), array) {
            (0, _) => Term(text, value),
            (_, 'x') => term(format!("{text} % n + 1"), move |env| Some(value(env)?.rem_euclid(3) + 1)),
            _ => term(format!("{text} % 2"), move |env| Some(value(env)?.rem_euclid(2))),
        }
    }

    fn within<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> (String, T) {
        self.locals += 1;
        let made = make(self);
        self.locals -= 1;
        (format!("l{}: 1..2", self.locals), made)
    }

    fn looped(&mut self, name: &'static str, depth: usize) -> Term {
        let (head, Term(text, body)) = self.within(|it| if name == "sum" { it.number(depth) } else { it.truth(depth) });
        term(format!("{name}({head}, {text})"), move |env| {
            let mut sum = 0;
            for value in 1..=2 {
                match (name, body(&Env { locals: [&env.locals[..], &[value]].concat(), ..*env })?) {
                    ("all", 0) => return Some(0),
                    ("any", 1) => return Some(1),
                    (_, value) => sum += value,
                }
            }
            Some(if name == "all" { 1 } else { sum })
        })
    }

    fn number(&mut self, depth: usize) -> Term {
        let below = depth.saturating_sub(1);
        match self.dice.below(if depth == 0 { 5 } else { 15 }) {
            0..=1 if self.locals > 0 => {
                let local = self.dice.below(self.locals);
                term(format!("l{local}"), move |env| Some(env.locals[local]))
            }
            0 | 2 => {
                let number = self.dice.below(3) as i64;
                term(number.to_string(), move |_| Some(number))
            }
            1 | 3 | 4 => {
                let var = self.dice.one_of(&[0, 0, 1, 2, 3]);
                term(NAMES[var].into(), move |env| Some(env.now[var]))
            }
            5 | 6 => self.element('x', below),
            7 => {
                let Term(text, index) = self.number(below);
                term(format!("t[{text}]"), move |env| T.get(usize::try_from(index(env)?).ok()?).copied())
            }
            8 => {
                let (Term(c_text, c), Term(a_text, a), Term(b_text, b)) =
                    (self.truth(below), self.number(below), self.number(below));
                term(format!("if({c_text}, {a_text}, {b_text})"), move |env| if c(env)? == 1 { a(env) } else { b(env) })
            }
            9 => {
                let name = self.dice.one_of(&["sum", "count"]);
                self.looped(name, below)
            }
            10 if self.dice.below(2) == 0 => term("sum(x)".into(), |env| Some(env.now[1..4].iter().sum())),
            10 => term("count(f)".into(), |env| Some(env.now[4] + env.now[5])),
            11 if self.definition.is_some() => {
                // The argument has a value, since it is worked out where it is used and not before.
                let (Term(text, argument), body) = (self.number(0), self.definition.clone().unwrap());
                term(format!("d({text})"), move |env| body(&Env { locals: vec![argument(env)?], ..*env }))
            }
            12 | 13 if self.allows_was => {
                self.allows_was = false;
                let Term(text, value) = self.number(below);
                self.allows_was = true;
                term(format!("was({text})"), move |env| value(&Env { now: env.was, ..env.clone() }))
            }
            12 => applied("+", self.truth(below), self.number(below)),
            _ => applied(self.dice.one_of(&["+", "-", "*"]), self.number(below), self.number(below)),
        }
    }

    fn truth(&mut self, depth: usize) -> Term {
        let below = depth.saturating_sub(1);
        match self.dice.below(if depth == 0 { 4 } else { 10 }) {
            0 => self.element('f', below),
            4 => {
                let name = self.dice.one_of(&["all", "any"]);
                self.looped(name, below)
            }
            5 => {
                let (Term(text, value), Term(row_text, row)) = (self.number(0), self.index('f', below));
                term(format!("({text} in g[{row_text}])"), move |env| {
                    Some(G.get(usize::try_from(row(env)?).ok()?)?.contains(&value(env)?).into())
                })
            }
            6 => term("!distinct(x)".into(), |Env { now, .. }| {
                Some((now[1] == now[2] || now[1] == now[3] || now[2] == now[3]).into())
            }),
            7 | 8 => applied(self.dice.one_of(&["||", "||", "&&"]), self.truth(below), self.truth(below)),
            _ => applied(self.dice.one_of(&["!=", "!=", "<=", ">=", "="]), self.number(depth), self.number(below)),
        }
    }

    fn effect(&mut self) -> (String, Effect) {
        let array = self.dice.one_of(&['k', 'x', 'x', 'f', '*']);
        if array == '*' {
            let (head, Term(text, value)) = self.within(|it| it.number(1));
            let effect = move |env: &Env<'_>| {
                (1..=2)
                    .map(|i| Some((i as usize, value(&Env { locals: [&env.locals[..], &[i]].concat(), ..*env })?)))
                    .collect()
            };
            return (format!("all({head}, x[l{}] := {text})", self.locals), Rc::new(effect));
        }
        let Term(value_text, value) = if array == 'f' { self.truth(0) } else { self.index('x', 1) };
        let (value_text, offset) = if array == 'f' { (value_text, 0) } else { (format!("{value_text} - 1"), 1) };
        if array == 'k' {
            return (format!("k := {value_text}"), Rc::new(move |env| Some(vec![(0, value(env)? - offset)])));
        }
        let depth = self.dice.below(2);
        let Term(text, index) = self.index(array, depth);
        let effect = move |env: &Env<'_>| Some(vec![(position(array, index(env)?)?, value(env)? - offset)]);
        (format!("{array}[{text}] := {value_text}"), Rc::new(effect))
    }
}

type Effect = Rc<dyn Fn(&Env<'_>) -> Option<Vec<(usize, i64)>>>;

struct Operator {
    parameters: usize,
    pre: Option<Term>,
    post: Vec<Effect>,
    cost: Term,
}

fn combinations(sizes: &[i64]) -> Vec<Values> {
    let longer = |heads: Vec<Values>, &size: &i64| {
        heads.iter().flat_map(|head| (0..size).map(move |last| [&head[..], &[last]].concat())).collect()
    };
    sizes.iter().fold(vec![vec![]], longer)
}

/// A random model's text, and its graph.
fn make(maker: &mut Maker) -> (String, Graph) {
    let (_, Term(body_text, body)) = maker.within(|it| it.number(1));
    let mut text = format!("{DECLARATIONS}define d(l0) = {body_text}\n");
    maker.definition = Some(body);
    let mut operators = Vec::new();
    for number in 0..3 + maker.dice.below(3) {
        maker.locals = maker.dice.below(3);
        let pre = (maker.dice.below(2) == 0).then(|| maker.truth(1));
        let mut effects: Vec<_> = (0..1 + maker.dice.below(2)).map(|_| maker.effect()).collect();
        effects.dedup_by(|a, b| a.0.starts_with('k') && b.0.starts_with('k'));
        let (texts, post): (Vec<_>, Vec<_>) = effects.into_iter().unzip();
        let cost = if maker.dice.below(3) == 0 { maker.number(1) } else { term("1".into(), |_| Some(1)) };
        let parameters = ["", "l0: 0..2", "l0, l1: 0..2"][maker.locals];
        let pre_text = pre.as_ref().map_or("", |pre| &pre.0);
        writeln!(
            text,
            "operator O{number}({parameters}) pre({pre_text}) post({}) cost({} + 0)",
            texts.join(", "),
            cost.0
        )
        .unwrap();
        operators.push(Operator { parameters: maker.locals, pre, post, cost });
    }
    (maker.locals, maker.allows_was) = (0, true);
    let rules: Vec<_> = (0..maker.dice.below(3)).map(|_| applied("||", maker.truth(2), maker.truth(0))).collect();
    let preferences: Vec<_> = (0..maker.dice.below(2)).map(|_| maker.truth(1)).collect();
    rules.iter().for_each(|rule| writeln!(text, "always( {} )", rule.0).unwrap());
    preferences.iter().for_each(|rule| writeln!(text, "prefer( {}, 2 )", rule.0).unwrap());

    let edge = |from: &Values, number: usize, locals: Values| {
        let (operator, env) = (&operators[number], Env { now: from, was: from, locals });
        operator.pre.iter().all(|pre| pre.1(&env) == Some(1)).then_some(())?;
        let (mut to, mut is_set) = (from.clone(), [false; 6]);
        for (target, value) in operator.post.iter().map(|effect| effect(&env)).collect::<Option<Vec<_>>>()?.concat() {
            (!std::mem::replace(&mut is_set[target], true) && (0..3).contains(&value)).then_some(())?;
            to[target] = value;
        }
        let after = Env { now: &to, was: from, locals: Vec::new() };
        rules.iter().all(|rule| rule.1(&after) == Some(1)).then_some(())?;
        let price: i64 = preferences.iter().map(|rule| Some(2 - 2 * rule.1(&after)?)).sum::<Option<_>>()?;
        let cost = (operator.cost.1(&env).filter(|&cost| cost >= 1)? + price) as u64;
        let name = env.locals.iter().fold(format!("O{number}"), |name, value| format!("{name} {value}"));
        Some(Edge { name, cost, sent: 0, to })
    };
    let edges = |from: Values| {
        let steps = operators.iter().enumerate().flat_map(|(number, it)| {
            combinations(&[3, 3][..it.parameters]).into_iter().map(move |locals| (number, locals))
        });
        (from.clone(), steps.filter_map(|(number, locals)| edge(&from, number, locals)).collect())
    };
    (text, Graph(combinations(&[3, 3, 3, 3, 2, 2]).into_iter().map(edges).collect()))
}

/// The steps that can be reached from `start`, each an operator of the first release's language that sends its name.
fn written_out(graph: &Graph, start: &Values, is_goal: impl Fn(&Values) -> bool) -> String {
    let (mut states, mut numbers) = (vec![start], HashMap::from([(start, 0)]));
    let (mut operators, mut next) = (String::new(), 0);
    while let Some(&from) = states.get(next) {
        for (index, Edge { name, cost, to, .. }) in graph.0[from].iter().enumerate() {
            let target = *numbers.entry(to).or_insert_with(|| {
                states.push(to);
                states.len() - 1
            });
            let end = if is_goal(to) { "" } else { "!" };
            writeln!(
                operators,
                "operator S{next}_{index} pre(at = {next}) out({name}) post(at := {target}, {end}met) cost({cost})"
            )
            .unwrap();
        }
        next += 1;
    }
    format!("var at: 0..{next} literal met state({}met)\n{operators}", if is_goal(start) { "" } else { "!" })
}

fn facts(state: &Values) -> String {
    format!("k {} x {} {} {} f[0]={} f[1]={}", state[0], state[1], state[2], state[3], state[4], state[5])
}

/// A random model of six switches under rules on their sums, which the planner keeps tallies of.
fn make_switches(dice: &mut Generator) -> (String, Graph, impl Fn(&Values) -> i64 + use<>) {
    let weights = [0; 6].map(|_| dice.one_of(&[1, 1, 2, 3, -1]));
    let (fewest, most, limit) = (dice.below(3) as i64, 3 + dice.below(3) as i64, 3 + dice.below(5) as i64);
    let text = format!(
        "const w[0..5] = {{{}}} literal on[0..5] define load = sum(i: 0..5, on[i] * w[i])
         always(count(on) in {fewest}..{most}) prefer(load <= 2, 1)
         operator Flip(i: 0..5) pre(on[i] || load + w[i] <= {limit}) post(on[i] := !on[i]) cost(2)
         operator Pass(i: 0..5) pre(on[i], !on[(i + 1) % 6]) post(!on[i], on[(i + 1) % 6])",
        weights.map(|weight: i64| weight.to_string()).join(", ")
    );
    let load = move |state: &Values| state.iter().zip(weights).map(|(on, weight)| on * weight).sum::<i64>();
    let edges = |from: Values| {
        let flips = (0..6).filter(|&i| from[i] == 1 || load(&from) + weights[i] <= limit).map(|i| ("Flip", 2, vec![i]));
        let passes = (0..6).filter(|&i| from[i] > from[(i + 1) % 6]).map(|i| ("Pass", 1, vec![i, (i + 1) % 6]));
        let edges = flips.chain(passes).map(|(name, cost, flipped)| {
            let to: Values = (0..6).map(|i| from[i] ^ i64::from(flipped.contains(&i))).collect();
            Edge { name: format!("{name} {}", flipped[0]), cost: cost + u64::from(load(&to) > 2), sent: 0, to }
        });
        (from.clone(), edges.filter(|edge| (fewest..=most).contains(&edge.to.iter().sum())).collect())
    };
    (text, Graph(combinations(&[2; 6]).into_iter().map(edges).collect()), load)
}

#[test]
fn goals_and_rules_on_sums_of_literals_agree_with_the_oracle() {
    for seed in 0..model_count(60) {
        let mut dice = Generator::new(seed);
        let (text, graph, load) = make_switches(&mut dice);
        for planner in efforts().into_iter().map(|effort| Arc::new(Planner::with_effort(parse(&text), effort))) {
            let (start, mut agent) = ([0; 6].map(|_| dice.below(2) as i64), Agent::new(0));
            agent.load(planner.clone()).unwrap();
            agent.set(&atoms(&format!("on {}", start.map(|on| on.to_string()).join(" ")))).unwrap();
            let (wanted, count) = (dice.below(7) as i64, dice.below(6) as i64);
            let goal = format!("load={wanted} count(on)+on[0]>={count} !on[3]");
            let is_goal = |it: &Values| load(it) == wanted && it.iter().sum::<i64>() + it[0] >= count && it[3] == 0;
            let found = agent.plan(&atoms(&goal)).ok().map(|plan| named(&planner, &plan));
            let expected = graph.cheapest_plans(&start.into(), &graph.distances_to(is_goal), 1).pop();
            assert_eq!(found, expected, "from {start:?} to {goal} in\n{text}");
        }
    }
}

#[test]
fn a_model_in_the_new_forms_plans_as_it_does_written_out() {
    let (models, mut long_plans) = (model_count(250), 0);
    for seed in 0..models {
        let mut maker = Maker { dice: Generator::new(seed), locals: 0, allows_was: false, definition: None };
        let (text, graph) = make(&mut maker);
        let planners: Vec<_> =
            efforts().into_iter().map(|effort| Arc::new(Planner::with_effort(parse(&text), effort))).collect();
        maker.allows_was = false;
        for round in 0..4 {
            // Many of these starts break a rule.
            let start: Values = SIZES.iter().map(|&size| maker.dice.below(size as usize) as i64).collect();
            let end = wander(&mut maker.dice, &graph, &start).clone();
            let condition = if round < 2 { term("n=3".into(), |_| Some(1)) } else { maker.truth(1) };
            let pinned: Vec<_> = (0..6).filter(|_| maker.dice.below(4) > round / 2).collect();
            let mut goal: Vec<_> =
                pinned.iter().map(|&var| Atom::Symbol(format!("{}={}", NAMES[var], end[var]))).collect();
            goal.push(Atom::Symbol(format!("({})", condition.0.replace(' ', "").replace("ing[", " in g["))));
            let is_goal = |state: &Values| {
                pinned.iter().all(|&var| state[var] == end[var])
                    && condition.1(&Env { now: state, was: state, locals: Vec::new() }) == Some(1)
            };

            let plain = compile(&written_out(&graph, &start, is_goal));
            let expected = plan(&plain, "met", Strategy::Bfs, 0).ok().map(|plan| {
                let (model, mut state) = (plain.model(), plain.model().start().clone());
                let words = |message: &Vec<Atom>| message.iter().map(Atom::to_string).collect::<Vec<_>>().join(" ");
                plan.steps
                    .iter()
                    .map(|&step| words(&model.apply(step, &mut state).unwrap().messages[0]))
                    .collect::<Vec<_>>()
            });
            assert_eq!(expected.as_ref(), graph.cheapest_plans(&start, &graph.distances_to(is_goal), 1).first());
            long_plans += u64::from(expected.as_ref().is_some_and(|plan| plan.len() > 2));

            for (effort, planner) in planners.iter().enumerate() {
                let mut agent = Agent::new(0);
                agent.load(planner.clone()).unwrap();
                agent.set(&atoms(&facts(&start))).unwrap();
                let found = match agent.plan(&goal) {
                    Ok(plan) => Some(named(planner, &plan)),
                    Err(AgentError::NoPlan(NoPlan::Unreachable, _)) => None,
                    Err(error) if error.to_string().contains("has no value") => None,
                    Err(error) => panic!("{error} in\n{text}"),
                };
                assert_eq!(found, expected, "effort {effort}, from {start:?} to {goal:?} in\n{text}");
            }
        }
    }
    assert!(long_plans > models / 3, "too tame: {long_plans} long plans");
}
