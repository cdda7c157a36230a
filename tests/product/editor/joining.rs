//! Scenes that are joined any to any.

use gomax_objects::view::widgets::palette::FAINT;

use super::{SAMPLE, desk::Desk};

/// With a control `at` that holds the number of each scene.
fn desk_of(names: &[&str]) -> Desk {
    let desk = Desk::new(None);
    for (number, name) in names.iter().enumerate() {
        desk.view(&format!("at {}; store {name}", 10 * number));
    }
    desk
}

#[test]
fn one_click_joins_every_pair_and_later_scenes_with_no_line_drawn() {
    let names = ["a", "b", "c", "d"];
    let desk = desk_of(&names[..3]);
    desk.click("any to any").view("at 30; store d");
    assert_eq!(desk.lines(FAINT), 0);
    for from in names {
        for (number, to) in names.into_iter().enumerate().filter(|(_, to)| *to != from) {
            let said = desk.agent(&format!("set scene {from}")).click(to).said();
            assert_eq!(said, format!("at {}, = done 1", 10 * number));
        }
    }
    assert!(desk.click("any to any").click("a").shows("no arrows lead").said().ends_with("error unreachable"));
}

#[test]
fn it_takes_one_line_for_each_scene_and_leaves_the_arrows_as_they_were() {
    let desk = Desk::new(Some(SAMPLE.as_bytes()));
    let saved = desk.view("any-to-any 1").saved();
    assert_eq!(saved.lines().count(), SAMPLE.lines().count() + 1 + 3, "{saved}");
    assert_eq!(desk.open("piece.gomax").shows("any scene to any other").view("any-to-any 0").saved(), SAMPLE);
    assert_eq!(desk.view("undo").saved(), saved);
}

#[test]
fn an_arrow_keeps_its_own_time_unless_it_costs_more() {
    let desk = desk_of(&["a", "b"]);
    desk.view("any-to-any 1 100; glide b a 200");
    assert_eq!(desk.click("a").wait(9).said(), "at 10, at 7.5, at 5, at 2.5, at 0, = done 1");
    assert_eq!(desk.click("b").wait(9).said(), "at 0, at 5, at 10, = done 1");
    desk.click("200 ms").click_beside("cost", 30.0).keys("2\n");
    assert_eq!(desk.click("a").wait(9).said(), "at 10, at 5, at 0, = done 1");
}

#[test]
fn scenes_may_have_the_names_that_the_second_format_uses() {
    let desk = desk_of(&["ms", "any_to_any", "ms_"]);
    let saved = desk.view("any-to-any 1 100").saved();
    assert_eq!(desk.open("piece.gomax").shows("Click a scene").saved(), saved);
    assert_eq!(desk.click("ms").click("ms_").wait(2).said(), "at 0, = done 1, at 0, at 10, at 20, = done 1");
}

#[test]
fn the_fullest_map_is_joined_and_reads_back() {
    let desk = Desk::new(None);
    (0..64).for_each(|number| _ = desk.view(&format!("at {}; store", 2 * number)));
    (2..=64).for_each(|from| _ = desk.view(&format!("glide scene{from} scene1 {}", 50 * from)));
    let saved = desk.view("any-to-any 1 100").saved();
    assert!(saved.lines().all(|line| line.len() <= 120), "{saved}");
    assert_eq!(desk.open("piece.gomax").shows("Click a scene").saved(), saved);
    let said = desk.agent("goal scene scene3; goal scene scene64").wait(1).said();
    assert_eq!(said, "at 4, = done 1, at 4, at 65, at 126, = done 1");
}
