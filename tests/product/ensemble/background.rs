//! Files after `async 1`.

use std::fs;

use super::*;
use crate::support::Pd;

fn world_with(agents: &str) -> String {
    LAB.replace("</ENSEMBLE>", &format!("{agents}</ENSEMBLE>"))
}

#[test]
fn commands_after_a_read_are_for_the_new_world() {
    let studio = lab(2);
    studio.folder.write("next.xml", world_with("<MUSICAL_AGENT NAME='New' CLASS='Voice'/>"));
    studio.folder.write("broken.xml", "<ENSEMBLE>");
    let script = "main async 1; main read broken.xml; main read next.xml; + Voice Later; 4000 main write saved.xml; 4000 main stats";
    let console = studio.play(&spelt_out(script));
    let expected = [
        "error parse",
        "agent New src 0 0 0",
        "pos New 0 0 0",
        "loaded",
        "agent Later src 0 0 0",
        "pos Later 0 0 0",
        "written",
        "osc 0 0 0 0",
    ];
    assert!(console[0].contains("broken.xml: line 1"), "{console:?}");
    assert_eq!(console.iter().filter_map(|line| line.strip_prefix("out: ")).collect::<Vec<_>>(), expected);
    assert!(fs::read_to_string(studio.folder.path("saved.xml")).unwrap().contains("NAME=\"New\""));
}

#[test]
fn the_old_world_follows_its_controls_while_it_is_heard() {
    let studio = lab(2);
    studio.folder.write("next.xml", world_with("<MUSICAL_AGENT NAME='New' CLASS='Voice'/>"));
    studio.folder.write("broken.xml", "<ENSEMBLE>");
    let news = |file: &str| {
        let script = format!(
            "main levels 0; + Voice Old; pd dsp 1; 10 main async 1; main read {file}; main pos Old 1 0 0; + Voice Both; 4000 main stats"
        );
        let console = studio.play(&spelt_out(&script));
        console.iter().filter_map(|line| line.strip_prefix("out: ")).skip(2).collect::<Vec<_>>().join(", ")
    };
    let (meanwhile, end) = ("pos Old 1 0 0, agent Both src 0 0 0, pos Both 0 0 0", "osc 0 0 0 0");
    assert_eq!(news("broken"), format!("{meanwhile}, error parse, {end}"));
    let change =
        "remove Old, remove Both, agent New src 0 0 0, pos New 0 0 0, loaded, agent Both src 0 0 0, pos Both 0 0 0";
    assert_eq!(news("next"), format!("{meanwhile}, {change}, {end}"));
}

#[test]
fn an_agent_is_silent_until_its_sound_has_come() {
    let mut studio = lab(2).recording(0);
    studio.array("steady", &[0.5; 100]);
    let take = record(&studio, 5.0, "main async 1; + Listener; + PlayerAgent P :X-filename steady.wav; /P STOP");
    assert_is(&take.left, 4.0, 1e-6, |_| 0.5);
    assert!(take.left.iter().all(|sample| (0.0..0.57).contains(sample)));
}

#[test]
fn a_world_is_saved_though_its_object_is_deleted_at_once() {
    let mut studio = lab(2);
    studio.patch.object("pd scratch");
    // A minute of the other world's sound keeps Pd from quitting too soon.
    let script = "pd-scratch obj 0 0 r inner; pd-scratch obj 0 0 ensemble~ 1 2 lab.xml; pd-scratch connect 0 0 1 0; inner async 1
                  inner read lab.xml; inner read lab.xml; inner write saved.xml; pd-scratch clear; pd dsp 1; 60000 main bang";
    assert_eq!(studio.play_in(Pd::with_library(), script), [""; 0]);
    assert!(fs::read_to_string(studio.folder.path("saved.xml")).unwrap().contains("Laboratory"));
}
