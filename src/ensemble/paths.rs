//! The agents' paths as a drawing, with +x up and +y to the left.

use std::fmt::Write;

use gomax_ensemble::{Vector, World};

const SIDE: f64 = 640.0;
const MARGIN: f64 = 60.0;
/// The most places of one agent that are kept, and of all together.
const PLACES: [f64; 2] = [20_000.0, 2_000_000.0];
const COLORS: [&str; 6] = ["#d9622b", "#2b6cb0", "#2f855a", "#9b2c8c", "#b7791f", "#2c7a7b"];

pub struct Paths {
    /// For each agent, the stretches between its jumps.
    trails: Vec<Vec<Vec<Vector>>>,
    walls: Vec<[Vector; 2]>,
    /// The seconds between two looks, and the time of the last, with the agents' speeds then.
    interval: f64,
    last: (f64, Vec<f64>),
}

impl Paths {
    pub fn new(world: &World, walls: Vec<[Vector; 2]>, seconds: f64) -> Self {
        let trails: Vec<_> = world.bodies().map(|(_, body)| vec![vec![body.position]]).collect();
        let interval = seconds / PLACES[0].min(PLACES[1] / trails.len() as f64);
        Self { trails, walls, interval, last: (0.0, speeds(world)) }
    }

    pub fn follow(&mut self, world: &World) {
        let seconds = world.now() - self.last.0;
        if seconds < self.interval {
            return;
        }
        for ((trail, (_, body)), speed) in self.trails.iter_mut().zip(world.bodies()).zip(&self.last.1) {
            let Some(stretch) = trail.last_mut() else { continue };
            let gone = stretch.last().map_or(0.0, |&last| (body.position - last).length());
            if gone > 2.0 * seconds * speed.max(body.velocity.length()) + 0.1 {
                trail.push(vec![body.position]);
            } else if gone > 0.0 {
                stretch.push(body.position);
            }
        }
        self.last = (world.now(), speeds(world));
    }

    pub fn draw(&self, world: &World) -> String {
        let places =
            || self.trails.iter().flatten().flatten().chain(self.walls.iter().flatten()).chain([&Vector::ZERO]);
        let range = |axis: fn(&Vector) -> f64| {
            places().map(axis).fold([0.0; 2], |[low, high]: [f64; 2], it| [low.min(it), high.max(it)])
        };
        let ([back, front], [right, left]) = (range(|place| place.x), range(|place| place.y));
        let scale = (SIDE - 2.0 * MARGIN) / (front - back).max(left - right).max(1.0);
        let pixel = |place: &Vector| {
            let [x, y] = [0.5 * (left + right) - place.y, 0.5 * (front + back) - place.x]
                .map(|metres| 0.5 * SIDE + metres * scale);
            ((10.0 * x).round() / 10.0, (10.0 * y).round() / 10.0)
        };
        let line = |places: &[Vector], color: &str, width: u8| {
            let mut points: Vec<_> = places.iter().map(pixel).map(|(x, y)| format!("{x},{y}")).collect();
            points.dedup();
            format!(
                "<polyline points=\"{}\" fill=\"none\" stroke=\"{color}\" stroke-width=\"{width}\"/>\n",
                points.join(" ")
            )
        };

        let (x, y) = pixel(&Vector::ZERO);
        let metres = 10_f64.powf((0.4 * SIDE / scale).log10().floor());
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {SIDE} {SIDE}\" font-family=\"sans-serif\" font-size=\"12\">\n\
             <rect width=\"{SIDE}\" height=\"{SIDE}\" fill=\"white\"/>\n\
             <path d=\"M{x},0V{SIDE}M0,{y}H{SIDE}\" stroke=\"#ddd\"/>\n\
             <path d=\"M16,24h{:.1}\" stroke=\"black\"/><text x=\"16\" y=\"18\">{metres} m; +x is up, +y is left</text>\n",
            metres * scale
        );
        self.walls.iter().for_each(|wall| svg += &line(wall, "#303030", 4));
        for ((trail, (name, body)), color) in self.trails.iter().zip(world.bodies()).zip(COLORS.iter().cycle()) {
            trail.iter().filter(|stretch| stretch.len() > 1).for_each(|stretch| svg += &line(stretch, color, 1));
            let (x, y) = pixel(&body.position);
            let name =
                name.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, " ");
            _ = writeln!(svg, "<circle cx=\"{x}\" cy=\"{y}\" r=\"5\" fill=\"{color}\"/>");
            _ = writeln!(
                svg,
                "<text x=\"{x}\" y=\"{y}\" dy=\"18\" text-anchor=\"middle\" fill=\"{color}\">{name}</text>"
            );
        }
        svg + "</svg>\n"
    }
}

fn speeds(world: &World) -> Vec<f64> {
    world.bodies().map(|(_, body)| body.velocity.length()).collect()
}
