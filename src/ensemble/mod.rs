//! `gomax ensemble`

mod paths;
mod wave;

use std::{
    fmt::Display,
    fs::File,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use gomax_ensemble::{Recording, Report, Settings, World};
use gomax_objects::{
    MAX_SIGNALS,
    ensemble::{read_world, sound_files, warning},
    files, fresh_seed,
    sound_file::read_sound,
};
use paths::Paths;
use serde_json::json;
use wave::Wave;

use crate::failure::Failure;

const BLOCK: usize = 512;

#[derive(Args)]
pub struct Request {
    /// An XML file that describes a world
    world: PathBuf,
    /// How long to run it; with no --out or --svg, the file is only checked
    #[arg(long, value_name = "N", default_value_t = 10.0, value_parser = seconds)]
    seconds: f64,
    /// Write its sound to this WAV file
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Draw the agents' paths in this SVG file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Samples a second
    #[arg(long, value_name = "HZ", default_value_t = 44_100, value_parser = clap::value_parser!(u32).range(8000..=384_000))]
    rate: u32,
    /// How many channels to write [default: as many as the world uses]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_SIGNALS as i64))]
    channels: Option<u16>,
    /// The bits of a sample; 32 is floating point, which cannot clip
    #[arg(long, default_value = "32", value_parser = PossibleValuesParser::new(["16", "24", "32"]).try_map(|bits| bits.parse::<u16>()))]
    bits: u16,
    /// Play this sound into system:capture_1; given again, into capture_2 and so on
    #[arg(long, value_name = "FILE")]
    input: Vec<PathBuf>,
    /// Make random places and patterns repeat exactly
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<i64>,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| (0.0..=1e6).contains(seconds)).ok_or("give a number from 0 to 1000000")
}

fn cannot(verb: &str, path: &Path, cause: impl Display) -> Failure {
    Failure::new("file", format!("cannot {verb} {}: {cause}", path.display()))
}

/// The folder of the models and sounds that came with the Pd library, where a build or an installation leaves it.
fn library_folder() -> Option<PathBuf> {
    let prefix = std::env::current_exe().ok().and_then(|program| Some(program.parent()?.parent()?.to_owned()));
    let (home, app_data) = (std::env::home_dir(), std::env::var_os("APPDATA").map(PathBuf::from));
    let places = [
        (&prefix, "pd"),
        (&prefix, "lib/pd/extra"),
        (&home, ".local/lib/pd/extra"),
        (&home, "Library/Pd"),
        (&home, "Documents/Pd/externals"),
        (&app_data, "Pd"),
    ];
    let mut folders =
        places.into_iter().filter_map(|(start, way)| Some(start.as_ref()?.join(way).join("gomax/models")));
    folders.find(|folder| folder.is_dir())
}

pub fn render(request: &Request, as_json: bool, out: &mut impl Write) -> Result<(), Failure> {
    let rate = f64::from(request.rate);
    let settings = Settings::new(rate).with_seed(request.seed.map_or_else(fresh_seed, |seed| seed as u64));
    let settings = settings.with_channels(request.input.len(), request.channels.map_or(MAX_SIGNALS, usize::from));
    let (mut world, lacking) =
        read_world(&request.world, library_folder(), settings).map_err(|error| Failure::new(error.kind(), error))?;
    let reports = world.reports();
    let mut warnings: Vec<_> = reports.iter().filter_map(warning).chain(lacking).collect();
    let mut inputs = Vec::new();
    for path in &request.input {
        let sound = read_sound(path).map_err(|cause| cannot("read", path, cause))?;
        warnings.extend(sound.warning.map(|warning| format!("{} plays, but {warning}", path.display())));
        inputs.push(Recording::new(sound.samples, sound.sample_rate).into_samples(rate));
    }
    warnings.iter().filter(|_| !as_json).try_for_each(|line| writeln!(io::stderr(), "warning: {line}"))?;
    if let Some(path) = request.out.as_ref().filter(|_| request.out == request.svg) {
        return Err(cannot("write", path, "it cannot hold both the sound and the picture; choose another name"));
    }
    let sounds = sound_files(&world, &request.world);
    for target in request.out.iter().chain(&request.svg) {
        let is_target = |source: &PathBuf| {
            target.canonicalize().is_ok_and(|target| source.canonicalize().is_ok_and(|it| it == target))
        };
        if request.input.iter().chain(&sounds).chain([&request.world]).any(is_target) {
            return Err(cannot("write", target, "it is read too; choose another name"));
        }
    }

    let channels = request.channels.map_or(world.outputs_used().max(1), usize::from);
    let frames =
        if request.out.is_some() || request.svg.is_some() { (request.seconds * rate).round() as usize } else { 0 };
    let walls =
        reports.iter().filter_map(|report| if let Report::Obstacle { ends, .. } = report { Some(*ends) } else { None });
    let mut paths = request.svg.as_ref().map(|_| Paths::new(&world, walls.collect(), request.seconds));

    let (mut progress, mut peak) = (Progress { is_on: !request.quiet && !as_json, shown: 0 }, 0.0_f32);
    let mut play = |mut wave: Option<&mut Wave>| {
        run(&mut world, &inputs, channels, frames, |world, sound, done| {
            peak = sound.iter().copied().flatten().fold(peak, |peak, sample| peak.max(sample.abs()));
            paths.iter_mut().for_each(|paths| paths.follow(world));
            progress.show(100 * done / frames.max(1));
            wave.as_mut().map_or(Ok(()), |wave| wave.add(sound))
        })
    };
    match &request.out {
        Some(path) if frames * channels * usize::from(request.bits / 8) > wave::MAX_BYTES => {
            return Err(cannot(
                "write",
                path,
                "it would be over the limit of 4 GiB in a WAV file; ask for fewer seconds",
            ));
        }
        Some(path) => {
            let mut write = |file: &mut File| {
                let mut wave = Wave::new(file, channels, request.rate, request.bits)?;
                play(Some(&mut wave)).and_then(|()| wave.finish())
            };
            files::save_with(path, |file| write(file).map_err(io::Error::other))
                .map_err(|cause| cannot("write", path, cause))?;
        }
        None => play(None).map_err(io::Error::other)?,
    }
    if let Some((path, paths)) = request.svg.as_ref().zip(paths) {
        files::save(path, paths.draw(&world).as_bytes()).map_err(|cause| cannot("write", path, cause))?;
    }

    let (agents, seconds) = (world.bodies().count(), frames as f64 / rate);
    if as_json {
        let summary =
            json!({ "agents": agents, "channels": channels, "seconds": seconds, "peak": peak, "warnings": warnings });
        return Ok(writeln!(out, "{summary}")?);
    }
    write!(out, "agents: {agents}, channels: {channels}, seconds: {seconds}")?;
    if frames > 0 {
        write!(out, ", peak: {peak:.3}{}", if peak > 1.0 { " (above 1, so it clips; lower MASTER_GAIN)" } else { "" })?;
    }
    Ok(writeln!(out)?)
}

/// Hands `take` the sound a block at a time, without the world's latency, and the frames so far.
fn run(
    world: &mut World,
    inputs: &[Vec<f32>],
    channels: usize,
    frames: usize,
    mut take: impl FnMut(&World, &[&[f32]], usize) -> hound::Result<()>,
) -> hound::Result<()> {
    world.set_levels(false);
    for start in (0..frames + World::LATENCY).step_by(BLOCK) {
        let count = BLOCK.min(frames + World::LATENCY - start);
        let part =
            |input: &Vec<f32>| (start..start + count).map(|frame| input.get(frame).copied().unwrap_or(0.0)).collect();
        let (heard, mut made): (Vec<Vec<f32>>, _) =
            (inputs.iter().map(part).collect(), vec![vec![0.0; count]; channels]);
        let mut outputs: Vec<_> = made.iter_mut().map(Vec::as_mut_slice).collect();
        world.process(count, &heard.iter().map(Vec::as_slice).collect::<Vec<_>>(), &mut outputs);
        let sound: Vec<_> = made.iter().map(|channel| &channel[World::LATENCY.saturating_sub(start)..]).collect();
        take(world, &sound, start + count - World::LATENCY)?;
    }
    Ok(())
}

/// A terminal gets one line that is written over, and a log a line for each quarter.
struct Progress {
    is_on: bool,
    shown: usize,
}

impl Progress {
    fn show(&mut self, percent: usize) {
        if !self.is_on || percent == self.shown {
            return;
        }
        let end = if percent == 100 { "\n" } else { "" };
        _ = match io::stderr().is_terminal() {
            true => write!(io::stderr(), "\rrendering: {percent}%{end}"),
            false if percent / 25 > self.shown / 25 => writeln!(io::stderr(), "rendering: {percent}%"),
            false => Ok(()),
        };
        self.shown = percent;
    }
}
