//! `buffer~`, and references to it. A reference learns of a change only if its owner passes the notification on.

use std::collections::BTreeSet;

use super::{export, objects::notify};
use crate::{
    message::{Atom, CAtom, from_c, name_of},
    thread::{CLAIMED_BUFFERS, not_in_perform, only_on_main},
    world::{Address, Buffer, Thing, world},
};

/// Changes a buffer, which nobody may have locked.
pub fn edit(address: Address, change: impl FnOnce(&mut Buffer)) {
    let mut world = world();
    require!(world.buffer(address).claims == 0, "a buffer~ is locked while it must change");
    change(world.buffer(address));
}

/// Tells all who have references that a buffer has come, gone or been renamed.
pub fn announce(name: &str, what: &str) {
    let is_reference = |thing: &Thing| matches!(thing, Thing::BufferReference { .. });
    let owners: BTreeSet<_> =
        world().things.values().filter(|(_, thing)| is_reference(thing)).map(|pair| pair.0).collect();
    owners.into_iter().for_each(|owner| notify(owner, name, what, 0x30));
}

fn bind(reference: Address) {
    let mut world = world();
    let Thing::BufferReference { name, .. } = world.thing(reference) else { misuse!("that is no buffer reference") };
    let name = name.clone();
    let buffer = world.buffer_named(&name).unwrap_or(0);
    *world.thing(reference) = Thing::BufferReference { name, buffer };
}

export! {
    fn buffer_ref_new(object: Address, name: Address) -> Address {
        not_in_perform("buffer_ref_new");
        let reference = world().add(object, Thing::BufferReference { name: name_of(name), buffer: 0 });
        bind(reference);
        notify(object, &name_of(name), "globalsymbol_binding", 0x30);
        reference
    }

    fn buffer_ref_notify(reference: Address, _: Address, _: Address, _: Address, _: Address) -> i64 {
        bind(reference);
        0
    }

    fn buffer_ref_getobject(reference: Address) -> Address {
        match world().thing(reference) {
            Thing::BufferReference { buffer, .. } => *buffer,
            other => misuse!("{other:?} is no buffer reference"),
        }
    }

    fn buffer_locksamples(buffer: Address) -> *mut f32 {
        let mut world = world();
        let buffer = world.buffer(buffer);
        if buffer.samples.is_empty() {
            return std::ptr::null_mut();
        }
        buffer.claims += 1;
        CLAIMED_BUFFERS.set(CLAIMED_BUFFERS.get() + 1);
        buffer.samples.as_mut_ptr()
    }

    fn buffer_unlocksamples(buffer: Address) {
        require!(CLAIMED_BUFFERS.get() > 0, "a buffer~ that was not locked is unlocked");
        CLAIMED_BUFFERS.set(CLAIMED_BUFFERS.get() - 1);
        world().buffer(buffer).claims -= 1;
    }

    fn buffer_getchannelcount(buffer: Address) -> i64 {
        world().buffer(buffer).channels as i64
    }

    fn buffer_getframecount(buffer: Address) -> i64 {
        let mut world = world();
        let buffer = world.buffer(buffer);
        require!(buffer.claims > 0, "the size of a buffer~ that is not locked may change");
        (buffer.samples.len() / buffer.channels) as i64
    }

    fn buffer_getsamplerate(buffer: Address) -> f64 {
        world().buffer(buffer).sample_rate
    }

    fn buffer_setdirty(buffer: Address) -> i64 {
        world().buffer(buffer);
        0
    }

    fn object_method_typed(buffer: Address, name: Address, count: i64, atoms: *const CAtom, _: Address) -> i64 {
        only_on_main("resizing a buffer~");
        match (name_of(name).as_str(), &from_c(count, atoms)[..]) {
            ("sizeinsamps", &[Atom::Long(frames)]) => {
                edit(buffer, |buffer| buffer.samples = vec![0.0; frames as usize * buffer.channels]);
            }
            other => misuse!("buffer~ does not understand {other:?}"),
        }
        0
    }
}
