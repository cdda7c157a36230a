//! Models too large for the oracle, whose cheapest plans have a known length.

use std::fmt::Write;

use gomax_core::{NoPlan, Options, Search, Strategy};

use crate::{atoms, compile, named, plan, replay};

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

/// A robot with two hands carries balls from room a to room b: 3n - 1 steps for an even n.
pub fn gripper(balls: usize) -> (String, String) {
    let mut text = String::from("literal in_a, in_b, free0, free1 state(in_a, free0, free1)\n");
    text += "operator ToB pre(in_a) post(!in_a, in_b) operator ToA pre(in_b) post(!in_b, in_a)\n";
    for n in 0..balls {
        writeln!(text, "literal a{n}, b{n}, held0_{n}, held1_{n} state(a{n})").unwrap();
        for (room, hand) in [("a", 0), ("a", 1), ("b", 0), ("b", 1)] {
            let (lies, held) = (format!("{room}{n}"), format!("held{hand}_{n}"));
            writeln!(
                text,
                "operator Pick_{lies}_{hand} pre(in_{room}, {lies}, free{hand}) post(!{lies}, !free{hand}, {held})"
            )
            .unwrap();
            writeln!(text, "operator Drop_{lies}_{hand} pre(in_{room}, {held}) post({lies}, free{hand}, !{held})")
                .unwrap();
        }
    }
    (text, each(balls, |n| format!("b{n} ")))
}

/// A tower of blocks is to be turned upside down: each block is lifted and put down once.
fn tower(blocks: usize) -> (String, String) {
    let mut text = format!("literal empty {}", each(blocks, |a| format!("literal clear{a}, table{a}, held{a} ")));
    for a in 0..blocks {
        writeln!(text, "operator Lift{a} pre(empty, clear{a}, table{a}) post(!empty, !clear{a}, !table{a}, held{a})")
            .unwrap();
        writeln!(text, "operator Put{a} pre(held{a}) post(empty, clear{a}, table{a}, !held{a})").unwrap();
        for b in (0..blocks).filter(|&b| b != a) {
            let on = format!("on{a}_{b}");
            writeln!(text, "literal {on} operator Stack_{on} pre(held{a}, clear{b}) post(!held{a}, !clear{b}, empty, clear{a}, {on})").unwrap();
            writeln!(
                text,
                "operator Take_{on} pre(empty, clear{a}, {on}) post(held{a}, clear{b}, !empty, !clear{a}, !{on})"
            )
            .unwrap();
        }
    }
    write!(text, "state({}empty, clear0, table{})", each(blocks - 1, |a| format!("on{a}_{}, ", a + 1)), blocks - 1)
        .unwrap();
    (text, each(blocks - 1, |a| format!("on{}_{a} ", a + 1)))
}

/// The plan's length, once it is seen to reach the goal.
fn length((model, goal): (String, String), strategy: Strategy) -> usize {
    let planner = compile(&model);
    replay(&planner, &plan(&planner, &goal, strategy, 0).unwrap(), &goal) as usize
}

#[test]
fn strips_problems_are_solved_optimally() {
    assert_eq!(length(gripper(8), Strategy::Astar), 23);
    assert_eq!(length(tower(24), Strategy::Astar), 48);
}

#[test]
fn ff_solves_far_larger_ones() {
    for strategy in [Strategy::Ff, Strategy::FfRandom] {
        assert!(length(gripper(100), strategy) >= 299);
        assert!(length(tower(50), strategy) >= 100);
    }
}

#[test]
fn a_desk_of_many_channels_is_planned_without_searching_their_interleavings() {
    // Each channel must be selected, and the desk unlocked, before its fader moves: 2 + 30 * (1 + 5) steps.
    let channel = |n| {
        format!(
            "var level{n}: 0..9 operator Fade{n}(by: {{1, -1}}) pre(open, selected = {n}) post(level{n} := level{n} + by)\n"
        )
    };
    let model = format!(
        "literal open var selected: -1..29 operator Lock post(!open) operator Unlock post(open)
         operator Select(n: 0..29) post(selected := n)\n{}",
        each(30, channel)
    );
    assert_eq!(length((model, each(30, |n| format!("level{n}=5 ")) + "!open"), Strategy::Astar), 182);
}

#[test]
fn an_operator_with_the_most_choices_is_searched() {
    let planner = compile("var x, y: 0..1023 operator Jump(a: 0..1023, b: 0..1023) pre(a >= b) post(x := a, y := b)");
    for strategy in [Strategy::Astar, Strategy::Ff] {
        assert_eq!(named(&planner, &plan(&planner, "x=1000 y=999", strategy, 0).unwrap()), ["Jump 1000 999"]);
    }
}

#[test]
fn conditions_on_early_parameters_spare_the_later_ones() {
    // Trying all 226,981 chords in each state would be far past the work that this limit allows.
    let planner = compile(
        "domain n: 36..96 var a, b, c: n state(a = 48, b = 52, c = 55)
         operator Go(p: n, q: n, r: n) pre(p < q, q < r, abs(p - a) <= 2, abs(q - b) <= 2, abs(r - c) <= 2) post(a := p, b := q, c := r)",
    );
    let mut options = Options::default();
    options.limit = 10_000;
    let goal = planner.model().goal(&atoms("a=56 b=60 c=63")).unwrap();
    let plan = Search::new(&planner, planner.model().start(), &goal, options).finish().unwrap();
    assert_eq!(named(&planner, &plan), ["Go 50 54 57", "Go 52 56 59", "Go 54 58 61", "Go 56 60 63"]);
}

#[test]
fn a_search_of_few_but_slow_states_gives_up_too() {
    // No square ends in 7, which only trying every choice shows.
    let planner = compile("var x: 0..999 operator Go(n: 0..1048575) post(x := (n + x) * (n + x) % 1000)");
    let mut options = Options::default();
    options.limit = 1000;
    let goal = planner.model().goal(&atoms("x=7")).unwrap();
    assert_eq!(Search::new(&planner, planner.model().start(), &goal, options).finish(), Err(NoPlan::WorkLimit(1000)));
}

#[test]
fn the_widest_domain_is_searched() {
    let planner = compile("var x: -16777216..16777216 operator Add(n: {1, 1000000}) post(x := x + n)");
    assert_eq!(plan(&planner, "x=-13777214", Strategy::Astar, 0).unwrap().steps.len(), 5);
    assert_eq!(plan(&planner, "x>16000000", Strategy::Ff, 0).unwrap().steps.len(), 33);
}

#[test]
fn huge_costs_are_exact_until_they_outgrow_64_bits() {
    let planner = compile(
        "var x: 0..9 operator Two post(x := x + 2) cost(8000000000000000001) operator One post(x := x + 1) cost(4000000000000000000)",
    );
    assert_eq!(named(&planner, &plan(&planner, "x=4", Strategy::Astar, 0).unwrap()), ["One"; 4]);
    assert_eq!(plan(&planner, "x=9", Strategy::Astar, 0), Err(NoPlan::CostLimit));
}

#[test]
fn a_limit_counts_the_states_visited() {
    // Only even values can be reached: 500 states.
    let planner = compile("var x: 0..999 operator Add(n: {2, -2}) post(x := x + n)");
    let goal = planner.model().goal(&atoms("x=7")).unwrap();
    for (limit, failure) in [(499, NoPlan::StateLimit(499)), (500, NoPlan::Unreachable)] {
        let mut options = Options::default();
        (options.strategy, options.limit) = (Strategy::Bfs, limit);
        assert_eq!(Search::new(&planner, planner.model().start(), &goal, options).finish(), Err(failure));
    }
}
