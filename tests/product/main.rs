//! The built product, used as its users would: in a real Pd and from a shell.

mod agent;
mod examples;
mod patches;
mod support;
