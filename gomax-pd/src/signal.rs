//! An object's place in Pd's chain of perform routines.

use std::slice;

use gomax_objects::{Host, MAX_SIGNALS, Object};
use pd_sys::{t_sample, t_signal};

use crate::class::{Live, Shell};

/// Most objects have no more signal inlets or outlets than this, and clearing room for all would cost them time.
const FEW_SIGNALS: usize = 4;

/// The vectors that Pd gave when it last sorted its chain.
#[derive(Default)]
pub struct Wiring {
    block_size: usize,
    inlets: usize,
    /// Those of the inlets, then those of the outlets.
    vectors: Vec<*mut t_sample>,
    /// Room for the inputs of an object that has outputs too, since Pd may give both the same memory.
    copies: Vec<t_sample>,
}

pub unsafe extern "C" fn dsp<T: Object>(shell: *mut Shell<T>, signals: *mut *mut t_signal) {
    // SAFETY: Pd passes a live shell and one signal for each signal inlet and outlet. Only
    // the members that all versions of `t_signal` share are read. Pd sorts its chain anew before it
    // frees an object that is in it, so `perform` never gets a stale pointer.
    unsafe {
        let live = Shell::live(shell);
        let (inlets, outlets) = live.host.signal_counts;
        // Pd's left inlet takes signals for all objects of a class or for none.
        let unused = usize::from(inlets == 0 && !T::SIGNALS.inlets.is_empty());
        let signals = slice::from_raw_parts(signals, unused + inlets + outlets);
        let (block_size, sample_rate) = ((*signals[0]).s_n.max(0) as usize, (*signals[0]).s_sr.into());
        let copies = vec![0.0; if outlets > 0 { inlets * block_size } else { 0 }];
        live.wiring.replace(Wiring {
            block_size,
            inlets,
            vectors: signals[unused..].iter().map(|&signal| (*signal).s_vec).collect(),
            copies,
        });
        live.prepare(sample_rate, block_size);
        // Pd's `t_int` holds a pointer on every system; that of `pd_sys` does not.
        let routine = match inlets.max(outlets) <= FEW_SIGNALS {
            true => perform::<T, FEW_SIGNALS> as *const (),
            false => perform::<T, MAX_SIGNALS> as *const (),
        };
        let routine = std::mem::transmute::<*const (), pd_sys::t_perfroutine>(routine);
        pd_sys::dsp_add(routine, 1, &raw const *live);
    }
}

unsafe extern "C" fn perform<T: Object, const ROOM: usize>(chain: *mut *const Live<T>) -> *mut *const Live<T> {
    // SAFETY: the chain holds this routine and then the pointer that `dsp` added.
    let (live, rest) = unsafe { (&**chain.add(1), chain.add(2)) };
    let Wiring { block_size, inlets, vectors, copies } = &mut *live.wiring.borrow_mut();
    let (ins, outs) = vectors.split_at(*inlets);
    let mut inputs: [&[t_sample]; ROOM] = [&[]; ROOM];
    let mut outputs: [&mut [t_sample]; ROOM] = std::array::from_fn(|_| Default::default());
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
    live.host.timeline.advance(live.host.now());
    rest
}
