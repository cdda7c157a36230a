//! `gomax plan`

use std::{
    io::{self, Write},
    sync::Arc,
};

use gomax_core::{Agent, Atom, Planner};
use gomax_objects::{fresh_seed, read_model, time_of_step, words};
use serde_json::json;

use crate::{
    arguments::{Phrase, Request, atoms},
    failure::Failure,
    json,
};

fn shape(agent: &mut Agent, phrase: &Phrase) -> Result<(), Failure> {
    let (fewest, most) = phrase.length.unwrap_or_default();
    agent.set_steps(fewest, most)?;
    for (step, conditions) in &phrase.via {
        agent.add_via(*step, &atoms(&[conditions]))?;
    }
    for example in &phrase.style {
        let (name, values) = example.trim().split_once(char::is_whitespace).unwrap_or((example, ""));
        agent.add_style(name, &atoms(&[values]))?;
    }
    agent.set_variety(phrase.variety);
    agent.set_order(phrase.order.into());
    agent.set_blend(phrase.blend);
    Ok(())
}

pub fn plan(request: &Request, as_json: bool, out: &mut impl Write) -> Result<(), Failure> {
    let mut agent = Agent::new(request.seed.map_or_else(fresh_seed, |seed| seed as u64));
    agent.load(Arc::new(Planner::new(read_model(&request.model)?)))?;
    agent.set_strategy(request.search);
    agent.set_limit(request.limit);
    agent.set_deadline(request.deadline.unwrap_or(0.0));
    agent.set(&atoms(&request.from))?;
    shape(&mut agent, &request.phrase)?;
    let plan = agent.plan(&atoms(&request.goal))?;

    let (model, start) = agent.present()?;
    let (mut state, mut cost, mut steps) = (start.clone(), 0_u64, Vec::new());
    for (index, &step) in plan.steps.iter().enumerate() {
        let time = request.phrase.over.map(|duration| time_of_step(index, plan.steps.len(), duration));
        let prefix = time.map_or_else(String::new, |ms| format!("{} ", (ms * 1000.0).round() / 1000.0));
        let (operator, arguments) = model.describe(step);
        let outcome = model.apply(step, &mut state).expect("a search gives only steps that apply");
        cost = cost.saturating_add(outcome.cost);
        if as_json {
            steps.push(json!({
                "operator": operator,
                "arguments": arguments.into_iter().map(json::value).collect::<Vec<_>>(),
                "cost": outcome.cost,
                "messages": outcome.messages.iter().map(|message| json::message(message)).collect::<Vec<_>>(),
            }));
            if let Some(ms) = time {
                steps[index]["time"] = ms.into();
            }
        } else if request.steps {
            let atoms: Vec<_> =
                [Atom::Symbol(operator.into())].into_iter().chain(arguments.into_iter().map(Atom::from)).collect();
            writeln!(out, "{prefix}{}", words(&atoms))?;
        } else {
            outcome.messages.iter().try_for_each(|message| writeln!(out, "{prefix}{}", words(message)))?;
        }
    }
    if as_json {
        let mut result =
            json!({ "steps": steps, "cost": cost, "visited": plan.visited, "state": json::state(model, &state) });
        if request.deadline.is_some() {
            result["rough"] = plan.is_rough.into();
        }
        writeln!(out, "{result}")?;
    } else if plan.is_rough {
        // Standard output holds the plan alone, so that it can be piped. The note follows it on a terminal.
        out.flush()?;
        writeln!(io::stderr(), "rough: this is the best plan found by the deadline; a cheaper one may exist")?;
    }
    Ok(())
}
