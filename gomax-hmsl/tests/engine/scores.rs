//! Reading and writing scores.

use gomax_hmsl::{Atom, line_of, messages_in};

use crate::rig::{Rig, trio};

const FORMAT_1: &str = include_str!("../format-1.hmsl");

fn with_file(mut rig: Rig, bytes: impl Into<Vec<u8>>) -> Rig {
    rig.memory.files.insert("file".into(), bytes.into());
    rig
}

/// Scores that users have saved must open in every release.
#[test]
fn a_score_of_the_first_format_plays_and_is_saved_as_it_was() {
    let mut rig = with_file(trio(""), FORMAT_1);
    assert_eq!(rig.check("read file", "").score(), FORMAT_1);
    rig.check_times(
        "piece start; advance 50; a start",
        "1 note 52 90 2, 5 note 57 70 2, 9 note 52 90 2, 13 note 57 70 2, 18 a\\ b semi\\;colon \\12 osc:/\\/host 2.5, \
         24 light 4 6 90, 29 light 2.5 8 70, 34 = done piece, 34 = error name",
    );
}

#[test]
fn a_score_is_the_same_however_it_is_saved() {
    let plain = "// café\nshape ré 2 // two\nré add 1 2; ré add 3 4;\n\nplayer p ré;\np schedule durational";
    let expected = with_file(Rig::new(""), plain).check("read file", "").score();
    assert!(expected.contains("ré add 3 4"));
    let shouted = plain.replace("shape", "SHAPE").replace("add", "Add").replace("durational", "DURATIONAL");
    let blanks = ["\t", "\u{a0}", "  "].map(|blank| plain.replace(' ', blank));
    for text in ["\r\n", "\r"].map(|end| plain.replace('\n', end)).into_iter().chain(blanks).chain([shouted]) {
        let marked = format!("\u{feff}{text}");
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        let latin = text.chars().map(|c| c as u8).collect();
        for bytes in
            [utf16(&marked, u16::to_be_bytes), utf16(&text, u16::to_le_bytes), latin, marked.into(), text.into()]
        {
            assert_eq!(with_file(Rig::new(""), bytes).check("read file", "").score(), expected);
        }
    }
}

#[test]
fn a_score_may_play_and_its_lines_act_one_by_one() {
    with_file(
        trio("rate 5; parser 0; perform all"),
        "shape s 2; s add 4 60; player p s; p start; s transpose 1 1; advance 4; p start",
    )
    .check("a start; read file", "note 1 64 1, note 1 0 1, note 60 64 1, note 60 0 1, = done p, note 61 64 1");
    let fresh = Rig::new("").score();
    assert_eq!(with_file(trio("rate 5; parser 0; perform all"), "").check("read file", "").score(), fresh);
}

#[test]
fn a_score_with_a_wrong_line_changes_and_plays_nothing() {
    for (line, kind, told) in [
        ("q start", "parse", "line 3: 'q start'"),
        ("s add 1", "parse", "line 3"),
        ("out &(1 +)", "parse", "line 3"),
        ("translator t; t function 1 / 0; s translate 0 t 1", "parse", "line 3"),
        ("collection c parallel; c add c", "parse", "contain itself"),
        ("read file", "busy", "line 3"),
        ("write other", "busy", "a score cannot"),
        ("capture; export other", "busy", "a score cannot"),
        ("s import nowhere", "file", "line 3"),
        ("shape wide 65", "limit", "line 3"),
        ("production loop; loop repeat -1; loop start", "limit", "100,000 events"),
    ] {
        let score = format!(
            "rate 9; seed 4; shape s 2; s add 1 60\nplayer p s; p start; s toarray 0 array; out x; advance 5\n{line}"
        );
        let [mut rig, mut undisturbed] = [(); 2].map(|()| with_file(trio("var v 0"), score.clone()));
        rig.memory.arrays.insert("array".into(), vec![7.0; 2]);
        assert_eq!(rig.send("a start"), undisturbed.send("a start"));
        rig.check_refusal("read file", kind, told);
        let sequel = "now; v random 0 1000000; out &(v); advance 10";
        assert_eq!(rig.send(sequel), undisturbed.send(sequel));
        assert_eq!((rig.memory.arrays["array"].len(), rig.memory.files.contains_key("other")), (2, false));
    }
}

#[test]
fn what_is_not_a_score_is_named() {
    for (bytes, told) in [
        (&b"{\\rtf1 shape"[..], "RTF"),
        (b"#N canvas 0", "a Pd patch, not a score"),
        (b"MThd\0\0\0\x06", "not a text file"),
    ] {
        with_file(trio(""), bytes).check_refusal("read file", "parse", told);
    }
}

#[test]
fn any_word_comes_back_from_its_line() {
    let words =
        ["a b", "a;b", "//", "a///b", "/", "http://x", "\\", "a\\", "12", "-.5", "1e3", "$1", "é 音", "a\u{a0}b", "/*"];
    let message: Vec<_> =
        words.map(|word| Atom::Symbol(word.into())).into_iter().chain([Atom::Float(0.1), Atom::Integer(-3)]).collect();
    assert_eq!(messages_in(&line_of(&message)), [(1, message)]);
    assert_eq!(line_of(&messages_in("out osc://host// note")[0].1), "out osc:/\\/host");
}
