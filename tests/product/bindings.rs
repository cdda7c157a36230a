//! What the Pd wrapper takes Pd's memory to look like, against Pd's own headers.

#[allow(dead_code)]
#[path = "../../gomax-pd/src/sys/layouts.rs"]
mod layouts;

use std::{mem::offset_of, process::Command};

use layouts::{CanvasStart, ClassStart, Header, Widget};
use pd_sys::{t_atom, t_atomtype, t_object, t_signal, t_symbol, t_word};

use crate::support::{Folder, run};

fn assert_in_c(flag: &str, facts: &[(&str, usize)]) {
    let headers = ["stddef.h", "pd/m_pd.h", "pd/m_imp.h", "pd/g_canvas.h"].map(|name| format!("#include <{name}>\n"));
    let assertions = facts.iter().map(|(fact, value)| format!("_Static_assert({fact} == {value}, \"{fact}\");\n"));
    let folder = Folder::new();
    let file = folder.write("layout.c", headers.into_iter().chain(assertions).collect::<String>());
    run(Command::new("cc").args(["-fsyntax-only", flag]).arg(file));
}

#[test]
fn the_layouts_are_pds_in_both_precisions() {
    let facts = [
        ("sizeof(t_object)", size_of::<Header>()),
        ("offsetof(t_object, te_xpix)", offset_of!(t_object, te_xpix)),
        ("offsetof(t_object, te_ypix)", offset_of!(t_object, te_ypix)),
        ("sizeof(t_atom)", size_of::<t_atom>()),
        ("offsetof(t_atom, a_w)", offset_of!(t_atom, a_w)),
        ("sizeof(t_word)", size_of::<t_word>()),
        ("sizeof(t_int)", size_of::<*const ()>()),
        ("offsetof(t_symbol, s_name)", offset_of!(t_symbol, s_name)),
        ("offsetof(t_symbol, s_thing)", offset_of!(t_symbol, s_thing)),
        ("offsetof(t_signal, s_n)", offset_of!(t_signal, s_n)),
        ("offsetof(t_signal, s_vec)", offset_of!(t_signal, s_vec)),
        ("offsetof(t_signal, s_sr)", offset_of!(t_signal, s_sr)),
        ("offsetof(t_class, c_wb)", offset_of!(ClassStart, widget)),
        ("offsetof(t_glist, gl_owner)", offset_of!(CanvasStart, owner)),
        ("offsetof(t_widgetbehavior, w_clickfn)", offset_of!(Widget, click)),
        ("sizeof(t_widgetbehavior)", size_of::<Widget>()),
        ("A_CANT", t_atomtype::A_CANT as usize),
        ("A_FLOAT", t_atomtype::A_FLOAT as usize),
        ("A_SYMBOL", t_atomtype::A_SYMBOL as usize),
        ("A_GIMME", t_atomtype::A_GIMME as usize),
        ("CLASS_DEFAULT", 0),
        ("CLASS_PD", 1),
        ("MAXPDSTRING", 1000),
    ];
    for bytes in [4, 8] {
        let floats = ["sizeof(t_float)", "sizeof(t_floatarg)", "sizeof(t_sample)"].map(|fact| (fact, bytes));
        assert_in_c(&format!("-DPD_FLOATSIZE={}", 8 * bytes), &[&facts[..], &floats].concat());
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn an_object_has_room_for_the_bit_field_as_windows_lays_it_out() {
    assert_in_c("-mms-bitfields", &[("sizeof(t_object)", size_of::<Header<1>>())]);
}
