//! Where an agent is and how it moves.

use crate::{Law, Parameters, Vector, geometry::Rotation, limits::MAX_MAGNITUDE};

/// What a body can be told to do. Seconds may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Order {
    /// Be driven by this acceleration for so many seconds, and then coast.
    Accelerate(Vector, f64),
    /// Keep this velocity for so many seconds, whatever the friction, and then stop.
    Walk(Vector, f64),
    /// Be at rest at this place after so many seconds: speed up for half of them and slow down for the rest.
    Travel(Vector, f64),
    /// Turn about this axis, by its length in radians a second, for so many seconds.
    Turn(Vector, f64),
    /// Stop moving and turning at once.
    Stop,
    /// Jump to a place. Acceleration ends and velocity is kept.
    Transport(Vector),
    /// Face at once so many degrees to the left of +x.
    Face(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Gait {
    /// As the laws have it.
    Free,
    Steady,
    Travel {
        from: Vector,
        way: Vector,
        start: f64,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose {
    pub position: Vector,
    pub orientation: Rotation,
}

impl Pose {
    /// Where something lies that is fixed to the body.
    #[inline]
    pub fn place(&self, offset: Vector) -> Vector {
        // Most things lie at the centre, and this is asked twice a tick for each.
        if offset == Vector::ZERO { self.position } else { self.position + self.orientation.apply(offset) }
    }
}

/// An agent as a thing in space.
#[derive(Clone, Debug)]
pub struct Body {
    /// In metres.
    pub position: Vector,
    /// In metres a second.
    pub velocity: Vector,
    drive: Vector,
    gait: Gait,
    /// When the drive or the gait ends.
    until: f64,
    orientation: Rotation,
    spin: Vector,
    spin_until: f64,
    pub(crate) radius: f64,
    /// How often it has been transported.
    pub(crate) jumps: u64,
    /// At the start of the tick, after any jump. From there it has moved without a break.
    pub(crate) before: Pose,
}

impl Body {
    pub(crate) fn new(position: Vector) -> Self {
        let (zero, orientation) = (Vector::ZERO, Rotation::NONE);
        Self {
            position,
            velocity: zero,
            drive: zero,
            gait: Gait::Free,
            until: f64::INFINITY,
            orientation,
            spin: zero,
            spin_until: 0.0,
            radius: 0.0,
            jumps: 0,
            before: Pose { position, orientation },
        }
    }

    /// The acceleration that the agent gives itself, before any friction.
    pub fn drive(&self) -> Vector {
        self.drive
    }

    /// The degrees to the left of +x at which it faces.
    pub fn heading(&self) -> f64 {
        self.orientation.heading()
    }

    #[inline]
    pub(crate) fn pose(&self) -> Pose {
        Pose { position: self.position, orientation: self.orientation }
    }

    /// Gives the `ARG`s of a movement actuator that make another body go on as this one does from `now`.
    pub(crate) fn save(&self, parameters: &mut Parameters, now: f64) {
        let goal = if let Gait::Travel { from, way, .. } = self.gait { Some(from + way) } else { None };
        let left = |until: f64| until.is_finite().then(|| (until - now).max(0.0).to_string());
        let spin = if self.spin_until > now { self.spin } else { Vector::ZERO };
        let any = |vector: Vector| vector.is_within_limits().then(|| vector.to_string());
        let vector = |vector: Vector| any(vector).filter(|_| vector != Vector::ZERO);
        // STEADY and DUR mean nothing without the order that they belong to, so a steady velocity is kept even at zero.
        let steady = any(self.velocity).filter(|_| self.gait == Gait::Steady);
        let (to, drive) = (goal.and_then(any), vector(self.drive));
        let duration = left(self.until).filter(|_| steady.is_some() || to.is_some() || drive.is_some());
        for (name, value) in [
            ("VEL", steady.clone().or(vector(self.velocity).filter(|_| goal.is_none()))),
            ("TO", to),
            ("ACC", drive),
            ("DUR", duration),
            ("STEADY", steady.map(|_| "true".into())),
            ("ANG_VEL", vector(spin)),
            ("ANG_DUR", vector(spin).and(left(self.spin_until))),
        ] {
            parameters.remove(name);
            value.into_iter().for_each(|value| parameters.set(name, value));
        }
    }

    /// Takes an order from `time` on. `fit` takes out the dimensions that the world lacks.
    pub(crate) fn obey(&mut self, order: Order, time: f64, fit: impl Fn(Vector) -> Vector) {
        let fit = |vector: Vector| if vector.is_within_limits() { fit(vector) } else { Vector::ZERO };
        let end = |seconds: f64| time + seconds.max(0.0);
        match order {
            Order::Accelerate(drive, seconds) => {
                (self.gait, self.drive, self.until) = (Gait::Free, fit(drive), end(seconds))
            }
            Order::Walk(velocity, seconds) => {
                self.halt();
                (self.gait, self.velocity, self.until) = (Gait::Steady, fit(velocity), end(seconds));
            }
            Order::Travel(goal, seconds) if seconds > 0.0 => {
                self.halt();
                let (from, way) = (self.position, fit(goal) - self.position);
                (self.gait, self.until) = (Gait::Travel { from, way, start: time }, end(seconds.min(MAX_MAGNITUDE)));
            }
            Order::Travel(goal, _) => {
                self.halt();
                self.position = fit(goal);
            }
            Order::Turn(spin, seconds) if spin.is_within_limits() => {
                (self.spin, self.spin_until) = (spin, end(seconds))
            }
            Order::Stop => {
                self.halt();
                self.spin_until = time;
            }
            Order::Transport(place) => {
                // The speed of a travel is only meant for its own stretch.
                if let Gait::Travel { .. } = self.gait {
                    self.halt();
                }
                (self.position, self.drive, self.jumps) = (fit(place), Vector::ZERO, self.jumps + 1);
            }
            Order::Face(degrees) if degrees.is_finite() => self.orientation = Rotation::facing(degrees),
            Order::Turn(..) | Order::Face(_) => {}
        }
    }

    pub(crate) fn halt(&mut self) {
        (self.gait, self.velocity, self.drive, self.until) = (Gait::Free, Vector::ZERO, Vector::ZERO, f64::INFINITY);
    }

    /// Moves it and its whole course, as when it leaves a looped world on one side.
    pub(crate) fn shift(&mut self, by: Vector) {
        self.position += by;
        self.before.position += by;
        if let Gait::Travel { from, .. } = &mut self.gait {
            *from += by;
        }
    }

    /// Moves it from one time to another.
    pub(crate) fn advance(&mut self, [from, to]: [f64; 2], laws: &mut [Box<dyn Law>]) {
        if self.spin_until > from {
            self.orientation = self.orientation.then(Rotation::about(self.spin * (self.spin_until.min(to) - from)));
        }
        let change = self.until.clamp(from, to);
        self.go([from, change], laws);
        if self.until <= to {
            match self.gait {
                Gait::Free => (self.drive, self.until) = (Vector::ZERO, f64::INFINITY),
                _ => self.halt(),
            }
            self.go([change, to], laws);
        }
    }

    fn go(&mut self, [from, to]: [f64; 2], laws: &mut [Box<dyn Law>]) {
        match self.gait {
            Gait::Free => laws.iter_mut().for_each(|law| law.advance(self, to - from)),
            Gait::Steady => self.position += self.velocity * (to - from),
            Gait::Travel { from: origin, way, start } => {
                let pace = 1.0 / (self.until - start).max(1e-9);
                let share = if to >= self.until { 1.0 } else { ((to - start) * pace).max(0.0) };
                let from_an_end = share.min(1.0 - share);
                let gone = 2.0 * from_an_end * from_an_end;
                self.position = origin + way * if share < 0.5 { gone } else { 1.0 - gone };
                self.velocity = way * (4.0 * from_an_end * pace);
            }
        }
    }
}
