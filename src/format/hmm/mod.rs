//! Reads hidden Markov models from text in four layouts: JSON, delimited text such as CSV, a line
//! for each probability, and that of the bioinformatics exercises at rosalind.info. A NumPy `.npz`
//! archive is first converted to JSON. Each layout's reader produces the tables as written, and
//! `assemble.rs` builds the HMM.

mod assemble;
mod conventions;
mod from_csv;
mod from_json;
mod from_keys;
mod from_lines;
mod from_rosalind;
pub(crate) mod join;
mod long_form;
mod part;
mod tables;
mod titles;

pub(crate) use part::{HmmPart, split_into_words};

use self::from_lines::Lines;
use super::{container, encoding, npy, text};
use crate::fst::Hmm;
use crate::{Error, Result};

impl Hmm {
    /// Reads an HMM's start, transition and emission tables. They may be in JSON or a NumPy `.npz`
    /// archive under any of their usual names, in delimited text, one table after another, in
    /// long form with a from, a to and a probability in each line or key, or in the layout of the
    /// exercises at rosalind.info.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let (bytes, mut warnings) = (container::gunzip_if_needed(bytes)?, Vec::new());
        if npy::is_archive(&bytes) {
            return read(&join::archive_as_json(&bytes)?, warnings);
        }
        read(&encoding::decode(&bytes, &mut warnings)?, warnings)
    }
}

/// Returns whether the text, after any comment lines, begins a JSON object.
pub(crate) fn is_json(text: &str) -> bool {
    let mut lines =
        text::lines(text).map(|(_, line)| line.trim_start_matches(text::is_inline_space));
    lines.find(|line| !line.starts_with(['#', '/'])).is_some_and(|line| line.starts_with('{'))
}

/// Returns whether the text is in one of the layouts of an HMM.
pub(crate) fn recognises(text: &str) -> bool {
    is_json(text)
        || from_rosalind::recognises(text)
        || titles::has_titled_tables(text)
        || Lines::of_hmm(text).is_some()
}

/// Parses the tables with the reader for the text's layout.
fn parse_tables(text: &str, warnings: &mut Vec<String>) -> Result<tables::Tables> {
    if is_json(text) {
        from_json::read(text, warnings)
    } else if from_rosalind::recognises(text) {
        from_rosalind::read(text, warnings)
    } else if let Some(lines) = Lines::of_hmm(text) {
        lines.into_tables(warnings)
    } else {
        from_csv::read(text, warnings)
    }
}

/// Returns the HMM in a text. Its warnings begin with `warnings`.
pub(crate) fn read(text: &str, mut warnings: Vec<String>) -> Result<Hmm> {
    parse_tables(text, &mut warnings)?.assemble(warnings)
}

/// Returns the byte range of the transition probability between two state indices, or `None` if it
/// is not written out. Fails if the tables hold logarithms, which are not edited in place.
pub(crate) fn transition_span(
    text: &str,
    source: usize,
    target: usize,
) -> Result<Option<std::ops::Range<usize>>> {
    let mut tables = parse_tables(text, &mut Vec::new())?;
    if tables.log_base().is_some() {
        return Err(Error::Unsupported(
            "This HMM is written in logarithms. Change the text instead.".into(),
        ));
    }
    tables.split_off_start_and_end(&mut Vec::new());
    match tables.transition_cell(source, target)? {
        Some(cell) if is_json(text) => {
            super::json::Document::source_span(text, cell.content.location)
        }
        // The other layouts are delimited text too, so `from_csv` locates their cells.
        cell => Ok(cell.and_then(|cell| from_csv::cell_span(text, &cell))),
    }
}
