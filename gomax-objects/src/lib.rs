//! Each object of the library once, for no host in particular.
//!
//! An [`Object`] declares its messages in one table. A wrapper holds it in an [`Instance`] and gives it a
//! [`Host`]. This crate serves the wrappers and the command of the same version, and promises nothing to others.

#![forbid(unsafe_code)]

mod atoms;
pub mod ensemble;
mod ensemble_gui;
mod errand;
pub mod files;
mod gomax;
mod gomax_gui;
mod granwave;
mod grcontrol;
mod hmsl;
mod hmsl_gui;
mod host;
mod instance;
mod message;
mod object;
pub mod osc;
pub mod reference;
mod reply;
mod signal;
pub mod sound_file;
mod spectral;
mod timeline;
pub mod view;

pub use atoms::{c_text, list_selector, words};
pub use ensemble::Ensemble;
pub use ensemble_gui::EnsembleGui;
pub use gomax::{Gomax, LoadError, read_model, time_of_step};
pub use gomax_core::Atom;
pub use gomax_dsp::Samples;
pub use gomax_gui::GomaxGui;
pub use granwave::Granwave;
pub use grcontrol::Grcontrol;
pub use hmsl::Hmsl;
pub use hmsl_gui::HmslGui;
pub use host::{Array, Host, Moment};
pub use instance::Instance;
pub use message::{Message, Number, Takes};
pub use object::{Handler, Object, Outlet, SideInlet, SignalCounts};
pub use reply::Reply;
pub use signal::{Block, MAX_SIGNALS, Signals};
pub use spectral::Spectral;
pub use timeline::Timeline;
pub use view::{Input, Picture, View};

/// A number that differs from call to call and from run to run, for objects that have been given no seed.
pub fn fresh_seed() -> u64 {
    use std::hash::{BuildHasher, RandomState};
    RandomState::new().hash_one(())
}
