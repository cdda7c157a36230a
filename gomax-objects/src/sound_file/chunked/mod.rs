//! Files with a header and then one run of sound data: WAV, AIFF, CAF and AU. This module finds that run.

pub mod aiff;
pub mod au;
mod blocks;
pub mod caf;
pub mod wav;

use std::ops::Range;

use super::{
    HEAD_BYTES, Result,
    mixdown::Fault,
    source::{Endian, Source},
    tags,
};

/// No header has nearly so many.
const MAX_CHUNKS: usize = 10_000;

/// How a format writes the header of a chunk.
#[derive(Clone, Copy)]
struct Syntax {
    endian: Endian,
    id_bytes: usize,
    size_bytes: usize,
    size_counts_header: bool,
    alignment: u64,
}

#[derive(Clone, Copy)]
struct Chunk {
    id: [u8; 4],
    start: u64,
    /// As its header gives it.
    size: u64,
}

impl Chunk {
    fn end(&self) -> u64 {
        self.start.saturating_add(self.size)
    }

    /// Without the first so many bytes.
    fn after(self, bytes: u64) -> Self {
        Self { start: self.start + bytes, size: self.size.saturating_sub(bytes), ..self }
    }

    /// The start of its content, which must have at least `least` bytes.
    fn fields(&self, source: &Source, least: usize) -> Option<Vec<u8>> {
        source.read(self.start..self.end().min(self.start + 64)).ok().filter(|fields| fields.len() >= least)
    }
}

fn find(chunks: &[Chunk], id: &[u8; 4]) -> Option<Chunk> {
    chunks.iter().find(|chunk| chunk.id == *id).copied()
}

impl Syntax {
    /// That of RIFF, and of AIFF.
    const fn iff(endian: Endian) -> Self {
        Self { endian, id_bytes: 4, size_bytes: 4, size_counts_header: false, alignment: 2 }
    }

    fn header_bytes(self) -> usize {
        self.id_bytes + self.size_bytes
    }

    /// The chunk whose header starts `bytes`, which are at `offset` in the file.
    fn parse(self, bytes: &[u8], offset: u64) -> Option<Chunk> {
        let header = bytes.get(..self.header_bytes())?;
        let id = *header.first_chunk::<4>().filter(|id| id.iter().all(|byte| matches!(byte, b' '..=b'~')))?;
        let own_bytes = if self.size_counts_header { header.len() as u64 } else { 0 };
        let size = self.endian.number(&header[self.id_bytes..]).saturating_sub(own_bytes);
        Some(Chunk { id, start: offset + header.len() as u64, size })
    }

    /// The chunk after one that ends at `end`. Some programs leave out the padding between them.
    fn chunk_after(self, source: &Source, end: u64, size: u64) -> Option<Chunk> {
        let at = |offset: u64| self.parse(&source.read(offset..offset.saturating_add(24)).ok()?, offset);
        let padded = at(end.saturating_add(size.wrapping_neg() % self.alignment));
        let is_needed = |chunk: &Chunk| matches!(&chunk.id, b"fmt " | b"data" | b"COMM" | b"SSND");
        let fits = |chunk: &Chunk| chunk.end() <= source.len();
        let candidates = || [padded, at(end)].into_iter().flatten();
        candidates().find(is_needed).or_else(|| candidates().find(fits)).or(padded)
    }

    /// The chunks from `offset` on. The size of the whole file's own chunk is too often wrong to be heeded.
    fn chunks(self, source: &Source, offset: u64) -> Vec<Chunk> {
        let next = |chunk: &Chunk| self.chunk_after(source, chunk.end(), chunk.size);
        std::iter::successors(self.chunk_after(source, offset, 0), next).take(MAX_CHUNKS).collect()
    }

    /// Where the sound of the chunk `data` lies. `file_size` is what the header gives for the whole file.
    fn locate(self, source: &Source, data: &Chunk, file_size: Option<u64>) -> Result<Data> {
        if let Some(range) = between_headers(source, data.start)? {
            return Ok(Data { range, is_stated: false, fault: None });
        }
        let stated = Data { range: data.start..data.end(), is_stated: true, fault: None };
        if data.end() > source.len() {
            return if is_placeholder(data.size) { self.to_the_end(source, data.start) } else { Ok(stated) };
        }
        let next = self.chunk_after(source, data.end(), data.size);
        if next.is_some_and(|chunk| chunk.end() <= source.len() + 1) || source.len() - data.end() < 8 {
            return Ok(stated);
        }
        if data.size == 0 {
            return self.to_the_end(source, data.start);
        }
        if tags::is_trailer(&source.read(data.end()..data.end() + HEAD_BYTES)?) {
            return Ok(stated);
        }
        if file_size == Some(source.len()) {
            return Ok(Data { fault: Some(Fault::LongerThanStated), ..self.to_the_end(source, data.start)? });
        }
        Ok(Data { fault: Some(Fault::Uncounted), ..stated })
    }

    /// Sound of no stated length goes on to the end of the file, or to the tags there.
    fn to_the_end(self, source: &Source, start: u64) -> Result<Data> {
        let offset = source.len().saturating_sub(HEAD_BYTES).max(start);
        let mut tail = source.read(offset..source.len())?;
        if let Some(tag) = tail.len().checked_sub(tags::ID3V1_BYTES).filter(|&tag| tail[tag..].starts_with(b"TAG")) {
            tail.truncate(tag);
        }
        for index in (0..tail.len()).rev() {
            let is_last = |chunk: Chunk| (tail.len() as u64).abs_diff(chunk.end()) <= 1;
            let is_tag = matches!(tail[index..].first_chunk(), Some(b"LIST" | b"id3 " | b"ID3 " | b"cue "));
            if is_tag && self.parse(&tail[index..], index as u64).is_some_and(is_last) {
                tail.truncate(index);
            }
        }
        Ok(Data { range: start..offset + tail.len() as u64, is_stated: false, fault: None })
    }
}

/// A program that writes to a pipe cannot know the size, and gives about the largest that it can.
fn is_placeholder(size: u64) -> bool {
    matches!(size, 0x7eff_0000..=0x7f00_0100 | 0x7ff0_0000..=0x8000_0100 | 0xfff0_0000..=0xffff_ffff) || size >= 1 << 62
}

/// Where the sound data are. The range goes past the end of a file that is cut short.
struct Data {
    range: Range<u64>,
    /// Whether the header gave their length.
    is_stated: bool,
    fault: Option<Fault>,
}

/// The sound of a file that libsndfile wrote to a pipe, where each attempt to correct the header has added a copy.
fn between_headers(source: &Source, header_bytes: u64) -> Result<Option<Range<u64>>> {
    let signature = source.read(0..4)?;
    let is_header = |offset: u64| source.read(offset..offset + 4).map(|bytes| bytes == signature);
    if source.len() < 2 * header_bytes || !is_header(header_bytes)? {
        return Ok(None);
    }
    let (start, last) = (2 * header_bytes, source.len() - header_bytes);
    Ok(Some(start..if last >= start && is_header(last)? { last } else { source.len() }))
}

/// The start of the sound data, for guesses at what a header does not tell.
fn excerpt(source: &Source, data: &Data) -> Result<Vec<u8>> {
    source.read(data.range.start..data.range.end.min(data.range.start + (1 << 20)))
}
