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
