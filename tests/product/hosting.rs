//! What every object owes its host: loading, finding files, and surviving re-entry and deletion.

use std::process::Command;

use crate::{
    messages::LADDER,
    support::{Folder, Patch, Pd, Rig, library, source},
};

const ARMS: &str = "> goal armed\narm\n= done 1";

#[test]
fn it_loads_by_either_name_from_the_search_path_alone() {
    let files = [("main.gomax", LADDER)];
    let above = || Pd::bare().option("-path", library().parent().unwrap());
    Rig::with_box("gomax main.gomax", &files).check(ARMS);
    Rig::with_box("gomax main.gomax", &files).check_in(above(), ARMS);
    Rig::with_box("gomax/gomax main.gomax", &files).check_in(above(), ARMS);
}

#[test]
fn bad_arguments_still_make_an_object() {
    for (arguments, console) in [
        ("absent.gomax", "cannot find...absent.gomax..."),
        ("1 2 3", "cannot find...1 2 3..."),
        ("bad", "...bad.gomax:1:1..."),
    ] {
        let rig = Rig::with_box(&format!("gomax {arguments}"), &[("bad.gomax", "?"), ("main.gomax", LADDER)]);
        rig.check(&format!("! {console}\n> parse main.gomax\n= parsed 3\n{ARMS}"));
    }
}

#[test]
fn models_are_found_beside_the_patch_and_on_the_path() {
    let elsewhere = Folder::new();
    elsewhere.write("far.gomax", "operator A operator B");
    let rig = Rig::with_box("gomax", &[("mon modèle 音.gomax", LADDER), ("inner/near.gomax", "operator A")]);
    rig.check_in(
        Pd::with_library().option("-path", &elsewhere.path("")),
        "> parse mon modèle 音.gomax\n= parsed 3
         > parse inner/near.gomax\n= parsed 1
         > parse far\n= parsed 2
         > parse\n= parsed 2",
    );
}

#[test]
fn an_abstraction_finds_the_model_beside_itself() {
    let mut inner = Patch::default();
    let agent = inner.chain(&["r inner", "gomax"]);
    inner.hang(agent, 1, &["print inner"]);
    let mut rig = Rig::with_box("gomax", &[("m.gomax", LADDER), ("parts/m.gomax", "operator A")]);
    rig.folder.write("parts/inner.pd", inner.to_string());
    rig.patch.object("parts/inner");
    rig.check(">inner parse m.gomax\ninner: parsed 1\n> parse m.gomax\n= parsed 3");
}

#[test]
fn an_endless_loop_of_goals_is_stopped_by_pd_and_the_agent_plays_on() {
    let mut rig = Rig::new(LADDER);
    let spigot = rig.patch.hang(rig.agent, 1, &["route done", "spigot 1"]);
    rig.patch.hang(spigot, 0, &["goal(", "s main"]);
    let gate = rig.patch.object("r gate");
    rig.patch.connect(gate, 0, spigot, 1);
    let lines = rig.play(Pd::with_library(), &["> goal", ">gate 0", "> goal armed"]);
    assert!(lines.iter().any(|line| line.contains("stack overflow")));
    assert_eq!(lines[lines.len() - 2..], ["arm", "= done 1"]);
}

#[test]
fn objects_come_and_go_without_a_leak_or_a_bad_access() {
    let mut rig = Rig::new("var n: 0..3 operator Next out(clear) post(n := n + 1)");
    rig.folder.write("ladder.gomax", LADDER);
    // The main agent's plan deletes agents that have models and have played.
    rig.patch.hang(rig.agent, 0, &["s pd-scratch"]);
    rig.patch.chain(&["r scratch", "s pd-scratch"]);
    rig.patch.object("pd scratch");
    let mut script = String::new();
    for n in 1..=3 {
        script += &format!(
            ">scratch obj 0 0 r made\n>scratch obj 0 30 gomax ladder.gomax\n>scratch connect 0 0 1 0
             >made goal key=3 mode=minor\n>made goal stuck\n! ...no plan...\n>made parse
             > goal n={n}\nclear\n= done 1\n"
        );
    }
    rig.check_in(Pd::with_library().checking_memory(), &script);
}

#[test]
fn the_external_imports_none_of_pds_globals() {
    let output =
        Command::new("nm").args(["-D", "--undefined-only"]).arg(library().join("gomax.pd_linux")).output().unwrap();
    let listing = String::from_utf8(output.stdout).unwrap();
    let imports: Vec<_> = listing.lines().filter_map(|line| line.split_whitespace().last()).collect();
    assert!(imports.contains(&"gensym"));
    assert!(!imports.iter().any(|name| name.starts_with("s_")), "{imports:?}");
}

#[test]
fn the_bindings_have_the_layout_of_pds_header() {
    use std::mem::offset_of;

    use pd_sys::{t_atom, t_atomtype, t_float, t_object, t_signal, t_symbol, t_word};
    let facts = [
        ("sizeof(t_object)", size_of::<t_object>()),
        ("sizeof(t_atom)", size_of::<t_atom>()),
        ("sizeof(t_float)", size_of::<t_float>()),
        ("offsetof(t_atom, a_w)", offset_of!(t_atom, a_w)),
        ("offsetof(t_symbol, s_name)", offset_of!(t_symbol, s_name)),
        ("sizeof(t_word)", size_of::<t_word>()),
        ("sizeof(t_int)", size_of::<*const ()>()),
        ("offsetof(t_symbol, s_thing)", offset_of!(t_symbol, s_thing)),
        ("offsetof(t_signal, s_n)", offset_of!(t_signal, s_n)),
        ("offsetof(t_signal, s_vec)", offset_of!(t_signal, s_vec)),
        ("offsetof(t_signal, s_sr)", offset_of!(t_signal, s_sr)),
        ("offsetof(t_object, te_xpix)", offset_of!(t_object, te_xpix)),
        ("offsetof(t_object, te_ypix)", offset_of!(t_object, te_ypix)),
        ("offsetof(t_class, c_wb)", 13 * size_of::<usize>()),
        ("offsetof(t_glist, gl_owner)", size_of::<t_object>() + 3 * size_of::<usize>()),
        ("offsetof(t_widgetbehavior, w_clickfn)", 6 * size_of::<usize>()),
        ("sizeof(t_widgetbehavior)", 7 * size_of::<usize>()),
        ("CLASS_PD", 1),
        ("A_CANT", t_atomtype::A_CANT as usize),
        ("A_FLOAT", t_atomtype::A_FLOAT as usize),
        ("A_SYMBOL", t_atomtype::A_SYMBOL as usize),
        ("A_GIMME", t_atomtype::A_GIMME as usize),
        ("CLASS_DEFAULT", 0),
        ("MAXPDSTRING", 1000),
    ];
    let assertions = facts.map(|(fact, value)| format!("_Static_assert({fact} == {value}, \"{fact}\");\n"));
    let folder = Folder::new();
    let headers = ["stddef.h", "pd/m_pd.h", "pd/m_imp.h", "pd/g_canvas.h"].map(|name| format!("#include <{name}>\n"));
    let file = folder.write("layout.c", headers.concat() + &assertions.concat());
    let output = Command::new("cc").arg("-fsyntax-only").arg(file).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn an_installed_library_plays_from_its_new_place() {
    library();
    let prefix = Folder::new();
    let install = Command::new("cmake")
        .arg("--install")
        .arg(source("build"))
        .arg("--prefix")
        .arg(prefix.path(""))
        .output()
        .unwrap();
    assert!(install.status.success() && prefix.path("bin/gomax").is_file());
    let rig = Rig::with_box("gomax gomax/models/three-knobs.gomax", &[]);
    rig.check_in(Pd::bare().option("-path", &prefix.path("lib/pd/extra")), "> goal drive=8\ndrive 8\n= done 1");
}
