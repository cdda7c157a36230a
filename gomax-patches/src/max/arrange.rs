//! Gives every box a place of its own.

use super::{Patcher, Place};
use crate::Rect;

const MARGIN: f64 = 15.0;
const GAP: f64 = 8.0;
const ROW_HEIGHT: f64 = 40.0;
/// Boxes this nearly in line stay in line.
const IN_LINE: f64 = 5.0;

impl Patcher {
    /// Finishes a window whose boxes lie where their originals did.
    pub fn settle(&mut self) {
        while let Some((axis, seam, distance)) = self.first_collision() {
            self.open_seam(axis, seam - IN_LINE, distance);
        }
        self.keep_order();
        self.each_with(Place::Near, Self::nearest_free);
        self.fit_window();
        let below = Rect { corner: [MARGIN, self.size[1] + MARGIN], size: [0.0; 2] };
        let mut last = below;
        self.each_with(Place::Hidden, |patcher, _, rect| {
            let beside = Rect { corner: [last.end(0) + GAP, last.corner[1]], ..rect };
            let under = Rect { corner: [MARGIN + GAP, last.corner[1] + ROW_HEIGHT], ..rect };
            last = if beside.end(0) < patcher.size[0] { beside } else { under };
            last
        });
    }

    /// Finishes a window that has no original: each box goes in the row below those that feed it.
    pub fn lay_out(&mut self) {
        self.keep_order();
        let rows = self.rows();
        let mut ends = vec![MARGIN; self.nodes.len() + 1];
        for (node, row) in self.nodes.iter_mut().zip(rows) {
            node.rect.corner = [ends[row], MARGIN + ROW_HEIGHT * row as f64];
            node.place = Place::Of(node.rect);
            ends[row] = node.rect.end(0) + 3.0 * GAP;
        }
        self.size = [300.0, 100.0];
        self.fit_window();
    }

    /// Inlets are in the first row and outlets in the last. A cord that closes a loop does not count.
    fn rows(&self) -> Vec<usize> {
        let mut rows: Vec<_> = self.nodes.iter().map(|node| usize::from(node.class != "inlet")).collect();
        (0..rows.len()).for_each(|node| self.push_down(&mut vec![node], &mut rows));
        let last = rows.iter().copied().fold(0, usize::max);
        self.row_of("outlet").into_iter().for_each(|outlet| rows[outlet] = last);
        rows
    }

    fn push_down(&self, path: &mut Vec<usize>, rows: &mut [usize]) {
        let from = path[path.len() - 1];
        for cord in self.cords.iter().filter(|cord| cord.from == from) {
            if rows[cord.to] <= rows[from] && !path.contains(&cord.to) && rows[from] < rows.len() {
                rows[cord.to] = rows[from] + 1;
                path.push(cord.to);
                self.push_down(path, rows);
                path.pop();
            }
        }
    }

    /// Of two boxes that overlap though their originals did not: how the second is best moved, from where and how far.
    fn first_collision(&self) -> Option<(usize, f64, f64)> {
        let boxes = self.nodes.iter().filter_map(|node| match node.place {
            Place::Of(original) => Some((node.rect, original)),
            _ => None,
        });
        let pairs = boxes.clone().flat_map(|a| boxes.clone().map(move |b| (a, b)));
        let ways = pairs.filter(|((a, _), (b, _))| a.overlaps(b)).flat_map(|((a, was_a), (b, was_b))| {
            let was_after = move |&axis: &usize| was_a.end(axis) <= was_b.corner[axis];
            (0..2).filter(was_after).map(move |axis| (axis, b.corner[axis], a.end(axis) - b.corner[axis] + 2.0))
        });
        ways.min_by(|a, b| a.2.total_cmp(&b.2))
    }

    /// Moves all that lies beyond a line, so that no two boxes change their order, and stretches what lies across it.
    fn open_seam(&mut self, axis: usize, seam: f64, distance: f64) {
        for node in &mut self.nodes {
            if node.rect.corner[axis] >= seam {
                node.rect.corner[axis] += distance;
            } else if node.class == "panel" && node.rect.end(axis) > seam + IN_LINE {
                node.rect.size[axis] += distance;
            }
        }
        self.size[axis] += distance;
    }

    fn each_with(&mut self, place: Place, mut choose: impl FnMut(&Self, usize, Rect) -> Rect) {
        for node in 0..self.nodes.len() {
            if self.nodes[node].place == place {
                self.nodes[node].rect = choose(self, node, self.nodes[node].rect);
            }
        }
    }

    /// Up is further than down or aside, since a cord that runs up is hard to read.
    fn nearest_free(&self, this: usize, wanted: Rect) -> Rect {
        let is_there = |&(other, place): &(usize, Place)| match place {
            Place::Of(_) => true,
            Place::Near => other < this,
            Place::Backdrop | Place::Hidden => false,
        };
        let others = self.nodes.iter().map(|node| node.place).enumerate().filter(is_there);
        let taken: Vec<_> = others.map(|(other, _)| self.nodes[other].rect).collect();
        let is_free = |rect: &Rect| {
            let padded = Rect { corner: rect.corner.map(|at| at - 3.0), size: rect.size.map(|size| size + 6.0) };
            !taken.iter().any(|other| other.overlaps(&padded))
        };
        let steps = |axis: usize, more| (2..(self.size[axis] as u32 + more) / 4).map(|step| f64::from(4 * step));
        let spots = steps(0, 0).flat_map(|x| steps(1, 400).map(move |y| Rect { corner: [x, y], ..wanted }));
        let cost = |rect: &Rect| {
            let [x, y] = [0, 1].map(|axis| rect.corner[axis] - wanted.corner[axis]);
            x.abs() + y.max(-2.0 * y) + 4.0 * (rect.end(0) - self.size[0]).max(0.0)
        };
        let spots = [wanted].into_iter().chain(spots).filter(is_free);
        spots.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(wanted)
    }

    fn fit_window(&mut self) {
        for node in self.nodes.iter().filter(|node| matches!(node.place, Place::Of(_) | Place::Near)) {
            self.size = [0, 1].map(|axis| self.size[axis].max(node.rect.end(axis) + GAP));
        }
    }
}
