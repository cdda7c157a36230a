//! The sounds that reasonings play, which the world's owner loads for it.

use std::sync::Arc;

use rubato::{
    Async, FixedAsync, Resampler, SincInterpolationParameters, audioadapter_buffers::direct::InterleavedSlice,
};
use slab::Slab;

/// So many sounds that nobody plays are kept, the latest first, for agents that come and go.
const SPARE_SOUNDS: usize = 16;

/// The samples of a sound file, in one channel.
#[derive(Clone, Debug)]
pub struct Recording {
    samples: Vec<f32>,
    sample_rate: f64,
    /// The same at another rate.
    fitted: Option<(f64, Vec<f32>)>,
}

impl Recording {
    /// From its samples and their rate.
    pub fn new(samples: Vec<f32>, sample_rate: f64) -> Self {
        Self { samples, sample_rate, fitted: None }
    }

    /// Resamples it for a world of this rate. The world would do that itself, but it takes time.
    pub fn fit(&mut self, sample_rate: f64) {
        if sample_rate == self.sample_rate {
            self.fitted = None;
        } else if self.fitted.as_ref().is_none_or(|fitted| fitted.0 != sample_rate) {
            self.fitted = Some((sample_rate, self.resampled(sample_rate).unwrap_or_default()));
        }
    }

    /// Its samples at a rate.
    pub fn into_samples(mut self, sample_rate: f64) -> Vec<f32> {
        self.fit(sample_rate);
        self.fitted.map_or(self.samples, |fitted| fitted.1)
    }

    /// It is taken for a loop, and made a whole number of samples long, so that it still loops without a seam.
    fn resampled(&self, sample_rate: f64) -> Option<Vec<f32>> {
        const MARGIN: usize = 512;
        let old = self.samples.len();
        let new = (old as f64 * sample_rate / self.sample_rate).round();
        let ratio = Some(new / old as f64).filter(|ratio| (0.001..=1000.0).contains(ratio))?;
        let padded: Vec<_> =
            self.samples.iter().cycle().skip(old - MARGIN % old).take(old + 4 * MARGIN).copied().collect();
        let parameters = SincInterpolationParameters { sinc_len: 64, ..Default::default() };
        let mut resampler = Async::<f32>::new_sinc(ratio, 1.0, &parameters, 1024, 1, FixedAsync::Input).ok()?;
        let output = resampler.process_all(&InterleavedSlice::new(&padded, 1, padded.len()).ok()?, padded.len(), None);
        Some(output.ok()?.take_data().get((MARGIN as f64 * ratio).round() as usize..)?.get(..new as usize)?.into())
    }
}

/// Stands for a sound that a reasoning has asked for. It is silent until the file has been loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sound(Arc<usize>);

/// Sounds that a world has no more use for. Dropping this frees them, which may take longer than a block.
#[derive(Debug)]
pub struct DiscardedSounds {
    _recordings: Vec<Recording>,
}

#[derive(Debug)]
enum State {
    Wanted,
    /// Asked of the owner. If it cannot be had, that is how it stays.
    Ordered,
    Loaded(Recording),
}

#[derive(Debug)]
struct Item {
    name: String,
    sound: Sound,
    state: State,
    /// The number of the last request for it.
    asked: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Shelf {
    items: Slab<Item>,
    requests: u64,
    /// They wait for the owner to take them.
    discarded: Vec<Recording>,
}

impl Item {
    fn is_spare(&self) -> bool {
        Arc::strong_count(&self.sound.0) == 1
    }
}

impl Shelf {
    pub fn ask(&mut self, name: &str) -> Sound {
        self.requests += 1;
        let asked = self.requests;
        if let Some(item) = self.find(name) {
            // The file may be there by now.
            if matches!(item.state, State::Ordered) && item.is_spare() {
                item.state = State::Wanted;
            }
            item.asked = asked;
            return item.sound.clone();
        }
        let mut spares: Vec<_> =
            self.items.iter().filter(|(_, item)| item.is_spare()).map(|(key, item)| (item.asked, key)).collect();
        spares.sort_unstable();
        for &(_, key) in spares.iter().rev().skip(SPARE_SOUNDS) {
            if let State::Loaded(evicted) = self.items.remove(key).state {
                self.discard(evicted);
            }
        }
        let sound = Sound(Arc::new(self.items.vacant_key()));
        self.items.insert(Item { name: name.into(), sound: sound.clone(), state: State::Wanted, asked });
        sound
    }

    /// Wants a sound again if it has not come.
    pub fn try_again(&mut self, name: &str) {
        if let Some(item) = self.find(name).filter(|item| matches!(item.state, State::Ordered)) {
            item.state = State::Wanted;
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.items.iter().map(|(_, item)| &*item.name)
    }

    fn find(&mut self, name: &str) -> Option<&mut Item> {
        self.items.iter_mut().map(|(_, item)| item).find(|item| item.name == name)
    }

    pub fn take_wanted(&mut self) -> Vec<String> {
        let wanted = self.items.iter_mut().filter(|(_, item)| matches!(item.state, State::Wanted));
        let order = |(_, item): (usize, &mut Item)| {
            item.state = State::Ordered;
            item.name.clone()
        };
        wanted.map(order).collect()
    }

    pub fn supply(&mut self, name: &str, mut recording: Recording, sample_rate: f64) {
        // It may have been evicted while it was being loaded.
        let Some(item) = self.find(name) else { return self.discard(recording) };
        recording.fit(sample_rate);
        if let State::Loaded(replaced) = std::mem::replace(&mut item.state, State::Loaded(recording)) {
            self.discard(replaced);
        }
    }

    /// There is room for all that one command can evict. Beyond that the owner is not collecting, and it is freed here.
    fn discard(&mut self, recording: Recording) {
        if self.discarded.len() < self.items.capacity().max(SPARE_SOUNDS) {
            self.discarded.push(recording);
        }
    }

    pub fn take_discarded(&mut self) -> Option<DiscardedSounds> {
        if self.discarded.is_empty() {
            return None;
        }
        Some(DiscardedSounds { _recordings: std::mem::take(&mut self.discarded) })
    }

    pub fn fit(&mut self, sample_rate: f64) {
        for (_, item) in &mut self.items {
            if let State::Loaded(recording) = &mut item.state {
                recording.fit(sample_rate);
            }
        }
    }

    pub fn samples(&self, sound: &Sound) -> &[f32] {
        match self.items.get(*sound.0).map(|item| &item.state) {
            Some(State::Loaded(Recording { fitted: Some((_, samples)), .. } | Recording { samples, .. })) => samples,
            _ => &[],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(shelf: &mut Shelf, name: &str) -> Sound {
        let sound = shelf.ask(name);
        shelf.supply(name, Recording::new(vec![0.5], 100.0), 100.0);
        sound
    }

    #[test]
    fn all_that_is_evicted_at_once_waits_for_the_owner() {
        let mut shelf = Shelf::default();
        let playing: Vec<_> = (0..1000).map(|number| load(&mut shelf, &number.to_string())).collect();
        drop(playing);
        shelf.ask("another");
        assert_eq!(shelf.discarded.len(), 1000 - 16);
    }

    #[test]
    fn discarded_sounds_that_nobody_takes_do_not_pile_up() {
        let mut shelf = Shelf::default();
        for number in 0..1000 {
            load(&mut shelf, &number.to_string());
        }
        // It never held more than 16 spares and the latest.
        assert!(shelf.discarded.len() <= 2 * 17);
    }
}
