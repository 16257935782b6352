//! Tokens and numbers in turn, from either of Kaldi's two encodings.

use crate::error::excerpt;
use crate::{Error, Result};

pub(super) struct Values<'a> {
    rest: &'a [u8],
    pub is_binary: bool,
}

pub(super) fn damaged(what: impl std::fmt::Display) -> Error {
    Error::syntax(format!("The Kaldi model is damaged or cut short: {what}."))
}

impl<'a> Values<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        match bytes.strip_prefix(b"\0B") {
            Some(rest) => Self { rest, is_binary: true },
            None => Self {
                rest: bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes),
                is_binary: false,
            },
        }
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let (taken, rest) =
            self.rest.split_at_checked(count).ok_or_else(|| damaged("it ends too soon"))?;
        self.rest = rest;
        Ok(taken)
    }

    pub fn token(&mut self) -> Result<&'a str> {
        self.rest = self.rest.trim_ascii_start();
        let length = self.rest.iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
        let token = self.take(length.max(1))?;
        self.rest = self.rest.get(1..).unwrap_or_default();
        std::str::from_utf8(token).map_err(|_| damaged("a token is not text"))
    }

    /// Takes the next token if it is this one.
    pub fn skip(&mut self, wanted: &str) -> bool {
        let before = self.rest;
        let is_there = self.token().is_ok_and(|token| token == wanted);
        if !is_there {
            self.rest = before;
        }
        is_there
    }

    pub fn expect(&mut self, wanted: &str) -> Result<()> {
        match self.token()? {
            token if token == wanted => Ok(()),
            token => Err(damaged(format!("{wanted} should stand where “{}” does", excerpt(token)))),
        }
    }

    fn bare_integer(&mut self) -> Result<i32> {
        Ok(i32::from_le_bytes(self.take(4)?.try_into().expect("four were taken")))
    }

    fn expect_size(&mut self) -> Result<()> {
        if self.take(1)? == [4] { Ok(()) } else { Err(damaged("an integer has not 4 bytes")) }
    }

    pub fn integer(&mut self) -> Result<i32> {
        if self.is_binary {
            return self.expect_size().and_then(|()| self.bare_integer());
        }
        let token = self.token()?;
        token.parse().map_err(|_| damaged(format!("“{}” is no integer", excerpt(token))))
    }

    pub fn index(&mut self) -> Result<u32> {
        let value = self.integer()?;
        value.try_into().map_err(|_| damaged(format!("{value} is no count or index")))
    }

    pub fn skip_float(&mut self) -> Result<()> {
        if !self.is_binary {
            return self.token().map(drop);
        }
        match self.take(1)?[0] {
            size @ (4 | 8) => self.take(size.into()).map(drop),
            _ => Err(damaged("a probability has neither 4 nor 8 bytes")),
        }
    }

    /// Only the binary encoding has these.
    pub fn vector(&mut self) -> Result<Vec<i32>> {
        (0..self.index()?).map(|_| self.bare_integer()).collect()
    }
}
