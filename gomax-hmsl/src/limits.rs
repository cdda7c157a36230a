//! The sizes past which a message is refused.

/// The most morphs in one engine.
pub const MAX_MORPHS: usize = 1 << 16;
/// The most dimensions of a shape.
pub const MAX_DIMENSIONS: usize = 64;
/// The most values in all shapes and translators together, and the most children, shapes or steps of one morph.
pub const MAX_VALUES: usize = 1 << 20;
/// The most children of a tstructure.
pub const MAX_TSTRUCTURE_CHILDREN: usize = 1024;
/// The most tendencies in all tstructures of over 32 children together.
pub const MAX_TENDENCIES: usize = 1 << 24;
/// The most points in a combinatorial metric.
pub const MAX_COMBINED_POINTS: usize = 4096;
/// The most values that one `translate` may work out, over all its runs.
pub const MAX_TRANSLATIONS: usize = 1 << 24;
/// The largest file.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// How deep morphs may lie in morphs, and steps in steps.
pub const MAX_NESTING: usize = 200;
/// The most events at one tick.
pub const MAX_EVENTS: u64 = 100_000;
