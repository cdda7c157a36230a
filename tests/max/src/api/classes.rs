//! Symbols and classes.

use libc::c_char;

use super::export;
use crate::{
    message::{name_of, string, symbol},
    thread::{Phase, ROLE, Role, not_in_perform, only_in, only_on_main},
    world::{Address, Class, world},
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
        "appendtodictionary" | "jsave" | "edsave" | "okclose" | "edclose" => CANT,
        "mousedown" | "mousedrag" | "mouseup" | "key" | "focuslost" => CANT,
        _ => misuse!("the stand-in knows no method {method}"),
    }
}

pub fn edit(class: Address, function: &str, change: impl FnOnce(&mut Class)) {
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
        let wrong_saver = if class.is_jbox { "appendtodictionary" } else { "jsave" };
        require!(!class.methods.contains_key(wrong_saver), "{wrong_saver} is not for this kind of box");
        edit(address, "class_register", |class| class.is_registered = true);
        0
    }

    fn class_findbyname(space: Address, name: Address) -> Address {
        only_on_main("class_findbyname");
        find(&name_of(name)).filter(|_| name_of(space) == "box").unwrap_or(0)
    }

    fn class_getpath(class: Address) -> i16 {
        only_on_main("class_getpath");
        let mut world = world();
        world.class(class);
        let externals = world.package.join("externals");
        world.folders.push(externals);
        world.folders.len() as i16
    }

    fn quittask_install(method: Address, argument: Address) {
        only_on_main("quittask_install");
        let mut world = world();
        require!(!world.quit_tasks.contains(&(method, argument)), "a quit task came twice");
        world.quit_tasks.push((method, argument));
    }
}
