//! What `[gomax]` takes and sends.

use gomax_core::{Strategy, limits::DEFAULT_STATE_LIMIT};

use super::{Gomax, link::Request};
use crate::{
    Atom, Event, Handler, Message, Number, Object, Outlet, Reply, Takes, WindowEvent, document::Document, link::Note,
    words,
};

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
                ("loaded", "after parsed, in answer to read"),
                ("written", "the answer to write"),
                ("done N", "a plan of N steps has gone out and the goal holds"),
                ("rough", "before near, done or planned: the plan is the best found by the deadline"),
                ("near CONDITION ...", "before done: these are still unmet, since nearest is on"),
                ("stopped", "a search or a plan has been ended where it was"),
                ("step OPERATOR ...", "an answer to plan, with the operator's parameters; planned N comes last"),
                ("why CONDITION ...", "the fewest that cannot hold together; or else reachable"),
                ("rule WORD ...", "after why: a rule of always that they break, as it is written"),
                ("values NAME ...", "after why: what each can be while the others hold"),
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
        Message::words("read", "FILE", "the same, and answer loaded too", Self::read),
        Message::write("save the model's text"),
        Message::revert("load the model's file again, and so drop the edits in the patch; the state is kept"),
        Message::words(
            "goal",
            "CONDITION ...",
            "plan from the present state and send the plan; conditions are like armed, !muted, key=60, key 60, key>60, level[2]=5, key%12=0",
            Self::goal,
        ),
        Message::words("plan", "CONDITION ...", "list the steps to a goal, and change nothing", Self::plan),
        Message::words("why", "CONDITION ...", "say why a goal cannot be reached", Self::why),
        Message::numbers(
            "wander",
            (1, &[Number::once("N", 0.0..=f64::INFINITY)]),
            "take so many legal steps at random",
            Self::wander,
        ),
        Message::words(
            "pace",
            "MS",
            "send a step every MS; 0 sends all at once (the default), and bang one for each bang",
            Self::pace,
        ),
        Message::words("over", "MS", "in place of pace: send the first step at once and the last MS later", Self::over),
        Message::words(
            "steps",
            "MIN [MAX]",
            "only plans of so many steps count; 0 is any length (the default)",
            Self::steps,
        ),
        Message::words(
            "via",
            "K CONDITION ...",
            "for the next goal, these hold after step K; via alone clears them",
            Self::via,
        ),
        Message::words(
            "variety",
            "X",
            "draw from all plans; one that costs X more is half as likely; 0 is no draw (the default)",
            Self::variety,
        ),
        Message::words(
            "style",
            "NAME VALUE ...",
            "add an example of how NAME likes to move in a draw; style NAME forgets its examples, and style all",
            Self::style,
        ),
        Message::words("order", "K", "how many values back a style looks, 1 to 3 (default 2)", Self::order),
        Message::switch("blend", false, "reorder each plan so that controls move together", |gomax, is_on, _| {
            gomax.agent.set_blend(is_on)
        }),
        Message::bare("bang", "send the next step, after pace bang", Self::bang),
        Message::bare("stop", "end a search or a plan where it is", Self::stop),
        Message::switch("async", false, "compile, search and save while the sound goes on", |gomax, is_on, reply| {
            gomax.is_async = is_on;
            reply.set_async(is_on);
        }),
        Message::switch("nearest", false, "if a goal cannot be reached, go as near as can be", |gomax, is_on, _| {
            gomax.seeks_nearest = is_on
        }),
        Message::switch("watch", false, "reload the model when its file is saved, and keep the state", Self::watch),
        Message::words(
            "set",
            "FACT ...",
            "overwrite these facts and send nothing; a paced plan goes on from there",
            Self::set,
        ),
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
        Message::words(
            "deadline",
            "MS",
            "after MS of searching, send the best plan so far; 0 is no deadline (the default)",
            Self::deadline,
        ),
        Message::bare("abort", "fail the plan that is going out", Self::abort),
        Message::switch(
            "partial",
            false,
            "when a plan is aborted, keep the steps that it completed",
            |gomax, keeps, _| gomax.agent.set_partial(keeps),
        ),
        Message::words(
            "bind",
            "NAME",
            "be shown and edited by each [gomax_gui NAME]; with no NAME, by none",
            Self::bind,
        ),
    ];
    const CLICK: Option<Handler<Self>> = Some(Self::open_window);
    const DOCUMENT: Option<Document<Self>> = Some(super::model::MODEL);

    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Result<Self, String> {
        reply.open_at_start(words(arguments));
        Ok(Self::default())
    }

    fn prepare(&mut self, sample_rate: f64, block_size: usize) {
        // Max may have vectors of one sample, and libpd no rate yet.
        self.tick = 1000.0 * block_size.max(64) as f64 / sample_rate.max(8000.0);
    }

    fn alarm(&mut self, reply: &mut Reply<'_, Self>) {
        self.resume(reply);
    }

    fn hear(&mut self, note: &Note, reply: &mut Reply<'_, Self>) {
        if let Some(request) = note.get() {
            self.serve(request, reply);
        }
    }

    fn window_event(&mut self, event: WindowEvent, reply: &mut Reply<'_, Self>) {
        self.take_window_event(event, reply);
    }

    /// The plan under way keeps its beat and its controls while a model compiles.
    fn defers(&mut self, event: &Event<'_>, reply: &mut Reply<'_, Self>) -> bool {
        match event {
            Event::Message(selector, _) => match &**selector {
                "bang" => return reply.has_deferred_events(),
                "goal" | "wander" => self.defer_aim(),
                "parse" | "read" | "revert" => self.expect_file(reply),
                _ => {}
            },
            Event::Note(note) => match note.get() {
                Some(Request::Look { .. } | Request::Moved(_) | Request::Introduce(_)) => return false,
                Some(Request::Goal(_)) => self.defer_aim(),
                Some(Request::Play(revision)) => self.defer_revision(revision, reply),
                Some(Request::Load { .. } | Request::Revert) => self.expect_file(reply),
                _ => {}
            },
            _ => {}
        }
        true
    }
}
