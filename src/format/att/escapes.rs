//! Escapes for symbols that could not otherwise be one field of AT&T text, in the notation of the
//! HFST toolkit: `@_SPACE_@` is a space, and `@_U+00A0_@` is the character with that code point.

use std::borrow::Cow;

use crate::format::text::is_inline_space;

/// The named escapes, as (name, the text it stands for). `EMPTY` is an extension to HFST's set.
const ESCAPES: [(&str, &str); 4] = [("SPACE", " "), ("TAB", "\t"), ("COLON", ":"), ("EMPTY", "")];

/// If `text` begins with an escape, returns the escape's value and the text after the escape.
fn leading_escape(text: &str) -> Option<(String, &str)> {
    let (name, rest) = text.strip_prefix("@_")?.split_once("_@")?;
    let named = ESCAPES
        .iter()
        .find(|(escape_name, _)| *escape_name == name)
        .map(|(_, value)| (*value).into());
    let numbered = || char::from_u32(u32::from_str_radix(name.strip_prefix("U+")?, 16).ok()?);
    Some((named.or_else(|| numbered().map(String::from))?, rest))
}

/// Returns the symbol that a field stands for, with its escapes replaced.
pub(crate) fn unescape(field: &str) -> Cow<'_, str> {
    if !field.contains("@_") {
        return field.into();
    }
    let (mut symbol, mut rest) = (String::new(), field);
    while let Some(letter) = rest.chars().next() {
        let (value, after) =
            leading_escape(rest).unwrap_or((letter.into(), &rest[letter.len_utf8()..]));
        symbol += &value;
        rest = after;
    }
    symbol.into()
}

/// Returns a symbol as one field, with its whitespace escaped.
pub(crate) fn escape(name: &str) -> Cow<'_, str> {
    let needs_escape = |c| is_inline_space(c) || c == '\n' || c == '\r';
    if !name.contains(needs_escape) && !name.is_empty() {
        return name.into();
    }
    let escape_char = |c: char| match c {
        ' ' => "@_SPACE_@".into(),
        '\t' => "@_TAB_@".into(),
        _ if needs_escape(c) => format!("@_U+{:04X}_@", c as u32),
        _ => c.to_string(),
    };
    if name.is_empty() { "@_EMPTY_@".into() } else { name.chars().map(escape_char).collect() }
}
