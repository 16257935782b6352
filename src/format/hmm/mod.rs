//! Hidden Markov models.

mod assemble;
mod from_csv;
mod from_json;

pub(super) use from_csv::likely_part;

use super::text;
use crate::Result;
use crate::fst::Hmm;

impl Hmm {
    /// Reads start, transition and emission tables: as JSON under any of their usual names, or as
    /// delimited text, one table after another.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut warnings = Vec::new();
        read(&text::decode(bytes, &mut warnings)?, warnings)
    }
}

fn is_json(text: &str) -> bool {
    let mut lines = text::lines(text).map(|(_, line)| line.trim_start_matches(text::is_gap));
    lines.find(|line| !line.starts_with(['#', '/'])).is_some_and(|line| line.starts_with('{'))
}

pub(super) fn recognises(text: &str) -> bool {
    is_json(text) || from_csv::recognises(text)
}

fn tables(text: &str, warnings: &mut Vec<String>) -> Result<assemble::Tables> {
    if is_json(text) { from_json::read(text) } else { from_csv::read(text, warnings) }
}

pub(super) fn read(text: &str, mut warnings: Vec<String>) -> Result<Hmm> {
    tables(text, &mut warnings)?.assemble(warnings)
}

/// Where the probability of the arc between two states is written, if it is.
pub(super) fn transition_span(
    text: &str,
    source: usize,
    target: usize,
) -> Result<Option<std::ops::Range<usize>>> {
    match tables(text, &mut Vec::new())?.transition_cell(source, target)? {
        Some(cell) if is_json(text) => super::json::Document::source_span(text, cell.value.place),
        cell => Ok(cell.and_then(|cell| from_csv::span(text, &cell))),
    }
}

/// The parts of an HMM's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Start,
    Transitions,
    Emissions,
    States,
    Observations,
}

impl Part {
    fn is_table(self) -> bool {
        !matches!(self, Self::States | Self::Observations)
    }

    /// In any letter case, with or without `_`, `_p`, `prob` or `Matrix` after the name.
    pub fn named(name: &str) -> Option<Self> {
        let letters: String = name.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
        let suffixes = [
            "matrix",
            "table",
            "vector",
            "probabilities",
            "probability",
            "probs",
            "prob",
            "mat",
            "p",
        ];
        let stem = suffixes.iter().fold(letters.as_str(), |stem, suffix| {
            stem.strip_suffix(suffix).filter(|rest| !rest.is_empty()).unwrap_or(stem)
        });
        Some(match stem {
            "start" | "initial" | "init" | "pi" | "π" | "prior" | "priors" => Self::Start,
            "transition" | "transitions" | "trans" | "a" => Self::Transitions,
            "emission" | "emissions" | "emit" | "b" => Self::Emissions,
            "observation" if stem != letters => Self::Emissions,
            "states" | "statenames" | "hiddenstates" => Self::States,
            "observations" | "symbols" | "alphabet" | "obs" | "vocabulary" => Self::Observations,
            _ => return None,
        })
    }
}
