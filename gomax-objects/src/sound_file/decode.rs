//! From a file's packets to samples.

use std::{fs::File, path::Path};

use gomax_dsp::delay::clean;
use symphonia::core::{errors::Error, formats::TrackType, io::MediaSourceStream};

use super::MAX_FRAMES;

/// A file that is cut short gives what it has.
pub(super) fn decode(file: File) -> Result<(Vec<f32>, f64), Error> {
    let stream = MediaSourceStream::new(Box::new(file), Default::default());
    let mut format =
        symphonia::default::get_probe().probe(&Default::default(), stream, Default::default(), Default::default())?;
    let track = format.default_track(TrackType::Audio).and_then(|track| track.codec_params.as_ref()?.audio());
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(track.ok_or(Error::Unsupported("no sound"))?, &Default::default())?;
    let (mut samples, mut packet_samples, mut sample_rate) = (Vec::new(), Vec::<f32>::new(), 0);
    while let Ok(Some(packet)) = format.next_packet()
        && samples.len() <= MAX_FRAMES
    {
        let Ok(sound) = decoder.decode(&packet) else { continue };
        sound.copy_to_vec_interleaved(&mut packet_samples);
        let channels = sound.num_planes().max(1);
        samples.extend(packet_samples.chunks_exact(channels).map(mean));
        sample_rate = sound.spec().rate();
    }
    Ok((samples, sample_rate.into()))
}

/// Symphonia takes no more channels than there are named places for speakers.
pub(super) fn decode_wide(path: &Path) -> hound::Result<(Vec<f32>, f64)> {
    let mut file = hound::WavReader::open(path)?;
    let (format, mut samples, mut frame) = (file.spec(), Vec::new(), Vec::new());
    let scale = 0.5_f32.powi(i32::from(format.bits_per_sample) - 1);
    let values: Box<dyn Iterator<Item = f32>> = match format.sample_format {
        hound::SampleFormat::Float => Box::new(file.samples().map_while(Result::ok)),
        hound::SampleFormat::Int => Box::new(file.samples::<i32>().map_while(|it| Some(it.ok()? as f32 * scale))),
    };
    for value in values.take((MAX_FRAMES + 1).saturating_mul(format.channels.into())) {
        frame.push(value);
        if frame.len() == format.channels.into() {
            samples.push(mean(&frame));
            frame.clear();
        }
    }
    Ok((samples, format.sample_rate.into()))
}

fn mean(frame: &[f32]) -> f32 {
    clean(frame.iter().sum::<f32>() / frame.len() as f32)
}
