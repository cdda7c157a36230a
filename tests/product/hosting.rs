//! What every object owes its host: loading, finding files, and surviving re-entry and deletion.

use crate::{
    messages::LADDER,
    support::{Folder, Patch, Pd, Rig, library},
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
    // Newer versions of Pd pass no message for the rest of the event that overflowed, hence the wait.
    let lines = rig.play(Pd::with_library(), &["> goal", ">10 gate 0", "> goal armed"]);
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
