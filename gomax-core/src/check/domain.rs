//! Checks domains, and numbers the names in them.

use alloc::{format, sync::Arc, vec::Vec};

use hashbrown::HashSet;

use super::Checker;
use crate::{
    diagnostic::{At, Fault},
    limits::MAX_VALUE,
    model::{Domain, Kind},
    suggest::{mend, quoted},
    syntax::{self, Value},
};

impl Checker<'_> {
    /// The domain of a declaration or a parameter, which may bring in new names.
    pub(super) fn declared_domain(&mut self, domain: &syntax::Domain<'_>) -> Result<Arc<Domain>, Fault> {
        let syntax::Domain::List(values) = domain else {
            return self.domain(domain);
        };
        for value in values {
            if let Value::Name(name) = value
                && !self.model.symbol_by_name.contains_key(name.text)
            {
                self.model.symbol_by_name.insert(name.text.into(), self.model.symbols.len() as i32);
                self.model.symbols.push(name.text.into());
            }
        }
        self.list(values, false)
    }

    /// A domain whose names are all known, as after `in`.
    pub(super) fn domain(&self, domain: &syntax::Domain<'_>) -> Result<Arc<Domain>, Fault> {
        match *domain {
            syntax::Domain::Named(name) => self.domains.get(name.text).cloned().ok_or_else(|| {
                let mend = mend(
                    name.text,
                    self.domains.keys().copied(),
                    "declare it above with domain, or use literal for yes or no",
                );
                Fault::new(name.at, format!("unknown domain {}; {mend}", quoted(name.text)))
            }),
            syntax::Domain::Range(at, first, last) => {
                let (first, last) = (within_limit(at, first)?, within_limit(at, last)?);
                if first > last {
                    return Err(Fault::new(at, format!("the range {first}..{last} is empty; write {last}..{first}")));
                }
                Ok(Arc::new(Domain::range(Kind::Integer, first, last)))
            }
            syntax::Domain::List(ref values) => self.list(values, true),
        }
    }

    fn list(&self, values: &[Value<'_>], allow_repeats: bool) -> Result<Arc<Domain>, Fault> {
        let kind = if matches!(values[0], Value::Name(_)) { Kind::Name } else { Kind::Integer };
        let mut seen = HashSet::new();
        let mut listed = Vec::new();
        for &value in values {
            let number = match (value, kind) {
                (Value::Integer(at, number), Kind::Integer) => within_limit(at, number)?,
                (Value::Name(name), Kind::Name) => *self.model.symbol_by_name.get(name.text).ok_or_else(|| {
                    let known = self.model.symbols.iter().map(|symbol| symbol.as_str());
                    let mend = mend(name.text, known, "list it in a domain above");
                    Fault::new(name.at, format!("unknown value {}; {mend}", quoted(name.text)))
                })?,
                _ => {
                    return Err(Fault::new(
                        value.at(),
                        "this domain mixes numbers and names; use all one or all the other",
                    ));
                }
            };
            if seen.insert(number) {
                listed.push(number);
            } else if !allow_repeats {
                let message = format!("{} is in this domain twice; remove one", self.model.typed(kind, number));
                return Err(Fault::new(value.at(), message));
            }
        }
        Ok(Arc::new(Domain::list(kind, listed)))
    }
}

fn within_limit(at: At, value: i64) -> Result<i32, Fault> {
    if value.unsigned_abs() > MAX_VALUE as u64 {
        let message = format!(
            "{value} is beyond the limit of \u{b1}{} for a domain, the integers that a Pd float holds; \
             count in larger units",
            crate::limits::grouped(MAX_VALUE as u64)
        );
        return Err(Fault::new(at, message));
    }
    Ok(value as i32)
}
