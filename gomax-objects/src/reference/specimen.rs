//! An object of any class, for tools that know it by name only.

use crate::{Atom, Host, Instance, Object, Picture};

pub(super) type Maker = fn(&dyn Host, &[Atom]) -> Box<dyn Specimen>;

pub(super) fn make<T: Object>(host: &dyn Host, arguments: &[Atom]) -> Box<dyn Specimen> {
    Box::new(Instance::<T>::new(host, arguments))
}

/// An [`Instance`] with its type left behind.
#[allow(missing_docs, reason = "each is told of in Instance")]
pub trait Specimen {
    fn exists(&self) -> bool;
    fn signal_counts(&self) -> (usize, usize);
    fn picture(&self, host: &dyn Host) -> Option<Picture>;
    fn receive(&self, host: &dyn Host, selector: &str, arguments: &[Atom]);
    fn alarm(&self, host: &dyn Host);
}

impl<T: Object> Specimen for Instance<T> {
    fn exists(&self) -> bool {
        self.exists()
    }

    fn signal_counts(&self) -> (usize, usize) {
        self.signal_counts()
    }

    fn picture(&self, host: &dyn Host) -> Option<Picture> {
        self.picture(host)
    }

    fn receive(&self, host: &dyn Host, selector: &str, arguments: &[Atom]) {
        self.receive(host, selector, arguments);
    }

    fn alarm(&self, host: &dyn Host) {
        self.alarm(host);
    }
}
