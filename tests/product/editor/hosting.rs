//! What the view owes Pd and Max.

use super::SAMPLE;
use crate::support::{Folder, Max, Patch, Pd, Rig, player::Player, studio::lines};

fn rig(agent: &str, files: &[(&str, &str)]) -> (Rig, usize) {
    let mut rig = Rig::with_box(agent, files);
    let view = rig.patch.chain(&["r view", "gomax_gui piece"]);
    (rig, view)
}

#[test]
fn controls_come_back_as_they_went_in() {
    rig("gomax", &[]).0.check(
        "> bind piece\n>100 view level 0.3\n>view 100 7 2\n>view list chord 60 minor\n>view control store 1
         >view store first light\n= parsed 1\n>view write\n= parsed 1\n> parse\n= parsed 1
         > goal scene first_light\nlevel 0.3\nctl 100 7 2\nchord 60 minor\nstore 1\n= done 1",
    );
}

#[test]
fn silly_arguments_and_messages_give_defaults_or_one_line() {
    for (arguments, console) in [("", ""), ("1 -5 1e9", ""), ("a b c", "! gomax_gui: its box takes NAME...'a b c'")] {
        let mut rig = Rig::with_box("gomax", &[]);
        rig.patch.chain(&["r view", &format!("gomax_gui {arguments}")]);
        rig.check(&format!(
            "{console}\n>view bind other\n>100 view undo\n! gomax_gui: no [gomax] answers...
             >view 5\n! gomax_gui: a value needs its control's name...
             >view 1 2 3 4\n! gomax_gui: a list takes a value, a controller...
             >view control 1\n! gomax_gui: control takes a name and a value...
             >view forget nobody\n! gomax_gui: there is no control 'nobody'...
             >view undp\n! gomax_gui: no message 'undp'; did you mean 'undo'?"
        ));
    }
}

#[test]
fn an_edit_that_comes_back_from_a_step_waits_for_its_end() {
    let (mut rig, view) = rig("gomax piece", &[("piece.gomax", &SAMPLE.replace("level 0.3", "forget wave"))]);
    rig.patch.connect(rig.agent, 0, view, 0);
    rig.check(
        "> bind piece\n>100 main goal scene dawn\nforget wave\nwave saw 2\nctl 0 7 1\n= done 1\n= parsed 3
         >100 main goal scene midi\nlevel 0.6\nctl 64 7 1\n= done 1\n>view write\n= parsed 3",
    );
}

#[test]
fn views_and_agents_come_and_go_in_any_order_without_a_bad_access() {
    let (folder, mut patch) = (Folder::new(), Patch::default());
    folder.write("piece.gomax", SAMPLE);
    patch.object("pd a");
    patch.object("pd b");
    let views = "pd-a obj 0 0 gomax_gui piece; pd-a obj 0 0 gomax_gui piece 520 220";
    let agent = |first: usize| {
        let wiring = format!("pd-b obj 0 0 r main; pd-b obj 0 0 gomax piece; pd-b connect {first} 0 {} 0", first + 1);
        format!("{wiring}; main bind piece; main pace 100; main set scene dawn; main goal scene été")
    };
    let (one, two) = (agent(0), agent(2));
    let script = format!(
        "{views}; 50 {one}; 50 pd-b clear; 50 {one}; {two}; 90 pd-a clear; 150 {views}; 50 pd-b clear; 400 pd-a clear"
    );
    assert_eq!(Pd::with_library().checking_memory().play(&folder, &patch, &lines(&script)), [""; 0]);
}

#[test]
fn the_view_is_drawn_and_used_through_the_max_wrapper() {
    let (rig, view) = rig("gomax", &[]);
    let drag = |from: &str, to: &str| {
        format!(">max mousedown {view} {from}\n>max mousedrag {view} {to}\n>max mouseup {view} {to}")
    };
    let click = |at: &str| drag(at, at);
    let script = [
        "> bind piece\n>100 view level 1\n>100 view store\n>view level 2".into(),
        click("40 14"),
        format!(">max key {view} 98 98\n>max key {view} -4 13"),
        drag("220 60", "95 122"),
        click("634 14"),
        click("95 122"),
        format!(">100 max paint {view}"),
    ]
    .join("\n");
    // Under Overdrive the files must still be used on the main thread.
    for max in [Max::new(), Max::new().with("-timer")] {
        _ = std::fs::remove_file(rig.folder.path("piece.gomax"));
        let mut transcript = rig.play(max, &script.lines().collect::<Vec<_>>());
        transcript.retain(|line| !line.starts_with('>') && !line.starts_with("= parsed"));
        assert_eq!(transcript[..2], ["level 1", "= done 1"]);
        assert!(transcript.iter().any(|line| line.starts_with("stroke: e8710a")), "{transcript:#?}");
        assert!(std::fs::read_to_string(rig.folder.path("piece.gomax")).unwrap().contains("|| scene = b &&"));
    }
}

#[test]
fn the_help_patch_sounds_each_scene_of_a_route() {
    let mut player = Player::open("gomax_gui-help.pd");
    player.switch_sound_on().at(100).click_at("gomax_gui", [68.0, 171.0]).at(600).click_at("gomax_gui", [338.0, 274.0]);
    let (console, sound) = player.record(3000);
    assert!(console.0.iter().all(|line| !line.contains("error")), "{:?}", console.0);
    // From calm to storm, the way by warm, bright and eager costs 4, and the arrow from warm alone 5.
    let keys = [200, 700, 1300, 1900, 2500].map(|start| sound.during(start..start + 400));
    for (sound, key) in keys.iter().zip([48, 55, 64, 67, 43]) {
        assert_eq!(sound.strongest_key(36..key + 6), key);
    }
    assert!((0.02..0.9).contains(&sound.peak()), "{}", sound.peak());
}
