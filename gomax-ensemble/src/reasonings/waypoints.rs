//! Going from place to place, on time.

use std::sync::Arc;

use crate::{
    Command, Content, DeferredSave, Error, HandlerId, Mind, Order, Parameters, Reasoning, Setup, Vector,
    error::at_most,
    event_type::MOVEMENT,
    limits::{MAX_MAGNITUDE, MAX_WAYPOINTS},
};

/// A place, and the seconds that the way there takes.
type Waypoint = (Vector, f64);

#[derive(Clone, Default)]
pub(crate) struct Waypoints {
    legs: Option<HandlerId>,
    /// As its `ARG` last gave them, so that the change of another parameter does not start it again.
    given: Arc<Vec<Waypoint>>,
    /// Shared with snapshots, and with `given` until a command changes it.
    route: Arc<Vec<Waypoint>>,
    next: usize,
    is_looped: bool,
    /// When it reaches the waypoint before the next, while it is on the way.
    arrival: Option<f64>,
    /// The seconds for the first stretch, the first time only.
    first_time: Option<f64>,
    /// How often the body had jumped when this stretch was ordered.
    jumps: u64,
}

fn parse(text: &str) -> Option<Vec<Waypoint>> {
    let waypoint = |entry: &str| {
        let (place, seconds) = entry.split_once(')')?;
        let seconds = seconds.trim().trim_end_matches(':').trim_end();
        let seconds = seconds.parse().ok().filter(|seconds| (0.0..=MAX_MAGNITUDE).contains(seconds))?;
        Some((Vector::parse(place)?, seconds))
    };
    text.strip_prefix('(')?.split('(').map(waypoint).collect()
}

impl Reasoning for Waypoints {
    fn configure(&mut self, setup: &mut Setup) -> Result<(), Error> {
        let parameters = setup.parameters();
        let given =
            parameters.parsed("waypoints", "places and seconds, as in (3;4;0) 2:(0;0;0) 5", parse)?.unwrap_or_default();
        at_most(given.len(), MAX_WAYPOINTS, "waypoints")?;
        let first_time = parameters.number("first_time", 0.0..=MAX_MAGNITUDE)?;
        if given != *self.given {
            let given = Arc::new(given);
            self.replace(given.clone());
            self.first_time = first_time.filter(|_| self.given.is_empty());
            self.given = given;
        }
        (self.is_looped, self.legs) = (parameters.is_true("loop"), setup.actuator(MOVEMENT));
        if self.legs.is_none() && !self.route.is_empty() {
            setup.warn("it has waypoints, but the agent has no MOVEMENT actuator");
        }
        Ok(())
    }

    fn need_action(&mut self, mind: &mut Mind) {
        let now = mind.now();
        let has_jumped = std::mem::replace(&mut self.jumps, mind.body().jumps) != self.jumps;
        if let Some(arrival) = self.arrival.filter(|&arrival| arrival > now) {
            if let Some(legs) = self.legs.filter(|_| has_jumped) {
                mind.act(legs, Content::Move(Order::Travel(self.route[self.next - 1].0, arrival - now)));
            }
            return;
        }
        // Each stretch starts at the very time that the last one ended, so that no lateness adds up.
        let start = self.arrival.take().unwrap_or(now);
        if self.is_looped && self.next == self.route.len() {
            self.next = 0;
        }
        if let (Some(&(place, seconds)), Some(legs)) = (self.route.get(self.next), self.legs) {
            let seconds = self.first_time.take().unwrap_or(seconds);
            mind.events(legs).map(|memory| memory.write(start, Content::Move(Order::Travel(place, seconds))));
            (self.next, self.arrival) = (self.next + 1, Some((start + seconds).max(now)));
        }
    }

    fn command(&mut self, command: &Command, mind: &mut Mind) -> Result<bool, Error> {
        let waypoint = |place, time| Ok::<_, Error>((command.vector(place)?, command.seconds(time)?));
        match command.verb() {
            "WALK" | "ADD_WAYPOINT"
                if self.legs.is_none() && !["VEL", "ACC"].iter().any(|key| command.keys().has(key)) =>
            {
                return Err(Error::new("a route needs a MOVEMENT actuator; add one to the agent"));
            }
            "WALK" if command.keys().has("POS") => self.replace(Arc::new(vec![waypoint("POS", "TIME")?])),
            "ADD_WAYPOINT" => {
                let waypoint = waypoint("WP", "TIME")?;
                if !self.is_looped {
                    // All but the one that it is making for are done with.
                    let done = self.next.saturating_sub(1);
                    Arc::make_mut(&mut self.route).drain(..done);
                    self.next -= done;
                }
                at_most(self.route.len() + 1, MAX_WAYPOINTS, "waypoints")?;
                Arc::make_mut(&mut self.route).push(waypoint);
            }
            "STOP" => {
                self.replace(Arc::default());
                self.legs.into_iter().for_each(|legs| mind.act(legs, Content::Move(Order::Stop)));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn overruled(&mut self) {
        self.replace(Arc::default());
    }

    fn save_deferred(&self, now: f64) -> Option<DeferredSave> {
        let state = self.clone();
        Some(Box::new(move |parameters| state.save_route(parameters, now)))
    }
}

impl Waypoints {
    fn save_route(&self, parameters: &mut Parameters, now: f64) {
        let current = self.next - usize::from(self.arrival.is_some());
        let mut route = self.route.to_vec();
        route.rotate_left(current);
        if !self.is_looped {
            route.truncate(self.route.len() - current);
        }
        parameters.remove("first_time");
        if let Some(left) = self.arrival.map(|arrival| (arrival - now).max(0.0)).or(self.first_time) {
            parameters.set("first_time", left);
        }
        if route != *self.given {
            let entries: Vec<_> = route.iter().map(|(place, seconds)| format!("{place} {seconds}")).collect();
            parameters.set("waypoints", entries.join(":"));
        }
    }

    fn replace(&mut self, route: Arc<Vec<Waypoint>>) {
        (self.route, self.next, self.arrival, self.first_time) = (route, 0, None, None);
    }
}
