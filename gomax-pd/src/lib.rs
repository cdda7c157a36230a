//! The library's objects as Pure Data externals.
//!
//! This is the only list of them here; the rest is generic. The build copies this one binary to each object's name.

// Conversions from `t_float` that do nothing in one precision are needed in the other.
#![cfg_attr(feature = "double", allow(clippy::useless_conversion))]

mod arrays;
mod atoms;
mod class;
mod embedding;
mod host;
mod leaving;
mod library;
mod listener;
mod members;
mod paths;
mod signal;
mod sys;
mod tcl;
mod view;
mod window;

use std::ffi::{CStr, c_char};

use gomax_objects::Object;

/// Defines the function that Pd calls when it loads each object's file.
macro_rules! export {
    ($($setup:ident: $object:ty,)*) => {
        $(
            impl class::Exported for $object {
                fn class() -> &'static class::Slot {
                    static CLASS: class::Slot = class::Slot::new(std::ptr::null_mut());
                    &CLASS
                }
            }

            #[doc = concat!("Makes the class of `", stringify!($object), "`.")]
            ///
            /// # Safety
            ///
            /// Only Pd may call this, on its own thread.
            #[unsafe(no_mangle)]
            pub unsafe extern "C" fn $setup() {
                // SAFETY: the caller is Pd, loading an external.
                unsafe { library::set_up(&atoms::c_string(<$object>::NAME)) }
            }
        )*

        /// # Safety
        ///
        /// Pd is loading an external, and `name` ends in a NUL.
        unsafe extern "C" fn register(name: *const c_char) {
            // SAFETY: as for this function.
            unsafe {
                let name = CStr::from_ptr(name).to_string_lossy();
                $(if name == <$object>::NAME {
                    class::register::<$object>();
                })*
            }
        }
    };
}

export! {
    gomax_setup: gomax_objects::Gomax,
    gomax_gui_setup: gomax_objects::GomaxGui,
    granwave_tilde_setup: gomax_objects::Granwave,
    spectral_tilde_setup: gomax_objects::Spectral,
    grcontrol_setup: gomax_objects::Grcontrol,
    ensemble_tilde_setup: gomax_objects::Ensemble,
    ensemble_gui_setup: gomax_objects::EnsembleGui,
    hmsl_setup: gomax_objects::Hmsl,
    hmsl_gui_setup: gomax_objects::HmslGui,
}
