//! Arrows that take time. The desk's clock moves 50 ms at a time, and so do the values.

use super::{GLIDING_SAMPLE, SAMPLE, desk::Desk};
use crate::support::Rig;

/// In the scene low.
fn sample() -> Desk {
    let desk = Desk::new(Some(GLIDING_SAMPLE.as_bytes()));
    assert_eq!(desk.agent("goal scene low").said(), "level 0, mute 1, wave saw 2, ctl 0 7 1, = done 1");
    desk
}

/// So many even steps after `from`, of which the last is `to`.
fn line(from: f64, to: f64, steps: usize) -> Vec<f64> {
    (1..=steps).map(|step| from + (to - from) * step as f64 / steps as f64).collect()
}

/// Asserts that the numbers after `prefix` are those of the `parts`, one after another.
#[track_caller]
fn assert_values(said: &str, prefix: &str, parts: &[&[f64]]) {
    let number = |message: &str| message.strip_prefix(prefix)?.split_whitespace().next()?.parse::<f64>().ok();
    let (found, expected): (Vec<_>, _) = (said.split(", ").filter_map(number).collect(), parts.concat());
    let agree = found.len() == expected.len() && found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-5);
    assert!(agree, "expected {expected:?}\nfound {found:?}\nin {said}");
}

#[test]
fn a_performer_makes_the_sample_from_nothing() {
    let desk = Desk::new(None);
    desk.view("level 0.4; level 0; mute 1; wave saw 2; list 0 7 1; store low");
    desk.view("level 1; mute 0; wave sine 6; list 90 7 1; store high; level 0; store far");
    desk.join("low", "high").click_beside("glide ms", 50.0).keys("1000\n").shows("1000 ms").click("both ways");
    desk.click_beside("glide ms", 130.0).keys("500\n").shows("500 ms").view("glide high far 200");
    desk.click("any to any").click_beside("cost", 30.0).keys("9\n").click_beside("glide ms", 50.0).keys("100\n");
    assert_eq!(desk.saved(), GLIDING_SAMPLE);
    assert_eq!(desk.said(), "");
}

#[test]
fn numbers_glide_and_symbols_and_toggles_change_at_the_start() {
    let said = sample().click("high").wait(25).said();
    assert!(said.starts_with("level 0, mute 0, wave sine 2, ctl 0 7 1, "), "{said}");
    assert!(said.ends_with("level 1, wave sine 6, ctl 90 7 1, = done 1"), "{said}");
    assert_values(&said, "level", &[&[0.0], &line(0.0, 1.0, 20)]);
    assert_values(&said, "wave sine", &[&[2.0], &line(2.0, 6.0, 20)]);
    assert_values(&said, "mute", &[&[0.0]]);
    let midi: Vec<_> = (0..=20).map(|step| (4.5 * f64::from(step)).round()).collect();
    let found: Vec<f64> =
        said.split(", ").flat_map(|it| it.strip_prefix("ctl ")?.split(' ').next()?.parse().ok()).collect();
    assert!(found.len() == midi.len() && found.iter().zip(midi).all(|(a, b)| a.fract() == 0.0 && (a - b).abs() <= 1.0));
}

#[test]
fn the_user_says_which_controls_glide() {
    let desk = sample();
    let said = desk.click("~").view("glide-control mute 1").click("high").wait(25).said();
    assert_values(&said, "level", &[&[1.0]]);
    assert_values(&said, "mute", &[&[1.0], &line(1.0, 0.0, 20)]);
    assert!(desk.saved().contains("// the control level jumps\n// the control mute glides\n"));
    assert_eq!(desk.view("undo; undo").saved(), GLIDING_SAMPLE);
}

#[test]
fn a_route_plays_each_glide_in_turn_and_with_a_pace_on_the_next_beat() {
    for (pace, pause) in [(0, 0), (500, 0), (600, 4)] {
        let desk = sample();
        let said = desk.agent(&format!("pace {pace}")).click("far").wait(19).said();
        assert_values(&said, "level", &[&[0.0], &line(0.0, 1.0, 20)[..19]]);
        let said = desk.wait(pause + 4).said();
        assert_values(&said, "level", &[&[1.0, 1.0], &line(1.0, 0.0, 4)[..3]]);
        assert_eq!(desk.wait(1).said(), "level 0, = done 2");
    }
}

#[test]
fn a_glide_starts_where_a_hand_has_left_the_control() {
    let desk = sample();
    let said = desk.view("level 0.6").click("high").wait(20).said();
    assert_values(&said, "level", &[&[0.6], &line(0.6, 1.0, 20)]);
    // An agent that is made later learns it from the view.
    desk.view("level 0.2").replace_agent("piece.gomax").agent("set scene low").said();
    assert_values(&desk.click("high").wait(20).said(), "level", &[&[0.2], &line(0.2, 1.0, 20)]);
}

#[test]
fn a_control_that_is_moved_on_the_way_goes_on_from_there_and_a_late_echo_changes_nothing() {
    let desk = sample();
    desk.click("high").wait(10).said();
    assert_values(&desk.view("level 0.4").wait(5).said(), "level", &[&line(0.5, 0.75, 5)]);
    assert_values(&desk.view("level 0.1").wait(5).said(), "level", &[&line(0.1, 1.0, 5)]);
}

#[test]
fn another_goal_turns_round_from_where_the_controls_are() {
    let desk = sample();
    desk.agent("pace 5000").click("high").wait(8).said();
    assert_values(&desk.click("low").wait(15).said(), "level", &[&[0.4], &line(0.4, 0.0, 10)]);
}

#[test]
fn a_second_click_and_an_edit_leave_a_glide_running() {
    let desk = sample();
    desk.click("far").wait(4).click("far").wait(4).view("glide high far 100").wait(22);
    assert_values(&desk.said(), "level", &[&[0.0], &line(0.0, 1.0, 20), &[1.0, 0.5, 0.0]]);
}

#[test]
fn stop_leaves_the_controls_where_they_are_and_the_same_goal_finishes_the_glide() {
    let desk = sample();
    desk.click("high").wait(5).said();
    assert_eq!(desk.click("stop").wait(30).shows("0.25 level").said(), "= stopped");
    let said = desk.click("high").wait(30).shows("1 level").said();
    assert_values(&said, "level", &[&line(0.25, 1.0, 15)]);
    assert!(said.ends_with("= done 0"), "{said}");
    desk.click("low").wait(5).click("stop").view("store half");
    assert!(desk.saved().contains("level 0.5, gomax.glide 0, mute 1, gomax.glide &(ms), wave saw 4, ctl 45 7 1"));
}

#[test]
fn a_route_waits_for_a_bang_after_each_glide() {
    let desk = sample();
    let said = desk.agent("pace bang; goal scene far; bang").wait(40).said();
    assert_values(&said, "level", &[&[0.0], &line(0.0, 1.0, 20)]);
    assert_values(&desk.agent("bang").wait(10).said(), "level", &[&[1.0], &line(1.0, 0.0, 4)]);
}

#[test]
fn a_search_in_the_background_gives_the_same_glide() {
    let said = sample().agent("async 1").click("far").wait(40).said();
    assert_values(&said, "level", &[&[0.0], &line(0.0, 1.0, 20), &[1.0], &line(1.0, 0.0, 4)]);
    assert!(said.ends_with("= done 2"), "{said}");
}

#[test]
fn a_time_near_the_top_stays_clear_of_the_buttons() {
    let desk = sample();
    for scene in ["high", "far"] {
        let (x, _) = desk.place(scene);
        desk.drag(desk.place(scene), (x, 0.0));
    }
    assert!(desk.place("200 ms").1 > desk.place("far").1);
}

#[test]
fn a_jump_ends_a_glide() {
    let desk = sample();
    desk.click("high").wait(5).said();
    assert_eq!(
        desk.click("jump here").wait(30).said(),
        "= stopped, level 1, mute 0, wave sine 6, ctl 90 7 1, = done 1"
    );
}

#[test]
fn the_first_glide_of_an_old_map_starts_from_its_scene_and_the_last_takes_the_second_format_with_it() {
    let desk = Desk::new(Some(SAMPLE.as_bytes()));
    desk.agent("goal scene dawn").view("glide dawn midi 300").said();
    assert_values(&desk.click("midi").wait(9).said(), "level", &[&[0.3], &line(0.3, 0.6, 6)]);
    assert!(desk.view("glide-control wave 0").saved().starts_with("// gomax scenes 2"));
    assert_eq!(desk.view("glide dawn midi 0").saved(), SAMPLE);
}

#[test]
fn a_bad_time_is_refused_and_a_control_may_still_be_called_glide() {
    let desk = sample();
    for (message, cause) in [
        ("glide low high -1", "a time from 0 to 3,600,000 ms, and got 'low high -1'"),
        ("glide low high", "takes two scenes and a time"),
        ("glide low hihg 5", "there is no scene 'hihg'; did you mean 'high'?"),
        ("glide low low 5", "from low to itself"),
        ("glide-control pan 1", "there is no control 'pan'"),
        ("any-to-any 1 1e9", "takes 0 or 1, and if wanted a time"),
        ("gomax.glide 5", "needs the word gomax.glide for itself"),
    ] {
        let said = desk.view(message).said();
        assert!(said.contains(cause), "{said}");
    }
    assert_eq!(desk.saved(), GLIDING_SAMPLE);
    assert!(desk.view("glide 50; store far").saved().contains("glide 50"));
}

#[test]
fn a_plain_agent_glides_every_20_ms_in_both_hosts() {
    Rig::new(GLIDING_SAMPLE).check(
        "> goal scene far\nlevel 0\nmute 0\nwave sine 6\nctl 90 7 1\n= done 1
         > goal scene high\nlevel 0\nmute 0\nwave sine 6\nctl 90 7 1
         >50 main stop\nlevel 0.2\nlevel 0.4\n= stopped
         >500 main goal scene high
         >70 main state\nlevel 0.6\nlevel 0.8\nlevel 1\n= done 0\n= state scene=high",
    );
}

#[test]
fn a_paced_master_waits_for_a_glide() {
    let mut rig = Rig::new("literal over; operator Go out(goal up, after) post(over)");
    let model = "literal up; operator Up out(gomax.glide 0, x 0, gomax.glide 40, x 8) post(up)";
    let sub_agent = rig.add_agent("sub", model);
    let route = rig.patch.object("route after");
    rig.patch.connect(rig.agent, 0, route, 0);
    rig.patch.connect(route, 1, sub_agent, 0);
    rig.check(
        "> pace 10\n> goal over\ngoal up\nsub: x 0\nsub: x 0
         >100 main state\nsub: x 4\nsub: x 8\nsub=: done 1\nafter\n= done 1\n= state over",
    );
}

#[test]
fn controls_that_echo_a_glide_to_the_view_do_not_bend_it_in_either_host() {
    let mut rig = Rig::with_box("gomax piece", &[("piece.gomax", GLIDING_SAMPLE)]);
    let view = rig.patch.chain(&["r view", "gomax_gui piece"]);
    rig.patch.connect(rig.agent, 0, view, 0);
    rig.check(
        "> bind piece\n>100 main set scene far\n>view level 0.5
         > goal scene high\nlevel 0.5\nmute 0\nwave sine 6\nctl 90 7 1
         >200 main state\nlevel 0.6\nlevel 0.7\nlevel 0.8\nlevel 0.9\nlevel 1\n= done 1\n= state scene=high",
    );
}
