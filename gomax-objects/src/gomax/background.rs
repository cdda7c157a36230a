//! A search beside the host's ticks.
//!
//! Cutting a search into slices would leave the growth of its tables, and the freeing of them, to the audio thread
//! and its allocator. So whatever does not end in one slice goes to a worker.

use gomax_core::{GoesOn, Inquiry, NoPlan};

use super::Reply;
use crate::job::{Job, Lane, SHARE};

/// A unit of work on a slow processor, in ms.
const UNIT: f64 = 8e-6;

pub(super) type Task<T> = Box<dyn Fn(GoesOn<'_>) -> Result<T, NoPlan> + Send>;

/// A search that gets one slice on the host's thread, so that an easy one always ends at the same logical time.
pub(super) enum BackgroundSearch<T> {
    /// With the time of that slice.
    Untried(Task<T>, f64),
    Away(Job<Result<T, NoPlan>>),
}

impl<T: Send + 'static> BackgroundSearch<T> {
    /// It takes the turn of the one that it `replaces`, or a knob that turns fast would put it off for ever.
    pub fn after(replaces: Option<&Self>, task: Task<T>, tick: f64, reply: &Reply<'_>) -> Self {
        let now = reply.now();
        Self::Untried(task, replaces.map_or(now + tick, |old| old.next_time(now, tick)))
    }

    /// The slice comes at its time, or sooner if the result `is_needed` now.
    pub fn poll(&mut self, is_needed: bool, tick: f64, reply: &Reply<'_>) -> Option<Result<T, NoPlan>> {
        let task = match self {
            Self::Away(job) => return job.poll(reply.now(), tick),
            Self::Untried(_, time) if !is_needed && reply.now() + super::beat::TOLERANCE < *time => return None,
            Self::Untried(task, _) => task,
        };
        let mut slices = 1..(SHARE * tick / UNIT) as u64 / Inquiry::SLICE;
        match task(&mut || slices.next().is_some()) {
            Err(NoPlan::Interrupted) => {
                let task = std::mem::replace(task, Box::new(|_| Err(NoPlan::Interrupted)));
                *self = Self::Away(Job::start(Lane::Searches, reply.now(), task));
                None
            }
            result => Some(result),
        }
    }

    pub fn next_time(&self, now: f64, tick: f64) -> f64 {
        match self {
            Self::Untried(_, time) => *time,
            Self::Away(_) => now + tick,
        }
    }
}
