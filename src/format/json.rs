//! JSON as people write it, with each value's line for messages.

use std::fmt;
use std::ops::Range;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::numeral;
use super::text::{is_gap, span};
use crate::error::excerpt;
use crate::{Error, Result, limits};

/// Text made strict, line for line, so that serde_json can read it.
pub(super) struct Document {
    strict: String,
    line_starts: Vec<usize>,
}

impl Document {
    /// Allows comments, trailing commas, single quotes, bare keys, and bare values such as `1/6`
    /// or Python's `-Infinity`.
    pub fn new(text: &str) -> Result<Self> {
        Self::watching(text, |_, _| {})
    }

    /// Where the scalar at [`Value::offset`] was written in the text that the document was made of.
    pub fn source_span(text: &str, offset: usize) -> Result<Option<Range<usize>>> {
        let mut found = None;
        Self::watching(text, |at, source| {
            found = (at == offset).then_some(source).or(found.take())
        })?;
        Ok(found)
    }

    /// Tells `copied` where each token lands, and where it came from.
    fn watching(text: &str, mut copied: impl FnMut(usize, Range<usize>)) -> Result<Self> {
        let mut strict = String::with_capacity(text.len());
        let (mut rest, mut depth) = (text, 0usize);
        while let Some(first) = rest.chars().next() {
            let at = strict.len();
            let length = match first {
                '"' | '\'' => copy_string(rest, first, &mut strict),
                '/' | '#' if comment_length(rest) > 0 => {
                    let comment = &rest[..comment_length(rest)];
                    strict.extend(comment.chars().filter(|&c| c == '\n'));
                    comment.len()
                }
                '{' | '[' | '}' | ']' | ',' | ':' | '\n' => {
                    if matches!(first, '{' | '[') {
                        depth += 1;
                        limits::JSON_DEPTH.check(depth)?;
                    } else if matches!(first, '}' | ']') {
                        depth = depth.saturating_sub(1);
                        drop_trailing_comma(&mut strict);
                    }
                    strict.push(first);
                    1
                }
                _ if is_gap(first) => {
                    strict.push(' ');
                    first.len_utf8()
                }
                _ => copy_bare_word(rest, &mut strict),
            };
            copied(at, span(text, &rest[..length]));
            rest = &rest[length..];
        }
        let line_starts = strict.match_indices('\n').map(|(at, _)| at + 1).collect();
        Ok(Self { strict, line_starts })
    }

    pub fn root(&self) -> Result<Value<'_>> {
        let raw = serde_json::from_str(&self.strict).map_err(|error| {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            Error::at(error.line() as u32, format!("This is not valid JSON: {cause}."))
        })?;
        Ok(Value { document: self, raw })
    }
}

fn comment_length(text: &str) -> usize {
    if text.starts_with("//") || text.starts_with('#') {
        return text.find('\n').unwrap_or(text.len());
    }
    text.strip_prefix("/*").map_or(0, |body| body.find("*/").map_or(text.len(), |end| end + 4))
}

fn drop_trailing_comma(strict: &mut String) {
    let end = strict.trim_end().len();
    if strict[..end].ends_with(',') {
        strict.replace_range(end - 1..end, " ");
    }
}

fn copy_string(text: &str, quote: char, strict: &mut String) -> usize {
    strict.push('"');
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if !escaped && c == quote {
            strict.push('"');
            return at + 1;
        }
        if !escaped && c == '"' {
            strict.push('\\');
        }
        strict.push(c);
        escaped = !escaped && c == '\\';
    }
    text.len()
}

fn copy_bare_word(text: &str, strict: &mut String) -> usize {
    let ends = |c: char| is_gap(c) || "{}[],:\n\"".contains(c);
    let mut word = &text[..text.find(ends).unwrap_or(text.len())];
    word = word.split_once("//").map_or(word, |(before, _)| before);
    // `1 / 6` is one value.
    if let Some(divisor) = text[word.len()..].strip_prefix(" / ") {
        word = &text[..word.len() + 3 + divisor.find(ends).unwrap_or(divisor.len())];
    }
    // Numbers are quoted too, so that one parser reads them in every format.
    strict.extend(["\"", word, "\""]);
    word.len()
}

/// A value, parsed only as deep as it is asked to be.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    document: &'a Document,
    raw: &'a RawValue,
}

impl<'a> Value<'a> {
    pub fn offset(&self) -> usize {
        span(&self.document.strict, self.raw.get()).start
    }

    pub fn line(&self) -> u32 {
        let offset = self.offset();
        self.document.line_starts.partition_point(|&start| start <= offset) as u32 + 1
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.line(), message)
    }

    pub fn items(&self) -> Option<Vec<Self>> {
        let items: Vec<&RawValue> = serde_json::from_str(self.raw.get()).ok()?;
        Some(items.into_iter().map(|raw| Self { raw, ..*self }).collect())
    }

    /// In the order written.
    pub fn entries(&self) -> Option<Vec<(String, Self)>> {
        let entries = serde_json::Deserializer::from_str(self.raw.get()).deserialize_map(Entries);
        Some(entries.ok()?.into_iter().map(|(key, raw)| (key, Self { raw, ..*self })).collect())
    }

    /// A string, or a number as it was written.
    pub fn text(&self) -> Option<String> {
        serde_json::from_str(self.raw.get()).ok()
    }

    pub fn number(&self) -> Result<f64> {
        let written = self.raw.get().trim_matches('"');
        numeral::parse(written.trim())
            .ok_or_else(|| self.error(format!("Expected a number, not “{}”.", excerpt(written))))
    }
}

struct Entries;

impl<'a> Visitor<'a> for Entries {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> std::result::Result<Self::Value, M::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
