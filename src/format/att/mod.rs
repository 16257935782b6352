//! AT&T text, with the dialects of OpenFst, HFST, foma and k2.

mod draft;
mod edit;
mod labels;
mod read;
mod rows;
mod write;

use std::borrow::Cow;

pub(crate) use draft::{Draft, Line};
pub(crate) use edit::{set_arc_weight, set_final_weight};
pub(crate) use labels::is_epsilon;
pub(super) use read::read;
pub(crate) use write::escape;

/// HFST's spellings of what would otherwise split a line, and ours for an empty name.
const ESCAPES: [(&str, &str); 4] = [("SPACE", " "), ("TAB", "\t"), ("COLON", ":"), ("EMPTY", "")];

/// What the escape that `text` begins with stands for, and the text after it.
fn leading_escape(text: &str) -> Option<(String, &str)> {
    let (name, rest) = text.strip_prefix("@_")?.split_once("_@")?;
    let named =
        ESCAPES.iter().find(|(spelled, _)| *spelled == name).map(|(_, meant)| (*meant).into());
    let numbered = || char::from_u32(u32::from_str_radix(name.strip_prefix("U+")?, 16).ok()?);
    Some((named.or_else(|| numbered().map(String::from))?, rest))
}

pub(super) fn unescape(token: &str) -> Cow<'_, str> {
    if !token.contains("@_") {
        return token.into();
    }
    let (mut plain, mut rest) = (String::new(), token);
    while let Some(letter) = rest.chars().next() {
        let (meant, after) =
            leading_escape(rest).unwrap_or((letter.into(), &rest[letter.len_utf8()..]));
        plain += &meant;
        rest = after;
    }
    plain.into()
}
