//! Reading values in turn, never past the end.

use std::borrow::Cow;

use crate::format::text::from_windows_1252;
use crate::{Error, Result};

pub(super) struct Bytes<'a> {
    all: &'a [u8],
    at: usize,
}

impl<'a> Bytes<'a> {
    pub fn new(all: &'a [u8]) -> Self {
        Self { all, at: 0 }
    }

    pub fn remaining(&self) -> usize {
        self.all.len() - self.at
    }

    pub fn damaged(&self, what: impl std::fmt::Display) -> Error {
        Error::syntax(format!(
            "The OpenFst file is damaged or cut short at byte {}: {what}.",
            self.at
        ))
    }

    pub fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let taken =
            self.all[self.at..].first_chunk().ok_or_else(|| self.damaged("it ends here"))?;
        self.at += N;
        Ok(*taken)
    }

    pub fn i32(&mut self) -> Result<i32> {
        self.take().map(i32::from_le_bytes)
    }

    pub fn i64(&mut self) -> Result<i64> {
        self.take().map(i64::from_le_bytes)
    }

    /// A count of things of at least `size` bytes each, if that many can follow.
    pub fn fitting(&self, count: i64, size: usize, things: &str) -> Result<usize> {
        let fits = usize::try_from(count).ok().filter(|&count| count <= self.remaining() / size);
        fits.ok_or_else(|| {
            self.damaged(format!(
                "{count} {things} cannot fit in the {} bytes left",
                self.remaining()
            ))
        })
    }

    /// It is borrowed if it is UTF-8, and else taken as Windows-1252.
    pub fn string(&mut self) -> Result<Cow<'a, str>> {
        let length = self.i32()?;
        let length = self.fitting(length.into(), 1, "letters")?;
        self.at += length;
        let bytes = &self.all[self.at - length..self.at];
        Ok(std::str::from_utf8(bytes)
            .map_or_else(|_| bytes.iter().copied().map(from_windows_1252).collect(), Cow::Borrowed))
    }

    pub fn align(&mut self) {
        self.at = self.at.next_multiple_of(16).min(self.all.len());
    }
}
