//! What `[gomax]` takes and sends.

use gomax_core::{Strategy, limits::DEFAULT_STATE_LIMIT};

use super::Gomax;
use crate::{Atom, Message, Object, Outlet, Reply, Takes};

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
        Message {
            name: "parse",
            takes: Takes::Words { form: "FILE", run: Self::parse },
            help: "compile a model and enter its start state; with no FILE, read the last one again",
        },
        Message {
            name: "goal",
            takes: Takes::Words { form: "CONDITION ...", run: Self::goal },
            help: "plan from the present state and send the plan; conditions are like armed, !muted, key=60, key 60, key>60",
        },
        Message {
            name: "set",
            takes: Takes::Words { form: "FACT ...", run: Self::set },
            help: "overwrite these facts and send nothing",
        },
        Message {
            name: "get",
            takes: Takes::Words { form: "NAME ...", run: Self::get },
            help: "report each as value NAME VALUE; with no NAME, report all",
        },
        Message { name: "state", takes: Takes::Nothing(Self::state), help: "report the whole state in one message" },
        Message {
            name: "reset",
            takes: Takes::Nothing(Self::reset),
            help: "go back to the start state and send nothing",
        },
        Message {
            name: "search",
            takes: Takes::Choice {
                names: Strategy::NAMES,
                run: |gomax, place| gomax.agent.set_strategy(Strategy::ALL[place]),
            },
            help: "which plan to look for",
        },
        Message {
            name: "seed",
            takes: Takes::Whole {
                unit: "",
                least: None,
                default: None,
                run: |gomax, seed| gomax.agent.set_seed(seed as u64),
            },
            help: "make the random searches repeat exactly",
        },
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
        Message { name: "abort", takes: Takes::Nothing(Self::abort), help: "fail the plan that is going out" },
        Message {
            name: "partial",
            takes: Takes::Switch { default: false, run: |gomax, keeps| gomax.agent.set_partial(keeps) },
            help: "when a plan is aborted, keep the steps that it completed",
        },
    ];
    const CLICK: Option<fn(&mut Self, &mut Reply<'_, Self>)> = Some(Self::open_model);

    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Self {
        let mut gomax = Self::default();
        if !arguments.is_empty() {
            gomax.parse(arguments, reply);
        }
        gomax
    }
}
