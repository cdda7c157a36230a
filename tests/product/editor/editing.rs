//! Scenes and arrows, and what the agent makes of them.

use gomax_core::Dice;

use super::{SAMPLE, desk::Desk};

fn sample() -> Desk {
    Desk::new(Some(SAMPLE.as_bytes()))
}

#[test]
fn a_performer_makes_the_sample_from_nothing() {
    let desk = Desk::new(None);
    desk.shows("Move some controls").click("store scene").shows("move a control first");
    desk.view("level 0.3; wave saw 2; list 0 7 1").shows("ctl 7 1").click("store scene").keys("dawn\n");
    desk.shows("store a second scene").view("level 0.6; list 64 7 1").click("store scene").keys("midi\n");
    desk.view("level 1; control wave sine 1; store été").shows("Drag from a scene's dot");
    desk.join("dawn", "midi").click("both ways").join("midi", "été").click_beside("cost", 30.0).keys("4\n");
    assert_eq!(desk.shows("save as").saved(), SAMPLE);
    assert_eq!(desk.said(), "");
}

#[test]
fn a_click_walks_the_arrows_and_a_jump_passes_them() {
    let desk = sample();
    let dawn = "level 0.3, wave saw 2, ctl 0 7 1, = done 1";
    assert_eq!(desk.click("dawn").said(), dawn);
    assert_eq!(desk.click("dawn").said(), dawn);
    assert_eq!(
        desk.click("été").said(),
        "level 0.6, wave saw 2, ctl 64 7 1, level 1, wave sine 1, ctl 64 7 1, = done 2"
    );
    assert!(desk.click("dawn").shows("no arrows lead from été to dawn").said().ends_with("= error unreachable"));
    assert_eq!(desk.click("jump here").said(), dawn);
}

#[test]
fn a_new_scene_starts_from_what_the_last_one_set() {
    let desk = sample();
    desk.agent("goal scene été").view("level 0.1; store dusk");
    assert!(desk.saved().contains("out(  level 0.1, wave sine 1, ctl 64 7 1 )\n  post( scene := dusk )"));
    assert!(desk.agent("state").said().ends_with("= state scene=dusk"));
}

#[test]
fn each_edit_is_one_step_of_undo() {
    type Gesture = fn(&Desk) -> &Desk;
    let edits: [(Gesture, &str, &str); 10] = [
        (|desk| desk.drag(desk.place("été"), (9000.0, 9000.0)), "été is drawn at 100 100", "at 65 5"),
        (|desk| desk.click("midi").click_beside("name", 60.0).retype("noon"), "scene = noon && price = 4", "midi"),
        (|desk| desk.click("midi").click("delete"), "{none, dawn, été}", "midi"),
        (|desk| desk.click("dawn").view("level 0.9").click("store again"), "level 0.9, wave saw", "level 0.3"),
        (|desk| desk.view("forget ctl 7 1"), "wave sine 1 )", "ctl"),
        (|desk| desk.click("x"), "out(  wave", "level"),
        (|desk| desk.click("4").click("reverse"), "scene = été && price = 4", "scene = midi && price = 4"),
        (|desk| desk.click("4").keys("\x08"), "été(price: {1})", "price = 4"),
        (|desk| desk.click("1").click_beside("back", 30.0).keys("500\n"), "midi && price = 99", "dawn && price = 99"),
        (|desk| desk.click("1").drag((145.0, 325.0), (145.0, 301.0)), "dawn && price = 3", "midi && price = 1"),
    ];
    for (gesture, present, absent) in edits {
        let desk = sample();
        let after = gesture(&desk).saved();
        assert!(after.contains(present) && !after.contains(absent), "{present:?} and no {absent:?} in {after}");
        assert_eq!(desk.click("undo").saved(), SAMPLE);
        assert_eq!(desk.click("redo").saved(), after);
    }
}

#[test]
fn a_typed_name_is_made_safe_or_refused_with_the_reason() {
    let rename = |typed: &str| {
        let desk = sample();
        desk.click("midi").click_beside("name", 60.0).retype(typed).said();
        desk
    };
    let keywords =
        ["operator", "out", "pre", "post", "cost", "var", "state", "in", "abs", "min", "true", "Scene", "inf"];
    let mended = [(" verse  2 ", "verse_2"), ("1e5", "_1e5"), ("[exit] $x {a", "exit_x_a"), ("*/ F# 音", "F#_音")];
    for (typed, name) in mended.into_iter().chain(keywords.map(|word| (word, word))) {
        let desk = rename(typed);
        assert_eq!(desk.agent("state").said(), format!("= state scene={name}"));
        let saved = desk.saved();
        assert!(desk.open("piece.gomax").click("dawn").click("été").said().ends_with("done 2"), "{saved}");
        assert_eq!(desk.shows(name).saved(), saved);
        desk.shows("Saved as");
    }
    let refused =
        [("dawn", "already"), ("none", "for itself"), ("?!", "needs a letter"), (&"x".repeat(25), "at most 24")];
    refused.into_iter().for_each(|(typed, reason)| assert_eq!(rename(typed).shows(reason).saved(), SAMPLE));
}

#[test]
fn a_route_goes_on_when_the_scene_that_it_is_in_or_makes_for_is_renamed() {
    for (renamed, end) in [("midi", "été"), ("été", "night")] {
        let desk = sample();
        desk.click(renamed).agent("pace 5000; set scene dawn; goal scene été").said();
        desk.click_beside("name", 60.0).retype("night").wait(250).agent("state");
        let said = desk.said();
        assert!(said.ends_with(&format!("= state scene={end}")) && !said.contains("error"), "{said}");
    }
}

#[test]
fn what_a_model_cannot_hold_is_refused() {
    let desk = Desk::new(None);
    for control in ["a)b 1", "a b,c", "a//b 1", "a &(1)", &format!("long {}", "1 ".repeat(200))] {
        let said = desk.view(control).said();
        assert!(said.contains("cannot go in a model") || said.contains("limit of 200 bytes"), "{said}");
    }
    (0..128).for_each(|control| _ = desk.view(&format!("/fader/{control} 0.5")));
    assert!(desk.view("more 1").said().contains("128 controls is the limit"));
    assert_eq!(desk.view(&["store"; 65].join(";")).said(), "! gomax_gui: 64 scenes is the limit; delete one first");
    assert!(desk.saved().lines().all(|line| line.len() <= 120));
    assert!(desk.open("piece.gomax").agent("goal scene scene64").said().ends_with("/fader/127 0.5, = done 1"));
}

#[test]
fn routes_cost_what_floyd_and_warshall_find() {
    const COUNT: usize = 7;
    const NO_WAY: usize = 1 << 20;
    let name = |scene: usize| format!("scene{}", scene + 1);
    for mut dice in (0..6).map(Dice::new) {
        let (desk, mut costs) = (Desk::new(None), [[NO_WAY; COUNT]; COUNT]);
        (0..COUNT).for_each(|scene| _ = desk.view(&format!("at {scene}; store")));
        for _ in 0..14 {
            let (from, to, cost) = (dice.below(COUNT), dice.below(COUNT), 1 + dice.below(9));
            if from != to && costs[to][from] == NO_WAY {
                desk.join(&name(from), &name(to)).click_beside("cost", 30.0).keys(&format!("{cost}\n"));
                costs[from][to] = cost;
            }
        }
        let mut least = costs;
        let pairs = || (0..COUNT).flat_map(|from| (0..COUNT).map(move |to| (from, to)));
        for by in 0..COUNT {
            pairs().for_each(|(from, to)| least[from][to] = least[from][to].min(least[from][by] + least[by][to]));
        }
        for (from, to) in pairs().filter(|(from, to)| from != to) {
            let said = desk.agent(&format!("set scene {}", name(from))).click(&name(to)).said();
            let stops = said.split(", ").filter_map(|message| message.strip_prefix("at ")?.parse().ok());
            match stops.fold((from, 0), |(here, sum), next: usize| (next, sum + costs[here][next])) {
                (_, 0) => assert_eq!((least[from][to], desk.shows("no arrows lead").said()), (NO_WAY, String::new())),
                walked => assert_eq!(walked, (to, least[from][to])),
            }
        }
    }
}
