//! Reads Kaldi's text matrices, each an optional key and then rows between brackets. An archive has
//! one such entry for each utterance.
//!
//! ```text
//! utt1 [
//!   -1.2 -0.4
//!   -0.9 -0.6 ]
//! ```

use std::ops::Range;

use super::Entries;
use crate::error::excerpt;
use crate::format::byte_source::ByteSource;
use crate::format::table::Table;
use crate::format::text;
use crate::{Error, Result};

/// Returns whether the first line opens a matrix, with or without a key.
pub(crate) fn recognises(text: &str) -> bool {
    let Some((_, first)) = text::lines(text).next() else { return false };

    text::fields(first).take(2).any(|field| field == "[")
}

/// The location of one matrix in the text.
struct MatrixLocation {
    key: String,
    /// The line of the opening bracket, counted from 1.
    line: u32,
    /// The byte range between the brackets.
    body: Range<usize>,
}

/// Locates every matrix in the text, without parsing its numbers.
fn find_entries(text: &str) -> Result<Vec<MatrixLocation>> {
    let mut entries = Vec::new();
    let mut position = 0;
    let mut line = 1;
    while let Some(open) = text[position..].find('[').map(|offset| position + offset) {
        let Some(close) = text[open..].find(']').map(|offset| open + offset) else {
            let message = "The matrix that opens here has no closing “]”. Is the file cut short?";
            return Err(Error::syntax_at(text::line_at(text, open), message));
        };
        let key = text[position..open].trim().trim_matches(text::is_inline_space);
        entries.push(MatrixLocation {
            key: key.into(),
            line: line + text::line_at(&text[position..], open - position) - 1,
            body: open + 1..close,
        });
        line += text::line_at(&text[position..], close - position) - 1;
        position = close + 1;
    }
    match text::lines(&text[position..]).next() {
        Some((line, trailing_text)) => Err(Error::syntax_at(
            text::line_at(text, position) + line - 1,
            format!("“{}” stands outside any matrix.", excerpt(trailing_text.trim())),
        )),
        None => Ok(entries),
    }
}

/// Returns the key and the byte range of each entry of an archive that is too large to hold in
/// memory. Reads a chunk of bytes at a time, and stops after the chunk in which the count reaches
/// `enough_entries`.
pub(crate) fn scan_entries(source: &dyn ByteSource, enough_entries: usize) -> Result<Entries> {
    const CHUNK_BYTES: usize = 4 << 20;
    /// How many bytes at the start of an entry are searched for its key.
    const KEY_BYTES: usize = 1000;
    let mut entries = Vec::new();
    // `start` is where the current entry begins, and `position` is where the next chunk begins.
    let mut start = 0;
    let mut position = 0;
    let key_at = |start| {
        let head = source.read_up_to(start, KEY_BYTES)?;
        let key = head.split(|&byte| byte == b'[').next().unwrap_or_default();
        Ok::<_, Error>(
            String::from_utf8_lossy(key).trim().trim_matches(text::is_inline_space).to_owned(),
        )
    };
    while position < source.size() && entries.len() < enough_entries {
        let chunk = source.read_up_to(position, CHUNK_BYTES)?;
        for offset in (0..chunk.len()).filter(|&offset| chunk[offset] == b']') {
            let end = position + offset as u64 + 1;
            entries.push((key_at(start)?, start..end));
            start = end;
        }
        position += chunk.len() as u64;
    }
    // Once the whole file is scanned, any text after the last `]` is an unclosed matrix.
    let key = excerpt(&key_at(start)?);
    let damage = (!key.is_empty() && position >= source.size()).then(|| {
        Error::syntax(format!("The matrix “{key}” has no closing “]”. Is the file cut short?"))
    });
    Ok(Entries { ranges: entries, damage })
}

/// An archive that is held in memory. Each matrix is parsed only when it is asked for.
pub(crate) struct Archive {
    text: String,
    entries: Vec<MatrixLocation>,
}

impl Archive {
    /// Locates the matrices in `text`. Fails if a bracket is not closed, or text follows the last
    /// matrix.
    pub fn read(text: String) -> Result<Self> {
        Ok(Self { entries: find_entries(&text)?, text })
    }

    pub fn keys(&self) -> Vec<String> {
        self.entries.iter().map(|entry| entry.key.clone()).collect()
    }

    /// Parses the matrix at `index`.
    pub fn table(&self, index: usize) -> Result<Table> {
        let MatrixLocation { body, line, .. } = &self.entries[index];
        Table::read_numbers_only(&self.text[body.clone()], *line)
    }
}
