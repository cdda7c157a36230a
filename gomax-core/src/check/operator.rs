//! Checks an operator and its clauses.

use alloc::{format, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::{Checker, declared_twice, expression::Scope};
use crate::{
    Atom,
    diagnostic::Fault,
    limits::{MAX_CHOICES, grouped},
    model::{Expr, Kind, Operator, Piece, Var, Word},
    suggest::quoted,
    syntax::{self, Effect, Setting},
};

impl<'a> Checker<'a> {
    pub(super) fn operator(&mut self, operator: syntax::Operator<'a>) -> Result<(), Fault> {
        if !self.operator_names.insert(operator.name.text) {
            return Err(declared_twice("the operator", operator.name));
        }
        let mut parameters = Vec::new();
        let mut places = HashMap::new();
        let mut choices = 1_u32;
        for (name, domain) in &operator.parameters {
            let domain = self.declared_domain(domain)?;
            if places.insert(name.text, (parameters.len(), domain.kind)).is_some() {
                return Err(declared_twice("the parameter", *name));
            }
            choices = choices.saturating_mul(domain.len());
            parameters.push(domain);
        }
        if choices > MAX_CHOICES {
            let message = format!(
                "{} has over {} parameter choices, which is the limit; split it into operators with fewer parameters",
                quoted(operator.name.text),
                grouped(MAX_CHOICES.into())
            );
            return Err(Fault::new(operator.name.at, message));
        }

        let scope = Scope { checker: self, parameters: &places, allows_decimals: false };
        let pre = operator.pre.iter().flatten().map(|condition| scope.of_kind(condition, Kind::Truth));
        let out = operator.out.iter().flatten().map(|message| message.iter().map(|word| scope.word(word)).collect());
        let checked = Operator {
            name: operator.name.text.into(),
            parameters,
            choices,
            pre: pre.collect::<Result<_, _>>()?,
            out: out.collect::<Result<_, _>>()?,
            post: scope.effects(operator.post.as_deref().unwrap_or_default())?,
            cost: operator.cost.map_or(Ok(Expr::Constant(1)), |cost| scope.of_kind(&cost, Kind::Integer))?,
        };
        self.model.operators.push(checked);
        Ok(())
    }
}

impl Scope<'_> {
    fn word(&self, pieces: &syntax::Word<'_>) -> Result<Word, Fault> {
        let scope = Scope { allows_decimals: true, ..*self };
        let piece = |piece: &syntax::Piece<'_>| match *piece {
            syntax::Piece::Text(text) if pieces.len() == 1 => Ok(Piece::Fixed(Atom::from_word(text))),
            syntax::Piece::Text(text) => Ok(Piece::Fixed(Atom::Symbol(text.into()))),
            syntax::Piece::Expr(ref expr) => scope.typed(expr).map(|(kind, expr)| Piece::Computed(kind, expr)),
        };
        pieces.iter().map(piece).collect::<Result<_, _>>().map(Word)
    }

    fn effects(&self, effects: &[Effect<'_>]) -> Result<Vec<(Var, Expr)>, Fault> {
        let mut targets = HashSet::new();
        let check = |effect: &Effect<'_>| {
            let (Setting::Truth(name, _) | Setting::Value(name, _)) = *effect;
            if self.parameters.contains_key(name.text) {
                let message = format!(
                    "{} is a parameter, which post cannot change; rename it or assign to a variable",
                    quoted(name.text)
                );
                return Err(Fault::new(name.at, message));
            }
            let (var, value) = match effect {
                Setting::Truth(_, truth) => (self.checker.literal(name, ":=")?, Expr::Constant((*truth).into())),
                Setting::Value(_, value) => {
                    let var = self.checker.variable(name)?;
                    (var, self.of_kind(value, self.checker.model.domain(var).kind)?)
                }
            };
            if !targets.insert(var) {
                let message =
                    format!("{} is set twice in this post, whose effects happen together; keep one", quoted(name.text));
                return Err(Fault::new(name.at, message));
            }
            Ok((var, value))
        };
        effects.iter().map(check).collect()
    }
}
