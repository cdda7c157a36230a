//! Sends each value out as its own declaration writes it.
//!
//! A value is one symbol however its accents are encoded, but a host compares bytes. So where a later declaration
//! writes a value in another form than the first did, that form gets a symbol too, which only messages use.

use alloc::{sync::Arc, vec::Vec};

use hashbrown::HashMap;

use super::Checker;
use crate::{
    model::{Domain, Expr, Kind, NameMap},
    syntax::{self, Form, Member},
};

/// The values of one declaration, each with the symbol for the form that it has there.
pub(super) struct Spelling {
    values: Arc<Domain>,
    written: Vec<i32>,
}

/// By the name that is declared. Nothing where all values have their first form, as they nearly always do.
pub(super) type Spellings<'a> = NameMap<&'a str, Option<Arc<Spelling>>>;

impl Spelling {
    pub fn apply(&self, value: Expr) -> Expr {
        Expr::select(value, &self.values, |index| Expr::Constant(self.written[index].into()))
    }
}

/// The variable, parameter, array or table that `expr` reads, if that is all it does.
pub(super) fn source_of<'a>(expr: &syntax::Expr<'a>) -> Option<&'a str> {
    if let Form::Name(name) | Form::Element(name, _) = expr.form { Some(name) } else { None }
}

impl Checker<'_> {
    /// For a `domain` that has been checked.
    pub(super) fn domain_spelling(&mut self, domain: &syntax::Domain<'_>) -> Option<Arc<Spelling>> {
        match domain {
            syntax::Domain::Range(_) => None,
            syntax::Domain::Named(expr) => {
                let name = source_of(expr)?;
                self.domain_spellings.get(name).or_else(|| self.spellings.get(name))?.clone()
            }
            syntax::Domain::List(members) => self.spelling(members.iter().filter_map(|member| match member {
                Member::One(expr) => Some(expr),
                Member::Range(_) => None,
            })),
        }
    }

    /// For the values of a domain or a table, if all are bare names.
    pub(super) fn spelling<'e>(&mut self, exprs: impl Iterator<Item = &'e syntax::Expr<'e>>) -> Option<Arc<Spelling>> {
        let model = &mut self.model;
        let mut forms = HashMap::new();
        for expr in exprs {
            let Form::Name(name) = expr.form else { return None };
            if model.globals.contains_key(name) {
                return None;
            }
            forms.entry(*model.symbol_by_name.get(name)?).or_insert(name);
        }
        if forms.iter().all(|(&symbol, form)| model.symbols[symbol as usize] == *form) {
            return None;
        }
        let mut values: Vec<_> = forms.keys().copied().collect();
        values.sort_unstable();
        let mut written = Vec::new();
        for symbol in &values {
            written.push(model.symbols.len() as i32);
            model.symbols.push(forms[symbol].into());
        }
        Some(Arc::new(Spelling { values: Arc::new(Domain::list(Kind::Name, values)), written }))
    }
}
