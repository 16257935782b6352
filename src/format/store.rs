//! Bytes that can be read in pieces, so that a file need not fit in memory.

use std::borrow::Cow;
use std::ops::Range;

use crate::{Error, Result, limits};

#[doc(hidden)]
pub trait Store: Send + Sync + std::fmt::Debug {
    fn size(&self) -> u64;

    /// `range` lies within the size.
    fn fetch(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>>;

    /// A piece is held to the limit for a file.
    fn read(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>> {
        let length = (range.end - range.start).try_into().unwrap_or(usize::MAX);
        limits::FILE_BYTES.check(length)?;
        let bytes = self.fetch(range)?;
        if bytes.len() != length {
            return Err(Error::Mismatch("The file has changed since it was opened.".into()));
        }
        Ok(bytes)
    }

    fn read_up_to(&self, start: u64, most: usize) -> Result<Cow<'_, [u8]>> {
        self.read(start.min(self.size())..self.size().min(start.saturating_add(most as u64)))
    }

    fn read_all(&self) -> Result<Cow<'_, [u8]>> {
        self.read(0..self.size())
    }
}

impl<Bytes: AsRef<[u8]> + Send + Sync + std::fmt::Debug> Store for Bytes {
    fn size(&self) -> u64 {
        self.as_ref().len() as u64
    }

    fn fetch(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>> {
        Ok(self.as_ref()[range.start as usize..range.end as usize].into())
    }
}
