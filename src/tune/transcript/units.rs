//! Relates a machine's output to a transcript.
//!
//! A machine's output symbols are either whole words or *subword units*: letters and word pieces
//! that have to be joined into words. Words are compared as the *units* that [`Scoring`] makes of them.

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::decode::Run;
use crate::fst::{Symbols, is_special};
use crate::lattice::{Lattice, Spelling, oracle_errors};
use crate::tune::alignment::{EditCounts, WordPair, align_words};
use crate::tune::scoring::Scoring;
use crate::unicode::{Form, normalised};

/// Returns the words that a run writes, with letters and word pieces joined into words.
pub fn output_words(run: &Run) -> Vec<String> {
    join_into_words(run.fst().outputs(), run.output())
}

/// Returns the words that a sequence of `symbols` from the table `outputs` forms.
pub fn join_into_words(outputs: &Symbols, symbols: Vec<String>) -> Vec<String> {
    if !outputs.are_subword_units() {
        return symbols;
    }
    outputs
        .join_as_text(&symbols)
        .split(' ')
        .filter(|word| !word.is_empty())
        .map(Into::into)
        .collect()
}

/// Returns the transcript in the case that the machine writes. A word is put in upper or lower case
/// if the machine can write it only in that case.
fn match_output_case(outputs: &Symbols, transcript: &[String]) -> Vec<String> {
    if outputs.are_subword_units() {
        let has_letter = |is_in_case: fn(char) -> bool| {
            outputs.names().any(|name| !is_special(name) && name.contains(is_in_case))
        };
        let convert = match (has_letter(char::is_uppercase), has_letter(char::is_lowercase)) {
            (true, false) => str::to_uppercase,
            (false, true) => str::to_lowercase,
            _ => str::to_owned,
        };
        return transcript.iter().map(|word| convert(word)).collect();
    }
    let convert = |word: &String| {
        let variants = [word.clone(), word.to_lowercase(), word.to_uppercase()];
        let label = variants.iter().find_map(|variant| outputs.find_normalised(variant));
        let spelled = || variants.iter().find(|variant| outputs.spelling_of(variant).is_some());
        label
            .map_or_else(|| spelled().unwrap_or(word).as_str(), |label| outputs.name(label))
            .to_owned()
    };
    transcript.iter().map(convert).collect()
}

/// A run's units, aligned with a transcript's.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TranscriptAlignment {
    pub pairs: Vec<WordPair>,
    /// What most of the units are: "word" or "character".
    pub unit_name: String,
}

/// What was said in one utterance, in the form in which a machine's output is compared with it.
#[derive(Clone, Debug)]
pub struct Transcript {
    /// The words or characters, in the case that the machine writes.
    pub(in crate::tune) units: Vec<String>,
    /// Whether any word had to be put in another case.
    pub(in crate::tune) is_recased: bool,
    pub(super) scoring: Scoring,
}

impl Transcript {
    /// Prepares `words` for a machine with the output symbols `outputs`.
    pub fn new(outputs: &Symbols, words: &[String], scoring: &Scoring) -> Self {
        let words = scoring.clean_words(words);
        // The machine may spell a word in another Unicode form.
        let recased = match_output_case(outputs, &words);
        let recased = Vec::from_iter(recased.iter().map(|word| normalised(word, Form::Composed)));
        let is_recased = recased != words;
        Self { units: scoring.split_letters(recased), is_recased, scoring: scoring.clone() }
    }

    /// Takes the words that `run` writes to be what was said.
    pub(in crate::tune) fn of_run(run: &Run) -> Self {
        let scoring = Scoring::default();
        Self { units: scoring.units(&output_words(run)), is_recased: false, scoring }
    }

    /// Returns whether the output of `run` has no errors.
    pub fn is_written_by(&self, run: &Run) -> bool {
        self.scoring.units(&output_words(run)) == self.units
    }

    /// Returns the words or the characters.
    pub fn units(&self) -> &[String] {
        &self.units
    }

    /// Returns the units that some symbols of the table `outputs` form.
    pub(crate) fn units_of(&self, outputs: &Symbols, symbols: &[String]) -> Vec<String> {
        self.scoring.units(&join_into_words(outputs, symbols.into()))
    }

    /// Returns the number of errors in some symbols of the table `outputs`.
    pub fn errors_in(&self, outputs: &Symbols, symbols: &[String]) -> usize {
        EditCounts::between(&self.units, &self.units_of(outputs, symbols)).total()
    }

    /// Returns the fewest errors of any path of a lattice.
    pub fn oracle_errors(&self, lattice: &Lattice) -> usize {
        let split = |word: &str| self.scoring.units(&[word.into()]);
        let stands_alone = |letter| self.scoring.stands_alone(letter);
        oracle_errors(
            lattice,
            &self.units,
            Spelling::of_units(lattice.fst.outputs(), &split, &stands_alone),
        )
    }

    /// Returns a transcript of other units, which is scored in the same way.
    pub(in crate::tune) fn with_units(&self, units: Vec<String>) -> Self {
        Self { units, ..self.clone() }
    }

    /// Aligns the output of `run` with the transcript, with the fewest errors.
    pub fn align(&self, run: &Run) -> TranscriptAlignment {
        TranscriptAlignment {
            pairs: align_words(&self.units, &self.scoring.units(&output_words(run))),
            unit_name: self.scoring.unit_name(self.units.iter()).into(),
        }
    }

    /// Returns the out-of-vocabulary units: those that no output symbol holds or, for subword units,
    /// that contain a letter which no output symbol has.
    pub fn unwritable_units(&self, outputs: &Symbols) -> Vec<String> {
        let units = self.units.iter();
        if outputs.are_subword_units() {
            let letters = FxHashSet::from_iter(outputs.names().flat_map(str::chars));
            let is_writable = |letter: char| {
                let parts = || normalised(&letter.to_string(), Form::Decomposed);
                letters.contains(&letter) || parts().chars().all(|part| letters.contains(&part))
            };
            // Tokens for single bytes can write any letter.
            let units = units.filter(|_| !has_byte_tokens(outputs));
            return units.filter(|unit| !unit.chars().all(is_writable)).cloned().collect();
        }
        let is_writable = |unit: &String| {
            // A symbol holds several units only if it is split at characters or at punctuation.
            let may_be_part =
                self.scoring.drop_punctuation || unit.starts_with(|c| self.scoring.stands_alone(c));
            let is_part = || {
                let decomposed = normalised(unit, Form::Decomposed);
                let mut names = outputs.names().filter(|name| {
                    name.contains(unit.as_str())
                        || name.contains(&decomposed)
                        || (name.contains('’') && unit.contains('\''))
                });
                names.any(|name| self.scoring.units(&[name.into()]).contains(unit))
            };
            outputs.find_normalised(unit).is_some()
                || outputs.spelling_of(unit).is_some()
                || (may_be_part && is_part())
        };
        units.filter(|unit| !is_writable(unit)).cloned().collect()
    }
}

/// Returns whether some output symbols stand for only a part of a letter's UTF-8.
pub(super) fn has_byte_tokens(outputs: &Symbols) -> bool {
    let bytes_of = outputs.byte_detokenizer();
    outputs.names().any(|name| String::from_utf8(bytes_of(name)).is_err())
}
