//! Arrays, loops, definitions and rules: what they mean, and what is said of mistakes in them.

use std::sync::Arc;

use gomax_core::{Agent, Atom, Event, Model, Planner};

const DECLARED: &str = "const n = 4; domain degree: {I, V}; const tones[degree][1..3] = {{0, 4, 7}, {7, 11, 2}}
var key: 0..127; var chord: degree; var level[1..n]: 0..99; literal kick[1..n]; var grid[0..1][degree]: 0..9
define load = sum(level); define leap(a, b) = abs(a - b); define loud = load > 50\n";

fn atoms(text: &str) -> Vec<Atom> {
    text.split_whitespace().map(Atom::from_word).collect()
}

fn agent(text: &str) -> Agent {
    let model =
        Model::parse(format!("{DECLARED}{text}").as_bytes()).unwrap_or_else(|error| panic!("{error} in {text}"));
    let mut agent = Agent::new(0);
    agent.load(Arc::new(Planner::new(model))).unwrap();
    agent
}

/// The messages of the plan, or the error.
fn play(agent: &mut Agent, goal: &str) -> String {
    if let Err(error) = agent.goal(&atoms(goal)) {
        return error.to_string();
    }
    let words = |message: Vec<Atom>| message.iter().map(Atom::to_string).collect::<Vec<_>>().join(" ");
    let messages =
        std::iter::from_fn(
            || if let Event::Message(message) = agent.next_event()? { Some(words(message)) } else { None },
        );
    messages.collect::<Vec<_>>().join(", ")
}

#[test]
fn expressions_have_the_values_of_the_manual() {
    for (out, expected) in [
        ("&(level) &(kick) &(grid) &(grid[1]) &(tones[chord])", "10 20 5 30 0 1 0 1 1 2 3 4 3 4 7 11 2"),
        ("&(load) &(count(kick)) &(min(level)) &(max(level)) &(all(kick)) &(any(kick))", "65 2 5 30 0 1"),
        ("&(leap(key, level[n])) &(loud) &(distinct(level)) &(distinct(key, 60))", "30 1 1 0"),
        ("&(sum(i: 1..n, sum(j: i + 1..n, 1))) &(count(c: degree, 7 in tones[c]))", "6 2"),
        ("&(sum(i: {0, 10..12}, i)) &(sum(i: 0..9 by 4, i)) &(sum(t: tones[chord], t))", "33 12 20"),
        ("&(if(loud, 1, 1 / 0)) &(if(kick[1], I, V)) &(if(loud, 0.5, 2))", "1 V 0.5"),
        ("&(kick[2] + kick[4] * 3 - (key > 1)) &(-kick[2])", "3 -1"),
        ("&(440 * pow(2, (key - 48) / 12.0)) &(pow(2, -1))", "880 0.5"),
        ("&(20 in level) &(11 in tones) &(key in level[1]..load) &(key in {load, n})", "1 1 1 0"),
        ("&(level[key - 58]) &(grid[count(kick) - 1][chord]) x&(level[1])", "20 4 x10"),
    ] {
        let state = "state(key = 60, chord = V, level = {10, 20, 0, 30}, level[3] = n + 1, kick, !kick[1], !kick[3], grid = {{1, 2}, {3, 4}})";
        assert_eq!(play(&mut agent(&format!("operator A out({out}) post(key := 0) {state}")), "key=0"), expected);
    }
}

#[test]
fn a_step_does_not_apply_outside_an_array_or_if_it_sets_an_element_twice() {
    let mut swaps = agent("operator Set(a, b: 0..5) out(&(a) &(b)) post(level[a] := 1, level[b] := 1)");
    assert_eq!(play(&mut swaps, "level[1]=1"), "1 2");
    for operator in [
        "pre(level[key] = 0) post(key := 1)",
        "out(&(tones[I][key])) post(key := 1)",
        "out(&(pow(key, -1))) post(key := 1)",
    ] {
        assert!(play(&mut agent(&format!("operator A {operator}")), "key=1").contains("no plan"), "{operator}");
    }
}

#[test]
fn parameters_keep_the_canonical_order_whichever_of_them_chooses_an_element() {
    let mut late = agent("operator Up(by: {2, 1}, i: 1..n) out(&(by) &(i)) post(level[i] := level[i] + by)");
    assert_eq!(play(&mut late, "level 1 2 1 2"), "2 2, 2 4, 1 1, 1 3");
    let mut array = agent("operator Up(by[1..n]: 0..2) out(&(by)) post(all(i: 1..n, level[i] := level[i] + by[i]))");
    assert_eq!(play(&mut array, "level=3 0 4 1"), "1 0 2 0, 2 0 2 1");
}

#[test]
fn rules_hold_after_every_step_but_not_at_the_start() {
    let operators = "operator Play(to: 0..127) out(&(to)) post(key := to) operator Kick out(kick) post(kick[1])";
    let rules = "always(key in 60..72, leap(key, was(key)) <= 5)";
    assert_eq!(play(&mut agent(&format!("{operators} {rules} state(key = 57)")), "kick[1]"), "60, kick");
    assert_eq!(play(&mut agent(&format!("{rules} {operators} state(key = 57)")), "key=57"), "");
    let mut soft = agent(&format!("{operators} {rules} prefer(key % 2 = 1, 3) state(key = 61)"));
    assert_eq!(play(&mut soft, "key=71"), "63, 67, 71");
}

#[test]
fn why_quotes_the_rule_and_nearest_counts_an_expression_as_one() {
    let agent = agent("operator Up(i: 1..n) post(level[i] := level[i] + 1) always(key < 9, load /* watts */ <=\n 100)");
    let conflict =
        agent.inquire(&atoms("key=0 level[1]=60 level[2]>40"), true).unwrap().why(&mut || true).unwrap().unwrap();
    let found: Vec<_> =
        conflict.iter().map(|it| (&*it.condition, it.rules.join(";"), it.values.as_ref().map(Vec::len))).collect();
    assert_eq!(
        found,
        [("level[1]=60", "load <= 100".into(), Some(60)), ("level[2]>40", "load <= 100".into(), Some(41))]
    );

    let approach =
        agent.inquire(&atoms("level[1]=60 level[2]+level[3]>=45"), true).unwrap().nearest(&mut || true).unwrap();
    assert_eq!((approach.unmet, approach.plan.steps.len()), (vec!["level[2]+level[3]>=45".into()], 60));
}

#[test]
fn goals_name_elements_arrays_definitions_and_expressions() {
    let operators = "operator Key(to: 1..127) out(&(to)) post(key := to) operator On(i: 1..n) out(k&(i)) post(kick[i])
                     operator Level(i: 1..n, to: {30, 60}) out(&(i) &(to)) post(level[i] := to)";
    for (goal, expected) in [
        ("level[2]=30 kick[3] !kick[1]", "k3, 2 30"),
        ("level[n] 60 kick 0 1 0 0 key n", "4, k2, 4 60"),
        ("loud", "1 60"),
        ("!loud load 30", "1 30"),
        ("load >= 90", "1 30, 2 60"),
        ("key%12=0 key>0", "12"),
        ("key=60||key=72", "60"),
        ("!(key<9) 10<key", "11"),
        ("key+level[1]>=150", "90, 1 60"),
        ("key>level[1] level[1]=30", "31, 1 30"),
        ("count(kick)=2 leap(key,50)<3", "48, k1, k2"),
        ("key=2..4", "write two conditions, as in 'key>=2 key<=4'"),
        ("key -2..4", "write two conditions"),
        ("level 1 2 3", "takes 4 values, one for each element, and got 3"),
        ("level[5]=1", "the indices are 1..4"),
        ("level[1]=100", "not a value of 'level[1]', which takes 0..99"),
        ("levl[1]=1", "did you mean 'level'?"),
        ("laud", "did you mean 'l"),
        ("key=62 || key=64", "write an expression as one word"),
        ("62<key<67", "join comparisons with &&"),
        ("key+1", "compare it, as in key+1=0"),
        ("key%=1", "in 'key%=1': expected a number"),
        ("was(key)=1", "was belongs in always"),
    ] {
        let found = play(&mut agent(operators), goal);
        assert!(
            found == expected
                || expected.contains(char::is_lowercase) && expected.len() > 12 && found.contains(expected),
            "{goal}: {found}"
        );
    }
    let mut agent = agent("");
    agent.set(&atoms("level 1 2.4 3 4 grid[1] 5 6 kick[2]")).unwrap();
    assert!(agent.set(&atoms("key+1=3")).unwrap_err().to_string().contains("is no fact"));
    let (model, state) = agent.present().unwrap();
    let facts =
        |name| model.values(state, name).unwrap().iter().map(|(name, value)| value.as_fact(name)).collect::<Vec<_>>();
    assert_eq!([facts("level[2]"), facts("grid[1]")].concat(), ["level[2]=2", "grid[1][I]=5", "grid[1][V]=6"]);
}

#[test]
fn no_new_word_is_reserved() {
    let text = "literal all, any, if, always; var count, last, sum, was, by, const, define, prefer, pow: 0..3
        domain distinct: {count, all}; var let: distinct; domain if: 0..1; var then: if
        operator const(by: 1..2) pre(!all, !if || any, count + by in 0..3, was = sum, if != always)
        post(all, count := count + by, let := all) operator prefer post(if) state(last = 1)";
    let mut agent = Agent::new(0);
    agent.load(Arc::new(Planner::new(Model::parse(text.as_bytes()).unwrap()))).unwrap();
    agent.set(&atoms("any")).unwrap();
    assert_eq!(agent.plan(&atoms("all count=2 last 1 let all")).unwrap().steps.len(), 2);
}

#[test]
fn each_mistake_is_shown_with_the_right_form() {
    for (marked, message) in [
        ("var x[^16]: 0..1", "write x[1..16]"),
        ("var x[^n]: 0..1", "write 1..n"),
        ("var x[1..2^, 1..2]: 0..1", "grid[i][j]"),
        ("var x[1..2][1..2]^[1..2]: 0..1", "at most two indices"),
        ("^let a = 3", "write const n = 16"),
        ("const a^: 3", "as in const n = 16"),
        ("const a = ^0.5", "whole numbers"),
        ("const a = ^key", "expected a constant"),
        ("const a = ^1 / 0", "has no value"),
        ("const a = ^{1, 2}", "as in a[1..2]"),
        ("const a[1..2] = ^[1, 2]", "braces"),
        ("const a[1..3] = ^{1, 2}", "takes 3 values here, found 2"),
        ("const a[1..2][1..2] = {^1, 2}", "takes 2 values here"),
        ("const a[1..2] = {1, ^I}", "mixes numbers and names"),
        ("const ^key = 1", "declared twice"),
        ("var x: 0..9 by ^0", "steps of 1 or more"),
        ("var x: ^n..1", "write 1..4"),
        ("var x: {1, ^0..3}", "1 is in this domain twice"),
        ("var x: 0..^key", "expected a constant"),
        ("define f(a^: 0..1) = a", "have no domains"),
        ("define f(a) = a + ^kye", "did you mean 'key'?"),
        ("define f(a) = ^f(a)", "is not a function"),
        ("define ^sum(a) = a", "is a function already"),
        ("define f(a, ^a) = a", "declared twice"),
        ("always(^leap(key) < 3)", "is defined as leap(a, b)"),
        ("always(^load)", "expected a truth value"),
        ("always ^key < 3", "expected '('"),
        ("always(^was(was(key)) = 1)", "one step only"),
        ("prefer^(key < 3)", "one condition and its price"),
        ("prefer(key < 3, ^-1)", "a price is 0 or more"),
        ("operator A pre(^was(key) = 1)", "belongs in always"),
        ("operator A pre(^level = 1)", "write level[1]"),
        ("operator A pre(^level(1) = 1)", "level[i]"),
        ("operator A pre(^key[1] = 1)", "is no array"),
        ("operator A pre(level[1][^2] = 1)", "write level[i]"),
        ("operator A pre(grid[1][^2] = 1)", "expected a name"),
        ("operator A pre(^count(level) = 1)", "count(i: 1..4, level[i] > 0)"),
        ("operator A pre(all(i ^in 1..4, kick[i]))", "all(i: 1..4"),
        ("operator A pre(all(i: 1..4 ^kick[i]))", "',' after the domain"),
        ("operator A(k: 1..4) pre(all(i: 1..^k, kick[i]))", "j > i || ..."),
        ("operator A cost(max(i^: 1..4, level[i]))", "as in max(level)"),
        ("operator A pre(key in ^level[1])", "compare with ="),
        ("operator A cost(^pow(2, key))", "only inside &(...)"),
        ("operator A cost(loud ^? 1 : 2)", "write if(condition, a, b)"),
        ("operator A cost(^if loud then 1 else 2)", "write if(condition, a, b)"),
        ("operator A cost(^if (loud) then 1 else 2)", "write if(condition, a, b)"),
        ("operator A cost(if(loud, 1, ^I))", "expected an integer"),
        ("operator A post(^if loud then key := 1)", "write if(condition, a, b)"),
        ("operator A post(^if(loud, key := 1))", "write if(condition, a, b)"),
        ("operator A post(^level := 0)", "all(i: 1..4, ...)"),
        ("operator A post(^n := 0)", "is a constant"),
        ("operator A post(^load := 0)", "is a definition"),
        ("operator A post(all(^kick))", "all(i: 1..8, level[i] := 0)"),
        ("operator A out(x&(^level))", "write level[1]"),
        ("state(^level[5] = 1)", "its indices are 1..4"),
        ("state(level = ^{1, 2})", "takes 4 values"),
        ("state(level = {1, 2, 3, ^100})", "which takes 0..99"),
        ("state(kick = {0, 1, ^2, 0})", "which takes 0..1"),
    ] {
        let error = Model::parse(format!("{DECLARED}{}", marked.replace('^', "")).as_bytes()).expect_err(marked);
        assert!(error.message.contains(message), "{marked}: {error}");
        let position = error.position.as_ref().map(|position| (position.line, position.column));
        assert_eq!(position, Some((4, marked.find('^').unwrap() + 1)), "{marked}: {error}");
    }
}

#[test]
fn an_expansion_past_its_limit_is_refused() {
    let doubling: String = (1..60).map(|level| format!("define d{level} = d{0} + d{0} ", level - 1)).collect();
    let deep: String = (1..999).map(|level| format!("define e{level}(a) = -e{}(-a) ", level - 1)).collect();
    let nested = (0..60).fold("1".to_string(), |inner, _| format!("(1 in 0..{inner}) + 0"));
    for (text, message) in [
        ("literal a[0..65536]".into(), "65,536 elements"),
        ("literal a[1..40000], b[1..40000]".into(), "65,536 elements"),
        ("var a[0..16777216][0..16777216]: 0..1".into(), "65,536 elements"),
        ("var a: 0..16777216 by 2".into(), "1,000,000 terms"),
        ("always(all(i: 1..9999, all(j: 1..9999, all(k: 1..9999, key != i + j + k))))".into(), "1,000,000 terms"),
        ("var a[1..9999]: 0..1 always(distinct(a))".into(), "1,000,000 terms"),
        ("literal a[1..9999] operator A(i: 1..9999) post(a[i]) always(count(a) < 9)".into(), "1,000,000 terms"),
        (format!("define d0 = key {doubling}"), "1,000,000 terms"),
        (
            format!("define twice(a) = a * a always({}key{} = 1)", "twice(".repeat(60), ")".repeat(60)),
            "1,000,000 terms",
        ),
        (format!("always({nested} = 1)"), "1,000,000 terms"),
        (format!("define e0(a) = a {deep} always(e998(key) = 1)"), "over 200 deep"),
        ("operator A(a, b: 0..999, i: 1..n) post(kick[i])".into(), "65,536 ways to choose elements"),
        ("operator A(by[1..200]: 0..1)".into(), "2^126"),
    ] {
        let error = Model::parse(format!("{DECLARED}{text}").as_bytes()).map(drop).expect_err(&text);
        assert!(error.message.contains(message), "{}: {error}", &text[..text.len().min(80)]);
    }
}

#[test]
fn a_start_below_zero_a_free_step_and_a_broken_rule_are_warned_of() {
    let warnings = |text: &str| Planner::new(Model::parse(text.as_bytes()).unwrap()).warnings();
    let found = warnings(
        "var pan, tilt: -9..9 always(pan > 0) operator A(by: -1..1) post(pan := pan + by) cost(abs(by)) state(tilt = -9)",
    );
    let subjects = ["cost of the operator 'A' can be 0", "leaves out 'pan', which", "breaks the rule 'pan > 0'"];
    assert!(found.len() == 3 && found.iter().zip(subjects).all(|(line, subject)| line.contains(subject)), "{found:?}");
    assert_eq!(warnings("var x: {0, -1} var y: -3..-1 operator A(by: -1..1) post(x := by) cost(1 + by * by)"), [""; 0]);
}

#[test]
fn an_unreachable_goal_names_a_stray_index_a_broken_rule_or_the_length() {
    let up = "operator Up(i: 1..n) post(level[i] := level[i] + 1)";
    for (text, cause) in [
        ("always(all(i: 1..n, level[i] <= level[i + 1]))", "uses index 5 of 'level', which has 1..4"),
        ("prefer(level[0] + 1 < 3, 1)", "a prefer uses index 0 of 'level'"),
        ("always(load >= 2, all(i: 1..n, i = n || level[i + 1] >= 0))", "breaks the rule 'load >= 2'"),
    ] {
        let found = play(&mut agent(&format!("{up} {text}")), "level[4]=1");
        assert!(found.contains(cause), "{found}");
    }
    let mut agent = agent(up);
    agent.set_steps(2, 3).unwrap();
    assert!(play(&mut agent, "load=1").ends_with("(only plans of length 2 to 3 count)"));
}
