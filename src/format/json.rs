//! A lenient JSON reader that knows each value's line, for error messages.
//!
//! Hand-written files and Python literals are rarely strict JSON. So the text is first rewritten as
//! strict JSON with the same line breaks, and serde_json then parses values on demand.

use std::fmt;
use std::ops::Range;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::numeral;
use super::text::{is_inline_space, span};
use crate::error::excerpt;
use crate::{Error, Result, limits};

/// A text rewritten line for line as strict JSON.
pub(super) struct Document {
    /// The rewritten text, in which every scalar is a quoted string.
    strict: String,
    /// The offset in `strict` of each line after the first.
    line_starts: Vec<usize>,
}

impl Document {
    /// Rewrites `text`, which may have comments, trailing commas, single quotes, unquoted keys, and
    /// unquoted values such as `1/6` or Python's `-Infinity`.
    pub fn new(text: &str) -> Result<Self> {
        Self::rewrite(text, |_, _| {})
    }

    /// Returns the byte range in the original `text` of the scalar whose [`Value::offset`] is
    /// `offset`.
    pub fn source_span(text: &str, offset: usize) -> Result<Option<Range<usize>>> {
        let mut source_range = None;
        Self::rewrite(text, |token_offset, source| {
            if token_offset == offset {
                source_range = Some(source);
            }
        })?;
        Ok(source_range)
    }

    /// Rewrites `text` as strict JSON. Calls `on_token` with each token's offset in the strict text
    /// and its byte range in `text`.
    fn rewrite(text: &str, mut on_token: impl FnMut(usize, Range<usize>)) -> Result<Self> {
        let mut strict = String::with_capacity(text.len());
        let (mut rest, mut depth) = (text, 0usize);
        while let Some(first) = rest.chars().next() {
            let offset = strict.len();
            let length = match first {
                '"' | '\'' => copy_string(rest, first, &mut strict),
                '(' if tuple_key_length(rest) > 0 => {
                    let key = &rest[..tuple_key_length(rest)];
                    strict.extend(["\"", &key.replace('"', "'"), "\""]);
                    key.len()
                }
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
                _ if is_inline_space(first) => {
                    strict.push(' ');
                    first.len_utf8()
                }
                _ => copy_bare_word(rest, &mut strict),
            };
            on_token(offset, span(text, &rest[..length]));
            rest = &rest[length..];
        }
        let line_starts = strict.match_indices('\n').map(|(offset, _)| offset + 1).collect();
        Ok(Self { strict, line_starts })
    }

    /// Returns the top-level value, or a syntax error with its line.
    pub fn root(&self) -> Result<Value<'_>> {
        let raw = serde_json::from_str(&self.strict).map_err(|error| {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            Error::syntax_at(error.line() as u32, format!("This is not valid JSON: {cause}."))
        })?;
        Ok(Value { document: self, raw })
    }
}

/// Returns the length in bytes of the comment that `text` begins with, or 0 if there is none.
fn comment_length(text: &str) -> usize {
    if text.starts_with("//") || text.starts_with('#') {
        return text.find('\n').unwrap_or(text.len());
    }
    text.strip_prefix("/*")
        .map_or(0, |body| body.find("*/").map_or(text.len(), |end| end + "/**/".len()))
}

/// Returns the length in bytes of the Python tuple that `text` begins with, if the tuple is a key
/// as in `('a', 'b'): 1`, and otherwise 0.
fn tuple_key_length(text: &str) -> usize {
    let end = text[1..].find(['(', ')', '\n']).map_or(0, |index| index + 2);
    let is_key = text[..end].ends_with(')') && text[end..].trim_start_matches(' ').starts_with(':');
    if is_key { end } else { 0 }
}

/// Replaces a comma at the end of `strict` with a space, which keeps all offsets valid.
fn drop_trailing_comma(strict: &mut String) {
    let end = strict.trim_end().len();
    if strict[..end].ends_with(',') {
        strict.replace_range(end - 1..end, " ");
    }
}

/// Appends the string literal that `text` begins with to `strict`, in double quotes. Returns the
/// number of bytes consumed.
fn copy_string(text: &str, quote: char, strict: &mut String) -> usize {
    strict.push('"');
    let mut escaped = false;
    for (offset, c) in text.char_indices().skip(1) {
        if !escaped && c == quote {
            strict.push('"');
            return offset + 1;
        }
        if !escaped && c == '"' {
            strict.push('\\');
        }
        strict.push(c);
        escaped = !escaped && c == '\\';
    }
    text.len()
}

/// Appends the unquoted key or value that `text` begins with to `strict`, as a string. Returns the
/// number of bytes consumed.
fn copy_bare_word(text: &str, strict: &mut String) -> usize {
    let ends_word = |c: char| is_inline_space(c) || "{}[],:\n\"".contains(c);
    let mut word = &text[..text.find(ends_word).unwrap_or(text.len())];
    word = word.split_once("//").map_or(word, |(before, _)| before);
    // `1 / 6` is one value.
    if let Some(divisor) = text[word.len()..].strip_prefix(" / ") {
        word = &text[..word.len() + " / ".len() + divisor.find(ends_word).unwrap_or(divisor.len())];
    }
    // Numbers are quoted too, so that `numeral::parse` reads them as it does in every other format.
    strict.extend(["\"", word, "\""]);
    word.len()
}

/// A JSON value. Its children are parsed only when they are asked for.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    document: &'a Document,
    raw: &'a RawValue,
}

impl<'a> Value<'a> {
    /// Returns the value's byte offset in the document's strict text.
    pub fn offset(&self) -> usize {
        span(&self.document.strict, self.raw.get()).start
    }

    /// Returns the line on which the value begins, counted from 1.
    pub fn line(&self) -> u32 {
        let offset = self.offset();
        self.document.line_starts.partition_point(|&start| start <= offset) as u32 + 1
    }

    /// Returns an error that points to the value's line.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::syntax_at(self.line(), message)
    }

    /// Returns the items of an array, or `None` for any other value.
    pub fn items(&self) -> Option<Vec<Self>> {
        let items: Vec<&RawValue> = serde_json::from_str(self.raw.get()).ok()?;
        Some(items.into_iter().map(|raw| Self { raw, ..*self }).collect())
    }

    /// Returns the keys and values of an object in the order of the text, or `None` for any other
    /// value.
    pub fn entries(&self) -> Option<Vec<(String, Self)>> {
        let entries =
            serde_json::Deserializer::from_str(self.raw.get()).deserialize_map(EntriesVisitor);
        Some(entries.ok()?.into_iter().map(|(key, raw)| (key, Self { raw, ..*self })).collect())
    }

    /// Returns a string's content, or an unquoted number or word as it was written. Returns `None`
    /// for an array or an object.
    pub fn text(&self) -> Option<String> {
        serde_json::from_str(self.raw.get()).ok()
    }

    /// Parses the value as a number, whether or not it was quoted.
    pub fn number(&self) -> Result<f64> {
        let text = self.raw.get().trim_matches('"');
        numeral::parse(text.trim())
            .ok_or_else(|| self.error(format!("Expected a number, not “{}”.", excerpt(text))))
    }
}

/// A serde visitor that collects an object's entries in order, with their values unparsed.
struct EntriesVisitor;

impl<'a> Visitor<'a> for EntriesVisitor {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> std::result::Result<Self::Value, M::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
