//! From a plan to XML.

use quick_xml::escape::escape;

use super::{AgentClass, AgentPlan, Part, Plan};
use crate::{Parameters, Registry, registry::Component};

/// The names under which the built-in classes look for sound files.
const FILE_KEYS: [&str; 2] = ["filename", "wavetable"];

/// What the format has as attributes of a server or a component, and not as `ARG`s.
const ATTRIBUTES: [&str; 8] =
    ["EVENT_TYPE", "POSITION", "REASONING_MODE", "PERIOD", "COMM", "MEMORY_CLASS", "MEMORY_PAST", "MEMORY_FUTURE"];

struct Writer<'a> {
    text: String,
    depth: usize,
    registry: &'a Registry,
    relocate: &'a dyn Fn(&str) -> String,
}

impl Plan {
    pub fn write(&self, registry: &Registry, relocate: &dyn Fn(&str) -> String) -> String {
        let mut writer = Writer { text: String::new(), depth: 0, registry, relocate };
        writer.element("ENSEMBLE", &[("NAME", &self.title)], |writer| {
            let global: Vec<_> = self.global.entries().map(|(name, entry)| (name, &*entry.value)).collect();
            writer.element("GLOBAL_PARAMETERS", &global, |_| {});
            writer.part("ENVIRONMENT_AGENT_CLASS", &self.environment, &[], |writer| {
                writer.part("WORLD", &self.world, &[], |writer| {
                    self.laws.iter().for_each(|law| writer.part("LAW", law, &[], |_| {}));
                    for wall in &self.obstacles {
                        let ([from, to], through) =
                            (wall.ends.map(|end| end.to_string()), wall.transmission.to_string());
                        let attributes =
                            [("NAME", &*wall.name), ("FROM", &from), ("TO", &to), ("TRANSMISSION", &through)];
                        writer.element("OBSTACLE", &attributes, |_| {});
                    }
                });
                self.servers.iter().for_each(|server| writer.part("EVENT_SERVER", server, &ATTRIBUTES, |_| {}));
            });
            self.classes.values().for_each(|class| writer.class(class));
            self.agents.iter().for_each(|agent| writer.agent(agent));
        });
        writer.text
    }
}

impl Writer<'_> {
    fn class(&mut self, class: &AgentClass) {
        self.part("MUSICAL_AGENT_CLASS", &class.part, &[], |writer| {
            let Part { class: knowledge, parameters: facts, .. } = &class.knowledge;
            writer.element("KB", &[("CLASS", knowledge)], |writer| writer.values("FACT", "", facts));
            writer.element("COMPONENTS", &[], |writer| {
                for component in &class.components {
                    let tag = match writer.registry.component(&component.class) {
                        Some(Component::Sensor) => "SENSOR",
                        Some(Component::Actuator) => "ACTUATOR",
                        _ => "REASONING",
                    };
                    writer.part(tag, component, &ATTRIBUTES, |_| {});
                }
            });
        });
    }

    fn agent(&mut self, agent: &AgentPlan) {
        self.part("MUSICAL_AGENT", &agent.part, &[], |writer| {
            writer.values("FACT", "", &agent.facts);
            agent.components.iter().for_each(|(component, values)| writer.values("ARG_COMP", component, values));
        });
    }

    fn part(&mut self, tag: &str, part: &Part, as_attributes: &[&str], inside: impl FnOnce(&mut Self)) {
        let mut attributes = vec![("NAME", &*part.name), ("CLASS", &part.class)];
        attributes.extend(as_attributes.iter().filter_map(|&name| Some((name, part.parameters.text(name)?))));
        self.element(tag, &attributes, |writer| {
            writer.values("ARG", "", &part.parameters.filtered(|name, _| !as_attributes.contains(&name)));
            inside(writer);
        });
    }

    fn values(&mut self, tag: &str, component: &str, values: &Parameters) {
        for (name, entry) in values.entries() {
            let is_file = FILE_KEYS.contains(&name) && !entry.value.is_empty();
            let value = if is_file { (self.relocate)(&entry.value) } else { entry.value.to_string() };
            let public = if entry.is_public { "true" } else { "" };
            self.element(tag, &[("COMP", component), ("NAME", name), ("VALUE", &value), ("PUBLIC", public)], |_| {});
        }
    }

    /// Empty attributes are left out.
    fn element(&mut self, tag: &str, attributes: &[(&str, &str)], inside: impl FnOnce(&mut Self)) {
        let indent = "  ".repeat(self.depth);
        self.text += &format!("{indent}<{tag}");
        for (name, value) in attributes.iter().filter(|(_, value)| !value.is_empty()) {
            self.text += &format!(" {name}=\"{}\"", escape(*value));
        }
        self.text += ">\n";
        let start = self.text.len();
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        match self.text.len() == start {
            true => self.text.replace_range(start - 2.., "/>\n"),
            false => self.text += &format!("{indent}</{tag}>\n"),
        }
    }
}
