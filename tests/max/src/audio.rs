//! The chain of perform routines, and sound files.

use crate::{
    api::buffers,
    boxes::Node,
    thread::{Phase, Role, in_phase, in_role},
    world::{Address, world},
};

pub const CHAIN: Address = 0x40;

/// Builds the chain anew, as Max does at every edit, with another block size if one is given.
pub fn restart(block_size: Option<usize>) {
    let (objects, sample_rate, block_size) = {
        let mut world = world();
        world.block_size = block_size.unwrap_or(world.block_size);
        world.ticks = (world.now * world.sample_rate / 1000.0) as u64 / world.block_size as u64;
        let has_signals = |address: &Address| world.is_audio_on && world.objects[address].signal_inlets.is_some();
        (
            world.objects.keys().copied().filter(has_signals).collect::<Vec<_>>(),
            world.sample_rate,
            world.block_size as i64,
        )
    };
    for object in objects {
        let (method, counts) = (world().method(object, "dsp64").unwrap(), [1_i16; 256]);
        // SAFETY: that is the signature of a `dsp64` method.
        let build = || unsafe {
            call!(
                method,
                fn(Address, Address, *const i16, f64, i64, i64),
                object,
                CHAIN,
                counts.as_ptr(),
                sample_rate,
                block_size,
                0
            )
        };
        in_role(Role::Main, || in_phase(Phase::BuildingChain, build));
    }
}

/// Runs one block: players, then objects in the order of their boxes, then recorders.
pub fn tick() {
    let (nodes, cords, size) = {
        let world = world();
        if !world.is_audio_on {
            return;
        }
        (world.nodes.clone(), world.cords.clone(), world.block_size)
    };
    let mut order: Vec<_> = nodes.iter().enumerate().collect();
    order.sort_by_key(|(_, node)| (matches!(node, Node::Recorder(..)), !matches!(node, Node::Player(..))));
    let mut outputs = vec![Vec::<Vec<f64>>::new(); nodes.len()];
    for (place, node) in order {
        let input = |inlet| {
            let sources = cords
                .iter()
                .filter(|cord| cord[2..] == [place, inlet])
                .filter_map(|cord| outputs[cord[0]].get(cord[1]));
            sources
                .fold(vec![0.0; size], |sum, source| sum.iter().zip(source).map(|(one, other)| one + other).collect())
        };
        outputs[place] = match node {
            Node::External(object) => perform(*object, size, input),
            Node::Player(name, Some(start)) | Node::Recorder(name, Some(start)) => {
                let (mut block, mut world) = (input(0), world());
                let table = world.buffer_named(name).unwrap();
                let pairs = world.buffer(table).samples.iter_mut().skip(*start).zip(&mut block);
                let next = Some(start + size);
                if matches!(node, Node::Player(..)) {
                    pairs.for_each(|(stored, sample)| *sample = (*stored).into());
                    world.nodes[place] = Node::Player(name.clone(), next);
                } else {
                    pairs.for_each(|(stored, sample)| *stored = *sample as f32);
                    world.nodes[place] = Node::Recorder(name.clone(), next);
                }
                vec![block]
            }
            _ => continue,
        };
    }
}

/// Each outlet shares its memory with the inlet above it, and what is not an input starts as NaN.
fn perform(object: Address, size: usize, input: impl Fn(usize) -> Vec<f64>) -> Vec<Vec<f64>> {
    let (routine, inlets, outlets) = {
        let mut world = world();
        let object = world.object(object);
        (object.perform, object.signal_inlets.unwrap_or(0), object.outlets.iter().filter(|outlet| outlet.1).count())
    };
    let Some((routine, parameter)) = routine else { return Vec::new() };
    let mut vectors: Vec<_> =
        (0..inlets.max(outlets)).map(|at| if at < inlets { input(at) } else { vec![f64::NAN; size] }).collect();
    let pointers: Vec<_> = vectors.iter_mut().map(|vector| vector.as_mut_ptr()).collect();
    let (pointers, counts) = (pointers.as_ptr(), [inlets, outlets, size].map(|count| count as i64));
    // SAFETY: that is the signature of a perform routine, and the vectors outlive the call.
    in_phase(Phase::Performing, || unsafe {
        call!(
            routine,
            fn(Address, Address, *const *mut f64, i64, *const *mut f64, i64, i64, i64, Address),
            object,
            CHAIN,
            pointers,
            counts[0],
            pointers,
            counts[1],
            counts[2],
            0,
            parameter
        )
    });
    vectors.truncate(outlets);
    require!(vectors.iter().flatten().all(|sample| *sample == 0.0 || sample.is_normal()), "an output is not a sound");
    vectors
}

/// The two messages that the tests give to `[soundfiler]`.
pub fn sound_file(message: &[String]) {
    let folder = world().patch_file.parent().unwrap().to_owned();
    let table = |name: &str| world().buffer_named(name).unwrap();
    match &message.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["read", "-resize", file, name] => {
            let samples = hound::WavReader::open(folder.join(file)).unwrap().into_samples().map(Result::unwrap);
            buffers::edit(table(name), |buffer| buffer.samples = samples.collect());
        }
        ["write", "-wave", "-bytes", "4", file, names @ ..] => {
            let tables: Vec<_> = names.iter().map(|name| table(name)).collect();
            let world = world();
            let (channels, sample_rate) = (tables.len() as u16, world.sample_rate as u32);
            let format = hound::WavSpec {
                channels,
                sample_rate,
                bits_per_sample: 32,
                sample_format: hound::SampleFormat::Float,
            };
            let mut file = hound::WavWriter::create(folder.join(file), format).unwrap();
            for frame in 0..world.buffers[&tables[0]].samples.len() {
                tables.iter().for_each(|table| file.write_sample(world.buffers[table].samples[frame]).unwrap());
            }
        }
        other => panic!("the stand-in's [soundfiler] cannot {other:?}"),
    }
}
