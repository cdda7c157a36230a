//! An object's place in Pd's chain of perform routines.

use std::slice;

use gomax_objects::{Host, MAX_SIGNALS, Object};
use pd_sys::{t_sample, t_signal};

use crate::class::{Live, Shell};

/// Most objects have no more signal inlets or outlets than this, and clearing room for all would cost them time.
const FEW_SIGNALS: usize = 4;

/// Objects compute in single precision, so in a Pd of double they work on copies of all its vectors.
const IS_DOUBLE: bool = size_of::<t_sample>() != size_of::<f32>();

/// The vectors that Pd gave when it last sorted its chain.
#[derive(Default)]
pub struct Wiring {
    block_size: usize,
    inlets: usize,
    /// Those of the inlets, then those of the outlets.
    vectors: Vec<*mut t_sample>,
    /// Room for as many vectors as are copied. Inputs are if there are outputs, since Pd may give both one memory.
    copies: Vec<f32>,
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
        let copied = match (IS_DOUBLE, outlets) {
            (true, _) => inlets + outlets,
            (false, 0) => 0,
            (false, _) => inlets,
        };
        live.wiring.replace(Wiring {
            block_size,
            inlets,
            vectors: signals[unused..].iter().map(|&signal| (*signal).s_vec).collect(),
            copies: vec![0.0; copied * block_size],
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
    let mut inputs: [&[f32]; ROOM] = [&[]; ROOM];
    let mut outputs: [&mut [f32]; ROOM] = std::array::from_fn(|_| Default::default());
    let mut copies = copies.chunks_mut((*block_size).max(1));
    // SAFETY: each vector holds a block, and one that is not copied holds `f32`s. Each outlet has a vector of its
    // own, and the view of an input that may share it ends before that of the outlet is made.
    unsafe {
        for (input, &vector) in inputs.iter_mut().zip(ins) {
            *input = match copies.next() {
                Some(copy) => {
                    copy.iter_mut()
                        .zip(slice::from_raw_parts(vector, *block_size))
                        .for_each(|(to, &from)| *to = from as _);
                    copy
                }
                None => slice::from_raw_parts(vector.cast(), *block_size),
            };
        }
        for (output, &vector) in outputs.iter_mut().zip(outs) {
            *output = copies.next().unwrap_or_else(|| slice::from_raw_parts_mut(vector.cast(), *block_size));
        }
        live.instance.process(&live.host, &inputs[..ins.len()], &mut outputs[..outs.len()]);
        for (output, &vector) in outputs.iter().zip(outs).filter(|_| IS_DOUBLE) {
            slice::from_raw_parts_mut(vector, *block_size)
                .iter_mut()
                .zip(&**output)
                .for_each(|(to, &from)| *to = from as _);
        }
    }
    live.host.timeline.advance(live.host.now());
    rest
}
