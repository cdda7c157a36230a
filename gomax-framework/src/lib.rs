//! What the library's objects are built on. It knows no host and no particular object.
//!
//! An [`Object`] declares its messages in one table. A wrapper holds it in an [`Instance`] and gives it a [`Host`].
//! Every object gets the same services through its [`Reply`]: background work in the order given, a [`document`] that
//! is loaded, saved and kept in the patch, and a [`link`] to its views.
//!
//! This crate serves the objects and wrappers of the same version, and promises nothing to others.

#![forbid(unsafe_code)]

pub mod atoms;
mod class;
pub mod document;
mod event;
pub mod files;
mod host;
mod instance;
pub mod job;
pub mod link;
mod message;
mod object;
mod queue;
pub mod reference;
mod reply;
pub mod signal;
mod timeline;
pub mod undo;
pub mod view;

pub use atoms::{c_text, list_selector, words};
pub use class::{Class, DynInstance};
pub use event::Event;
pub use gomax_dsp::Samples;
pub use gomax_text::Atom;
pub use host::{Array, Host, Moment, TextWindow, WindowEvent};
pub use instance::Instance;
pub use message::{Message, Number, Takes};
pub use object::{Handler, Object, Outlet, SideInlet, SignalCounts};
pub use queue::Finish;
pub use reply::Reply;
pub use signal::{Block, MAX_SIGNALS, Signals};
pub use timeline::Timeline;
pub use view::{Input, Picture, View};

/// A number that differs from call to call and from run to run, for objects that have been given no seed.
pub fn fresh_seed() -> u64 {
    use std::hash::{BuildHasher, RandomState};
    RandomState::new().hash_one(())
}

/// Locks a mutex that no panic can leave with half a change.
pub fn locked<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
