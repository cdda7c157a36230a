//! Splits an operator that chooses elements into cases, each with fixed elements, as one would write them by hand.
//!
//! First the leading parameters are filled in, up to the last that an index reads, which keeps the canonical order.
//! Then each target whose index still depends on the state gets a case for each value of that index. No two of those
//! apply in one state, so their order does not matter.

use alloc::{format, sync::Arc, vec, vec::Vec};

use super::{Checker, operator::Schema};
use crate::{
    constraint::may_hold,
    diagnostic::{At, Fault},
    limits::{MAX_CASES, MAX_CHOICE_BITS, MAX_CHOICES, grouped},
    model::{Binary, Choice, Domain, Expr, Operator, Piece, Unary, Var, Word, count_choices, decode_choice},
    suggest::quoted,
};

/// Elements that are only read make at most so many cases. Beyond that they are looked up during searches.
const MOST_CASES_FOR_READING: Choice = 4096;
/// Parameters that switch effects on and off make at most so many.
const MOST_CASES_FOR_SWITCHES: Choice = 256;
/// A table makes cases only of an operator that is too wide to ground, where a known row narrows the other parameters.
const MOST_CASES_FOR_TABLES: Choice = 64;
const WIDE: Choice = 4096;
/// An index that reads one variable of at most so many values is solved for it.
const MOST_VALUES_TRIED: u32 = 256;

/// A case in the making.
#[derive(Clone)]
struct Case {
    operator: Operator,
    on_elements: Vec<(Expr, Expr)>,
    /// Variables whose values it requires.
    pins: Vec<(Var, i32)>,
}

impl Case {
    /// A copy with `change` made to all expressions but those of `out`.
    fn map(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        let Operator { parameters, pre, out, post, cost, .. } = &self.operator;
        let operator = Operator {
            parameters: parameters.clone(),
            pre: pre.iter().map(&change).collect(),
            out: out.clone(),
            post: post.iter().map(|(var, value)| (*var, change(value))).collect(),
            cost: change(cost),
            ..self.operator
        };
        let on_elements = self.on_elements.iter().map(|(target, value)| (change(target), change(value))).collect();
        Self { operator, on_elements, pins: self.pins.clone() }
    }

    /// The literal that it turns over, if there is just one. Split on that, it has constant effects.
    fn toggled(&self) -> Option<Var> {
        let mut toggled = self.on_elements.iter().filter_map(|(target, value)| {
            let var = target.constant()? as Var;
            (*value == Expr::Unary(Unary::Not, Expr::Variable(var).into())).then_some(var)
        });
        toggled.next().filter(|_| toggled.next().is_none())
    }

    fn size(&self) -> usize {
        let Operator { parameters, pre, post, cost, .. } = &self.operator;
        let effects = post.iter().map(|it| &it.1).chain(self.on_elements.iter().flat_map(|it| [&it.0, &it.1]));
        let pieces = self.operator.output_pieces().map(|piece| match piece {
            Piece::Computed(_, expr) => 2 + expr.size(),
            Piece::Fixed(crate::Atom::Symbol(text)) => 2 + text.len() / 32,
            Piece::Fixed(_) => 2,
        });
        parameters.len()
            + pieces.sum::<usize>()
            + pre.iter().chain(effects).chain([cost]).map(Expr::size).sum::<usize>()
    }
}

/// Whether a condition plainly never holds.
pub(super) fn is_false(condition: &Expr) -> bool {
    *condition == Expr::Constant(0) || *condition == Expr::undefined()
}

impl Checker<'_> {
    pub(super) fn expand_operators(&mut self) -> Result<(), Fault> {
        let mut cases = 0;
        for schema in core::mem::take(&mut self.schemas) {
            let (at, leading) = (schema.at, leading_parameters(&schema));
            self.warn_of_free_steps(&schema.operator);
            if leading > 0 || !schema.on_elements.is_empty() {
                self.add_cases(schema, leading, &mut cases)?;
            } else {
                self.check_choices(&schema.operator, at)?;
                self.add_operator(schema.operator, at)?;
            }
        }
        Ok(())
    }

    fn add_cases(&mut self, schema: Schema, leading: usize, cases: &mut usize) -> Result<(), Fault> {
        let Schema { at, operator, on_elements, .. } = schema;
        let domains = operator.parameters[..leading].to_vec();
        let too_many = || {
            let message = format!(
                "with this operator there are over {} ways to choose elements, which is the limit; put the \
                 parameters that choose them first, or use smaller arrays",
                grouped(MAX_CASES as u64)
            );
            Fault::new(at, message)
        };
        if count_choices(&domains) > (MAX_CASES - *cases) as Choice {
            return Err(too_many());
        }
        let whole = Case { operator, on_elements, pins: Vec::new() };
        let (whole_size, mut values) = (whole.size(), vec![0; leading]);
        for choice in 0..count_choices(&domains) {
            decode_choice(&domains, choice, |parameter, index| values[parameter] = domains[parameter].value(index));
            let mut pending = vec![with_arguments(&whole, &values)];
            // Most of a large schema may be options that are never looked at, or conditions that fold away.
            self.budget.spend(whole_size.min(4096) / 64, at)?;
            while let Some(case) = pending.pop() {
                self.budget.spend(case.size(), at)?;
                if case.operator.pre.iter().any(is_false) {
                    continue;
                }
                let open = case.on_elements.iter().map(|effect| &effect.0).find(|target| target.constant().is_none());
                match (open, case.toggled()) {
                    (Some(Expr::Select(index, options)), _) => {
                        self.split(&case, index, &options.domain, at, &mut pending)?
                    }
                    (Some(Expr::Table(index, table)), _) => {
                        self.split(&case, index, &table.domain, at, &mut pending)?
                    }
                    (Some(_), _) => {}
                    (None, Some(var)) => {
                        self.split(&case, &Expr::Variable(var), self.model.domain(var), at, &mut pending)?
                    }
                    (None, None) if *cases == MAX_CASES => return Err(too_many()),
                    (None, None) => {
                        *cases += 1;
                        self.add_case(case, at)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds a case for each value of `domain` that `index` can have.
    fn split(&self, case: &Case, index: &Expr, domain: &Domain, at: At, pending: &mut Vec<Case>) -> Result<(), Fault> {
        let solutions = match index.variables()[..] {
            [var] if self.model.domain(var).len() <= MOST_VALUES_TRIED => {
                let solve = |value| (index.evaluate(&|_| value, &[]), (var, value));
                Some(self.model.domain(var).values().map(solve).collect::<Vec<_>>())
            }
            _ => None,
        };
        let size = case.size();
        for value in (0..domain.len()).rev().map(|position| i64::from(domain.value(position))) {
            let pins = solutions.iter().flatten().filter(|it| it.0 == Some(value)).map(|it| it.1);
            let (mut next, guard) = match pins.collect::<Vec<_>>()[..] {
                [] if solutions.is_some() => continue,
                [pin] => {
                    let mut next = case.map(|expr| pinned(expr, &[pin]));
                    next.pins.push(pin);
                    (next, None)
                }
                _ => {
                    let known = |node: &Expr| (node == index).then_some(Expr::Constant(value));
                    let guard = index.clone().binary(Binary::Equal, Expr::Constant(value));
                    (case.map(|expr| expr.substituted(&known).folded()), Some(guard))
                }
            };
            self.budget.spend(size / 2, at)?;
            next.operator.pre.extend(guard);
            pending.push(next);
        }
        Ok(())
    }

    fn add_case(&mut self, Case { mut operator, on_elements, pins }: Case, at: At) -> Result<(), Fault> {
        let effects = on_elements.into_iter().filter_map(|(target, value)| Some((target.constant()? as Var, value)));
        operator.post.extend(effects);
        operator.post.sort_by_key(|effect| effect.0);
        if operator.post.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Ok(());
        }
        for expr in operator.post.iter_mut().map(|effect| &mut effect.1).chain([&mut operator.cost]) {
            *expr = expr.reduced();
        }
        let requires =
            |&(var, value): &(Var, i32)| Expr::Variable(var).binary(Binary::Equal, Expr::Constant(value.into()));
        let conditions = operator.pre.iter().filter(|it| **it != Expr::Constant(1));
        let conditions = conditions.map(|it| self.as_membership(it).unwrap_or_else(|| it.reduced()));
        operator.pre = pins.iter().map(requires).chain(conditions).collect();
        self.check_choices(&operator, at)?;
        if operator.pre.iter().any(is_false) { Ok(()) } else { self.add_operator(operator, at) }
    }

    fn add_operator(&mut self, mut operator: Operator, at: At) -> Result<(), Fault> {
        if self.rules.apply(&self.model, &mut operator, |terms| self.budget.spend(terms, at))? {
            self.model.operators.push(operator);
        }
        Ok(())
    }

    /// A condition that looks one variable up in tables, as the list of values that meet it.
    fn as_membership(&self, condition: &Expr) -> Option<Expr> {
        let mut has_table = false;
        condition.walk(&mut |node| has_table |= matches!(node, Expr::Table(..)));
        let [var] = condition.variables()[..] else { return None };
        let domain = self.model.domain(var);
        (has_table && condition.parameters().is_empty() && domain.len() <= MOST_VALUES_TRIED).then(|| {
            let values: Vec<_> = domain.values().filter(|&value| condition.holds(|_| value)).collect();
            if values.is_empty() {
                return Expr::Constant(0);
            }
            Expr::In(Expr::Variable(var).into(), Arc::new(Domain::list(domain.kind, values)))
        })
    }

    fn warn_of_free_steps(&mut self, operator: &Operator) {
        let may_be_free = |(least, most)| least < 1 && most >= 1;
        let is_free = || operator.cost.clone().binary(Binary::Less, Expr::Constant(1));
        if self.model.range(operator, &operator.cost).is_some_and(may_be_free)
            && may_hold(&self.model, &operator.parameters, operator.pre.iter().chain([&is_free()]), &mut 0)
        {
            let name = quoted(self.model.name_of(operator));
            self.model.warnings.push(format!(
                "the cost of the operator {name} can be 0, and then it does not apply; add 1, as in cost( 1 + abs(by) )"
            ));
        }
    }

    fn check_choices(&self, operator: &Operator, at: At) -> Result<(), Fault> {
        let name = || quoted(self.model.name_of(operator));
        if operator.choices > 1 << MAX_CHOICE_BITS {
            let message = format!(
                "{} has over 2^{MAX_CHOICE_BITS} parameter choices in all, which is the limit; split it into \
                 operators with fewer parameters",
                name()
            );
            return Err(Fault::new(at, message));
        }
        if operator.choices > MAX_CHOICES.into() && operator.joint_choices() > MAX_CHOICES.into() {
            let message = format!(
                "{} has over {} parameter choices that cannot be taken apart, which is the limit; let each parameter \
                 set a variable of its own, or split it into operators with fewer parameters",
                name(),
                grouped(MAX_CHOICES.into())
            );
            return Err(Fault::new(at, message));
        }
        Ok(())
    }
}

fn pinned(expr: &Expr, pins: &[(Var, i32)]) -> Expr {
    expr.simplified(&|leaf| pins.iter().find(|pin| *leaf == Expr::Variable(pin.0)).map(|pin| pin.1))
}

/// How many parameters are filled in.
fn leading_parameters(Schema { operator, on_elements, choosing, .. }: &Schema) -> usize {
    let cases = |count: usize| count_choices(&operator.parameters[..count]);
    let for_targets = on_elements.iter().filter_map(|(target, _)| Some(target.parameters().last()? + 1));
    let optional = [
        (choosing.variables.get(), MOST_CASES_FOR_READING),
        (choosing.effects.get(), MOST_CASES_FOR_SWITCHES),
        (choosing.constants.get(), if operator.choices > WIDE { MOST_CASES_FOR_TABLES } else { 0 }),
    ];
    let affordable = optional.into_iter().filter(|&(count, most)| cases(count) <= most).map(|(count, _)| count);
    for_targets.chain(affordable).max().unwrap_or(0)
}

/// `case` with `values` for its first parameters, whose domains then hold just those.
fn with_arguments(case: &Case, values: &[i32]) -> Case {
    let fill = |expr: &Expr| {
        expr.simplified(&|leaf| if let Expr::Parameter(index) = *leaf { values.get(index).copied() } else { None })
    };
    let mut case = case.map(fill);
    let operator = &mut case.operator;
    for piece in operator.out.iter_mut().flatten().flat_map(|Word(pieces)| pieces) {
        if let Piece::Computed(_, expr) = piece {
            *expr = fill(expr);
        }
    }
    for (domain, &value) in operator.parameters.iter_mut().zip(values) {
        *domain = Arc::new(Domain::range(domain.kind, value, value));
    }
    operator.choices = count_choices(&operator.parameters);
    case
}
