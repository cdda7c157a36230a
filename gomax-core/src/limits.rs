//! The sizes past which a model is refused or a search gives up.

pub use gomax_text::grouped;

/// The largest model file.
pub const MAX_FILE_BYTES: usize = 16 << 20;
/// How deep brackets, functions and signs may nest in an expression.
pub const MAX_NESTING: usize = 200;
/// The largest magnitude of a value in a domain: the integers that a Pd float holds.
pub const MAX_VALUE: i32 = 1 << 24;
/// The most combinations of values for parameters of one operator that meet in an effect, or that no effect reads.
pub const MAX_CHOICES: u32 = 1 << 20;
/// The combinations of all of one operator's parameters are at most 2 to this power.
pub const MAX_CHOICE_BITS: u32 = 126;
/// The most indices of an array.
pub const MAX_INDICES: usize = 2;
/// The most elements of one table, and of all arrays of variables together.
pub const MAX_ELEMENTS: usize = 1 << 16;
/// The most cases, one for each way to choose elements, that the operators of a model may have in all.
pub const MAX_CASES: usize = 1 << 16;
/// The most terms that loops, arrays, definitions and rules may add to a model when they are written out.
pub const MAX_EXPANSION: usize = 1_000_000;
/// The most steps that `steps` and `via` may ask for.
pub const MAX_STEPS: u32 = 100_000;
/// The most values in all examples of style together.
pub const MAX_STYLE_VALUES: usize = 100_000;
/// The most states that one goal may visit, unless the agent is told otherwise.
pub const DEFAULT_STATE_LIMIT: u64 = 5_000_000;
/// The memory at which a search gives up whatever its state limit, since running out would end the host.
pub const MAX_SEARCH_BYTES: u64 = if usize::BITS < 64 { 1 << 29 } else { 1 << 31 };
/// The units of work that a desktop core does in a millisecond. A deadline is counted in these, never by a clock.
pub const WORK_PER_MS: u64 = 300_000;
