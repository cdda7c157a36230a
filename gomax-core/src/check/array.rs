//! Checks the elements and the rows of arrays, and lists of values for them.

use alloc::{
    format,
    string::{String, ToString},
    sync::Arc,
    vec::Vec,
};

use super::scope::{Meaning, Scope, note_parameters};
use crate::{
    diagnostic::{At, Fault},
    model::{Domain, Elements, Expr, Kind, Slice},
    suggest::quoted,
    syntax::{self, Form, Values},
};

/// Adds the expressions of `values`, which must have one for each element that `indices` make.
pub(super) fn flatten<'v, 'a>(
    name: &str,
    values: &'v Values<'a>,
    indices: &[Arc<Domain>],
    exprs: &mut Vec<&'v syntax::Expr<'a>>,
) -> Result<(), Fault> {
    let message = match (values, indices) {
        (Values::One(expr), []) => {
            exprs.push(expr);
            return Ok(());
        }
        (Values::Many(_, items), [first, rest @ ..]) if items.len() == first.len() as usize => {
            return items.iter().try_for_each(|item| flatten(name, item, rest, exprs));
        }
        (Values::Many(_, items), []) => {
            let length = items.len();
            format!(
                "expected one value, found {length}; for a list, declare it with an index, as in {name}[1..{length}]"
            )
        }
        (_, [first, rest @ ..]) => {
            let found = if let Values::Many(_, items) = values { items.len().to_string() } else { "no '{'".into() };
            let (what, example) = if rest.is_empty() { ("values", "{1, 2}") } else { ("rows", "{{1, 2}, {3, 4}}") };
            format!("{} takes {} {what} here, found {found}; list them as in {example}", quoted(name), first.len())
        }
    };
    match (values, indices) {
        (Values::Many(at, items), [first, ..]) if items.len() > first.len() as usize => {
            Err(Fault::miscount(*at, message))
        }
        _ => Err(Fault::new(values.at(), message)),
    }
}

impl Scope<'_> {
    pub fn element(&self, name: &str, indices: &[syntax::Expr<'_>], at: At) -> Result<Meaning, Fault> {
        let slice = self.slice(name, indices, at)?;
        if !slice.open().is_empty() {
            return Ok(Meaning::Slice(slice));
        }
        Ok(Meaning::Value(slice.array.kind, self.elements(&slice, at)?.remove(0)))
    }

    /// The array `name` with these further `indices`.
    pub fn slice(&self, name: &str, indices: &[syntax::Expr<'_>], at: At) -> Result<Slice, Fault> {
        let Meaning::Slice(mut slice) = self.name(name, at)? else {
            let message = format!("{} is no array, so it takes no index; declare one as {name}[1..8]", quoted(name));
            return Err(Fault::new(at, message));
        };
        let (budget, count) = (self.context.budget, slice.open().len());
        let is_table = matches!(slice.array.elements, Elements::Constants(_));
        let choosing = if is_table { &budget.choosing.constants } else { &budget.choosing.variables };
        for index in indices {
            let Some(domain) = slice.open().first() else {
                let form = format!("{name}{}", &"[i][j]"[..3 * count]);
                return Err(Fault::new(index.at, format!("this is one index too many; write {form}")));
            };
            let index = self.of_kind(index, domain.kind)?.folded();
            if let Some(value) = index.constant().filter(|&value| domain.index_of(value).is_none()) {
                let model = self.model();
                let value =
                    if domain.kind == Kind::Name { model.symbols[value as usize].clone() } else { value.to_string() };
                budget.stray_index.set(Some(format!(
                    "index {value} of {}, which has {}",
                    quoted(name),
                    model.show(domain)
                )));
            }
            note_parameters(choosing, &index);
            slice.given.push(index);
        }
        Ok(slice)
    }

    /// Pays for `count` expressions that each choose among the alternatives of `slice`.
    pub fn spend_on(&self, slice: &Slice, count: usize, at: At) -> Result<(), Fault> {
        let size: usize = slice.given.iter().map(Expr::size).sum();
        let rows =
            if slice.given.len() > 1 && slice.given[0].constant().is_none() { slice.array.indices[0].len() } else { 1 };
        self.spend(count.saturating_mul(slice.alternatives() + size.saturating_mul(rows as usize)), at)
    }

    pub fn elements(&self, slice: &Slice, at: At) -> Result<Vec<Expr>, Fault> {
        self.spend_on(slice, slice.len(), at)?;
        Ok(slice.elements().collect())
    }

    /// The fault of `expr`, which stands for `slice` where one value is needed.
    pub fn lacks_index(&self, expr: &syntax::Expr<'_>, slice: &Slice) -> Fault {
        let (Form::Name(name) | Form::Element(name, _) | Form::Call(name, _)) = expr.form else {
            unreachable!("only these stand for arrays");
        };
        let message = format!(
            "expected one value, but {} has {}; write {}, or a function of them all such as sum({name})",
            quoted(name),
            slice.len(),
            self.first_element(name, slice)
        );
        Fault::new(expr.at, message)
    }

    /// Such as `level[1]`.
    pub fn first_element(&self, name: &str, slice: &Slice) -> String {
        let first = |domain: &Arc<Domain>| format!("[{}]", self.model().typed(domain.kind, domain.value(0)));
        [name.into()].into_iter().chain(slice.array.indices.iter().map(first)).collect::<Vec<_>>().concat()
    }
}
