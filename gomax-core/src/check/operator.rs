//! Checks an operator and its clauses.

use alloc::{format, string::String, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::{Checker, declared_twice, expression::Scope};
use crate::{
    Atom,
    diagnostic::Fault,
    limits::{MAX_CHOICE_BITS, MAX_CHOICES, grouped},
    model::{Choice, Expr, Kind, Operator, Piece, Var, Word},
    suggest::quoted,
    syntax::{self, Effect, Setting},
};

impl<'a> Checker<'a> {
    pub(super) fn operator(&mut self, operator: syntax::Operator<'a>) -> Result<(), Fault> {
        if !self.operator_names.insert(operator.name.text) {
            return Err(declared_twice("the operator", operator.name));
        }
        let mut parameters = Vec::new();
        let mut indices = HashMap::new();
        let mut choices: Choice = 1;
        for (name, domain) in &operator.parameters {
            let domain = self.declared_domain(domain)?;
            if indices.insert(name.text, (parameters.len(), domain.kind)).is_some() {
                return Err(declared_twice("the parameter", *name));
            }
            choices = choices.saturating_mul(domain.len().into());
            parameters.push(domain);
        }

        let scope = Scope { checker: self, parameters: &indices, allows_decimals: false };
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
        check_choices(&checked).map_err(|message| Fault::new(operator.name.at, message))?;
        self.model.operators.push(checked);
        Ok(())
    }
}

fn check_choices(operator: &Operator) -> Result<(), String> {
    let name = || quoted(&operator.name);
    if operator.choices > MAX_CHOICES.into() && operator.joint_choices() > MAX_CHOICES.into() {
        return Err(format!(
            "{} has over {} parameter choices that cannot be taken apart, which is the limit; let each parameter set a \
             variable of its own, or split it into operators with fewer parameters",
            name(),
            grouped(MAX_CHOICES.into())
        ));
    }
    if operator.choices > 1 << MAX_CHOICE_BITS {
        return Err(format!(
            "{} has over 2^{MAX_CHOICE_BITS} parameter choices in all, which is the limit; split it into operators \
             with fewer parameters",
            name()
        ));
    }
    Ok(())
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
