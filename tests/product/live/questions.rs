//! `plan`, `nearest` and `why`.

use crate::support::Rig;

/// `key` moves in whole tones, and only the minor mode goes above 64.
const TONES: &str = "
    literal broken; var key: 60..70; var mode: {major, minor, dorian};
    operator Tone(by: {2, -2}) pre(key + by <= 64 || mode = minor) out(key &(key + by)) post(key := key + by)
    operator Mode(to: {major, minor}) pre(key <= 64) out(mode &(to)) post(mode := to)";

#[test]
fn plan_lists_the_steps_and_changes_nothing() {
    Rig::new(TONES).check(
        "> plan key=66\n= step Tone 2\n= step Tone 2\n= step Mode minor\n= step Tone 2\n= planned 4
         > plan key=60\n= planned 0\n> plan key=61\n! 'plan key=61': no plan...\n= error unreachable
         > state\n= state !broken key=60 mode=major
         > pace 100\n> goal key=64\nkey 62\n> async 1\n> plan key=60\n>5\n= step Tone -2\n= planned 1\n>100\nkey 64\n= done 2",
    );
}

#[test]
fn a_random_plan_is_the_one_that_was_listed() {
    let rig = Rig::new("var n: 0..9 operator Up(by: 1..3) out(step Up &(by)) post(n := n + by)");
    let script = ["> search bfs-random", "> plan n=8", "> plan n=8", "> goal n=8"];
    let lines = rig.play(crate::support::Pd::with_library(), &script);
    let steps: Vec<_> =
        lines.iter().map(|line| line.trim_start_matches("= ")).filter(|line| line.starts_with("step")).collect();
    assert!(steps.len() == 9 && steps[..3] == steps[3..6] && steps[..3] == steps[6..], "{lines:?}");
}

#[test]
fn nearest_leaves_no_dead_spot() {
    Rig::new(TONES).check(
        "> nearest 1\n> goal key 63\nkey 62\n= near key=63\n= done 1
         > goal key 64\nkey 64\n= done 1
         > plan key 99 mode=major\n= near key=99\n= planned 0
         > goal key 99\nmode minor\nkey 66\nkey 68\nkey 70\n= near key=99\n= done 4
         > goal broken mode=dorian key<69\nkey 68\n= near broken mode=dorian\n= done 1
         > goal mode=lydian\n! ...\n= error goal
         > nearest 0\n> goal key 63\n! ...\n= error unreachable\n> goal key 99\n! ...\n= error goal",
    );
}

#[test]
fn why_names_the_fewest_conditions_and_what_is_left_to_each() {
    let transcript = |wait: &str| {
        format!(
            "> why !broken key=68 mode=major\n{wait}= why key=68 mode=major\n= values key 60 62 64\n= values mode minor
             > why mode=minor key=63\n{wait}= why key=63\n= values key 60 62 64 66 68 70
             > why broken\n{wait}= why broken\n= values broken 0
             > why key=68\n{wait}= reachable\n> why kee=1\n! ...did you mean 'key'...\n= error goal"
        )
    };
    Rig::new(TONES).check(&transcript(""));
    Rig::new(TONES).check(&format!("> async 1\n{}", transcript(">20000\n")));
    Rig::new("var n: 0..999 operator Up pre(n < 500) post(n := n + 1) operator Leap post(n := 700)")
        .check("> why n=600\n= why n=600\n= values n 0..500 700");
}
