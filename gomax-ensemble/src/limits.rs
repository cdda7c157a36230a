//! What a world refuses to go beyond.

/// The size of a world's file.
pub const MAX_FILE_BYTES: usize = 16 << 20;
/// How deep its elements may be nested.
pub const MAX_DEPTH: usize = 200;
/// The agents of a world.
pub const MAX_AGENTS: usize = 4096;
/// The components of one agent, and the laws of a world.
pub const MAX_COMPONENTS: usize = 256;
/// The sensors and actuators of a world.
pub const MAX_HANDLERS: usize = 65_536;
/// The `ARG`s or the facts of one thing.
pub const MAX_PARAMETERS: usize = 256;
/// Mouths times ears. An ear counts once for each side of a head, and for each band that a law sets apart.
pub const MAX_PAIRS: usize = 1 << 20;
/// The walls of a world.
pub const MAX_OBSTACLES: usize = 1024;
/// The waypoints of one agent.
pub const MAX_WAYPOINTS: usize = 4096;
/// The seconds that sound may be under way, and that a memory may reach back or ahead.
pub const MAX_DELAY: f64 = 120.0;
/// The seconds of sound that all mouths and ears together remember.
pub const MAX_MEMORY: f64 = 24_000.0;
/// The bytes of a message.
pub const MAX_MESSAGE_BYTES: usize = 240;
/// The size of a coordinate, a velocity, an acceleration or a duration.
pub const MAX_MAGNITUDE: f64 = 1e6;
