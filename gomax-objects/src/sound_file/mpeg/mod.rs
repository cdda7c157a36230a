//! MP3, and the other two layers of MPEG audio.

mod frame;

use frame::{Frame, Summary};
use symphonia::core::{
    checksum::Crc16AnsiLe,
    codecs::audio::{
        AudioCodecParameters,
        well_known::{CODEC_ID_MP1, CODEC_ID_MP2, CODEC_ID_MP3},
    },
    io::Monitor,
};

use super::{
    Result, check_length,
    mixdown::{Fault, Mixdown, decoder, packet},
    tags,
};

/// MPEG audio has no signature. It is known by frames that fill most of the `head` of a file.
pub fn is_in(head: &[u8]) -> bool {
    let (frames, _) = frame::split(head);
    let other_bytes: usize = frames.iter().flat_map(|frame| frame.junk).filter(|&&byte| byte != 0).count();
    frames.iter().map(|frame| frame.bytes.len()).sum::<usize>() > other_bytes
        && (frames.len() > 2 || frames[0].junk.is_empty())
}

pub fn decode(bytes: &[u8], mixdown: &mut Mixdown) -> Result {
    let (frames, rest) = frame::split(bytes);
    check_length(frames.iter().map(|frame| frame.format.samples).sum())?;
    let has_broken_end = !tags::is_trailer(rest);
    // Files that have been joined are decoded one by one.
    for stream in frames.chunk_by(|before, frame| before.format == frame.format && frame.summary().is_none()) {
        if !mixdown.begin(stream[0].format.sample_rate as f64)? {
            return Ok(());
        }
        if stream[0].junk.iter().any(|&byte| byte != 0) {
            mixdown.note(Fault::Junk);
        }
        match stream[0].summary() {
            Some(summary) => decode_stream(&stream[1..], &summary, has_broken_end, mixdown)?,
            None => decode_stream(stream, &Summary::default(), has_broken_end, mixdown)?,
        }
    }
    let is_counted =
        frames.first().and_then(Frame::summary).and_then(|it| it.frames) == Some(frames.len().saturating_sub(1) as u64);
    if has_broken_end && !is_counted {
        mixdown.note(Fault::CutShort);
    }
    Ok(())
}

fn decode_stream(frames: &[Frame<'_>], summary: &Summary, has_broken_end: bool, mixdown: &mut Mixdown) -> Result {
    let Some(format) = frames.first().map(|frame| frame.format) else {
        mixdown.note(Fault::CutShort);
        return Ok(());
    };
    if format.layer == 2 && format.is_mono && frames[0].bytes_a_second > 192_000 / 8 {
        return Err("it is MP2 in mono at over 192 kbit/s, which the standard forbids and cannot be decoded".into());
    }
    let mut parameters = AudioCodecParameters::new();
    parameters.for_codec([CODEC_ID_MP1, CODEC_ID_MP2, CODEC_ID_MP3][format.layer - 1]);
    let (mut decoder, mut checksum) = (decoder(&parameters, Default::default())?, Crc16AnsiLe::new(0));

    // Frames have no numbers. How many a hole has swallowed follows from their count, or else from a constant rate.
    let holes = frames.iter().filter(|frame| !frame.junk.is_empty()).count();
    let missing = summary.frames.and_then(|count| count.checked_sub(frames.len() as u64));
    let is_constant = frames.iter().all(|frame| frame.bytes_a_second == frames[0].bytes_a_second);
    let lost_before = |frame: &Frame<'_>| match missing {
        Some(0) => Some(0),
        Some(count) if holes == 1 && !has_broken_end => Some(count),
        _ => {
            let frame_bytes = (frame.bytes_a_second as u64 * format.samples) as f64 / format.sample_rate as f64;
            is_constant.then(|| (frame.junk.len() as f64 / frame_bytes).round() as u64)
        }
    };

    let start = mixdown.len();
    for (index, frame) in frames.iter().enumerate() {
        if !frame.junk.is_empty() && (index > 0 || summary.frames.is_some()) {
            match lost_before(frame) {
                Some(0) => mixdown.note(Fault::Junk),
                Some(count) => {
                    // The damage began in the frame before, and later frames may lean on the data of lost ones.
                    let spoilt = format.samples.min(mixdown.len() - start);
                    mixdown.truncate(mixdown.len() - spoilt);
                    mixdown.add_gap(spoilt + count * format.samples)?;
                    decoder.reset();
                }
                None => {
                    mixdown.remove(start, summary.delay);
                    mixdown.note(Fault::LostTime);
                    return Ok(());
                }
            }
        }
        checksum.process_buf_bytes(frame.bytes);
        mixdown.decode(&mut *decoder, &packet(frame.bytes, format.samples))?;
    }

    let (found, stated) = (mixdown.len() - start, summary.frames.map(|count| count * format.samples));
    if stated == Some(found) {
        mixdown.truncate(start + found.saturating_sub(summary.padding));
    }
    mixdown.remove(start, summary.delay);
    // Some encoders count the summary's own frame.
    if stated.is_some_and(|stated| found + format.samples * u64::from(summary.delay == 0) < stated) {
        mixdown.note(Fault::CutShort);
    } else if stated == Some(found) && summary.checksum.is_some_and(|stated| stated != checksum.crc()) {
        mixdown.note(Fault::WrongChecksum);
    }
    Ok(())
}
