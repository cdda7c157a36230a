//! `gomax graph`: a model in Graphviz's DOT language, with a plan marked on it.

use std::{collections::BTreeMap, io::Write, sync::Arc};

use gomax_core::{Agent, Chart, Model, Planner, State, Step, Value};
use gomax_objects::read_model;

use crate::{
    arguments::{Drawing, atoms},
    export::deliver,
    failure::Failure,
};

const MARK: &str = "color=\"#d2421a\", fontcolor=\"#d2421a\", penwidth=2.5";
const MOST_LINES: usize = 24;

/// A plan's steps, each with the state that it leads to.
type Route = Vec<(Step, State)>;

pub fn graph(drawing: &Drawing, as_json: bool, out: &mut impl Write) -> Result<(), Failure> {
    let (planner, mut agent) = (Arc::new(Planner::new(read_model(&drawing.model)?)), Agent::new(0));
    agent.load(planner.clone())?;
    agent.set(&atoms(&drawing.from))?;
    let (plan, (model, start)) = (agent.plan(&atoms(&drawing.goal))?, agent.present()?);
    let take = |state: &mut State, step| model.apply(step, state).map(|_| (step, state.clone()));
    let route: Route = plan.steps.into_iter().scan(start.clone(), take).collect();
    let body = match Chart::new(&planner, start, drawing.states) {
        Some(chart) => states(model, &chart, &route),
        None => variables(&planner, start, &route),
    };
    let fonts = "node [shape=box, style=rounded, fontname=Helvetica]; edge [fontname=Helvetica, fontsize=10];";
    let text = format!("digraph {{\n  {fonts}\n{body}}}\n");
    deliver(("dot", &text), &drawing.model, drawing.output.as_deref(), as_json, out)
}

/// Lines as one string of DOT, in which nothing that a user wrote has a meaning.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let mut lines = lines.into_iter().map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
    let shown: Vec<_> = lines.by_ref().take(MOST_LINES).collect();
    format!("label=\"{}{}\"", shown.join("\\n"), if lines.next().is_some() { "\\n..." } else { "" })
}

fn name(model: &Model, step: Step) -> String {
    let (operator, values) = model.describe(step);
    values.iter().fold(operator.into(), |name, value| format!("{name} {value}"))
}

fn states(model: &Model, chart: &Chart, route: &Route) -> String {
    let place = |state: &State| chart.states.iter().position(|known| known == state).unwrap_or(0);
    let stops: Vec<_> = [0].into_iter().chain(route.iter().map(|(_, state)| place(state))).collect();
    let taken: BTreeMap<_, _> = stops.windows(2).map(|pair| (pair[0], pair[1])).zip(route.iter().zip(1..)).collect();
    let start: Vec<_> = model.facts(&chart.states[0]).collect();
    let mut varies = vec![chart.states.len() == 1; start.len()];
    for state in &chart.states {
        model.facts(state).zip(&start).zip(&mut varies).for_each(|((fact, first), varies)| *varies |= fact != *first);
    }

    let mut text = String::new();
    for (at, state) in chart.states.iter().enumerate() {
        let facts =
            model.facts(state).zip(&varies).filter(|pair| *pair.1).map(|((name, value), _)| value.as_fact(name));
        let mark = if !route.is_empty() && stops.contains(&at) { format!(", {MARK}") } else { String::new() };
        text += &format!("  s{at} [{}{mark}{}];\n", label(facts), if at == 0 { ", peripheries=2" } else { "" });
    }
    for (&(from, to), (steps, count)) in &chart.arrows {
        let attributes = match taken.get(&(from, to)) {
            Some(((step, _), number)) => format!("{}, {MARK}", label([format!("{number}. {}", name(model, *step))])),
            None => {
                let more = (*count > steps.len()).then(|| format!("and {} more", count - steps.len()));
                label(steps.iter().map(|&step| name(model, step)).chain(more))
            }
        };
        text += &format!("  s{from} -> s{to} [{attributes}];\n");
    }
    text
}

fn variables(planner: &Planner, start: &State, route: &Route) -> String {
    let model = planner.model();
    let mut courses: Vec<Vec<Value<'_>>> = model.facts(start).map(|(_, value)| vec![value]).collect();
    for (_, state) in route {
        let changes =
            courses.iter_mut().zip(model.facts(state)).filter(|(course, (_, value))| course.last() != Some(value));
        changes.for_each(|(course, (_, value))| course.push(value));
    }
    let mut text = String::new();
    for (at, ((name, size), course)) in model.domain_sizes().zip(courses).enumerate() {
        let attributes = match &course[..] {
            [first, .., last] => format!("{}, {MARK}", label([name.into(), format!("{first} → {last}")])),
            _ => label([name.into(), format!("{size} values")]),
        };
        text += &format!("  v{at} [{attributes}];\n");
    }
    text.extend(planner.influences().into_iter().map(|(read, written)| format!("  v{read} -> v{written};\n")));
    let steps = route.iter().zip(1..).map(|((step, _), number)| format!("{number}. {}", name(model, *step)));
    text.extend((!route.is_empty()).then(|| format!("  plan [{}, shape=note, style=solid, {MARK}];\n", label(steps))));
    text
}
