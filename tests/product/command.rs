//! The `gomax` command.

use std::{
    fs,
    io::Write,
    process::{Command, Stdio},
};

use serde_json::{Value, json};

use crate::{
    cases::{cases, encodings},
    messages::LADDER,
    support::{Folder, Pd, Rig},
};

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON: {}{}", self.out, self.err))
    }
}

pub fn gomax(arguments: &[&str], input: &[u8]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gomax"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// Runs a command on `model`, whose path goes after the first argument.
pub fn on(model: &str, arguments: &[&str], input: &[u8]) -> Run {
    let folder = Folder::new();
    let path = folder.write("model.gomax", model);
    gomax(&[&[arguments[0], path.to_str().unwrap()], &arguments[1..]].concat(), input)
}

#[test]
fn help_version_and_usage_errors() {
    let help = gomax(&["--help"], b"");
    assert!(
        help.code == 0 && ["check", "plan", "run", "export", "Exit codes"].iter().all(|word| help.out.contains(word))
    );
    assert_eq!(gomax(&["--version"], b"").out, format!("gomax {}\n", env!("CARGO_PKG_VERSION")));
    for arguments in [&[][..], &["plan", "model.gomax"], &["chek", "x"], &["plan", "m", "x", "--search", "dfs"]] {
        let run = gomax(arguments, b"");
        assert!(run.code == 2 && run.out.is_empty() && !run.err.is_empty(), "{arguments:?}");
    }
}

#[test]
fn check_counts_and_warns() {
    let run = on(LADDER, &["check"], b"");
    assert!(run.out.ends_with("ok, 3 operators, 2 variables, 2 literals, 888 states\n") && run.err.is_empty());
    let idle = on(
        "var x: 0..3 operator Far post(x := 9) operator Mute out(bang) operator Up post(x := 1)",
        &["check", "--json"],
        b"",
    )
    .json();
    let warnings = idle["warnings"].to_string();
    assert!(warnings.contains("'Far'") && warnings.contains("'Mute'") && !warnings.contains("'Up'"));
}

#[test]
fn check_points_at_the_error() {
    let model = "var clé: 0..9\noperator Up pre(clé > 0) post(cle := 1)";
    let run = on(model, &["check"], b"");
    assert!(run.code == 1 && run.out.is_empty());
    assert!(
        ["model.gomax:2:31", "did you mean 'clé'?", "^^^"].iter().all(|part| run.err.contains(part)),
        "{}",
        run.err
    );
    let error = on(model, &["check", "--json"], b"").json();
    assert_eq!([&error["error"], &error["line"], &error["column"]], [&json!("parse"), &json!(2), &json!(31)]);
    assert!(on("operator A pre(", &["check"], b"").err.contains("found the end of the file"));
}

#[test]
fn plan_prints_messages_steps_or_json() {
    assert_eq!(on(LADDER, &["plan", "key=61", "mode", "minor"], b"").out, "arm\nkey 61\nmode minor\n");
    assert_eq!(on(LADDER, &["plan", "--steps", "--from", "armed key=0", "key", "-2"], b"").out, "Step -1\nStep -1\n");
    let plan = on(LADDER, &["plan", "--json", "key=61"], b"").json();
    assert_eq!(plan["steps"][1], json!({ "operator": "Step", "arguments": [1], "cost": 1, "messages": [["key", 61]] }));
    assert_eq!(plan["state"], json!({ "armed": true, "stuck": false, "key": 61, "mode": "major" }));
}

#[test]
fn each_failure_has_its_exit_code() {
    for (goal, code, kind) in [("kye=1", 1, "goal"), ("stuck", 3, "unreachable"), ("key=0", 4, "limit")] {
        let run = on(LADDER, &["plan", "--limit", "9", goal], b"");
        assert!(run.code == code && run.out.is_empty() && run.err.starts_with("error: "));
        let run = on(LADDER, &["plan", "--limit", "9", "--json", goal], b"");
        assert_eq!((run.code, &run.json()["error"]), (code, &json!(kind)));
        let run = on(LADDER, &["run", "--strict"], format!("limit 9; goal {goal}\nstate").as_bytes());
        assert_eq!((run.code, run.out), (code, format!("= error {kind}\n")));
    }
    for command in ["check", "run", "export"] {
        let run = gomax(&[command, "absent.gomax"], b"");
        assert!(run.code == 1 && run.err.contains("absent.gomax"));
    }
}

#[test]
fn a_seed_gives_the_same_plan_as_in_pd() {
    let in_pd =
        Rig::new(LADDER).play(Pd::with_library(), &["> search bfs-random", "> seed 3", "> goal key=90 mode=minor"]);
    let printed = on(LADDER, &["plan", "--search", "bfs-random", "--seed", "3", "key=90 mode=minor"], b"").out;
    assert_eq!(printed.lines().collect::<Vec<_>>(), in_pd[3..in_pd.len() - 1]);
}

#[test]
fn run_plays_the_cases_from_input_in_any_encoding() {
    for (name, model, transcript) in cases() {
        let (sent, answers): (Vec<_>, Vec<_>) = transcript.lines().partition(|line| line.starts_with("> "));
        for input in encodings(&sent.iter().map(|line| format!("{}\r\n", &line[2..])).collect::<String>()) {
            let run = on(&model, &["run"], &input);
            assert_eq!((run.code, run.out.lines().collect::<Vec<_>>()), (0, answers.clone()), "{name}");
        }
    }
    assert_eq!(on(LADDER, &["run", "--json"], b"goal armed").out, "{\"plan\":[\"arm\"]}\n{\"status\":[\"done\",1]}\n");
}

#[test]
fn export_writes_a_file_but_never_over_the_model() {
    let folder = Folder::new();
    let paths = [folder.write("model.gomax", LADDER), folder.write("task.sas", "old")];
    let [model, task] = paths.each_ref().map(|path| path.to_str().unwrap());
    assert_eq!(gomax(&["export", model, "kye=3", "-o", task], b"").code, 1);
    assert_eq!(fs::read_to_string(task).unwrap(), "old");
    assert_eq!(gomax(&["export", model, "key=3", "-o", task], b"").code, 0);
    let printed = gomax(&["export", model, "key=3"], b"").out;
    assert!(printed.starts_with("begin_version\n3\n") && printed == fs::read_to_string(task).unwrap());
    assert_eq!(gomax(&["export", model, "key=3", "-o", model], b"").code, 1);
    assert_eq!(fs::read_to_string(model).unwrap(), LADDER);
    let huge = on("var a, b: 0..9999 operator Add post(a := a + b)", &["export", "a=1"], b"");
    assert!(huge.code == 1 && huge.err.contains("10,000,000"));
}
