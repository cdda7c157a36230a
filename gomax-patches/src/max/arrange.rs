//! Gives every box a place of its own.

use super::{Node, Patcher, Place};
use crate::Rect;

const MARGIN: f64 = 15.0;
const GAP: f64 = 8.0;
const ROW_HEIGHT: f64 = 40.0;
/// Boxes this nearly in line stay in line.
const IN_LINE: f64 = 5.0;

impl Node {
    /// Shows it just below or above `anchor`, this far to the right. Others will make room for it.
    pub fn attach(&mut self, anchor: &Self, right: f64, is_below: bool) {
        let (original, y) = match is_below {
            true => (anchor.original.end(1) + 0.1, anchor.rect.end(1) + GAP),
            false => (anchor.original.corner[1] - 0.1, anchor.rect.corner[1] - self.rect.size[1] - GAP),
        };
        self.original = Rect { corner: [anchor.original.corner[0] + right, original], size: [0.0; 2] };
        (self.rect.corner, self.place) = ([anchor.rect.corner[0] + right, y.max(0.0)], Place::Own);
    }
}

impl Patcher {
    /// Finishes a window whose boxes lie where their originals did.
    pub fn settle(&mut self) {
        self.spread();
        self.keep_order();
        self.spread();
        self.fit_window();
        let mut next = [0.0, self.size[1] + MARGIN];
        for node in self.nodes.iter_mut().filter(|node| node.is_hidden()) {
            if next[0] > 0.0 && (node.place == Place::Leftmost || next[0] + node.rect.size[0] > self.size[0]) {
                next = [0.0, next[1] + ROW_HEIGHT];
            }
            node.rect.corner = next;
            next[0] = node.rect.end(0) + GAP;
        }
    }

    /// Finishes a window that has no original: each box goes in the row below those that feed it.
    pub fn lay_out(&mut self) {
        self.keep_order();
        let rows = self.rows();
        let mut ends = vec![MARGIN; self.nodes.len() + 1];
        for (node, row) in self.nodes.iter_mut().zip(rows) {
            (node.rect.corner, node.place) = ([ends[row], MARGIN + ROW_HEIGHT * row as f64], Place::Own);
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

    /// Parts boxes that overlap though their originals did not. All that lay beyond a line moves together, so no two
    /// boxes change their order, and a panel that lay across it is stretched.
    fn spread(&mut self) {
        while let Some((axis, line, distance)) = self.slightest_collision() {
            for node in &mut self.nodes {
                if node.original.corner[axis] > line {
                    node.rect.corner[axis] += distance;
                } else if node.class == "panel" && node.original.end(axis) > line + IN_LINE {
                    node.rect.size[axis] += distance;
                }
            }
            self.size[axis] += distance;
        }
    }

    /// The axis, the line and the distance.
    fn slightest_collision(&self) -> Option<(usize, f64, f64)> {
        let boxes = self.nodes.iter().filter(|node| node.place == Place::Own);
        let pairs = boxes.clone().flat_map(|a| boxes.clone().map(move |b| (a, b)));
        let ways = pairs.filter(|(a, b)| a.rect.overlaps(&b.rect)).flat_map(|(a, b)| {
            let (was_a, was_b) = (a.original, b.original);
            let was_after =
                move |&axis: &usize| was_a.end(axis) <= was_b.corner[axis] && was_a.corner[axis] < was_b.corner[axis];
            // An added box gets a row of its own if it can, so that no cord runs up.
            let is_added = was_a.size == [0.0; 2] || was_b.size == [0.0; 2];
            let (gap, first_axis) = if is_added { (GAP, usize::from(was_after(&1))) } else { (2.0, 0) };
            (first_axis..2).filter(was_after).map(move |axis| {
                let line = was_a.corner[axis].max(was_b.corner[axis] - IN_LINE);
                (axis, line, a.rect.end(axis) + gap - b.rect.corner[axis])
            })
        });
        ways.min_by(|a, b| a.2.total_cmp(&b.2))
    }

    fn fit_window(&mut self) {
        for node in self.nodes.iter().filter(|node| node.place == Place::Own) {
            self.size = [0, 1].map(|axis| self.size[axis].max(node.rect.end(axis) + GAP));
        }
    }
}
