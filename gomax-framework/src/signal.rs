//! An object's sound, a block at a time.

use gomax_dsp::Instructions;

use crate::{Array, Host, Samples};

/// The most signal inlets, and the most signal outlets, of one object.
pub const MAX_SIGNALS: usize = 64;

/// A line of help for each signal inlet and outlet, from left to right.
pub struct Signals {
    /// The first also takes the object's messages.
    pub inlets: &'static [&'static str],
    /// The outlets.
    pub outlets: &'static [&'static str],
}

impl Signals {
    /// Those of an object for messages only.
    pub const NONE: Self = Self { inlets: &[], outlets: &[] };

    /// Whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.inlets.is_empty() && self.outlets.is_empty()
    }
}

/// One block of samples, with all that may be asked of the host from a perform routine.
pub struct Block<'a, 'b> {
    /// One for each signal inlet. They never share memory with the outputs.
    pub inputs: &'a [&'a [f32]],
    /// One for each signal outlet, to be written whole.
    pub outputs: &'a mut [&'b mut [f32]],
    pub(crate) host: &'a dyn Host,
}

impl<'a> Block<'a, '_> {
    /// The samples of an array, unless it has been deleted or renamed.
    pub fn array(&self, array: Array) -> Option<Samples<'a>> {
        self.host.array(array)
    }

    /// See [`Moment::run`](crate::Moment::run).
    pub fn run(&self) -> u64 {
        self.host.moment().run
    }

    /// Has [`Object::wake`](crate::Object::wake) called once messages may be sent.
    pub fn wake_soon(&self) {
        self.host.wake_soon();
    }
}

/// The line of help for the message `vector`.
pub const VECTOR_HELP: &str = "use vector instructions; 0 is slower, for checking";

/// The instructions that the message `vector` chooses.
pub fn instructions(is_vector: bool) -> Instructions {
    if is_vector { Instructions::best() } else { Instructions::PLAIN }
}
