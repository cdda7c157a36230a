//! Simplifies what is left when values are filled into a general expression: `x + by * 0` and `key + by - key`.

use alloc::{boxed::Box, vec::Vec};

use super::{Binary, Expr};

#[derive(Default)]
struct Sum {
    added: Vec<Expr>,
    taken: Vec<Expr>,
    constant: i64,
}

fn is_additive(operation: Binary) -> bool {
    matches!(operation, Binary::Add | Binary::Subtract)
}

fn is_leaf(expr: &Expr) -> bool {
    matches!(expr, Expr::Variable(_) | Expr::Parameter(_))
}

impl Sum {
    fn of(expr: Expr) -> Self {
        let mut sum = Self::default();
        sum.add(expr, true);
        sum
    }

    fn add(&mut self, expr: Expr, is_added: bool) {
        let (same, opposite) =
            if is_added { (&mut self.added, &mut self.taken) } else { (&mut self.taken, &mut self.added) };
        match expr {
            Expr::Constant(value) if value.unsigned_abs() < 1 << 32 => {
                self.constant += if is_added { value } else { -value }
            }
            Expr::Integers(first, others) if others.iter().all(|other| is_additive(other.0)) => {
                self.add(*first, is_added);
                for (operation, operand) in others {
                    self.add(operand, is_added == (operation == Binary::Add));
                }
            }
            _ => match opposite.iter().position(|other| is_leaf(other) && *other == expr) {
                Some(index) => drop(opposite.remove(index)),
                None => same.push(expr),
            },
        }
    }

    fn into_expr(self) -> Expr {
        let Self { mut added, taken, constant } = self;
        if constant != 0 || added.is_empty() {
            added.push(Expr::Constant(constant));
        }
        taken.into_iter().fold(Expr::sum(added), |left, right| then(left, Binary::Subtract, right))
    }
}

/// `left` with one more operation, which keeps a long run flat.
fn then(left: Expr, operation: Binary, right: Expr) -> Expr {
    match left {
        Expr::Integers(first, mut others) => {
            others.push((operation, right));
            Expr::Integers(first, others)
        }
        _ => Expr::Integers(Box::new(left), [(operation, right)].into()),
    }
}

fn combined(left: Expr, operation: Binary, right: Expr) -> Expr {
    match (left, operation, right) {
        (Expr::Constant(1), Binary::Multiply, other) | (other, Binary::Multiply, Expr::Constant(1)) => other,
        // Any other factor might have no value.
        (Expr::Constant(0), Binary::Multiply, other) | (other, Binary::Multiply, Expr::Constant(0))
            if is_leaf(&other) =>
        {
            Expr::Constant(0)
        }
        (left @ Expr::Constant(_), _, right @ Expr::Constant(_)) => then(left, operation, right).folded(),
        (left, _, right) => then(left, operation, right),
    }
}

impl Expr {
    /// The same expression with the constants of each sum gathered, and without what adds up to nothing.
    pub fn reduced(&self) -> Self {
        self.with_sums_gathered().folded()
    }

    fn with_sums_gathered(&self) -> Self {
        self.substituted(&|node| {
            let Self::Integers(first, others) = node else { return None };
            let mut left = first.with_sums_gathered();
            for run in others.chunk_by(|a, b| is_additive(a.0) && is_additive(b.0)) {
                left = match run {
                    [(operation, right)] if !is_additive(*operation) => {
                        combined(left, *operation, right.with_sums_gathered())
                    }
                    _ => {
                        let mut sum = Sum::of(left);
                        run.iter().for_each(|(operation, right)| {
                            sum.add(right.with_sums_gathered(), *operation == Binary::Add)
                        });
                        sum.into_expr()
                    }
                };
            }
            Some(left)
        })
    }
}
