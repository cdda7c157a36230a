//! Each message of `[gomax]`, and each way in which one can fail.

use crate::support::{Pd, Rig};

pub const LADDER: &str = "
    literal armed, stuck;
    var key: -10..100; var mode: {major, minor};
    operator Arm pre(!armed) out(arm) post(armed);
    operator Step(by: {1, -1}) pre(armed) out(key &(key + by)) post(key := key + by);
    operator Mode(to: {major, minor}) out(mode &(to)) post(mode := to);
    state(key = 60)";

#[test]
fn goals_take_every_spelling() {
    Rig::new(LADDER).check(
        "> goal armed\narm\n= done 1
         > goal key=61\nkey 61\n= done 1
         > goal key = 62\nkey 62\n= done 1
         > goal key 63\nkey 63\n= done 1
         > goal key= 64 mode minor\nkey 64\nmode minor\n= done 2
         > goal key ==64 armed 1 ! stuck stuck=0\n= done 0
         > goal key!=64\nkey 65\n= done 1
         > goal key < 65 mode != minor\nkey 64\nmode major\n= done 2
         > goal key<=63\nkey 63\n= done 1
         > goal key>63\nkey 64\n= done 1
         > goal key >= 65 key!=65 key<1000\nkey 65\nkey 66\n= done 2
         > list goal key 65\nkey 65\n= done 1
         > goal\n= done 0",
    );
}

#[test]
fn fractions_round_with_halves_up() {
    Rig::new(LADDER).check(
        "> set key 0.49\n> get key\n= value key 0
         > set key 0.5\n> get key\n= value key 1
         > set key=-1.5\n> get key\n= value key -1
         > set key -1.51\n> get key\n= value key -2
         > set armed key=100.4\n> goal key 98.5\nkey 99\n= done 1",
    );
}

#[test]
fn state_get_set_and_reset_send_nothing_on_the_left() {
    Rig::new(LADDER).check(
        "> set armed mode=minor key 3
         > state\n= state armed !stuck key=3 mode=minor
         > get mode stuck\n= value mode minor\n= value stuck 0
         > reset
         > get\n= value armed 0\n= value stuck 0\n= value key 60\n= value mode major",
    );
}

#[test]
fn without_a_model_everything_says_so() {
    let each = ["goal x=1", "set x=1", "get x", "state", "reset"];
    let lines = each.map(|message| format!("> {message}\n! '{message}': ...parse FILE...\n= error nomodel\n"));
    Rig::with_box("gomax", &[]).check(&format!("{}> parse\n! parse needs a file...\n= error file", lines.concat()));
}

/// Asserts that `message` fails with `kind` and one console line, and that the agent then goes on as before.
fn refusal(rig: &Rig, message: &str, console: &str, kind: &str) {
    let status = if kind.is_empty() { String::new() } else { format!("= error {kind}") };
    rig.check(&format!(
        "> set armed key=5\n> {message}\n! {console}\n{status}
         > state\n= state armed !stuck key=5 mode=major
         > goal key=6\nkey 6\n= done 1"
    ));
}

#[test]
fn bad_goals_and_facts_change_nothing() {
    let rig = Rig::new(LADDER);
    for (message, console, kind) in [
        ("goal mode=minor kye=3", "...unknown name 'kye'; did you mean 'key'?", "goal"),
        ("goal key=101", "...'101' is not a value of 'key', which takes -10..100...", "goal"),
        ("goal key 1e+30", "...is not a value of 'key'...", "goal"),
        ("goal key=high", "...'high' is not a value of 'key'...", "goal"),
        ("goal mode=minro", "...{major, minor}; did you mean 'minor'?", "goal"),
        ("goal mode!=dorian", "...'dorian' is not a value of 'mode'...", "goal"),
        ("goal mode<minor", "...no order; use = or !=", "goal"),
        ("goal key", "...'key' needs a value...", "goal"),
        ("goal !key", "...not a literal...", "goal"),
        ("goal armed=2", "...'2' is not a value of 'armed'...", "goal"),
        ("goal 60", "...expected a name, found '60'...", "goal"),
        ("set key=9 Mode=minor", "...did you mean 'mode'?", "goal"),
        ("set mode=minor key=101", "...is not a value of 'key'...", "goal"),
        ("set key>3", "...give it with =", "goal"),
        ("get key nothing", "...unknown name 'nothing'...", "goal"),
        ("goal key=9 stuck", "'goal key=9 stuck': no plan...", "unreachable"),
        ("goal key=9 !armed", "...no plan...", "unreachable"),
        ("goal key>100", "...no plan...", "unreachable"),
        ("goal key=1 key=2", "...no plan...", "unreachable"),
    ] {
        refusal(&rig, message, console, kind);
    }
}

#[test]
fn wrong_messages_give_one_line_and_change_nothing() {
    let rig = Rig::new(LADDER);
    for (message, console) in [
        ("gaol key=3", "no message 'gaol'; did you mean 'goal'?"),
        ("5", "no message 'float'; it takes parse, read, ..."),
        ("bang", "...send pace bang first"),
        ("3", "no message 'float'..."),
        ("%s%n", "no message '%s%n'..."),
        ("search astra", "...got 'astra'; did you mean 'astar'?"),
        ("search", "search takes one of astar, bfs, ff, astar-random, bfs-random, ff-random, and got nothing..."),
        ("limit 0", "limit takes a number of states, 1 or more, and got '0'"),
        ("limit many", "...got 'many'"),
        ("seed", "seed takes a number, and got nothing"),
        ("partial 1 2", "partial takes 0 or 1, and got '1 2'"),
        ("reset now", "reset takes no argument, and got 'now'"),
    ] {
        refusal(&rig, message, console, "");
    }
}

#[test]
fn a_file_that_fails_leaves_the_old_model_playing() {
    let rig = Rig::new(LADDER);
    let deep = format!("var x: 0..1 operator A pre({}x{} = 1)", "(".repeat(201), ")".repeat(201));
    for (content, console) in [
        ("var key: 0..9\noperator Up post(kee := 1)", "...bad.gomax:2:18: unknown name 'kee'; did you mean 'key'?"),
        ("{\\rtf1\\ansi var key: 0..9}", "...bad.gomax: this is an RTF file..."),
        ("#N canvas 0 0 450 300 12;", "...bad.gomax: this is a Pd patch..."),
        (&" ".repeat((16 << 20) + 1), "...over the limit of 16 MiB..."),
        (&deep, "...nests over 200 deep..."),
        ("var x: 0..16777217", "...bad.gomax:1:8: ...16,777,216..."),
        ("operator Wide(a: 0..1024, b: 1..1024)", "...over 1,048,576 parameter choices..."),
    ] {
        rig.folder.write("bad.gomax", content);
        refusal(&rig, "parse bad.gomax", console, "parse");
    }
    rig.folder.write("folder/inside", "");
    refusal(&rig, "parse absent.gomax", "cannot find the file absent.gomax; ...", "file");
    refusal(&rig, "parse folder", "cannot find the file folder; ...", "file");
    refusal(&rig, "parse /dev/zero", "cannot read /dev/zero: it is not an ordinary file...", "file");
}

#[test]
fn an_unreachable_goal_tells_of_an_operator_that_does_nothing() {
    Rig::new("var key: 0..9 operator Up out(&(key + 1))")
        .check("> goal key=1\n! ...operator 'Up'...\n= error unreachable");
}

#[test]
fn parse_alone_looks_again_for_the_file_in_the_box() {
    let missing = "! cannot find the file late.gomax...";
    Rig::with_box("gomax late.gomax", &[]).check(&format!("{missing}\n> parse\n{missing}\n= error file"));
}

#[test]
fn every_search_keeps_to_the_limit() {
    for search in gomax_core::Strategy::NAMES {
        Rig::new(LADDER).check(&format!(
            "> search {search}\n> limit 20
             > goal key=0\n! ...limit of 20 states; raise it...\n= error limit
             > state\n= state !armed !stuck key=60 mode=major
             > limit 1000\n> goal key=61\narm\nkey 61\n= done 2"
        ));
    }
}

#[test]
fn seeded_agents_agree_and_others_differ() {
    let mut rig = Rig::new("var x, y: 0..30 operator X out(x) post(x := x + 1) operator Y out(y) post(y := y + 1)");
    rig.add_agent("other", "var x, y: 0..30 operator X out(x) post(x := x + 1) operator Y out(y) post(y := y + 1)");
    for search in ["astar-random", "bfs-random", "ff-random"] {
        let plan = |agent: &str, first: &str| {
            let script =
                [&format!("search {search}"), first, "goal x=30 y=30"].map(|message| format!(">{agent} {message}"));
            let lines = rig.play(Pd::with_library(), &script);
            let steps = lines.iter().filter(|line| !line.starts_with('>') && !line.contains("done"));
            steps.map(|line| line.chars().last().unwrap()).collect::<String>()
        };
        assert_eq!(plan("main", "seed 7").len(), 60);
        assert_eq!(plan("main", "seed 7"), plan("other", "seed 7"));
        assert_ne!(plan("main", "seed 7"), plan("main", "seed 8"));
        assert_ne!(plan("main", "reset"), plan("main", "reset"));
    }
}
