//! The second stage: looks up names, checks types and limits, and builds the [`Model`].
//!
//! Loops, arrays, definitions and rules are written out here, so the planner knows only variables and operators.

mod array;
mod cases;
mod domain;
mod expression;
mod function;
mod lint;
mod operator;
mod rules;
mod scope;
mod spelling;
mod state;

use alloc::{format, string::String, sync::Arc, vec::Vec};

use gomax_text::decode_document;
use hashbrown::HashSet;
use operator::Schema;
use rules::Rules;
use scope::{Budget, Context};
pub(crate) use scope::{Meaning, meaning_of};
use spelling::Spellings;

use crate::{
    diagnostic::{At, Fault, ModelError},
    limits::{MAX_ELEMENTS, MAX_FILE_BYTES, grouped},
    model::{Array, Domain, Elements, Expr, Global, Kind, Model, Var, Variable, length},
    suggest::quoted,
    syntax::{self, Declaration, Declared, Definition, Name, Values},
};

/// Domains, operators and variables each have names of their own, so one word may serve in all three.
#[derive(Default)]
struct Checker<'a> {
    model: Model,
    definitions: Vec<Definition<'a>>,
    operator_names: HashSet<&'a str>,
    /// The operators wait until the end, since a rule holds for those above it too.
    schemas: Vec<Schema>,
    rules: Rules,
    /// The variables that `state` has named.
    started: HashSet<Var>,
    elements: usize,
    budget: Budget,
    message_warnings: Vec<Fault>,
    /// Those of variables, arrays and tables.
    spellings: Spellings<'a>,
    domain_spellings: Spellings<'a>,
}

impl Model {
    /// Reads a model from the bytes of a file in UTF-8, UTF-16 or Windows-1252.
    pub fn parse(bytes: &[u8]) -> Result<Self, ModelError> {
        if bytes.len() > MAX_FILE_BYTES {
            return Err(ModelError::too_large());
        }
        let text = decode_document(bytes, "model", "give the .gomax file that describes the patch")
            .map_err(ModelError::about_file)?;
        model(&text).map_err(|fault| fault.locate(&text))
    }
}

/// Each declaration is checked before the next is read, so the first error in the file is the one reported.
fn model(text: &str) -> Result<Model, Fault> {
    let mut rest = text;
    let mut checker = Checker { budget: Budget::for_text(text), ..Checker::default() };
    while let Some(declaration) = syntax::next_declaration(&mut rest)? {
        checker.declare(declaration)?;
        checker.budget.stray_index.take();
    }
    checker.expand_operators()?;
    checker.warn_of_the_start();
    let message_warnings = lint::lines(checker.message_warnings, text);
    Ok(Model { sums: checker.budget.sums.take(), message_warnings, ..checker.model })
}

fn declared_twice(what: &str, name: Name<'_>) -> Fault {
    Fault::new(name.at, format!("{what} {} is declared twice; rename one", quoted(name.text)))
}

fn too_many_elements(at: At) -> Fault {
    let limit = grouped(MAX_ELEMENTS as u64);
    Fault::new(at, format!("this makes over {limit} elements, which is the limit; use smaller domains as indices"))
}

impl<'a> Checker<'a> {
    fn context(&self) -> Context<'_> {
        Context { model: &self.model, definitions: &self.definitions, budget: &self.budget }
    }

    fn declare(&mut self, declaration: Declaration<'a>) -> Result<(), Fault> {
        match declaration {
            Declaration::Literals(names) => self.variables(&names, &Arc::new(Domain::range(Kind::Truth, 0, 1))),
            Declaration::Variables(names, written) => {
                let domain = self.declared_domain(&written)?;
                if let Some(spelling) = self.domain_spelling(&written) {
                    for declared in &names {
                        self.spellings.insert(declared.name.text, Some(spelling.clone()));
                    }
                }
                self.variables(&names, &domain)
            }
            Declaration::Domain(name, written) => {
                let (domain, spelling) = (self.declared_domain(&written)?, self.domain_spelling(&written));
                self.domain_spellings.insert(name.text, spelling);
                let old = self.model.domains.insert(name.text.into(), domain);
                old.map_or(Ok(()), |_| Err(declared_twice("the domain", name)))
            }
            Declaration::Constant(name, values) => self.constant(&name, &values),
            Declaration::Definition(definition, text) => {
                self.context().check_definition(&definition)?;
                self.add_global(definition.name, Global::Definition(self.definitions.len()))?;
                self.model.definitions.push(text.into());
                self.definitions.push(definition);
                Ok(())
            }
            Declaration::Always(rules) => rules.iter().try_for_each(|(rule, text)| self.always(rule, text)),
            Declaration::Prefer(condition, price) => self.prefer(&condition, &price),
            Declaration::Operator(operator) => self.operator(operator),
            Declaration::State(facts) => facts.iter().try_for_each(|fact| self.start_fact(fact)),
        }
    }

    /// Warns if a constant index outside its array has left a part of `exprs` with no value. `owner` names them.
    fn warn_of_stray_index<'e>(&mut self, owner: impl Fn() -> String, exprs: impl IntoIterator<Item = &'e Expr>) {
        let Some(index) = self.budget.stray_index.take() else { return };
        let (undefined, mut is_left) = (Expr::undefined(), false);
        for expr in exprs {
            // A run of operations takes in the one that has no value, so only its beginning shows it.
            expr.folded().walk(&mut |node| is_left |= node.starts_with(&undefined));
        }
        if is_left && self.model.stray_index.is_none() {
            self.model.stray_index =
                Some(format!("{} uses {index}, so steps will not apply; keep the index within that", owner()));
        }
    }

    /// Two forms of one name can be told apart, so a model that declares both still plays.
    fn ensure_new(&mut self, name: Name<'_>) -> Result<(), Fault> {
        let Model { variable_by_name, globals, warnings, .. } = &mut self.model;
        if variable_by_name.contains_as_written(name.text) || globals.contains_as_written(name.text) {
            return Err(declared_twice("the name", name));
        }
        if variable_by_name.contains_key(name.text) || globals.contains_key(name.text) {
            warnings.push(format!(
                "the name {} is declared twice, with its accents encoded in two ways; rename one",
                quoted(name.text)
            ));
        }
        Ok(())
    }

    fn add_global(&mut self, name: Name<'_>, global: Global) -> Result<(), Fault> {
        self.ensure_new(name)?;
        self.model.globals.insert(name.text.into(), global);
        Ok(())
    }

    fn indices(&mut self, declared: &Declared<'_>) -> Result<Vec<Arc<Domain>>, Fault> {
        let indices =
            declared.indices.iter().map(|index| self.declared_domain(index)).collect::<Result<Vec<_>, _>>()?;
        if length(&indices) > MAX_ELEMENTS { Err(too_many_elements(declared.name.at)) } else { Ok(indices) }
    }

    fn variables(&mut self, names: &[Declared<'a>], domain: &Arc<Domain>) -> Result<(), Fault> {
        for declared in names {
            let (name, indices) = (declared.name, self.indices(declared)?);
            self.ensure_new(name)?;
            let mut names = Vec::from([String::from(name.text)]);
            if !indices.is_empty() {
                self.elements += length(&indices);
                if self.elements > MAX_ELEMENTS {
                    return Err(too_many_elements(name.at));
                }
                let longest_name = |index: &Arc<Domain>| {
                    let symbols = index.values().take_while(|_| index.kind == Kind::Name);
                    symbols.map(|symbol| self.model.symbols[symbol as usize].len()).max().unwrap_or(0)
                };
                let letters = name.text.len() + indices.iter().map(longest_name).sum::<usize>();
                self.budget.spend(length(&indices).saturating_mul(letters / 16), name.at)?;
                for index in &indices {
                    let values = || index.values().map(|value| self.model.typed(index.kind, value));
                    names = names.iter().flat_map(|row| values().map(move |value| format!("{row}[{value}]"))).collect();
                }
                let elements = Elements::Variables(self.model.variables.len());
                let array = Array { kind: domain.kind, indices, elements };
                self.model.globals.insert(name.text.into(), Global::Array(array));
            }
            for name in names {
                self.model.variable_by_name.insert(name.clone(), self.model.variables.len());
                self.model.variables.push(Variable { name, domain: domain.clone() });
                self.model.start.0.push(domain.value(0));
            }
        }
        Ok(())
    }

    fn constant(&mut self, declared: &Declared<'a>, values: &Values<'_>) -> Result<(), Fault> {
        let (name, indices) = (declared.name, self.indices(declared)?);
        let mut exprs = Vec::new();
        array::flatten(name.text, values, &indices, &mut exprs)?;
        let (mut kind, mut constants) = (None, Vec::new());
        for &expr in &exprs {
            // A table of names brings in those that are new, as a domain does.
            if !indices.is_empty() && kind.is_none_or(|kind| kind == Kind::Name) {
                self.add_symbol(expr);
            }
            let (found, value) = self.context().scope().member(expr)?;
            if *kind.get_or_insert(found) != found {
                return Err(Fault::new(expr.at, "this table mixes numbers and names; use all one or all the other"));
            }
            constants.push(value);
        }
        let kind = kind.unwrap_or(Kind::Integer);
        if indices.is_empty() {
            return self.add_global(name, Global::Constant(kind, constants[0]));
        }
        let spelling = self.spelling(exprs.into_iter());
        self.spellings.insert(name.text, spelling);
        self.add_global(name, Global::Array(Array { kind, indices, elements: Elements::Constants(constants.into()) }))
    }
}
