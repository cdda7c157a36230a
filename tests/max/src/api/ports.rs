//! Inlets, outlets and signals.

use libc::c_char;

use super::export;
use crate::{
    message::{Atom, CAtom, Message, from_c, name_of, string},
    patch,
    thread::{CLAIMED_BUFFERS, PHASE, Phase, not_in_perform, only_in, only_on_main},
    world::{Address, Thing, world},
};

fn send(outlet: Address, message: Message) -> Address {
    not_in_perform("an outlet");
    require!(PHASE.get() != Phase::Saving, "an outlet was used while the patcher was being saved");
    require!(CLAIMED_BUFFERS.get() == 0, "an outlet was used with a buffer~ locked");
    let found = world()
        .objects
        .values()
        .find_map(|object| Some((object.node, object.outlets.iter().position(|&known| known == (outlet, false))?)));
    let (node, place) = found.unwrap_or_else(|| misuse!("{outlet:#x} is no outlet for messages, or was freed"));
    patch::send(node, place, &message);
    outlet
}

export! {
    fn outlet_new(object: Address, kind: *const c_char) -> Address {
        only_in(Phase::Creating, "outlet_new");
        require!(kind.is_null() || string(kind) == "signal", "the stand-in has no typed outlets");
        let mut world = world();
        let address = world.new_address();
        world.object(object).outlets.insert(0, (address, !kind.is_null()));
        address
    }

    fn outlet_bang(outlet: Address) -> Address {
        send(outlet, vec![Atom::Symbol("bang".into())])
    }

    fn outlet_int(outlet: Address, number: i64) -> Address {
        send(outlet, vec![Atom::Long(number)])
    }

    fn outlet_float(outlet: Address, number: f64) -> Address {
        send(outlet, vec![Atom::Float(number)])
    }

    fn outlet_list(outlet: Address, _: Address, count: i16, atoms: *const CAtom) -> Address {
        let list = from_c(count.into(), atoms);
        require!(list.len() > 1 && list[0].number().is_some(), "{list:?} is not a list");
        send(outlet, list)
    }

    fn outlet_anything(outlet: Address, selector: Address, count: i16, atoms: *const CAtom) -> Address {
        let selector = name_of(selector);
        require!(selector != "list", "a list must go through outlet_list");
        send(outlet, [vec![Atom::Symbol(selector)], from_c(count.into(), atoms)].concat())
    }

    fn proxy_new(object: Address, number: i64, last_inlet: Address) -> Address {
        only_in(Phase::Creating, "proxy_new");
        let mut world = world();
        require!((object..object + world.class_of(object).size).contains(&last_inlet), "a proxy's long is outside its object");
        world.object(object).proxies.insert(0, number);
        world.add(object, Thing::Proxy)
    }

    fn proxy_getinlet(object: Address) -> i64 {
        world().object(object);
        patch::INLET.get()
    }

    fn z_dsp_setup(object: Address, inlets: i64) {
        only_in(Phase::Creating, "dsp_setup");
        let mut world = world();
        require!(world.class_of(object).has_dsp, "dsp_setup needs class_dspinit");
        (object as *mut u8).write_bytes(0x5a, 64);
        world.object(object).signal_inlets = Some(inlets as usize);
    }

    fn z_dsp_free(object: Address) {
        only_on_main("dsp_free");
        let mut world = world();
        require!(world.object(object).signal_inlets.take().is_some(), "dsp_free needs dsp_setup");
        world.object(object).perform = None;
    }

    fn dsp_add64(chain: Address, object: Address, perform: Address, flags: i64, parameter: Address) {
        only_in(Phase::BuildingChain, "dsp_add64");
        require!(chain == crate::audio::CHAIN && flags == 0, "dsp_add64 has wrong arguments");
        world().object(object).perform = Some((perform, parameter));
    }

    fn sys_getsr() -> f32 {
        world().sample_rate as f32
    }

    fn sys_getblksize() -> i32 {
        world().block_size as i32
    }
}
