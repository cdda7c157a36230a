//! Relates Pd's logical time to an object's blocks, so that a message acts between two samples if need be.
//!
//! Pd runs the messages of a tick and then computes that tick's sound, with its clock at the tick's end.

use std::cell::Cell;

use gomax_objects::Moment;

/// Allows for rounding in logical time, in ms.
const TOLERANCE: f64 = 1e-4;

/// It is used on Pd's thread only, where reading Pd's clock is sound.
#[derive(Default)]
pub struct Timeline {
    samples_per_ms: Cell<f64>,
    tick_ms: Cell<f64>,
    /// The time from one turn of the object's blocks to the next.
    turn_ms: Cell<f64>,
    /// When the next block starts, in ms since Pd did.
    block_start: Cell<f64>,
    run: Cell<u64>,
}

fn now() -> f64 {
    // SAFETY: it only reads Pd's clock.
    unsafe { pd_sys::clock_gettimesince(0.0) }
}

impl Timeline {
    pub fn prepare(&self, sample_rate: f64, block_size: usize) {
        // SAFETY: these only read Pd's settings.
        let tick_ms = unsafe { 1000.0 * f64::from(pd_sys::sys_getblksize()) / f64::from(pd_sys::sys_getsr()) };
        self.samples_per_ms.set(sample_rate / 1000.0);
        self.tick_ms.set(tick_ms);
        self.turn_ms.set(tick_ms.max(block_size as f64 / self.samples_per_ms.get()));
    }

    pub fn moment(&self) -> Moment {
        let now = now();
        if now - self.block_start.get() > self.turn_ms.get() + TOLERANCE {
            // A block is overdue, so audio is or was off. The earliest that it can go on from is this tick.
            self.block_start.set(now + TOLERANCE - (now + TOLERANCE) % self.tick_ms.get());
            self.run.set(self.run.get() + 1);
        }
        Moment { offset: (now - self.block_start.get()).max(0.0) * self.samples_per_ms.get(), run: self.run.get() }
    }

    /// Follows each block.
    pub fn advance(&self) {
        self.block_start.set(now());
    }
}
