//! `[ensemble~]` and its view through the Max wrapper.

use super::sound::assert_sounds_as_in_pd;
use crate::{
    ensemble::{lab, sampled, sine, spelt_out},
    support::Max,
};

#[test]
fn a_world_sounds_and_reports_as_in_pd() {
    let script = spelt_out(
        "main levels 0; = ABSORPTION true; + Voice V :X-POSITION 2 1 :X-Legs.VEL 0 -8
         + Listener L; + Listener R :X-POSITION 0 -1 :X-mapping Ear-system:playback_2",
    );
    for rate in [44_100, 96_000] {
        let mut studio = lab(2).recording(0);
        studio.rate = rate;
        assert_sounds_as_in_pd(&studio.hearing(&sampled(0.3, |time| sine(500.0, time))), &script, &script);
    }
}

#[test]
fn a_drag_in_the_view_moves_the_agent_in_the_world() {
    let mut studio = lab(2);
    let view = studio.patch.hang(studio.object, 2, &["ensemble_gui 300 200 0.1"]);
    studio.patch.connect(view, 0, studio.object, 0);
    // 2 m ahead and 3 m to the left is 20 pixels up and 30 left from the centre.
    let script = spelt_out(&format!(
        "+ Voice Anna :X-POSITION 2 3 1.5; max mousedown {view} 120 80; max mousedrag {view} 180 130
         max mouseup {view} 180 130; 100 max paint {view}"
    ));
    for max in [Max::new().checking_memory(), Max::new().with("-timer")] {
        let console = studio.play_in(max, &script);
        assert_eq!(console.iter().rfind(|line| line.starts_with("out: ")).unwrap(), "out: pos Anna -3 -3 1.5");
        assert!(console.iter().any(|line| line == "fill: d9622b oval 174 124 12 12"), "{console:#?}");
        assert!(console.iter().any(|line| line.starts_with("text: ") && line.ends_with(" Anna")), "{console:#?}");
    }
}

#[test]
fn agents_and_worlds_come_and_go_from_both_threads_while_it_plays() {
    let studio = lab(2).hearing(&[0.5; 100]);
    for mode in [0, 1] {
        let script = format!(
            "main async {mode}; pd dsp 1; max main main read lab.xml; max main main write saved.xml
             max timer main /ensemble/Environment CREATE_AGENT Listener; max timer main bang; max race 50
             2000 main async 0; main read lab.xml; main /ensemble/Environment CREATE_AGENT Voice Last; 50 max close"
        );
        let console = studio.play_in(Max::new(), &script);
        let count = |start: &str| console.iter().filter(|line| line.starts_with(start)).count();
        assert_eq!((count("error"), count("out: loaded"), count("out: agent Last")), (0, 50 * mode, 1), "{console:?}");
    }
}
