//! Reads an HMM in the layout of the bioinformatics exercises at rosalind.info. Lines of dashes
//! separate an optional sequence to decode, the alphabet, the states, the transition table and the
//! emission table. A file begins like this:
//!
//! ```text
//! xyxzz
//! --------
//! x y z
//! ```

use super::from_csv::to_raw_matrix;
use super::tables::{SymbolList, Tables};
use crate::format::table::Table;
use crate::format::text;
use crate::{Error, Result};

/// Returns whether a line consists of four or more dashes.
fn is_divider(line: &str) -> bool {
    let line = line.trim_matches(text::is_inline_space);
    line.len() > 3 && line.bytes().all(|byte| byte == b'-')
}

/// Returns whether at least three of the first twelve non-blank lines are lines of dashes.
pub(super) fn recognises(text: &str) -> bool {
    text::lines(text).take(12).filter(|(_, line)| is_divider(line)).count() >= 3
}

/// Returns the tables in the text.
pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Tables> {
    // Each section is padded with leading newlines, so that messages give the file's own line
    // numbers.
    let mut sections = vec![String::new()];
    for (index, line) in text.split('\n').enumerate() {
        // A valid file has at most five sections. Stopping after six bounds the memory that the
        // padding takes.
        let is_too_many = sections.len() > 5;
        match sections.last_mut() {
            Some(section) if !is_divider(line) => section.extend([line, "\n"]),
            _ if is_too_many => break,
            _ => sections.push("\n".repeat(index + 1)),
        }
    }
    let (sequence, alphabet, states, transitions, emissions) = match &sections[..] {
        [sequence, alphabet, states, transitions, emissions] => {
            (Some(sequence), alphabet, states, transitions, emissions)
        }
        [alphabet, states, transitions, emissions] => {
            (None, alphabet, states, transitions, emissions)
        }
        _ => {
            return Err(Error::syntax(
                "Expected a string, an alphabet, states, transitions and emissions, with dashes between them.",
            ));
        }
    };
    let words = |section: &str| Vec::from_iter(section.split_whitespace().map(String::from));
    // The two tables are ordinary delimited text. Tabs become spaces, so that any run of whitespace
    // separates cells.
    let mut table = |section: &str| {
        Table::read(&section.replace('\t', " "), warnings).map(|table| to_raw_matrix(&table))
    };
    let mut tables = Tables::new(table(transitions)?, table(emissions)?);
    tables.states = Some(words(states));
    tables.symbol_lists.push(SymbolList { key: "alphabet".into(), items: words(alphabet) });
    tables.symbol_lists.extend(
        sequence.map(|sequence| SymbolList { key: "sequence".into(), items: words(sequence) }),
    );
    Ok(tables)
}
