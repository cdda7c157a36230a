//! Models as a newcomer writes them, from the benchmark, in a real Pd.

use std::{fmt::Write, fs};

use crate::support::{Pd, Rig, studio::Studio};

fn read(name: &str) -> String {
    fs::read_to_string(format!("{}/benches/natural/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// In these models every step costs 1, so the cost beside each goal is the length of its plan.
#[test]
fn hard_goals_of_each_kind_are_planned_or_refused() {
    for name in ["synth12", "knobs4", "ringing10", "drums16", "sources", "allinterval"] {
        let (mut script, mut expected) = (Vec::new(), Vec::new());
        for line in read(&format!("{name}.goals")).lines() {
            let (cost, goal) = line.split_once('\t').unwrap();
            if !cost.starts_with("<=") {
                script.extend(["> reset".into(), format!("> goal {goal}")]);
                expected.push(if cost == "none" { "= error unreachable".into() } else { format!("= done {cost}") });
            }
        }
        let mut found = Rig::new(&read(&format!("{name}.gomax"))).play(Pd::with_library(), &script);
        found.retain(|line| line.starts_with('='));
        assert_eq!(found, expected, "{name}");
    }
}

/// Above a cutoff of 100 the resonance must be 60 or less, and it starts at 90.
#[test]
fn a_slider_is_swept_across_the_edge_of_a_rule_while_sound_runs() {
    const MS_PER_VALUE: usize = 20;
    let mut studio = Studio::new("hsl 128 15 0 127 0 0 empty empty empty 0 0 0 10", 0..0);
    studio.folder.write("synth12.gomax", read("synth12.gomax"));
    let slider = studio.object;
    studio.object =
        studio.patch.hang(slider, 0, &["goal cutoff $1(", "gomax synth12.gomax", "route cc", "route 24 25"]);
    let studio = studio.recording(0);

    let sweep: Vec<_> = (90..=127).chain((90..127).rev()).collect();
    let mut script = String::new();
    for value in &sweep {
        writeln!(script, "{MS_PER_VALUE} main {value}").unwrap();
    }
    let frame_after = |values: usize| (values * MS_PER_VALUE + MS_PER_VALUE / 2) * studio.rate as usize / 1000;
    let take = studio.record(frame_after(sweep.len() + 1), &script);

    assert_eq!(take.console, [""; 0]);
    for (index, &value) in sweep.iter().enumerate() {
        assert_eq!(take.left[frame_after(index + 1)], f64::from(value));
    }
    let is_safe = |(&cutoff, &resonance): (&f64, &f64)| cutoff <= 100.0 || (1.0..=60.0).contains(&resonance);
    assert!(take.left.iter().zip(&take.right).all(is_safe));
}
