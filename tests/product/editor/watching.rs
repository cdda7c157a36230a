//! What the view shows of an agent at work.

use gomax_objects::view::widgets::palette::{ACCENT, LIVE};

use super::{SAMPLE, desk::Desk};

#[test]
fn the_route_lights_up_as_it_is_walked() {
    let desk = Desk::new(Some(SAMPLE.as_bytes()));
    let lit = || (desk.lines(LIVE), desk.lines(ACCENT));
    desk.agent("set scene dawn; pace 500").click("été");
    assert_eq!(lit(), (1, 1));
    desk.wait(10);
    assert_eq!(lit(), (2, 0));
    desk.agent("set scene dawn");
    assert_eq!(lit(), (0, 0));
    desk.click("été").click("stop");
    assert_eq!(lit(), (1, 0));
    assert!(desk.wait(20).agent("state").said().ends_with("= stopped, = state scene=midi"));
    desk.agent("pace 0; set scene dawn; goal scene été");
    assert_eq!(lit(), (2, 0));
}

#[test]
fn a_walk_follows_an_edit_that_is_made_on_the_way() {
    let desk = Desk::new(Some(SAMPLE.as_bytes()));
    desk.agent("set scene dawn; pace 500").click("été").view("forget wave").said();
    assert_eq!(desk.wait(9).said(), "");
    assert_eq!(desk.wait(1).said(), "level 1, ctl 64 7 1, = done 1");
}

#[test]
fn any_other_model_shows_its_state_and_its_plan() {
    let model = "literal armed; var key: 60..72; operator Up(by: 1..2) post(key := key + by)";
    let desk = Desk::new(Some(model.as_bytes()));
    desk.shows("0 armed 60 key no plan yet").agent("pace 200; goal key 65");
    desk.shows("61 key plan: step 1 of 3 1 Up 1 2 Up 2 3 Up 2")
        .wait(8)
        .shows("65 key the last plan ended after step 3");
    assert!(
        desk.view("level 1; store; write")
            .said()
            .ends_with("piece.gomax is not a model of scenes, so it is only shown")
    );
    assert_eq!(desk.file("piece.gomax"), model);
    desk.delete_agent().wait(6).shows("No [gomax] is called piece");
    desk.folder.write("piece.gomax", "var");
    desk.open("piece.gomax").shows("Mend piece.gomax");
}

#[test]
fn a_huge_model_and_plan_make_short_reports() {
    let literals: String = (0..5000).map(|number| format!("literal l{number};")).collect();
    let desk = Desk::new(Some(format!("var n: 0..9000; {literals} operator Up post(n := n + 1)").as_bytes()));
    desk.agent("goal n 3000").shows("the first 96 of 5001").shows("3000 Up");
    desk.agent("pace 100; goal n 9000").wait(200).shows("step 101 of 6000").shows("101 Up 102 Up");
    // A report of all 5,001 facts or 6,000 steps would take an allocation or two for each.
    let heap = allocation_counter::measure(|| _ = desk.wait(4));
    assert!(heap.count_total < 5000, "{heap:?}");
}
