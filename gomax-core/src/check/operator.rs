//! Checks an operator and its clauses.

use alloc::{format, vec, vec::Vec};

use hashbrown::HashSet;

use super::{
    Checker, declared_twice,
    lint::{MOST_WARNINGS, lint_messages},
    scope::{Choosing, Meaning, Scope},
    spelling::{Spelling, Spellings, source_of},
};
use crate::{
    Atom,
    diagnostic::{At, Fault},
    model::{Array, Elements, Expr, Global, Kind, NameMap, Operator, Piece, Slice, Var, Word, count_choices, length},
    suggest::{mend, quoted},
    syntax::{self, Effect, Name, Setting, Target},
};

/// An operator as it is declared.
pub(super) struct Schema {
    pub at: At,
    /// Its `post` has the effects on variables that are no elements.
    pub operator: Operator,
    /// Each effect on an element: an expression for the number of its variable, and the new value.
    pub on_elements: Vec<(Expr, Expr)>,
    pub choosing: Choosing,
}

#[derive(Default)]
struct Effects {
    on_variables: Vec<(Var, Expr)>,
    targets: HashSet<Var>,
    on_elements: Vec<(Expr, Expr)>,
}

impl<'a> Checker<'a> {
    pub(super) fn operator(&mut self, operator: syntax::Operator<'a>) -> Result<(), Fault> {
        if !self.operator_names.insert(operator.name.text) {
            return Err(declared_twice("the operator", operator.name));
        }
        let (mut parameters, mut by_name) = (Vec::new(), NameMap::default());
        let mut spellings = Spellings::default();
        for (names, written) in &operator.parameters {
            let (domain, spelling) = (self.declared_domain(written)?, self.domain_spelling(written));
            for declared in names {
                spellings.insert(declared.name.text, spelling.clone());
                let (kind, first, indices) = (domain.kind, parameters.len(), self.indices(declared)?);
                self.budget.spend(length(&indices) - 1, declared.name.at)?;
                parameters.resize(first + length(&indices), domain.clone());
                let meaning = if indices.is_empty() {
                    Meaning::Value(kind, Expr::Parameter(first))
                } else {
                    Meaning::Slice(Array { kind, indices, elements: Elements::Parameters(first) }.into())
                };
                if by_name.insert(declared.name.text, meaning).is_some() {
                    return Err(declared_twice("the parameter", declared.name));
                }
            }
        }

        let scope = Scope { parameters: Some(&by_name), ..self.context().scope() };
        let pre = operator.pre.iter().flatten().map(|condition| scope.of_kind(condition, Kind::Truth));
        let pre = pre.collect::<Result<_, _>>()?;
        // What is only sent out ties nothing, so it makes no cases.
        let choosing = &self.budget.choosing;
        let counts = [&choosing.variables, &choosing.constants].map(|count| (count, count.get()));
        let spelling_of = |name: &str| spellings.get(name).or_else(|| self.spellings.get(name))?.as_deref();
        let out = operator.out.iter().flatten().map(|message| scope.message(message, &spelling_of));
        let out = out.collect::<Result<_, _>>()?;
        counts.into_iter().for_each(|(count, before)| count.set(before));
        choosing.effects.set(0);
        let mut effects = Effects::default();
        operator.post.iter().flatten().try_for_each(|effect| scope.effect(effect, &mut effects))?;
        let switches = choosing.effects.get();
        let cost = operator.cost.as_ref().map_or(Ok(Expr::Constant(1)), |cost| scope.of_kind(cost, Kind::Integer))?;
        choosing.effects.set(switches);
        let room = MOST_WARNINGS + 1 - self.message_warnings.len();
        let warnings = lint_messages(scope, &operator, room);
        self.message_warnings.extend(warnings);

        let (declaration, choices) = (self.schemas.len(), count_choices(&parameters));
        self.model.operator_names.push(operator.name.text.into());
        let schema = Schema {
            at: operator.name.at,
            operator: Operator { declaration, parameters, choices, pre, out, post: effects.on_variables, cost },
            on_elements: effects.on_elements,
            choosing: core::mem::take(&mut self.budget.choosing),
        };
        let Operator { pre, post, cost, .. } = &schema.operator;
        let sent = schema.operator.output_pieces().filter_map(Piece::expr);
        let effects = post.iter().map(|it| &it.1).chain(schema.on_elements.iter().flat_map(|it| [&it.0, &it.1]));
        let owner = || format!("the operator {}", quoted(operator.name.text));
        self.warn_of_stray_index(owner, pre.iter().chain(sent).chain(effects).chain([cost]));
        self.schemas.push(schema);
        Ok(())
    }
}

impl Scope<'_> {
    fn message<'s>(
        &self,
        message: &syntax::Message<'_>,
        spelling_of: &impl Fn(&str) -> Option<&'s Spelling>,
    ) -> Result<Vec<Word>, Fault> {
        let (scope, mut words) = (Scope { allows_decimals: true, ..*self }, Vec::new());
        let computed = |source: &syntax::Expr<'_>, kind, value| match source_of(source).and_then(spelling_of) {
            Some(spelling) if kind == Kind::Name => Piece::Computed(kind, spelling.apply(value)),
            _ => Piece::Computed(kind, value),
        };
        let piece = |piece: &syntax::Piece<'_>| match piece {
            syntax::Piece::Text(text) => Ok(Piece::Fixed(Atom::Symbol((*text).into()))),
            syntax::Piece::Expr(expr) => scope.typed(expr).map(|(kind, value)| computed(expr, kind, value)),
        };
        for syntax::Word { pieces, .. } in message {
            match &pieces[..] {
                [syntax::Piece::Text(text)] => words.push(Word(vec![Piece::Fixed(Atom::from_word(text))])),
                [syntax::Piece::Expr(expr)] => match scope.meaning(expr)? {
                    Meaning::Value(kind, value) => words.push(Word(vec![computed(expr, kind, value)])),
                    Meaning::Slice(slice) => {
                        let elements = scope.elements(&slice, expr.at)?.into_iter();
                        words.extend(elements.map(|it| Word(vec![computed(expr, slice.array.kind, it)])));
                    }
                },
                _ => words.push(Word(pieces.iter().map(piece).collect::<Result<_, _>>()?)),
            }
        }
        Ok(words)
    }

    /// The variables that `target` names. One that is in no array counts as an array with no index.
    pub fn target(&self, Target { name, indices }: &Target<'_>) -> Result<Slice, Fault> {
        let model = self.model();
        let what = match (model.variable_by_name.get(name.text), model.globals.get(name.text)) {
            _ if self.local(name.text).is_some() => "a parameter",
            (Some(&var), _) if indices.is_empty() => {
                let (kind, elements) = (model.domain(var).kind, Elements::Variables(var));
                return Ok(Array { kind, indices: Vec::new(), elements }.into());
            }
            (Some(_), _) | (_, Some(Global::Array(Array { elements: Elements::Variables(_), .. }))) => {
                return self.slice(name.text, indices, name.at);
            }
            (_, Some(Global::Definition(_))) => "a definition",
            (_, Some(_)) => "a constant",
            (None, None) => {
                let mend = mend(name.text, model.names(), "declare it above with var or literal");
                return Err(Fault::new(name.at, format!("unknown name {}; {mend}", quoted(name.text))));
            }
        };
        let message =
            format!("{} is {what}, which cannot be changed; rename it or assign to a variable", quoted(name.text));
        Err(Fault::new(name.at, message))
    }

    /// `link` is how a variable would be given a value.
    pub fn ensure_literal(&self, name: Name<'_>, kind: Kind, link: &str) -> Result<(), Fault> {
        if kind != Kind::Truth {
            let message = format!("{} is a variable, not a literal; give it a value with {link}", quoted(name.text));
            return Err(Fault::new(name.at, message));
        }
        Ok(())
    }

    fn effect(&self, effect: &Effect<'_>, effects: &mut Effects) -> Result<(), Fault> {
        let setting = match effect {
            Effect::One(setting) => setting,
            Effect::All(head, body) => {
                return self.for_each(head, |scope| body.iter().try_for_each(|effect| scope.effect(effect, effects)));
            }
        };
        let (Setting::Truth(target, _) | Setting::Value(target, _)) = setting;
        let (name, slice) = (target.name, self.target(target)?);
        if let [open, ..] = slice.open() {
            let message = format!(
                "an effect sets one element, such as {}; for each of them write all(i: {}, ...)",
                self.first_element(name.text, &slice),
                self.model().show(open)
            );
            return Err(Fault::new(name.at, message));
        }
        let value = match setting {
            Setting::Truth(_, truth) => {
                self.ensure_literal(name, slice.array.kind, ":=")?;
                Expr::Constant((*truth).into())
            }
            Setting::Value(_, value) => self.of_kind(value, slice.array.kind)?,
        };
        let Elements::Variables(first) = slice.array.elements else { unreachable!("a target is made of variables") };
        if !slice.given.is_empty() {
            self.spend_on(&slice, 1, name.at)?;
            effects.on_elements.push((slice.select(&|position| Expr::Constant((first + position) as i64)), value));
        } else if effects.targets.insert(first) {
            effects.on_variables.push((first, value));
        } else {
            let message =
                format!("{} is set twice in this post, whose effects happen together; keep one", quoted(name.text));
            return Err(Fault::new(name.at, message));
        }
        Ok(())
    }
}
