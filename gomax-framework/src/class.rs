//! An object of any class, for a wrapper whose code is the same for all.

use crate::{Atom, Host, Input, Instance, Object, Outlet, Picture, SideInlet, Signals, WindowEvent, link::Note};

/// What a host needs to know of a class to make its boxes.
#[allow(missing_docs, reason = "each is described in Object")]
pub struct Class {
    pub name: &'static str,
    pub purpose: &'static str,
    pub signals: Signals,
    pub side_inlets: &'static [SideInlet],
    pub outlets: &'static [Outlet],
    pub is_view: bool,
    /// What its document is called, if it has one.
    pub document: Option<&'static str>,
    /// Makes one from the arguments in a box.
    pub make: fn(&dyn Host, &[Atom]) -> Box<dyn DynInstance>,
}

impl Class {
    /// That of one object.
    pub fn of<T: Object>() -> Self {
        Self {
            name: T::NAME,
            purpose: T::PURPOSE,
            signals: T::SIGNALS,
            side_inlets: T::SIDE_INLETS,
            outlets: T::OUTLETS,
            is_view: T::VIEW.is_some(),
            document: T::DOCUMENT.map(|document| document.noun),
            make: |host, arguments| Box::new(Instance::<T>::new(host, arguments)),
        }
    }

    /// A line for each inlet of a box that has this many for signals.
    pub fn inlet_help(&self, signals: usize) -> Vec<String> {
        let mut lines = signal_help(self.signals.inlets, signals);
        match lines.first_mut() {
            Some(first) => *first += ", and messages",
            None => lines.push(format!("messages: {}", self.purpose)),
        }
        lines.extend(self.side_inlets.iter().map(|inlet| format!("(float) {}", inlet.help)));
        lines
    }

    /// A line for each outlet of a box that has this many for signals.
    pub fn outlet_help(&self, signals: usize) -> Vec<String> {
        let line = |outlet: &Outlet| match outlet.sends {
            [(form, help)] => format!("{form}: {help}"),
            several => format!("{}: {}", outlet.name, several.iter().map(|row| row.0).collect::<Vec<_>>().join(", ")),
        };
        signal_help(self.signals.outlets, signals).into_iter().chain(self.outlets.iter().map(line)).collect()
    }
}

fn signal_help(lines: &[&str], count: usize) -> Vec<String> {
    let line = |place: usize| match lines {
        [each] if count > 1 => format!("(signal {}) {each}", place + 1),
        _ => format!("(signal) {}", lines.get(place).unwrap_or(&"")),
    };
    (0..count).map(line).collect()
}

macro_rules! dyn_instance {
    ($(fn $name:ident(&self $(, $argument:ident: $type:ty)*) $(-> $result:ty)?;)*) => {
        /// An [`Instance`] of any class.
        #[allow(missing_docs, reason = "each is described in Instance")]
        pub trait DynInstance: Send + Sync {
            $(fn $name(&self $(, $argument: $type)*) $(-> $result)?;)*
        }

        impl<T: Object> DynInstance for Instance<T> {
            $(fn $name(&self $(, $argument: $type)*) $(-> $result)? {
                Instance::$name(self $(, $argument)*)
            })*
        }
    };
}

dyn_instance! {
    fn exists(&self) -> bool;
    fn signal_counts(&self) -> (usize, usize);
    fn uses_files(&self, selector: &str, arguments: &[Atom]) -> bool;
    fn may_use_files_next(&self) -> bool;
    fn prepare(&self, host: &dyn Host, sample_rate: f64, block_size: usize);
    fn process(&self, host: &dyn Host, inputs: &[&[f32]], outputs: &mut [&mut [f32]]) -> bool;
    fn picture(&self, host: &dyn Host) -> Option<Picture>;
    fn receive(&self, host: &dyn Host, selector: &str, arguments: &[Atom]);
    fn hear(&self, host: &dyn Host, note: &Note);
    fn input(&self, host: &dyn Host, input: Input);
    fn window_event(&self, host: &dyn Host, event: WindowEvent);
    fn wake(&self, host: &dyn Host);
    fn alarm(&self, host: &dyn Host);
    fn click(&self, host: &dyn Host);
    fn keeps(&self) -> bool;
    fn set_keeps(&self, keeps: bool);
    fn embedded(&self, host: &dyn Host) -> Option<String>;
    fn restore(&self, text: String);
    fn inherit(&self, text: String);
    fn finish_work(&self, host: &dyn Host) -> bool;
    fn leave(&self, host: &dyn Host);
    fn close(&self);
}
