//! Relates a host's logical time to an object's blocks, so that a message acts between two samples if need be.
//!
//! A host runs the messages of a tick and then computes that tick's sound, with its clock at the tick's end.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::Moment;

/// Allows for rounding in logical time, in ms.
const TOLERANCE: f64 = 1e-4;

/// A number that the message thread and the audio thread both use.
#[derive(Default)]
struct Shared(AtomicU64);

impl Shared {
    fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }

    fn set(&self, number: f64) {
        self.0.store(number.to_bits(), Relaxed);
    }
}

/// What a wrapper answers [`Host::moment`](crate::Host::moment) from. Times are in ms of logical time.
#[derive(Default)]
pub struct Timeline {
    samples_per_ms: Shared,
    tick: Shared,
    patience: Shared,
    block_start: Shared,
    run: AtomicU64,
}

impl Timeline {
    /// The host's clock moves by `tick`. With no block for longer than `patience`, audio counts as off.
    pub fn prepare(&self, sample_rate: f64, tick: f64, patience: f64) {
        self.samples_per_ms.set(sample_rate / 1000.0);
        self.tick.set(tick);
        self.patience.set(patience);
    }

    /// Where `now` lies.
    pub fn moment(&self, now: f64) -> Moment {
        if now - self.block_start.get() > self.patience.get() + TOLERANCE {
            // A block is overdue, so audio is or was off. The earliest that it can go on from is this tick.
            self.block_start.set(now + TOLERANCE - (now + TOLERANCE) % self.tick.get());
            self.run.fetch_add(1, Relaxed);
        }
        let offset = (now - self.block_start.get()).max(0.0) * self.samples_per_ms.get();
        Moment { offset, run: self.run.load(Relaxed) }
    }

    /// The same, for a host whose clock may run ahead of its blocks: a later message must not act before this one.
    pub fn moment_within_a_tick(&self, now: f64) -> Moment {
        let moment = self.moment(now);
        Moment { offset: moment.offset.min(self.tick.get() * self.samples_per_ms.get()), ..moment }
    }

    /// Follows each block.
    pub fn advance(&self, now: f64) {
        self.block_start.set(now);
    }
}
