//! Reading a sound file into one channel.

mod decode;

use std::{fs::File, panic::catch_unwind, path::Path};

use decode::{decode, decode_wide};

/// 93 minutes at 48 kHz, which take 1 GiB.
pub(crate) const MAX_FRAMES: usize = 1 << 28;

/// The mean of the channels of a WAV, AIFF or FLAC file, and its sample rate.
pub fn read_sound(path: &Path) -> Result<(Vec<f32>, f64), String> {
    let file = File::open(path).map_err(|cause| cause.to_string())?;
    match catch_unwind(|| decode(file).or_else(|_| decode_wide(path))) {
        Ok(Ok((samples, _))) if samples.len() > MAX_FRAMES => Err(too_long()),
        Ok(Ok((samples, sample_rate))) if !samples.is_empty() && sample_rate >= 100.0 => Ok((samples, sample_rate)),
        Ok(Ok(_)) => Err("it holds no sound".into()),
        _ => Err("it is no WAV, AIFF or FLAC file, or a broken one".into()),
    }
}

pub(crate) fn too_long() -> String {
    format!("it is over the limit of {MAX_FRAMES} samples")
}
