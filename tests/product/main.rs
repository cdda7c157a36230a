//! The built product, used as its users would: in a real Pd and from a shell.

mod bindings;
mod c_api;
mod cases;
mod command;
mod editor;
mod ensemble;
mod examples;
mod experiments;
mod generated;
mod granwave;
mod grcontrol;
mod help;
mod hmsl;
mod hosting;
mod live;
mod max;
mod messages;
mod packages;
mod patches;
mod session;
mod signals;
mod spectral;
mod sub_agents;
mod support;
mod translation;
mod window;
