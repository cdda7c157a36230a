//! The words of `goal` and `set`.

use alloc::{
    format,
    string::{String, ToString},
    vec::{IntoIter, Vec},
};
use core::{fmt, iter::Peekable, ops::Range};

use gomax_text::{number_hint, typing_hint};

use super::{
    Comparison, Condition, Facts, Goal,
    condition::sign_of,
    words::{Token, comma_hint, tokens},
};
use crate::{
    Atom,
    check::{Meaning, meaning_of},
    is_name,
    model::{Binary, Expr, Global, Kind, Model, State, Unary, Value, Var},
    suggest::{mend, quoted},
};

type Tokens<'a> = Peekable<IntoIter<Token<'a>>>;

/// What a condition begins with.
enum Subject {
    Variable(Var),
    Elements(Range<Var>),
    Expression(Kind, Expr),
}

/// Why the words of a `goal`, `set` or `get` do not fit the model: the cause and the mend, on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GoalError(pub(crate) String);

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
        let fact = |condition: Condition| match condition.comparison() {
            Some(&Comparison { var, relation: Binary::Equal, value, .. }) => Ok((var, value as i32)),
            Some(it) => Err(format!("{} needs one value here; give it with =", quoted(&self.variables[it.var].name))),
            None => {
                Err(format!("{} is no fact; give a variable its value, as in key=60", quoted(&condition.show(self))))
            }
        };
        self.conditions(words, false)?.into_iter().map(fact).collect::<Result<_, _>>().map(Facts).map_err(GoalError)
    }

    /// The value in `state` of the variable, literal or element `name`.
    pub fn value(&self, state: &State, name: &str) -> Result<Value<'_>, GoalError> {
        self.variable(name).map(|var| self.typed(self.domain(var).kind, state.0[var]))
    }

    /// As [`Model::value`], but `name` may also be an array or a row, and each value comes with its own name.
    pub fn values(&self, state: &State, name: &str) -> Result<Vec<(&str, Value<'_>)>, GoalError> {
        let value = |var: Var| (self.variables[var].name.as_str(), self.typed(self.domain(var).kind, state.0[var]));
        Ok(self.variables_of(name)?.map(value).collect())
    }

    pub(crate) fn variables_of(&self, name: &str) -> Result<Range<Var>, GoalError> {
        match self.subject(name)? {
            Subject::Variable(var) => Ok(var..var + 1),
            Subject::Elements(variables) => Ok(variables),
            Subject::Expression(..) => Err(GoalError(format!(
                "{} has no value of its own; name a variable, a literal or an element",
                quoted(name)
            ))),
        }
    }

    fn variable(&self, name: &str) -> Result<Var, GoalError> {
        match self.variables_of(name)? {
            variables if variables.len() == 1 => Ok(variables.start),
            variables => {
                let first = &self.variables[variables.start].name;
                Err(GoalError(format!("{} is an array; name one element, as in {first}", quoted(name))))
            }
        }
    }

    fn subject(&self, word: &str) -> Result<Subject, GoalError> {
        if let Some(&var) = self.variable_by_name.get(word) {
            return Ok(Subject::Variable(var));
        }
        if (is_name(word) || word.is_empty()) && !self.globals.contains_key(word) {
            let hint = typing_hint(word);
            let advice = hint.as_deref().unwrap_or("use a variable or a literal of the model, as in key=60");
            let mend = mend(word, self.names(), advice);
            return Err(GoalError(format!("unknown name {}; {mend}", quoted(word))));
        }
        if let Some((name, range)) =
            word.split_once('=').filter(|(_, range)| range.contains("..") && !word.contains('('))
        {
            return Err(no_range(name, range));
        }
        let cause = match meaning_of(self, word) {
            Ok(Meaning::Value(_, Expr::Variable(var))) => return Ok(Subject::Variable(var)),
            Ok(Meaning::Value(_, expr)) if expr == Expr::undefined() => self.no_such_element(word),
            Ok(Meaning::Value(kind, expr)) => return Ok(Subject::Expression(kind, expr.folded())),
            Ok(Meaning::Slice(slice)) => match slice.variables() {
                Some(variables) => return Ok(Subject::Elements(variables)),
                None => self.no_such_element(word),
            },
            Err(cause) => cause,
        };
        Err(GoalError(format!("in {}: {cause}", quoted(word))))
    }

    fn no_such_element(&self, word: &str) -> String {
        match self.globals.get(word.split('[').next().unwrap_or(word)) {
            Some(Global::Array(array)) => {
                let domains: Vec<_> = array.indices.iter().map(|domain| self.show(domain)).collect();
                format!("expected an element of an array of variables; the indices are {}", domains.join(" and "))
            }
            _ => "this has no value".into(),
        }
    }

    /// With `takes_any_number`, `=` may ask for a number that is outside its variable's domain.
    pub(crate) fn conditions(&self, words: &[Atom], takes_any_number: bool) -> Result<Vec<Condition>, GoalError> {
        let is_sign = |word: &Atom| matches!(word, Atom::Symbol(sign) if ["||", "&&", "+", "-", "*", "/", "%", "in"].contains(&sign.as_str()));
        self.read_conditions(words, takes_any_number).map_err(|error| match words.iter().find(|word| is_sign(word)) {
            Some(sign) => GoalError(format!(
                "'{sign}' stands alone; write an expression as one word, as in key=60||key=72, and a range as key>=60 key<=72"
            )),
            None => error,
        })
    }

    fn read_conditions(&self, words: &[Atom], takes_any_number: bool) -> Result<Vec<Condition>, GoalError> {
        let (mut tokens, mut conditions) = (tokens(words).into_iter().peekable(), Vec::new());
        let count = tokens.len();
        while let Some(first) = tokens.next() {
            let start = count - tokens.len() - 1;
            if let Err(error) = self.read_condition(first, &mut tokens, takes_any_number, &mut conditions) {
                return Err(match comma_hint(words, start..count - tokens.len()) {
                    Some(hint) => GoalError(format!("{error}; {hint}")),
                    None => error,
                });
            }
        }
        Ok(conditions)
    }

    /// Adds one condition, or for an array one for each element.
    fn read_condition<'a>(
        &self,
        first: Token<'a>,
        rest: &mut Tokens<'a>,
        takes_any_number: bool,
        conditions: &mut Vec<Condition>,
    ) -> Result<(), GoalError> {
        let is_negated = matches!(first, Token::Not);
        let word = match if is_negated { rest.next() } else { Some(first) } {
            Some(Token::Word(word)) => word,
            Some(other) => {
                let found = quoted(&other.to_string());
                return Err(GoalError(format!("expected a name, found {found}; write it as key=60")));
            }
            None => return Err(GoalError("expected a literal after '!'; write it as !muted".into())),
        };
        let reader = Reader { model: self, word, is_negated, takes_any_number };
        match self.subject(word)? {
            Subject::Variable(var) => conditions.push(reader.on_variable(var, rest)?),
            Subject::Elements(variables) => conditions.extend(reader.on_elements(variables, rest)?),
            Subject::Expression(kind, expr) => conditions.push(reader.on_expression(kind, expr, rest)?),
        }
        Ok(())
    }

    /// The value of this kind that `atom` stands for, whether or not a domain has it.
    pub(crate) fn read_value(&self, kind: Kind, atom: &Atom) -> Option<i64> {
        match (kind, atom) {
            (Kind::Name, Atom::Symbol(word)) => self.symbol_by_name.get(word).map(|&symbol| symbol.into()),
            (Kind::Name, _) => None,
            _ => round(atom.number()?),
        }
    }
}

/// Reads what follows the first `word` of a condition.
struct Reader<'a> {
    model: &'a Model,
    word: &'a str,
    is_negated: bool,
    takes_any_number: bool,
}

impl Reader<'_> {
    /// The relation and the token that it is to, for a subject of this `kind` that takes these `values`.
    fn right_side<'a>(
        &self,
        kind: Kind,
        values: impl Fn() -> String,
        rest: &mut Tokens<'a>,
    ) -> Result<(Binary, Token<'a>), GoalError> {
        let (word, name) = (self.word, || quoted(self.word));
        let relation = match (self.is_negated, kind, rest.peek()) {
            (true, Kind::Truth, _) => return Ok((Binary::Equal, Token::Number(0.0))),
            (true, ..) => {
                return Err(GoalError(format!("{} is a variable, not a literal; write {word}!=VALUE", name())));
            }
            (_, _, Some(&Token::Relation(relation, _))) => {
                rest.next();
                relation
            }
            (_, Kind::Truth, None | Some(Token::Word(_) | Token::Not)) => {
                return Ok((Binary::Equal, Token::Number(1.0)));
            }
            _ => Binary::Equal,
        };
        if kind == Kind::Name && !matches!(relation, Binary::Equal | Binary::Unequal) {
            return Err(GoalError(format!("{} holds names, which have no order; use = or !=", name())));
        }
        match rest.next() {
            Some(Token::Word(range)) if range.contains("..") && !range.contains('(') => Err(no_range(word, range)),
            Some(token) => Ok((relation, token)),
            None => Err(GoalError(format!("{} needs a value; {}", name(), values()))),
        }
    }

    /// What `token` stands for beside a subject of this `kind`.
    fn operand(&self, kind: Kind, token: Token<'_>) -> Option<Expr> {
        match token {
            Token::Number(number) => self.model.read_value(kind, &Atom::Float(number)).map(Expr::Constant),
            Token::Word(word) => match self.model.symbol_by_name.get(word) {
                Some(&symbol) if kind == Kind::Name => Some(Expr::Constant(symbol.into())),
                _ => match meaning_of(self.model, word) {
                    Ok(Meaning::Value(found, expr)) if found == kind => Some(expr.folded()),
                    _ => None,
                },
            },
            _ => None,
        }
    }

    fn on_variable(&self, var: Var, rest: &mut Tokens<'_>) -> Result<Condition, GoalError> {
        let domain = self.model.domain(var);
        let (relation, token) =
            self.right_side(domain.kind, || format!("choose from {}", self.model.show(domain)), rest)?;
        self.compared(var, relation, token)
    }

    fn compared(&self, var: Var, relation: Binary, token: Token<'_>) -> Result<Condition, GoalError> {
        let domain = self.model.domain(var);
        let is_free = relation != Binary::Equal || self.takes_any_number && domain.kind == Kind::Integer;
        match self.operand(domain.kind, token) {
            Some(Expr::Constant(value)) if is_free || domain.index_of(value).is_some() => {
                Ok(Condition::Comparison(Comparison { var, relation, value, is_ordered: domain.kind != Kind::Name }))
            }
            None | Some(Expr::Constant(_)) => Err(GoalError(self.model.not_a_member(var, &token.to_string()))),
            Some(other) => {
                let text = format!("{}{}{token}", self.model.variables[var].name, sign_of(relation));
                Ok(Condition::expression(&text, Expr::Variable(var).binary(relation, other)))
            }
        }
    }

    /// One value for each element, as a multislider sends them.
    fn on_elements(&self, variables: Range<Var>, rest: &mut Tokens<'_>) -> Result<Vec<Condition>, GoalError> {
        rest.next_if(|token| matches!(token, Token::Relation(Binary::Equal, _)));
        let has_names = self.model.domain(variables.start).kind == Kind::Name;
        let mut values = Vec::new();
        while let Some(token) = rest.next_if(|token| match token {
            Token::Word(word) if has_names && values.len() < variables.len() => {
                self.model.symbol_by_name.contains_key(word) || !self.model.variable_by_name.contains_key(word)
            }
            // A mistyped number is taken too, so that the error is about it and not about the count.
            Token::Word(word) => number_hint(word).is_some() && !self.model.variable_by_name.contains_key(word),
            token => matches!(token, Token::Number(_)),
        }) {
            values.push(token);
        }
        if values.len() != variables.len() || self.is_negated {
            return Err(GoalError(format!(
                "{} takes {} values, one for each element, and got {}; or name one element, as in {}",
                quoted(self.word),
                variables.len(),
                values.len(),
                self.model.variables[variables.start].name
            )));
        }
        variables.zip(values).map(|(var, token)| self.compared(var, Binary::Equal, token)).collect()
    }

    fn on_expression(&self, kind: Kind, expr: Expr, rest: &mut Tokens<'_>) -> Result<Condition, GoalError> {
        let word = self.word;
        let (relation, token) = self.right_side(kind, || format!("compare it, as in {word}=0"), rest)?;
        Ok(match (kind, relation, self.operand(kind, token)) {
            (Kind::Truth, Binary::Equal, Some(Expr::Constant(1))) => Condition::expression(word, expr),
            (Kind::Truth, Binary::Equal, Some(Expr::Constant(0))) => {
                let text = if is_name(word) { format!("!{word}") } else { format!("!({word})") };
                Condition::expression(&text, Expr::Unary(Unary::Not, expr.into()))
            }
            (.., Some(other)) => {
                Condition::expression(&format!("{word}{}{token}", sign_of(relation)), expr.binary(relation, other))
            }
            (.., None) => {
                let (word, found) = (quoted(word), token.to_string());
                let advice = typing_hint(&found).unwrap_or_else(|| "use a value of its kind".into());
                return Err(GoalError(format!("{word} cannot be compared with {}; {advice}", quoted(&found))));
            }
        })
    }
}

fn no_range(name: &str, range: &str) -> GoalError {
    let (first, last) = range.split_once("..").unwrap_or_default();
    GoalError(format!(
        "a goal has no ranges; write two conditions, as in {}",
        quoted(&format!("{name}>={first} {name}<={last}"))
    ))
}

/// To the nearest whole number, halves up.
fn round(number: f64) -> Option<i64> {
    let truncated = number as i64;
    let fraction = number - truncated as f64;
    let correction = i64::from(fraction >= 0.5) - i64::from(fraction < -0.5);
    (!number.is_nan()).then(|| truncated.saturating_add(correction))
}
