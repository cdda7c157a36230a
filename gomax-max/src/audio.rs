//! An object's place in Max's chain of perform routines.

use std::{
    ffi::{c_long, c_short},
    ptr::null_mut,
    slice,
};

use crate::{
    class::Shell,
    host::Visit,
    live::Live,
    relay::Relay,
    sys::{self, Thing},
};

/// Max asks for blocks in bursts, so only this long a pause, in ms, means that audio is off.
const PATIENCE: f64 = 250.0;

impl Live {
    /// Max's old chain may still be playing, and builds a new one at every edit, so the same settings change nothing.
    pub fn prepare(&self, sample_rate: f64, block_size: usize) {
        let mut relay = loop {
            match self.relay.try_lock() {
                Ok(relay) => break relay,
                Err(_) => std::thread::yield_now(),
            }
        };
        if relay.as_ref().is_none_or(|relay| (relay.sample_rate, relay.block_size) != (sample_rate, block_size)) {
            let relay = relay.insert(Relay::new(self.signal_counts(), sample_rate, block_size));
            self.timeline.prepare(sample_rate, 1000.0 * relay.block_size as f64 / sample_rate, PATIENCE);
            self.instance().inspect(|instance| instance.prepare(&Visit::new(self), sample_rate, relay.block_size));
        }
    }
}

pub unsafe extern "C" fn dsp64(
    shell: *mut Shell,
    chain: Thing,
    _: *mut c_short,
    sample_rate: f64,
    block_size: c_long,
    _: c_long,
) {
    // SAFETY: Max passes a live shell and the chain that it is building.
    unsafe {
        if let Some(live) = Shell::live(shell) {
            live.prepare(sample_rate, block_size.max(1) as usize);
            sys::dsp_add64(chain, shell.cast(), perform, 0, null_mut());
        }
    }
}

unsafe extern "C" fn perform(
    shell: Thing,
    _: Thing,
    inputs: *mut *mut f64,
    inlets: c_long,
    outputs: *mut *mut f64,
    outlets: c_long,
    frames: c_long,
    _: c_long,
    _: Thing,
) {
    // SAFETY: `free` takes the object out of the chain before it lets go of this.
    let live = unsafe { &*(*shell.cast::<Shell>()).live };
    let frames = frames.max(0) as usize;
    // SAFETY: Max gives so many vectors of `frames` samples. Inputs and outputs may share memory, so the slices of
    // the one have ended before those of the other are made.
    let (inputs, outputs) = unsafe {
        (
            |start, count| {
                (0..inlets as usize).map(move |at| slice::from_raw_parts((*inputs.add(at)).add(start), count))
            },
            |start, count| {
                (0..outlets as usize).map(move |at| slice::from_raw_parts_mut((*outputs.add(at)).add(start), count))
            },
        )
    };
    let mut relay = live.relay.try_lock();
    let Some((relay, instance)) = relay.as_deref_mut().ok().and_then(Option::as_mut).zip(live.instance()) else {
        return outputs(0, frames).for_each(|output| output.fill(0.0));
    };
    let host = Visit::new(live);
    for start in (0..frames).step_by(relay.block_size) {
        let count = relay.block_size.min(frames - start);
        relay.take(count, inputs(start, count));
        relay.make(|inputs, outputs| instance.process(&host, inputs, outputs));
        relay.give(count, outputs(start, count));
    }
    live.timeline.advance(live.clock.scheduler_time());
}
