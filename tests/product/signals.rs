//! What the objects with signals, arrays and clocks owe their host.

use std::fs;

use crate::support::{
    Folder, Patch, Pd, library,
    studio::{Studio, assert_follows, hann},
};

const OBJECTS: &[&str] = &["granwave~", "spectral~", "grcontrol", "ensemble~", "ensemble_gui"];

/// The console when a patch of these boxes is opened.
pub fn opening(pd: Pd, boxes: &[&str]) -> Vec<String> {
    let mut patch = Patch::default();
    boxes.iter().for_each(|text| _ = patch.object(text));
    pd.play(&Folder::new(), &patch, &["pd dsp 1"])
}

#[test]
fn each_loads_by_either_name_from_the_search_path_alone() {
    for &name in OBJECTS {
        assert_eq!(opening(Pd::with_library(), &[name]), [""; 0]);
        assert_eq!(
            opening(Pd::bare().option("-path", library().parent().unwrap()), &[&format!("gomax/{name}"), name]),
            [""; 0]
        );
    }
}

#[test]
fn arguments_give_defaults_or_a_clear_refusal() {
    for text in ["spectral~ 0 0", "spectral~ 16384 1", "spectral~ 64 100000", "grcontrol 7", "grcontrol 4096 2048 2"] {
        assert_eq!(opening(Pd::with_library(), &[text]), [""; 0], "{text}");
    }
    for (text, cause, is_refused) in [
        ("granwave~ 1 x", "takes no argument, and got '1 x'", false),
        ("spectral~ 100", "size 100 is not a power of two from 64 to 16384", true),
        ("spectral~ 1e+30", "not a power of two", true),
        ("spectral~ 256 -1", "got '256 -1'", true),
        ("spectral~ big", "got 'big'", true),
        ("spectral~ 256 128 3", "got '256 128 3'", true),
        ("grcontrol 0 5", "1 or more", true),
        ("grcontrol 10.5 5", "got '10.5 5'", true),
        ("grcontrol 4096 4096 2", "16,777,216", true),
    ] {
        let console = opening(Pd::with_library(), &[text]);
        assert!(console[0].contains(cause), "{console:?}");
        assert_eq!(console.iter().any(|line| line.contains("couldn't create")), is_refused, "{console:?}");
    }
}

#[test]
fn a_sound_is_read_as_its_array_is_now() {
    let mut studio = Studio::granwave();
    studio.patch.object("table sound 4000");
    // Each change takes hold from the tick that it falls in.
    let take = studio.record(
        2205,
        "sound const 1; main sample sound; main gain 1; main pan -45 0; main dur 50; main bang
         10 sound resize 10; 10 sound resize 9000; sound const 0.5; 10 sound rename other; 10 other rename sound",
    );
    let level = |place: usize| match place {
        ..384 => 1.0,
        832..1280 | 1728.. => 0.5,
        _ => 0.0,
    };
    assert_follows(&take.left, 1e-4, |place| level(place) * hann(place as f64 / 2205.0));
    assert!(take.console.is_empty(), "{:?}", take.console);
}

#[test]
fn two_arrays_of_one_name_do_not_flood_the_console() {
    let mut studio = Studio::granwave();
    ["table twin 4000", "table twin 4000", "r twin"].into_iter().for_each(|text| _ = studio.patch.object(text));
    let take = studio.record(2000, "twin const 1; main sample twin; main start");
    assert!(take.console.is_empty() && take.left.iter().any(|&sample| sample > 0.1), "{:?}", take.console);
}

/// Fills `[pd scratch]` with the three objects playing from an array, the analyser's reports going to `heard`.
const ENSEMBLE: &str = "
    scratch obj 0 0 table sound 3000; scratch obj 0 0 r grains; scratch obj 0 0 granwave~
    scratch obj 0 0 r ear; scratch obj 0 0 spectral~ 64; scratch obj 0 0 grcontrol; scratch obj 0 0 s heard
    scratch connect 1 0 2 0; scratch connect 3 0 4 0; scratch connect 2 0 4 0; scratch connect 4 0 5 0; scratch connect 5 0 6 0
    sound sinesum 2048 1 0.5 0.3; ear describe hz flux onset flatness rolloff pitch; ear average 3
    grains voices 20; grains speed 0.2; grains freq 100 5000; grains start; pd dsp 1";

fn stage() -> Studio {
    let mut studio = Studio::new("float", 0..0);
    studio.patch.object("pd scratch");
    studio.patch.chain(&["r scratch", "s pd-scratch"]);
    studio
}

#[test]
fn objects_and_arrays_may_be_deleted_while_they_play() {
    let mut studio = stage();
    // A report has the whole subpatch cleared at once, while more reports wait.
    studio.patch.chain(&["r heard", "t b", "delay 0", "clear(", "s pd-scratch"]);
    let round = format!("{ENSEMBLE}; grains sample sound; grains window sound; grains bang; 9 pd dsp 0;");
    let lone = "scratch obj 0 0 table lone 500; main sample lone; main start; pd dsp 1; 5 scratch clear; 5 main stop";
    assert_eq!(studio.play_in(Pd::with_library().checking_memory(), &round.repeat(3)), [""; 0]);

    let mut outlived = Studio::granwave();
    outlived.patch.object("pd scratch");
    outlived.patch.chain(&["r scratch", "s pd-scratch"]);
    assert_eq!(outlived.play_in(Pd::with_library().checking_memory(), lone), [""; 0]);
}

/// Whether anything is allocated or freed below Pd's `dsp_tick`, by the stack of every call that valgrind sees.
pub fn touches_the_heap_in_perform(studio: &Studio, script: &str) -> bool {
    let file = format!("--xtree-memory-file={}", studio.folder.path("heap.txt").display());
    let console = studio.play_in(
        Pd::with_library().under(&["valgrind", "-q", "--xtree-memory=full", "--num-callers=200", &file]),
        script,
    );
    assert!(console.iter().all(|line| !line.starts_with("error")), "{console:?}");
    fs::read_to_string(studio.folder.path("heap.txt")).unwrap().contains("dsp_tick")
}

#[test]
fn perform_never_allocates_or_frees() {
    let changes = [
        "grains wave 3",
        "grains harmonics 1 0 1",
        "grains table sound",
        "grains window sound",
        "grains sample sound",
        "sound resize 100",
        "grains window decay",
        "grains wave 1",
        "grains voices 3000",
        "grains speed 0.01",
        "grains bang",
        "grains vector 0",
        "grains speed 5",
        "ear auto 0",
        "ear auto 1",
        "scratch obj 0 0 block~ 8192",
    ];
    let script = changes.iter().fold(ENSEMBLE.to_string(), |script, change| format!("{script}; 8 {change}"))
        + "; 200 grains stop";
    assert!(!touches_the_heap_in_perform(&stage(), &script));

    // Pd's own [vline~] frees its segments in perform, which shows that this would be seen.
    assert!(touches_the_heap_in_perform(&Studio::new("vline~", 0..0), "pd dsp 1; main 1 5; 20 pd dsp 0"));
}
