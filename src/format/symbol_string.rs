//! A string of input symbols as people type it.

use super::att::unescape;
use super::text;
use crate::fst::Symbols;
use crate::{Result, limits};

/// Symbols stand between blanks or commas. A word outside the alphabet whose letters are all in it,
/// such as `GATTACA`, is read letter by letter. FASTA's `>` title line is skipped.
pub fn read_symbol_string(bytes: &[u8], alphabet: &Symbols) -> Result<Vec<String>> {
    let text = text::decode(bytes, &mut Vec::new())?;
    let known = |name: &str| alphabet.find(name).is_some();
    if known(" ") && alphabet.names().all(|name| name.chars().count() == 1) {
        // The space is a letter here, so this is running text.
        let words = Vec::from_iter(
            text.split(|c| text::is_gap(c) || c == '\n').filter(|word| !word.is_empty()),
        );
        return Ok(words
            .join(" ")
            .chars()
            .take(limits::FRAMES.most + 1)
            .map(String::from)
            .collect());
    }
    let lines = text::lines(&text).filter(|(_, line)| !line.starts_with('>') || known(">"));
    let mut symbols = Vec::new();
    for field in lines.flat_map(|(_, line)| text::fields(line)).map(unescape) {
        let separates = |c: char| matches!(c, ',' | ';') && !known(field) && !known(&c.to_string());
        for word in field.split(separates).filter(|word| !word.is_empty()) {
            let letters = || word.chars().map(String::from);
            // One stray letter should be blamed alone, not with its whole line.
            if !known(word)
                && 2 * letters().filter(|letter| known(letter)).count() > letters().count()
            {
                symbols.extend(letters().take(limits::FRAMES.most + 1));
            } else {
                symbols.push(word.to_owned());
            }
            limits::FRAMES.check(symbols.len())?;
        }
    }
    Ok(symbols)
}
