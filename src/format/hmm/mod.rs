//! Hidden Markov models.

mod assemble;
mod conventions;
mod from_csv;
mod from_json;
mod from_rosalind;
pub(super) mod join;
mod part;

pub(super) use part::{Part, words_in};

use super::{container, npy, text};
use crate::fst::Hmm;
use crate::{Error, Result};

impl Hmm {
    /// Reads start, transition and emission tables: as JSON or `.npz` under any of their usual
    /// names, or as delimited text, one table after another.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let (bytes, mut warnings) = (container::unpacked(bytes)?, Vec::new());
        if npy::is_archive(&bytes) {
            return read(&join::archive_as_json(&bytes)?, warnings);
        }
        read(&text::decode(&bytes, &mut warnings)?, warnings)
    }
}

pub(super) fn is_json(text: &str) -> bool {
    let mut lines = text::lines(text).map(|(_, line)| line.trim_start_matches(text::is_gap));
    lines.find(|line| !line.starts_with(['#', '/'])).is_some_and(|line| line.starts_with('{'))
}

pub(super) fn recognises(text: &str) -> bool {
    is_json(text) || from_rosalind::recognises(text) || from_csv::recognises(text)
}

fn tables(text: &str, warnings: &mut Vec<String>) -> Result<assemble::Tables> {
    if is_json(text) {
        from_json::read(text, warnings)
    } else if from_rosalind::recognises(text) {
        from_rosalind::read(text, warnings)
    } else {
        from_csv::read(text, warnings)
    }
}

pub(super) fn read(text: &str, mut warnings: Vec<String>) -> Result<Hmm> {
    tables(text, &mut warnings)?.assemble(warnings)
}

/// Where the probability of the arc between two states is written, if it is.
pub(crate) fn transition_span(
    text: &str,
    source: usize,
    target: usize,
) -> Result<Option<std::ops::Range<usize>>> {
    let mut tables = tables(text, &mut Vec::new())?;
    if tables.undo_logarithms(&mut Vec::new()) {
        return Err(Error::Unsupported(
            "This HMM is written in logarithms. Change the text instead.".into(),
        ));
    }
    tables.split_off_start_and_end(&mut Vec::new());
    match tables.transition_cell(source, target)? {
        Some(cell) if is_json(text) => super::json::Document::source_span(text, cell.value.place),
        cell => Ok(cell.and_then(|cell| from_csv::span(text, &cell))),
    }
}
