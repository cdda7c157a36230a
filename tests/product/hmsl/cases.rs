//! The transcripts in `tests/cases/hmsl`, most of which come from the original program.

use std::fs;

use super::rig;
use crate::support::{Host, Max, Pd, source};

fn agree(found: &str, expected: &str) -> bool {
    let are_alike = |(found, expected): (&str, &str)| match (found.parse::<f64>(), expected.parse::<f64>()) {
        (Ok(found), Ok(expected)) => (found - expected).abs() <= 1e-4,
        _ => found == expected,
    };
    found.split(' ').count() == expected.split(' ').count() && found.split(' ').zip(expected.split(' ')).all(are_alike)
}

fn check_all<H: Host>(host: fn() -> H) {
    let paths: Vec<_> = fs::read_dir(source("tests/cases/hmsl")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() > 10);
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let expected: Vec<_> = text.lines().filter(|line| !line.starts_with("//")).collect();
        let (complaints, found): (Vec<_>, Vec<_>) =
            rig().play(host(), &expected).into_iter().partition(|line| line.starts_with("! "));
        let is_right = found.len() == expected.len() && found.iter().zip(&expected).all(|(a, b)| agree(a, b));
        assert!(is_right, "{}:\n{}", path.display(), found.join("\n"));
        assert_eq!(complaints.len(), text.matches("= error").count(), "one console line for each error");
    }
}

#[test]
fn every_case_plays_in_pd() {
    check_all(Pd::with_library);
}

#[test]
fn every_case_plays_in_max_from_either_thread() {
    check_all(Max::new);
    check_all(|| Max::new().with("-timer"));
}
