//! The GO/Max language and planner.
//!
//! A model describes what a patch can do; an [`Agent`] is told a goal and finds the messages that reach it.
//! This crate needs an allocator and nothing else: no standard library, clock, file or thread.
//!
//! ```
//! use std::sync::Arc;
//! use gomax_core::{Agent, Atom, Event, Model, Planner};
//!
//! let model = Model::parse(b"var key: 60..72; operator Up(by: 1..2) out(&(key + by)) post(key := key + by)")?;
//! let mut agent = Agent::new(0);
//! agent.load(Arc::new(Planner::new(model)))?;
//! agent.goal(&[Atom::from_word("key=63")])?;
//! assert_eq!(agent.next_event(), Some(Event::Message(vec![Atom::Integer(61)])));
//! assert_eq!(agent.next_event(), Some(Event::Message(vec![Atom::Integer(63)])));
//! assert_eq!(agent.next_event(), Some(Event::Done(2)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The stages are [`Model::parse`] (parse and check), [`Planner::new`] (compile) and [`Search`].
//! States, goals and steps belong to the model that made them, and may panic if given to another.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod abstraction;
mod agent;
mod chart;
mod check;
mod compile;
mod constraint;
mod diagnostic;
pub mod formula;
mod goal;
mod graph_search;
mod heuristic;
mod inquiry;
mod invariant;
pub mod limits;
mod lint;
mod math;
mod model;
mod no_plan;
mod operation;
pub mod outline;
mod phrase;
mod random;
mod registry;
pub mod sas;
mod search;
mod subproblem;
mod syntax;
mod union_find;
mod work;

pub use agent::{Agent, AgentError, Event};
pub use chart::Chart;
pub use compile::{Effort, Engine, Planner};
pub use diagnostic::{ModelError, Position};
pub use goal::{Facts, Goal, GoalError};
pub use gomax_text::{Atom, decode_document, decode_text, is_blank, is_name, suggest};
pub use inquiry::{Approach, Conflict, Culprit, GoesOn, Inquiry};
pub use model::{Model, Outcome, State, Step, Value};
pub use no_plan::NoPlan;
pub use phrase::{Course, Search};
pub use random::Dice;
pub use search::{Options, Plan, Strategy};
