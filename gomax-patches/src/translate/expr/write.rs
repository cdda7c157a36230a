//! Writes a formula with only the operators and functions that Max's manual has.

use super::parse::{LEVELS, Term};
use crate::{Result, max::text::float};

const FUNCTIONS: &str = "min max abs int float floor ceil round pow sqrt exp log10 ln log sin cos tan asin acos atan \
                         atan2 sinh cosh tanh";

/// `inlets` are those of the original that the box has.
pub fn for_expr(formula: &Term, inlets: &[usize]) -> Result<String> {
    write(&plain(formula)?, Some(inlets))
}

pub fn for_gen(formula: &Term) -> Result<String> {
    write(&plain(formula)?, None)
}

/// Whether Pd takes it for a whole number, which it divides without a fraction. `int($f1)` is still a float.
fn is_whole_in_pd(term: &Term) -> bool {
    match term {
        Term::Whole(_) | Term::Inlet('i', _) | Term::Argument(_) => true,
        Term::Float(_) | Term::Inlet(..) => false,
        Term::Call(name, _) if !matches!(name.as_str(), "min" | "max" | "abs" | "int" | "if") => false,
        Term::Call(name, parts) => parts.iter().skip(usize::from(name == "if")).all(is_whole_in_pd),
        Term::Operation(..) => term.parts().into_iter().all(is_whole_in_pd),
    }
}

fn call(name: &str, argument: Term) -> Term {
    Term::Call(name.into(), vec![argument])
}

fn is_arithmetic(operator: &str) -> bool {
    matches!(operator, "+" | "-" | "*" | "/")
}

fn as_int(term: Term) -> Term {
    match &term {
        Term::Whole(_) | Term::Inlet('i', _) => term,
        Term::Operation(_, operator, _) if !is_arithmetic(operator) => term,
        Term::Call(name, _) if name == "int" => term,
        _ => call("int", term),
    }
}

fn as_float(term: Term) -> Term {
    match term {
        Term::Whole(number) => Term::Float(number as f64),
        Term::Float(_) | Term::Inlet('f' | 'v', _) => term,
        _ => call("float", term),
    }
}

/// Whether it has a value whatever comes in.
fn is_total(term: &Term) -> bool {
    let may_fail = match term {
        Term::Operation(_, "/" | "%", by) => !matches!(**by, Term::Whole(_) | Term::Float(_)),
        Term::Call(name, _) => {
            !matches!(name.as_str(), "min" | "max" | "abs" | "int" | "float" | "floor" | "sin" | "cos")
        }
        _ => false,
    };
    !may_fail && term.parts().into_iter().all(is_total)
}

/// The same value, with nothing left to the ways in which the two hosts mix whole numbers and floats.
fn plain(term: &Term) -> Result<Term> {
    let parts = term.parts().into_iter().map(plain).collect::<Result<Vec<_>>>()?;
    let part = |place: usize| parts[place].clone();
    let power_of_two = || Term::Call("pow".into(), vec![Term::Float(2.0), as_int(part(1))]);
    Ok(match term {
        Term::Operation(_, "/", _) if is_whole_in_pd(term) => call("int", part(0).with("/", as_float(part(1)))),
        Term::Operation(_, "/", _) => part(0).with("/", as_float(part(1))),
        Term::Operation(_, ">>", _) => call("floor", as_int(part(0)).with("/", power_of_two())),
        Term::Operation(_, "<<", _) => as_int(part(0)).with("*", power_of_two()),
        Term::Operation(_, operator @ ("%" | "&" | "|" | "^" | "&&" | "||"), _) => {
            as_int(part(0)).with(operator, as_int(part(1)))
        }
        Term::Operation(_, operator, _) => part(0).with(operator, part(1)),
        Term::Call(name, _) => match (name.as_str(), parts.len()) {
            ("if", 3) if parts.iter().all(is_total) => {
                let branch = |test, place| part(0).with(test, Term::Whole(0)).with("*", part(place));
                branch("!=", 1).with("+", branch("==", 2))
            }
            ("if", _) => return Err("Max has no if(), and works out both sides; neither may be able to fail".into()),
            ("fmod", 2) => part(0).with("-", part(1).with("*", call("int", part(0).with("/", as_float(part(1)))))),
            _ if FUNCTIONS.split(' ').any(|known| known == name) => {
                let argument = |part| if matches!(part, Term::Whole(_)) { as_float(part) } else { part };
                Term::Call(name.clone(), parts.into_iter().map(argument).collect())
            }
            _ => return Err(format!("Max has no function {name}")),
        },
        _ => term.clone(),
    })
}

/// With no `inlets` it is for `[gen~]`, where all numbers are floats.
fn write(term: &Term, inlets: Option<&[usize]>) -> Result<String> {
    let level = |operator: &str| LEVELS.iter().position(|level| level.contains(&operator));
    Ok(match (term, inlets) {
        (Term::Whole(number), _) => number.to_string(),
        (Term::Float(number), _) => float(*number),
        (Term::Inlet(kind, inlet), Some(inlets)) => {
            format!("${kind}{}", inlets.iter().take_while(|other| *other <= inlet).count())
        }
        (Term::Inlet('i', inlet), None) => format!("trunc(in{inlet})"),
        (Term::Inlet(_, inlet), None) => format!("in{inlet}"),
        (Term::Argument(argument), Some(_)) => format!("( #{argument} )"),
        (Term::Argument(_), None) => return Err("[gen~] does not take an abstraction's arguments".into()),
        (Term::Operation(_, operator @ ("&" | "|" | "^"), _), None) => return Err(format!("[gen~] has no {operator}")),
        (Term::Operation(left, operator, right), _) => {
            // Only the order of + - * / is taken on trust.
            let side = |side: &Term, is_left: bool| match side {
                Term::Operation(_, inner, _)
                    if !is_arithmetic(inner)
                        || level(inner) < level(operator)
                        || level(inner) == level(operator)
                            && !(is_left && inner == operator && "+*".contains(inner)) =>
                {
                    write(side, inlets).map(|text| format!("({text})"))
                }
                _ => write(side, inlets),
            };
            format!("{} {operator} {}", side(left, true)?, side(right, false)?)
        }
        (Term::Call(name, arguments), _) => {
            let name = match (name.as_str(), inlets) {
                ("int", None) => "trunc",
                ("float", None) => "",
                (name, _) => name,
            };
            let arguments = arguments.iter().map(|argument| write(argument, inlets)).collect::<Result<Vec<_>>>()?;
            format!("{name}({})", arguments.join(if inlets.is_some() { "\\, " } else { ", " }))
        }
    })
}
