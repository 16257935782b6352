//! Recognises the titles, such as `transitions`, that introduce an HMM's tables in a text.

use super::part::HmmPart;
use crate::format::{numeral, text};

/// Splits a line at any of the usual separators, and trims quotes and punctuation from each cell.
pub(super) fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split([',', ';', '\t', '|']).map(|cell| {
        cell.trim_matches(|c| text::is_inline_space(c) || matches!(c, '"' | ':' | '#' | '[' | ']'))
    })
}

/// Returns the table that a line introduces, if the line is a title. A single letter such as `A`
/// may be a state's name, so it is a title only if it is alone on its line.
pub(super) fn title(line: &str) -> Option<HmmPart> {
    let first = cells(line).next().filter(|cell| !cell.contains(|c: char| c.is_ascii_digit()))?;
    let is_alone = cells(line).skip(1).all(str::is_empty);
    // A line of its own may be a long description. A cell that begins a row must be a usual name.
    let part = if is_alone && first.len() > 2 {
        HmmPart::from_description(first)
    } else {
        HmmPart::from_name(first)
    };
    part.filter(|part| part.is_table() && (is_alone || first.len() > 1))
}

/// Returns whether a line looks like a row of probabilities. A title must be followed by such a
/// row, which keeps `a` and `b` in a list of letters from being taken for titles.
pub(super) fn is_data(line: &str) -> bool {
    let numbers =
        || cells(line).flat_map(text::fields).filter(|cell| numeral::parse(cell).is_some());
    numbers().count() > 1 || numbers().any(|cell| cell.contains(['.', '/']) || cell == "1")
}

/// Returns whether the text has a title in its first five lines, and has titled transition and
/// emission tables. A title counts only if data follows within eight lines.
pub(super) fn has_titled_tables(text: &str) -> bool {
    let titles = || {
        let mut rest = text::lines(text).map(|(_, line)| line);
        std::iter::from_fn(move || {
            let line = rest.next()?;
            let has_data = || {
                std::iter::once(line)
                    .chain(
                        rest.clone()
                            .take(8)
                            .take_while(|next| title(next).is_none() || is_data(next)),
                    )
                    .any(is_data)
            };
            Some(title(line).filter(|_| has_data()))
        })
        .flatten()
    };
    text::lines(text).take(5).any(|(_, line)| title(line).is_some())
        && [HmmPart::Transitions, HmmPart::Emissions]
            .iter()
            .all(|part| titles().any(|title_part| title_part == *part))
}
