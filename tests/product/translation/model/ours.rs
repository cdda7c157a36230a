//! The library's own objects.

use std::{path::PathBuf, sync::LazyLock};

use gomax_objects::{
    Array, Atom, Host, Samples,
    reference::{Reference, all},
};

use super::{At, Understood, text::bang};

static OURS: LazyLock<Vec<Reference>> = LazyLock::new(all);

impl At<'_> {
    pub(super) fn create(self) {
        self.create_store();
        if let Some(object) = OURS.iter().find(|object| object.name == self.node.class) {
            let plain = self.node.arguments.split(|atom| atom.to_string().starts_with('@')).next().unwrap();
            let instance = (object.class.make)(&self, plain);
            self.max.ours.borrow_mut().insert(self.id, instance.into());
        }
    }

    pub(super) fn our_object(self, inlet: usize, message: &[Atom]) -> Option<Understood> {
        let instance = self.max.ours.borrow().get(&self.id)?.clone();
        let side_inlets = OURS.iter().find(|object| object.name == self.node.class)?.side_inlets;
        match (inlet.checked_sub(instance.signal_counts().0.max(1)), message) {
            (Some(side), _) => instance.receive(&self, side_inlets[side].message, message),
            (_, [Atom::Symbol(selector), arguments @ ..]) => instance.receive(&self, selector, arguments),
            (_, [_]) => instance.receive(&self, "float", message),
            _ => instance.receive(&self, "list", message),
        }
        Some(Some(()))
    }

    /// Returns whether it is one of ours.
    pub(super) fn alarm(self) -> bool {
        let instance = self.max.ours.borrow().get(&self.id).cloned();
        instance.inspect(|instance| instance.alarm(&self)).is_some()
    }
}

impl Host for At<'_> {
    fn send(&self, outlet: usize, message: &[Atom]) {
        // While it is being made, it has no cords.
        let Some((_, signals)) = self.max.ours.borrow().get(&self.id).map(|it| it.signal_counts()) else { return };
        self.out(signals + outlet, &if message.is_empty() { bang() } else { message.into() });
    }

    fn complain(&self, line: &str) {
        self.max.console.borrow_mut().push(format!("error: {line}"));
    }

    fn find_file(&self, name: &str) -> Option<PathBuf> {
        Some(self.max.media.join(name)).filter(|path| path.is_file())
    }

    fn place_file(&self, name: &str) -> PathBuf {
        self.max.media.join(name)
    }

    fn name_array(&self, name: &str) -> Array {
        Array(
            self.max
                .nodes
                .iter()
                .position(|it| it.class == "buffer~" && it.arguments[0].to_string() == name)
                .unwrap_or(0),
        )
    }

    fn array(&self, Array(id): Array) -> Option<Samples<'_>> {
        let samples = self.max.stores.buffers.borrow().get(&self.max.at(id).name())?.clone();
        Some(Samples::from(&*samples.leak()))
    }

    fn write_array(&self, Array(id): Array, values: &[f32]) {
        self.max.stores.buffers.borrow_mut().insert(self.max.at(id).name(), values.into());
    }

    fn now(&self) -> f64 {
        self.max.now.get()
    }

    fn set_alarm(&self, time: Option<f64>) {
        self.cancel();
        time.into_iter().for_each(|time| self.schedule(time, &[]));
    }
}
