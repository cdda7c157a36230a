//! The transcripts in `tests/cases`, in every form in which a model may be saved.

use std::fs;

use crate::support::{Pd, Rig, source};

/// Each case's name, model and transcript.
pub fn cases() -> Vec<(String, String, String)> {
    let paths = fs::read_dir(source("tests/cases")).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: std::path::PathBuf| {
        let text = |extension| fs::read_to_string(path.with_extension(extension)).unwrap();
        (path.file_stem().unwrap().to_str().unwrap().into(), text("gomax"), text("txt"))
    };
    let cases: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "txt")).map(read).collect();
    assert!(!cases.is_empty());
    cases
}

/// `text` in every encoding.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let windows_1252 = |c: char| match c {
        'œ' => 0x9c,
        '€' => 0x80,
        _ => u8::try_from(c).expect("a character of Latin-1"),
    };
    vec![
        text.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        text.chars().map(windows_1252).collect(),
    ]
}

#[test]
fn every_case_plays_the_same_however_its_model_is_saved() {
    for (name, model, transcript) in cases() {
        let operators = model.lines().filter(|line| line.to_lowercase().starts_with("operator ")).count();
        let rig = Rig::with_box("gomax", &[]);
        let mut expected = Vec::new();
        let line_ends = ["\n", "\r\n", "\r"].map(|end| model.replace('\n', end));
        let blanks = line_ends.iter().flat_map(|text| [" ", "\t", "\u{a0}"].map(|blank| text.replace(' ', blank)));
        for (form, bytes) in blanks.flat_map(|text| encodings(&text)).enumerate() {
            rig.folder.write(&format!("form{form}.gomax"), bytes);
            let search = ["astar", "bfs"][form % 2];
            expected.extend([
                format!("> search {search}"),
                format!("> parse form{form}.gomax"),
                format!("= parsed {operators}"),
            ]);
            expected.extend(transcript.lines().map(String::from));
        }
        let mut found = rig.play(Pd::with_library(), &expected);
        let lines = found.len();
        found.retain(|line| !line.starts_with("! "));
        assert_eq!(found, expected, "{name}");
        assert_eq!(
            lines - found.len(),
            found.iter().filter(|line| line.starts_with("= error")).count(),
            "one console line for each error"
        );
    }
}

#[test]
fn the_benchmark_goals_cost_what_fast_downward_found() {
    for entry in fs::read_dir(source("benches/goals")).unwrap() {
        let path = entry.unwrap().path();
        let model = source("models").join(path.with_extension("gomax").file_name().unwrap());
        for line in fs::read_to_string(&path).unwrap().lines() {
            let (cost, goal) = line.split_once(' ').unwrap();
            let plan = crate::command::gomax(&["plan", "--json", model.to_str().unwrap(), goal], b"").json();
            assert_eq!(plan["cost"].to_string(), cost, "{}: {goal}", path.display());
        }
    }
}
