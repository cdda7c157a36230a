//! `gomax plan`

use std::{
    io::{self, Write},
    sync::Arc,
};

use gomax_core::{Agent, Atom, Planner};
use gomax_objects::{fresh_seed, read_model, words};
use serde_json::json;

use crate::{
    arguments::{Request, atoms},
    failure::Failure,
    json,
};

pub fn plan(request: &Request, as_json: bool, out: &mut impl Write) -> Result<(), Failure> {
    let mut agent = Agent::new(request.seed.map_or_else(fresh_seed, |seed| seed as u64));
    agent.load(Arc::new(Planner::new(read_model(&request.model)?)))?;
    agent.set_strategy(request.search);
    agent.set_limit(request.limit);
    agent.set_deadline(request.deadline.unwrap_or(0.0));
    agent.set(&atoms(&request.from))?;
    let plan = agent.plan(&atoms(&request.goal))?;

    let (model, start) = agent.present()?;
    let (mut state, mut cost, mut steps) = (start.clone(), 0_u64, Vec::new());
    for &step in &plan.steps {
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
        } else if request.steps {
            let atoms: Vec<_> =
                [Atom::Symbol(operator.into())].into_iter().chain(arguments.into_iter().map(Atom::from)).collect();
            writeln!(out, "{}", words(&atoms))?;
        } else {
            outcome.messages.iter().try_for_each(|message| writeln!(out, "{}", words(message)))?;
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
