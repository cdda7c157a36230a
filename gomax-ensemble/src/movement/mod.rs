//! Bodies, and what moves and stops them.

mod body;
mod collisions;
mod friction;
mod server;
mod space;

pub use body::{Body, Order};
pub(crate) use friction::MovementLaw;
pub(crate) use server::MovementServer;
pub(crate) use space::{Obstacle, Space};
