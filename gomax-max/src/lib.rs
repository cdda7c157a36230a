//! The library's objects as Max externals.
//!
//! This is the only list of them here; the rest is generic. The build copies this one binary to each object's name.

mod atoms;
mod audio;
mod buffers;
mod channels;
mod class;
mod clock;
mod editor;
mod embed_attribute;
mod embedding;
mod event;
mod files;
mod host;
mod inlets;
mod live;
mod mailbox;
mod patcher;
mod quitting;
mod relay;
mod sys;
mod view;

use class::register;
// No lock of this crate is held while an object runs, so none is left with half a change.
use gomax_objects::locked;

/// Makes every class that Max does not know yet. So all objects come from the first copy that it loads, and share
/// its statics.
///
/// # Safety
///
/// Only Max may call this, on its main thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_main(_: sys::Thing) {
    // SAFETY: the caller is Max, loading an external.
    unsafe {
        quitting::register();
        register::<gomax_objects::Gomax>();
        register::<gomax_objects::GomaxGui>();
        register::<gomax_objects::Granwave>();
        register::<gomax_objects::Spectral>();
        register::<gomax_objects::Grcontrol>();
        register::<gomax_objects::Ensemble>();
        register::<gomax_objects::EnsembleGui>();
        register::<gomax_objects::Hmsl>();
        register::<gomax_objects::HmslGui>();
    }
}

fn is_main_thread() -> bool {
    // SAFETY: any thread may ask.
    unsafe { sys::systhread_ismainthread() != 0 }
}
