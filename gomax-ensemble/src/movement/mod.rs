//! Bodies, and what moves and stops them.

mod body;
mod collisions;
mod friction;
mod server;
mod space;
mod wall;

pub use body::{Body, Order};
pub(crate) use friction::MovementLaw;
pub(crate) use server::MovementServer;
pub(crate) use space::Space;
pub(crate) use wall::{Obstacle, is_left_of};
