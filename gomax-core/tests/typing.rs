//! Models and goals as they come from other keyboards, word processors and web pages.

use std::sync::Arc;

use gomax_core::{Agent, Atom, Event, Model, Planner, is_name};

/// Words in their composed and their decomposed form.
const FORMS: [[&str; 2]; 5] = [
    ["cl\u{e9}", "cle\u{301}"],
    ["\u{1ec7}m", "e\u{302}\u{323}m"],
    ["\u{c74c}", "\u{110b}\u{1173}\u{11b7}"],
    ["\u{30ac}", "\u{30ab}\u{3099}"],
    ["K", "\u{212a}"],
];

fn atoms(text: &str) -> Vec<Atom> {
    text.split(' ').map(Atom::from_word).collect()
}

#[track_caller]
fn planner(text: &str) -> Arc<Planner> {
    Arc::new(Planner::new(Model::parse(text.as_bytes()).unwrap_or_else(|error| panic!("{error} in {text}"))))
}

#[track_caller]
fn agent(text: &str) -> Agent {
    let mut agent = Agent::new(0);
    agent.load(planner(text)).unwrap();
    agent
}

/// The messages of the plan, or the error.
fn play(agent: &mut Agent, goal: &str) -> String {
    if let Err(error) = agent.goal(&atoms(goal)) {
        return error.to_string();
    }
    let mut messages = Vec::new();
    while let Some(event) = agent.next_event() {
        if let Event::Message(message) = event {
            messages.push(message.iter().map(Atom::to_string).collect::<Vec<_>>().join(" "));
        }
    }
    messages.join(", ")
}

#[test]
fn every_kind_of_name_matches_its_other_form() {
    // A name is declared as @ and used as ~.
    for (text, goal) in [
        ("var @: 0..1 operator A out(go) post(~ := 1) state(~ = 0)", "~=1"),
        ("literal @ operator A pre(!~) out(go) post(~)", "~"),
        ("var v: {off, @} operator A out(go) post(v := ~)", "v=~"),
        ("var u: {@} var v: {off, ~} operator A out(go) post(v := u)", "v ~"),
        ("domain @: 0..1 var v: ~ operator A out(go) post(v := 1)", "v=1"),
        ("const @ = 1 var v: 0..~ operator A out(go) post(v := ~)", "v=~"),
        ("var @[{@2, b}]: 0..1 operator A out(go) post(~[~2] := 1)", "~[~2]=1"),
        ("var v: 0..1 define @(@) = ~ + 1 operator A out(go) post(v := ~(0))", "~(v)=2"),
        ("var v: 0..1 operator A(@: 1..1) pre(all(@: 2..3, ~ > 1)) out(go) post(v := ~)", "v=1"),
    ] {
        for [a, b] in FORMS {
            for (declared, used) in [(a, b), (b, a)] {
                let fill = |text: &str| text.replace('@', declared).replace('~', used);
                assert_eq!(play(&mut agent(&fill(text)), &fill(goal)), "go", "{}", fill(text));
            }
        }
    }
}

#[test]
fn what_goes_out_keeps_the_form_that_it_is_written_in() {
    for [a, b] in FORMS {
        for (written, asked) in [(a, b), (b, a)] {
            let text = format!("var v: {{off, {written}}} operator A(p: {{{written}}}) out({a} {b} &(p)) post(v := p)");
            assert_eq!(play(&mut agent(&text), &format!("v={asked}")), format!("{a} {b} {written}"));
        }
    }
}

#[test]
fn a_value_survives_when_its_model_is_saved_in_the_other_form() {
    let [before, after] =
        FORMS[0].map(|name| format!("var {name}: {{a, {name}}} operator A out(go) post({name} := a)"));
    let mut agent = agent(&before);
    agent.set(&atoms(&format!("{0}={0}", FORMS[0][1]))).unwrap();
    agent.reload(planner(&after)).unwrap();
    assert_eq!(play(&mut agent, &format!("{}=a", FORMS[0][0])), "go");
}

#[test]
fn a_model_that_declares_both_forms_keeps_two_variables_and_is_warned_of() {
    let [a, b] = FORMS[0];
    let text = format!("literal {a}, {b} operator A out(one) post({a}) operator B out(two) post({b})");
    assert_eq!([a, b].map(|goal| play(&mut agent(&text), goal)), ["one", "two"]);
    assert!(matches!(&planner(&text).warnings()[..], [line] if line.contains("declared twice")));
}

#[test]
fn names_may_be_in_any_script() {
    for name in ["ताल्", "เสียงต่ำ", "نَغْمَة", "צְלִיל", "ஸ்வரம்", "می\u{200c}زن", "col·la", "F#", "x²", "Ⓐ", "ͺa"]
    {
        let mut agent = agent(&format!("var {name}: {{a, {name}_}} operator {name} out(go) post({name} := {name}_)"));
        assert_eq!(play(&mut agent, &format!("{name}={name}_")), "go");
    }
    assert!(('\u{300}'..='\u{36f}').all(|accent| is_name(&format!("a{accent}"))));
    assert!(["", "2a", "#a", "\u{301}a", "a-b", "a\u{2212}b", "a b"].iter().all(|text| !is_name(text)));
}
