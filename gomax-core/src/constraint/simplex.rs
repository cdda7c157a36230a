//! The dual simplex method on a dense tableau, for a linear program whose right-hand sides keep changing.
//!
//! It minimises `costs · x` over `x >= 0` with `rows · x >= demands`. The last basis stays dual feasible under new
//! demands, so a few pivots usually suffice. Every bound is checked against the rows as they were given, so rounding
//! errors in the tableau can only weaken it.

use alloc::{vec, vec::Vec};

const EPSILON: f64 = 1e-7;

#[derive(Debug)]
pub(crate) struct Simplex {
    /// Each column's nonzero entries by row, and its cost, which is positive.
    columns: Vec<(Vec<(usize, f64)>, f64)>,
    demands: Vec<f64>,
    /// Row by row: a basic variable is its value plus these coefficients times the nonbasic variables.
    tableau: Vec<f64>,
    values: Vec<f64>,
    reduced_costs: Vec<f64>,
    objective: f64,
    /// The variables of the rows and of the columns. Surplus variables come first, numbered as their rows.
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// For each surplus variable, whether it is basic, and its row or column.
    surpluses: Vec<(bool, usize)>,
    duals: Vec<f64>,
    pivot_row: Vec<f64>,
}

impl Simplex {
    pub fn new(rows: usize, columns: Vec<(Vec<(usize, f64)>, f64)>) -> Self {
        let mut tableau = vec![0.0; rows * columns.len()];
        for (column, (entries, _)) in columns.iter().enumerate() {
            entries.iter().for_each(|&(row, entry)| tableau[row * columns.len() + column] = entry);
        }
        Self {
            demands: vec![0.0; rows],
            tableau,
            values: vec![0.0; rows],
            reduced_costs: columns.iter().map(|column| column.1).collect(),
            objective: 0.0,
            basic: (0..rows).collect(),
            nonbasic: (rows..rows + columns.len()).collect(),
            surpluses: (0..rows).map(|row| (true, row)).collect(),
            duals: vec![0.0; rows],
            pivot_row: Vec::new(),
            columns,
        }
    }

    pub fn set_demand(&mut self, row: usize, demand: f64, work: &mut u64) {
        let change = demand - core::mem::replace(&mut self.demands[row], demand);
        match self.surpluses[row] {
            _ if change == 0.0 => {}
            (true, row) => self.values[row] -= change,
            (false, column) => {
                let entries = self.tableau[column..].iter().step_by(self.columns.len());
                self.values.iter_mut().zip(entries).for_each(|(value, entry)| *value += entry * change);
                self.objective += self.reduced_costs[column] * change;
                *work += self.values.len() as u64 / 2;
            }
        }
    }

    /// A lower bound on the least cost, which is infinite if there is no solution, and whether it is the least cost.
    /// It stops once the bound is above `enough`.
    pub fn solve(&mut self, enough: f64, work: &mut u64) -> (f64, bool) {
        let width = self.columns.len();
        let mut is_optimal = false;
        for _ in 0..2 * self.values.len() + 20 {
            *work += 10 + (self.values.len() + width) as u64 / 2;
            let lowest = (0..self.values.len()).min_by(|&a, &b| self.values[a].total_cmp(&self.values[b]));
            let Some(row) = lowest.filter(|&row| self.values[row] < -EPSILON) else {
                is_optimal = true;
                break;
            };
            if self.objective > enough + 1e-4 {
                break;
            }
            let Some(column) = self.entering(row) else {
                // No column can meet this row's demand, which makes it a ray of the dual.
                let entry = |column: usize| -self.tableau[row * width + column];
                let duals = self
                    .surpluses
                    .iter()
                    .map(|&(is_basic, at)| if is_basic { f64::from(at == row) } else { entry(at) });
                self.duals = duals.collect();
                let (demand, price) = self.check_duals(work);
                if demand > 1e-4 && price < 1e-11 {
                    return (f64::INFINITY, true);
                }
                break;
            };
            self.pivot(row, column, work);
        }
        for (dual, &(is_basic, column)) in self.duals.iter_mut().zip(&self.surpluses) {
            *dual = if is_basic { 0.0 } else { self.reduced_costs[column] };
        }
        let (demand, price) = self.check_duals(work);
        let bound = demand / price.max(1.0);
        if !bound.is_finite() || (bound - self.objective).abs() > 1e-4 * (1.0 + bound.abs()) {
            *work += self.tableau.len() as u64;
            *self = Self::new(self.values.len(), core::mem::take(&mut self.columns));
        }
        (if bound.is_finite() { bound } else { 0.0 }, is_optimal)
    }

    /// What the duals make of the demands, and the greatest share of its cost that they charge any column.
    fn check_duals(&mut self, work: &mut u64) -> (f64, f64) {
        self.duals.iter_mut().for_each(|dual| *dual = dual.max(0.0));
        let mut price = 0.0_f64;
        for (entries, cost) in &self.columns {
            *work += 1 + entries.len() as u64 / 2;
            price = price.max(entries.iter().map(|&(row, entry)| self.duals[row] * entry).sum::<f64>() / cost);
        }
        (self.duals.iter().zip(&self.demands).map(|(dual, demand)| dual * demand).sum(), price)
    }

    /// The ratio test. Among equals it takes the largest entry, which keeps errors small.
    fn entering(&self, row: usize) -> Option<usize> {
        let entries = &self.tableau[row * self.columns.len()..][..self.columns.len()];
        let mut best: Option<(usize, f64)> = None;
        for (column, &entry) in entries.iter().enumerate().filter(|(_, entry)| **entry > EPSILON) {
            let ratio = self.reduced_costs[column].max(0.0) / entry;
            if best
                .is_none_or(|(other, least)| ratio < least - 1e-12 || ratio < least + 1e-12 && entry > entries[other])
            {
                best = Some((column, ratio));
            }
        }
        best.map(|best| best.0)
    }

    fn pivot(&mut self, row: usize, column: usize, work: &mut u64) {
        let width = self.columns.len();
        let pivot = self.tableau[row * width + column];
        self.pivot_row.clear();
        self.pivot_row.extend(self.tableau[row * width..][..width].iter().map(|entry| -entry / pivot));
        self.pivot_row[column] = 1.0 / pivot;
        let entering_value = -self.values[row] / pivot;

        let rows = self.tableau.chunks_exact_mut(width).zip(&mut self.values);
        for (entries, value) in rows.chain([(&mut self.reduced_costs[..], &mut self.objective)]) {
            let factor = core::mem::take(&mut entries[column]);
            *work += 1;
            if factor.abs() > 1e-13 {
                entries.iter_mut().zip(&self.pivot_row).for_each(|(entry, new)| *entry += factor * new);
                *value += factor * entering_value;
                *work += 2 + width as u64 / 6;
            }
        }
        self.tableau[row * width..][..width].copy_from_slice(&self.pivot_row);
        self.values[row] = entering_value;

        core::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        for (variable, position) in [(self.basic[row], (true, row)), (self.nonbasic[column], (false, column))] {
            if let Some(surplus) = self.surpluses.get_mut(variable) {
                *surplus = position;
            }
        }
    }
}
