//! A checked model, and what its operators mean. The searches are faster ways to the same results.

mod algebra;
mod arithmetic;
mod array;
mod bounds;
mod domain;
mod expr;
mod message;
mod name_map;
mod operator;

use alloc::{format, string::String, sync::Arc, vec::Vec};

pub(crate) use array::{Array, Elements, Slice, length};
pub(crate) use domain::{Domain, Kind};
pub(crate) use expr::{Expr, Options};
use gomax_text::typing_hint;
pub(crate) use message::{Message, Piece, Word};
pub(crate) use name_map::NameMap;
pub(crate) use operator::{Choice, Operator, count_choices, decode_choice};

pub(crate) use crate::operation::{Binary, Unary};
use crate::{
    Atom,
    suggest::{mend, quoted},
};

/// A variable's index in declaration order. Literals are variables of two values.
pub(crate) type Var = usize;

/// A GO/Max model whose names and types have been checked.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Each element of an array is one.
    pub(crate) variables: Vec<Variable>,
    /// The names of the operators as they are declared, and all their cases in the canonical order.
    pub(crate) operator_names: Vec<String>,
    pub(crate) operators: Vec<Operator>,
    /// The rules of `always`, as far as they are about one state. An operator's `pre` keeps those whose variables it
    /// sets, which is enough in a state that meets them all.
    pub(crate) rules: Vec<Rule>,
    /// The values of all domains of names; a name's value is its index here.
    pub(crate) symbols: Vec<String>,
    pub(crate) start: State,
    pub(crate) variable_by_name: NameMap<String, Var>,
    pub(crate) symbol_by_name: NameMap<String, i32>,
    /// What else a goal may name.
    pub(crate) domains: NameMap<String, Arc<Domain>>,
    pub(crate) globals: NameMap<String, Global>,
    /// The text of each `define`, from its name on.
    pub(crate) definitions: Vec<String>,
    /// What `count` and `sum` have come to, where that is about the variables of one state.
    pub(crate) sums: Vec<Expr>,
    /// Lines on likely slips, which only the text shows.
    pub(crate) warnings: Vec<String>,
    pub(crate) message_warnings: Vec<String>,
    /// A line on the first constant index that lies outside its array, and stops steps.
    pub(crate) stray_index: Option<String>,
}

/// A name that is declared like a variable, and is none.
#[derive(Clone, Debug)]
pub(crate) enum Global {
    Constant(Kind, i64),
    Array(Array),
    /// An index into the model's definitions.
    Definition(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// As it is written.
    pub text: String,
    pub conjuncts: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub domain: Arc<Domain>,
}

/// A value for every variable and literal of one model.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State(pub(crate) Vec<i32>);

/// One operator with values for its parameters. Steps sort in the canonical order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub(crate) operator: u32,
    pub(crate) choice: Choice,
}

/// What a step does in one state.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The messages of its `out`.
    pub messages: Vec<Vec<Atom>>,
    /// Its cost.
    pub cost: u64,
}

/// What a variable or a literal holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value<'a> {
    /// A literal's truth.
    Truth(bool),
    /// A number.
    Integer(i32),
    /// A name.
    Name(&'a str),
}

impl Value<'_> {
    /// The fact that `name` has this value, as `set` takes it.
    pub fn as_fact(self, name: &str) -> String {
        match self {
            Self::Truth(true) => name.into(),
            Self::Truth(false) => format!("!{name}"),
            _ => format!("{name}={self}"),
        }
    }
}

impl core::fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match *self {
            Self::Truth(truth) => u8::from(truth).fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Name(name) => name.fmt(f),
        }
    }
}

impl Model {
    /// The state that `state(...)` declares.
    pub fn start(&self) -> &State {
        &self.start
    }

    /// The names of the operators, in declaration order.
    pub fn operator_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.operator_names.iter().map(String::as_str)
    }

    /// A line for each word of an `out` that is probably not sent as it was meant, such as `−6`, `0,5` or `key + 1`.
    ///
    /// Each begins with its position, as in `line 2, column 19: `. They are found by [`Model::parse`], so this is free.
    pub fn message_warnings(&self) -> &[String] {
        &self.message_warnings
    }

    /// The name and the number of values of every variable and literal, in declaration order.
    pub fn domain_sizes(&self) -> impl ExactSizeIterator<Item = (&str, u32)> {
        self.variables.iter().map(|variable| (variable.name.as_str(), variable.domain.len()))
    }

    /// Every variable and literal with its value in `state`, in declaration order.
    pub fn facts<'a>(&'a self, state: &'a State) -> impl ExactSizeIterator<Item = (&'a str, Value<'a>)> {
        let pairs = self.variables.iter().zip(&state.0);
        pairs.map(|(variable, &value)| (variable.name.as_str(), self.typed(variable.domain.kind, value)))
    }

    /// The operator's name and the parameter values of a step of this model.
    pub fn describe(&self, step: Step) -> (&str, Vec<Value<'_>>) {
        let operator = &self.operators[step.operator as usize];
        let mut arguments = Vec::new();
        operator.arguments(step.choice, &mut arguments);
        let values = operator.parameters.iter().zip(arguments);
        (self.name_of(operator), values.map(|(domain, value)| self.typed(domain.kind, value)).collect())
    }

    /// Takes `step` in `state`. Where it does not apply, the state stays as it is.
    pub fn apply(&self, step: Step, state: &mut State) -> Option<Outcome> {
        let operator = self.operators.get(step.operator as usize)?;
        let mut arguments = Vec::new();
        operator.arguments(step.choice, &mut arguments);
        let evaluate = |expr: &Expr| expr.evaluate(&|var| state.0[var], &arguments);

        if !operator.pre.iter().all(|condition| evaluate(condition) == Some(1)) {
            return None;
        }
        let cost = u64::try_from(evaluate(&operator.cost)?).ok().filter(|&cost| cost > 0)?;
        let messages = operator.out.iter().map(|message| message::render(self, message, &evaluate));
        let messages = messages.collect::<Option<_>>()?;
        let effects = operator.post.iter().map(|(var, expr)| {
            let value = evaluate(expr)?;
            self.variables[*var].domain.index_of(value).map(|_| (*var, value as i32))
        });
        let mut effects = effects.collect::<Option<Vec<_>>>()?;
        let mut exchange = |state: &mut State| {
            effects.iter_mut().for_each(|(var, value)| core::mem::swap(&mut state.0[*var], value));
        };
        exchange(state);
        if self.broken_rules(state).next().is_some() {
            exchange(state);
            return None;
        }
        Some(Outcome { messages, cost })
    }

    /// The conjuncts of rules that `state` does not meet, each with its rule.
    pub(crate) fn broken_rules<'a>(&'a self, state: &'a State) -> impl Iterator<Item = (&'a Rule, &'a Expr)> {
        let conjuncts = self.rules.iter().flat_map(|rule| rule.conjuncts.iter().map(move |it| (rule, it)));
        conjuncts.filter(|(_, conjunct)| !conjunct.holds(|var| state.0[var]))
    }

    pub(crate) fn name_of(&self, operator: &Operator) -> &str {
        &self.operator_names[operator.declaration]
    }

    /// The names of all variables, literals, arrays, constants and definitions, without the arrays' elements.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        let scalars = self.variables.iter().map(|variable| &variable.name).filter(|name| !name.ends_with(']'));
        scalars.chain(self.globals.keys()).map(String::as_str)
    }

    /// The start state, but with each value of the `old` model's `state` that still fits its name.
    pub(crate) fn adopt(&self, old: &Self, state: &State) -> State {
        let mut adopted = self.start.clone();
        let fitting = |(name, value): (&str, Value<'_>)| {
            let var = *self.variable_by_name.get(name)?;
            let value = match (self.domain(var).kind, value) {
                (Kind::Truth, Value::Truth(truth)) => truth.into(),
                (Kind::Integer, Value::Integer(number)) => number,
                (Kind::Name, Value::Name(name)) => *self.symbol_by_name.get(name)?,
                _ => return None,
            };
            self.domain(var).index_of(value.into()).map(|_| (var, value))
        };
        old.facts(state).filter_map(fitting).for_each(|(var, value)| adopted.0[var] = value);
        adopted
    }

    pub(crate) fn domain(&self, var: Var) -> &Domain {
        &self.variables[var].domain
    }

    /// The domain of a variable, or of a parameter of `operator`.
    pub(crate) fn domain_of<'a>(&'a self, operator: &'a Operator, leaf: &Expr) -> &'a Arc<Domain> {
        match *leaf {
            Expr::Variable(var) => &self.variables[var].domain,
            Expr::Parameter(index) => &operator.parameters[index],
            _ => unreachable!("only variables and parameters have domains"),
        }
    }

    pub(crate) fn typed(&self, kind: Kind, value: i32) -> Value<'_> {
        match kind {
            Kind::Truth => Value::Truth(value != 0),
            Kind::Name => Value::Name(&self.symbols[value as usize]),
            Kind::Integer | Kind::Decimal => Value::Integer(value),
        }
    }

    /// The values as a model would write them, cut short if they are many.
    pub(crate) fn show(&self, domain: &Domain) -> String {
        domain.show(|kind, value| self.typed(kind, value))
    }

    /// Tells that `word` is none of a variable's values, and which they are.
    pub(crate) fn not_a_member(&self, var: Var, word: &str) -> String {
        let (name, domain) = (&self.variables[var].name, self.domain(var));
        let names = domain.values().take_while(|_| domain.kind == Kind::Name);
        let advice = typing_hint(word).unwrap_or_else(|| "choose one of those".into());
        let mend = mend(word, names.map(|value| self.symbols[value as usize].as_str()), &advice);
        format!("{} is not a value of {}, which takes {}; {mend}", quoted(word), quoted(name), self.show(domain))
    }
}
