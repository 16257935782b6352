//! Reads transcripts from JSON. That is an object from keys to texts, or a collection of *records*:
//! objects with a field of text, and a key in another field. The records may stand one on each line,
//! as in NeMo's and WeNet's manifests, or in an array, or under their keys, as in SpeechBrain's.

use super::Entry;
use super::keys::UtteranceKeys;
use super::sheet::{Row, key_column, text_rank};
use crate::format::json::{Document, Value};
use crate::format::text;

/// Returns whether a value of the text `json` is `null`, which stands for no transcript. A
/// [`Document`] does not tell that from the word "null", so the text has to.
fn is_null(value: &Value, json: &str) -> bool {
    value.text().is_some_and(|text| text == "null") && !json.contains("\"null\"")
}

/// The records that have been read so far, as a table.
#[derive(Default)]
struct Records {
    /// The names of the fields that may hold a key.
    fields: Vec<String>,
    /// Each record's values of `fields`.
    rows: Vec<Row<'static>>,
    texts: Vec<String>,
}

impl Records {
    /// Adds `value` if it is a record, and otherwise the records inside it. `key` is the key under
    /// which the value stands in its parent, and `json` is the whole text.
    fn collect(&mut self, key: &str, value: Value, json: &str) {
        for item in value.items().unwrap_or_default() {
            self.collect("", item, json);
        }
        let entries = value.entries().unwrap_or_default();
        let texts = entries.iter().filter_map(|(name, value)| {
            Some((text_rank(name)?, value.text().filter(|_| !is_null(value, json))?))
        });
        let Some((_, text)) = texts.min_by_key(|(rank, _)| *rank) else {
            return entries.iter().for_each(|(key, value)| self.collect(key, *value, json));
        };
        let others = entries.iter().filter(|(name, _)| text_rank(name).is_none());
        // Hugging Face's datasets put the path inside an object.
        let scalar = |value: &Value| {
            value
                .text()
                .or_else(|| value.entries()?.iter().find(|(name, _)| name == "path")?.1.text())
        };
        let scalars = others.filter_map(|(name, value)| Some((name.as_str(), scalar(value)?)));
        let mut row = Row::new();
        for (name, cell) in scalars.chain([("", key.into())]).filter(|(_, cell)| !cell.is_empty()) {
            let column = self.fields.iter().position(|field| field == name).unwrap_or_else(|| {
                self.fields.push(name.into());
                self.fields.len() - 1
            });
            row.resize(row.len().max(column + 1), "".into());
            row[column] = cell.into();
        }
        self.rows.push(row);
        self.texts.push(text);
    }

    /// Adds the records of one JSON value. Returns `None` if `json` is not valid.
    fn parse(&mut self, json: &str) -> Option<()> {
        self.collect("", Document::new(json).ok()?.root().ok()?, json);
        Some(())
    }
}

/// Returns an entry for each record or key, or `None` if `text` is not JSON of transcripts.
pub(super) fn read(text: &str, keys: &UtteranceKeys) -> Option<Vec<Entry>> {
    // A comment may come first.
    if !text.trim_start().starts_with(['{', '[', '/', '#']) || !text.contains('{') {
        return None;
    }
    let mut records = Records::default();
    if records.parse(text).is_none() {
        // A damaged line is passed over, and its utterance is then reported to have no transcript.
        for (_, line) in text::lines(text) {
            records.parse(line.trim_end().trim_end_matches(','));
        }
    }
    let entry = |key: &str, words: &str| Entry::new(key, keys.find(key), words);
    let best_column = key_column(&records.rows, keys);
    if best_column.is_none_or(|(_, num_named)| num_named == 0)
        && let Some(pairs) = texts_by_key(text)
    {
        return Some(pairs.iter().map(|(key, words)| entry(key, words)).collect());
    }
    let (column, _) = best_column?;
    let rows = records.rows.iter().zip(&records.texts);
    Some(rows.map(|(row, words)| entry(row.get(column).map_or("", |key| key), words)).collect())
}

/// Returns the entries of a JSON object from keys to texts, or `None` for any other text.
fn texts_by_key(text: &str) -> Option<Vec<(String, String)>> {
    let document = Document::new(text).ok()?;
    let entries = document.root().ok()?.entries()?;
    let entries = entries.into_iter().filter(|(_, value)| !is_null(value, text));
    entries.map(|(key, value)| Some((key, value.text()?))).collect()
}
