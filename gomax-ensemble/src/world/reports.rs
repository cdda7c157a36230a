//! What a world has to tell its owner.

use super::World;
use crate::{Content, Role, Vector, event_type::AUDIO, movement::Obstacle};

/// The level of silence, in dB.
const SILENCE: i32 = -100;
/// The most dB that a level falls from one to the next, so that a clap can be seen.
const FALL: i32 = 15;

/// A piece of news.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are told of with their variants")]
pub enum Report {
    /// An agent has got its first movement actuator. Its `ICON` may say that it `is_receiver`.
    Agent { agent: String, is_receiver: bool, position: Vector },
    /// It has been given an order to move, or is moving.
    Position { agent: String, position: Vector },
    /// It has turned, to so many degrees to the left of +x.
    Heading { agent: String, degrees: f64 },
    /// The peak of its mouths has changed, or of its ears if it has no mouth. Silence is -100.
    Level { agent: String, decibels: i32 },
    /// The agent of this name has been destroyed.
    Removed(String),
    /// A sensor that no reasoning reads has had a message.
    Message { agent: String, text: String },
    /// The same for MIDI.
    Midi { agent: String, bytes: [u8; 3] },
    /// The answer to `GET_FACT`.
    Fact { agent: String, name: String, value: String },
    /// A wall has been put up or moved.
    Obstacle { name: String, ends: [Vector; 2] },
    /// The wall of this name has been taken down.
    ObstacleRemoved(String),
    /// The file names this class, and the world goes on without it.
    MissingClass(String),
    /// Something else is amiss, and stops nothing.
    Warning(String),
}

impl Report {
    pub(super) fn of_obstacle(obstacle: &Obstacle) -> Self {
        Self::Obstacle { name: obstacle.name.clone(), ends: obstacle.ends }
    }
}

/// What has been told of an agent, and what is still to be.
#[derive(Debug, Default)]
pub(crate) struct Shown {
    pub is_announced: bool,
    pub is_receiver: bool,
    /// Waits to be told.
    pub place: Option<Vector>,
    pub has_mail: bool,
    heading: f64,
    /// In dB above silence: as it was told, and as it is.
    levels: [i32; 2],
}

impl World {
    /// Whether [`Self::reports`] has something to do. This may be asked on the audio thread.
    pub fn has_news(&self) -> bool {
        self.stage.has_news || !self.stage.reports.is_empty()
    }

    /// All that has happened since the last call. This also frees what has left.
    pub fn reports(&mut self) -> Vec<Report> {
        for key in self.leaving.clone() {
            self.purge(key, false);
        }
        if std::mem::take(&mut self.stage.has_news) {
            let has_news =
                |shown: &Shown| shown.place.is_some() || shown.has_mail || shown.levels[0] != shown.levels[1];
            let agents = self.stage.agents.iter().filter(|(_, agent)| agent.is_here && has_news(&agent.shown));
            let mut keys: Vec<_> = agents.map(|(key, agent)| (agent.serial, key)).collect();
            keys.sort_unstable();
            self.stage.reports.reserve(keys.len());
            keys.into_iter().for_each(|(_, key)| self.report_on(key));
        }
        std::mem::take(&mut self.stage.reports)
    }

    /// Has the next [`Self::reports`] tell again of every wall, and of every agent that they have told of.
    pub fn report_all(&mut self) {
        self.stage.reports.extend(self.stage.space.obstacles.iter().map(Report::of_obstacle));
        for key in self.oldest_first() {
            if self.stage.agents[key].shown.is_announced {
                self.announce(key);
            }
        }
    }

    /// The reports that clear a view of this world.
    pub fn farewell(&self) -> Vec<Report> {
        let walls = &self.stage.space.obstacles;
        let mut reports = Vec::with_capacity(self.names.len() + walls.len());
        for key in self.oldest_first() {
            let agent = &self.stage.agents[key];
            if agent.shown.is_announced {
                reports.push(Report::Removed(agent.part.name.clone()));
            }
        }
        reports.extend(walls.iter().map(|wall| Report::ObstacleRemoved(wall.name.clone())));
        reports
    }

    /// Whether levels are reported, as they are at first.
    pub fn set_levels(&mut self, are_on: bool) {
        self.levels = are_on.then(Default::default);
        if !are_on {
            self.stage.agents.iter_mut().for_each(|(_, agent)| agent.shown.levels[1] = 0);
            self.stage.has_news = true;
        }
    }

    pub(super) fn announce(&mut self, key: usize) {
        let agent = &mut self.stage.agents[key];
        let (shown, position) = (&mut agent.shown, agent.body.position);
        self.stage.reports.push(Report::Agent {
            agent: agent.part.name.clone(),
            is_receiver: shown.is_receiver,
            position,
        });
        (shown.is_announced, shown.place, shown.heading, shown.levels[0]) = (true, Some(position), 0.0, 0);
        self.stage.has_news = true;
    }

    pub(super) fn take_levels(&mut self) {
        for (_, agent) in self.stage.agents.iter_mut().filter(|(_, agent)| agent.shown.is_announced) {
            let has_mouth = agent.handlers.iter().any(|id| self.stage.handlers[id.0].is(Role::Actuator, AUDIO));
            let peak = std::mem::take(&mut agent.peaks)[if has_mouth { Role::Actuator } else { Role::Sensor } as usize];
            let [told, level] = &mut agent.shown.levels;
            *level = ((20.0 * peak.max(1e-9).log10()).round() as i32 - SILENCE).max(*level - FALL).max(0);
            self.stage.has_news |= level != told;
        }
    }

    fn report_on(&mut self, key: usize) {
        let (reports, agent) = (&mut self.stage.reports, &mut self.stage.agents[key]);
        let (shown, name) = (&mut agent.shown, || agent.part.name.clone());
        if let Some(position) = shown.place.take() {
            reports.push(Report::Position { agent: name(), position });
            let degrees = agent.body.heading();
            if std::mem::replace(&mut shown.heading, degrees) != degrees {
                reports.push(Report::Heading { agent: name(), degrees });
            }
        }
        if shown.levels[0] != shown.levels[1] {
            shown.levels[0] = shown.levels[1];
            reports.push(Report::Level { agent: name(), decibels: shown.levels[1] + SILENCE });
        }
        for id in agent.handlers.iter().filter(|_| shown.has_mail) {
            let handler = &mut self.stage.handlers[id.0];
            let is_the_patchs = handler.is_the_patchs();
            while let Some(event) =
                handler.events_mut().filter(|_| is_the_patchs).and_then(|memory| memory.take(f64::INFINITY))
            {
                match event.content {
                    Content::Message(text) => {
                        reports.push(Report::Message { agent: name(), text: text.as_str().into() })
                    }
                    Content::Midi(bytes) => reports.push(Report::Midi { agent: name(), bytes }),
                    _ => {}
                }
            }
        }
        shown.has_mail = false;
    }
}
