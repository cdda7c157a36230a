//! An object of any class, for code that is the same for all.

use crate::{Atom, Host, Input, Instance, Object, Picture};

pub(super) type Maker = fn(&dyn Host, &[Atom]) -> Box<dyn Specimen>;

pub(super) fn make<T: Object>(host: &dyn Host, arguments: &[Atom]) -> Box<dyn Specimen> {
    Box::new(Instance::<T>::new(host, arguments))
}

macro_rules! specimen {
    ($(fn $name:ident(&self $(, $argument:ident: $type:ty)*) $(-> $result:ty)?;)*) => {
        /// An [`Instance`] with its type left behind.
        #[allow(missing_docs, reason = "each is told of in Instance")]
        pub trait Specimen: Send + Sync {
            $(fn $name(&self $(, $argument: $type)*) $(-> $result)?;)*
        }

        impl<T: Object> Specimen for Instance<T> {
            $(fn $name(&self $(, $argument: $type)*) $(-> $result)? {
                Instance::$name(self $(, $argument)*)
            })*
        }
    };
}

specimen! {
    fn exists(&self) -> bool;
    fn signal_counts(&self) -> (usize, usize);
    fn uses_files(&self, selector: &str, arguments: &[Atom]) -> bool;
    fn prepare(&self, host: &dyn Host, sample_rate: f64, block_size: usize);
    fn process(&self, host: &dyn Host, inputs: &[&[f32]], outputs: &mut [&mut [f32]]) -> bool;
    fn picture(&self, host: &dyn Host) -> Option<Picture>;
    fn receive(&self, host: &dyn Host, selector: &str, arguments: &[Atom]);
    fn hear(&self, host: &dyn Host, message: &[Atom]);
    fn input(&self, host: &dyn Host, input: Input);
    fn wake(&self, host: &dyn Host);
    fn alarm(&self, host: &dyn Host);
    fn click(&self, host: &dyn Host);
    fn leave(&self, host: &dyn Host);
    fn close(&self);
}
