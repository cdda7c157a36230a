//! Arrays, rules and the messages for phrases, in the object, the command, OSC and the C API.

use std::process::Command;

use super::{STAIRS, outside::Server};
use crate::{
    c_api::Installed,
    command::on,
    support::{Folder, Host, Max, Pd, Rig, run},
};

const FADERS: &str = "var level[1..3]: 0..9; literal mute[1..2]; define load = sum(level); always( load <= 9 )
    operator Fade(i: 1..3, by: {1, -1}) out(&(i) &(level[i] + by)) post(level[i] := level[i] + by)";

const KEYS: &str = "var key: 48..72 always(abs(key - was(key)) in 1..4) state(key = 60)
    operator Play(next: 48..72) out(&(next)) post(key := next) cost(abs(next - key))";

/// Two draws, of which only the first has to pass through 50.
const DRAWS: [&str; 8] = [
    "seed 7",
    "steps 12 12",
    "variety 2",
    "order 1",
    "style key 60 62 64 62 60",
    "via 5 key=50",
    "goal key=67",
    "goal key=67",
];

#[test]
fn elements_and_whole_arrays_are_set_asked_for_and_reported() {
    Rig::new(FADERS).check(
        "> set level 1 2 3 mute[2]\n> get level[2] mute\n= value level[2] 2\n= value mute[1] 0\n= value mute[2] 1
         > goal level[1] 2 load<=6\n1 2\n2 1\n= done 2
         > state\n= state level[1]=2 level[2]=1 level[3]=3 !mute[1] mute[2]
         > goal level 5 5 0\n! ...no plan...\n= error unreachable
         > why level 5 5 0\n= why level[1]=5 level[2]=5\n= rule load <= 9\n= values level[1] 0 1 2 3 4\n= values level[2] 0 1 2 3 4
         > goal level 5 5\n! ...takes 3 values...\n= error goal",
    );
}

#[test]
fn steps_last_and_a_via_is_for_one_goal() {
    Rig::new(STAIRS).check(
        "> steps 4\n> via 1 n=1\n> via 2 n<1\n> plan n=0\n= step Step 1\n= step Step -1\n= step Step 1\n= step Step -1\n= planned 4
         > goal n=0\nat 1\nat 0\nat 1\nat 0\n= done 4\n> goal n=0\nat 1\nat 2\nat 1\nat 0\n= done 4
         > goal n=1\n! ...no plan...\n= error unreachable\n> why n=1\n= why n=1\n= values n 0 2 4
         > nearest 1\n> goal n=9\nat 1\nat 2\nat 3\nat 4\n= near n=9\n= done 4
         > via 1 n=9\n> why n=4\n= why via\n> via\n> steps 1 3\n> goal n=5\nat 5\n= done 1\n> steps 0\n> goal n=5\n= done 0",
    );
}

#[test]
fn a_bad_setting_is_refused_and_leaves_the_old_one() {
    Rig::new(STAIRS).check(
        "> steps 3\n> steps -1\n! steps takes...\n> steps 5 4\n! steps takes...\n> steps 100001\n! ...100,000...\n> steps\n! ...got nothing
         > variety -1\n! variety takes...\n> order 4\n! order takes 1, 2 or 3...\n> over bang\n! over takes...
         > via 0 n=1\n! ...as in via 8 key=67\n= error goal\n> via 2\n! ...\n= error goal\n> via 2 m=1\n! ...unknown name 'm'...\n= error goal
         > style m 1 2\n! ...unknown name 'm'...\n= error goal\n> style n up\n! ...'up' is not a value of 'n'...\n= error goal
         > goal n=1\nat 1\nat 2\nat 1\n= done 3",
    );
}

#[test]
fn over_spreads_a_blended_plan_evenly() {
    Rig::new(FADERS).check(
        "> blend 1\n> over 300\n> goal level 2 2 0\n1 1\n>99\n>2\n2 1\n>98\n>2\n1 2\n>98\n>2\n2 2\n= done 4
         > goal level[3] 1\n3 1\n= done 1
         > goal level[3] 4\n3 2\n>149\n>2\n3 3\n> pace 10\n>11\n3 4\n= done 3",
    );
}

#[test]
fn a_plan_that_is_made_again_counts_on_from_what_has_gone_out() {
    Rig::new(STAIRS).check(
        "> over 500\n> steps 6\n> via 4 n=4\n> goal n=4\nat 1\n>101\nat 2
         > set n=6\n>98\n>2\nat 5\n>100\nat 4\n>100\nat 5\n>98\n>2\nat 4\n= done 4",
    );
    // Two steps are left for the last 200 ms, in the place of one.
    Rig::new(STAIRS)
        .check("> over 400\n> goal n=3\nat 1\n>201\nat 2\n> set n=1\n>98\n>2\nat 2\n>98\n>2\nat 3\n= done 2");
}

fn drawn_in(host: impl Host, mode: &str) -> Vec<String> {
    let mut script = vec![mode.to_string()];
    script.extend(DRAWS.iter().flat_map(|message| {
        [format!("> {message}"), if message.starts_with("goal") { ">20000" } else { ">1" }.into()]
    }));
    let mut lines = Rig::new(KEYS).play(host, &script);
    lines.retain(|line| !line.starts_with('>'));
    lines
}

#[test]
fn a_seed_draws_the_same_phrases_everywhere() {
    let drawn = drawn_in(Pd::with_library(), "> async 0");
    assert_eq!(
        [&drawn[4], &drawn[11], &drawn[12], &drawn[24], &drawn[25]],
        ["50", "67", "= done 12", "67", "= done 12"]
    );
    let keys: Vec<i32> = drawn.iter().filter_map(|line| line.parse().ok()).collect();
    assert!(
        keys.windows(2).all(|pair| (1..=4).contains(&pair[0].abs_diff(pair[1]))) && keys[..12] != keys[12..],
        "{keys:?}"
    );
    assert_eq!(drawn_in(Pd::with_library(), "> async 1"), drawn);
    assert_eq!(drawn_in(Max::new(), "> async 0"), drawn);

    assert_eq!(on(KEYS, &["run", "--strict"], DRAWS.join("\n").as_bytes()).out.lines().collect::<Vec<_>>(), drawn);
    let options = [
        "--seed",
        "7",
        "--length",
        "12",
        "--variety",
        "2",
        "--order",
        "1",
        "--style",
        "key 60 62 64 62 60",
        "--via",
        "5 key=50",
    ];
    assert_eq!(
        on(KEYS, &[&["plan", "key=67"], &options[..]].concat(), b"").out.lines().collect::<Vec<_>>(),
        drawn[..12]
    );

    let (installed, folder) = (Installed::new(), Folder::new());
    let (player, model) =
        (installed.compile(&["cc"], "tests/c/player.c", "gomax-static"), folder.write("m.gomax", KEYS));
    for budget in ["0", "100"] {
        let printed = run(Command::new(&player).arg(&model).arg(budget).args(DRAWS));
        assert_eq!(printed.lines().filter(|line| !line.starts_with('>')).collect::<Vec<_>>(), drawn);
    }

    let server = Server::new(&model, &[]);
    let client = server.client();
    DRAWS.iter().for_each(|message| client.send(&format!("/gomax/{message}")));
    for line in &drawn {
        assert_eq!(
            client.receive(),
            line.strip_prefix("= ").map_or(format!("/gomax/out {line}"), |status| format!("/gomax/{status}"))
        );
    }
}

#[test]
fn the_command_and_c_give_each_step_its_time_and_refuse_bad_settings() {
    let timed = "0 1 1\n100 2 1\n200 1 2\n300 2 2\n";
    assert_eq!(on(FADERS, &["plan", "level 2 2 0", "--blend", "--over", "300"], b"").out, timed);
    assert_eq!(on(FADERS, &["plan", "level 2 2 0", "--over", "300", "--json"], b"").json()["steps"][3]["time"], 300.0);
    for (option, value) in
        [("--length", "9..8"), ("--via", "level[1]=1"), ("--variety", "-1"), ("--order", "0"), ("--over", "NaN")]
    {
        assert_eq!(on(FADERS, &["plan", "load=1", option, value], b"").code, 2, "{option}");
    }

    let (installed, folder) = (Installed::new(), Folder::new());
    let (player, model) =
        (installed.compile(&["cc"], "tests/c/player.c", "gomax-static"), folder.write("m.gomax", FADERS));
    let refused = ["steps 9 8", "via 1 x=1", "variety nan", "style x 1", "style x", "order 4", "over -1"];
    let taken = [
        "via 1 load=0",
        "via",
        "style level 1 2",
        "style level[1]",
        "style",
        "blend 1",
        "over 300",
        "goal level 2 2 0",
    ];
    let printed = run(Command::new(&player).arg(&model).arg("0").args(refused).args(taken));
    assert_eq!(printed.matches("= error").count(), refused.len(), "{printed}");
    assert!(printed.ends_with(&format!("{timed}= done 4\n")), "{printed}");
}
