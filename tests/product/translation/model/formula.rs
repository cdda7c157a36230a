//! C's arithmetic, as `[expr]` and the operators have it.

use gomax_objects::Atom;

/// From the loosest to the tightest.
const LEVELS: [&str; 9] = ["||", "&&", "|", "^", "&", "== !=", "<= >= < >", "+ -", "* / %"];

/// Two ints give an int. The operators of bits and of logic take nothing else.
pub fn operate(operator: &str, left: &Atom, right: &Atom) -> Option<Atom> {
    let (a, b) = (left.number()?, right.number()?);
    let ints = if let (Atom::Integer(a), Atom::Integer(b)) = (left, right) { Some((*a, *b)) } else { None };
    let number = |number: f64| Some(if ints.is_some() { Atom::Integer(number as i64) } else { Atom::Float(number) });
    let whole = |operate: fn(i64, i64) -> Option<i64>| ints.and_then(|(a, b)| operate(a, b)).map(Atom::Integer);
    let truth = |holds: bool| Some(Atom::Integer(holds.into()));
    match operator {
        "+" => number(a + b),
        "-" => number(a - b),
        "*" => number(a * b),
        "/" => number(Some(a / b).filter(|_| b != 0.0)?),
        "min" | "minimum" => number(a.min(b)),
        "max" | "maximum" => number(a.max(b)),
        "pow" => Some(Atom::Float(a.powf(b))),
        "==" => truth(a == b),
        "!=" => truth(a != b),
        "<" => truth(a < b),
        ">" => truth(a > b),
        "<=" => truth(a <= b),
        ">=" => truth(a >= b),
        "%" => whole(i64::checked_rem),
        "&" => whole(|a, b| Some(a & b)),
        "|" => whole(|a, b| Some(a | b)),
        "^" => whole(|a, b| Some(a ^ b)),
        "&&" => whole(|a, b| Some((a != 0 && b != 0).into())),
        "||" => whole(|a, b| Some((a != 0 || b != 0).into())),
        _ => None,
    }
}

/// `inlet` gives the number at each, counted from 0.
pub fn evaluate(formula: &str, inlet: &dyn Fn(usize) -> f64) -> Option<Atom> {
    let formula = formula.trim();
    for level in LEVELS {
        // The last operator of the level outside all brackets; those between numbers have a blank on each side.
        let places = level.split(' ').flat_map(|it| formula.match_indices(&format!(" {it} ")).collect::<Vec<_>>());
        if let Some((place, operator)) = places.filter(|(place, _)| is_outside(&formula[..*place])).max() {
            let [left, right] = [&formula[..place], &formula[place + operator.len()..]].map(|it| evaluate(it, inlet));
            return operate(operator.trim(), &left?, &right?);
        }
    }
    let Some((name, inside)) = formula.strip_suffix(')').and_then(|call| call.split_once('(')) else {
        let at = |number: &str| Some(inlet(number.parse::<usize>().ok()? - 1));
        return match formula.split_at_checked(2) {
            Some(("$f", number)) => at(number).map(Atom::Float),
            Some(("$i", number)) => at(number).map(|number| Atom::Integer(number as i64)),
            _ => formula.parse().map(Atom::Integer).or(formula.parse().map(Atom::Float)).ok(),
        };
    };
    if let Some((comma, _)) = inside.match_indices(',').find(|(place, _)| is_outside(&inside[..*place])) {
        return operate(name, &evaluate(&inside[..comma], inlet)?, &evaluate(&inside[comma + 1..], inlet)?);
    }
    let value = evaluate(inside, inlet)?;
    let function = match name {
        "" => return Some(value),
        "int" => return Some(Atom::Integer(value.number()? as i64)),
        "float" => std::convert::identity,
        "abs" => f64::abs,
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "round" => f64::round,
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "ln" | "log" => f64::ln,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "atan" => f64::atan,
        _ => return None,
    };
    Some(Atom::Float(function(value.number()?)))
}

fn is_outside(before: &str) -> bool {
    before.matches('(').count() == before.matches(')').count()
}
