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
fn a_value_that_is_declared_in_both_forms_goes_out_as_each_declaration_has_it() {
    for [a, b] in FORMS {
        for (first, second) in [(a, b), (b, a)] {
            let text = format!(
                "var v: {{off, {first}}} domain d: {{{second}, x}} var w[1..2]: d const t[1..2] = {{y, {second}}}
                 operator A(p: {{{second}}}, v: {{{first}}}, i: 2..2) out(&(p) &(v) &(w) &(t[i]).wav &(t)) post(w[2] := x)
                 operator B(p: d) pre(w[2] = x) out(&(p)) post(v := p)"
            );
            let expected = format!("{second} {first} {second} {second} {second}.wav y {second}, {second}");
            assert_eq!(play(&mut agent(&text), &format!("v={first}")), expected);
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

const DECLARED: &str = "var note, gain: -9..9 literal on var level[1..2]: 0..9 const top = 9\n";

fn warnings(out: &str) -> Vec<String> {
    let text = format!("{DECLARED}operator A(by: 1..2)\nout({out}) post(on)");
    Model::parse(text.as_bytes()).unwrap_or_else(|error| panic!("{error} in {out}")).message_warnings().into()
}

#[test]
fn a_slip_in_a_message_is_warned_of_where_it_stands() {
    // The @ marks the place.
    for (marked, told) in [
        ("pan @−3", "typographic minus; type a plain minus sign (-), as in -3"),
        ("pan @—3.5", "dash"),
        ("pan @ー3", "dash"),
        ("pan @– 3", "dash"),
        ("pan @–&(by)", "dash"),
        ("pan @−3dB", "minus"),
        ("@low‑pass 3", "dash"),
        ("pan @３", "full-width digit"),
        ("pan @+3", "plus sign"),
        ("pan @-2,75", "write -2.75 with a decimal point"),
        ("pan 1, @12,5 40", "12.5"),
        ("pan @2，5", "2.5"),
        ("@ﬁlter 1", "ligature; type a plain fi"),
        ("@/ﬂute/&(by) 1", "ligature"),
        ("@ｐan 1", "full-width"),
        ("@pаn 1", "(U+0430) is a letter of another alphabet; type a plain a"),
        ("@re\u{ad}verb 1", "invisible"),
        ("open @“a.wav”", "curly quote"),
        ("@note + by", "'note + by' as separate words; write &(...)"),
        ("pitch @note - 12 100", "'note - 12'"),
        ("pitch @note − by", "'note − by'"),
        ("pitch @2 * (note+top)", "'2 * (note+top)'"),
        ("pitch @note +by", "separate words"),
        ("pitch @&(note) + 12", "separate words"),
        ("pitch @&(note)+12", "&(...)"),
        ("pitch @note+by", "&(...)"),
        ("pitch @note-gain", "&(...)"),
        ("pitch @60+by", "&(...)"),
        ("pitch @-note", "&(...)"),
        ("pitch @abs(note)", "&(...)"),
        ("pitch @{note}", "&(...)"),
        ("pitch @level[by]", "&(...)"),
        ("pitch @by", "write &(by)"),
        ("@$1", "$ has no meaning"),
        ("pitch @$note", "$ has no meaning"),
        ("pitch @${note}", "$ has no meaning"),
        ("@$0-pitch 1", "$ has no meaning"),
        ("pitch @\\$2", "$ has no meaning"),
    ] {
        let column = "out(".len() + marked.chars().take_while(|&c| c != '@').count() + 1;
        let found = warnings(&marked.replace('@', ""));
        let position = format!("line 3, column {column}: the operator 'A' sends ");
        assert!(
            matches!(&found[..], [line] if line.starts_with(&position) && line.contains(told)),
            "{marked}: {found:?}"
        );
    }
}

#[test]
fn plain_messages_get_no_warning() {
    for out in [
        "pan -3 0.5 1e-3, 60 100, 62 100",
        "ch1,2 a,b &(by),5",
        "note -1, note &(note), by &(by), gain",
        "note-on, note/gain 1, /note/gain 1, set /gain, /track/&(by)/1 &(by)-&(note) -&(by)",
        "meter 3/4 1-2, + 1, mode *, transpose + &(by), price 5$",
        "goal note=3 note+gain<=4 !on",
        "say été – l’œuvre スーパー 音，楽 звук स्वर",
    ] {
        assert_eq!(warnings(out), [""; 0], "{out}");
    }
}

#[test]
fn a_slip_is_sent_as_it_is_written_and_listed_with_the_other_warnings() {
    let text = "literal on operator A out(pan −3 0,5 ﬁ $1) post(on)";
    assert_eq!(play(&mut agent(text), "on"), "pan −3 0, 5 ﬁ $1");
    assert_eq!(planner(text).warnings().len(), 4);
}

#[test]
fn a_flood_of_warnings_is_cut_short() {
    let found = warnings(&"$1 ".repeat(500));
    assert!(found.len() == 101 && found[100].contains("left out"));
}

#[test]
fn a_mistyped_number_in_a_goal_or_a_fact_is_named() {
    let mut agent = agent(DECLARED);
    for (words, told) in [
        ("note=−4", "plain minus sign (-), as in -4"),
        ("note –4", "as in -4"),
        ("on note = ー4", "as in -4"),
        ("note>‐4", "as in -4"),
        ("note+1 > −4", "as in -4"),
        ("note+gain>−4", "plain minus sign"),
        ("note=gain−4", "plain minus sign"),
        ("note=４", "full-width digit"),
        ("note＝4", "type a plain ="),
        ("level 1 −4", "as in -4"),
        ("note=4,5", "4.5 with a decimal point"),
        ("note -4,5 on", "-4.5 with a decimal point"),
        ("note=40,5", "40.5"),
        ("level 1,5 2", "1.5"),
        ("(note+0,5)>1", "0.5"),
    ] {
        for error in [agent.goal(&atoms(words)).unwrap_err(), agent.set(&atoms(words)).unwrap_err()] {
            assert!(error.to_string().contains(told), "{words}: {error}");
        }
    }
    agent.set(&atoms("level=4,5 note=1,gain=2")).unwrap();
    for words in ["level=4,5 nose=1", "note=99 level=4,5", "max(1,2)>nose"] {
        assert!(!play(&mut agent, words).contains("comma"), "{words}");
    }
}

#[test]
fn a_mistyped_number_in_a_model_is_named() {
    for (text, told) in [
        ("var x: ‒4..4", "plain minus sign"),
        ("var x: ー4..4", "plain minus sign"),
        ("var x: {1, －4}", "plain minus sign"),
        ("var x: 0..１２", "full-width digit"),
        ("var x: 0..1２", "full-width digit"),
        ("state(note = ー4)", "plain minus sign"),
        ("operator A post(note := note ー 1)", "plain minus sign"),
        ("operator A pre(note ≥ 1)", ">="),
        ("operator A out(&(note × 2))", "write *"),
        ("operator A out(&(note * 0,25))", "0.25 with a decimal point"),
        ("operator A out(&(pow(2, 0,25)))", "0.25 with a decimal point"),
        ("operator A post(note := 2,5)", "comma"),
        ("operator A pre(note > 2,5)", "comma"),
        ("operator A cost(2,5)", "comma"),
        ("operator A out(&(if(on, 0,25, 1)))", "0.25 with a decimal point"),
        ("const t[1..2] = {0,5, 2}", "0.5 with a decimal point"),
        ("const half = 2,5", "comma"),
        ("var x: 0,5..4", "comma"),
        ("var x: 0..4,5", "comma"),
        ("prefer(on, 2,5)", "comma"),
        ("state(note = 2,5)", "comma"),
    ] {
        let error = Model::parse(format!("{DECLARED}{text}").as_bytes()).map(drop).expect_err(text);
        assert!(error.message.contains(told), "{text}: {error}");
    }
}
