//! A borrowed view of a host's array, and the rule for what counts as a sample.

use crate::limits::{self, clip};

/// Quieter samples count as zero, which keeps slow subnormal numbers out of the arithmetic.
pub(crate) const QUIETEST: f32 = 1e-15;
/// Louder samples are faults, like NaN. Below this no sum or square in the crate overflows.
pub(crate) const LOUDEST: f32 = 1e12;

/// The sample itself, or zero for a NaN and for anything too quiet or too loud to be sound.
#[inline(always)]
pub fn clean(sample: f32) -> f32 {
    if (sample.abs() >= QUIETEST) & (sample.abs() <= LOUDEST) { sample } else { 0.0 }
}

#[derive(Clone, Copy, Debug)]
enum Data<'a> {
    Single(&'a [f32]),
    Double(&'a [f64]),
}

/// One channel of an array that belongs to the caller.
#[derive(Clone, Copy, Debug)]
pub struct Samples<'a> {
    data: Data<'a>,
    stride: usize,
    frames: usize,
    sample_rate: Option<f64>,
}

impl<'a> Samples<'a> {
    /// Frame `n` is `data[n * stride]`. Frames that `data` does not hold are left out, and a stride of 0 is 1.
    pub fn new(data: &'a [f32], stride: usize, frames: usize) -> Self {
        Self::of(Data::Single(data), data.len(), stride, frames)
    }

    /// As [`Samples::new`], for an array of double precision. Each frame is rounded to single as it is read.
    pub fn from_doubles(data: &'a [f64], stride: usize, frames: usize) -> Self {
        Self::of(Data::Double(data), data.len(), stride, frames)
    }

    fn of(data: Data<'a>, length: usize, stride: usize, frames: usize) -> Self {
        let stride = stride.max(1);
        Self { data, stride, frames: frames.min(length.div_ceil(stride)), sample_rate: None }
    }

    /// Gives a sound its own sample rate. Without one it has the cloud's, as that is when each grain starts.
    pub fn recorded_at(self, sample_rate: f64) -> Self {
        Self { sample_rate: clip(sample_rate, limits::SAMPLE_RATE), ..self }
    }

    /// How many frames there are.
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// A copy of the frames, as they are.
    pub fn to_vec(&self) -> Vec<f32> {
        (0..self.frames).map(|frame| self.raw(frame)).collect()
    }

    #[inline(always)]
    fn raw(&self, frame: usize) -> f32 {
        match self.data {
            Data::Single(data) => data[frame * self.stride],
            Data::Double(data) => data[frame * self.stride] as f32,
        }
    }

    pub(crate) fn sample_rate(&self) -> Option<f64> {
        self.sample_rate
    }

    /// A clean sample, and silence outside the array.
    #[inline(always)]
    pub(crate) fn at(&self, frame: i64) -> f32 {
        match usize::try_from(frame) {
            Ok(frame) if frame < self.frames => clean(self.raw(frame)),
            _ => 0.0,
        }
    }

    /// `count` clean points, `step` frames apart from `first` on, on straight lines between the frames.
    pub(crate) fn resample(&self, first: f64, step: f64, count: usize) -> Vec<f32> {
        let Some(last) = self.frames.checked_sub(1) else { return vec![0.0; count] };
        let positions = (0..count as u32).map(|point| first + f64::from(point) * step);
        let frames: Vec<usize> = positions.clone().map(|position| (position as usize).min(last)).collect();
        // A loop that does nothing but read lets the cache misses of a long array overlap.
        let read = |frame: usize| self.raw(frame.min(last));
        let pairs: Vec<[f32; 2]> = frames.iter().map(|&frame| [read(frame), read(frame + 1)]).collect();
        let fractions = positions.zip(frames).map(|(position, frame)| (position - frame as f64) as f32);
        let line = |([before, after], fraction): ([f32; 2], f32)| clean(before + (after - before) * fraction);
        pairs.into_iter().map(|pair| pair.map(clean)).zip(fractions).map(line).collect()
    }

    /// Copies the four frames from `origin` plus each offset on. The caller must clean them.
    pub(crate) fn gather(&self, origin: i64, offsets: &[i32], into: &mut [[f32; 4]]) {
        // The strides that hosts use get loops of their own, with one bounds check for four frames.
        let (as_it_is, rounded) = (|frame: f32| frame, |frame: f64| frame as f32);
        match (self.data, self.stride) {
            (Data::Single(data), 1) => self.gather_by((data, 1), as_it_is, origin, offsets, into),
            (Data::Single(data), 2) => self.gather_by((data, 2), as_it_is, origin, offsets, into),
            (Data::Single(data), stride) => self.gather_by((data, stride), as_it_is, origin, offsets, into),
            (Data::Double(data), stride) => self.gather_by((data, stride), rounded, origin, offsets, into),
        }
    }

    #[inline(always)]
    fn gather_by<T: Copy>(
        &self,
        (data, stride): (&[T], usize),
        single: impl Fn(T) -> f32,
        origin: i64,
        offsets: &[i32],
        into: &mut [[f32; 4]],
    ) {
        let inside = self.frames.saturating_sub(3) as u64;
        for (frames, &offset) in into.iter_mut().zip(offsets) {
            let first = origin.wrapping_add(offset.into());
            if (first as u64) < inside {
                let data = &data[first as usize * stride..][..=3 * stride];
                *frames = [single(data[0]), single(data[stride]), single(data[2 * stride]), single(data[3 * stride])];
            } else {
                self.gather_at_edge(first, frames);
            }
        }
    }

    #[cold]
    fn gather_at_edge(&self, first: i64, into: &mut [f32; 4]) {
        *into = [0, 1, 2, 3].map(|tap| self.at(first.saturating_add(tap)));
    }
}

impl<'a> From<&'a [f32]> for Samples<'a> {
    fn from(data: &'a [f32]) -> Self {
        Self::new(data, 1, data.len())
    }
}
