//! The bytes of a file, and the numbers in them.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    ops::Range,
    path::Path,
};

use super::Result;

/// A file, less any tags at its start.
pub struct Source {
    file: File,
    range: Range<u64>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self> {
        let open = || {
            let file = File::open(path)?;
            Ok(Self { range: 0..file.metadata()?.len(), file })
        };
        open().map_err(|cause: io::Error| cause.to_string())
    }

    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// Makes the file start so many bytes later.
    pub fn skip(&mut self, bytes: u64) {
        self.range.start += bytes.min(self.len());
    }

    /// As much of `range` as the file has.
    pub fn read(&self, range: Range<u64>) -> Result<Vec<u8>> {
        let (start, end) = (range.start.min(self.len()), range.end.min(self.len()));
        let (count, mut bytes, mut file) = (end.saturating_sub(start), Vec::new(), &self.file);
        bytes.try_reserve_exact(count.try_into().unwrap_or(usize::MAX)).map_err(|_| "it does not fit in memory")?;
        file.seek(SeekFrom::Start(self.range.start + start))
            .and_then(|_| file.take(count).read_to_end(&mut bytes))
            .map_err(|cause| cause.to_string())?;
        Ok(bytes)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Endian {
    Little,
    Big,
}

impl Endian {
    /// The unsigned number in up to eight bytes.
    pub fn number(self, bytes: &[u8]) -> u64 {
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        match self {
            Self::Little => bytes.iter().rfold(0, append),
            Self::Big => bytes.iter().fold(0, append),
        }
    }
}
