//! Hidden Markov models.

mod assemble;
mod from_json;

use super::text;
use crate::fst::Hmm;
use crate::{Error, Result};

impl Hmm {
    /// Reads JSON with start, transition and emission tables under any of their usual names.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut warnings = Vec::new();
        let text = text::decode(bytes, &mut warnings)?;
        if !recognises(&text) {
            return Err(Error::at(
                1,
                "An HMM is a JSON object with transition and emission tables.",
            ));
        }
        read(&text, warnings)
    }
}

pub(super) fn recognises(text: &str) -> bool {
    let mut lines = text::lines(text).map(|(_, line)| line.trim_start_matches(text::is_gap));
    lines.find(|line| !line.starts_with(['#', '/'])).is_some_and(|line| line.starts_with('{'))
}

pub(super) fn read(text: &str, warnings: Vec<String>) -> Result<Hmm> {
    from_json::read(text)?.assemble(warnings)
}

/// Where the probability of the arc between two states is written, if it is.
pub(super) fn transition_span(
    text: &str,
    source: usize,
    target: usize,
) -> Result<Option<std::ops::Range<usize>>> {
    let Some(cell) = from_json::read(text)?.transition_cell(source, target)? else {
        return Ok(None);
    };
    super::json::Document::source_span(text, cell.value.place)
}

/// The parts of an HMM's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Start,
    Transitions,
    Emissions,
    States,
    Observations,
}

impl Part {
    /// In any letter case, with or without `_`, `_p`, `prob` or `Matrix` after the name.
    fn named(name: &str) -> Option<Self> {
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
