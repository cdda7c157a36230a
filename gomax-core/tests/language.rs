//! What the language accepts and means, and what it says of the rest.

use std::sync::Arc;

use gomax_core::{Agent, Atom, Event, Model, Planner};

/// Asserts that `marked` fails where its `^` stands, with `message` in the error.
#[track_caller]
fn refuses(marked: &str, message: &str) {
    let before = &marked[..marked.find('^').unwrap()];
    let place = (before.split('\n').count(), before.split('\n').next_back().unwrap().chars().count() + 1);
    for line_end in ["\n", "\r\n", "\r"] {
        let error = Model::parse(marked.replace('^', "").replace('\n', line_end).as_bytes()).unwrap_err();
        assert!(error.message.contains(message), "{error}");
        assert_eq!(error.position.map(|position| (position.line, position.column)), Some(place), "{}", error.message);
    }
}

const DECLARED: &str = "literal on; domain pitch: {C, F#}; var note: pitch; var key: 0..9;\n";

#[test]
fn syntax_errors_tell_what_was_expected_and_the_mend() {
    for (text, message) in [
        ("^opertor A", "did you mean 'operator'?"),
        ("operator A ^pots(on)", "did you mean 'post'?"),
        ("operator A; ^post(on)", "no ';' before it"),
        ("operator A pre(on) ^PRE(on)", "'PRE' twice"),
        ("operator A pre(on ^post(on)", "expected ',' or ')', found 'post'"),
        ("operator A pre(on ^and on)", "join conditions with &&"),
        ("operator A pre(key ^:= 1)", "elsewhere write ="),
        ("operator A post(key ^= 1)", "assigns with :="),
        ("operator A post(key := key ^\u{2013} 1)", "plain minus sign"),
        ("operator A post(key := 1,^)", "expected a literal or a variable"),
        ("operator A pre(^abz(key) = 1)", "did you mean 'abs'?"),
        ("operator A pre(^min(key) = 1)", "two numbers"),
        ("operator A pre(key = ^99999999999999999999)", "64 bits"),
        ("operator A out(a^; b)", "';' is not allowed"),
        ("operator A out(a, ^, b)", "expected a message"),
        ("operator A out(&(key ^1))", "')' to close &("),
        ("operator A out(a b^", "found the end of the file"),
        ("var x ^= 0..1", "':' and a domain"),
        ("var x: 0^-9", "'..'"),
        ("var x: ^0.5..1", "whole numbers"),
        ("var ^2x: 0..1", "starts with a letter"),
        ("var x: 0..^.9", "two full stops"),
        ("operator A post(key ^+= 1)", "key := key + 1"),
        ("operator step^-up", "a name holds only"),
        ("var x: {^}", "a whole number or a name"),
        ("var é: 0..1 ^/* open", "close it with */"),
    ] {
        refuses(&format!("{DECLARED}{text}"), message);
    }
}

#[test]
fn names_and_types_are_checked() {
    for (text, message) in [
        ("operator A pre(^Key = 1)", "unknown name 'Key'; did you mean 'key'?"),
        ("operator A(step: 0..1) post(key := ^stpe)", "did you mean 'step'?"),
        ("operator A pre(^later) literal later", "declare it above"),
        ("operator A pre(note in {C, ^f#})", "did you mean 'F#'?"),
        ("var x: ^pich", "unknown domain 'pich'; did you mean 'pitch'?"),
        ("literal ^key", "declared twice"),
        ("domain ^pitch: 0..1", "declared twice"),
        ("operator A operator ^A", "declared twice"),
        ("operator A(p: 0..1, ^p: 0..1)", "declared twice"),
        ("var x: {1, ^a}", "mixes numbers and names"),
        ("var x: {a, ^a}", "twice"),
        ("var x: ^9..0", "write 0..9"),
        ("operator A pre(^key)", "expected a truth value"),
        ("operator A pre(^note < C)", "=, != and in only"),
        ("operator A pre(note = ^1)", "expected a name"),
        ("operator A pre(^on = 1)", "lit or !lit"),
        ("operator A pre(^0 < key < 9)", "join comparisons with &&"),
        ("operator A pre(^key in pitch)", "expected a name"),
        ("operator A post(key := ^C)", "expected an integer"),
        ("operator A post(key := key * ^0.5)", "only inside &(...)"),
        ("operator A post(^key)", "give it a value with :="),
        ("operator A post(on, !^on)", "set twice"),
        ("operator A(p: 0..1) post(^p := 1)", "is a parameter"),
        ("operator A cost(^on)", "expected an integer"),
        ("state(key = ^10)", "takes 0..9"),
        ("state(note = ^c)", "did you mean 'C'?"),
        ("state(on = ^1)", "write on or !on"),
        ("state(key = 1, ^key = 2)", "two start values"),
    ] {
        refuses(&format!("{DECLARED}{text}"), message);
    }
}

#[test]
fn each_limit_is_met_exactly() {
    let accepts = |text: &str| Model::parse(text.as_bytes()).map(Planner::new).is_ok();
    for (open, close) in [("(", ")"), ("-", ""), ("abs(", ")"), ("1+1*(", ")")] {
        let nested =
            |depth: usize| format!("var x: 0..1 operator A post(x := {}x{})", open.repeat(depth), close.repeat(depth));
        assert!(accepts(&nested(200)) && !accepts(&nested(201)) && !accepts(&nested(1_000_000)), "{open}");
    }
    assert!(!accepts(&format!("literal a operator A pre(a{})", " = a".repeat(100_000))));
    assert!(accepts(&format!(
        "var x: 0..1 operator A pre(x = 0{}) post(x := 1{})",
        " || x = 1".repeat(50_000),
        " + x".repeat(50_000)
    )));
    assert!(accepts("var x: -16777216..16777216") && !accepts("var x: {-16777217}"));
    assert!(accepts("operator A(a: 1..1024, b: 1..1024)") && !accepts("operator A(a: 0..1048576)"));
    assert!(!accepts(&format!(
        "domain d: 1..65536 operator A({}z: d)",
        ('a'..='y').map(|name| format!("{name}: d, ")).collect::<String>()
    )));
    assert!(accepts(&" ".repeat(16 << 20)) && !accepts(&" ".repeat((16 << 20) + 1)));
}

/// The message of an operator with this `out`, where `key` is 3 and `note` is F#; nothing if it does not apply.
fn sends(out: &str) -> Option<Vec<Atom>> {
    let model = format!("{DECLARED} operator A out({out}) post(on) state(key = 3, note = F#)");
    let mut agent = Agent::new(0);
    agent.load(Arc::new(Planner::new(Model::parse(model.as_bytes()).unwrap()))).unwrap();
    agent.goal(&[Atom::from_word("on")]).ok()?;
    let Some(Event::Message(message)) = agent.next_event() else { panic!("no message") };
    Some(message)
}

#[test]
fn words_become_numbers_and_symbols() {
    use Atom::{Float, Integer};
    let symbol = |text: &str| Atom::Symbol(text.into());
    for (out, expected) in [
        ("7 -7 0.5 .5 1e3", vec![Integer(7), Integer(-7), Float(0.5), Float(0.5), Float(1000.0)]),
        ("+7 1e - inf $1 f(x)", ["+7", "1e", "-", "inf", "$1", "f(x)"].map(symbol).into()),
        ("http://host /a/*/b // comment\n c", ["http://host", "/a/*/b", "c"].map(symbol).into()),
        ("60// a\n b/* c */ &(key)/* d */", vec![Integer(60), symbol("b"), Integer(3)]),
        ("&(note) &(C) &(on) &(key > 2)", vec![symbol("F#"), symbol("C"), Integer(0), Integer(1)]),
        ("x=&( key + 1 ) &(key)&(key) 0&(key).50 y&(key/2.0)", ["x=4", "33", "03.50", "y1.5"].map(symbol).into()),
        ("&(-1 % 12) &(-1 / 12) &(7 / -2) &(7 % -2)", vec![Integer(11), Integer(-1), Integer(-3), Integer(1)]),
        (
            "&(key / 2.0) &(key / 2 * 1.0) &(-0.5 % 2) &(abs(-1.5) + min(key, 0.25))",
            [1.5, 1.0, 1.5, 1.75].map(Float).into(),
        ),
        ("&(key = 3 || 1 / 0 = 1) &(key < 3.5)", vec![Integer(1), Integer(1)]),
    ] {
        assert_eq!(sends(out), Some(expected), "{out}");
    }
}

#[test]
fn an_output_with_no_value_stops_its_operator() {
    for out in
        ["&(1 / (key - 3))", "&(1.5 % (key - 3))", "&(1.0 / 0)", "&(key * 4000000000000000000)", "&(1.0e308 * key)"]
    {
        assert_eq!(sends(out), None, "{out}");
    }
}

#[test]
fn a_word_may_name_a_variable_and_a_value() {
    let model = b"domain d: {a, b} var a: 0..1 var d: d operator d pre(d = a, a = 0) post(d := b, a := a + 1)";
    let mut agent = Agent::new(0);
    agent.load(Arc::new(Planner::new(Model::parse(model).unwrap()))).unwrap();
    assert_eq!(agent.plan(&["d=b", "a=1"].map(Atom::from_word)).unwrap().steps.len(), 1);
}

#[test]
fn likely_slips_are_warned_of() {
    let operators = "operator Never pre(key > 9) post(on) operator Still out(bang) operator Free post(on) cost(0)
                     operator Plain out(key+1 &key key &(key) key-up) post(on)";
    let warnings = Planner::new(Model::parse(format!("{DECLARED}{operators}").as_bytes()).unwrap()).warnings();
    let subjects = ["'Never'", "'Still'", "'Free'", "'key+1'", "'&key'"];
    assert!(
        warnings.len() == 5 && warnings.iter().zip(subjects).all(|(line, subject)| line.contains(subject)),
        "{warnings:?}"
    );
}

#[test]
fn a_stray_byte_does_not_garble_the_rest() {
    assert_eq!(gomax_core::decode_text(b"jou\xc3\xa9 // \xe9"), "joué // é");
    assert_eq!(gomax_core::decode_text(b"CAF\xc9\xa0\xe9"), "CAFÉ\u{a0}é");
}

#[test]
fn no_damage_to_a_model_panics() {
    let model = include_bytes!("../../tests/cases/accents.gomax");
    let damaged = |place: usize, with: &[u8], over: usize| {
        [&model[..place], with, &model[(place + over).min(model.len())..]].concat()
    };
    let (mut accepted, mut refused) = (0, 0);
    for place in 0..model.len() {
        let insertions = "( ) , &( /* - ! .. { é \0 9 = in".split(' ').map(|text| damaged(place, text.as_bytes(), 0));
        for bytes in insertions.chain([1, 3, 9, model.len()].map(|over| damaged(place, b"", over))) {
            *if Model::parse(&bytes).map(Planner::new).is_ok() { &mut accepted } else { &mut refused } += 1;
        }
    }
    assert!(accepted > 1000 && refused > 1000);
}
