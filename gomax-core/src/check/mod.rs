//! The second stage: looks up names, checks types and limits, and builds the [`Model`].

mod domain;
mod expression;
mod operator;

use alloc::{format, string::String, sync::Arc};

use hashbrown::{HashMap, HashSet};

use crate::{
    diagnostic::{Fault, ModelError},
    model::{Domain, Kind, Model, Var, Variable},
    source,
    suggest::{mend, quoted},
    syntax::{self, Declaration, Fact, Name, Setting, Value},
};

/// Domains, operators and variables each have names of their own, so one word may serve in all three.
#[derive(Default)]
struct Checker<'a> {
    model: Model,
    domains: HashMap<&'a str, Arc<Domain>>,
    operator_names: HashSet<&'a str>,
    started: HashSet<Var>,
}

impl Model {
    /// Reads a model from the bytes of a file in UTF-8, UTF-16 or Windows-1252.
    pub fn parse(bytes: &[u8]) -> Result<Self, ModelError> {
        let text = source::decode(bytes)?;
        model(&text).map_err(|fault| fault.locate(&text))
    }
}

/// Each declaration is checked before the next is read, so the first error in the file is the one reported.
fn model(mut text: &str) -> Result<Model, Fault> {
    let mut checker = Checker::default();
    while let Some(declaration) = syntax::next_declaration(&mut text)? {
        checker.declare(declaration)?;
    }
    Ok(checker.model)
}

fn declared_twice(what: &str, name: Name<'_>) -> Fault {
    Fault::new(name.at, format!("{what} {} is declared twice; rename one", quoted(name.text)))
}

impl<'a> Checker<'a> {
    fn declare(&mut self, declaration: Declaration<'a>) -> Result<(), Fault> {
        match declaration {
            Declaration::Literals(names) => self.variables(&names, &Arc::new(Domain::range(Kind::Truth, 0, 1))),
            Declaration::Variables(names, domain) => {
                let domain = self.declared_domain(&domain)?;
                self.variables(&names, &domain)
            }
            Declaration::Domain(name, domain) => {
                let domain = self.declared_domain(&domain)?;
                self.domains.insert(name.text, domain).map_or(Ok(()), |_| Err(declared_twice("the domain", name)))
            }
            Declaration::Operator(operator) => self.operator(operator),
            Declaration::State(facts) => facts.iter().try_for_each(|fact| self.start_fact(fact)),
        }
    }

    fn variables(&mut self, names: &[Name<'a>], domain: &Arc<Domain>) -> Result<(), Fault> {
        let model = &mut self.model;
        for &name in names {
            if model.variable_by_name.insert(name.text.into(), model.variables.len()).is_some() {
                return Err(declared_twice("the name", name));
            }
            model.variables.push(Variable { name: name.text.into(), domain: domain.clone() });
            model.start.0.push(domain.value(0));
        }
        Ok(())
    }

    fn variable(&self, name: Name<'_>) -> Result<Var, Fault> {
        self.model.variable_by_name.get(name.text).copied().ok_or_else(|| {
            let known = self.model.variables.iter().map(|variable| variable.name.as_str());
            let mend = mend(name.text, known, "declare it above with var or literal");
            Fault::new(name.at, format!("unknown name {}; {mend}", quoted(name.text)))
        })
    }

    /// The literal that a bare `name` or `!name` sets; `link` is how a variable would be given a value.
    fn literal(&self, name: Name<'_>, link: &str) -> Result<Var, Fault> {
        let var = self.variable(name)?;
        if self.model.domain(var).kind != Kind::Truth {
            let message = format!("{} is a variable, not a literal; give it a value with {link}", quoted(name.text));
            return Err(Fault::new(name.at, message));
        }
        Ok(var)
    }

    fn start_fact(&mut self, fact: &Fact<'_>) -> Result<(), Fault> {
        let (name, var, value) = match *fact {
            Setting::Truth(name, truth) => (name, self.literal(name, "=")?, truth.into()),
            Setting::Value(name, value) => {
                let var = self.variable(name)?;
                (name, var, self.member(var, value)?)
            }
        };
        if !self.started.insert(var) && self.model.start.0[var] != value {
            return Err(Fault::new(name.at, format!("{} is given two start values; keep one", quoted(name.text))));
        }
        self.model.start.0[var] = value;
        Ok(())
    }

    fn member(&self, var: Var, value: Value<'_>) -> Result<i32, Fault> {
        let (name, domain) = (&self.model.variables[var].name, self.model.domain(var));
        let (number, shown) = match (value, domain.kind) {
            (_, Kind::Truth) => {
                return Err(Fault::new(value.at(), format!("{} is a literal; write {name} or !{name}", quoted(name))));
            }
            (Value::Integer(_, number), kind) => ((kind == Kind::Integer).then_some(number), format!("{number}")),
            (Value::Name(word), kind) => {
                let symbol = self.model.symbol_by_name.get(word.text).filter(|_| kind == Kind::Name);
                (symbol.map(|&symbol| symbol.into()), String::from(word.text))
            }
        };
        match number.and_then(|number| domain.index_of(number)) {
            Some(index) => Ok(domain.value(index)),
            None => Err(Fault::new(value.at(), self.model.not_a_member(var, &shown))),
        }
    }
}

impl Model {
    /// Tells that `word` is none of a variable's values, and which they are.
    pub(crate) fn not_a_member(&self, var: Var, word: &str) -> String {
        let (name, domain) = (&self.variables[var].name, self.domain(var));
        let names = domain.values().take_while(|_| domain.kind == Kind::Name);
        let mend = mend(word, names.map(|value| self.symbols[value as usize].as_str()), "choose one of those");
        format!("{} is not a value of {}, which takes {}; {mend}", quoted(word), quoted(name), self.show_domain(var))
    }
}
