//! What a host saves of an object with its box, and gives back to the next.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::atomic::Ordering,
};

use super::Instance;
use crate::{Host, Object, document};

impl<T: Object> Instance<T> {
    /// Whether it keeps its document in the patch, as after `-k`.
    pub fn keeps(&self) -> bool {
        self.services().document.keeps
    }

    /// Changes [`Instance::keeps`], for a host that has this as an attribute.
    pub fn set_keeps(&self, keeps: bool) {
        self.services().document.keeps = keeps;
    }

    /// What is to be saved with the patch, or copied with the box. It sends nothing.
    pub fn embedded(&self, host: &dyn Host) -> Option<String> {
        let mut writer = None;
        self.guarded(host, |reply| self.with_object(|object| writer = document::embed(object, reply)));
        catch_unwind(AssertUnwindSafe(writer?)).ok()
    }

    /// The document as it stands, whether or not the patch holds it, for a box that may be retyped. The text is made
    /// only if it is asked for.
    pub fn backup(&self, host: &dyn Host) -> Option<document::LazyText> {
        let mut backup = None;
        self.guarded(host, |reply| self.with_object(|object| backup = document::back_up(object, reply)));
        backup
    }

    /// Gives a new object what [`Instance::embedded`] returned, before any event.
    pub fn restore(&self, text: String) {
        self.services().document.restore(text);
    }

    /// The same from the box that was retyped to make this one. It is taken only if that loses nothing of this box.
    pub fn inherit(&self, text: String) {
        if !self.has_started.load(Ordering::Relaxed) {
            self.services().document.inherit(text);
        }
    }
}
