//! The hierarchy view, the action screen and the concept space.

use gomax_core::Dice;
use gomax_objects::view::{Shape, widgets::palette::LIVE};

use crate::desk::Desk;

const PIECE: &str =
    "shape s 2; s add 10 60 10 62; shape t 2; t add 10 9 10 1; instrument keys; player low s keys; player high t
                     tstructure chain low high; chain tendency 1 0 3; collection song sequential high chain low
                     action cue; cue add out hello; job tick 5";

fn lit(desk: &Desk) -> Vec<String> {
    let name = |shape| if let Shape::Text { text, color: LIVE, .. } = shape { Some(text) } else { None };
    desk.shapes().into_iter().filter_map(name).collect()
}

#[test]
fn the_tree_shows_what_runs_and_starts_and_stops_it() {
    let desk = Desk::new("hierarchy", PIECE);
    assert_eq!(desk.click("start").say(""), "note 9 64 1");
    assert_eq!(lit(&desk), ["song", "high", "high", "high"]);
    assert_eq!(desk.click_beside("collection", 45.0).say(""), "note 9 0 1");
    assert_eq!(lit(&desk), [""; 0]);
    let (x, y) = desk.places("-")[0];
    assert_eq!(desk.drag(&[(x, y)]).places("player"), []);
}

#[test]
fn children_weights_settings_and_tendencies_are_edited() {
    let desk = Desk::new("hierarchy", PIECE);
    desk.check_edit("song add high low chain", |it| it.click("^"))
        .check_edit("song add high low\n", |it| it.click("x"))
        .check_edit("song add high low chain tick", |it| it.click("add by name").keys("chain tick\n"))
        .check_edit("collection song parallel", |it| it.click("parallel"))
        .check_edit("song repeat -1", |it| {
            let (x, y) = it.place("repeat");
            it.drag(&[(x + 80.0, y), (x + 80.0, y + 4.0), (x + 80.0, y + 90.0)])
        })
        .check_edit("tick weight 2.5", |it| it.click_beside("x", -50.0).keys("2.5\n"));
    desk.click("chain")
        .check_edit("chain tendency 1 0 8", |it| {
            let (x, y) = it.place("3");
            it.drag(&[(x, y), (x, y - 7.0), (x, y - 15.0)])
        })
        .check_edit("chain behavior weighted", |it| it.click("markov").keys("\x08\x08\x08\x08\x08\x08weighted\n"));
}

#[test]
fn morphs_and_steps_are_made_and_a_mistake_is_shown_and_loses_nothing() {
    let desk = Desk::new("hierarchy", PIECE);
    desk.check_edit("production fill", |it| it.click("new").click("production").keys("fill\n"))
        .check_edit("fill add out &(count)", |it| it.click("add a step: any message").keys("out &(count)\n"))
        .check_edit("fill add out &(count) 2", |it| it.click("out &(count)").keys(" 2\n"));
    let before = desk.score();
    assert_eq!(desk.click("out &(count) 2").keys(" &(\n").say(""), "error parse");
    assert!(desk.shows("is not closed"));
    assert!(desk.click("new").click("player").keys("low\n").shows("already"));
    assert_eq!(desk.click("its name").keys("never\x1b\n").score(), before);
}

#[test]
fn a_deleted_morph_comes_back_into_all_its_users() {
    for name in ["low", "s", "keys", "chain", "cue"] {
        let desk = Desk::new("hierarchy", PIECE);
        let sorted = || {
            let mut lines: Vec<_> = desk.score().lines().filter(|line| !line.is_empty()).map(String::from).collect();
            lines.sort();
            lines
        };
        let before = sorted();
        desk.drag(&[desk.places(name)[0]]).click("delete");
        let after = sorted();
        assert!(after.iter().all(|line| line.split(' ').all(|word| word != name)));
        assert_eq!((desk.click("undo"), sorted()).1, before);
        assert_eq!((desk.click("redo"), sorted()).1, after);
    }
}

#[test]
fn a_score_is_saved_and_opened_by_name() {
    let desk = Desk::new("hierarchy", PIECE);
    let saved = desk.click("name a score file").keys("my piece\n").click("save").score();
    assert_ne!(desk.click("delete").score(), saved);
    assert_eq!(desk.click("open").click("undo").score(), saved);
    assert_eq!(desk.say("read my piece.hmsl"), "");
}

#[test]
fn actions_perform_and_the_parser_are_switched() {
    let desk = Desk::new("actions", PIECE);
    desk.check_edit("cue on 1", |it| it.click("off"))
        .check_edit("cue priority 3", |it| it.click("3"))
        .check_edit("cue stimulus false || now = 2", |it| it.click("false").keys(" || now = 2\n"))
        .check_edit("parser 0", |it| it.click("MIDI parser"))
        .check_edit("perform weighted 21 13 8 5", |it| it.click("weighted"))
        .check_edit("perform weighted 21 0 8 5", |it| it.click("13").keys("0\n"))
        .check_edit("perform all", |it| it.click("all"));
    assert_eq!(desk.click("fire").say("advance 5"), "hello, hello");
    assert!(desk.click("stop all").shows("paused by stop"));
}

#[test]
fn the_space_plots_each_player_by_its_correlations_and_plays_it_at_a_click() {
    let desk = Desk::new("space", PIECE);
    desk.check_edit("song add low chain high", |it| it.click("sort"));
    let dot = |shape| if let Shape::Oval(rect, _) = shape { Some((rect.left + 4.0, rect.top + 4.0)) } else { None };
    let dots: Vec<_> = desk.shapes().into_iter().filter_map(dot).collect();
    let ([_, across], [up, _]) =
        (<[_; 2]>::try_from(&desk.places("1")[1..]).unwrap(), <[_; 2]>::try_from(desk.places("-1")).unwrap());
    assert!((dots[1].1 - across.1).abs() < 2.0 && (dots[1].0 - up.0).abs() < 2.0, "high is at -1 and 1: {dots:?}");
    assert!(dots[0].0 > dots[1].0 && dots[0].1 > dots[1].1);
    assert_eq!(desk.drag(&[dots[0]]).say(""), "note 60 64 1");
}

#[test]
fn no_clicking_and_typing_at_random_breaks_the_view_or_the_score() {
    let mut dice = Dice::new(1);
    for screen in ["shape", "hierarchy", "actions", "space"].repeat(3) {
        let desk = Desk::new(screen, PIECE);
        for _ in 0..300 {
            let stops = 1 + dice.below(3);
            let places: Vec<_> =
                (0..stops).map(|_| (dice.fraction() * 700.0 - 10.0, dice.fraction().powi(2) * 370.0 + 26.0)).collect();
            desk.drag(&places)
                .keys(["", "", "", "z", "x", "v", "1e300\n", "-1\n", "low\n", "\x08", " ", "é$;\n"][dice.below(12)]);
            desk.say(
                ["advance 7", "advance 1", "s remove 0 0", "s add 0.5 -1e9", "shape t 1", "t clone s"][dice.below(6)],
            );
        }
        assert!(desk.shows("stop all"));
        let score = desk.score();
        assert_eq!((desk.say("read state"), desk.score()).1, score);
    }
}
