//! A map as a model: one operator for each scene, whose `pre` lists the arrows that end there.

use std::collections::BTreeSet;

use super::map::{Arrow, Map, NOWHERE, PRICE, SCENE, Scene};
use crate::gomax::GLIDE;

/// The first line of each format. The second adds glides and any to any, and is written only for a map that has them.
pub const MARKS: [&str; 2] = ["gomax scenes 1", "gomax scenes 2"];
pub const PREFACE: [&str; 2] = [
    "Made with [gomax_gui]. Each operator is a scene: pre lists the arrows into it, and out sets its controls.",
    "The model starts in no scene, from where it can enter any. Ask for one with: goal scene NAME",
];
pub const ABOUT_GLIDES: &str =
    "After gomax.glide, [gomax] moves the numbers of the messages to their values in so many ms.";
const COLUMNS: usize = 100;

/// What all the operators of a map share.
struct Writer<'a> {
    map: &'a Map,
    /// The name of the parameter for an arrow's time, if any arrow has one.
    ms: Option<String>,
    /// The name of the definition for any to any.
    any_to_any: String,
    switches: BTreeSet<String>,
}

pub fn write(map: &Map) -> String {
    // The first format left these words free for scenes.
    let unused = |word: &str| {
        let mut names = (0..).map(|count| format!("{word}{}", "_".repeat(count)));
        names.find(|name| map.scene(name).is_none()).unwrap_or_default()
    };
    let ms = map.has_glides().then(|| unused("ms"));
    let writer = Writer { map, ms, any_to_any: unused("any_to_any"), switches: map.switches() };
    map.scenes.iter().fold(writer.head(), |text, scene| text + &writer.operator(scene))
}

impl Writer<'_> {
    fn head(&self) -> String {
        let Map { scenes, any_to_any, gliding } = self.map;
        let needs_second_format = self.ms.is_some() || any_to_any.is_some() || !gliding.is_empty();
        let mut text = format!("// {}\n// {}\n", MARKS[usize::from(needs_second_format)], PREFACE.join("\n// "));
        if self.ms.is_some() {
            text += &format!("// {ABOUT_GLIDES}\n");
        }
        for (control, &glides) in gliding {
            text += &format!("// the control {control} {}\n", if glides { "glides" } else { "jumps" });
        }
        let names = [NOWHERE].into_iter().chain(scenes.iter().map(|scene| scene.name.as_str()));
        text += &format!("\nvar {SCENE}: {{{}}};\n", listed(names));
        if let Some(arrow) = *any_to_any {
            text += &format!("define {} = {SCENE} != {NOWHERE} && {};\n", self.any_to_any_call(), self.terms(arrow));
        }
        text
    }

    fn any_to_any_call(&self) -> String {
        format!("{}({})", self.any_to_any, listed([PRICE].into_iter().chain(self.ms.as_deref())))
    }

    /// The condition that gives an operator's parameters the cost and the time of an arrow.
    fn terms(&self, Arrow { cost, ms }: Arrow) -> String {
        match &self.ms {
            Some(name) => format!("{PRICE} = {cost} && {name} = {ms}"),
            None => format!("{PRICE} = {cost}"),
        }
    }

    fn operator(&self, scene: &Scene) -> String {
        let Scene { name, place: (x, y), ways_in, .. } = scene;
        let arrows = ways_in.iter().map(|(from, arrow)| (from.as_str(), *arrow));
        let ways: Vec<_> = [(NOWHERE, Arrow::default())].into_iter().chain(arrows).collect();
        let domain = |part: fn(Arrow) -> u32| {
            let values: BTreeSet<_> = ways.iter().map(|way| way.1).chain(self.map.any_to_any).map(part).collect();
            listed(values.iter().map(u32::to_string))
        };
        let mut parameters = format!("{PRICE}: {{{}}}", domain(|arrow| arrow.cost));
        if let Some(ms) = &self.ms {
            let times = format!("{ms}: {{{}}}", domain(|arrow| arrow.ms));
            let is_long = name.len() + parameters.len() + times.len() > COLUMNS;
            parameters += if is_long { ",\n        " } else { ", " };
            parameters += &times;
        }
        let mut pre: Vec<_> =
            ways.iter().map(|&(from, arrow)| format!("{SCENE} = {from} && {}", self.terms(arrow))).collect();
        pre.extend(self.map.any_to_any.map(|any| self.way_from_any(scene, any)));
        format!(
            "\n// {name} is drawn at {x} {y}\noperator {name}({parameters})\n  pre(  {} )\n  cost( {PRICE} )\n  \
             out(  {} )\n  post( {SCENE} := {name} );\n",
            pre.join("\n     || "),
            listed(self.messages(scene).into_iter()),
        )
    }

    /// An arrow that costs no more than any to any takes its place, so that the arrow's own time counts.
    fn way_from_any(&self, scene: &Scene, any: Arrow) -> String {
        let joined = scene.ways_in.iter().filter(|(_, arrow)| arrow.cost <= any.cost).map(|(from, _)| from);
        let exceptions: Vec<_> =
            [&scene.name].into_iter().chain(joined).map(|it| format!("&& {SCENE} != {it}")).collect();
        let lines: Vec<_> = exceptions.chunks(3).map(|line| line.join(" ")).collect();
        format!("{} {}", self.any_to_any_call(), lines.join("\n        "))
    }

    /// The controls keep their order, so the time is set to 0 before a run of switches, and back after it.
    fn messages(&self, scene: &Scene) -> Vec<String> {
        let Some(ms) = &self.ms else { return scene.settings.iter().map(|setting| setting.message()).collect() };
        let (glide, mut messages, mut is_gliding) = (format!("{GLIDE} &({ms})"), Vec::new(), false);
        for setting in &*scene.settings {
            if setting.has_numbers() && is_gliding == self.switches.contains(&setting.name()) {
                is_gliding = !is_gliding;
                messages.push(if is_gliding { glide.clone() } else { format!("{GLIDE} 0") });
            }
            messages.push(setting.message());
        }
        // An arrow takes its time even if nothing moves.
        if !messages.contains(&glide) {
            messages.push(glide);
        }
        messages
    }
}

/// With commas between, in lines of a readable length.
fn listed(items: impl Iterator<Item: AsRef<str>>) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for item in items {
        if text.len() > line_start && text.len() - line_start + item.as_ref().len() > COLUMNS {
            text += ",\n        ";
            line_start = text.len();
        } else if !text.is_empty() {
            text += ", ";
        }
        text += item.as_ref();
    }
    text
}
