//! Refutes a network by its linear relaxation, which sees how sums over the same variables limit one another.
//! Propagation cannot: it takes one sum at a time.

use alloc::{vec, vec::Vec};

use super::{Affine, Interval, Network, Node, Simplex};

/// A larger tableau would take too long, and greater numbers would round too much.
const MOST_ENTRIES: usize = 400_000;
const MOST_MAGNITUDE: i64 = 1 << 24;

/// Inequalities on how far each node is above its least value.
struct Program<'a> {
    bounds: &'a [Interval],
    /// For each node, its coefficient in each row that has it.
    columns: Vec<Vec<(usize, f64)>>,
    demands: Vec<f64>,
}

impl Program<'_> {
    /// Asks that the sum of `terms`, each a factor and a value, is `least` or more.
    fn require(&mut self, terms: impl IntoIterator<Item = (i64, Affine)>, least: i64) {
        let (row, mut demand) = (self.demands.len(), least as f64);
        for (factor, Affine { scale, node, offset }) in terms {
            let coefficient = factor as f64 * scale as f64;
            demand -= factor as f64 * offset as f64 + coefficient * self.bounds[node].min as f64;
            match self.columns[node].last_mut() {
                _ if self.bounds[node].is_point() => {}
                Some(entry) if entry.0 == row => entry.1 += coefficient,
                _ => self.columns[node].push((row, coefficient)),
            }
        }
        self.demands.push(demand);
    }

    fn add(&mut self, own: Affine, node: &Node) {
        let range = own.range(self.bounds);
        if !range.is_point() {
            self.require([(-1, own)], -range.max);
        }
        match *node {
            Node::Sum(ref terms) => {
                for sign in [1, -1] {
                    let terms = terms.iter().map(|&(coefficient, node)| (sign * coefficient, Affine::of(node)));
                    self.require(terms.chain([(-sign, own)]), 0);
                }
            }
            Node::Quotient(dividend, Affine { scale: 0, offset: divisor @ 1.., .. }) => {
                self.require([(1, dividend), (-divisor, own)], 0);
                self.require([(-1, dividend), (divisor, own)], 1 - divisor);
            }
            Node::Min(a, b) => [a, b].into_iter().for_each(|operand| self.require([(1, operand), (-1, own)], 0)),
            Node::Abs(operand) => [1, -1].into_iter().for_each(|sign| self.require([(1, own), (sign, operand)], 0)),
            Node::AtMost(operand, most) if !range.is_point() => {
                let Interval { min, max } = self.bounds[operand];
                self.require([(-1, Affine::of(operand)), (most - max, own)], -max);
                self.require([(1, Affine::of(operand)), (most + 1 - min, own)], most + 1);
            }
            Node::All(ref operands) if range.min == 0 => {
                self.require(operands.iter().map(|&it| (-1, it)).chain([(1, own)]), 1 - operands.len() as i64);
                for &operand in operands.iter().filter(|_| range.max == 1) {
                    self.require([(1, operand), (-1, own)], 0);
                }
            }
            _ => {}
        }
    }
}

impl Network {
    /// False only if not even fractions within the propagated `bounds` meet what is required.
    pub fn may_have_fractional_solution(&self, bounds: &[Interval], work: &mut u64) -> bool {
        if bounds.iter().any(|range| range.magnitude() > MOST_MAGNITUDE) {
            return true;
        }
        let mut program = Program { bounds, columns: vec![Vec::new(); bounds.len()], demands: Vec::new() };
        self.nodes.iter().enumerate().for_each(|(id, node)| program.add(Affine::of(id), node));
        let Program { mut columns, demands, .. } = program;
        columns.retain(|column| !column.is_empty());
        let entries = columns.len() * demands.len();
        if !(1..=MOST_ENTRIES).contains(&entries) {
            return true;
        }
        *work += entries as u64 / 4 + 40 * demands.len() as u64;
        let mut simplex = Simplex::new(demands.len(), columns.into_iter().map(|column| (column, 1.0)).collect());
        demands.into_iter().enumerate().for_each(|(row, demand)| simplex.set_demand(row, demand, work));
        simplex.solve(f64::INFINITY, work).0.is_finite()
    }
}
