//! A patch in which one object's sound is fed and recorded exactly.

use super::{Folder, Host, Patch, Pd};

/// The object receives `main`, the patch's `[block~]` receives `block`, and its message outlets print as `out`.
pub struct Studio {
    pub folder: Folder,
    pub patch: Patch,
    pub object: usize,
    pub rate: u32,
    /// What loads the arrays, ahead of any script.
    preamble: Vec<String>,
}

pub struct Take {
    pub console: Vec<String>,
    pub left: Vec<f64>,
    pub right: Vec<f64>,
}

pub fn lines(script: &str) -> Vec<String> {
    script.split([';', '\n']).map(str::trim).filter(|line| !line.is_empty()).map(String::from).collect()
}

impl Studio {
    pub fn new(text: &str, message_outlets: std::ops::Range<usize>) -> Self {
        let mut patch = Patch::default();
        let object = patch.chain(&["r main", text]);
        message_outlets.for_each(|outlet| _ = patch.hang(object, outlet, &["print out"]));
        patch.chain(&["r block", "block~"]);
        patch.chain(&["r files", "soundfiler"]);
        Self { folder: Folder::new(), patch, object, rate: 44_100, preamble: Vec::new() }
    }

    /// `[granwave~]`, recorded from the first block on.
    pub fn granwave() -> Self {
        Self::new("granwave~", 2..3).recording(0)
    }

    /// Records two outlets, from the `first` on.
    pub fn recording(mut self, first: usize) -> Self {
        for (outlet, side) in (first..).zip(["left", "right"]) {
            self.patch.object(&format!("table {side}"));
            let recorder = self.patch.chain(&["r record", &format!("tabwrite~ {side}")]);
            self.patch.connect(self.object, outlet, recorder, 0);
        }
        self
    }

    /// Plays `input` into the first inlet from the first block on.
    pub fn hearing(mut self, input: &[f64]) -> Self {
        self.array("input", input);
        let player = self.patch.chain(&["loadbang", "tabplay~ input"]);
        self.patch.connect(player, 0, self.object, 0);
        self
    }

    /// A `[spectral~]` that hears `input` from the first block on.
    pub fn spectral(arguments: &str, input: &[f64]) -> Self {
        Self::new(&format!("spectral~ {arguments}"), 0..2).hearing(input)
    }

    pub fn array(&mut self, name: &str, samples: &[f64]) {
        let format = hound::WavSpec {
            channels: 1,
            sample_rate: self.rate,
            bits_per_sample: 32,
            sample_format: hound::SampleFormat::Float,
        };
        let mut file = hound::WavWriter::create(self.folder.path(&format!("{name}.wav")), format).unwrap();
        samples.iter().for_each(|&sample| file.write_sample(sample as f32).unwrap());
        file.finalize().unwrap();
        self.patch.object(&format!("table {name}"));
        self.preamble.push(format!("files read -resize {name}.wav {name}"));
    }

    /// Plays the lines of `script`, as [`Pd::play`] takes them, and returns the console.
    pub fn play(&self, script: &str) -> Vec<String> {
        self.play_in(Pd::with_library(), script)
    }

    pub fn play_in(&self, host: impl Host, script: &str) -> Vec<String> {
        host.at_rate(self.rate).play(&self.folder, &self.patch, &[self.preamble.clone(), lines(script)].concat())
    }

    /// Plays `script` with DSP on, and returns the first `frames` of the sound.
    pub fn record(&self, frames: usize, script: &str) -> Take {
        self.record_in(Pd::with_library(), frames, script)
    }

    pub fn record_in(&self, host: impl Host, frames: usize, script: &str) -> Take {
        let ms = 200 + 1000 * frames / self.rate as usize;
        let mut console = self.play_in(
            host,
            &format!(
                "left resize {frames}; right resize {frames}; record bang; pd dsp 1; {script}
             {ms} files write -wave -bytes 4 take.wav left right"
            ),
        );
        console.retain(|line| !line.starts_with("take.wav: biggest amplitude"));
        let samples: Vec<_> = hound::WavReader::open(self.folder.path("take.wav"))
            .unwrap()
            .into_samples::<f32>()
            .map(Result::unwrap)
            .collect();
        let side = |first: usize| samples[first..].iter().step_by(2).map(|&sample| sample.into()).collect();
        Take { console, left: side(0), right: side(1) }
    }
}

/// Asserts that no sample is further than `tolerance` from what `expected` gives for its place.
#[track_caller]
pub fn assert_follows(found: &[f64], tolerance: f64, expected: impl Fn(usize) -> f64) {
    for (place, sample) in found.iter().enumerate() {
        assert!((sample - expected(place)).abs() <= tolerance, "sample {place} is {sample}, not {}", expected(place));
    }
}

/// The magnitudes of bins 0 to N/2 of `frame` under `window`, straight from the definition.
pub fn spectrum(frame: &[f64], window: impl Fn(f64) -> f64) -> Vec<f64> {
    let size = frame.len();
    let turns: Vec<_> = (0..size).map(|place| (std::f64::consts::TAU * place as f64 / size as f64).sin_cos()).collect();
    let weighted: Vec<_> =
        frame.iter().enumerate().map(|(place, sample)| sample * window(place as f64 / size as f64)).collect();
    let bin = |k: usize| {
        let terms = weighted.iter().enumerate().map(|(place, sample)| (sample, turns[k * place % size]));
        let (imaginary, real) =
            terms.fold((0.0, 0.0), |sum, (sample, turn)| (sum.0 + sample * turn.0, sum.1 + sample * turn.1));
        f64::hypot(real, imaginary)
    };
    (0..=size / 2).map(bin).collect()
}

pub fn hann(phase: f64) -> f64 {
    if (0.0..1.0).contains(&phase) { (std::f64::consts::PI * phase).sin().powi(2) } else { 0.0 }
}
