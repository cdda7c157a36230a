//! The library's objects as Pure Data externals.
//!
//! This is the only list of them here; the rest is generic. The build copies this one binary to each object's name.

// Conversions from `t_float` that do nothing in one precision are needed in the other.
#![cfg_attr(feature = "double", allow(clippy::useless_conversion))]

mod arrays;
mod atoms;
mod class;
mod host;
mod leaving;
mod listener;
mod paths;
mod signal;
mod sys;
mod tcl;
mod view;

/// Defines the function that Pd calls when it loads an object's file.
macro_rules! export {
    ($setup:ident, $object:ty) => {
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
            unsafe { class::register::<$object>() }
        }
    };
}

export!(gomax_setup, gomax_objects::Gomax);
export!(gomax_gui_setup, gomax_objects::GomaxGui);
export!(granwave_tilde_setup, gomax_objects::Granwave);
export!(spectral_tilde_setup, gomax_objects::Spectral);
export!(grcontrol_setup, gomax_objects::Grcontrol);
export!(ensemble_tilde_setup, gomax_objects::Ensemble);
export!(ensemble_gui_setup, gomax_objects::EnsembleGui);
export!(hmsl_setup, gomax_objects::Hmsl);
export!(hmsl_gui_setup, gomax_objects::HmslGui);
