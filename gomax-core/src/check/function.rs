//! Checks functions, loops and definitions.

use alloc::{format, vec::Vec};

use super::{
    declared_twice,
    expression::{Typed, as_decimal, extend, mismatch},
    rules::is_on_one_state,
    scope::{Context, Meaning, Scope},
};
use crate::{
    diagnostic::{At, Fault},
    model::{Binary, Expr, Global, Kind, NameMap},
    suggest::{mend, quoted},
    syntax::{self, Definition, Form, Loop, Quantifier},
};

/// So many sums are noted for the planner.
const MOST_SUMS: usize = 64;

/// Each function with how it is used.
const FUNCTIONS: [(&str, &str); 11] = [
    ("abs", "one number, as in abs(a)"),
    ("min", "two numbers or an array, as in min(a, b)"),
    ("max", "two numbers or an array, as in max(a, b)"),
    ("if", "a condition and two values, as in if(up, 1, -1)"),
    ("was", "one expression, as in was(key)"),
    ("pow", "two numbers, as in &(pow(2, n / 12.0))"),
    ("all", "an array of literals or a loop, as in all(i: 1..4, level[i] > 0)"),
    ("any", "an array of literals or a loop, as in any(i: 1..4, level[i] > 0)"),
    ("count", "an array of literals or a loop, as in count(i: 1..4, level[i] > 0)"),
    ("sum", "an array of numbers or a loop, as in sum(i: 1..4, level[i] * 2)"),
    ("distinct", "an array or several values, as in distinct(row)"),
];

pub(super) fn usage_of(name: &str) -> Option<(&'static str, &'static str)> {
    FUNCTIONS.into_iter().find(|function| function.0.eq_ignore_ascii_case(name))
}

fn chained(operation: Binary, operands: Vec<Typed>) -> Typed {
    match operands.into_iter().reduce(|left, right| extend(left, operation, right)) {
        Some(decimal @ (Kind::Decimal, _)) => decimal,
        Some((_, whole)) => (Kind::Integer, whole),
        None => (Kind::Integer, Expr::Constant(0)),
    }
}

impl Scope<'_> {
    pub fn quantified(&self, quantifier: Quantifier, head: &Loop<'_>, body: &syntax::Expr<'_>) -> Result<Typed, Fault> {
        let mut operands = Vec::new();
        self.for_each(head, |scope| {
            operands.push(match quantifier {
                Quantifier::Sum => scope.operand(body)?,
                _ => (Kind::Truth, scope.of_kind(body, Kind::Truth)?),
            });
            Ok(())
        })?;
        Ok(self.joined(quantifier, operands))
    }

    /// Joins the values that a loop or an array has given.
    fn joined(&self, quantifier: Quantifier, operands: Vec<Typed>) -> Typed {
        let exprs = |operands: Vec<Typed>| operands.into_iter().map(|operand| operand.1).collect();
        let (kind, expr) = match quantifier {
            Quantifier::All => (Kind::Truth, Expr::All(exprs(operands))),
            Quantifier::Any => (Kind::Truth, Expr::Any(exprs(operands))),
            Quantifier::Count | Quantifier::Sum => chained(Binary::Add, operands),
        };
        let (expr, mut sums) = (expr.folded(), self.context.budget.sums.borrow_mut());
        let depends_on_state_alone = || expr.parameters().is_empty() && is_on_one_state(&expr);
        if kind == Kind::Integer && sums.len() < MOST_SUMS && depends_on_state_alone() && !sums.contains(&expr) {
            sums.push(expr.clone());
        }
        (kind, expr)
    }

    /// Calls `visit` with the loop's name standing for each value of its domain in turn.
    pub fn for_each(
        &self,
        head: &Loop<'_>,
        mut visit: impl FnMut(&Scope<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (kind, values) = self.loop_values(&head.domain, head.name.at)?;
        values.into_iter().try_for_each(|value| self.with(head.name.text, Meaning::Value(kind, value), &mut visit))
    }

    pub fn call(&self, name: &str, arguments: &[syntax::Expr<'_>], at: At) -> Result<Meaning, Fault> {
        let Some((function, usage)) = usage_of(name) else {
            return self.expand(self.definition(name, at)?, arguments, at);
        };
        let (kind, expr) = match (function, arguments) {
            ("if", [condition, then, otherwise]) => Some(self.choice(condition, then, otherwise)?),
            ("was", [only]) => Some(self.before_the_step(only, at)?),
            ("pow", [_, _]) if !self.allows_decimals => {
                return Err(Fault::new(at, "pow is allowed only inside &(...) in out; multiply, or use a const table"));
            }
            ("pow", [base, exponent]) => {
                Some(extend((Kind::Decimal, as_decimal(self.operand(base)?)), Binary::Power, self.operand(exponent)?))
            }
            ("distinct", [first, _, ..]) => {
                let kind = self.typed(first)?.0;
                let values = arguments.iter().map(|it| self.of_kind(it, kind)).collect::<Result<Vec<_>, _>>()?;
                Some(self.distinct(kind, &values, at)?)
            }
            (_, [only]) => self.over_array(function, only)?,
            _ => None,
        }
        .ok_or_else(|| Fault::miscount(at, format!("{function} takes {usage}")))?;
        Ok(Meaning::Value(kind, expr))
    }

    /// Nothing unless `argument` is an array that `function` can take.
    fn over_array(&self, function: &str, argument: &syntax::Expr<'_>) -> Result<Option<Typed>, Fault> {
        let Meaning::Slice(slice) = self.meaning(argument)? else { return Ok(None) };
        let (kind, elements) = (slice.array.kind, self.elements(&slice, argument.at)?);
        if function == "distinct" {
            return self.distinct(kind, &elements, argument.at).map(Some);
        }
        let operands = elements.into_iter().map(|element| (kind, element)).collect();
        Ok(match (Quantifier::named(function), function, kind) {
            (Some(quantifier), _, Kind::Truth) | (Some(quantifier @ Quantifier::Sum), _, Kind::Integer) => {
                Some(self.joined(quantifier, operands))
            }
            (_, "min", Kind::Integer) => Some(chained(Binary::Min, operands)),
            (_, "max", Kind::Integer) => Some(chained(Binary::Max, operands)),
            _ => None,
        })
    }

    fn distinct(&self, kind: Kind, values: &[Expr], at: At) -> Result<Typed, Fault> {
        self.spend(values.len().saturating_mul(values.iter().map(|value| value.size() + 1).sum()), at)?;
        let pairs = (0..values.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let differ =
            |(a, b): (usize, usize)| extend((kind, values[a].clone()), Binary::Unequal, (kind, values[b].clone()));
        Ok(self.joined(Quantifier::All, pairs.map(differ).collect()))
    }

    fn choice(&self, condition: &syntax::Expr<'_>, a: &syntax::Expr<'_>, b: &syntax::Expr<'_>) -> Result<Typed, Fault> {
        let (condition, then) = (self.of_kind(condition, Kind::Truth)?.folded(), self.typed(a)?);
        let otherwise = self.beside(b, then.0)?;
        self.note_switch(&condition);
        match (then.0, otherwise.0) {
            (Kind::Integer, Kind::Decimal) | (Kind::Decimal, Kind::Integer) => {
                Ok((Kind::Decimal, Expr::choose(condition, as_decimal(then), as_decimal(otherwise))))
            }
            (kind, other) if kind == other => Ok((kind, Expr::choose(condition, then.1, otherwise.1))),
            (kind, other) => Err(mismatch(b, other, kind)),
        }
    }

    fn before_the_step(&self, expr: &syntax::Expr<'_>, at: At) -> Result<Typed, Fault> {
        if !self.allows_was {
            let message =
                "was belongs in always(...) and prefer(...); anywhere else a name is its value before the step already";
            return Err(Fault::new(at, message));
        }
        let (kind, expr) = self.typed(expr)?;
        if expr.variables().last().is_some_and(|&var| var >= Expr::WAS) {
            let message =
                "was looks back one step only; keep an earlier value in a variable, as in post( older := key )";
            return Err(Fault::new(at, message));
        }
        let earlier =
            |node: &Expr| if let Expr::Variable(var) = node { Some(Expr::Variable(var + Expr::WAS)) } else { None };
        Ok((kind, expr.substituted(&earlier)))
    }

    fn definition(&self, name: &str, at: At) -> Result<&Definition<'_>, Fault> {
        let advice = match self.model().globals.get(name) {
            Some(&Global::Definition(index)) => return Ok(&self.context.definitions[index]),
            Some(Global::Array(_)) => format!("an index goes in square brackets, as in {name}[i]"),
            _ => {
                let built_in = FUNCTIONS.map(|function| function.0);
                let known = self.context.definitions.iter().map(|it| it.name.text).chain(built_in);
                mend(name, known, &format!("there are {}, and those that you define above", built_in.join(", ")))
            }
        };
        Err(Fault::new(at, format!("{} is not a function; {advice}", quoted(name))))
    }

    /// The body of `definition` with its parameters standing for `arguments`. It sees no other local name.
    pub fn expand(
        &self,
        definition: &Definition<'_>,
        arguments: &[syntax::Expr<'_>],
        at: At,
    ) -> Result<Meaning, Fault> {
        let Definition { name, parameters, body } = definition;
        if arguments.len() != parameters.len() {
            let names: Vec<_> = parameters.iter().map(|parameter| parameter.text).collect();
            let form = if names.is_empty() { name.text.into() } else { format!("{}({})", name.text, names.join(", ")) };
            let fault = if arguments.len() > parameters.len() { Fault::miscount } else { Fault::new };
            return Err(fault(at, format!("{} is defined as {form}; write it so", quoted(name.text))));
        }
        let mut bound = NameMap::default();
        for (parameter, argument) in parameters.iter().zip(arguments) {
            bound.insert(parameter.text, self.meaning(argument)?);
        }
        match (Scope { parameters: Some(&bound), locals: None, is_repeated: true, ..*self }).meaning(body)? {
            Meaning::Value(kind, expr) => Ok(Meaning::Value(kind, expr.folded())),
            slice => Ok(slice),
        }
    }
}

impl Context<'_> {
    /// Checks what can be known of a definition before it is used: all of it, or with parameters only its names.
    pub fn check_definition(self, definition: &Definition<'_>) -> Result<(), Fault> {
        let Definition { name, parameters, body } = definition;
        let scope = Scope { allows_decimals: true, allows_was: true, ..self.scope() };
        if parameters.is_empty() {
            return scope.meaning(body).map(drop);
        }
        if usage_of(name.text).is_some() {
            return Err(Fault::new(
                name.at,
                format!("{} is a function already; choose another name", quoted(name.text)),
            ));
        }
        let mut bound = NameMap::default();
        for parameter in parameters {
            if bound.insert(parameter.text, Meaning::Value(Kind::Integer, Expr::Constant(0))).is_some() {
                return Err(declared_twice("the parameter", *parameter));
            }
        }
        Scope { parameters: Some(&bound), ..scope }.check_names(body)
    }
}

impl Scope<'_> {
    fn check_names(&self, expr: &syntax::Expr<'_>) -> Result<(), Fault> {
        let model = self.model();
        match &expr.form {
            Form::Name(name) | Form::Element(name, _) => {
                let is_global = model.variable_by_name.contains_key(name) || model.globals.contains_key(name);
                if !is_global && self.local(name).is_none() && self.symbol(name).is_none() {
                    return Err(self.unknown_name(name, expr.at));
                }
            }
            Form::Call(name, _) if usage_of(name).is_none() => _ = self.definition(name, expr.at)?,
            Form::Quantified(_, parts) => {
                let any_value = Meaning::Value(Kind::Integer, Expr::Constant(0));
                return self.with(parts.0.name.text, any_value, |scope| scope.check_names(&parts.1));
            }
            _ => {}
        }
        expr.operands().into_iter().try_for_each(|operand| self.check_names(operand))
    }
}
