//! The words of `goal` and `set`.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::{fmt, iter::Peekable};

use super::{Condition, Facts, Goal, condition::RELATIONS};
use crate::{
    Atom,
    model::{Binary, Kind, Model, State, Value, Var},
    suggest::{mend, quoted},
    syntax::is_blank,
};

/// Why the words of a `goal`, `set` or `get` do not fit the model: the cause and the mend, on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GoalError(String);

impl fmt::Display for GoalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for GoalError {}

impl Model {
    /// Reads a goal such as `armed !muted key=60 level>3`.
    pub fn goal(&self, words: &[Atom]) -> Result<Goal, GoalError> {
        Ok(Goal::of(self, &self.conditions(words, false)?))
    }

    /// Reads facts such as `armed !muted key=60`. Of two values for one name, the later counts.
    pub fn read_facts(&self, words: &[Atom]) -> Result<Facts, GoalError> {
        let fact = |Condition { var, relation, value, .. }| match relation {
            Binary::Equal => Ok((var, value as i32)),
            _ => Err(GoalError(format!("{} needs one value here; give it with =", quoted(&self.variables[var].name)))),
        };
        self.conditions(words, false)?.into_iter().map(fact).collect::<Result<_, _>>().map(Facts)
    }

    /// The value of the variable or literal `name` in `state`.
    pub fn value(&self, state: &State, name: &str) -> Result<Value<'_>, GoalError> {
        self.lookup(name).map(|var| self.typed(self.domain(var).kind, state.0[var]))
    }

    fn lookup(&self, name: &str) -> Result<Var, GoalError> {
        self.variable_by_name.get(name).copied().ok_or_else(|| {
            let known = self.variables.iter().map(|variable| variable.name.as_str());
            let mend = mend(name, known, "use a variable or a literal of the model, as in key=60");
            GoalError(format!("unknown name {}; {mend}", quoted(name)))
        })
    }

    /// With `takes_any_number`, `=` may ask for a number that is outside its variable's domain.
    pub(crate) fn conditions(&self, words: &[Atom], takes_any_number: bool) -> Result<Vec<Condition>, GoalError> {
        let mut tokens = tokens(words).into_iter().peekable();
        let mut conditions = Vec::new();
        while let Some(first) = tokens.next() {
            let (var, relation, value) = self.condition(first, &mut tokens, takes_any_number)?;
            conditions.push(Condition { var, relation, value, is_ordered: self.domain(var).kind != Kind::Name });
        }
        Ok(conditions)
    }

    fn condition<'a>(
        &self,
        first: Token<'a>,
        rest: &mut Peekable<impl Iterator<Item = Token<'a>>>,
        takes_any_number: bool,
    ) -> Result<(Var, Binary, i64), GoalError> {
        let negated = matches!(first, Token::Not);
        let name = match if negated { rest.next() } else { Some(first) } {
            Some(Token::Word(name)) => name,
            Some(other) => {
                return Err(GoalError(format!(
                    "expected a name, found {}; write it as key=60",
                    quoted(&other.to_string())
                )));
            }
            None => return Err(GoalError("expected a literal after '!'; write it as !muted".into())),
        };
        let var = self.lookup(name)?;
        let kind = self.domain(var).kind;
        let relation = match (negated, kind, rest.peek()) {
            (true, Kind::Truth, _) => return Ok((var, Binary::Equal, 0)),
            (true, ..) => {
                return Err(GoalError(format!("{} is a variable, not a literal; write {name}!=VALUE", quoted(name))));
            }
            (_, _, Some(&Token::Relation(relation, _))) => {
                rest.next();
                relation
            }
            (_, Kind::Truth, None | Some(Token::Word(_) | Token::Not)) => return Ok((var, Binary::Equal, 1)),
            _ => Binary::Equal,
        };
        if kind == Kind::Name && !matches!(relation, Binary::Equal | Binary::Unequal) {
            return Err(GoalError(format!("{} holds names, which have no order; use = or !=", quoted(name))));
        }
        let Some(token) = rest.next() else {
            return Err(GoalError(format!("{} needs a value; choose from {}", quoted(name), self.show_domain(var))));
        };
        let value = match (kind, &token) {
            (Kind::Name, Token::Word(word)) => self.symbol_by_name.get(*word).map(|&symbol| symbol.into()),
            (Kind::Integer | Kind::Truth, Token::Number(number)) => round(*number),
            _ => None,
        };
        let is_free = relation != Binary::Equal || takes_any_number && kind == Kind::Integer;
        match value.filter(|&value| is_free || self.domain(var).index_of(value).is_some()) {
            Some(value) => Ok((var, relation, value)),
            None => Err(GoalError(self.not_a_member(var, &token.to_string()))),
        }
    }
}

/// To the nearest whole number, halves up.
fn round(number: f64) -> Option<i64> {
    let truncated = number as i64;
    let fraction = number - truncated as f64;
    let correction = i64::from(fraction >= 0.5) - i64::from(fraction < -0.5);
    (!number.is_nan()).then(|| truncated.saturating_add(correction))
}

enum Token<'a> {
    Word(&'a str),
    Number(f64),
    Relation(Binary, &'static str),
    Not,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(text) | Self::Relation(_, text) => text.fmt(f),
            Self::Number(number) if number.abs() >= 1e15 => write!(f, "{number:e}"),
            Self::Number(number) => number.fmt(f),
            Self::Not => "!".fmt(f),
        }
    }
}

/// Hosts split a message at blanks only, so one atom may hold several tokens.
fn tokens(words: &[Atom]) -> Vec<Token<'_>> {
    let splits = |c: char| is_blank(c) || c == ',';
    let mut tokens = Vec::new();
    for word in words {
        let Atom::Symbol(text) = word else {
            tokens.extend(word.number().map(Token::Number));
            continue;
        };
        let mut rest = text.trim_start_matches(splits);
        while !rest.is_empty() {
            let (token, length) = match RELATIONS.iter().find(|(sign, _)| rest.starts_with(sign)) {
                Some(&(sign, relation)) => (Token::Relation(relation, sign), sign.len()),
                None if rest.starts_with('!') => (Token::Not, 1),
                None => {
                    let word = rest.split(|c| splits(c) || "=!<>".contains(c)).next().unwrap_or(rest);
                    (crate::syntax::number_word(word).map_or(Token::Word(word), Token::Number), word.len())
                }
            };
            tokens.push(token);
            rest = rest[length..].trim_start_matches(splits);
        }
    }
    tokens
}
