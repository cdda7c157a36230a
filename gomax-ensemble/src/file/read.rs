//! From elements to a plan.

use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
};

use gomax_text::find_name;

use super::{AgentClass, AgentPlan, Part, Plan, supersede, tree, tree::Element};
use crate::{
    Error, Parameters,
    error::at_most,
    limits::{MAX_AGENTS, MAX_COMPONENTS, MAX_OBSTACLES},
    movement::Obstacle,
    parameters::Entry,
};

impl Plan {
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let root = tree::parse(bytes)?;
        let mut environments = root.all("ENVIRONMENT_AGENT_CLASS");
        let (Some(environment), None) = (environments.next(), environments.next()) else {
            let line = root.all("ENVIRONMENT_AGENT_CLASS").nth(1).unwrap_or(&root).line;
            return Err(Error::new("a world must have exactly one <ENVIRONMENT_AGENT_CLASS>").at(line));
        };
        let no_world = Element::default();
        let world = environment.all("WORLD").last().unwrap_or(&no_world);
        let mut plan = Self {
            title: root.attribute("NAME").into(),
            global: root.all("GLOBAL_PARAMETERS").last().map(|global| global.attributes.clone()).unwrap_or_default(),
            environment: part(environment)?,
            world: part(world)?,
            laws: classed_parts(world, "LAW")?,
            servers: classed_parts(environment, "EVENT_SERVER")?,
            ..Self::default()
        };
        for (element, count) in world.all("OBSTACLE").zip(1..) {
            at_most(count, MAX_OBSTACLES, "obstacles").map_err(|error| error.at(element.line))?;
            let name = element.attributes.text("NAME").map_or_else(|| format!("wall_{count}"), String::from);
            let obstacle = Obstacle::new(name, &element.attributes).map_err(|error| error.at(element.line))?;
            supersede(&mut plan.obstacles, obstacle, |a, b| a.name == b.name);
        }
        let (classes, agents) = (Arc::make_mut(&mut plan.classes), Arc::make_mut(&mut plan.agents));
        for element in root.all("MUSICAL_AGENT_CLASS") {
            classes.insert(element.required("NAME")?.into(), class(element)?);
        }
        for element in root.all("MUSICAL_AGENT") {
            add_agents(element, agents)?;
        }
        let mut later = HashSet::new();
        agents.reverse();
        agents.retain(|agent| later.insert(agent.part.name.clone()));
        agents.reverse();
        for agent in agents {
            agent.part.class = key_for(&agent.part.class, classes);
        }
        Ok(plan)
    }
}

/// The key that `name` has in `map`, where its accents may be encoded in another way; or else `name` itself.
fn key_for<T>(name: &str, map: &BTreeMap<String, T>) -> String {
    if name.is_ascii() {
        return name.into();
    }
    find_name(name, map.keys().map(String::as_str)).unwrap_or(name).into()
}

/// The `NAME` and `VALUE` of each child of this kind.
fn values(element: &Element, kind: &str) -> Result<Parameters, Error> {
    let mut parameters = Parameters::default();
    element.all(kind).try_for_each(|child| add_value(child, &mut parameters))?;
    Ok(parameters)
}

fn add_value(element: &Element, parameters: &mut Parameters) -> Result<(), Error> {
    let mut entry = Entry::new(element.attribute("VALUE"), element.line);
    entry.is_public = element.attributes.is_true("PUBLIC");
    element.attributes.text("NAME").map_or(Ok(()), |name| parameters.insert(name, entry))
}

/// Its other attributes count as `ARG`s, and beat those.
fn part(element: &Element) -> Result<Part, Error> {
    let attributes = element.attributes.filtered(|name, _| !["NAME", "CLASS", "QUANTITY"].contains(&name));
    let parameters = values(element, "ARG")?.under(&attributes);
    Ok(Part { line: element.line, ..Part::new(element.attribute("NAME"), element.attribute("CLASS"), parameters) })
}

fn classed_parts(parent: &Element, kind: &str) -> Result<Vec<Part>, Error> {
    at_most(parent.all(kind).count(), MAX_COMPONENTS, "laws or servers").map_err(|error| error.at(parent.line))?;
    parent.all(kind).map(|element| element.required("CLASS").and_then(|_| part(element))).collect()
}

fn class(element: &Element) -> Result<AgentClass, Error> {
    let mut class = AgentClass { part: part(element)?, ..AgentClass::default() };
    if let Some(knowledge) = element.all("KB").last() {
        class.knowledge = Part { parameters: values(knowledge, "FACT")?, ..part(knowledge)? };
    }
    for child in element.all("COMPONENTS").flat_map(|components| &components.children) {
        let usual = match child.name.as_str() {
            "REASONING" => child.required("CLASS")?,
            "SENSOR" => "Sensor",
            "ACTUATOR" => "Actuator",
            _ => continue,
        };
        let [name, class_name] = ["NAME", "CLASS"].map(|key| child.attributes.text(key).unwrap_or(usual).into());
        supersede(&mut class.components, Part { name, class: class_name, ..part(child)? }, |a, b| a.name == b.name);
        at_most(class.components.len(), MAX_COMPONENTS, "components of an agent")
            .map_err(|error| error.at(child.line))?;
    }
    Ok(class)
}

fn add_agents(element: &Element, agents: &mut Vec<AgentPlan>) -> Result<(), Error> {
    let mut agent = AgentPlan { part: part(element)?, facts: values(element, "FACT")?, ..AgentPlan::default() };
    for child in element.all("ARG_COMP") {
        let component = key_for(child.attribute("COMP"), &agent.components);
        add_value(child, agent.components.entry(component).or_default())?;
        at_most(agent.components.len(), MAX_COMPONENTS, "components of an agent")
            .map_err(|error| error.at(child.line))?;
    }
    let name = element.attributes.text("NAME").unwrap_or(element.required("CLASS")?);
    let count = |text: &str| text.parse().ok().filter(|count: &f64| *count >= 0.0 && count.fract() == 0.0);
    let quantity = element.attributes.parsed("QUANTITY", "a whole number", count)?.unwrap_or(1.0) as usize;
    at_most(agents.len().saturating_add(quantity), MAX_AGENTS, "agents").map_err(|error| error.at(element.line))?;
    for number in 0..quantity {
        agent.part.name = if quantity == 1 { name.into() } else { format!("{name}_{number}") };
        agents.push(agent.clone());
    }
    Ok(())
}
