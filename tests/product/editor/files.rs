//! Reading, saving, and what is never lost.

use std::fs;

use super::{GLIDING_SAMPLE, SAMPLE, desk::Desk};
use crate::support::source;

const SPARE: &str = "piece.gomax.unsaved";

#[test]
fn its_own_file_reads_the_same_however_it_was_saved() {
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{feff}{SAMPLE}").encode_utf16().flat_map(order).collect();
    let respelled = [
        format!("\u{feff}{SAMPLE}"),
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.replace(' ', "\u{a0}"),
        SAMPLE.replace("  ", "\t").replace(" = ", "=").replace(';', ""),
        SAMPLE.replace("\noperator", "\nOPERATOR").replace("out(", "Out ("),
    ];
    let encoded = [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), SAMPLE.chars().map(|c| c as u8).collect()];
    for bytes in respelled.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(Desk::new(Some(&bytes)).saved(), SAMPLE);
    }
    let shipped = fs::read_to_string(source("models/moods.gomax")).unwrap();
    assert_eq!(Desk::new(Some(shipped.as_bytes())).shows("Click a scene").saved(), shipped);
}

#[test]
fn a_value_changed_by_hand_is_kept_and_what_cannot_be_is_asked_about() {
    let retuned = SAMPLE.replace("level 0.3", "level 0.250, pan -1");
    assert_eq!(Desk::new(Some(retuned.as_bytes())).view("store more; undo").saved(), retuned);
    for addition in
        ["// louder on Friday", "literal muted", "operator Panic out(stop) post(scene := dawn)", "state(scene = midi)"]
    {
        let text = format!("{SAMPLE}{addition}");
        let desk = Desk::new(Some(text.as_bytes()));
        assert_eq!(desk.shows("has edits by hand").saved(), text);
        assert_eq!(desk.shows("would be lost").click("cancel").file("piece.gomax"), text);
        assert_eq!(desk.click("save").click("overwrite").file("piece.gomax"), SAMPLE);
    }
}

#[test]
fn the_second_format_reads_whole_and_an_addition_to_it_is_noticed() {
    let respelled = GLIDING_SAMPLE.replace("ms = 500", "(ms == 500)").replace("cost( price )", "COST(price) /**/");
    for text in [GLIDING_SAMPLE, &respelled] {
        assert_eq!(Desk::new(Some(text.as_bytes())).shows("Click a scene").saved(), GLIDING_SAMPLE);
    }
    for (old, new) in [("gomax.glide 0", "gomax.glide 30"), ("ms = 500", "ms >= 500"), ("level 1,", "level &(price),")]
    {
        let text = GLIDING_SAMPLE.replace(old, new);
        assert_eq!(Desk::new(Some(text.as_bytes())).shows("has edits by hand").saved(), text);
    }
}

#[test]
fn it_reads_comments_and_addresses_as_the_agent_does() {
    let commented = SAMPLE.replace("level 0.3,", "level /* ) , quiet */ 0.3,");
    let desk = Desk::new(Some(commented.as_bytes()));
    assert_eq!(desk.shows("has edits by hand").click("save").click("overwrite").file("piece.gomax"), SAMPLE);
    let addressed = SAMPLE.replace("level 0.3,", "/mixer/*/mute 1, level 0.3,");
    let desk = Desk::new(Some(addressed.as_bytes()));
    assert_eq!(desk.shows("has edits by hand").click("save").click("overwrite").file("piece.gomax"), SAMPLE);
}

#[test]
fn a_spare_with_a_syntax_error_gives_back_its_other_scenes() {
    let desk = Desk::new(None);
    desk.folder.write(SPARE, SAMPLE.replace("operator midi(", "operator midi(("));
    let saved = desk.open("").click("restore").saved();
    assert!(saved.contains("{none, dawn, été}") && saved.contains("été is drawn at 65 5"), "{saved}");
}

#[test]
fn another_file_is_never_overwritten_unasked() {
    let desk = Desk::new(Some(SAMPLE.as_bytes()));
    let (changed, newer) = (SAMPLE.replace("0.3", "0.4"), SAMPLE.replace("scenes 1", "scenes 3"));
    for (name, text, reason) in [
        ("mine.gomax", "var key: 0..9", "was not made by this editor"),
        ("newer.gomax", &newer, "was not made by this editor"),
        ("other.gomax", &changed, "holds other scenes"),
        ("piece.gomax", &changed, "has changed since it was read"),
    ] {
        desk.folder.write(name, text);
        assert!(desk.view(&format!("store; write {name}")).shows(reason).said().contains(reason));
        assert_eq!(desk.file(name), text);
    }
}

#[test]
fn saving_under_another_name_leaves_the_first_file_and_moves_the_agent() {
    let desk = Desk::new(Some(SAMPLE.as_bytes()));
    desk.view("store dusk").click("piece.gomax").retype("no folder/x").shows("cannot write x.gomax");
    desk.click("piece.gomax").retype("second été").shows("[gomax second été.gomax]");
    assert_eq!((desk.file("piece.gomax"), desk.file(SPARE)), (SAMPLE.into(), String::new()));
    desk.folder.write("third.gomax.unsaved", SAMPLE);
    desk.view("write third").shows("were not saved");
    assert!(desk.agent("parse; goal scene dusk").said().ends_with("done 1"));
}

#[test]
fn unsaved_work_outlasts_the_view_the_patch_and_another_model() {
    let desk = Desk::new(Some(SAMPLE.as_bytes()));
    let is_told = || desk.said().contains("piece.gomax has unsaved changes; they are kept in");
    desk.view("store dusk").delete_view().add_view().shows("revert piece.gomax not in").shows("dusk *");
    desk.folder.write("keys.gomax", "var key: 0..9");
    desk.agent("parse keys").shows("key");
    assert!(is_told());
    desk.agent("parse piece").click("restore").shows("dusk").open("piece.gomax").shows("were not saved");
    assert!(desk.view("store night").said().contains("restore or discard it first"));
    assert!(desk.click("restore").click("dusk").said().ends_with("done 1"));
    desk.agent("parse").click("discard").open("piece.gomax").shows("Click a scene");
    assert_eq!(
        (desk.file("piece.gomax"), desk.file(SPARE), desk.said()),
        (SAMPLE.into(), String::new(), String::new())
    );
}

#[test]
fn work_that_was_never_saved_comes_back_and_a_spare_that_cannot_be_kept_is_told_of() {
    let desk = Desk::new(None);
    desk.view("level 1; store loud").open("").click("restore").click("save").open("").said();
    assert_eq!(desk.click("loud").said(), "level 1, = done 1");
    fs::create_dir(desk.folder.path(SPARE)).unwrap();
    desk.view("store louder").shows("no spare copy can be kept");
    desk.folder.write("keys.gomax", "var key: 0..9");
    assert!(desk.agent("parse keys").said().ends_with("there is no spare copy of them"));
}

#[test]
fn two_views_show_one_map_and_a_watched_file_is_followed() {
    let desk = Desk::new(Some(SAMPLE.as_bytes()));
    desk.add_view().view("store dusk").wait(1).delete_view().shows("dusk").click("undo").agent("watch 1");
    desk.folder.write("piece.gomax", SAMPLE.replace("dawn", "aube"));
    crate::session::eventually(|| desk.wait(5).agent("plan scene aube").said().contains("planned").then_some(()))
        .unwrap();
    desk.shows("aube");
}
