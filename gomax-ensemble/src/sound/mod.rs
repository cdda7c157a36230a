//! How sound gets from each mouth to each ear.
//!
//! A mouth has one delay line and a [`track`] of where it has been. For each pair, [`arrival`] solves for the delay
//! and its slope once a tick, and a tap follows the cubic between those. Ears work one tick behind the world, so that
//! even a mouth at no distance has samples on both sides of the place that is read.

mod absorption;
mod acoustics;
pub(crate) mod ambisonics;
mod arrival;
mod batch;
mod ear;
mod filter;
mod head;
mod pair;
mod pickup;
mod server;
mod shade;
mod track;

pub(crate) use server::AudioServer;
