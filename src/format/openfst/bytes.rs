//! A bounds-checked cursor that reads the little-endian values of an OpenFst binary file in order.

use std::borrow::Cow;

use crate::format::encoding::from_windows_1252;
use crate::{Error, Result};

/// A file's bytes and the offset of the next byte to read.
pub(super) struct ByteReader<'a> {
    file: &'a [u8],
    offset: usize,
}

impl<'a> ByteReader<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        Self { file, offset: 0 }
    }

    /// Returns the number of bytes that have not been read.
    pub fn remaining(&self) -> usize {
        self.file.len() - self.offset
    }

    /// Returns the error for a file that cannot be parsed at the current offset.
    pub fn damaged(&self, reason: impl std::fmt::Display) -> Error {
        Error::syntax(format!(
            "The OpenFst file is damaged or cut short at byte {}: {reason}.",
            self.offset
        ))
    }

    /// Reads `N` bytes.
    pub fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let taken =
            self.file[self.offset..].first_chunk().ok_or_else(|| self.damaged("it ends here"))?;
        self.offset += N;
        Ok(*taken)
    }

    pub fn i32(&mut self) -> Result<i32> {
        self.take().map(i32::from_le_bytes)
    }

    pub fn i64(&mut self) -> Result<i64> {
        self.take().map(i64::from_le_bytes)
    }

    /// Returns `count` if that many items of `item_bytes` bytes each fit in the rest of the file,
    /// and fails otherwise. This keeps a damaged count from causing a huge allocation. `noun` names
    /// the items in the message.
    pub fn check_count(&self, count: i64, item_bytes: usize, noun: &str) -> Result<usize> {
        let fits =
            usize::try_from(count).ok().filter(|&count| count <= self.remaining() / item_bytes);
        fits.ok_or_else(|| {
            self.damaged(format!(
                "{count} {noun} cannot fit in the {} bytes left",
                self.remaining()
            ))
        })
    }

    /// Reads a string: a 32-bit length and then the bytes. UTF-8 is borrowed, and anything else is
    /// decoded as Windows-1252 into an owned string.
    pub fn string(&mut self) -> Result<Cow<'a, str>> {
        let length = self.i32()?;
        let length = self.check_count(length.into(), 1, "letters")?;
        self.offset += length;
        let bytes = &self.file[self.offset - length..self.offset];
        Ok(std::str::from_utf8(bytes)
            .map_or_else(|_| bytes.iter().copied().map(from_windows_1252).collect(), Cow::Borrowed))
    }

    /// Skips to the next multiple of 16 bytes, as the sections of an aligned `const` FST require.
    pub fn align(&mut self) {
        self.offset = self.offset.next_multiple_of(16).min(self.file.len());
    }
}
