//! Checks domains, and numbers the names in them.

use alloc::{boxed::Box, format, string::String, sync::Arc, vec, vec::Vec};

use hashbrown::HashSet;

use super::{
    Checker,
    expression::{Typed, mismatch},
    scope::{Meaning, Scope},
};
use crate::{
    diagnostic::{At, Fault},
    limits::{MAX_VALUE, grouped},
    model::{Binary, Domain, Elements, Expr, Global, Kind, Slice},
    suggest::{mend, quoted},
    syntax::{self, Form, Member, Range},
};

/// What a domain's text stands for. Only the first can be the domain of a variable.
enum Set {
    Fixed(Arc<Domain>),
    /// Constants, which may repeat or be none.
    Listed(Kind, Vec<(At, i64)>),
    Slice(Slice),
}

impl Checker<'_> {
    /// The domain of a declaration or a parameter, which may bring in new names.
    pub(super) fn declared_domain(&mut self, domain: &syntax::Domain<'_>) -> Result<Arc<Domain>, Fault> {
        if let syntax::Domain::List(members) = domain {
            for member in members {
                if let Member::One(expr) = member {
                    self.add_symbol(expr);
                }
            }
        }
        let scope = self.context().scope();
        let (at, kind, values) = match (scope.set(domain)?, domain) {
            (Set::Fixed(domain), _) => return Ok(domain),
            (Set::Listed(_, values), syntax::Domain::Range(range)) if values.is_empty() => {
                return Err(scope.empty(range));
            }
            (Set::Listed(kind, values), _) => (start_of(domain), kind, values),
            (Set::Slice(slice), _) => {
                let at = start_of(domain);
                let constants = scope.elements(&slice, at)?.into_iter().map(|it| Ok((at, constant(&it, at)?)));
                return listed(slice.array.kind, &constants.collect::<Result<Vec<_>, Fault>>()?);
            }
        };
        let mut seen = HashSet::new();
        if let Some(&(at, twice)) = values.iter().find(|(_, value)| !seen.insert(*value)) {
            let message =
                format!("{} is in this domain twice; remove one", self.model.typed(kind, within_limit(at, twice)?));
            return Err(Fault::new(at, message));
        }
        if values.is_empty() {
            return Err(Fault::new(at, "this domain is empty; write each range upwards, as in {0, 10..20}"));
        }
        listed(kind, &values)
    }

    /// Makes `expr` a value of the domains of names, if it is a bare name and no constant.
    pub(super) fn add_symbol(&mut self, expr: &syntax::Expr<'_>) {
        let model = &mut self.model;
        if let Form::Name(name) = expr.form
            && !model.symbol_by_name.contains_key(name)
            && !matches!(model.globals.get(name), Some(Global::Constant(..)))
        {
            model.symbol_by_name.insert(name.into(), model.symbols.len() as i32);
            model.symbols.push(name.into());
        }
    }
}

fn start_of(domain: &syntax::Domain<'_>) -> At {
    match domain {
        syntax::Domain::Range(range) => range.first.at,
        syntax::Domain::Named(name) => name.at,
        syntax::Domain::List(members) => match &members[0] {
            Member::One(expr) => expr.at,
            Member::Range(range) => range.first.at,
        },
    }
}

/// The domain of one or more `values`, each taken once.
fn listed(kind: Kind, values: &[(At, i64)]) -> Result<Arc<Domain>, Fault> {
    let mut seen = HashSet::new();
    let values = values.iter().filter(|(_, value)| seen.insert(*value)).map(|&(at, value)| within_limit(at, value));
    Ok(Arc::new(Domain::list(kind, values.collect::<Result<_, _>>()?)))
}

fn constant(expr: &Expr, at: At) -> Result<i64, Fault> {
    let message = match expr.folded() {
        Expr::Constant(value) => return Ok(value),
        expr if expr.variables().is_empty() && expr.parameters().is_empty() => {
            "this has no value; see that no index leaves its domain and nothing divides by zero"
        }
        _ => {
            "expected a constant, but this changes from step to step; use numbers and const names here, and in a \
             loop a condition, as in all(j: 1..8, j > i || ...)"
        }
    };
    Err(Fault::new(at, message))
}

impl Scope<'_> {
    /// A value in braces, where a bare name is one of a domain of names unless it is a constant.
    fn typed_member(&self, expr: &syntax::Expr<'_>) -> Result<Typed, Fault> {
        let Form::Name(name) = expr.form else { return self.typed(expr) };
        let model = self.model();
        match (self.symbol(name), self.typed(expr)) {
            (_, Ok(constant @ (_, Expr::Constant(_)))) => Ok(constant),
            (Some(symbol), _) => Ok((Kind::Name, Expr::Constant(symbol))),
            (None, Err(_)) if !model.globals.contains_key(name) && self.local(name).is_none() => {
                let known = model.symbols.iter().map(String::as_str).chain(model.names());
                let mend = mend(name, known, "list it in a domain above");
                Err(Fault::new(expr.at, format!("unknown value {}; {mend}", quoted(name))))
            }
            (None, outcome) => outcome,
        }
    }

    /// A constant number or name.
    pub fn member(&self, expr: &syntax::Expr<'_>) -> Result<(Kind, i64), Fault> {
        match self.typed_member(expr)? {
            (kind @ (Kind::Integer | Kind::Name), value) => Ok((kind, constant(&value, expr.at)?)),
            (kind, _) => Err(mismatch(expr, kind, Kind::Integer)),
        }
    }

    fn whole(&self, expr: &syntax::Expr<'_>) -> Result<i32, Fault> {
        within_limit(expr.at, constant(&self.of_kind(expr, Kind::Integer)?, expr.at)?)
    }

    fn ends(&self, range: &Range<'_>) -> Result<(i32, i32), Fault> {
        let end = |expr| within_limit(range.first.at, constant(&self.of_kind(expr, Kind::Integer)?, expr.at)?);
        Ok((end(&range.first)?, end(&range.last)?))
    }

    fn empty(&self, range: &Range<'_>) -> Fault {
        let (first, last) = self.ends(range).unwrap_or_default();
        Fault::new(range.first.at, format!("the range {first}..{last} is empty; write {last}..{first}"))
    }

    fn range_values(&self, range: &Range<'_>) -> Result<Vec<(At, i64)>, Fault> {
        let (at, (first, last)) = (range.first.at, self.ends(range)?);
        let step = match &range.step {
            Some(step) if self.whole(step)? < 1 => {
                return Err(Fault::new(step.at, "a range goes up in steps of 1 or more, as in 0..255 by 15"));
            }
            Some(step) => self.whole(step)?,
            None => 1,
        };
        self.spend(((last - first).max(0) / step) as usize, at)?;
        Ok((first..=last).step_by(step as usize).map(|value| (at, value.into())).collect())
    }

    fn set(&self, domain: &syntax::Domain<'_>) -> Result<Set, Fault> {
        match domain {
            syntax::Domain::Named(name) => self.named_set(name),
            syntax::Domain::Range(range) => match self.ends(range)? {
                (first, last) if first <= last && range.step.is_none() => {
                    Ok(Set::Fixed(Arc::new(Domain::range(Kind::Integer, first, last))))
                }
                _ => Ok(Set::Listed(Kind::Integer, self.range_values(range)?)),
            },
            syntax::Domain::List(members) => {
                let (mut kind, mut values) = (None, Vec::new());
                for member in members {
                    let (at, found) = match member {
                        Member::One(expr) => {
                            let (found, value) = self.member(expr)?;
                            values.push((expr.at, value));
                            (expr.at, found)
                        }
                        Member::Range(range) => {
                            values.extend(self.range_values(range)?);
                            (range.first.at, Kind::Integer)
                        }
                    };
                    if *kind.get_or_insert(found) != found {
                        return Err(Fault::new(
                            at,
                            "this domain mixes numbers and names; use all one or all the other",
                        ));
                    }
                }
                Ok(Set::Listed(kind.unwrap_or(Kind::Integer), values))
            }
        }
    }

    fn named_set(&self, expr: &syntax::Expr<'_>) -> Result<Set, Fault> {
        let (Form::Name(name) | Form::Element(name, _)) = expr.form else { unreachable!("the parser has seen a name") };
        let (domains, is_bare) = (&self.model().domains, matches!(expr.form, Form::Name(_)));
        if let Some(domain) = domains.get(name).filter(|_| is_bare) {
            return Ok(Set::Fixed(domain.clone()));
        }
        let advice = match self.meaning(expr) {
            Ok(Meaning::Slice(slice)) => return Ok(Set::Slice(slice)),
            Err(fault) if !is_bare => return Err(fault),
            Ok(Meaning::Value(Kind::Integer, Expr::Constant(_))) if is_bare => {
                format!("for so many values write 1..{name}")
            }
            Ok(_) if !is_bare => {
                return Err(Fault::new(expr.at, "expected a domain or a row, but this is one value; compare with ="));
            }
            _ => {
                let known = domains.keys().chain(self.model().globals.keys()).map(String::as_str);
                mend(
                    name,
                    known.filter(|known| *known != name),
                    "declare it above with domain, or use literal for yes or no",
                )
            }
        };
        Err(Fault::new(expr.at, format!("unknown domain {}; {advice}", quoted(name))))
    }

    /// What the name of a loop stands for in turn.
    pub fn loop_values(&self, domain: &syntax::Domain<'_>, at: At) -> Result<(Kind, Vec<Expr>), Fault> {
        Ok(match self.set(domain)? {
            Set::Fixed(domain) => {
                self.spend(domain.len() as usize, at)?;
                (domain.kind, domain.values().map(|value| Expr::Constant(value.into())).collect())
            }
            Set::Listed(kind, values) => (kind, values.into_iter().map(|(_, value)| Expr::Constant(value)).collect()),
            Set::Slice(slice) => (slice.array.kind, self.elements(&slice, at)?),
        })
    }

    /// `operand in domain`
    pub fn membership(&self, operand: &syntax::Expr<'_>, domain: &syntax::Domain<'_>) -> Result<Expr, Fault> {
        if let Some(comparisons) = self.membership_in_varying(operand, domain)? {
            return Ok(comparisons);
        }
        let domain = match (self.set(domain)?, domain) {
            (Set::Fixed(domain), _) => domain,
            (Set::Listed(_, values), syntax::Domain::Range(range)) if values.is_empty() && !self.is_repeated => {
                return Err(self.empty(range));
            }
            (Set::Listed(_, values), _) if values.is_empty() => return Ok(Expr::Constant(0)),
            (Set::Listed(kind, values), _) => listed(kind, &values)?,
            (Set::Slice(slice), _) => return self.membership_in_slice(operand, &slice),
        };
        Ok(Expr::In(Box::new(self.of_kind(operand, domain.kind)?), domain))
    }

    /// The comparisons that stand for a range or a list with variables or parameters in it, if it has any.
    fn membership_in_varying(
        &self,
        operand: &syntax::Expr<'_>,
        domain: &syntax::Domain<'_>,
    ) -> Result<Option<Expr>, Fault> {
        let varies = |expr: &Expr| expr.folded().constant().is_none();
        match domain {
            syntax::Domain::Range(range) if range.step.is_none() => {
                let (first, last) =
                    (self.of_kind(&range.first, Kind::Integer)?, self.of_kind(&range.last, Kind::Integer)?);
                if !varies(&first) && !varies(&last) {
                    return Ok(None);
                }
                let value = self.of_kind(operand, Kind::Integer)?;
                self.spend(value.size(), operand.at)?;
                Ok(Some(Expr::All(vec![
                    value.clone().binary(Binary::AtLeast, first),
                    value.binary(Binary::AtMost, last),
                ])))
            }
            syntax::Domain::List(members) => {
                let mut values = Vec::new();
                for member in members {
                    let Member::One(expr) = member else { return Ok(None) };
                    values.push((expr, self.typed_member(expr)?));
                }
                if !values.iter().any(|(_, (_, value))| varies(value)) {
                    return Ok(None);
                }
                let kind = values[0].1.0;
                if let Some((expr, (other, _))) = values.iter().find(|(_, (other, _))| *other != kind) {
                    return Err(mismatch(expr, *other, kind));
                }
                self.equals_any(operand, kind, values.into_iter().map(|(_, (_, value))| value).collect()).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn equals_any(&self, operand: &syntax::Expr<'_>, kind: Kind, values: Vec<Expr>) -> Result<Expr, Fault> {
        let value = self.of_kind(operand, kind)?;
        self.spend(value.size().saturating_mul(values.len()), operand.at)?;
        Ok(Expr::Any(values.into_iter().map(|other| value.clone().binary(Binary::Equal, other)).collect()))
    }

    fn membership_in_slice(&self, operand: &syntax::Expr<'_>, slice: &Slice) -> Result<Expr, Fault> {
        let (kind, at) = (slice.array.kind, operand.at);
        let fits = |values: &[i64]| values.iter().all(|&value| within_limit(at, value).is_ok());
        let Elements::Constants(values) = &slice.array.elements else {
            return self.equals_any(operand, kind, self.elements(slice, at)?);
        };
        self.spend(values.len() / 8, at)?;
        if !fits(values) {
            return self.equals_any(operand, kind, self.elements(slice, at)?);
        }
        let value = self.of_kind(operand, kind)?;
        self.spend_on(slice, value.size() + slice.len(), at)?;
        Ok(slice.select(&|first| {
            let mut row: Vec<_> = values[first..][..slice.len()].iter().map(|&value| value as i32).collect();
            row.sort_unstable();
            row.dedup();
            Expr::In(Box::new(value.clone()), Arc::new(Domain::list(kind, row)))
        }))
    }
}

fn within_limit(at: At, value: i64) -> Result<i32, Fault> {
    if value.unsigned_abs() > MAX_VALUE as u64 {
        let message = format!(
            "{value} is beyond the limit of \u{b1}{} for a domain, the integers that a Pd float holds; \
             count in larger units",
            grouped(MAX_VALUE as u64)
        );
        return Err(Fault::new(at, message));
    }
    Ok(value as i32)
}
