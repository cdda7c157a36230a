//! The shape editor.

use gomax_objects::view::{Point, Shape, widgets::palette::LIVE};

use crate::desk::Desk;

fn desk() -> Desk {
    Desk::new("shape", "shape s 2; s add 1 60 2 62 3 64 4 70; s limits 1 50 74")
}

/// Where a value of a point lies, while 16 points are in sight.
fn at(point: u32, value: u32) -> Point {
    (139.0 + 33.4 * (f64::from(point) + 0.4), 328.0 - 10.0 * (f64::from(value) - 50.0))
}

fn points(pairs: &[(u32, u32)]) -> String {
    pairs.iter().map(|(duration, pitch)| format!("s add {duration} {pitch}\n")).collect()
}

#[test]
fn each_tool_makes_one_edit() {
    desk()
        .check_edit(&points(&[(1, 60), (2, 50), (3, 54), (4, 58), (4, 62), (4, 66)]), |it| {
            it.drag(&[at(1, 50), at(5, 66)])
        })
        .check_edit(&points(&[(1, 73), (2, 50)]), |it| it.click("replace").drag(&[at(0, 55), at(3, 73)]))
        .check_edit(&points(&[(2, 50), (2, 69), (3, 54)]), |it| it.click("insert").drag(&[at(2, 60), at(2, 69)]))
        .check_edit(&points(&[(2, 50), (3, 54)]), |it| it.click("erase").drag(&[at(2, 60), at(4, 60)]));
}

#[test]
fn the_buttons_and_keys_act_on_the_selection_or_else_on_all() {
    let desk = desk();
    desk.check_edit(&points(&[(1, 70), (2, 68), (3, 66), (4, 60)]), |it| it.click("invert"));
    desk.click("select").drag(&[at(2, 53), at(1, 51)]);
    desk.check_edit(&points(&[(1, 70), (2, 66), (3, 68), (4, 60)]), |it| it.click("reverse"))
        .check_edit(&points(&[(1, 70), (2, 61), (3, 63), (4, 60)]), |it| {
            it.click_beside("by", 20.0).keys("5\n").click("down")
        })
        .check_edit(&points(&[(3, 63), (2, 61), (3, 63), (4, 60)]), |it| it.click("copy").keys("v"))
        .check_edit(&points(&[(1, 70)]), |it| it.click("randomize"));
    let values = desk.say("s values 1");
    assert!(values.split(' ').skip(3).take(2).all(|value| ["51", "52", "53"].contains(&value)), "{values}");
    desk.check_edit(&points(&[(1, 70), (2, 61), (3, 63), (4, 60)]), |it| it.click("cut"));
    assert_eq!(desk.keys("zzzzzzzzzz").say("s values 1"), "values s 60 62 64 70");
}

#[test]
fn an_edit_leaves_the_other_dimensions_exact_and_the_player_playing() {
    let desk = Desk::new("shape", "shape s 2; s add 10.123456789012 60 10 62; s limits 1 50 74; player p s");
    assert_eq!(desk.click("play").say("advance 5"), "note 60 64 1");
    desk.check_edit("s add 10.123456789012 55\ns add 10 70", |it| it.drag(&[at(0, 55), at(1, 70)]));
    assert_eq!(desk.say("advance 5"), "note 60 0 1, note 70 64 1");
    let playheads = desk.shapes().into_iter().filter(
        |shape| matches!(shape, Shape::Rectangle(rect, style) if style.fill == Some(LIVE) && rect.contains(at(1, 70))),
    );
    assert_eq!(playheads.count(), 1);
}

#[test]
fn any_dimension_can_be_edited_after_zooming_and_panning() {
    let desk = Desk::new("shape", &format!("shape s 9; s add{}; s limits 8 50 74", " 60".repeat(9 * 255)));
    desk.click_beside("dimension", 42.0).keys("8\n");
    (0..4).for_each(|_| _ = desk.click("+"));
    let (_, y) = desk.place("fit");
    desk.drag(&[(300.0, y), (0.0, y)]).drag(&[at(1, 51)]).drag(&[(300.0, y), (900.0, y)]).drag(&[at(14, 72)]);
    assert_eq!(desk.say("s values 8"), format!("values s 60 51{} 72 60", " 60".repeat(251)));
}

#[test]
fn a_piece_can_be_begun_from_nothing() {
    let desk = Desk::new("shape", "tempo 120 12");
    desk.check_edit("shape shape1 3", |it| it.click("new shape")).drag(&[(150.0, 208.0), (190.0, 88.0)]).keys(" ");
    assert_eq!(desk.say("advance 6"), "note 66 80 1, note 66 0 1, note 84 80 1");
}

#[test]
fn a_long_shape_is_drawn_with_few_shapes_and_sent_only_when_it_changes() {
    let desk = Desk::new("shape", &format!("shape s 2; s add{}; player p s", " 1 60 1 72".repeat(10_000)));
    assert!(desk.shapes().len() < 150);
    // A copy of the shape takes an allocation for each of its 20,000 points.
    let heap = allocation_counter::measure(|| _ = desk.say("p start; advance 5"));
    assert!(heap.count_total < 2000, "{heap:?}");
}
