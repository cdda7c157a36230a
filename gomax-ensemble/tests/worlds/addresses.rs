//! Verbs and words within an address, and address patterns.

use gomax_ensemble::{AddressPattern, Command};

use crate::rig::*;

#[test]
fn trailing_parts_of_an_address_are_leading_words() {
    for (line, x, y) in [
        ("Anna/TRANSPORT 1 2 0", 1.0, 2.0),
        ("Anna TRANSPORT 1 2 0", 1.0, 2.0),
        ("Anna/transport 1 2", 1.0, 2.0),
        ("Anna TRANSPORT 1 2", 1.0, 0.0),
        ("Anna/Legs/TRANSPORT/3 4 0 90", 3.0, 4.0),
        ("Anna/TRANSPORT/:POS 5 6", 5.0, 6.0),
        ("Environment/MOVEMENT/TRANSPORT/:AGENT/Anna/:POS 7 8", 7.0, 8.0),
        ("Anna/WALK/:TIME/0.05/:POS 2 1", 2.0, 1.0),
    ] {
        assert_near(
            Rig::new("Environment/CREATE_AGENT/Listener Anna").send(line).run(0.1).place("Anna"),
            at(x, y),
            1e-9,
        );
    }
    assert_eq!(Rig::new("+ Voice Anna | Anna/SET_FACT/mood stop").fact("Anna", "mood"), "stop");
}

#[test]
fn a_component_that_is_named_like_a_verb_keeps_its_address() {
    let mut rig = Rig::new("+ Listener Anna | Anna ADD_COMPONENT Sensor AUDIO :NAME Send");
    assert!(rig.attempt("Anna/Send PARAMETER BINAURAL true").unwrap_err().message.contains("cannot change its kind"));
    let command: Command = "/ensemble/Anna/Send SET_FACT filename ../x.wav".parse().unwrap();
    assert!(command.possible_files().eq(["../x.wav"]));
}

#[test]
fn a_pattern_reaches_all_that_match_and_take_the_verb() {
    const NAMES: [&str; 5] = ["Anna", "Bea", "V1", "V2", "V[1]"];
    for (pattern, moved) in [
        ("*", &NAMES[..]),
        ("*/*", &NAMES),
        ("*A", &["Anna", "Bea"]),
        ("v?/{Legs,Wings}", &["V1", "V2"]),
        ("V[!1]", &["V2"]),
        ("V[1]", &["V[1]"]),
    ] {
        let mut rig = Rig::new(&NAMES.map(|name| format!("+ Listener {name}")).join(" | "));
        rig.send(&format!("{pattern} TRANSPORT (3 4)")).run(0.01);
        let found: Vec<_> = NAMES.into_iter().filter(|name| rig.place(name) == at(3.0, 4.0)).collect();
        assert_eq!(found, moved, "{pattern}");
    }
}

#[test]
fn patterns_match_as_osc_says() {
    for (pattern, matched, unmatched) in [
        ("a*b*c", &["abc", "aXbbYc", "abcbc"][..], &["ab", "abcd"][..]),
        ("??", &["ab", "é音"], &["a", "abc"]),
        ("[a-cx-]1", &["b1", "x1", "-1"], &["d1", "ab1", "1"]),
        ("[!a-c!]", &["d"], &["b", "!", ""]),
        ("{a,ab,}c", &["ac", "abc", "c"], &["bc"]),
        ("a[b{", &["a[b{"], &["ab"]),
        (&"*a".repeat(100), &[&"a".repeat(200)], &[&format!("{}b", "a".repeat(200))]),
    ] {
        let matcher = AddressPattern::new(pattern);
        assert!(matched.iter().all(|name| matcher.matches(name)), "{pattern}");
        assert!(!unmatched.iter().any(|name| matcher.matches(name)), "{pattern}");
    }
}
