//! Kaldi's text matrices: an optional key, then rows between `[` and `]`. An archive has several.

use std::ops::Range;

use crate::error::excerpt;
use crate::format::store::Store;
use crate::format::table::Table;
use crate::format::text;
use crate::{Error, Result};

pub(crate) fn recognises(text: &str) -> bool {
    let Some((_, first)) = text::lines(text).next() else { return false };

    text::fields(first).take(2).any(|field| field == "[")
}

struct Entry {
    key: String,
    line: u32,
    /// Where the rows are in the text.
    body: Range<usize>,
}

fn entries(text: &str) -> Result<Vec<Entry>> {
    let (mut found, mut at, mut line) = (Vec::new(), 0, 1);
    while let Some(open) = text[at..].find('[').map(|offset| at + offset) {
        let Some(close) = text[open..].find(']').map(|offset| open + offset) else {
            let message = "The matrix that opens here has no closing “]”. Is the file cut short?";
            return Err(Error::at(text::line_at(text, open), message));
        };
        let key = text[at..open].trim().trim_matches(text::is_gap);
        found.push(Entry {
            key: key.into(),
            line: line + text::line_at(&text[at..], open - at) - 1,
            body: open + 1..close,
        });
        line += text::line_at(&text[at..], close - at) - 1;
        at = close + 1;
    }
    match text::lines(&text[at..]).next() {
        Some((line, stray)) => Err(Error::at(
            text::line_at(text, at) + line - 1,
            format!("“{}” stands outside any matrix.", excerpt(stray.trim())),
        )),
        None => Ok(found),
    }
}

/// The key and the place of each entry, or of the first few, of an archive too large to hold.
pub(crate) fn entries_in_store(
    store: &dyn Store,
    most: usize,
) -> Result<Vec<(String, Range<u64>)>> {
    const CHUNK_BYTES: usize = 4 << 20;
    const KEY_BYTES: usize = 1000;
    let (mut found, mut start, mut at) = (Vec::new(), 0, 0);
    let key_at = |start| {
        let head = store.read_up_to(start, KEY_BYTES)?;
        let key = head.split(|&byte| byte == b'[').next().unwrap_or_default();
        Ok::<_, Error>(String::from_utf8_lossy(key).trim().trim_matches(text::is_gap).to_owned())
    };
    while at < store.size() && found.len() < most {
        let chunk = store.read_up_to(at, CHUNK_BYTES)?;
        for offset in (0..chunk.len()).filter(|&offset| chunk[offset] == b']') {
            let end = at + offset as u64 + 1;
            found.push((key_at(start)?, start..end));
            start = end;
        }
        at += chunk.len() as u64;
    }
    match key_at(start)? {
        key if key.is_empty() || at < store.size() => Ok(found),
        key => Err(Error::syntax(format!(
            "The matrix “{}” has no closing “]”. Is the file cut short?",
            excerpt(&key)
        ))),
    }
}

pub(crate) struct Archive {
    text: String,
    entries: Vec<Entry>,
}

impl Archive {
    pub fn read(text: String) -> Result<Self> {
        Ok(Self { entries: entries(&text)?, text })
    }

    pub fn keys(&self) -> Vec<String> {
        self.entries.iter().map(|entry| entry.key.clone()).collect()
    }

    pub fn table(&self, index: usize) -> Result<Table> {
        let Entry { body, line, .. } = &self.entries[index];
        Table::read_bare(&self.text[body.clone()], *line)
    }
}
