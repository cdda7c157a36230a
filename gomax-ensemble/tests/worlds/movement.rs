//! Bodies against the equations of motion.

use gomax_ensemble::{Report, Vector};

use crate::rig::*;

/// A walker with 2 m/s² of friction.
fn on_rough_ground(arguments: &str) -> Rig {
    Rig::new(&format!("Environment/World PARAMETER friction_coefficient 0.2 | + Voice A {arguments}"))
}

#[test]
fn an_acceleration_lasts_for_its_duration_to_a_part_of_a_tick() {
    let mut rig = Rig::new("+ Voice A | Environment/MOVEMENT WALK :AGENT a :ACC (2;-4;6) :DUR 0.5003");
    assert_near(rig.run(2.0).place("A"), Vector::new(2.0, -4.0, 6.0) * (0.5003 * (2.0 - 0.5003 / 2.0)), 1e-9);
}

#[test]
fn friction_stops_a_coasting_agent_and_holds_back_a_driven_one() {
    let mut rig = on_rough_ground(":X-Legs.VEL 3 4");
    assert_near(rig.run(1.0).place("A"), at(0.6, 0.8) * (5.0 - 1.0), 1e-9);
    assert_near(rig.run(2.0).place("A"), at(0.6, 0.8) * (25.0 / 4.0), 1e-9);
    assert_near(on_rough_ground(":X-Legs.ACC 0 5").run(2.0).place("A"), at(0.0, 0.5 * 3.0 * 4.0), 1e-9);
    assert_eq!(on_rough_ground(":X-Legs.ACC 0 1.99").run(1.0).place("A"), Vector::ZERO);
}

#[test]
fn friction_helps_a_brake_and_then_resists_the_way_back() {
    // It stops at 7 m/s² after 5/7 s, and comes back at 3.
    let expected = 25.0 / 14.0 - 1.5 * (2.0_f64 - 5.0 / 7.0).powi(2);
    assert_near(on_rough_ground(":X-Legs.VEL 5 :X-Legs.ACC -5").run(2.0).place("A"), at(expected, 0.0), 1e-9);
}

#[test]
fn a_walk_keeps_its_velocity_and_a_transport_keeps_only_that() {
    assert_near(on_rough_ground("").send("A WALK :VEL (1 2) :DUR 1.5").run(2.0).place("A"), at(1.5, 3.0), 1e-9);
    let mut rig = Rig::new("+ Voice A | A/Legs WALK :ACC 2");
    assert_near(rig.run(1.0).send("A TRANSPORT :POS (0;7)").run(1.0).place("A"), at(2.0, 7.0), 1e-9);
    assert_near(rig.send("Environment/MOVEMENT STOP :AGENT A").run(1.0).place("A"), at(2.0, 7.0), 1e-9);
}

#[test]
fn an_agent_turns_while_it_stands() {
    let mut rig = Rig::new("+ Voice A | Environment/MOVEMENT ROTATE :AGENT A :ANG_VEL (0;0;2) :DUR 0.5");
    assert!((rig.run(1.0).world.body("A").unwrap().heading() - 1_f64.to_degrees()).abs() < 1e-9);
}

#[test]
fn waypoints_are_reached_on_time_round_after_round_whatever_the_friction() {
    let mut rig = on_rough_ground(":X-Route.waypoints (300;400;0) 0.2013:(0;0;0) 0.2987 :X-Route.loop TRUE");
    // A quarter of the time takes it an eighth of the way.
    assert_near(rig.run(0.05).place("A"), at(300.0, 400.0) * 2.0 * (0.05_f64 / 0.2013).powi(2), 1e-9);
    assert_near(rig.run(9.95).place("A"), Vector::ZERO, 1e-6);
    assert_near(rig.run(0.202).place("A"), at(300.0, 400.0), 0.01);
}

#[test]
fn commands_replace_extend_and_clear_waypoints() {
    let mut rig = Rig::new(
        "+ Voice A :X-Route.waypoints (9;9) 5 | A/Route WALK :POS (1;0;0) :TIME 1 | A/Route ADD_WAYPOINT :wp (1 2) :time 1",
    );
    assert_near(rig.run(1.0).place("A"), at(1.0, 0.0), 1e-9);
    assert_near(rig.run(0.5).send("A/Route STOP").run(2.0).place("A"), at(1.0, 1.0), 1e-9);
    assert_near(rig.send("A ADD_WAYPOINT (3 3) 0.5").run(3.0).place("A"), at(3.0, 3.0), 1e-9);
}

#[test]
fn a_looped_cube_wraps_places_and_a_flat_world_has_no_height() {
    let space = "Environment/World PARAMETER form cube:10:loop | Environment/World PARAMETER dimensions 2";
    assert_near(
        Rig::new(&format!("{space} | + Voice A :X-Legs.VEL 7 -13 5")).run(1.0).place("A"),
        at(-3.0, -3.0),
        1e-9,
    );
}

#[test]
fn walls_and_other_agents_block_only_if_the_world_asks() {
    let script = "Environment ADD_OBSTACLE w (3 -1) (3 1) | + Voice Still :X-POSITION 0 4 :X-RADIUS 1
                  + Voice A :X-Legs.VEL 1000 | + Voice B :X-POSITION 0 1 :X-Legs.VEL 0 5 | + Voice C :X-POSITION 0 -2 :X-Legs.VEL 5";
    assert_near(Rig::new(script).run(1.0).place("A"), at(1000.0, 0.0), 1e-6);
    let mut rig = Rig::new(script);
    rig.send("Environment/World PARAMETER collisions true").run(1.0);
    for (name, place) in [("A", at(2.75, 0.0)), ("B", at(0.0, 2.75)), ("C", at(5.0, -2.0)), ("Still", at(0.0, 4.0))] {
        assert_near(rig.place(name), place, 1e-4);
    }
    assert_near(rig.send("A WALK :VEL -1").run(1.0).place("A"), at(1.75, 0.0), 1e-4);
}

#[test]
fn a_place_is_told_after_each_order_and_at_each_period_while_it_moves() {
    let mut rig = Rig::new("+ Voice A :X-POSITION 1 2 3");
    let (agent, position) = (String::from("A"), Vector::new(1.0, 2.0, 3.0));
    let announcement =
        [Report::Agent { agent: agent.clone(), is_receiver: false, position }, Report::Position { agent, position }];
    assert_eq!(rig.world.reports(), announcement);
    assert_eq!(rig.run(0.25).world.reports(), []);
    assert_eq!(rig.send("A WALK :VEL 1 :DUR 0.3").world.reports(), announcement[1..]);
    // At 0.3, 0.4, 0.5 and 0.6 s.
    assert_eq!((0..100).map(|_| rig.run(0.01).world.reports().len()).sum::<usize>(), 4);
}

#[test]
fn a_walk_or_a_stop_ends_a_route_and_a_jump_only_bends_it() {
    for (order, end) in [
        ("Environment/MOVEMENT WALK :AGENT W :POS (0 5) :TIME 1", at(0.0, 5.0)),
        ("Environment/MOVEMENT STOP :AGENT W", at(5.0, 0.0)),
        ("W WALK :VEL (0 1) :DUR 2", at(5.0, 2.0)),
        ("W TRANSPORT (-7 7)", at(0.0, 10.0)),
    ] {
        let mut rig = Rig::new("+ Voice W :X-Route.waypoints (10) 2:(0 10) 2 :X-Route.loop true");
        rig.run(1.0).send(order).run(1.0);
        assert_eq!((rig.place("W") - at(10.0, 0.0)).length() < 1e-9, order.contains("TRANSPORT"), "{order}");
        assert_near(rig.run(2.0).place("W"), end, 1e-9);
    }
}
