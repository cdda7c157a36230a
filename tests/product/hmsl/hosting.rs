//! What `[hmsl]` owes its host: loading, files, arrays, time, and surviving answers and deletion.

use std::fs;

use super::rig;
use crate::support::{Folder, Host, Max, Patch, Pd, Rig, library, studio::lines};

const TUNE: &str = "shape s 2\ns add 100 60 100 62\nplayer p s\n";

/// An `[hmsl]` that receives `main`, with both outlets printed. Returns its box.
fn add_hmsl(patch: &mut Patch, text: &str) -> usize {
    let hmsl = patch.chain(&["r main", text]);
    patch.hang(hmsl, 0, &["print out"]);
    patch.hang(hmsl, 1, &["print status"]);
    hmsl
}

#[test]
fn both_objects_load_by_either_name_from_the_search_path_alone() {
    for (prefix, path) in [("", library()), ("gomax/", library().parent().unwrap())] {
        let mut rig = Rig::with_box(&format!("{prefix}hmsl tune"), &[("tune.hmsl", TUNE)]);
        rig.patch.object(&format!("{prefix}hmsl_gui name"));
        rig.check_in(Pd::bare().option("-path", path), "> s values 1\n= values s 60 62");
    }
}

#[test]
fn bad_arguments_still_make_an_object() {
    for (arguments, console) in
        [("absent.hmsl", "cannot find...absent.hmsl"), ("1 2 3", "cannot find...1 2 3"), ("bad", "...line 2")]
    {
        let rig = Rig::with_box(&format!("hmsl {arguments}"), &[("bad.hmsl", "var v 1\nv sett 2")]);
        let transcript = format!("! hmsl: {console}...\n> v set 1\n! ...no morph or message 'v'...\n= error name");
        rig.check_in(Pd::with_library(), &transcript);
    }
}

#[test]
fn numbers_bangs_and_untrimmed_lists_are_understood_or_named() {
    rig().check(
        "> list out a 1\na 1
         > 5\n! hmsl: '5': a message starts with a word...\n= error args
         > bang\n! ...no morph or message 'bang'...\n= error name
         > out 1 2\n1 2",
    );
}

#[test]
fn a_score_in_the_box_plays_once_the_patch_is_there_and_before_its_loadbang_messages() {
    let (folder, mut patch) = (Folder::new(), Patch::default());
    folder.write("tune.hmsl", format!("{TUNE}shape t 1\nt fromarray 0 late\np start"));
    let hmsl = add_hmsl(&mut patch, "hmsl tune.hmsl");
    let message = patch.chain(&["loadbang", "t values 0("]);
    patch.connect(message, 0, hmsl, 0);
    patch.object("table late 2");
    let console = Pd::with_library().play(&folder, &patch, &["0 main stop"]);
    assert_eq!(console, ["out: note 60 64 1", "status: values t 0 0", "out: note 60 0 1"]);
}

#[test]
fn scores_are_found_and_saved_beside_the_patch_or_the_abstraction() {
    let mut inner = Patch::default();
    inner.chain(&["r inner", "hmsl"]);
    let mut rig = Rig::with_box("hmsl", &[("mon thème 音.hmsl", TUNE), ("parts/tune.hmsl", "var inside 1")]);
    rig.folder.write("parts/inner.pd", inner.to_string());
    rig.patch.object("parts/inner");
    rig.check(
        "> read mon thème 音.hmsl\n> s transpose 1 1\n> write copie é.hmsl\n> s remove\n> read copie é
         > read tune.hmsl\n! ...cannot find the file tune.hmsl...\n= error file
         > write nowhere/x.hmsl\n! ...cannot write...nowhere/x.hmsl...\n= error file
         > s values 1\n= values s 61 63
         >inner read tune\n>inner write saved.hmsl",
    );
    assert!(fs::read_to_string(rig.folder.path("parts/saved.hmsl")).unwrap().contains("var inside 1"));
}

#[test]
fn a_file_over_the_limit_is_refused_unread() {
    let rig = rig();
    fs::File::create(rig.folder.path("huge.hmsl")).unwrap().set_len((64 << 20) + 1).unwrap();
    rig.check_in(Pd::with_library(), "> read huge.hmsl\n! ...64 MiB...\n= error limit");
}

#[test]
fn arrays_are_resized_and_read() {
    let mut rig = rig();
    rig.patch.object("table curve 100");
    rig.check(
        "> shape s 2\n> s add 1 0.5 2 -0.25 3 7\n> shape t 2
         > production p\n> p add s toarray 1 curve\n> p add t fromarray 0 curve\n> p start\n= done p
         > t values 0\n= values t 0.5 -0.25 7\n> t values 1\n= values t 0 0 0
         > t fromarray 0 nothing\n! ...no array 'nothing'...\n= error name",
    );
}

#[test]
fn notes_fall_on_their_logical_times_through_a_change_of_tempo() {
    let mut patch = Patch::default();
    let (tick, timer) = (patch.chain(&["r main", "hmsl", "t b"]), patch.object("timer"));
    patch.connect(tick, 0, timer, 1);
    patch.hang(timer, 0, &["print ms"]);
    let script =
        "main tempo 90 3; main job j 1; main j add out tick; main j start; 500 main tempo 180 3; 300 main stop";
    let console = Pd::with_library().play(&Folder::new(), &patch, &lines(script));
    assert_eq!(console, ["0", "222.222", "444.444", "583.333", "694.444"].map(|ms| format!("ms: {ms}")));
}

#[test]
fn the_clock_runs_the_same_in_both_hosts_whatever_the_sound_does() {
    fn check(host: impl Host, dsp: &str) {
        let (folder, mut patch) = (Folder::new(), Patch::default());
        folder.write("tune.hmsl", TUNE);
        add_hmsl(&mut patch, "hmsl tune.hmsl");
        let script = format!("{dsp}; main clock host; main stamp 1; main p start; 150 main now; 100 pd dsp 0");
        let expected =
            "now 0,note 60 64 1,now 80,note 60 0 1,now 100,note 62 64 1,now 150,now 180,note 62 0 1,now 200,done p";
        let console = host.play(&folder, &patch, &lines(&script));
        assert_eq!(console.iter().map(|line| line.split_once(": ").unwrap().1).collect::<Vec<_>>().join(","), expected);
    }
    check(Pd::with_library(), "pd dsp 0");
    check(Pd::with_library().at_rate(96_000), "pd dsp 1");
    check(Max::new(), "pd dsp 0");
}

#[test]
fn the_patch_can_be_a_function() {
    let mut rig = rig();
    rig.patch.hang(rig.agent, 1, &["route call", "route double", "* 2", "reply $1(", "s main"]);
    rig.check(
        "> translator double\n> double function call\n> shape s 1\n> s add 1 2\n> s translate 0 double 1
         = call double 1\n= call double 2\n> s values 0\n= values s 2 4",
    );
}

#[test]
fn outlets_wired_back_to_the_inlet_end_in_a_limit_and_it_plays_on() {
    let mut rig = rig();
    rig.patch.connect(rig.agent, 0, rig.agent, 0);
    let script = ["> instrument i", "> action echo", "> echo stimulus note", "> echo add i play 60 90 0", "> echo on"];
    let lines =
        rig.play(Pd::with_library(), &[&script[..], &["> note 1 1 1", "> echo off", "> i play 70 1 0"]].concat());
    assert!(lines.iter().any(|line| line == "= error limit") && !lines.iter().any(|line| line.contains("overflow")));
    let count = |wanted: &str| lines.iter().filter(|line| *line == wanted).count();
    assert_eq!((count("note 60 90 1"), count("note 70 1 1")), (count("note 60 0 1"), count("note 70 0 1")));
    assert_eq!(count("note 70 0 1"), 1);
}

#[test]
fn closing_the_patch_or_deleting_the_box_ends_every_note_without_a_bad_access() {
    let (folder, mut inner) = (Folder::new(), Patch::default());
    inner.chain(&["r main", "hmsl tune.hmsl", "s out"]);
    inner.object("hmsl_gui name");
    folder.write("tune.hmsl", format!("{TUNE}bind name"));
    folder.write("inner.pd", inner.to_string());
    let mut outer = Patch::default();
    outer.chain(&["r out", "print out"]);
    let open = format!("pd open inner.pd {}", folder.path("").display().to_string().replace(' ', "\\ "));
    let script = format!(
        "{open}; 10 main p start; 10 pd-inner.pd menuclose 1; 200 {open}; 10 main p start; 10 pd-inner.pd find hmsl 1; pd-inner.pd cut; 200 pd-inner.pd clear"
    );
    let console = Pd::with_library().checking_memory().play(&folder, &outer, &lines(&script));
    let notes: Vec<_> = console.iter().filter(|line| line.starts_with("out")).collect();
    assert_eq!(
        notes,
        ["out: note 60 64 1", "out: note 60 0 1", "out: note 60 64 1", "out: note 60 0 1"],
        "{console:?}"
    );
}
