//! Attributes: their declaration, and their setting from a box, a dictionary or a message.

use libc::c_char;

use super::{classes::edit, dictionaries, export};
use crate::{
    message::{Atom, CAtom, from_c, name_of, string},
    thread::{Phase, only_in},
    world::{Address, Attribute, Storage, world},
};

fn declare(attribute: Attribute) -> Address {
    let mut world = world();
    let address = world.new_address();
    world.loose_attributes.insert(address, attribute);
    address
}

/// Returns whether the object has such an attribute.
pub fn set(object: Address, name: &str, values: &[Atom]) -> bool {
    let Some(attribute) = world().class_of(object).attributes.get(name).cloned() else { return false };
    let atoms: Vec<_> = values.iter().map(Atom::to_c).collect();
    // SAFETY: that is the signature of a setter, and `class_addattr` has checked that the attribute is in its object.
    unsafe {
        match attribute.storage {
            Storage::Char { setter } => {
                let count = atoms.len() as i64;
                call!(setter, fn(Address, Address, i64, *const CAtom) -> i64, object, 1, count, atoms.as_ptr());
            }
            Storage::Atoms { room, count_offset } => {
                let count = atoms.len().min(room);
                ((object + attribute.offset) as *mut CAtom).copy_from(atoms.as_ptr(), count);
                *((object + count_offset) as *mut i64) = count as i64;
            }
        }
    }
    true
}

/// As Max's own getter reads it.
pub fn get(object: Address, name: &str) -> Vec<Atom> {
    let attribute = world().class_of(object).attributes.get(name).cloned();
    let Attribute { offset, storage, .. } = attribute.unwrap_or_else(|| misuse!("there is no attribute {name}"));
    // SAFETY: `class_addattr` has checked that the attribute is in its object.
    unsafe {
        match storage {
            Storage::Char { .. } => vec![Atom::Long((*((object + offset) as *const u8)).into())],
            Storage::Atoms { count_offset, .. } => {
                from_c(*((object + count_offset) as *const i64), (object + offset) as *const CAtom)
            }
        }
    }
}

/// The plain arguments of a box, and the name and values of each attribute after them.
pub fn split(atoms: &[Atom]) -> (&[Atom], Vec<(String, &[Atom])>) {
    let is_name = |atom: &Atom| atom.word().starts_with('@');
    let (plain, rest) = atoms.split_at(atoms.iter().position(is_name).unwrap_or(atoms.len()));
    (plain, rest.chunk_by(|_, next| !is_name(next)).map(|part| (part[0].word()[1..].into(), &part[1..])).collect())
}

export! {
    fn attr_offset_new(name: *const c_char, kind: Address, _: i64, get: Address, setter: Address, offset: i64) -> Address {
        require!(name_of(kind) == "char" && get == 0 && setter != 0, "the stand-in has no such attribute");
        declare(Attribute { name: string(name), offset: offset as usize, storage: Storage::Char { setter }, is_saved: false })
    }

    fn attr_offset_array_new(
        name: *const c_char, kind: Address, room: i64, _: i64, get: Address, set: Address, count_offset: i64, offset: i64
    ) -> Address {
        require!(name_of(kind) == "atom" && get == 0 && set == 0, "the stand-in has no such attribute");
        let [room, count_offset, offset] = [room, count_offset, offset].map(|number| number as usize);
        declare(Attribute { name: string(name), offset, storage: Storage::Atoms { room, count_offset }, is_saved: false })
    }

    fn class_addattr(class: Address, attribute: Address) -> i64 {
        let attribute = world().loose_attributes.remove(&attribute).unwrap_or_else(|| misuse!("that is no attribute"));
        let size = match attribute.storage {
            Storage::Char { .. } => 1,
            Storage::Atoms { room, .. } => 16 * room,
        };
        edit(class, "class_addattr", |class| {
            require!(attribute.offset + size <= class.size, "an attribute lies outside its object");
            class.attributes.insert(attribute.name.clone(), attribute);
        });
        0
    }

    fn class_attr_addattr_parse(
        class: Address, name: *const c_char, property: *const c_char, kind: Address, _: i64, value: *const c_char
    ) -> i64 {
        let (name, property) = (string(name), [string(property), name_of(kind), string(value)]);
        edit(class, "class_attr_addattr_parse", |class| {
            let attribute = class.attributes.get_mut(&name).unwrap_or_else(|| misuse!("there is no attribute {name}"));
            match property.each_ref().map(String::as_str) {
                ["save", "long", "1"] => attribute.is_saved = true,
                ["style", "symbol", "onoff"] => {}
                ["label", "symbol", label] => require!(label.starts_with('"'), "a label of several words needs quotes"),
                _ => misuse!("the stand-in knows no property {property:?}"),
            }
        });
        0
    }

    fn attr_args_offset(count: i16, atoms: *const CAtom) -> i64 {
        split(&from_c(count.into(), atoms)).0.len() as i64
    }

    fn attr_args_process(object: Address, count: i16, atoms: *const CAtom) {
        only_in(Phase::Creating, "attr_args_process");
        for (name, values) in split(&from_c(count.into(), atoms)).1 {
            if !set(object, &name, values) {
                println!("error: {}: {name} is not a valid attribute argument", world().class_of(object).name);
            }
        }
    }

    fn attr_dictionary_process(object: Address, dictionary: Address) {
        only_in(Phase::Creating, "attr_dictionary_process");
        let attributes = world().class_of(object).attributes.clone();
        require!(attributes.get("args").is_some_and(|args| args.is_saved), "the box's arguments would not be saved");
        for name in attributes.keys() {
            if let Some(value) = dictionaries::entry(dictionary, name) {
                set(object, name, &Atom::all_in(&value));
            }
        }
    }
}
