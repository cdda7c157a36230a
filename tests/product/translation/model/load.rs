//! Opens a patcher, its subpatchers and its abstractions.

use std::collections::HashMap;

use gomax_objects::Atom;
use serde_json::Value;

use super::{
    Max, Node,
    text::{atoms, with_arguments},
};

impl Node {
    pub fn rect(&self, attribute: &str) -> [f64; 4] {
        [0, 1, 2, 3].map(|place| self.attributes.borrow()[attribute][place].as_f64().unwrap())
    }

    fn inlet_x(&self, inlet: usize) -> f64 {
        let ([x, _, width, _], count) = (self.rect("patching_rect"), self.attributes.borrow()["numinlets"].as_f64());
        x + (width - 19.0) * inlet as f64 / (count.unwrap() - 1.0).max(1.0)
    }
}

impl Max {
    /// Returns the boxes that send on opening, those of subpatchers first. A patcher in no other has no `#0`.
    pub(super) fn load_file(&mut self, file: &str, arguments: &[Atom], parent: Option<usize>) -> Vec<usize> {
        let json: Value = serde_json::from_slice(&self.files[file]).unwrap();
        let id = parent.map(|id| Atom::Integer(1000 + id as i64));
        self.load(&json["patcher"], &Vec::from_iter(id.into_iter().chain(arguments.to_vec())), parent)
    }

    fn load(&mut self, patcher: &Value, arguments: &[Atom], parent: Option<usize>) -> Vec<usize> {
        let (mut ids, mut starters) = (HashMap::new(), Vec::new());
        // From back to front.
        for fields in patcher["boxes"].as_array().unwrap().iter().rev().map(|it| &it["box"]) {
            let id = self.add(fields, arguments, parent);
            ids.insert(fields["id"].as_str().unwrap(), id);
            let Node { class, arguments: own, .. } = &self.nodes[id];
            let file = fields["name"].as_str().map_or(format!("{class}.maxpat"), String::from);
            if fields["patcher"]["classnamespace"] == "box" {
                starters.extend(self.load(&fields["patcher"], arguments, Some(id)));
            } else if self.files.contains_key(&file) {
                starters.extend(self.load_file(&file, &own.clone(), Some(id)));
            }
        }
        let mut own: Vec<_> = ids.values().copied().collect();
        own.sort_by(|a, b| if self.is_backwards { b.cmp(a) } else { a.cmp(b) });
        starters.extend(own.iter().filter(|&&id| self.nodes[id].class.starts_with("load")));

        own.sort_by(|&a, &b| self.nodes[a].rect("patching_rect")[0].total_cmp(&self.nodes[b].rect("patching_rect")[0]));
        let [inlets, outlets] = ["inlet", "outlet"]
            .map(|class| own.iter().copied().filter(|&id| self.nodes[id].class == class).collect::<Vec<_>>());
        outlets.iter().zip(0..).for_each(|(&id, place)| self.nodes[id].arguments = vec![Atom::Integer(place)]);
        parent.into_iter().for_each(|id| self.nodes[id].inlets = inlets.clone());

        for line in patcher["lines"].as_array().unwrap().iter().map(|it| &it["patchline"]) {
            let end = |end: &str| (ids[line[end][0].as_str().unwrap()], line[end][1].as_u64().unwrap() as usize);
            self.connect(end("source"), end("destination"));
        }
        starters
    }

    fn add(&mut self, fields: &Value, arguments: &[Atom], parent: Option<usize>) -> usize {
        let mut words = atoms(fields["text"].as_str().unwrap_or_default());
        let saved = |value: &Value| {
            value.as_str().map_or_else(|| atoms(&value.to_string()).remove(0), |it| Atom::Symbol(it.into()))
        };
        words.extend(fields["args"].as_array().into_iter().flatten().map(saved));
        let class = match fields["maxclass"].as_str().unwrap() {
            "newobj" => words.remove(0).to_string(),
            class => class.into(),
        };
        let small = fields.as_object().unwrap().iter().filter(|(name, _)| *name != "patcher");
        let node = Node {
            class,
            arguments: words.iter().map(|word| with_arguments(word, arguments)).collect(),
            attributes: Value::from_iter(small.map(|(name, value)| (name.clone(), value.clone()))).into(),
            parent,
            cords: vec![Vec::new(); fields["numoutlets"].as_u64().unwrap() as usize],
            inlets: Vec::new(),
            kept: Default::default(),
        };
        if node.class == "r" {
            let receivers = self.receivers.entry(node.arguments[0].to_string()).or_default();
            receivers.insert(if self.is_backwards { 0 } else { receivers.len() }, self.nodes.len());
        }
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The cords of an outlet fire from right to left. The manual does not say if that goes by the box or the inlet.
    fn connect(&mut self, (from, outlet): (usize, usize), to: (usize, usize)) {
        let x = |(id, inlet): (usize, usize)| self.nodes[id].inlet_x(if self.is_backwards { 0 } else { inlet });
        let place = self.nodes[from].cords[outlet].partition_point(|&other| x(other) > x(to));
        self.nodes[from].cords[outlet].insert(place, to);
    }

    /// A name serves one kind of object.
    pub(super) fn check_names(&self) {
        let mut kinds = HashMap::new();
        for at in (0..self.nodes.len()).map(|id| self.at(id)) {
            let kind = match at.node.class.as_str() {
                "s" | "r" => "send",
                "send~" | "receive~" => "send~",
                kind @ ("value" | "coll" | "buffer~") => kind,
                _ => continue,
            };
            let first = *kinds.entry(at.name()).or_insert(kind);
            if first != kind {
                at.fault(&format!("has the name of a [{first}]"));
            }
        }
    }
}
