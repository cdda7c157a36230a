//! Scores and messages as they come from other keyboards, word processors and web pages.

use crate::rig::Rig;

#[test]
fn a_name_matches_its_other_form_and_keeps_its_own() {
    let forms = ["th\u{e8}me", "the\u{300}me"];
    for (made, used) in [(forms[0], forms[1]), (forms[1], forms[0])] {
        let mut rig = Rig::new(&format!("var {made} 3; var {used} 4"));
        rig.check(&format!("out &({used} + {made})"), "8");
        assert!(rig.score().contains(made) && !rig.score().contains(used));
        rig.check(&format!("delete {used}; shape {made} 2; {used} add 1 60; player p {used}"), "");
    }
}

#[test]
fn names_may_be_in_any_script() {
    for name in ["ताल्", "เสียงต่ำ", "نَغْمَة", "צְלִיל"] {
        Rig::new(&format!("var {name} 3")).check(&format!("out &({name} + 1)"), "4");
    }
}

#[test]
fn a_mistyped_number_is_named_in_a_message_and_in_a_score() {
    const MADE: &str = "shape s 2; var v 0; translator t";
    for (line, kind, told) in [
        ("s add 1 −7", "args", "'−' (U+2212) is a typographic minus; type a plain minus sign (-), as in -7"),
        ("var v –0.5", "args", "as in -0.5"),
        ("s add 1 72,25", "args", "no comma; write 72.25 with a decimal point"),
        ("s add 1, 72", "args", "split numbers by blanks"),
        ("rate １２０", "args", "full-width digit"),
        ("var v &(v ‐ 1)", "parse", "plain minus sign"),
        ("t function x * 0,25", "parse", "0.25 with a decimal point"),
    ] {
        let mut rig = Rig::new(MADE);
        rig.check_refusal(line, kind, told);
        rig.memory.files.insert("file".into(), format!("{MADE}\n{line}").into());
        rig.check_refusal("read file", "parse", told);
    }
}
