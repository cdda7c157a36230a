//! What a user sees and clicks.

use gomax_objects::Atom::{self, Float, Integer};
use gomax_patches::Point;
use serde_json::Value;

use super::{
    At, Max, Message, Understood,
    text::{bang, is_bang, shown},
};

impl Max {
    /// Clicks a box at this distance from its corner. In a bpatcher, the frontmost box that takes clicks there gets it.
    pub fn click(&self, id: usize, [x, y]: Point) {
        let (at, [_, _, width, height]) = (self.at(id), self.nodes[id].rect("patching_rect"));
        let number = |attribute| at.attribute(attribute).unwrap_or(0.0);
        match at.node.class.as_str() {
            "bpatcher" => {
                let inside = (0..self.nodes.len()).rev().filter(|&it| self.nodes[it].parent == Some(id));
                let is_live = |&it: &usize| {
                    ["presentation", "ignoreclick"].map(|name| self.at(it).attribute(name)) == [Some(1.0), None]
                };
                let hit = |it: usize| {
                    let [left, top, width, height] = self.nodes[it].rect("presentation_rect");
                    let point = [x - left, y - top];
                    ((0.0..width).contains(&point[0]) && (0.0..height).contains(&point[1])).then_some((it, point))
                };
                inside.filter(is_live).find_map(hit).into_iter().for_each(|(it, point)| self.click(it, point));
            }
            "tab" => {
                let count = at.node.attributes.borrow()["tabs"].as_array().unwrap().len() as f64;
                at.take(0, &[Integer((x / width * count) as i64)]);
            }
            "radiogroup" => at.take(0, &[Integer((y / number("offset")) as i64)]),
            "slider" if width < height => at.take(0, &[Float((1.0 - y / height) * number("size"))]),
            "slider" => at.take(0, &[Float(x / (width - 1.0) * number("size"))]),
            "message" | "button" | "toggle" => at.take(0, &bang()),
            _ => {}
        }
    }
}

impl At<'_> {
    fn attribute(self, name: &str) -> Option<f64> {
        self.node.attributes.borrow()[name].as_f64()
    }

    pub(super) fn control(self, inlet: usize, message: &[Atom]) -> Option<Understood> {
        let class = self.node.class.as_str();
        let (first, rest) = (message[0].to_string(), &message[1..]);
        let numbers = rest.iter().map(Atom::number).collect::<Option<Vec<_>>>().unwrap_or_default();
        let set = |name: &str, value: Value| self.node.attributes.borrow_mut()[name] = value;
        match (class, first.as_str()) {
            ("message", _) if inlet == 1 => self.keep(0, &if is_bang(message) { Vec::new() } else { message.into() }),
            ("message", "set" | "append" | "prepend") => return Some(None),
            ("message", _) => self.message_box(message),
            ("button", _) => self.out(0, &bang()),
            ("comment", "set") => set("text", shown(rest).into()),
            ("multislider", "setlist") => set("values", numbers.into()),
            ("panel" | "slider", "bgcolor")
            | ("comment", "textcolor")
            | ("panel" | "comment", "patching_rect" | "presentation_rect") => {
                return Some((numbers.len() == 4).then(|| set(&first, numbers.into())));
            }
            ("toggle" | "tab" | "radiogroup" | "slider" | "flonum", "set") => {
                return Some((numbers.len() == 1).then(|| self.keep(0, rest)));
            }
            ("toggle" | "tab" | "radiogroup" | "slider" | "flonum", _) => return Some(self.show(message)),
            _ => return None,
        }
        Some(Some(()))
    }

    fn show(self, message: &[Atom]) -> Understood {
        let number = match (self.node.class.as_str(), is_bang(message)) {
            ("toggle", true) => f64::from(self.value(0, 0) == 0.0),
            (_, true) => self.value(0, 0),
            _ => message[0].number()?,
        };
        self.keep(0, &[Float(number)]);
        let limit = |name, none| self.attribute(name).unwrap_or(none);
        let output = match self.node.class.as_str() {
            "slider" => Float(number.clamp(0.0, self.attribute("size")?) + limit("min", 0.0)),
            "flonum" => Float(number.clamp(limit("minimum", f64::MIN), limit("maximum", f64::MAX))),
            _ => Integer(number as i64),
        };
        self.out(0, &[output]);
        Some(())
    }

    /// It remembers what `$1` to `$9` stood for.
    fn message_box(self, input: &[Atom]) {
        input.chunks(1).zip(1..).filter(|_| !is_bang(input)).for_each(|(atom, place)| self.keep(place, atom));
        let fill = |atom: &Atom| match atom.to_string().strip_prefix('$').and_then(|place| place.parse().ok()) {
            Some(place) => self.kept(place).map_or(Integer(0), |mut it| it.remove(0)),
            None => atom.clone(),
        };
        let words: Message = self.kept(0).unwrap_or(self.node.arguments.clone()).iter().map(fill).collect();
        for (part, words) in words.split(|word| word.to_string() == ";").enumerate() {
            let (name, words) = words.split_at(part.min(1));
            for message in words.split(|word| word.to_string() == ",").filter(|it| !it.is_empty()) {
                match shown(name).as_str() {
                    "" => self.out(0, message),
                    "dsp" => self.max.console.borrow_mut().push(format!("dsp: {}", shown(message))),
                    name => _ = (!self.max.send(name, message)).then(|| self.fault(&format!("finds no {name}"))),
                }
            }
        }
    }
}
