//! Kaldi's text matrices: an optional key, then rows between `[` and `]`. An archive has several.

use crate::error::{excerpt, some_of};
use crate::format::table::Table;
use crate::format::text;
use crate::{Error, Result};

pub(crate) fn recognises(text: &str) -> bool {
    let Some((_, first)) = text::lines(text).next() else { return false };

    text::fields(first).take(2).any(|field| field == "[")
}

struct Entry<'a> {
    key: &'a str,
    /// Where the rows are in the text.
    body: std::ops::Range<usize>,
}

fn entries(text: &str) -> Result<Vec<Entry<'_>>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(open) = text[at..].find('[').map(|offset| at + offset) {
        let Some(close) = text[open..].find(']').map(|offset| open + offset) else {
            let message = "The matrix that opens here has no closing “]”. Is the file cut short?";
            return Err(Error::at(text::line_at(text, open), message));
        };
        let key = text[at..open].trim().trim_matches(text::is_gap);
        found.push(Entry { key, body: open + 1..close });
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

pub(super) fn read(
    text: &str,
    utterance: Option<&str>,
    all_keys: &mut Vec<String>,
    warnings: &mut Vec<String>,
) -> Result<Table> {
    let entries = entries(text)?;
    all_keys.extend(entries.iter().map(|entry| entry.key.into()));
    let keys = || some_of(entries.iter().map(|entry| entry.key));
    let wanted = |entry: &&Entry| utterance.is_none_or(|key| key == entry.key);
    let entry = entries.iter().find(wanted).ok_or_else(|| {
        Error::option("utterance", format!("one of {}", keys()), excerpt(utterance.unwrap_or("")))
    })?;
    if entries.len() > 1 && utterance.is_none() {
        warnings.push(format!(
            "The archive holds {} utterances ({}). The first was read; the option `utterance` \
             picks another.",
            entries.len(),
            keys()
        ));
    }
    Table::read_bare(&text[entry.body.clone()], text::line_at(text, entry.body.start))
}
