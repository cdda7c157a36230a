//! Symbols, classes and attributes.

use libc::c_char;

use super::export;
use crate::{
    message::{name_of, string, symbol},
    thread::{Phase, ROLE, Role, not_in_perform, only_in, only_on_main},
    world::{Address, Attribute, Class, world},
};

const GIMME: i32 = 8;
const CANT: i32 = 9;

/// The type of argument that Max expects each method to be declared with.
fn declared_type(method: &str) -> i32 {
    match method {
        "bang" => 0,
        "int" => 1,
        "float" => 2,
        "list" | "anything" => GIMME,
        "assist" | "notify" | "dblclick" | "dsp64" | "paint" => CANT,
        "mousedown" | "mousedrag" | "mouseup" | "key" | "focuslost" => CANT,
        _ => misuse!("the stand-in knows no method {method}"),
    }
}

fn edit(class: Address, function: &str, change: impl FnOnce(&mut Class)) {
    only_in(Phase::Loading, function);
    let mut world = world();
    require!(!world.class(class).is_registered, "{function} was called on a registered class");
    change(world.class(class));
}

fn find(name: &str) -> Option<Address> {
    world().classes.iter().find(|(_, class)| class.is_registered && class.name == name).map(|(&address, _)| address)
}

export! {
    fn gensym(name: *const c_char) -> Address {
        not_in_perform("gensym");
        let name = string(name);
        require!(name.len() < 32_768, "a symbol has {} bytes", name.len());
        symbol(&name)
    }

    fn systhread_ismainthread() -> i16 {
        (ROLE.get() == Role::Main).into()
    }

    fn class_new(name: *const c_char, new: Address, free: Address, size: i64, menu: Address, kind: i16, end: i32) -> Address {
        only_in(Phase::Loading, "class_new");
        require!(new != 0 && free != 0 && menu == 0 && size >= 32, "class_new has wrong arguments");
        require!(i32::from(kind) == GIMME && end == 0, "the types of class_new are not A_GIMME, 0");
        let address = Box::into_raw(Box::new([0_u64; 19])) as Address;
        world().classes.insert(address, Class { name: string(name), new, free, size: size as usize, ..Class::default() });
        address
    }

    fn class_addmethod(class: Address, method: Address, name: *const c_char, kind: i32, end: i32) -> i64 {
        let name = string(name);
        require!(kind == declared_type(&name) && end == 0, "the method {name} has the types {kind}, {end}");
        edit(class, "class_addmethod", |class| require!(class.methods.insert(name, method).is_none(), "a method came twice"));
        0
    }

    fn class_dspinit(class: Address) {
        edit(class, "class_dspinit", |class| class.has_dsp = true);
    }

    fn jbox_initclass(class: Address, _: i64) {
        edit(class, "jbox_initclass", |class| class.is_jbox = true);
    }

    fn class_register(space: Address, address: Address) -> i64 {
        let class = world().class(address).clone();
        require!(name_of(space) == "box" && find(&class.name).is_none(), "{} is registered wrongly or twice", class.name);
        require!(class.has_dsp == class.methods.contains_key("dsp64"), "class_dspinit goes with a dsp64 method");
        let flags = *(address as *const i64).add(8);
        require!(flags == if class.is_jbox { 4 } else { 0 }, "CLASS_FLAG_NEWDICTIONARY goes with jbox_initclass");
        require!(class.is_jbox == class.methods.contains_key("paint"), "jbox_initclass goes with a paint method");
        edit(address, "class_register", |class| class.is_registered = true);
        0
    }

    fn class_findbyname(space: Address, name: Address) -> Address {
        only_on_main("class_findbyname");
        find(&name_of(name)).filter(|_| name_of(space) == "box").unwrap_or(0)
    }

    fn attr_offset_array_new(
        name: *const c_char, kind: Address, room: i64, _: i64, get: Address, set: Address, count_offset: i64, offset: i64
    ) -> Address {
        require!(name_of(kind) == "atom" && get == 0 && set == 0, "the stand-in has plain attributes of atoms only");
        let [room, count_offset, offset] = [room, count_offset, offset].map(|number| number as usize);
        let mut world = world();
        let address = world.new_address();
        world.loose_attributes.insert(address, Attribute { name: string(name), room, count_offset, offset, is_saved: false });
        address
    }

    fn class_addattr(class: Address, attribute: Address) -> i64 {
        let attribute = world().loose_attributes.remove(&attribute).unwrap_or_else(|| misuse!("that is no attribute"));
        edit(class, "class_addattr", |class| {
            require!(attribute.offset + 16 * attribute.room <= class.size, "an attribute lies outside its object");
            class.attributes.insert(attribute.name.clone(), attribute);
        });
        0
    }

    fn class_attr_addattr_parse(
        class: Address, name: *const c_char, property: *const c_char, kind: Address, _: i64, value: *const c_char
    ) -> i64 {
        let (name, property) = (string(name), [string(property), name_of(kind), string(value)]);
        require!(property == ["save", "long", "1"], "the stand-in knows no property {property:?}");
        edit(class, "class_attr_addattr_parse", |class| {
            class.attributes.get_mut(&name).unwrap_or_else(|| misuse!("there is no attribute {name}")).is_saved = true;
        });
        0
    }
}
