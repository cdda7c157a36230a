//! The names under which objects hear one another with no cord. All objects share this one list.

use std::sync::{Mutex, Weak};

use gomax_objects::link::Note;

use crate::{event::Event, live::Live, locked};

static LISTENERS: Mutex<Vec<(String, Weak<Live>)>> = Mutex::new(Vec::new());

pub fn listen(listener: &Weak<Live>, name: Option<&str>) {
    let mut listeners = locked(&LISTENERS);
    listeners.retain(|(_, other)| !other.ptr_eq(listener));
    listeners.extend(name.map(|name| (name.into(), listener.clone())));
}

/// The latest to listen hears first, as in Pd.
pub fn tell(name: &str, note: &Note) {
    let named = |(known, listener): &(String, Weak<Live>)| (known == name).then(|| listener.upgrade()).flatten();
    let listeners: Vec<_> = locked(&LISTENERS).iter().rev().filter_map(named).collect();
    listeners.iter().for_each(|listener| listener.post(Event::Heard(note.clone())));
}
