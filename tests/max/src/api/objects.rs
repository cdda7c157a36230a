//! Objects: their memory, their notifications and the console.

use libc::c_char;

use super::{editors, export};
use crate::{
    message::{name_of, string, symbol},
    thread::{Phase, not_in_perform, only_in, only_on_main},
    world::{Address, BOX, Object, PATCHER, Thing, world},
};

/// What fills the memory just past an object, and the whole of a freed one.
const POISON: u8 = 0xa5;
const MARGIN: usize = 64;

/// Calls an object's `notify` method.
pub fn notify(object: Address, name: &str, what: &str, sender: Address) {
    let method =
        world().method(object, "notify").unwrap_or_else(|| misuse!("an object that is notified has no method"));
    // SAFETY: that is the signature of a `notify` method.
    unsafe {
        call!(
            method,
            fn(Address, Address, Address, Address, Address) -> i64,
            object,
            symbol(name),
            symbol(what),
            sender,
            0
        )
    };
}

pub fn free(address: Address) {
    let class = world().class_of(address).clone();
    // SAFETY: that is the signature of a free method. The memory came from `object_alloc`, and is never used again.
    let memory = unsafe {
        call!(class.free, fn(Address), address);
        std::slice::from_raw_parts_mut(address as *mut u8, class.size + MARGIN)
    };
    require!(memory[class.size..] == [POISON; MARGIN], "{} wrote past its size", class.name);
    memory.fill(POISON);
    let mut world = world();
    let object = world.objects.remove(&address).unwrap();
    require!(object.signal_inlets.is_none(), "{} did not call dsp_free", class.name);
    require!(object.jbox.is_none(), "{} did not call jbox_free", class.name);
    require!(!object.hears_patcher, "{} is still attached to its patcher", class.name);
    let left: Vec<_> = world.things.values().filter(|(owner, _)| *owner == address).collect();
    require!(left.is_empty(), "{} did not free {left:?}", class.name);
}

/// # Safety
///
/// Both texts end in a NUL.
unsafe fn post(kind: &str, object: Address, format: *const c_char, line: *const c_char) {
    not_in_perform("the console");
    // SAFETY: as for this function.
    let line = unsafe {
        require!(string(format) == "%s", "text was given as a format");
        string(line)
    };
    let name = if object == 0 { "max".into() } else { world().class_of(object).name.clone() };
    println!("{kind}: {name}: {line}");
}

export! {
    fn object_alloc(class: Address) -> Address {
        only_in(Phase::Creating, "object_alloc");
        let mut world = world();
        let size = world.class(class).size;
        let memory = libc::calloc(1, size + MARGIN).cast::<u8>();
        memory.add(size).write_bytes(POISON, MARGIN);
        let node = world.newest_node;
        world.objects.insert(memory as Address, Object { class, node, ..Object::default() });
        memory as Address
    }

    fn object_free(address: Address) -> i64 {
        only_on_main("object_free");
        if world().objects.contains_key(&address) {
            free(address);
        } else if matches!(world().thing(address), Thing::Editor(_)) {
            editors::close(address);
        } else {
            let mut world = world();
            require!(!matches!(world.thing(address), Thing::Qelem { .. }), "a qelem is freed by qelem_free");
            let (owner, _) = world.things.remove(&address).unwrap();
            require!(world.object(owner).perform.is_none(), "dsp_free must come first in a free method");
        }
        0
    }

    fn object_error(object: Address, format: *const c_char, line: *const c_char) {
        post("error", object, format, line);
    }

    fn object_post(object: Address, format: *const c_char, line: *const c_char) {
        post("post", object, format, line);
    }

    fn object_obex_lookup(object: Address, key: Address, value: *mut Address) -> i64 {
        only_on_main("object_obex_lookup");
        world().object(object);
        *value = match name_of(key).as_str() {
            "#P" => PATCHER,
            "#B" => object + BOX,
            key => misuse!("the stand-in knows no key {key}"),
        };
        0
    }

    fn object_attach_byptr_register(object: Address, to: Address, space: Address) -> i64 {
        only_on_main("object_attach_byptr_register");
        require!(to == PATCHER && name_of(space) == "nobox", "the stand-in attaches objects to their patcher only");
        world().object(object).hears_patcher = true;
        0
    }

    fn object_detach_byptr(object: Address, from: Address) -> i64 {
        require!(from == PATCHER && std::mem::take(&mut world().object(object).hears_patcher), "it was not attached");
        0
    }
}
