//! The shadows of walls.

use crate::{Vector, movement::Obstacle};

/// Below this frequency sound has the gain of the lows, and above it that of the highs.
pub(super) const CORNER_HZ: f64 = 400.0;
/// The frequencies for which those two are worked out.
const HERTZ: [f64; 2] = [125.0, 4000.0];
/// How much of a wall's `TRANSMISSION` each gets.
const THROUGH: [f64; 2] = [1.0, 0.1];
/// A pair looks for walls once in so many ticks, and glides to what it has found.
const TICKS: u8 = 8;

/// The gains of lows and highs between one mouth and one ear.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shade {
    /// Unknown for a new pair.
    gains: Option<[f32; 2]>,
    goal: [f32; 2],
    ticks_left: u8,
}

impl Shade {
    #[inline(always)]
    pub fn is_clear(&self) -> bool {
        self.gains == Some([1.0; 2]) && self.goal == [1.0; 2]
    }

    /// Moves on by a tick. Returns the gains at its start and its end, unless all are 1.
    #[inline]
    pub fn advance(&mut self, turn: usize, look: impl FnOnce() -> [f32; 2]) -> Option<[[f32; 2]; 2]> {
        if self.ticks_left == 0 {
            self.goal = look();
            // Pairs take turns, so that no tick has all the work.
            self.ticks_left = if self.gains.is_some() { TICKS } else { TICKS + (turn % usize::from(TICKS)) as u8 };
        }
        let start = self.gains.unwrap_or(self.goal);
        self.ticks_left -= 1;
        self.gains = Some(self.goal);
        if (start, self.goal) == ([1.0; 2], [1.0; 2]) {
            return None;
        }
        let left = f32::from(self.ticks_left) / f32::from(self.ticks_left + 1);
        let end = [0, 1].map(|band| self.goal[band] + (start[band] - self.goal[band]) * left);
        self.gains = Some(end);
        Some([start, end])
    }
}

/// Each wall in the way passes the louder of what goes through it and what bends round it. The latter follows
/// Maekawa's curve, from 1 at the edge of the shadow.
pub(super) fn gains(walls: &[Obstacle], [mouth, ear]: [Vector; 2], speed: f64) -> [f32; 2] {
    let mut gains = [1.0; 2];
    for wall in walls.iter().filter(|wall| wall.cuts(mouth, ear)) {
        let detour = wall.detour(mouth, ear);
        for (band, gain) in gains.iter_mut().enumerate() {
            let fresnel = 2.0 * detour * HERTZ[band] / speed;
            *gain *= (3.0 / (3.0 + 20.0 * fresnel)).sqrt().max(wall.transmission * THROUGH[band]);
        }
    }
    gains.map(|gain| if gain < 1e-9 { 0.0 } else { gain as f32 })
}
