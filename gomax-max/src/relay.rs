//! Keeps an object's sound going while a message has the object.
//!
//! The audio thread may not wait, and Max asks for all blocks of one I/O vector in a burst. So the sound is made
//! [`RESERVE`] samples ahead. A block that cannot be made now is played from the reserve and made up for later.

use std::collections::VecDeque;

use gomax_objects::MAX_SIGNALS;

/// Max's default I/O vector, in samples. It is also how late an object's signal outlets are.
pub const RESERVE: usize = 512;

/// Samples on their way in or out, with room for one block of them in a row.
struct Channel {
    queue: VecDeque<f32>,
    block: Vec<f32>,
}

pub struct Relay {
    pub sample_rate: f64,
    pub block_size: usize,
    inputs: Vec<Channel>,
    outputs: Vec<Channel>,
    /// The samples that have come in and are yet to be made. Between calls, these and `ready` add up to the reserve.
    backlog: usize,
    ready: usize,
}

impl Relay {
    pub fn new((inlets, outlets): (usize, usize), sample_rate: f64, block_size: usize) -> Self {
        let block_size = block_size.max(1);
        let ready = RESERVE.max(block_size);
        let channel = |filled| {
            let mut queue = VecDeque::with_capacity(ready + block_size);
            queue.resize(filled, 0.0);
            Channel { queue, block: vec![0.0; block_size] }
        };
        let (inputs, outputs) = ((0..inlets).map(|_| channel(0)), (0..outlets).map(|_| channel(ready)));
        Self { sample_rate, block_size, inputs: inputs.collect(), outputs: outputs.collect(), backlog: 0, ready }
    }

    /// Takes `count` samples of each input, no more than a block. One that is missing is silent.
    pub fn take<'a>(&mut self, count: usize, mut inputs: impl Iterator<Item = &'a [f64]>) {
        for channel in &mut self.inputs {
            let samples = inputs.next().unwrap_or(&[]).iter().map(|&sample| sample as f32);
            channel.queue.extend(samples.chain(std::iter::repeat(0.0)).take(count));
        }
        self.backlog += count;
    }

    /// Makes the blocks that are due, until `process` says that it cannot.
    pub fn make(&mut self, mut process: impl FnMut(&[&[f32]], &mut [&mut [f32]]) -> bool) {
        let (size, counts) = (self.block_size, (self.inputs.len(), self.outputs.len()));
        while self.backlog >= size {
            let mut inputs: [&[f32]; MAX_SIGNALS] = [&[]; MAX_SIGNALS];
            let mut outputs: [&mut [f32]; MAX_SIGNALS] = std::array::from_fn(|_| Default::default());
            for (input, Channel { queue, block }) in inputs.iter_mut().zip(&mut self.inputs) {
                block.iter_mut().zip(&*queue).for_each(|(copy, &sample)| *copy = sample);
                *input = block;
            }
            outputs.iter_mut().zip(&mut self.outputs).for_each(|(output, channel)| *output = &mut channel.block);
            if !process(&inputs[..counts.0], &mut outputs[..counts.1]) {
                return;
            }
            self.outputs.iter_mut().for_each(|Channel { queue, block }| queue.extend(&*block));
            self.forget(size);
            self.ready += size;
        }
    }

    /// Gives as many samples as were taken. Once the reserve is spent they are silent, and that time is lost.
    pub fn give<'a>(&mut self, count: usize, outputs: impl Iterator<Item = &'a mut [f64]>) {
        let made = count.min(self.ready);
        for (place, output) in outputs.enumerate() {
            output.fill(0.0);
            let samples = self.outputs.get(place).into_iter().flat_map(|channel| channel.queue.range(..made));
            output.iter_mut().zip(samples).for_each(|(output, &sample)| *output = sample.into());
        }
        self.outputs.iter_mut().for_each(|channel| drop(channel.queue.drain(..made)));
        self.ready -= made;
        self.forget(count - made);
    }

    fn forget(&mut self, count: usize) {
        self.inputs.iter_mut().for_each(|channel| drop(channel.queue.drain(..count)));
        self.backlog -= count;
    }
}
