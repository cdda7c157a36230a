//! Work: the planner's measure of time. A unit is a few nanoseconds, and is counted and never read from a clock.

/// The work that a search may do for each state of its limit, and on top of that. This ends a search whose
/// states are few but very slow to look at.
const WORK_PER_STATE: u64 = 5000;
const WORK_REGARDLESS: u64 = 500_000_000;

/// Charged before a step that cannot be paused, so that a caller with less to spend never takes it.
pub(crate) const ENTRY_FEE: u64 = 60_000;

/// The most work that a search may do under a `limit` on states.
pub(crate) fn most_work(limit: u64) -> u64 {
    limit.saturating_mul(WORK_PER_STATE).saturating_add(WORK_REGARDLESS)
}

/// The amount of work at which an `advance` that starts at `work` should return.
pub(crate) fn pause_after(work: u64) -> u64 {
    work + 4096
}
