//! Pd's arrays, looked up by name each time that they are read: a pointer kept from before could be stale.

use std::ffi::CStr;

use gomax_objects::Samples;
use pd_sys::{t_float, t_pd, t_symbol, t_word};

use crate::sys::garray_class;

/// The last minor version of Pd whose `m_pd.c` is known to hold [`BindList`] and [`Binding`].
const LAST_KNOWN_VERSION: i32 = 56;

/// What a name stands for when several objects have it.
#[repr(C)]
struct BindList {
    class: t_pd,
    first: *const Binding,
}

#[repr(C)]
struct Binding {
    object: *mut t_pd,
    next: *const Binding,
}

/// As `pd_findbyclass`, which would post a warning on every block for as long as two arrays share a name.
///
/// # Safety
///
/// `name` is one of Pd's symbols, and the call is on Pd's thread.
unsafe fn find(name: *mut t_symbol) -> *mut t_pd {
    // SAFETY: whatever is bound to a symbol starts with its class. A list is walked only in the versions whose
    // layout is known, and nothing changes it meanwhile.
    unsafe {
        let (bound, array_class) = ((*name).s_thing, garray_class);
        let (mut major, mut minor, mut patch) = (0, 0, 0);
        pd_sys::sys_getversion(&mut major, &mut minor, &mut patch);
        let is_list = !bound.is_null() && CStr::from_ptr(pd_sys::class_getname(*bound)) == c"bindlist";
        if !is_list || (major, minor) > (0, LAST_KNOWN_VERSION) {
            return pd_sys::pd_findbyclass(name, array_class);
        }
        let bindings =
            std::iter::successors((*bound.cast::<BindList>()).first.as_ref(), |binding| binding.next.as_ref());
        let arrays = bindings.map(|binding| binding.object).filter(|object| object.as_ref() == Some(&array_class));
        arrays.last().unwrap_or(std::ptr::null_mut())
    }
}

/// # Safety
///
/// `name` is one of Pd's symbols, the call is on Pd's thread, and Pd runs nothing else while the samples are held.
pub unsafe fn samples<'a>(name: *mut t_symbol) -> Option<Samples<'a>> {
    const STRIDE: usize = size_of::<t_word>() / size_of::<t_float>();
    #[cfg(not(feature = "double"))]
    let view = Samples::new;
    #[cfg(feature = "double")]
    let view = Samples::from_doubles;
    let (mut count, mut words) = (0, std::ptr::null_mut());
    // SAFETY: as for this function. Pd gives `count` words, cleared when they were allocated, each of which starts
    // with its float.
    unsafe {
        let array = find(name);
        if array.is_null() || pd_sys::garray_getfloatwords(array.cast(), &mut count, &mut words) == 0 || words.is_null()
        {
            return None;
        }
        let frames = usize::try_from(count).ok()?;
        Some(view(std::slice::from_raw_parts(words.cast::<t_float>(), frames * STRIDE), STRIDE, frames))
    }
}

/// # Safety
///
/// `name` is one of Pd's symbols, and the call is on Pd's thread. No object is locked: Pd may sort its DSP chain anew.
pub unsafe fn write(name: *mut t_symbol, values: &[f32]) {
    let (mut count, mut words) = (0, std::ptr::null_mut());
    // SAFETY: as for this function. Pd gives `count` words.
    unsafe {
        let array = find(name).cast::<pd_sys::_garray>();
        if array.is_null() {
            return;
        }
        pd_sys::garray_resize_long(array, values.len() as libc::c_long);
        if pd_sys::garray_getfloatwords(array, &mut count, &mut words) != 0 {
            // Pd's arrays are never empty.
            let values = values.iter().copied().chain([0.0]).take(count.max(0) as usize);
            values.enumerate().for_each(|(place, value)| (*words.add(place)).w_float = value as t_float);
            pd_sys::garray_redraw(array);
        }
    }
}
