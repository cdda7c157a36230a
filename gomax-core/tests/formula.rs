//! Expressions on their own, over real numbers.

use gomax_core::formula::{Formula, Functions, Lookup};

const FUNCTIONS: Functions = Functions(&[("cell", 2, "cell(grid : 0 : 1)")]);

fn value(text: &str) -> Result<Option<f64>, String> {
    let look_up = |lookup: Lookup<'_>| match (lookup.function, lookup.name, lookup.numbers) {
        (None, "x", _) => Ok(2.5),
        (Some("cell"), "grid", [row, column]) => Ok(10.0 * row + column),
        _ => Err(lookup.name.to_string()),
    };
    Formula::parse(text, &FUNCTIONS).map_err(|error| error.message)?.evaluate(&look_up)
}

#[test]
fn values_follow_the_languages_precedence_in_real_numbers() {
    for (text, expected) in [
        ("1 + 2 * 3 - 4", 3.0),
        ("7 / 2", 3.5),
        ("1 + 0.5", 1.5),
        ("-12.75", -12.75),
        ("x * 2.", 5.0),
        ("1e3 + 25e-2", 1000.25),
        ("-1 % 12", 11.0),
        ("x % 1", 0.5),
        ("floor(-x) + FLOOR(x) + floor(-3)", -4.0),
        ("min(x : 1) + max(x, .5) + abs(-x)", 6.0),
        ("cell(grid : 1 + 1 : x)", 22.5),
        ("x > 2 && !(x = 3) || false", 1.0),
        ("(x < 2) = (x < 1)", 1.0),
        ("x * 2 in 0..5", 1.0),
        ("x in 0..5", 0.0),
        ("3 in {1, 3}", 1.0),
        ("(-6 in {-9..0 by 3, 7}) + (-5 in -9..0 by 3)", 1.0),
        ("if(x > 2 : pow(2 : x * 2) : 1 / 0)", 32.0),
        ("false && 1 / 0 = 1", 0.0),
        ("true || unknown = 1", 1.0),
    ] {
        assert_eq!(value(text), Ok(Some(expected)), "{text}");
    }
    assert!(value("-0").unwrap().unwrap().is_sign_positive());
}

#[test]
fn what_is_not_finite_has_no_value() {
    for text in ["1 / 0", "0 / 0", "x % 0", "min(1 / 0 : 1)", "1.0e300 * 1.0e300", "1 / 0 > 0"] {
        assert_eq!(value(text), Ok(None), "{text}");
    }
    assert_eq!(value("1 + y"), Err("y".into()));
}

#[test]
fn mistakes_are_named() {
    let deep = format!("{}1{}", "(".repeat(201), ")".repeat(201));
    for (text, told) in [
        ("1 +", "found nothing more"),
        ("1 2", "found '2'"),
        ("flor(x)", "did you mean 'floor'?"),
        ("sqrt(x)", "there are cell, if, pow, floor, abs, min and max"),
        ("floor(1 : 2)", "floor takes one number"),
        ("cell(1 : 2 : 3)", "cell(grid : 0 : 1)"),
        ("0 < x < 9", "expected a number"),
        ("x[1]", "arrays belong"),
        ("x > 1 ? 2 : 3", "if(condition, a, b)"),
        ("x && x", "expected a truth value"),
        ("x in {a}", "only whole numbers"),
        (&deep, "over 200 deep"),
    ] {
        assert!(value(text).unwrap_err().contains(told), "{text}: {:?}", value(text));
    }
}

#[test]
fn it_tells_all_that_it_may_look_up() {
    let formula = Formula::parse("a > 0 && cell(b : c : -d) in 0..1", &FUNCTIONS).unwrap();
    let mut names: Vec<_> = formula.lookups().iter().map(|lookup| (lookup.name, lookup.function)).collect();
    names.sort();
    assert_eq!(names, [("a", None), ("b", Some("cell")), ("c", None), ("d", None)]);
}
