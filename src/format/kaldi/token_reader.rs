//! Reads the tokens and numbers of a Kaldi model one after another, from Kaldi's text or binary
//! encoding. A token here is a word that ends at whitespace, such as `<Topology>`.

use crate::error::excerpt;
use crate::{Error, Result};

/// A cursor over the bytes of a Kaldi model.
pub(super) struct TokenReader<'a> {
    /// The bytes that have not been read yet.
    rest: &'a [u8],
    pub is_binary: bool,
}

/// Returns the error for a model that cannot be parsed.
pub(super) fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::syntax(format!("The Kaldi model is damaged or cut short: {reason}."))
}

impl<'a> TokenReader<'a> {
    /// Starts reading after the binary marker `\0B`, or after a text file's UTF-8 byte-order mark.
    pub fn new(bytes: &'a [u8]) -> Self {
        match bytes.strip_prefix(b"\0B") {
            Some(rest) => Self { rest, is_binary: true },
            None => Self {
                rest: bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes),
                is_binary: false,
            },
        }
    }

    /// Reads `count` bytes.
    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let (taken, rest) =
            self.rest.split_at_checked(count).ok_or_else(|| damaged("it ends too soon"))?;
        self.rest = rest;
        Ok(taken)
    }

    /// Reads the next token, and the one whitespace byte that ends it.
    pub fn token(&mut self) -> Result<&'a str> {
        self.rest = self.rest.trim_ascii_start();
        let length = self.rest.iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
        // Asking for at least one byte makes this fail at the end of the file.
        let token = self.take(length.max(1))?;
        self.rest = self.rest.get(1..).unwrap_or_default();
        std::str::from_utf8(token).map_err(|_| damaged("a token is not text"))
    }

    /// Consumes the next token if it equals `expected`, and returns whether it did.
    pub fn skip_if_next(&mut self, expected: &str) -> bool {
        let before = self.rest;
        let is_there = self.token().is_ok_and(|token| token == expected);
        if !is_there {
            self.rest = before;
        }
        is_there
    }

    /// Consumes the next token, and fails unless it equals `expected`.
    pub fn expect(&mut self, expected: &str) -> Result<()> {
        match self.token()? {
            token if token == expected => Ok(()),
            token => {
                Err(damaged(format!("{expected} should stand where “{}” does", excerpt(token))))
            }
        }
    }

    /// Reads a binary 32-bit integer that has no size byte before it.
    fn bare_integer(&mut self) -> Result<i32> {
        Ok(i32::from_le_bytes(self.take(4)?.try_into().expect("four were taken")))
    }

    /// Consumes the byte that gives a binary integer's size, which must be 4.
    fn expect_size(&mut self) -> Result<()> {
        if self.take(1)? == [4] { Ok(()) } else { Err(damaged("an integer has not 4 bytes")) }
    }

    /// Reads a signed 32-bit integer.
    pub fn integer(&mut self) -> Result<i32> {
        if self.is_binary {
            return self.expect_size().and_then(|()| self.bare_integer());
        }
        let token = self.token()?;
        token.parse().map_err(|_| damaged(format!("“{}” is no integer", excerpt(token))))
    }

    /// Reads a count or an index: an integer that must not be negative.
    pub fn index(&mut self) -> Result<u32> {
        let value = self.integer()?;
        value.try_into().map_err(|_| damaged(format!("{value} is no count or index")))
    }

    /// Skips a floating-point number of either precision.
    pub fn skip_float(&mut self) -> Result<()> {
        if !self.is_binary {
            return self.token().map(drop);
        }
        match self.take(1)?[0] {
            size @ (4 | 8) => self.take(size.into()).map(drop),
            _ => Err(damaged("a probability has neither 4 nor 8 bytes")),
        }
    }

    /// Reads a vector of integers. Only the binary encoding has these.
    pub fn vector(&mut self) -> Result<Vec<i32>> {
        (0..self.index()?).map(|_| self.bare_integer()).collect()
    }
}

/// Returns whether the first token is `<TransitionModel>`, as in every Kaldi acoustic model.
pub(crate) fn begins_with_transition_model(bytes: &[u8]) -> bool {
    TokenReader::new(&bytes[..bytes.len().min(100)]).skip_if_next("<TransitionModel>")
}
