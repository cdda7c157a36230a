//! What is Max's own about messages: types, inlets, assistance and paths.

use gomax_objects::reference;

use crate::{
    cases::cases,
    messages::LADDER,
    support::{Folder, Max, Rig, studio::Studio},
};

#[test]
fn every_case_plays_from_the_main_thread_and_from_the_scheduler() {
    for (name, model, transcript) in cases() {
        for max in [Max::new(), Max::new().with("-timer")] {
            let lines: Vec<_> = transcript.lines().collect();
            let mut found = Rig::new(&model).play(max, &lines);
            found.retain(|line| !line.starts_with("! "));
            assert_eq!(found, lines, "{name}");
        }
    }
}

#[test]
fn numbers_keep_their_types_and_all_their_bits() {
    let rig = Rig::new(
        "var n: 16777200..16777216
         operator Next out(&(n + 1), 2.0, 1 &(n * 1000 + 1) 0.5, level &(n * 0.0), bang, list a 1) post(n := n + 1)",
    );
    rig.check_in(
        Max::new().with("-typed"),
        "> goal n 16777201\n16777201\n2.\n1 16777200001 0.5\nlevel 0.\nbang\na 1\n= done 1",
    );
}

#[test]
fn a_message_too_long_for_max_is_refused() {
    let names: Vec<_> = (0..32_768).map(|number| format!("x{number}")).collect();
    let rig = Rig::new(&format!("literal said operator Say out(many {}) post(said)", names.join(" ")));
    rig.check_in(Max::new(), "> goal said\n! cannot send 32768 atoms; Max's limit is 32767\n= done 1");
}

#[test]
fn every_object_is_made_and_freed_and_tells_what_its_ports_are_for() {
    for object in reference::all() {
        let studio = Studio::new(object.name, 0..0);
        let script =
            format!("pd dsp 1; 5 max assist {0}; main (nonsense) 1 2.5 x; 5 max free {0}; 5 pd dsp 0", studio.object);
        let mut console = studio.play_in(Max::new().checking_memory(), &script);
        console.retain(|line| !line.starts_with("out: "));
        let refusal = console.iter().position(|line| line.starts_with(&format!("error: {}: ", object.name)));
        let refusal = refusal.unwrap_or_else(|| panic!("{}: {console:?}", object.name));
        assert!(console.remove(refusal).contains("nonsense"));
        let count = |side: &str| console.iter().filter(|line| line.starts_with(side) && line.len() > 20).count();
        assert_eq!(count("inlet") + count("outlet"), console.len(), "{console:?}");
        assert!(count("inlet") > object.side_inlets.len());
        assert!(count("outlet") >= object.signals.outlets.len() + object.outlets.len());
    }
}

#[test]
fn wrong_arguments_make_no_object_and_leave_nothing_behind() {
    let console = Studio::new("spectral~ 100", 0..0).play_in(Max::new().checking_memory(), "pd dsp 1");
    assert!(matches!(&console[..], [cause, _] if cause.contains("100 is not a power of two")), "{console:?}");
}

#[test]
fn a_side_inlet_takes_numbers_as_in_pd() {
    let mut studio = Studio::new("grcontrol 4 2", 0..2);
    let reward = studio.patch.object("r reward");
    studio.patch.connect(reward, 0, studio.object, 1);
    let script = "main seed 3; main 0; reward 1; main 1; reward -0.5; main 2; main 3.0; main q 0; main q 1";
    let in_pd = studio.play(script);
    assert!(in_pd.len() >= 6 && in_pd.iter().all(|line| line.starts_with("out: ")), "{in_pd:?}");
    assert_eq!(studio.play_in(Max::new(), script), in_pd);
    assert_eq!(
        studio.play_in(Max::new(), "reward seed 1"),
        ["error: grcontrol: inlet 2 takes a number, and got 'seed'"]
    );
}

#[test]
fn files_are_found_beside_the_patcher_on_the_search_path_and_by_maxs_own_paths() {
    let elsewhere = Folder::new();
    let far = elsewhere.write("far.gomax", "operator A operator B");
    let rig = Rig::with_box("gomax", &[("mon modèle 音.gomax", LADDER), ("inner/near.gomax", "operator A")]);
    let transcript = format!(
        "> parse mon modèle 音.gomax\n= parsed 3
         > parse inner/near.gomax\n= parsed 1
         > parse far\n= parsed 2
         > parse Macintosh HD:{}\n= parsed 2
         > parse {}\n! cannot find...\n= error file",
        far.display(),
        "x".repeat(3000)
    );
    rig.check_in(Max::new().with("-timer").with("-path").with(elsewhere.path("")), &transcript);

    let studio = Studio::new("grcontrol", 0..2);
    let script = format!("main write here.txt; main write Macintosh HD:{}", elsewhere.path("there.txt").display());
    studio.play_in(Max::new().with("-timer"), &script);
    assert!(studio.folder.path("here.txt").is_file() && elsewhere.path("there.txt").is_file());
}

#[test]
fn reports_and_an_idle_view_make_no_call_to_the_heap() {
    let mut studio = Studio::spectral("256", &[0.5; 100]);
    studio.patch.chain(&["loadbang", "bind piece(", "gomax"]);
    for text in ["gomax_gui piece", "hmsl_gui piece", "ensemble_gui"] {
        studio.patch.object(text);
    }
    let console = studio.play_in(Max::new(), "main describe rms flux; pd dsp 1; 1000 max heap; 1000 max heap");
    let from = console.iter().position(|line| line.starts_with("heap: ")).unwrap();
    assert_ne!(console[from], "heap: 0", "making the objects is counted");
    assert!(console[from..].iter().filter(|line| line.starts_with("out: flux ")).count() > 100, "{console:?}");
    assert_eq!(console.iter().rfind(|line| line.starts_with("heap: ")).unwrap(), "heap: 0");
}
