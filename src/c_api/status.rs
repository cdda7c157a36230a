//! Errors as values: a status for the program, and a line for its user.

use std::{
    cell::Cell,
    ffi::c_char,
    fmt::Display,
    panic::{AssertUnwindSafe, catch_unwind},
};

use gomax_core::{AgentError, NoPlan};
use gomax_objects::LoadError;

/// How a call went. Errors are negative, and later versions may add to them.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    /// It did what was asked.
    GomaxOk = 0,
    /// The search has spent its budget and is not over.
    GomaxPending = 1,
    /// The plan has no more messages, and the agent is in its goal state.
    GomaxDone = 2,
    /// A pointer or a handle is null.
    GomaxErrorNull = -1,
    /// A string is not UTF-8, or a setting has no such value.
    GomaxErrorArgument = -2,
    /// A handle has been freed, is of the other kind, or never was one.
    GomaxErrorHandle = -3,
    /// The agent is searching, has a plan going out, or is in a call on another thread.
    GomaxErrorBusy = -4,
    /// The agent has no search to go on with, or no plan to hand out.
    GomaxErrorIdle = -5,
    /// The file cannot be read.
    GomaxErrorFile = -6,
    /// The model does not compile.
    GomaxErrorParse = -7,
    /// A goal, a fact or a name does not fit the model.
    GomaxErrorGoal = -8,
    /// No plan leads to the goal.
    GomaxErrorUnreachable = -9,
    /// The search gave up at a limit, or had no plan by the deadline.
    GomaxErrorLimit = -10,
    /// A fault of the library's own. An agent that has met one can only be freed.
    GomaxErrorBug = -11,
}

pub struct Failure(Status, String);

impl Failure {
    pub fn new(status: Status, cause: impl Display) -> Self {
        Self(status, cause.to_string())
    }
}

impl From<AgentError> for Failure {
    fn from(error: AgentError) -> Self {
        match error {
            AgentError::Busy => Self::new(
                Status::GomaxErrorBusy,
                "the agent has a search or a plan under way; see it to its end, or call gomax_agent_abort",
            ),
            AgentError::NoPlan(NoPlan::Unreachable, _) => Self::new(Status::GomaxErrorUnreachable, error),
            AgentError::NoPlan(..) => Self::new(Status::GomaxErrorLimit, error),
            _ => Self::new(Status::GomaxErrorGoal, error),
        }
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::File(..) => Self::new(Status::GomaxErrorFile, error),
            LoadError::Parse(..) => Self::new(Status::GomaxErrorParse, error),
        }
    }
}

const MAX_CAUSE_BYTES: usize = 2048;

thread_local! {
    /// With nothing to drop, it serves while a thread is ending, and does not keep the library from being unloaded.
    static CAUSE: Cell<[u8; MAX_CAUSE_BYTES]> = const { Cell::new([0; MAX_CAUSE_BYTES]) };
}

/// The cause of the last error on this thread, on one line, or "" if there has been none.
/// The text is the library's, and the thread's next error overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_error() -> *const c_char {
    CAUSE.with(Cell::as_ptr).cast()
}

/// Runs the body of a function of the API, from which nothing may unwind.
pub fn guard(body: impl FnOnce() -> Result<Status, Failure>) -> Status {
    let bug = |_| Err(Failure::new(Status::GomaxErrorBug, "gomax was stopped by a bug; please report it"));
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(bug).unwrap_or_else(|Failure(status, cause)| {
        let end = (0..MAX_CAUSE_BYTES).rfind(|&end| cause.is_char_boundary(end)).unwrap_or(0);
        let mut bytes = [0; MAX_CAUSE_BYTES];
        bytes[..end].copy_from_slice(&cause.as_bytes()[..end]);
        CAUSE.set(bytes);
        status
    })
}
