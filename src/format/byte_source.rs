//! Random access to a file's bytes, one chunk (byte range) at a time, so that the file need not fit
//! in memory.

use std::borrow::Cow;
use std::ops::Range;

use crate::{Error, Result, limits};

/// A file that can be read in chunks. Any byte slice is one, and so is a file that JavaScript reads
/// through a callback.
#[doc(hidden)]
pub trait ByteSource: Send + Sync + std::fmt::Debug {
    /// Returns the file's size in bytes.
    fn size(&self) -> u64;

    /// Returns the bytes in `range`, which must lie within the file. Callers use [`Self::read`].
    fn fetch(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>>;

    /// Returns the bytes in `range`. Fails if the range exceeds the size limit for a file in
    /// memory, or if the file has shrunk since it was opened.
    fn read(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>> {
        let length = (range.end - range.start).try_into().unwrap_or(usize::MAX);
        limits::FILE_BYTES.check(length)?;
        let bytes = self.fetch(range)?;
        if bytes.len() != length {
            return Err(Error::Mismatch("The file has changed since it was opened.".into()));
        }
        Ok(bytes)
    }

    /// Returns `max_bytes` bytes from the offset `start`, or fewer if the file ends first.
    fn read_up_to(&self, start: u64, max_bytes: usize) -> Result<Cow<'_, [u8]>> {
        self.read(start.min(self.size())..self.size().min(start.saturating_add(max_bytes as u64)))
    }

    /// Returns the whole file, if it is within the size limit.
    fn read_all(&self) -> Result<Cow<'_, [u8]>> {
        self.read(0..self.size())
    }
}

impl<Bytes: AsRef<[u8]> + Send + Sync + std::fmt::Debug> ByteSource for Bytes {
    fn size(&self) -> u64 {
        self.as_ref().len() as u64
    }

    fn fetch(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>> {
        Ok(self.as_ref()[range.start as usize..range.end as usize].into())
    }
}

/// A file on disk. Each read opens it anew, because a test set may have more files than a process
/// can keep open.
#[cfg(not(target_arch = "wasm32"))]
#[derive(Debug)]
pub(crate) struct DiskFile {
    path: std::path::PathBuf,
    size: u64,
}

#[cfg(not(target_arch = "wasm32"))]
impl DiskFile {
    /// Fails unless the path names a regular file.
    pub fn new(path: &std::path::Path) -> Result<Self> {
        let metadata = path.metadata().ok().filter(std::fs::Metadata::is_file);
        let missing = || Error::Mismatch(format!("There is no file {}.", path.display()));
        Ok(Self { path: path.into(), size: metadata.ok_or_else(missing)?.len() })
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl ByteSource for DiskFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn fetch(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>> {
        use std::io::{Read, Seek, SeekFrom};
        let mut bytes = Vec::with_capacity((range.end - range.start) as usize);
        let outcome = std::fs::File::open(&self.path).and_then(|mut file| {
            file.seek(SeekFrom::Start(range.start))?;
            file.take(range.end - range.start).read_to_end(&mut bytes)
        });
        outcome.map_err(|error| Error::Mismatch(format!("The file could not be read: {error}")))?;
        Ok(bytes.into())
    }
}
