//! An object's place in Pd's chain of perform routines.

use std::slice;

use gomax_objects::Object;
use pd_sys::{t_sample, t_signal};

use crate::class::{Live, Shell};

/// The most signal inlets, and the most signal outlets, of one object.
const MAX_SIGNALS: usize = 8;

/// The vectors that Pd gave when it last sorted its chain.
#[derive(Default)]
pub struct Wiring {
    block_size: usize,
    /// Those of the inlets, then those of the outlets.
    vectors: Vec<*mut t_sample>,
    /// Room for the inputs of an object that has outputs too, since Pd may give both the same memory.
    copies: Vec<t_sample>,
}

pub unsafe extern "C" fn dsp<T: Object>(shell: *mut Shell<T>, signals: *mut *mut t_signal) {
    const { assert!(T::SIGNALS.inlets.len() <= MAX_SIGNALS && T::SIGNALS.outlets.len() <= MAX_SIGNALS) };
    let (inlets, outlets) = (T::SIGNALS.inlets.len(), T::SIGNALS.outlets.len());
    // SAFETY: Pd passes a live shell and one signal for each signal inlet and outlet, of which there is at least
    // one. Only the members that all versions of `t_signal` share are read. Pd sorts its chain anew before it
    // frees an object that is in it, so `perform` never gets a stale pointer.
    unsafe {
        let live = Shell::live(shell);
        let signals = slice::from_raw_parts(signals, inlets + outlets);
        let (block_size, sample_rate) = ((*signals[0]).s_n.max(0) as usize, (*signals[0]).s_sr.into());
        let copies = vec![0.0; if outlets > 0 { inlets * block_size } else { 0 }];
        live.wiring.replace(Wiring {
            block_size,
            vectors: signals.iter().map(|&signal| (*signal).s_vec).collect(),
            copies,
        });
        live.prepare(sample_rate, block_size);
        // Pd's `t_int` holds a pointer on every system; that of `pd_sys` does not.
        let routine = std::mem::transmute::<*const (), pd_sys::t_perfroutine>(perform::<T> as *const ());
        pd_sys::dsp_add(routine, 1, &raw const *live);
    }
}

unsafe extern "C" fn perform<T: Object>(chain: *mut *const Live<T>) -> *mut *const Live<T> {
    // SAFETY: the chain holds this routine and then the pointer that `dsp` added.
    let (live, rest) = unsafe { (&**chain.add(1), chain.add(2)) };
    let Wiring { block_size, vectors, copies } = &mut *live.wiring.borrow_mut();
    let (ins, outs) = vectors.split_at(T::SIGNALS.inlets.len());
    let mut inputs: [&[t_sample]; MAX_SIGNALS] = Default::default();
    let mut outputs: [&mut [t_sample]; MAX_SIGNALS] = Default::default();
    let mut copies = copies.chunks_mut((*block_size).max(1));
    for (input, &vector) in inputs.iter_mut().zip(ins) {
        // SAFETY: the vector holds a block. If any output may share it, this view ends before that one is made.
        let samples = unsafe { slice::from_raw_parts(vector, *block_size) };
        *input = match copies.next() {
            Some(copy) => {
                copy.copy_from_slice(samples);
                copy
            }
            None => samples,
        };
    }
    for (output, &vector) in outputs.iter_mut().zip(outs) {
        // SAFETY: each outlet has a vector of its own that holds a block, and the inputs are copies.
        *output = unsafe { slice::from_raw_parts_mut(vector, *block_size) };
    }
    live.instance.process(&live.host, &inputs[..ins.len()], &mut outputs[..outs.len()]);
    live.host.timeline.advance();
    rest
}
