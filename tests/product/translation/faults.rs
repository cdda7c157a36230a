//! What cannot be translated faithfully is refused, with its patch and its box.

use super::{translate, translated};
use crate::support::{Folder, Patch};

fn refusal(file: &str) -> String {
    translated(file, &[]).err().expect("it is refused")
}

#[test]
fn a_box_that_max_has_no_match_for_is_named() {
    let cases: [(&[&str], &str); 13] = [
        (&["sigmund~"], "[sigmund~]: tables/objects.txt has no row for it"),
        (&["metro 1 120 permin"], "[metro 1 120 permin]: tables/objects.txt has no row for these arguments"),
        (&["seed 1(", "random 4"], "[random 4]: in Max it does not take seed"),
        (&["goal key=$1("], "[goal key=$1]: in key=$1, Max fills in an argument only at the start of a word"),
        (&["f 3", "; $1-name 5("], "[; $1-name 5]: Max cannot make $1-name in a message box, unless $1 comes"),
        (&["; pd quit("], "[; pd quit]: pd is a name of Pd's own"),
        (&["value count", "s count"], "[s count]: Max cannot send to the [value] count"),
        (&["route float"], "[route float]: Max routes float in another way"),
        (&["expr if($f1, 1/$f1, 0)"], "[expr if($f1, 1/$f1, 0)]: Max has no if()"),
        (&["expr mtof($f1)"], "[expr mtof($f1)]: Max has no function mtof"),
        (&["expr $f1 +"], "[expr $f1 +]: its formula cannot be translated"),
        (&["delread~ far 5"], "[delread~ far 5]: Max needs its [delwrite~] in the same window"),
        (&["1(", "qlist"], "[qlist]: its inlet 1 has no counterpart in Max"),
    ];
    for (chain, wanted) in cases {
        let mut patch = Patch::default();
        patch.chain(chain);
        let refusal = refusal(&patch.to_string());
        assert!(refusal.starts_with(&format!("mine.pd: {wanted}")), "{refusal}");
    }
}

#[test]
fn every_fault_is_told_with_the_subpatch_that_it_is_in() {
    let file = "#N canvas 0 0 400 300 12;\n#X text 9 9 Ask the Pd forum;\n#N canvas 0 0 400 300 deep 0;\n\
                #X obj 9 9 bonk~;\n#X restore 9 50 pd deep;\n";
    assert_eq!(
        refusal(file),
        "mine.pd: [Ask the Pd forum]: it speaks of Pd; say what Max's comment says in tables/wording.txt\n\
         mine.pd: [pd deep]: [bonk~]: tables/objects.txt has no row for it"
    );
}

#[test]
fn a_patch_that_holds_a_document_is_refused() {
    let file = "#N canvas 0 0 400 300 12;\n#X obj 9 9 hmsl -k;\n#A gomax-text _gomax-document+1%0A;\n#A gomax-end;\n";
    assert!(refusal(file).starts_with("mine.pd: [hmsl -k]: the patch holds its document (#A gomax-text)"));
}

#[test]
fn a_broken_file_is_named() {
    let window = "#N canvas 0 0 400 300 12;\n";
    for file in
        ["", "hello;", &format!("{window}#X connect 0 0 1 0;"), &format!("{window}#X obj 1 1 tgl;"), &window.repeat(2)]
    {
        assert!(refusal(file).contains("mine.pd: "), "{file}");
    }
}

#[test]
fn two_files_of_one_name_are_refused() {
    let folder = Folder::new();
    folder.write("models/a/tune.gomax", "");
    folder.write("help-patches/Tune.gomax", "");
    assert!(translate(&folder).err().unwrap().contains("Max finds files by name alone"));
}

#[test]
fn a_patch_saved_on_windows_gives_the_same() {
    let patch =
        "#N canvas 0 0 400 300 12;\n#X msg 9 9 one \\, two\nthree, f 9;\n#X obj 9 70 print;\n#X connect 0 0 1 0;\n";
    let [plain, windows] = [patch.into(), format!("\u{feff}{}", patch.replace('\n', "\r\n"))]
        .map(|file: String| translated(&file, &[]).unwrap().0);
    assert!(plain == windows);
}
