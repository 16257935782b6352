//! Splits text into lines and fields. Every text reader uses these functions, so all of them accept
//! the same kinds of space.

use crate::fst::is_invisible;

/// Returns whether a character is space within a line: a space, a tab, a form feed, a no-break
/// space, or a zero-width character that pasting can leave behind.
pub(crate) fn is_inline_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\u{c}' | '\u{a0}' | '\u{2007}' | '\u{202f}' | '\u{200b}' | '\u{feff}')
}

/// Splits a line at spaces of any kind. A zero-width character inside a word stays part of the
/// word, as it does in OpenFst.
pub(crate) fn fields(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c| is_inline_space(c) && !is_invisible(c));
    words.map(|word| word.trim_matches(is_invisible)).filter(|field| !field.is_empty())
}

/// Splits a line as OpenFst does, at ASCII spaces and tabs only.
pub(crate) fn strict_fields(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t']).filter(|field| !field.is_empty())
}

/// Splits a line that should have two fields, and returns at most three. If splitting at every kind
/// of space does not give two, the line is split as in OpenFst, where a name may contain a no-break
/// space.
pub(crate) fn pair_fields(line: &str) -> Vec<&str> {
    let loose = Vec::from_iter(fields(line).take(3));
    if loose.len() == 2 { loose } else { strict_fields(line).take(3).collect() }
}

/// Returns a cell without the spaces around it, and without its enclosing double quotes.
pub(super) fn unquote(cell: &str) -> &str {
    let cell = cell.trim_matches(is_inline_space);
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// Splits a spreadsheet's line at `separator`, and returns each cell trimmed and unquoted. A cell
/// counts as quoted only if it also ends in a quote, because `"` is a stress mark in X-SAMPA.
pub(super) fn cells(line: &str, separator: char) -> Vec<&str> {
    let (mut cells, mut rest) = (Vec::new(), line);
    loop {
        let ends = || rest.match_indices(separator).map(|(end, _)| end).chain([rest.len()]);
        let is_quoted = |&end: &usize| {
            let cell = rest[..end].trim_matches(is_inline_space);
            unquote(cell).len() < cell.len() && !unquote(cell).replace("\"\"", "").contains('"')
        };
        // Few separators stand inside a cell, and the bound keeps the time linear.
        let opens_quote = rest.trim_start_matches(' ').starts_with('"');
        let quoted_end = ends().take(if opens_quote { 16 } else { 0 }).find(is_quoted);
        let end = quoted_end.or_else(|| ends().next()).unwrap_or_default();
        let cell = if quoted_end.is_some() { unquote(&rest[..end]) } else { &rest[..end] };
        cells.push(cell.trim_matches(is_inline_space));
        match rest[end..].strip_prefix(separator) {
            Some(after) => rest = after,
            None => return cells,
        }
    }
}

/// Returns the lines that are not blank, each with its number, counted from 1.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (u32, &str)> + Clone {
    (1..).zip(text.split('\n')).filter(|(_, line)| !line.chars().all(is_inline_space))
}

/// Returns the number of the line that contains the byte at `offset`.
pub(crate) fn line_at(text: &str, offset: usize) -> u32 {
    1 + text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count() as u32
}

/// Returns the byte range of `part` in `text`. `part` must be a slice borrowed from `text`.
pub(crate) fn span(text: &str, part: &str) -> std::ops::Range<usize> {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    start..start + part.len()
}
