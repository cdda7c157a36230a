//! A model in Max's text editor.

use std::fs;

use super::{
    documents::ODD,
    pieces::{open, starting},
};
use crate::{
    messages::LADDER,
    support::{Folder, Max, studio::Studio},
};

/// Its box is number 1. The files `odd.txt` and `wrong.txt` are there to be typed.
fn agent(text: &str) -> Studio {
    let studio = Studio::new(text, 0..1);
    studio.folder.write("piece.gomax", LADDER);
    studio.folder.write("odd.txt", ODD);
    studio.folder.write("wrong.txt", "literal said\n\noperator Say post(sad)");
    studio
}

fn read(studio: &Studio, name: &str) -> String {
    fs::read_to_string(studio.folder.path(name)).unwrap()
}

#[test]
fn saving_writes_the_models_file_exactly_and_plays_it() {
    for (text, max) in
        [("gomax piece", Max::new().checking_memory()), ("gomax -async 1 piece", Max::new().with("-timer"))]
    {
        let studio = agent(text);
        let script = "max dblclick 1; 2000 max editor 1 copy shown.txt; max editor 1 type odd.txt; max editor 1 save
                      2000 max editor 1 title; main goal said; 2000 max editor 1 close cancel; max editor 1 title; max dirty";
        let mut console = studio.play_in(max, script);
        assert_eq!((read(&studio, "shown.txt"), read(&studio, "piece.gomax")), (LADDER.into(), ODD.into()));
        assert!(console.remove(0).starts_with("post: gomax: piece.gomax: It compiles"));
        let remark = "piece.gomax: It compiles, with 1 operators.";
        assert_eq!(
            console,
            [&format!("post: gomax: {remark}"), &format!("editor: {remark}"), "out: odd", "editor: closed", "dirty: 0"]
        );
    }
}

#[test]
fn a_mistakes_line_is_in_the_title_and_the_console_and_the_old_model_plays_on() {
    let script = "max dblclick 1; max editor 1 type wrong.txt; max editor 1 save; max editor 1 title; main goal armed";
    let console = agent("gomax piece").play_in(Max::new(), script);
    assert!(starting("editor: piece.gomax: Line 3: ", &console).iter().any(|line| line.contains("sad")), "{console:?}");
    assert_eq!(starting("post: gomax: piece.gomax: Line 3: ", &console).len(), 1, "{console:?}");
    assert_eq!((starting("error: gomax: ", &console).len(), console.last().unwrap().as_str()), (1, "out: arm"));
}

#[test]
fn an_empty_box_offers_a_model_and_what_is_typed_goes_into_the_patcher() {
    let studio = agent("gomax");
    let script = "max dblclick 1; max editor 1 save; main goal key=61; max editor 1 type odd.txt; max editor 1 save
                  max dirty; max save a.maxpat";
    let console = studio.play_in(Max::new(), script);
    assert!(console.contains(&"out: 61".into()) && console.contains(&"dirty: 1".into()), "{console:?}");
    open(Max::new(), &studio.folder, "a.maxpat", "max dblclick 1; max editor 1 copy back.txt");
    assert_eq!(read(&studio, "back.txt"), ODD);
}

#[test]
fn closing_asks_about_typed_text() {
    for (answer, file, is_closed) in [("save", ODD, true), ("discard", LADDER, true), ("cancel", LADDER, false)] {
        let studio = agent("gomax piece");
        let script =
            format!("max dblclick 1; max editor 1 type odd.txt; max editor 1 close {answer}; max editor 1 title");
        let console = studio.play_in(Max::new(), &script);
        assert_eq!(starting("question", &console), ["question: Save the changes to this text?"]);
        assert_eq!(
            (read(&studio, "piece.gomax"), console.contains(&"editor: closed".into())),
            (file.into(), is_closed)
        );
        assert_eq!(studio.folder.path("gomax-unsaved-1.txt").exists(), !is_closed, "{answer}");
    }
}

#[test]
fn typed_text_that_nobody_can_be_asked_about_goes_into_a_new_file() {
    let studio = agent("gomax piece");
    for (end, number) in ["free 1", "close", "quit", "editor 1 vanish"].into_iter().zip(1..) {
        let console = studio
            .play_in(Max::new().checking_memory(), &format!("max dblclick 1; max editor 1 type odd.txt; max {end}"));
        let name = format!("gomax-unsaved-{number}.txt");
        assert!(matches!(&starting("error", &console)[..], [line] if line.ends_with(&name)), "{console:?}");
        assert_eq!((read(&studio, &name), read(&studio, "piece.gomax")), (ODD.into(), LADDER.into()));
    }
}

#[test]
fn a_new_model_shows_in_the_window_unless_that_would_lose_typed_text() {
    let studio = agent("gomax piece");
    let script = "max dblclick 1; main read odd.txt; max editor 1 copy followed.txt; max editor 1 type wrong.txt
                  main read piece; max dblclick 1; max editor 1 copy kept.txt; max editor 1 close discard
                  main read odd.txt; max editor 1 title";
    let console = studio.play_in(Max::new().with("-timer"), script);
    assert_eq!((read(&studio, "followed.txt"), read(&studio, "kept.txt")), (ODD.into(), read(&studio, "wrong.txt")));
    assert_eq!(console.last().unwrap(), "editor: closed");
}

#[test]
fn a_model_from_the_packages_media_is_never_overwritten() {
    let (studio, package) = (agent("gomax shipped"), Folder::new());
    let shipped = package.write("media/shipped.gomax", LADDER);
    let max = Max::new().with("-package").with(package.path("")).with("-path").with(package.path("media"));
    let console =
        studio.play_in(max, "max dblclick 1; max editor 1 type odd.txt; max editor 1 save; main goal said; max dirty");
    assert_eq!(console[console.len() - 2..], ["out: odd", "dirty: 1"]);
    assert_eq!(fs::read_to_string(shipped).unwrap(), LADDER);
}
