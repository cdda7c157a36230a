//! Arrays, which in Max are the first channel of a `buffer~`.

use std::{cell::Cell, ptr::null_mut, slice, sync::Mutex};

use gomax_objects::{Array, Atom, Samples};

use crate::{
    atoms, locked,
    sys::{self, Symbol, Thing},
};

/// More than any object reads in one message or block.
const MOST_AT_ONCE: usize = 32;

/// One object's references to buffers, each of which follows a name. An [`Array`] is the address of one.
#[derive(Default)]
pub struct References(Mutex<Vec<(String, Array)>>);

impl References {
    /// # Safety
    ///
    /// `object` exists, and passes its notifications to [`References::notify`].
    pub unsafe fn named(&self, object: Thing, name: &str) -> Array {
        let known = locked(&self.0).iter().find(|(known, _)| known == name).map(|&(_, array)| array);
        known.unwrap_or_else(|| {
            // SAFETY: as for this function. Max may notify at once, so the list is not locked.
            let array = Array(unsafe { sys::buffer_ref_new(object, atoms::symbol(name)) } as usize);
            locked(&self.0).push((name.into(), array));
            array
        })
    }

    /// # Safety
    ///
    /// The arguments are those of a notification from Max.
    pub unsafe fn notify(&self, name: *mut Symbol, what: *mut Symbol, sender: Thing, data: Thing) {
        let arrays: Vec<_> = locked(&self.0).iter().map(|&(_, array)| array).collect();
        for Array(reference) in arrays {
            // SAFETY: the references in the list exist.
            unsafe { sys::buffer_ref_notify(reference as Thing, name, what, sender, data) };
        }
    }

    /// # Safety
    ///
    /// No [`Array`] from here is used again.
    pub unsafe fn free(&self) {
        let references = std::mem::take(&mut *locked(&self.0));
        // SAFETY: each is freed once.
        references.into_iter().for_each(|(_, Array(reference))| _ = unsafe { sys::object_free(reference as Thing) });
    }
}

/// The buffers that one call has claimed, which Max will neither resize nor free until they are released.
pub struct Claims([Cell<(Thing, *mut f32)>; MOST_AT_ONCE]);

impl Claims {
    pub fn new() -> Self {
        Self([const { Cell::new((null_mut(), null_mut())) }; MOST_AT_ONCE])
    }

    /// The buffer, and its samples with the channels of each frame side by side.
    ///
    /// # Safety
    ///
    /// The array is from [`References::named`].
    unsafe fn claim(&self, Array(reference): Array) -> Option<(Thing, *mut [f32], usize)> {
        // SAFETY: as for this function. A buffer that has given its samples keeps its size while it is claimed.
        unsafe {
            let buffer = (reference != 0)
                .then(|| sys::buffer_ref_getobject(reference as Thing))
                .filter(|buffer| !buffer.is_null())?;
            let slot = self.0.iter().find(|slot| slot.get().0 == buffer || slot.get().0.is_null())?;
            if slot.get().0.is_null() {
                let samples = sys::buffer_locksamples(buffer);
                // It is empty, or is being read from a file.
                if samples.is_null() {
                    return Some((buffer, &raw mut *<&mut [f32]>::default(), 1));
                }
                slot.set((buffer, samples));
            }
            let channels = sys::buffer_getchannelcount(buffer).max(0) as usize;
            let count = channels * sys::buffer_getframecount(buffer).max(0) as usize;
            Some((buffer, std::ptr::slice_from_raw_parts_mut(slot.get().1, count), channels.max(1)))
        }
    }

    /// # Safety
    ///
    /// The array is from [`References::named`], and the samples are dropped before [`Claims::release`].
    pub unsafe fn samples(&self, array: Array) -> Option<Samples<'_>> {
        // SAFETY: as for this function. Others may write samples meanwhile, as with every reader of a `buffer~`.
        unsafe {
            let (buffer, samples, channels) = self.claim(array)?;
            let samples = slice::from_raw_parts(samples.cast::<f32>(), samples.len());
            Some(
                Samples::new(samples, channels, samples.len() / channels)
                    .recorded_at(sys::buffer_getsamplerate(buffer)),
            )
        }
    }

    /// # Safety
    ///
    /// No samples from here are held.
    pub unsafe fn release(&self) {
        for slot in self.0.iter().take_while(|slot| !slot.get().0.is_null()) {
            // SAFETY: it was claimed once.
            unsafe { sys::buffer_unlocksamples(slot.replace((null_mut(), null_mut())).0) }
        }
    }
}

impl Drop for Claims {
    fn drop(&mut self) {
        // SAFETY: samples borrow from this.
        unsafe { self.release() }
    }
}

/// Resizes a buffer and fills its first channel.
///
/// # Safety
///
/// The array is from [`References::named`], and this is the main thread, which has claimed no buffer.
pub unsafe fn write(array: Array, values: &[f32]) {
    // SAFETY: as for this function; only the main thread frees a buffer. The samples are claimed while they are written.
    unsafe {
        let Some((buffer, ..)) = Claims::new().claim(array) else { return };
        let mut size = atoms::to_max(&Atom::Integer(values.len().max(1) as i64));
        sys::object_method_typed(buffer, atoms::symbol("sizeinsamps"), 1, &mut size, null_mut());
        let claims = Claims::new();
        if let Some((_, samples, channels)) = claims.claim(array) {
            let places = (0..samples.len()).step_by(channels);
            places
                .zip(values.iter().chain(&[0.0]))
                .for_each(|(place, &value)| *samples.cast::<f32>().add(place) = value);
        }
        drop(claims);
        sys::buffer_setdirty(buffer);
    }
}
