//! `[granwave~]`: the grain cloud as an object.

mod table;

use gomax_dsp::{
    Cloud, SingleGrain, Waveform, Window,
    limits::{MAX_HARMONICS, MAX_SOUNDS},
};
use gomax_text::suggest::nearest;

use crate::{
    Array, Atom, Block,
    atoms::{numbers, refusal, symbol},
};

type Reply<'a> = crate::Reply<'a, Granwave>;

const STATUS: usize = 0;
const WINDOWS: [(&str, Window); 4] =
    [("hann", Window::Hann), ("tukey", Window::Tukey), ("gauss", Window::Gauss), ("decay", Window::Decay)];

/// A granular synthesizer.
pub struct Granwave {
    cloud: Cloud,
    /// The array in each of the cloud's slots for sounds.
    sounds: [Option<Array>; MAX_SOUNDS],
    run: u64,
}

/// The built-in wave of this number, from 1.
fn waveform(number: f64) -> Option<Waveform> {
    Waveform::ALL.get((number.round() as usize).checked_sub(1)?).copied()
}

/// A range from its bounds, or from one number that is both.
fn bounds(numbers: &[f64]) -> (f64, f64) {
    (numbers[0], numbers[numbers.len() - 1])
}

impl Granwave {
    /// Grains that were asked for while audio was off would all sound at once when it comes back.
    fn follow(&mut self, run: u64) {
        if std::mem::replace(&mut self.run, run) != run {
            self.cloud.drop_waiting();
        }
    }

    fn offset(&mut self, reply: &Reply<'_>) -> f64 {
        let moment = reply.moment();
        self.follow(moment.run);
        moment.offset
    }

    fn switch(&mut self, is_on: bool, reply: &Reply<'_>) {
        let offset = self.offset(reply);
        if is_on { self.cloud.start(offset) } else { self.cloud.stop(offset) }
    }

    fn bang(&mut self, reply: &mut Reply<'_>) {
        let offset = self.offset(reply);
        self.cloud.bang(offset);
    }

    fn grain(&mut self, given: &[f64], reply: &mut Reply<'_>) {
        let or = |place: usize, otherwise| given.get(place).copied().unwrap_or(otherwise);
        let grain = SingleGrain {
            position: given[0],
            duration: given[1],
            rate: or(2, 1.0),
            pan: or(3, 0.0),
            wave: waveform(or(4, 0.0)),
        };
        let offset = self.offset(reply);
        self.cloud.grain(grain, offset);
    }

    fn harmonics(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        match numbers(arguments).filter(|amplitudes| (1..=MAX_HARMONICS).contains(&amplitudes.len())) {
            Some(amplitudes) => {
                self.cloud.set_harmonics(&amplitudes.iter().map(|&amplitude| amplitude as f32).collect::<Vec<_>>())
            }
            None => reply.complain(refusal("harmonics", &format!("from 1 to {MAX_HARMONICS} numbers"), arguments)),
        }
    }

    fn table(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let [name] = arguments else { return reply.complain(refusal("table", "the name of an array", arguments)) };
        if let Some((_, period)) = reply.find_array(name) {
            self.cloud.set_table(period);
        }
    }

    fn sample(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let [name] = arguments else { return reply.complain(refusal("sample", "the name of an array", arguments)) };
        let Some((array, _)) = reply.find_array(name) else { return };
        let own = self.sounds.iter().position(|&held| held == Some(array));
        match own.or_else(|| (0..MAX_SOUNDS).find(|&slot| !self.cloud.sound_in_use(slot))) {
            Some(slot) => {
                self.sounds[slot] = Some(array);
                self.cloud.set_sample(slot);
            }
            None => reply.complain(format!(
                "grains of {MAX_SOUNDS} arrays are sounding, which is the limit; send sample again when some have ended"
            )),
        }
    }

    fn window(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let wanted = "hann, tukey, gauss, decay or the name of an array";
        let [name] = arguments else { return reply.complain(refusal("window", wanted, arguments)) };
        let word = name.to_string();
        if let Some(&(_, window)) = WINDOWS.iter().find(|(known, _)| known.eq_ignore_ascii_case(&word)) {
            return self.cloud.set_window(window);
        }
        match reply.array(&word) {
            Some((_, shape)) => self.cloud.set_window_table(shape),
            None => {
                let guess = nearest(&word, WINDOWS.map(|(known, _)| known))
                    .map_or(String::new(), |near| format!("; did you mean '{near}'?"));
                reply.complain(refusal("window", wanted, arguments) + &guess);
            }
        }
    }

    fn stats(&mut self, reply: &mut Reply<'_>) {
        self.offset(reply);
        let stats = self.cloud.stats();
        reply.send(
            STATUS,
            vec![symbol("stats"), Atom::Integer(stats.sounding as i64), Atom::Integer(stats.skipped as i64)],
        );
    }

    fn render(&mut self, block: &mut Block<'_, '_>) {
        self.follow(block.run());
        let mut sounds = [None; MAX_SOUNDS];
        for (slot, array) in self.sounds.iter().enumerate().filter_map(|(slot, &array)| Some((slot, array?))) {
            sounds[slot] = self.cloud.sound_in_use(slot).then(|| block.array(array)).flatten();
        }
        if let [left, right] = block.outputs {
            self.cloud.render_sounds(left, right, &sounds);
        }
    }
}
