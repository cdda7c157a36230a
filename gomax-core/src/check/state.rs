//! Checks `state`.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::ops::Range;

use super::{Checker, array::flatten, scope::Meaning};
use crate::{
    diagnostic::Fault,
    model::{Expr, Global, Kind, Var},
    suggest::quoted,
    syntax::{self, Fact, Form, Setting, Target, Values},
};

/// So many variables are named in one warning.
const MOST_NAMED: usize = 4;

impl Checker<'_> {
    pub(super) fn start_fact(&mut self, fact: &Fact<'_>) -> Result<(), Fault> {
        let (Setting::Truth(target, _) | Setting::Value(target, _)) = fact;
        let (variables, values) = self.start_values(target, fact)?;
        let is_scalar = self.model.variable_by_name.contains_key(target.name.text);
        for (var, value) in variables.zip(values.into_iter().cycle()) {
            if !self.started.insert(var) && self.model.start.0[var] != value && is_scalar {
                let message = format!("{} is given two start values; keep one", quoted(target.name.text));
                return Err(Fault::new(target.name.at, message));
            }
            self.model.start.0[var] = value;
        }
        Ok(())
    }

    /// The variables that `target` names, with one value for each or one for all.
    fn start_values(&self, target: &Target<'_>, fact: &Fact<'_>) -> Result<(Range<Var>, Vec<i32>), Fault> {
        let (scope, name) = (self.context().scope(), target.name);
        let slice = scope.target(target)?;
        let Some(variables) = slice.variables() else {
            let domains: Vec<_> = slice.array.indices.iter().map(|domain| self.model.show(domain)).collect();
            let message =
                format!("{} has no such element; its indices are {}", quoted(name.text), domains.join(" and "));
            return Err(Fault::new(name.at, message));
        };
        self.budget.spend(variables.len() - 1, name.at)?;
        let (var, is_array) = (variables.start, matches!(self.model.globals.get(name.text), Some(Global::Array(_))));
        let values = match fact {
            Setting::Truth(_, truth) => {
                scope.ensure_literal(name, slice.array.kind, "=")?;
                [(*truth).into()].into()
            }
            Setting::Value(_, Values::One(expr)) => match scope.meaning(expr) {
                Ok(Meaning::Slice(table)) if table.len() == slice.len() && table.array.kind == slice.array.kind => {
                    let each = scope.elements(&table, expr.at)?.into_iter();
                    each.map(|value| self.within_domain(var, expr, table.array.kind, &value))
                        .collect::<Result<_, _>>()?
                }
                _ => [self.start_value(var, expr, is_array)?].into(),
            },
            Setting::Value(_, values) => {
                let mut exprs = Vec::new();
                flatten(name.text, values, slice.open(), &mut exprs)?;
                exprs.into_iter().map(|expr| self.start_value(var, expr, is_array)).collect::<Result<_, _>>()?
            }
        };
        Ok((variables, values))
    }

    fn start_value(&self, var: Var, expr: &syntax::Expr<'_>, is_element: bool) -> Result<i32, Fault> {
        let (scope, name) = (self.context().scope(), &self.model.variables[var].name);
        if self.model.domain(var).kind == Kind::Truth && !is_element {
            return Err(Fault::new(expr.at, format!("{} is a literal; write {name} or !{name}", quoted(name))));
        }
        match (scope.member(expr), &expr.form) {
            (Ok((kind, value)), _) => self.within_domain(var, expr, kind, &Expr::Constant(value)),
            (Err(_), Form::Name(word)) if !self.model.globals.contains_key(word) => {
                Err(Fault::new(expr.at, self.model.not_a_member(var, word)))
            }
            (Err(fault), _) => Err(fault),
        }
    }

    fn within_domain(&self, var: Var, expr: &syntax::Expr<'_>, kind: Kind, value: &Expr) -> Result<i32, Fault> {
        let domain = self.model.domain(var);
        let shown = match (value.constant(), kind) {
            (None, _) => {
                return Err(Fault::new(expr.at, "a start is made of constants; list the values, as in {1, 2}"));
            }
            (Some(value), _)
                if (kind == Kind::Name) == (domain.kind == Kind::Name) && domain.index_of(value).is_some() =>
            {
                return Ok(value as i32);
            }
            (Some(symbol), Kind::Name) => self.model.symbols[symbol as usize].clone(),
            (Some(number), _) => number.to_string(),
        };
        Err(Fault::new(expr.at, self.model.not_a_member(var, &shown)))
    }

    pub(super) fn warn_of_the_start(&mut self) {
        let model = &self.model;
        let starts_below_zero = |&var: &Var| {
            let domain = model.domain(var);
            !self.started.contains(&var)
                && domain.value(0) == domain.min
                && domain.min < 0
                && domain.index_of(0).is_some()
        };
        let variables: Vec<_> = (0..model.variables.len()).filter(starts_below_zero).take(MOST_NAMED + 1).collect();
        let mut warnings: Vec<String> = Vec::new();
        if let Some(&first) = variables.first() {
            let names = variables.iter().take(MOST_NAMED).map(|&var| quoted(&model.variables[var].name));
            let names: Vec<_> = names.chain((variables.len() > MOST_NAMED).then(|| "...".into())).collect();
            warnings.push(format!(
                "state leaves out {}, which will start at the lowest value and not at 0; add state( {} = 0 )",
                names.join(", "),
                model.variables[first].name
            ));
        }
        if let Some((rule, _)) = model.broken_rules(&model.start).next() {
            warnings.push(format!(
                "the start breaks the rule {}, so only a step that meets it can be the first; see to state(...)",
                quoted(&rule.text)
            ));
        }
        self.model.warnings.extend(warnings);
    }
}
