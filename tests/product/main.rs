//! The built product, used as its users would: in a real Pd and from a shell.

mod cases;
mod command;
mod generated;
mod hosting;
mod messages;
mod sub_agents;
mod window;
mod examples;
mod patches;
mod support;
