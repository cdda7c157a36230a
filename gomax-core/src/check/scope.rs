//! What the names in an expression stand for, and how much may be written out for them.

use alloc::{format, string::String, vec::Vec};
use core::cell::{Cell, RefCell};

use gomax_text::{same_name, typing_hint};

use crate::{
    diagnostic::{At, Fault},
    limits::{MAX_EXPANSION, MAX_NESTING, grouped},
    model::{Expr, Global, Kind, Model, NameMap, Slice},
    suggest::{mend, quoted},
    syntax::{self, Definition},
};

/// Counts what is written out beyond the text itself, and notes what the later stages want to know of it.
#[derive(Default)]
pub(super) struct Budget {
    spent: Cell<usize>,
    /// How often a part of the text may still be looked at for nothing. Some are looked at more than once.
    free_visits: Cell<usize>,
    /// How deep the expression at hand stands in the one that is being made.
    depth: Cell<usize>,
    pub choosing: Choosing,
    /// The last constant index of the declaration at hand that lies outside its array, in words.
    pub stray_index: Cell<Option<String>>,
    /// See [`Model::sums`].
    pub sums: RefCell<Vec<Expr>>,
}

/// How many of an operator's parameters there are up to the last that has chosen something.
#[derive(Default)]
pub(super) struct Choosing {
    /// An element of an array of variables or parameters, and one of a table.
    pub variables: Cell<usize>,
    pub constants: Cell<usize>,
    /// Between effects: by an `if`, or by a truth value in arithmetic.
    pub effects: Cell<usize>,
}

/// Raises `count` to take in the parameters that `expr` reads.
pub(super) fn note_parameters(count: &Cell<usize>, expr: &Expr) {
    count.set(count.get().max(expr.parameters().last().map_or(0, |last| last + 1)));
}

impl Budget {
    pub fn for_text(text: &str) -> Self {
        Self { free_visits: (4 * text.len()).into(), ..Self::default() }
    }

    pub fn spend(&self, terms: usize, at: At) -> Result<(), Fault> {
        self.spent.set(self.spent.get().saturating_add(terms));
        if self.spent.get() > MAX_EXPANSION {
            let message = format!(
                "written out, this takes the model over the limit of {} terms; use smaller arrays and domains, or \
                 keep a large sum in a variable of its own",
                grouped(MAX_EXPANSION as u64)
            );
            return Err(Fault::new(at, message));
        }
        Ok(())
    }
}

/// What an expression may stand for.
#[derive(Clone)]
pub(crate) enum Meaning {
    Value(Kind, Expr),
    Slice(Slice),
}

/// All that has been declared.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub model: &'a Model,
    pub definitions: &'a [Definition<'a>],
    pub budget: &'a Budget,
}

/// The variable of a loop or a parameter of a definition, with those around it.
pub(super) struct Local<'a> {
    pub name: &'a str,
    pub meaning: Meaning,
    pub outer: Option<&'a Local<'a>>,
}

/// What an expression can see. A local name hides a parameter, and that a variable of the same name.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub context: Context<'a>,
    pub parameters: Option<&'a NameMap<&'a str, Meaning>>,
    pub locals: Option<&'a Local<'a>>,
    pub allows_decimals: bool,
    pub allows_was: bool,
    /// Whether it is within a loop or a definition, where it counts against the budget.
    pub is_repeated: bool,
}

/// What `text`, a word of a goal, stands for in `model`; or else the cause of its fault.
pub(crate) fn meaning_of(model: &Model, text: &str) -> Result<Meaning, String> {
    let check = || {
        let expr = syntax::lone_expression(text)?;
        let definitions = model.definitions.iter().map(|text| syntax::lone_definition(text));
        let (definitions, budget) = (definitions.collect::<Result<Vec<_>, _>>()?, Budget::default());
        Context { model, definitions: &definitions, budget: &budget }.scope().meaning(&expr)
    };
    check().map_err(|fault| fault.explain(text).replace("the end of the file", "nothing more"))
}

impl<'a> Context<'a> {
    pub fn scope(self) -> Scope<'a> {
        Scope {
            context: self,
            parameters: None,
            locals: None,
            allows_decimals: false,
            allows_was: false,
            is_repeated: false,
        }
    }
}

impl<'a> Scope<'a> {
    pub fn model(&self) -> &'a Model {
        self.context.model
    }

    pub fn spend(&self, terms: usize, at: At) -> Result<(), Fault> {
        self.context.budget.spend(terms, at)
    }

    /// Runs `check` for a part of an expression, one level further down.
    pub fn descend<T>(&self, at: At, check: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
        let Budget { depth, free_visits, .. } = self.context.budget;
        if self.is_repeated {
            self.ensure_depth(0, at)?;
        }
        match free_visits.get().checked_sub(1).filter(|_| !self.is_repeated) {
            Some(left) => free_visits.set(left),
            None => self.spend(1, at)?,
        }
        depth.set(depth.get() + 1);
        let outcome = check();
        depth.set(depth.get() - 1);
        outcome
    }

    fn ensure_depth(&self, further: usize, at: At) -> Result<(), Fault> {
        if self.context.budget.depth.get() + further > MAX_NESTING {
            let message = format!(
                "written out, this nests over {MAX_NESTING} deep, which is the limit; use fewer definitions within one another"
            );
            return Err(Fault::new(at, message));
        }
        Ok(())
    }

    /// Runs `check` with one more local name.
    pub fn with<T>(&self, name: &str, meaning: Meaning, check: impl FnOnce(&Scope<'_>) -> T) -> T {
        let local = Local { name, meaning, outer: self.locals };
        check(&Scope { locals: Some(&local), is_repeated: true, ..*self })
    }

    fn local_names(&self) -> impl Iterator<Item = &'a Local<'a>> {
        core::iter::successors(self.locals, |local| local.outer)
    }

    /// The local name or the parameter that is called so.
    pub fn local(&self, name: &str) -> Option<&'a Meaning> {
        let local = self.local_names().find(|local| same_name(local.name, name));
        local.map(|local| &local.meaning).or_else(|| self.parameters?.get(name))
    }

    /// Notes that `condition` decides between two values.
    pub fn note_switch(&self, condition: &Expr) {
        if condition.variables().is_empty() {
            note_parameters(&self.context.budget.choosing.effects, condition);
        }
    }

    pub fn symbol(&self, name: &str) -> Option<i64> {
        self.model().symbol_by_name.get(name).map(|&symbol| symbol.into())
    }

    pub fn name(&self, name: &str, at: At) -> Result<Meaning, Fault> {
        let model = self.model();
        if let Some(meaning) = self.local(name) {
            let copied = match meaning {
                Meaning::Value(_, expr) => core::slice::from_ref(expr),
                Meaning::Slice(slice) => &slice.given,
            };
            for expr in copied.iter().filter(|expr| !matches!(expr, Expr::Parameter(_) | Expr::Constant(_))) {
                self.spend(expr.size(), at)?;
                self.ensure_depth(expr.depth(), at)?;
            }
            return Ok(meaning.clone());
        }
        if let Some(&var) = model.variable_by_name.get(name) {
            return Ok(Meaning::Value(model.domain(var).kind, Expr::Variable(var)));
        }
        match model.globals.get(name) {
            Some(&Global::Constant(kind, value)) => Ok(Meaning::Value(kind, Expr::Constant(value))),
            Some(Global::Array(array)) => Ok(Meaning::Slice(array.clone().into())),
            Some(&Global::Definition(index)) => self.expand(&self.context.definitions[index], &[], at),
            None => {
                let symbol = self.symbol(name).map(|symbol| Meaning::Value(Kind::Name, Expr::Constant(symbol)));
                symbol.ok_or_else(|| self.unknown_name(name, at))
            }
        }
    }

    pub fn unknown_name(&self, name: &str, at: At) -> Fault {
        let model = self.model();
        let parameters = self.parameters.into_iter().flat_map(|all| all.keys().copied());
        let locals = self.local_names().map(|local| local.name).chain(parameters);
        let known = model.names().chain(model.symbols.iter().map(String::as_str)).chain(locals);
        let hint = typing_hint(name);
        let advice = match name {
            "true" | "false" => "write a literal as lit or !lit",
            _ if model.domains.contains_key(name) => "a domain goes after in, or after ':'",
            _ => "declare it above with var, literal or const, or list it in a domain",
        };
        Fault::new(
            at,
            format!("unknown name {}; {}", quoted(name), mend(name, known, hint.as_deref().unwrap_or(advice))),
        )
    }
}
