//! `steps`, `via`, `variety`, `style` and `blend` on random models, against a list of all plans.

use std::{collections::HashMap, sync::Arc, task::Poll};

use gomax_core::{Agent, AgentError, Atom, NoPlan, Planner};

use crate::{
    atoms, compile,
    generate::{Generator, goal_text, model_text},
    named,
    oracle::{Edge, Goal, Graph, Model, Values, holds},
    parse,
    properties::{efforts, model_count, wander},
};

const MOST_PLANS: usize = 4000;
const DRAWS: usize = 1200;

fn agent_of(planner: &Arc<Planner>) -> Agent {
    let mut agent = Agent::new(1);
    agent.load(planner.clone()).unwrap();
    agent
}

fn any_model(generator: &mut Generator, seed: u64) -> Model {
    if seed.is_multiple_of(2) { generator.model() } else { generator.model_of_a_hard_kind() }
}

/// What is asked of a plan.
#[derive(Debug)]
struct Request {
    goal: Goal,
    lengths: Option<(usize, usize)>,
    vias: Vec<(usize, Goal)>,
}

impl Request {
    /// One that a random walk meets, but for a change now and then.
    fn random(generator: &mut Generator, graph: &Graph, start: &Values, has_steps: bool, has_vias: bool) -> Self {
        let mut states = vec![start];
        for _ in 0..2 + generator.below(3) {
            let edges = &graph.0[states[states.len() - 1]];
            states.extend((!edges.is_empty()).then(|| &edges[generator.below(edges.len())].to));
        }
        let length = (states.len() - 1).max(1);
        let mut vias = Vec::new();
        for _ in 0..if has_vias { 1 + generator.below(2) } else { 0 } {
            let step = 1 + generator.below(length);
            let mut goal = generator.goal(states[step.min(states.len() - 1)]);
            goal.truncate(1 + generator.below(2));
            vias.extend((!goal.is_empty()).then_some((step, goal)));
        }
        let lengths = has_steps
            .then(|| (length - generator.one_of(&[0, 0, 1, length]), length + generator.one_of(&[0, 0, 0, 1])));
        Self { goal: generator.goal(states[states.len() - 1]), lengths, vias }
    }

    fn tell(&self, agent: &mut Agent) {
        let (fewest, most) = self.lengths.unwrap_or_default();
        agent.set_steps(fewest as u32, most as u32).unwrap();
        agent.clear_vias();
        self.vias.iter().for_each(|(step, goal)| agent.add_via(*step as u32, &atoms(&goal_text(goal))).unwrap());
    }

    fn passes(&self, step: usize, state: &Values) -> bool {
        self.vias.iter().all(|via| via.0 != step || holds(&via.1, state))
    }

    /// Every plan of these lengths that counts, in the canonical order. Nothing if there are too many to list.
    fn plans<'a>(
        &self,
        graph: &'a Graph,
        start: &'a Values,
        (fewest, most): (usize, usize),
    ) -> Option<Vec<Vec<&'a Edge>>> {
        let (mut plans, mut pending, mut tries) = (Vec::new(), vec![Vec::<&Edge>::new()], 0..100 * MOST_PLANS);
        while let Some(plan) = pending.pop() {
            tries.next().filter(|_| plans.len() < MOST_PLANS)?;
            let state = plan.last().map_or(start, |edge| &edge.to);
            let onward =
                graph.0[state].iter().rev().filter(|edge| plan.len() < most && self.passes(plan.len() + 1, &edge.to));
            pending.extend(onward.map(|edge| [&plan[..], &[edge]].concat()));
            if plan.len() >= fewest && self.vias.iter().all(|via| via.0 <= plan.len()) && holds(&self.goal, state) {
                plans.push(plan);
            }
        }
        Some(plans)
    }

    /// The canonical plan of any length, from a graph whose states count their steps up to the last via.
    fn canonical(&self, graph: &Graph, start: &Values) -> Option<Vec<String>> {
        let (fewest, most) = self.lengths.unwrap_or((0, usize::MAX));
        let fewest = self.vias.iter().map(|via| via.0).fold(fewest, usize::max);
        let last = if self.lengths.is_some() { most } else { fewest + 1 };
        let counted = |state: &Values, steps: usize| [&state[..], &[steps as i64]].concat();
        let mut edges = HashMap::new();
        for (steps, (state, onward)) in (0..=last).flat_map(|steps| graph.0.iter().map(move |it| (steps, it))) {
            let allowed = onward.iter().filter(|edge| steps < most && self.passes(steps + 1, &edge.to));
            let edge =
                |edge: &Edge| Edge { name: edge.name.clone(), to: counted(&edge.to, last.min(steps + 1)), ..*edge };
            edges.insert(counted(state, steps), allowed.map(edge).collect());
        }
        let graph = Graph(edges);
        let distances = graph.distances_to(|state| state[state.len() - 1] >= fewest as i64 && holds(&self.goal, state));
        graph.cheapest_plans(&counted(start, 0), &distances, 1).pop()
    }
}

fn steps_of(agent: &Agent, planner: &Planner, goal: &Goal) -> Option<Vec<String>> {
    match agent.plan(&atoms(&goal_text(goal))) {
        Ok(plan) => Some(named(planner, &plan)),
        Err(AgentError::NoPlan(NoPlan::Unreachable, _)) => None,
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn steps_and_via_give_the_canonical_plan_of_those_that_count() {
    let (models, mut planned) = (model_count(120), 0);
    for seed in 0..models {
        let mut generator = Generator::new(seed);
        let model = any_model(&mut generator, seed);
        let (text, graph) = (model_text(&model, usize::from(seed % 5 == 0)), Graph::new(&model));
        let planners: Vec<_> =
            efforts().into_iter().map(|effort| Arc::new(Planner::with_effort(parse(&text), effort))).collect();
        for (has_steps, has_vias) in [(true, false), (false, true), (true, true)] {
            let request = Request::random(&mut generator, &graph, &model.start, has_steps, has_vias);
            let expected = request.canonical(&graph, &model.start);
            planned += u64::from(expected.is_some());
            for (effort, planner) in planners.iter().enumerate() {
                let mut agent = agent_of(planner);
                request.tell(&mut agent);
                assert_eq!(
                    steps_of(&agent, planner, &request.goal),
                    expected,
                    "effort {effort}, {request:?} in\n{text}"
                );
            }
        }
    }
    assert!(planned > models && planned < 3 * models, "{planned} plans");
}

/// The examples of one variable.
#[derive(Debug)]
struct Style {
    var: usize,
    examples: Vec<Values>,
}

impl Style {
    /// The formula of the manual, counted afresh from the examples.
    fn chance(&self, domain: &Values, history: &[i64], value: i64) -> f64 {
        let runs = || self.examples.iter().flat_map(|example| example.split(|value| !domain.contains(value)));
        let after =
            || runs().flat_map(|run| run.windows(history.len() + 1)).filter(|window| window.starts_with(history));
        let lower =
            if history.is_empty() { 1.0 / domain.len() as f64 } else { self.chance(domain, &history[1..], value) };
        (after().filter(|window| window[history.len()] == value).count() as f64 + lower)
            / (after().count() as f64 + 1.0)
    }

    fn weight(&self, model: &Model, start: &Values, plan: &[&Edge], order: usize) -> f64 {
        let (mut history, mut weight) = (vec![start[self.var]], 1.0);
        for edge in plan {
            let operator: usize = edge.name[1..].split(' ').next().unwrap().parse().unwrap();
            if model.operators[operator].post.iter().any(|effect| effect.0 == self.var) {
                let recent = &history[history.len().saturating_sub(order)..];
                weight *= self.chance(&model.variables[self.var].domain, recent, edge.to[self.var]);
                history.push(edge.to[self.var]);
            }
        }
        weight
    }
}

/// Pearson's statistic and its degrees of freedom. Neighbours are pooled until five draws are expected of them.
fn chi_square(weights: &[f64], counts: &[usize]) -> (f64, f64) {
    let scale = counts.iter().sum::<usize>() as f64 / weights.iter().sum::<f64>();
    let mut cells: Vec<_> =
        weights.iter().map(|weight| weight * scale).zip(counts.iter().map(|&count| count as f64)).collect();
    cells.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut bins = vec![(0.0, 0.0)];
    for (expected, found) in cells {
        if bins[bins.len() - 1].0 >= 5.0 {
            bins.push((0.0, 0.0));
        }
        let bin = bins.last_mut().unwrap();
        *bin = (bin.0 + expected, bin.1 + found);
    }
    (bins.iter().map(|(expected, found)| (found - expected).powi(2) / expected).sum(), bins.len() as f64 - 1.0)
}

#[test]
fn draws_agree_with_a_list_of_all_plans() {
    let (mut tested, mut all_statistics, mut all_freedom) = ([0; 8], 0.0, 0.0);
    for seed in 0..model_count(160) {
        let mut generator = Generator::new(seed);
        let model = any_model(&mut generator, seed);
        let (text, graph) = (model_text(&model, usize::from(seed % 5 == 0)), Graph::new(&model));
        let planner = compile(&text);
        // One agent answers all, from one start and another, so that it draws by what it has kept.
        let mut agent = agent_of(&planner);
        for (mix, tested) in tested.iter_mut().enumerate() {
            let start = if mix % 3 == 0 { &model.start } else { wander(&mut generator, &graph, &model.start) };
            agent
                .set(&atoms(&goal_text(&start.iter().enumerate().map(|(var, &value)| (var, "=", value)).collect())))
                .unwrap();
            let request = Request::random(&mut generator, &graph, start, mix & 1 == 1, mix & 2 == 2);
            let (variety, order) = (generator.one_of(&[0.7, 2.0, 2.0, 50.0]), 1 + generator.below(3));
            let mut styles = Vec::new();
            for var in (0..model.variables.len()).filter(|var| mix & 4 == 4 && !(var + seed as usize).is_multiple_of(3))
            {
                let values = [&model.variables[var].domain[..], &model.variables[var].domain, &[77]].concat();
                let examples =
                    (0..2).map(|_| (0..2 + generator.below(9)).map(|_| generator.one_of(&values)).collect()).collect();
                styles.push(Style { var, examples });
            }
            request.tell(&mut agent);
            agent.set_variety(variety);
            if mix & 4 == 4 {
                agent.set_order(order);
                agent.forget_style(None).unwrap();
            }
            for (var, example) in
                styles.iter().flat_map(|style| style.examples.iter().map(|example| (style.var, example)))
            {
                agent
                    .add_style(&format!("v{var}"), &example.iter().copied().map(Atom::Integer).collect::<Vec<_>>())
                    .unwrap();
            }

            let context = format!(
                "seed {seed}, from {start:?}, {request:?}, variety {variety}, {styles:?}, order {order} in\n{text}"
            );
            let lengths =
                request.lengths.or_else(|| request.canonical(&graph, start).map(|plan| (plan.len(), plan.len())));
            let Some(plans) = lengths.map_or(Some(Vec::new()), |lengths| request.plans(&graph, start, lengths)) else {
                continue;
            };
            let names = |plan: &Vec<&Edge>| plan.iter().map(|edge| edge.name.clone()).collect::<Vec<_>>();
            let numbers: HashMap<_, _> = plans.iter().map(names).zip(0..).collect();
            let mut counts = vec![0; plans.len()];
            for draw in 0..if plans.len() > 1 { DRAWS } else { 1 } {
                agent.set_seed(seed << 32 | (mix * DRAWS + draw) as u64);
                match steps_of(&agent, &planner, &request.goal) {
                    Some(steps) => {
                        counts[*numbers.get(&steps).unwrap_or_else(|| panic!("{steps:?} does not count: {context}"))] +=
                            1
                    }
                    None => assert!(plans.is_empty(), "there is a plan: {context}"),
                }
            }
            let weight = |plan: &Vec<&Edge>| {
                let style: f64 = styles.iter().map(|style| style.weight(&model, start, plan, order)).product();
                (-(plan.iter().map(|edge| edge.cost).sum::<u64>() as f64) / variety).exp2() * style
            };
            if plans.len() > 1 {
                let (statistic, freedom) = chi_square(&plans.iter().map(weight).collect::<Vec<_>>(), &counts);
                assert!(
                    statistic < freedom + 6.0 * (2.0 * freedom).sqrt() + 15.0,
                    "{statistic} at {freedom}: {context}"
                );
                (*tested, all_statistics, all_freedom) =
                    (*tested + 1, all_statistics + statistic, all_freedom + freedom);
            }
        }
    }
    assert!(tested.iter().all(|&count| count > 25), "too tame: {tested:?}");
    assert!(
        (all_statistics - all_freedom).abs() < 4.0 * (2.0 * all_freedom).sqrt(),
        "{all_statistics} at {all_freedom}"
    );
}

#[test]
fn blending_keeps_the_steps_their_costs_the_rules_and_the_end() {
    let (models, mut changed) = (model_count(600), 0);
    for seed in 0..models {
        let mut generator = Generator::new(seed);
        let model = any_model(&mut generator, seed);
        let (text, graph) = (model_text(&model, 0), Graph::new(&model));
        let (planner, start) = (compile(&text), &model.start);
        let mut request = Request::random(&mut generator, &graph, start, false, seed % 3 == 0);
        request.goal =
            wander(&mut generator, &graph, start).iter().enumerate().map(|(var, &value)| (var, "=", value)).collect();
        let mut agent = agent_of(&planner);
        request.tell(&mut agent);
        let Some(plain) = steps_of(&agent, &planner, &request.goal) else { continue };
        agent.set_blend(true);
        let blended = steps_of(&agent, &planner, &request.goal).unwrap();
        changed += u64::from(blended != plain);

        // For each variable, the steps that change it, with their costs and its new values.
        let histories = |plan: &[String]| {
            let (edges, mut histories, mut state) = (graph.follow(start, plan), vec![Vec::new(); start.len()], start);
            for (edge, step) in edges.into_iter().zip(1..) {
                assert!(request.passes(step, &edge.to), "{plan:?} in\n{text}");
                for var in (0..start.len()).filter(|&var| state[var] != edge.to[var]) {
                    histories[var].push((&edge.name, edge.cost, edge.to[var]));
                }
                state = &edge.to;
            }
            histories
        };
        assert_eq!((histories(&blended), blended.len()), (histories(&plain), plain.len()), "{text}");
    }
    assert!(changed > models / 20, "too tame: {changed}");
}

fn values_sent(agent: &mut Agent, goal: &str) -> Vec<Vec<i64>> {
    agent.goal(&atoms(goal)).unwrap();
    let numbers = |message: Vec<Atom>| message.iter().map(|atom| atom.number().unwrap() as i64).collect();
    std::iter::from_fn(|| {
        if let gomax_core::Event::Message(message) = agent.next_event()? { Some(numbers(message)) } else { None }
    })
    .collect()
}

#[test]
fn blended_controls_are_always_within_one_step_of_their_even_share() {
    let planner = compile("var x[1..5]: 0..40 operator Up(i: 1..5) out(&(i)) post(x[i] := x[i] + 1)");
    let mut generator = Generator::new(0);
    for _ in 0..200 {
        let (ends, mut agent) = ([0; 5].map(|_| generator.below(41)), agent_of(&planner));
        agent.set_blend(true);
        let sent = values_sent(&mut agent, &format!("x {}", ends.map(|end| end.to_string()).join(" ")));
        let mut taken = [0.0; 5];
        for (message, time) in sent.iter().zip(1..) {
            taken[message[0] as usize - 1] += 1.0;
            let share = |end: usize| (end * time) as f64 / sent.len() as f64;
            assert!(taken.iter().zip(ends).all(|(taken, end)| (taken - share(end)).abs() < 1.0), "{ends:?} at {time}");
        }
    }
}

#[test]
fn a_blended_crossfade_under_a_full_budget_still_moves_its_faders_together() {
    let mut agent = agent_of(&compile(
        "var x[1..4]: 0..20 always(sum(x) <= 40) state(x = {20, 20, 0, 0})
         operator Fade(i: 1..4, by: {1, -1}) out(&(i)) post(x[i] := x[i] + by)",
    ));
    agent.set_blend(true);
    let sent = values_sent(&mut agent, "x 0 0 20 20");
    for round in sent.chunks(8) {
        assert!((1..=4).all(|fader| round.contains(&vec![fader])), "{sent:?}");
    }
}

/// Of the plans of 1,000 steps only one ends at the top, while from most states there are some 2^1,000 that do not.
#[test]
fn no_weight_underflows_in_a_long_plan() {
    let mut agent =
        agent_of(&compile("var x: 0..1000 operator Go(by: -1..1) out(&(by)) post(x := x + by) cost(500 + 400 * by)"));
    agent.set_steps(1000, 1000).unwrap();
    for variety in [0.01, 1.0, 1e6] {
        agent.set_variety(variety);
        agent.reset().unwrap();
        assert_eq!(values_sent(&mut agent, "x=1000"), vec![vec![1]; 1000]);
    }
    // One step stands still, and it is as likely in the first half as in the second.
    agent.set_variety(1.0);
    let is_early = |_: &usize| {
        agent.reset().unwrap();
        values_sent(&mut agent, "x=999")[..500].contains(&vec![0])
    };
    assert!((70..=130).contains(&(0..200).filter(is_early).count()));
}

const KNOBS: &str = "var knob[1..8]: 0..127 state(knob = 64)
    operator Move(by[1..8]: -8..8) out(&(by)) post(all(i: 1..8, knob[i] := knob[i] + by[i])) cost(1 + sum(i: 1..8, by[i] * by[i]))";

#[test]
fn eight_gliding_knobs_are_drawn_and_planned_through_a_waypoint() {
    let planner = compile(KNOBS);
    for variety in [0.0, 10.0] {
        let mut agent = agent_of(&planner);
        agent.set_steps(16, 16).unwrap();
        agent.set_variety(variety);
        agent.add_via(8, &atoms("knob 30 40 50 60 70 80 90 100")).unwrap();
        let sent = values_sent(&mut agent, "knob 0 100 0 100 20 127 40 64");
        let after = |steps: usize| {
            (0..8).map(|knob| 64 + sent[..steps].iter().map(|by| by[knob]).sum::<i64>()).collect::<Vec<_>>()
        };
        assert_eq!(after(8), [30, 40, 50, 60, 70, 80, 90, 100]);
        assert_eq!(after(sent.len()), [0, 100, 0, 100, 20, 127, 40, 64]);
        assert_eq!(sent.len(), 16);
    }
}

/// The graph has 2^24 states, so it is pruned. The plans are the orders of twelve edits that keep the count.
#[test]
fn a_large_model_is_drawn_from_and_a_larger_one_is_refused() {
    let planner = compile(
        "literal hit[1..24] always(count(hit) in 4..8) state(hit[1], hit[2], hit[3], hit[4], hit[5], hit[6])
         operator Flip(i: 1..24) out(&(i)) post(hit[i] := !hit[i])",
    );
    let (mut agent, goal) = (agent_of(&planner), format!("hit {}{}", "0 ".repeat(18), "1 ".repeat(6)));
    agent.set_variety(1.0);
    let mut firsts = Vec::new();
    for _ in 0..20 {
        agent.reset().unwrap();
        let mut sent = values_sent(&mut agent, &goal).concat();
        firsts.push(sent[0]);
        sent.sort_unstable();
        assert_eq!(sent, [1, 2, 3, 4, 5, 6, 19, 20, 21, 22, 23, 24]);
    }
    assert!(firsts.iter().any(|&first| first < 10) && firsts.iter().any(|&first| first > 10));
    agent.set_steps(40, 40).unwrap();
    agent.set_limit(100_000);
    assert_eq!(agent.plan(&atoms(&goal)), Err(AgentError::NoPlan(NoPlan::DrawLimit(100_000), None)));

    // Under a deadline, a search stands in for the draw.
    agent.set_limit(5_000_000);
    agent.set_deadline(50.0);
    assert!(agent.plan(&atoms(&goal)).is_ok_and(|plan| plan.is_rough && plan.steps.len() == 40));
}

/// A style of so many values has no table. By the formula, after 0 the chances are (1 + 1/5) / 2 for 7 and 2/5 / 2 for 8.
#[test]
fn a_style_on_a_huge_domain_has_its_chances() {
    let mut agent = agent_of(&compile("var x: 0..999999 operator Go(to: {7, 8}) out(&(to)) post(x := to)"));
    agent.set_steps(1, 1).unwrap();
    agent.set_variety(1.0);
    agent.add_style("x", &atoms("0 7 -1 8 8")).unwrap();
    let is_seven = |_: &usize| {
        agent.reset().unwrap();
        values_sent(&mut agent, "x>0") == [[7]]
    };
    assert!((1430..=1570).contains(&(0..2000).filter(is_seven).count()));
}

#[test]
fn a_draw_is_the_same_on_any_budget_and_a_further_one_is_only_the_walk() {
    let planner = compile(
        "var key: 21..108 state(key = 60) operator Play(next: 21..108) post(key := next) cost(1 + abs(next - key))",
    );
    let prepared = || {
        let mut agent = agent_of(&planner);
        agent.set_steps(32, 32).unwrap();
        agent.set_variety(2.0);
        agent.set_blend(true);
        agent.add_style("key", &atoms("60 62 64 62 60 67 65 64 62 60")).unwrap();
        agent
    };
    let (mut agent, whole) = (prepared(), prepared().plan(&atoms("key=72")).unwrap());
    let mut calls = Vec::new();
    for round in 0..3 {
        agent.begin(&atoms("key=72")).unwrap();
        calls.push(std::iter::from_fn(|| agent.think(1000).filter(Poll::is_pending)).count());
        assert_eq!(agent.steps_ahead() == whole.steps, round == 0);
        while agent.next_event().is_some() {}
    }
    assert!(calls[0] > 50 && calls[1] < 6 && calls[2] < 6, "{calls:?}");
}

#[test]
fn a_draw_that_misses_its_deadline_varies_meanwhile_and_is_ready_some_goals_later() {
    let mut agent = agent_of(&compile("literal k[1..14] operator Flip(i: 1..14) out(&(i)) post(k[i] := !k[i])"));
    agent.set_variety(1.0);
    agent.set_deadline(10.0);
    let (mut rough, mut exact) = (Vec::new(), 0);
    for _ in 0..20 {
        agent.reset().unwrap();
        let sent = values_sent(&mut agent, "count(k)=7");
        assert_eq!(sent.len(), 7);
        if agent.is_rough() { rough.push(sent) } else { exact += 1 }
    }
    assert!(rough.len() > 1 && rough[0] != rough[1] && exact > 5, "{rough:?}");
}
