//! A patcher as a file has it.

use serde_json::{Value, json};

use super::{Node, Patcher};
use crate::pd::Cord;

/// The room that those on opposite sides of a window take together.
const TOOLBARS: f64 = 60.0;

fn id(node: usize) -> String {
    format!("obj-{}", node + 1)
}

impl Patcher {
    /// The text of a `.maxpat` or `.maxhelp` file.
    pub fn file(&self) -> String {
        format!("{:#}\n", json!({ "patcher": self.json() }))
    }

    fn json(&self) -> Value {
        let mut patcher = json!({
            "fileversion": 1,
            "appversion": { "major": 8, "minor": 3, "revision": 0, "architecture": "x64", "modernui": 1 },
            "classnamespace": "box",
            "rect": [80.0, 100.0, self.size[0] + TOOLBARS, self.size[1] + TOOLBARS],
            "default_fontname": "Arial",
            "default_fontsize": 12.0,
        });
        self.attributes.iter().for_each(|(name, value)| patcher[name] = value.clone());
        // Max has the frontmost box first.
        patcher["boxes"] = self.nodes.iter().enumerate().rev().map(|(place, node)| self.node(place, node)).collect();
        patcher["lines"] = self.cords.iter().map(|cord| self.cord(cord)).collect();
        patcher
    }

    fn node(&self, place: usize, node: &Node) -> Value {
        let mut fields = json!({
            "id": id(place),
            "maxclass": node.class,
            "numinlets": node.ports.inlets,
            "numoutlets": node.ports.outlets.len(),
            "patching_rect": node.rect.numbers(),
        });
        let is_port = matches!(node.class.as_str(), "inlet" | "outlet");
        let index = is_port.then(|| self.row_of(&node.class).iter().take_while(|&&other| other != place).count() + 1);
        let optional = [
            ("outlettype", (!node.ports.outlets.is_empty()).then(|| json!(node.ports.outlet_types()))),
            ("text", matches!(node.class.as_str(), "newobj" | "message" | "comment").then(|| json!(node.text))),
            ("index", index.map(Value::from)),
            ("hidden", node.is_hidden().then(|| json!(1))),
            ("patcher", node.inside.as_ref().map(Self::json)),
        ];
        node.attributes.iter().for_each(|(name, value)| fields[name] = value.clone());
        optional.into_iter().for_each(|(name, value)| value.into_iter().for_each(|value| fields[name] = value));
        json!({ "box": fields })
    }

    fn cord(&self, cord: &Cord) -> Value {
        let mut line = json!({ "source": [id(cord.from), cord.outlet], "destination": [id(cord.to), cord.inlet] });
        if [cord.from, cord.to].iter().any(|&node| self.nodes[node].is_hidden()) {
            line["hidden"] = json!(1);
        }
        json!({ "patchline": line })
    }
}
