//! What `[gomax]` takes and sends.

use gomax_core::{Strategy, limits::DEFAULT_STATE_LIMIT};

use super::Gomax;
use crate::{Atom, Handler, Message, Object, Outlet, Reply, Takes};

impl Object for Gomax {
    const NAME: &'static str = "gomax";
    const PURPOSE: &'static str = "plan the messages that reach a goal";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[("FILE", "a model to parse at once (optional)")];
    const OUTLETS: &'static [Outlet] = &[
        Outlet { name: "plan", sends: &[("anything", "the messages of the plan's operators, in order")] },
        Outlet {
            name: "status",
            sends: &[
                ("parsed N", "a model of N operators has compiled"),
                ("done N", "a plan of N steps has gone out and the goal holds"),
                ("state FACT ...", "the answer to state"),
                ("value NAME VALUE", "an answer to get"),
                ("error KIND", "file, parse, nomodel, goal, unreachable, limit, busy or aborted"),
            ],
        },
    ];
    const MESSAGES: &'static [Message<Self>] = &[
        Message::words(
            "parse",
            "FILE",
            "compile a model and enter its start state; with no FILE, read the last one again",
            Self::parse,
        ),
        Message::words(
            "goal",
            "CONDITION ...",
            "plan from the present state and send the plan; conditions are like armed, !muted, key=60, key 60, key>60",
            Self::goal,
        ),
        Message::words("set", "FACT ...", "overwrite these facts and send nothing", Self::set),
        Message::words("get", "NAME ...", "report each as value NAME VALUE; with no NAME, report all", Self::get),
        Message::bare("state", "report the whole state in one message", Self::state),
        Message::bare("reset", "go back to the start state and send nothing", Self::reset),
        Message::choice("search", Strategy::NAMES, "which plan to look for", |gomax, place| {
            gomax.agent.set_strategy(Strategy::ALL[place])
        }),
        Message::seed("make the random searches repeat exactly", |gomax, seed| gomax.agent.set_seed(seed as u64)),
        Message {
            name: "limit",
            takes: Takes::Whole {
                unit: "states",
                least: Some(1),
                default: Some(DEFAULT_STATE_LIMIT as i64),
                run: |gomax, states| gomax.agent.set_limit(states as u64),
            },
            help: "the most that one goal may visit",
        },
        Message::bare("abort", "fail the plan that is going out", Self::abort),
        Message::switch(
            "partial",
            false,
            "when a plan is aborted, keep the steps that it completed",
            |gomax, keeps| gomax.agent.set_partial(keeps),
        ),
    ];
    const CLICK: Option<Handler<Self>> = Some(Self::open_model);

    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Result<Self, String> {
        let mut gomax = Self::default();
        if !arguments.is_empty() {
            gomax.parse(arguments, reply);
        }
        Ok(gomax)
    }
}
