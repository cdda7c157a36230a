//! Each object of the library once, for no host in particular.
//!
//! Each is an [`Object`] of `gomax-framework`, whose names are repeated here so that a wrapper needs only this crate.
//! A view imports its object, and never the other way round. This crate serves the wrappers and the command of the
//! same version, and promises nothing to others.

#![forbid(unsafe_code)]

pub mod ensemble;
mod ensemble_gui;
mod gomax;
mod gomax_gui;
mod granwave;
mod grcontrol;
mod hmsl;
mod hmsl_gui;
pub mod osc;
pub mod sound_file;
mod spectral;

pub use ensemble::Ensemble;
pub use ensemble_gui::EnsembleGui;
pub use gomax::{Gomax, LoadError, read_model, time_of_step};
pub use gomax_framework::*;
pub use gomax_gui::GomaxGui;
pub use granwave::Granwave;
pub use grcontrol::Grcontrol;
pub use hmsl::Hmsl;
pub use hmsl_gui::HmslGui;
pub use spectral::Spectral;

/// The objects' references.
pub mod reference {
    pub use gomax_framework::reference::*;

    use super::{Ensemble, EnsembleGui, Gomax, GomaxGui, Granwave, Grcontrol, Hmsl, HmslGui, Spectral};

    /// That of every object, in the order of the manual.
    pub fn all() -> Vec<Reference> {
        vec![
            Reference::of::<Gomax>(),
            Reference::of::<GomaxGui>(),
            Reference::of::<Granwave>(),
            Reference::of::<Spectral>(),
            Reference::of::<Grcontrol>(),
            Reference::of::<Ensemble>(),
            Reference::of::<EnsembleGui>(),
            Reference::of::<Hmsl>(),
            Reference::of::<HmslGui>(),
        ]
    }
}
