//! Pd fires the cords of an outlet in the order in which they were made, and Max from right to left.

use super::{Node, Patcher, Place, Ports};
use crate::pd::Cord;

impl Patcher {
    /// Puts a `[t]` below each outlet whose cords would not fire in their order.
    pub(super) fn keep_order(&mut self) {
        for first in 0..self.cords.len() {
            let source @ Cord { from, outlet, .. } = self.cords[first];
            let shares_outlet = |&cord: &usize| (self.cords[cord].from, self.cords[cord].outlet) == (from, outlet);
            let fan: Vec<_> = (0..self.cords.len()).filter(shares_outlet).collect();
            let is_in_order = fan.windows(2).all(|pair| self.fires_before(self.cords[pair[0]], self.cords[pair[1]]));
            if is_in_order || matches!(self.carries(&source), '~' | 't') {
                continue;
            }
            let text = format!("t{}", if self.carries(&source) == 'b' { " b" } else { " l" }.repeat(fan.len()));
            let mut trigger = Node::object(&text, Ports::of(&text).expect("[t] is known"));
            let is_shown = |node: usize| !self.nodes[node].is_hidden();
            if is_shown(from) && fan.iter().any(|&cord| is_shown(self.cords[cord].to)) {
                let above = &self.nodes[from];
                trigger.attach(above, above.port_x(outlet, above.ports.outlets.len()), true);
            }
            let trigger = self.add(trigger);
            for (outlet, &cord) in fan.iter().rev().enumerate() {
                self.cords[cord] = Cord { from: trigger, outlet, ..self.cords[cord] };
            }
            self.connect((from, outlet), (trigger, 0));
        }
    }

    /// Whether the order is the same if Max goes by the boxes as if it goes by their inlets, with room to spare.
    fn fires_before(&self, a: Cord, b: Cord) -> bool {
        let places = |cord: Cord| {
            let node = &self.nodes[cord.to];
            let x = node.rect.corner[0];
            match node.place {
                Place::Own => Some([x, x + node.port_x(cord.inlet, node.ports.inlets)]),
                Place::Leftmost => Some([0.0; 2]),
                Place::Backdrop | Place::Hidden => None,
            }
        };
        places(a).zip(places(b)).is_some_and(|(a, b)| (0..2).all(|by| a[by] >= b[by] + 10.0))
    }
}

impl Node {
    /// How far one of `count` inlets or outlets lies from the first.
    fn port_x(&self, port: usize, count: usize) -> f64 {
        ((self.rect.size[0] - 19.0) * port as f64 / (count.max(2) - 1) as f64).round()
    }
}
