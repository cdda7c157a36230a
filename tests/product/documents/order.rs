//! Random runs of messages leave the same files with `async 1` as without.

use std::collections::BTreeMap;

use gomax_core::Dice;

use super::*;

const RUNS: u64 = 8;
const STEPS: usize = 24;

/// An object in the subpatch `box`, which receives `main`, with a view that receives `view`.
struct Subject {
    boxes: [&'static str; 2],
    ending: &'static str,
    /// A file, in which `#` stands for a number.
    document: String,
    /// What is sent on creation, in which `#` stands for the switch of `async`.
    set_up: &'static str,
    /// What a run is drawn from. `#` stands for a number, and `?` for the name of a file.
    steps: Vec<String>,
}

fn steps(list: &[&str]) -> Vec<String> {
    list.iter().map(|step| step.to_string()).collect()
}

/// Types a message in the bottom line of `[hmsl_gui]`.
fn typed(text: &str) -> String {
    let keys = text.chars().map(|key| if key == '#' { "5#".into() } else { u32::from(key).to_string() });
    let keys: String = keys.chain(["10".into()]).map(|code| format!("pd-box key 1 {code} 0;")).collect();
    format!("pd-box mouse 320 385 1 0; pd-box mouseup 320 385 1; {keys}")
}

/// Returns the files that the run leaves.
fn play(subject: &Subject, seed: u64, is_async: bool) -> BTreeMap<String, String> {
    let (mut dice, folder) = (Dice::new(seed), Folder::new());
    for (name, number) in [("a", "1"), ("b", "2")] {
        folder.write(&format!("{name}.{}", subject.ending), subject.document.replace('#', number));
    }
    folder.write(&format!("broken.{}", subject.ending), "<not a document");
    let [object, view] = subject.boxes;
    // Either may be the older, and so be deleted first.
    let mut boxes = [format!("r main; pd-box obj 800 60 {object}"), format!("r view; pd-box obj 20 20 {view}")];
    boxes.rotate_left(seed as usize % 2);
    let create = format!(
        "pd-box obj 900 0 {}; pd-box obj 900 0 {}; pd-box connect 0 0 1 0; pd-box connect 2 0 3 0; pd-box vis 1; {}; 100",
        boxes[0],
        boxes[1],
        subject.set_up.replace('#', if is_async { "1" } else { "0" })
    );
    let (mut scripts, mut patch) = (vec![create.clone()], Patch::default());
    patch.object("pd box");
    for _ in 0..STEPS {
        let step = match dice.below(subject.steps.len() + 2) {
            0 if dice.below(2) == 0 => format!("pd-box clear; {create}"),
            0 => {
                scripts.push(create.clone());
                continue;
            }
            1 => dice.below(20).to_string(),
            choice => subject.steps[choice - 2].clone(),
        };
        let (number, name) = (dice.below(8).to_string(), ["a", "b", "c", "d", "broken"][dice.below(5)]);
        *scripts.last_mut().unwrap() += &format!("; {}", step.replace('#', &number).replace('?', name));
    }
    for script in scripts {
        Pd::with_library().play(&folder, &patch, &lines(&format!("{script}; pd quit")));
    }
    let names = fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names = names.filter(|name| name != "script.txt");
    names.map(|name| (name.clone(), fs::read_to_string(folder.path(&name)).unwrap())).collect()
}

fn check(subject: &Subject) {
    let runs = std::env::var("DOCUMENT_RUNS").map_or(RUNS, |runs| runs.parse().unwrap());
    let mut versions = Vec::new();
    for seed in 0..runs {
        let expected = play(subject, seed, false);
        assert_eq!(play(subject, seed, true), expected, "seed {seed}");
        versions.extend(expected.into_iter().filter(|(name, _)| name.ends_with(subject.ending)).map(|file| file.1));
    }
    versions.sort();
    versions.dedup();
    assert!(versions.len() > 5, "the runs have saved nothing new");
}

#[test]
fn models() {
    check(&Subject {
        boxes: ["gomax a", "gomax_gui piece"],
        ending: "gomax",
        document: SCENES.replace("level 0.3", "level #"),
        set_up: "main async #; main bind piece; view level 1",
        // Each object keeps its own order, so an edit in the view first waits for the agent.
        steps: steps(&[
            "main read ?",
            "main parse ?",
            "main parse",
            "main write ?",
            "main revert",
            &format!("{LOADED} view store s#; main write ?"),
        ]),
    });
}

#[test]
fn scenes() {
    for set_up in ["main async #; main bind piece; view level 1", "view async #; main bind piece; view level 1"] {
        check(&Subject {
            boxes: ["gomax a", "gomax_gui piece"],
            ending: "gomax",
            document: SCENES.replace("level 0.3", "level #"),
            set_up,
            steps: steps(&[
                "view read ?",
                "view write ?",
                "view write",
                "view level #; view store s#",
                "view glide dawn midi #00",
                "view undo",
                "view redo",
                "view revert",
            ]),
        });
    }
}

#[test]
fn scores() {
    let mut steps =
        steps(&["main read ?", "main write ?", "main revert", "main tune add # 70", "view undo", "view redo"]);
    steps.push(typed("tune add 9 #"));
    check(&Subject {
        boxes: ["hmsl a", "hmsl_gui piece"],
        ending: "hmsl",
        document: SCORE.replace("100 62", "100 6#"),
        set_up: "main async #; main bind piece",
        steps,
    });
}

#[test]
fn worlds() {
    check(&Subject {
        boxes: ["ensemble~ 1 2 a", "ensemble_gui"],
        ending: "xml",
        document: WORLD.replace("(2;3;0)", "(#;3;0)"),
        set_up: "main async #; main seed 1; pd dsp 1",
        steps: steps(&[
            "main read ?",
            "main write ?",
            "main revert",
            "main pos A # 0 0",
            "main /ensemble/Environment CREATE_AGENT Walker B#",
            "main /ensemble/Environment DESTROY_AGENT B#",
        ]),
    });
}

#[test]
fn tables() {
    check(&Subject {
        boxes: ["grcontrol 3 2 2", "print"],
        ending: "txt",
        document: include_str!("../../../gomax-learn/tests/format-1.txt")
            .replace("learn 0", "learn 1")
            .replace("1.5", "#"),
        set_up: "main async #; main seed 1",
        steps: steps(&["main read ?", "main write ?", "main revert", "main 1 1 #; main 2 0 #", "main init #"]),
    });
}
