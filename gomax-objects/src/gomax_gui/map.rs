//! Scenes, and the arrows between them.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use gomax_text::{composed, is_blank, is_name, same_name, suggest::quoted};

use super::controls::Setting;
use crate::gomax::LONGEST_GLIDE;

pub const MOST_SCENES: usize = 64;
pub const HIGHEST_COST: u32 = 99;
const LONGEST_NAME: usize = 24;

/// The words that the model needs for itself: its variable, the value of that before any scene, and an arrow's cost.
pub const SCENE: &str = "scene";
pub const NOWHERE: &str = "none";
pub const PRICE: &str = "price";

/// From the left and from the top, in hundredths of the field.
pub type Place = (u8, u8);

/// A move from one scene to another.
#[derive(Clone, Copy, PartialEq)]
pub struct Arrow {
    pub cost: u32,
    /// The time in which the controls glide, or 0.
    pub ms: u32,
}

impl Default for Arrow {
    fn default() -> Self {
        Self { cost: 1, ms: 0 }
    }
}

impl Arrow {
    fn within_limits(self) -> Self {
        Self { cost: self.cost.clamp(1, HIGHEST_COST), ms: self.ms.min(LONGEST_GLIDE) }
    }
}

#[derive(Clone, PartialEq)]
pub struct Scene {
    pub name: String,
    pub place: Place,
    pub settings: Arc<[Setting]>,
    /// The arrows that end here, each with the scene that it starts at.
    pub ways_in: Vec<(String, Arrow)>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Map {
    pub scenes: Vec<Scene>,
    /// The move that leads from each scene to each other, besides the arrows.
    pub any_to_any: Option<Arrow>,
    /// Whether a control glides, by its name, where that is not left to [`Map::toggles`] to guess.
    pub gliding: BTreeMap<String, bool>,
}

/// The name in the language that is nearest to what was typed.
pub fn safe_name(typed: &str) -> Result<String, String> {
    let typed = &*composed(typed);
    let words: Vec<_> =
        typed.split(|c| is_blank(c) || !is_name(&format!("_{c}"))).filter(|word| !word.is_empty()).collect();
    match words.join("_") {
        name if name.is_empty() => Err(format!("a name needs a letter or a digit, and {} has none", quoted(typed))),
        name if name.chars().count() > LONGEST_NAME => Err(format!("a name has at most {LONGEST_NAME} characters")),
        name if [SCENE, NOWHERE, PRICE].contains(&name.as_str()) => {
            Err(format!("the model needs the word {} for itself; choose another name", quoted(&name)))
        }
        name if is_name(&name) => Ok(name),
        name => Ok(format!("_{name}")),
    }
}

impl Map {
    pub fn scene(&self, name: &str) -> Option<&Scene> {
        self.scenes.iter().find(|scene| same_name(&scene.name, name))
    }

    pub fn change(&mut self, name: &str, change: impl FnOnce(&mut Scene)) {
        self.scenes.iter_mut().find(|scene| same_name(&scene.name, name)).map(change);
    }

    pub fn unused_name(&self) -> String {
        (1..).map(|number| format!("{SCENE}{number}")).find(|name| self.scene(name).is_none()).unwrap_or_default()
    }

    /// First round a ring, where no arrow runs through a scene, and then wherever there is most room.
    pub fn unused_place(&self) -> Place {
        const RING: [Place; 8] = [(10, 30), (35, 5), (65, 5), (90, 30), (90, 70), (65, 95), (35, 95), (10, 70)];
        let halfway = |one: Place, other: Place| (one.0.midpoint(other.0), one.1.midpoint(other.1));
        let arrows = self.scenes.iter().flat_map(|to| {
            to.ways_in.iter().filter_map(move |(from, _)| Some(halfway(self.scene(from)?.place, to.place)))
        });
        let taken: Vec<_> = self.scenes.iter().map(|scene| scene.place).chain(arrows).collect();
        let room = |&(x, y): &Place| taken.iter().map(|place| place.0.abs_diff(x).max(place.1.abs_diff(y))).min();
        let grid = (0..=100).step_by(10).flat_map(|y| (0..=100).step_by(10).map(move |x| (x, y)));
        RING.into_iter()
            .find(|place| room(place).is_none_or(|room| room >= 20))
            .or(grid.max_by_key(room))
            .unwrap_or_default()
    }

    /// Makes a scene, or gives the one of this name new settings.
    pub fn store(&mut self, name: &str, settings: &[Setting]) -> Result<(), String> {
        if settings.is_empty() {
            return Err("there is nothing to store yet; move a control first".into());
        } else if self.scene(name).is_some() {
            self.change(name, |scene| scene.settings = settings.into());
        } else if self.scenes.len() < MOST_SCENES {
            let place = self.unused_place();
            self.scenes.push(Scene { name: name.into(), place, settings: settings.into(), ways_in: Vec::new() });
        } else {
            return Err(format!("{MOST_SCENES} scenes is the limit; delete one first"));
        }
        Ok(())
    }

    pub fn rename(&mut self, old: &str, new: &str) -> Result<(), String> {
        if old != new && self.scene(new).is_some() {
            return Err(format!("there is a scene {} already; choose another name", quoted(new)));
        }
        for Scene { name, ways_in, .. } in &mut self.scenes {
            let names = ways_in.iter_mut().map(|(from, _)| from).chain([name]);
            names.filter(|name| *name == old).for_each(|name| *name = new.into());
        }
        Ok(())
    }

    pub fn delete(&mut self, name: &str) {
        self.scenes.retain(|scene| scene.name != name);
        self.scenes.iter_mut().for_each(|scene| scene.ways_in.retain(|(from, _)| from != name));
    }

    pub fn forget(&mut self, control: &str) {
        for scene in &mut self.scenes {
            scene.settings = scene.settings.iter().filter(|setting| !setting.is_named(control)).cloned().collect();
        }
        self.gliding.remove(control);
    }

    pub fn arrow(&self, from: &str, to: &str) -> Option<Arrow> {
        self.scene(to)?.ways_in.iter().find(|way| way.0 == from).map(|way| way.1)
    }

    /// Draws an arrow between two scenes, changes it, or with none removes it.
    pub fn set_arrow(&mut self, from: &str, to: &str, arrow: Option<Arrow>) {
        // A file may spell the accents of a name in two ways.
        let from = &self.scene(from).map_or(from.to_string(), |scene| scene.name.clone());
        let arrow = arrow.filter(|_| !same_name(from, to) && self.scene(from).is_some()).map(Arrow::within_limits);
        self.change(to, |Scene { ways_in, .. }| match (ways_in.iter().position(|way| way.0 == *from), arrow) {
            (Some(place), Some(arrow)) => ways_in[place].1 = arrow,
            (Some(place), None) => drop(ways_in.remove(place)),
            (None, arrow) => ways_in.extend(arrow.map(|arrow| (from.into(), arrow))),
        });
    }

    pub fn set_any_to_any(&mut self, arrow: Option<Arrow>) {
        self.any_to_any = arrow.map(Arrow::within_limits);
    }

    pub fn has_glides(&self) -> bool {
        let arrows = self.scenes.iter().flat_map(|scene| &scene.ways_in).map(|way| way.1);
        arrows.chain(self.any_to_any).any(|arrow| arrow.ms > 0)
    }

    /// The controls that are on or off in every scene.
    fn toggles(&self) -> BTreeSet<String> {
        let mut controls = BTreeMap::new();
        for setting in self.settings() {
            let (_, is_toggle) = controls.entry(setting.control()).or_insert((setting, true));
            *is_toggle = *is_toggle && setting.is_on_or_off();
        }
        controls.into_values().filter(|&(_, is_toggle)| is_toggle).map(|(setting, _)| setting.name()).collect()
    }

    fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.scenes.iter().flat_map(|scene| &*scene.settings)
    }

    /// The first setting of each control.
    pub fn controls(&self) -> Vec<Setting> {
        let mut seen = BTreeSet::new();
        self.settings().filter(|setting| seen.insert(setting.control())).cloned().collect()
    }

    /// The controls whose numbers do not glide.
    pub fn switches(&self) -> BTreeSet<String> {
        let mut switches = self.toggles();
        switches.extend(self.gliding.keys().cloned());
        switches.retain(|name| self.gliding.get(name) != Some(&true));
        switches
    }

    /// Lets these controls glide even if the scenes have them only at their ends, unless the user has said otherwise.
    pub fn note_faders(&mut self, faders: &BTreeSet<String>) {
        for name in self.toggles().intersection(faders) {
            self.gliding.entry(name.clone()).or_insert(true);
        }
    }

    /// Whether no arrow starts or ends at a scene.
    pub fn is_alone(&self, scene: &Scene) -> bool {
        self.any_to_any.is_none()
            && scene.ways_in.is_empty()
            && self.scenes.iter().all(|other| other.ways_in.iter().all(|way| way.0 != scene.name))
    }

    pub fn has_route(&self, from: &str, to: &str) -> bool {
        let (mut sources, mut done) = (vec![to], 0);
        while let Some(scene) = sources.get(done).and_then(|name| self.scene(name)) {
            for (source, _) in &scene.ways_in {
                if !sources.contains(&source.as_str()) {
                    sources.push(source);
                }
            }
            done += 1;
        }
        self.any_to_any.is_some() || sources.contains(&from)
    }
}
