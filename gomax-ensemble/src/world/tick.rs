//! Running a world.

use gomax_dsp::delay::{SPAN, clean};

use super::{World, components::Mode};
use crate::{Role, Stage, handler::Memory};

/// The seconds from one level to the next.
const LEVEL_PERIOD: f64 = 0.05;
/// While something is leaving, its owner is asked to tidy up once in so many ticks.
const TIDY_TICKS: i64 = 16;

impl World {
    /// Runs for so many samples, and adds its sound to the `outputs`. A channel that is missing or too short is
    /// passed over. The result does not depend on how time is cut into calls.
    pub fn process(&mut self, frames: usize, inputs: &[&[f32]], outputs: &mut [&mut [f32]]) {
        let mut done = 0;
        while done < frames {
            let (count, filled) = ((frames - done).min(SPAN - self.filled), self.filled);
            for (place, store) in self.stage.inputs.iter_mut().enumerate() {
                let input = inputs.get(place).and_then(|input| input.get(done..done + count)).unwrap_or(&[0.0; SPAN]);
                store[filled..].iter_mut().zip(input).for_each(|(store, &sample)| *store = clean(sample));
            }
            // The sample that completes a tick is answered with the first of that tick's output.
            let is_complete = filled + count == SPAN;
            self.emit(filled + 1..(filled + count + 1).min(SPAN), done, outputs);
            if is_complete {
                self.tick();
                self.emit(0..1, done + count - 1, outputs);
            }
            (done, self.filled) = (done + count, (filled + count) % SPAN);
        }
    }

    fn emit(&self, samples: std::ops::Range<usize>, first: usize, outputs: &mut [&mut [f32]]) {
        for (output, made) in outputs.iter_mut().zip(&self.stage.outputs) {
            let output = output.get_mut(first..).unwrap_or_default();
            output.iter_mut().zip(&made[samples.clone()]).for_each(|(sum, &sample)| *sum = clean(*sum + sample));
        }
    }

    fn tick(&mut self) {
        let (clock, stage) = (self.stage.clock, &mut self.stage);
        stage.outputs.fill([0.0; SPAN]);
        let turn = self.turn.as_mut().map(|(seconds, pulse)| pulse.is_due(clock, *seconds));
        for (key, thinkers) in self.thinkers.iter_mut().enumerate() {
            for thinker in thinkers {
                thinker.think(stage, key, |reasoning, mind| reasoning.need_action(mind));
                if turn == Some(true) {
                    thinker.think(stage, key, |reasoning, mind| reasoning.process(mind));
                }
            }
        }
        self.settle(Role::Actuator);
        for slot in &mut self.servers {
            slot.server.tick(&mut self.stage);
            if turn.unwrap_or_else(|| slot.server.is_sporadic() || slot.pulse.is_due(clock, slot.period)) {
                slot.server.process(&mut self.stage);
            }
        }
        self.settle(Role::Sensor);
        self.sense(turn.is_none());

        if self.levels.as_mut().is_some_and(|pulse| pulse.is_due(clock, LEVEL_PERIOD)) {
            self.take_levels();
        }
        self.stage.has_news |= !self.leaving.is_empty() && clock.ticks % TIDY_TICKS == 0;
        self.stage
            .handlers
            .iter_mut()
            .filter_map(|(_, handler)| handler.audio_mut())
            .for_each(|memory| memory.advance());
        self.stage.clock.ticks += 1;
    }

    /// Cleans this tick's sound of all mouths or all ears, and notes its peak.
    fn settle(&mut self, role: Role) {
        let Stage { handlers, agents, instructions, .. } = &mut self.stage;
        instructions.run(
            #[inline(always)]
            || {
                for (_, handler) in handlers.iter_mut().filter(|(_, handler)| handler.role == role) {
                    let Memory::Audio(memory) = &mut handler.memory else { continue };
                    let peak = &mut agents[handler.agent].peaks[role as usize];
                    for line in &mut memory.lines {
                        *peak = peak.max(line.settle());
                    }
                }
            },
        );
    }

    /// Tells all reasonings of what has come in, and lets those think whose time it is, if they `keep_own_time`.
    fn sense(&mut self, keep_own_time: bool) {
        let (clock, stage) = (self.stage.clock, &mut self.stage);
        let has_deliveries = std::mem::take(&mut stage.has_deliveries);
        for (key, thinkers) in self.thinkers.iter_mut().enumerate() {
            let mut has_sensed = false;
            for place in 0..stage.agents.get(key).map_or(0, |agent| agent.handlers.len()) {
                let id = stage.agents[key].handlers[place];
                let handler = &stage.handlers[id.0];
                match &handler.memory {
                    _ if handler.role == Role::Actuator => {}
                    Memory::Audio(_) => has_sensed = true,
                    Memory::Events(memory) if !has_deliveries || !memory.has_due(clock.next()) => {}
                    Memory::Events(_) if handler.is_the_patchs() => {
                        (stage.agents[key].shown.has_mail, stage.has_news) = (true, true);
                    }
                    Memory::Events(_) => {
                        while let Some(event) =
                            stage.handlers[id.0].events_mut().and_then(|memory| memory.take(clock.next()))
                        {
                            has_sensed = true;
                            for thinker in thinkers.iter_mut() {
                                thinker.think(stage, key, |reasoning, mind| reasoning.new_event(id, &event, mind));
                            }
                        }
                    }
                }
            }
            for thinker in thinkers {
                thinker.think(stage, key, |reasoning, mind| reasoning.new_sound(mind));
                let is_due = match thinker.mode {
                    Mode::Reactive => has_sensed,
                    Mode::Periodic(period) => thinker.pulse.is_due(clock, period),
                };
                if is_due && keep_own_time {
                    thinker.think(stage, key, |reasoning, mind| reasoning.process(mind));
                }
            }
        }
    }
}
