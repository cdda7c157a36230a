//! Newton's law, with sliding friction.

use crate::{Body, Error, Law, Parameters, Vector};

#[derive(Default)]
pub(crate) struct MovementLaw {
    /// The slowing, in m/s².
    friction: f64,
}

impl Law for MovementLaw {
    fn configure(&mut self, parameters: &Parameters) -> Result<(), Error> {
        let gravity = parameters.number("gravity", 0.0..=1000.0)?.unwrap_or(10.0);
        self.friction = gravity * parameters.number("friction_coefficient", 0.0..=1000.0)?.unwrap_or(0.0);
        Ok(())
    }

    fn advance(&mut self, body: &mut Body, mut seconds: f64) {
        let drive = body.drive();
        if self.friction == 0.0 {
            return accelerate(body, drive, seconds);
        }
        if body.velocity != Vector::ZERO {
            let against = |velocity: Vector| drive - velocity.unit() * self.friction;
            let slowing = -against(body.velocity).dot(body.velocity.unit());
            if slowing * seconds < body.velocity.length() {
                // On a curve, friction points against the velocity of the middle of the step.
                return accelerate(body, against(body.velocity + against(body.velocity) * (0.5 * seconds)), seconds);
            }
            let to_rest = body.velocity.length() / slowing;
            body.position += body.velocity * (0.5 * to_rest);
            (body.velocity, seconds) = (Vector::ZERO, seconds - to_rest);
        }
        accelerate(body, drive.unit() * (drive.length() - self.friction).max(0.0), seconds);
    }
}

fn accelerate(body: &mut Body, acceleration: Vector, seconds: f64) {
    body.position += (body.velocity + acceleration * (0.5 * seconds)) * seconds;
    body.velocity += acceleration * seconds;
}
