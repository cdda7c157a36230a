//! What is said of words that only look right.

use gomax_text::{Lookalike, composed, number_word, typing_hint};

#[test]
fn a_number_is_what_a_message_box_takes_for_one() {
    for (word, value) in [("7", 7.0), ("-7.", -7.0), ("-.5", -0.5), ("1.e2", 100.0), ("25E-2", 0.25), ("1e+1", 10.0)] {
        assert_eq!(number_word(word), Some(value));
    }
    for word in ["", "-", ".", "+7", "1e", "e1", "inf", "-infinity", "NaN", "1e999", "0x10", "1_0", " 1"] {
        assert_eq!(number_word(word), None, "{word}");
    }
}

#[test]
fn every_dash_is_named_with_the_number_to_write() {
    for dash in "‐‑‒–—―−﹘﹣－˗⁃⁻₋➖ーｰ─".chars() {
        let hint = typing_hint(&format!("{dash}4.5")).unwrap();
        assert!(hint.contains(&format!("'{dash}'")) && hint.ends_with("plain minus sign (-), as in -4.5"), "{hint}");
    }
}

#[test]
fn a_mistyped_number_gets_its_cause_and_its_plain_form() {
    for (text, cause, plain) in [
        ("72,25", "comma", "72.25 with a decimal point"),
        ("-,5", "comma", "-.5 "),
        ("0,125", "comma", "0.125 with a decimal point"),
        ("1,500", "comma", "1.500 with a decimal point, or 1500"),
        ("1.500,25", "comma", "1500.25"),
        ("1,500.25", "comma", "1500.25"),
        ("3,", "comma", "3 and split numbers by blanks"),
        ("(1,2,3)", "comma", "1 2 3"),
        ("7，5", "comma", "7.5"),
        ("−0,5", "minus", "-0.5"),
        ("1e−3", "minus", "1e-3"),
        ("４４０", "full-width digit", "440"),
        ("4．5", "full-width", "4.5"),
        ("٤٢", "digit", "42"),
        ("१९", "digit", "19"),
        ("𝟏𝟐", "mathematical", "12"),
        ("\u{200e}12", "invisible character (U+200E)", "12"),
        ("+3", "plus sign", "write 3"),
        ("44\u{202f}100", "blank", "44100"),
        ("44’100", "apostrophe", "44100"),
        ("1½", "'½' is a fraction", "decimal point"),
        ("(+1, 2, –3)", "dash", "-3"),
        ("cube:7,5:loop", "comma", "7.5"),
        ("−6dB", "minus", "(-)"),
    ] {
        let hint = typing_hint(text).unwrap_or_default();
        assert!(hint.contains(cause) && hint.contains(plain), "{text}: {hint}");
    }
    for text in ["", "-2", "0.5", "loud", "a,b", "(1, 2, 3, 4)", "1.2.3", "1/2", "é", "x²"] {
        assert_eq!(typing_hint(text), None, "{text}");
    }
}

#[test]
fn words_of_any_language_are_no_lookalikes() {
    for word in
        ["œuvre", "Straße", "l’été", "µs", "B♭", "m²", "スーパー2", "音，楽！", "хор1", "/хор/gain", "Δt", "स्वर१"]
    {
        assert_eq!(Lookalike::find(word), None, "{word}");
    }
}

#[test]
fn text_is_copied_only_to_compose_it() {
    assert_eq!(composed("o\u{308}l.wav"), "\u{f6}l.wav");
    assert!(["oil.wav", "\u{f6}l.wav"].iter().all(|text| matches!(composed(text), std::borrow::Cow::Borrowed(_))));
}
