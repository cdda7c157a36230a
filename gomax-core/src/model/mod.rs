//! A checked model, and what its operators mean. The searches are faster ways to the same results.

mod arithmetic;
mod bounds;
mod domain;
mod expr;
mod message;
mod operator;

use alloc::{string::String, sync::Arc, vec::Vec};

pub(crate) use domain::{Domain, Kind};
pub(crate) use expr::Expr;
use hashbrown::HashMap;
pub(crate) use message::{Message, Piece, Word};
pub(crate) use operator::{Choice, Operator, decode_choice};

use crate::atom::Atom;
pub(crate) use crate::operation::{Binary, Unary};

/// A variable's index in declaration order. Literals are variables of two values.
pub(crate) type Var = usize;

/// A GO/Max model whose names and types have been checked.
#[derive(Debug, Default)]
pub struct Model {
    pub(crate) variables: Vec<Variable>,
    pub(crate) operators: Vec<Operator>,
    /// The values of all domains of names; a name's value is its index here.
    pub(crate) symbols: Vec<String>,
    pub(crate) start: State,
    pub(crate) variable_by_name: HashMap<String, Var>,
    pub(crate) symbol_by_name: HashMap<String, i32>,
}

#[derive(Debug)]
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
            Self::Truth(false) => alloc::format!("!{name}"),
            _ => alloc::format!("{name}={self}"),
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
        self.operators.iter().map(|operator| operator.name.as_str())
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
        (&operator.name, values.map(|(domain, value)| self.typed(domain.kind, value)).collect())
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
        for (var, value) in effects.collect::<Option<Vec<_>>>()? {
            state.0[var] = value;
        }
        Some(Outcome { messages, cost })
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

    /// A variable's values as a model would write them, cut short if they are many.
    pub(crate) fn show_domain(&self, var: Var) -> String {
        self.domain(var).show(|kind, value| self.typed(kind, value))
    }
}
