//! What follows from operators that only add constants to variables: sums that never change (the place invariants
//! of Petri nets), and the lattice of all the changes that steps can add up to.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use hashbrown::{HashMap, HashSet};

use crate::{
    math::gcd,
    model::{Binary, Expr, Model, Operator, Var},
};

/// Coefficients by variable, none of them 0.
type Vector = BTreeMap<Var, i64>;

/// The most choices of an operator whose increments are listed.
const MOST_CHOICES: u128 = 512;
const WORK_PER_ENTRY: u64 = 15;

/// What each of the operator's effects adds to its variable, as an expression of the state and the parameters.
pub(crate) fn increments(operator: &Operator) -> impl Iterator<Item = (Var, Expr)> {
    let pinned: Vec<_> = operator.conjuncts().into_iter().filter_map(Expr::pinned).collect();
    operator.effects().map(move |(var, effect)| {
        let increment =
            effect.increment(var).unwrap_or_else(|| effect.clone().binary(Binary::Subtract, Expr::Variable(var)));
        let known = |leaf: &Expr| {
            pinned.iter().find(|pin| *leaf == Expr::Variable(pin.0)).and_then(|pin| pin.1.try_into().ok())
        };
        (var, increment.simplified(&known))
    })
}

/// Vectors whose whole multiples add up to every change that steps can make to the variables that are `wanted`,
/// with the variables that this cannot be said of, since they change by amounts that depend on the state.
fn changes(
    operators: &[&Operator],
    is_wanted: impl Fn(Var) -> bool,
    work: &mut u64,
    pause: u64,
) -> Option<(Vec<Vector>, HashSet<Var>)> {
    let (mut vectors, mut irregular, mut arguments) = (Vec::new(), HashSet::new(), Vec::new());
    for operator in operators {
        *work += 100 * (operator.pre.len() + operator.post.len()) as u64;
        let (regular, others): (Vec<_>, Vec<_>) = increments(operator)
            .filter(|(var, _)| is_wanted(*var))
            .partition(|(_, increment)| increment.variables().is_empty());
        irregular.extend(others.into_iter().map(|(var, _)| var));
        let used = Expr::sum(regular.iter().map(|(_, increment)| increment.clone())).parameters();
        let choices: u128 = used.iter().map(|&index| u128::from(operator.parameters[index].len())).product();
        if choices > MOST_CHOICES {
            irregular.extend(regular.into_iter().map(|(var, _)| var));
            continue;
        }
        arguments.resize(operator.parameters.len(), 0);
        for mut choice in 0..choices as u32 {
            for &index in &used {
                let domain = &operator.parameters[index];
                arguments[index] = domain.value(choice % domain.len());
                choice /= domain.len();
            }
            // Where an increment has no value, the step does not apply or the sum was too large to rearrange.
            let mut vector = Vector::new();
            for (var, increment) in &regular {
                match increment.evaluate(&|_| 0, &arguments) {
                    Some(0) => {}
                    Some(amount) => _ = vector.insert(*var, amount),
                    None => _ = irregular.insert(*var),
                }
            }
            *work += WORK_PER_ENTRY * (2 + regular.len() as u64);
            vectors.push(vector);
        }
        if *work > pause {
            return None;
        }
    }
    for vector in &mut vectors {
        vector.retain(|var, _| !irregular.contains(var));
    }
    vectors.retain(|vector| !vector.is_empty());
    Some((vectors, irregular))
}

/// `a` times `x` plus `b` times `y`, unless that overflows.
fn combined(a: i64, x: &Vector, b: i64, y: &Vector, work: &mut u64) -> Option<Vector> {
    *work += WORK_PER_ENTRY * (x.len() + y.len()) as u64;
    let mut sum = Vector::new();
    for (factor, vector) in [(a, x), (b, y)] {
        for (&var, &coefficient) in vector {
            let entry = sum.entry(var).or_default();
            *entry = entry.checked_add(factor.checked_mul(coefficient)?).filter(|sum| sum.unsigned_abs() < 1 << 40)?;
        }
    }
    sum.retain(|_, coefficient| *coefficient != 0);
    Some(sum)
}

/// Weighted sums of variables that none of `operators` changes, such as a counter less the switches that it counts.
/// `operators` has all that write any variable which one of them writes.
pub(super) fn conserved_sums(model: &Model, operators: &[&Operator], allowance: u64) -> Vec<Expr> {
    let as_expr = |sum: Vector| {
        Expr::sum(
            sum.into_iter().map(|(var, weight)| Expr::Variable(var).binary(Binary::Multiply, Expr::Constant(weight))),
        )
    };
    let sums = null_space(model, operators, allowance).unwrap_or_default();
    sums.into_iter().filter(|sum| sum.len() > 1).map(as_expr).collect()
}

/// Gaussian elimination. It starts from every variable by itself, and each change uses up one of the sums that it alters.
fn null_space(model: &Model, operators: &[&Operator], allowance: u64) -> Option<Vec<Vector>> {
    let mut work = 0;
    let (changes, _) = changes(operators, |_| true, &mut work, allowance)?;
    let mut sums: BTreeMap<Var, Vector> =
        changes.iter().flat_map(Vector::keys).map(|&var| (var, Vector::from([(var, 1)]))).collect();
    // For each variable, the sums that may have it.
    let mut holders: HashMap<Var, Vec<Var>> = sums.keys().map(|&var| (var, vec![var])).collect();
    for change in &changes {
        let mut altered = BTreeMap::<Var, i64>::new();
        for (var, amount) in change {
            for id in &holders[var] {
                let weight = sums.get(id).and_then(|sum| sum.get(var)).copied().unwrap_or(0);
                let total = altered.entry(*id).or_default();
                *total = total.checked_add(weight.checked_mul(*amount)?)?;
                work += WORK_PER_ENTRY;
            }
        }
        altered.retain(|_, total| *total != 0);
        let Some((&id, &total)) = altered.iter().min_by_key(|(id, _)| (sums[*id].len(), model.domain(**id).len()))
        else {
            continue;
        };
        let pivot = sums.remove(&id)?;
        for (other, other_total) in altered.into_iter().filter(|(other, _)| *other != id) {
            let common = gcd(total.unsigned_abs(), other_total.unsigned_abs()) as i64;
            let sum = combined(total / common, &sums[&other], -other_total / common, &pivot, &mut work)?;
            for var in pivot.keys() {
                let holders = holders.get_mut(var)?;
                if !holders.contains(&other) {
                    holders.push(other);
                }
            }
            sums.insert(other, sum);
        }
        if work > allowance {
            return None;
        }
    }
    Some(sums.into_values().collect())
}

/// All sums of whole multiples of some changes, as a basis in echelon form. It shows goals of the wrong parity.
pub(crate) struct Lattice {
    /// Each vector under its first variable.
    basis: BTreeMap<Var, Vector>,
    irregular: HashSet<Var>,
}

impl Lattice {
    /// The changes that `operators` can make to the variables that are wanted, if `allowance` covers finding them.
    pub fn new(
        operators: &[&Operator],
        is_wanted: impl Fn(Var) -> bool,
        allowance: u64,
        work: &mut u64,
    ) -> Option<Self> {
        let pause = *work + allowance;
        let (changes, irregular) = changes(operators, is_wanted, work, pause)?;
        let mut basis = BTreeMap::<Var, Vector>::new();
        for mut vector in changes {
            // Euclid's algorithm on the first coefficients.
            while let Some((&var, &first)) = vector.first_key_value() {
                let Some(known) = basis.get_mut(&var) else {
                    basis.insert(var, vector);
                    break;
                };
                vector = combined(1, &vector, -(first / known[&var]), known, work)?;
                if vector.contains_key(&var) {
                    core::mem::swap(&mut vector, known);
                }
                if *work > pause {
                    return None;
                }
            }
        }
        Some(Self { basis, irregular })
    }

    /// False only if no steps add up to `change`, which has an amount for each wanted variable.
    pub fn may_contain(&self, change: impl Iterator<Item = (Var, i64)>, work: &mut u64) -> bool {
        let mut rest: Vector = change.filter(|(var, amount)| *amount != 0 && !self.irregular.contains(var)).collect();
        while let Some((var, &amount)) = rest.first_key_value() {
            let Some(vector) = self.basis.get(var).filter(|vector| amount % vector[var] == 0) else { return false };
            let Some(reduced) = combined(1, &rest, -(amount / vector[var]), vector, work) else { break };
            rest = reduced;
        }
        true
    }
}
