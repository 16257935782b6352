//! Relates a machine's output to a transcript, and finds the best path that writes the transcript
//! (a forced alignment).
//!
//! A machine's output symbols are either whole words or *subword units*: letters and word pieces
//! that have to be joined into words. The *reference decode* is the unpruned or very wide decode of
//! the same input. Words are compared as the *units* that [`Scoring`] makes of them.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::alignment::{WordPair, align_words};
use super::diagnosis::ReferenceRun;
use super::reference::ReferenceKind;
use super::scoring::{Scoring, is_punctuation};
use crate::Result;
use crate::decode::{Decoder, Run, Status};
use crate::fst::search_space::Pair;
use crate::fst::{Arc, EPSILON, Fst, FstData, Label, Side, State, StateId, Symbols, is_special};
use crate::transform::{Progress, compose, trim};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};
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
    pub(super) units: Vec<String>,
    /// Whether any word had to be put in another case.
    pub(super) is_recased: bool,
    scoring: Scoring,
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
    pub(super) fn of_run(run: &Run) -> Self {
        let scoring = Scoring::default();
        Self { units: scoring.units(&output_words(run)), is_recased: false, scoring }
    }

    /// Returns whether the output of `run` has no errors.
    pub fn is_written_by(&self, run: &Run) -> bool {
        self.scoring.units(&output_words(run)) == self.units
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
fn has_byte_tokens(outputs: &Symbols) -> bool {
    let bytes_of = outputs.byte_detokenizer();
    outputs.names().any(|name| String::from_utf8(bytes_of(name)).is_err())
}

/// Matches bytes that are not whole letters against `text` at the byte `offset`, and returns the
/// offset after the match. A space may come first, in the text or in the piece.
fn match_bytes(text: &str, offset: usize, piece: &[u8], scoring: &Scoring) -> Option<usize> {
    let rest = &text.as_bytes()[offset..];
    let piece = piece.strip_prefix(b" ").filter(|_| offset == 0).unwrap_or(piece);
    let has_needless_space = text
        .get(offset..)
        .and_then(|rest| rest.strip_prefix(' '))
        .is_some_and(|after| after.starts_with(|c| scoring.stands_alone(c)));
    let after = rest
        .strip_prefix(piece)
        .or_else(|| has_needless_space.then(|| rest[1..].strip_prefix(piece))?);
    Some(text.len() - after?.len())
}

/// Matches a word piece against `text` at the byte `offset`, and returns the offset after the
/// match, or `None` if the piece does not match. `text` has a space between its units. The piece may
/// have extra spaces there and at both ends, and may lack those that `scoring` does not need.
fn match_piece(text: &str, mut offset: usize, piece: &str, scoring: &Scoring) -> Option<usize> {
    let stands_alone = |c| scoring.stands_alone(c);
    for mut letter in piece.chars() {
        let (before, rest) = text.split_at(offset);
        if scoring.drop_punctuation && is_punctuation(letter) && !rest.starts_with(letter) {
            letter = if letter == '’' && rest.starts_with('\'') { '\'' } else { ' ' };
        }
        let after_needless_space = rest
            .strip_prefix(' ')
            .filter(|after| before.ends_with(stands_alone) || after.starts_with(stands_alone));
        let after_letter =
            rest.strip_prefix(letter).or_else(|| after_needless_space?.strip_prefix(letter));
        let is_between_units = before.is_empty() || rest.is_empty() || before.ends_with(' ');
        match after_letter {
            Some(after) => offset = text.len() - after.len(),
            None if letter == ' ' && is_between_units => {}
            None => return None,
        }
    }
    Some(offset)
}

/// Returns an acceptor of every string of the machine's output labels that forms the transcript.
/// Its states are byte offsets into the transcript for subword units, and mostly unit positions otherwise.
fn transcript_acceptor(fst: &Fst, transcript: &Transcript) -> Fst {
    let Transcript { units, scoring, .. } = transcript;
    let outputs = fst.outputs();
    // Each group holds the arcs that leave one state.
    let mut arcs = Groups::new();
    let arc_to = |label, target: usize| Arc {
        input: label,
        output: label,
        target: target as State,
        ..Arc::default()
    };
    let symbols = (1..outputs.count() as Label).map(|label| (label, outputs.name(label)));
    let final_state = if outputs.are_subword_units() {
        // In NFD, a letter matches whether its accent is in the same piece or in the next. Bytes
        // spell a letter as it is usually written, which is in NFC.
        let form = if has_byte_tokens(outputs) { Form::Composed } else { Form::Decomposed };
        let text = normalised(&units.join(" "), form);
        let bytes_of = outputs.byte_detokenizer();
        let pieces = Vec::from_iter(symbols.map(|(label, name)| {
            let is_dropped = is_special(name) && scoring.is_noise(name);
            let piece = String::from_utf8(bytes_of(if is_dropped { "" } else { name }));
            (label, piece.map(|piece| normalised(&piece, form)))
        }));
        for offset in 0..=text.len() {
            arcs.push_group(pieces.iter().filter_map(|(label, piece)| {
                let end = match piece {
                    Ok(piece) => text
                        .is_char_boundary(offset)
                        .then(|| match_piece(&text, offset, piece, scoring))?,
                    Err(partial) => match_bytes(&text, offset, partial.as_bytes(), scoring),
                };
                Some(arc_to(*label, end?))
            }));
        }
        text.len()
    } else {
        // A word may hold several units, or none if it is dropped.
        let known = FxHashSet::from_iter(units);
        let words = symbols.map(|(label, name)| (label, scoring.units(&[name.into()])));
        let words =
            Vec::from_iter(words.filter(|(_, word)| word.iter().all(|unit| known.contains(unit))));
        // The states inside spelled words come after the others, and each has one arc.
        let mut inner_arcs = Vec::new();
        for position in 0..=units.len() {
            let matching = words.iter().filter(|(_, word)| units[position..].starts_with(word));
            let spelling = units.get(position).and_then(|unit| outputs.spelling_of(unit));
            let spelled = spelling.map(|letters| {
                let mut target = position + 1;
                for &letter in letters[1..].iter().rev() {
                    inner_arcs.push(arc_to(letter, target));
                    target = units.len() + inner_arcs.len();
                }
                arc_to(letters[0], target)
            });
            let whole = matching.map(|(label, word)| arc_to(*label, position + word.len()));
            arcs.push_group(whole.chain(spelled));
        }
        inner_arcs.into_iter().for_each(|arc| arcs.push_group([arc]));
        units.len()
    };
    let final_weights =
        (0..arcs.len()).map(|state| if state == final_state { 0.0 } else { INF }).collect();
    let start = 0;
    let symbol_table = &fst.0.outputs;
    FstData::numbered(start, final_weights, arcs, [symbol_table.clone(), symbol_table.clone()])
        .into()
}

/// The best path that writes the transcript.
#[derive(Debug)]
pub struct TranscriptPath {
    /// The unpruned decode of the machine composed with the transcript.
    pub run: Run,
    /// The path's cost above the best path of the reference decode.
    pub excess_cost: f64,
    /// The frame and the state's id at the start of the path and after each arc. The states are those
    /// of the reference decode.
    pub(crate) states: Vec<(usize, StateId)>,
}

/// Returns the machine without the arcs that write a symbol which `acceptor` never reads, and without
/// the states that only such arcs make useful. Composing would otherwise follow every word's start
/// at every place in the transcript.
fn restricted_to_labels(fst: &Fst, acceptor: &Fst) -> Fst {
    let is_read = acceptor.label_usage(Side::Input);
    let mut arcs = Groups::new();
    for state in fst.states() {
        let is_kept = |arc: &&Arc| arc.output == EPSILON || is_read[arc.output as usize];
        arcs.push_group(fst.arcs_from(state).iter().filter(is_kept).copied());
    }
    trim(&fst.with_states_and_arcs(fst.0.ids.clone(), fst.final_weights().into(), arcs).into())
}

impl TranscriptPath {
    /// Decodes the input of `reference` with its machine constrained to write `transcript`. Returns
    /// `None` if no complete path writes those words.
    pub fn find(reference: &ReferenceRun, transcript: &Transcript) -> Result<Option<Self>> {
        let decoder = reference.run().decoder();
        let fst = decoder.fst();
        let input = reference.run().input();
        let acceptor = transcript_acceptor(fst, transcript);
        let composition = match compose::compose_with_origins(
            &restricted_to_labels(fst, &acceptor),
            &acceptor,
            &mut Progress::default(),
        ) {
            // The machine writes none of the acceptor's labels.
            Err(error) if error.code() == "mismatch" => return Ok(None),
            result => result?,
        };
        let policy = ReferenceKind::Unpruned.beam().into();
        let run =
            Decoder::new(composition.fst())?.decode_checkpointed(input, policy, &mut |_| {})?;
        if run.status() != Status::Complete {
            return Ok(None);
        }
        // A composed state's origins are its pair of states. The first is the original machine's.
        let origin_of = |state: State| Some(composition.origins(state).first()?.state);
        let original_id =
            |state: State| match (run.decoder().search_space(), decoder.search_space()) {
                (Some(composed), Some(original)) => {
                    let pair = composed.pair_with_id(run.fst().id(state));
                    Some(
                        original
                            .id(Pair::new(pair.history(), fst.state(origin_of(pair.state())?)?)),
                    )
                }
                _ => origin_of(state),
            };
        let targets =
            run.path().iter().map(|taken| (taken.frame, run.fst().arc(taken.arc).1.target));
        let states = run.fst().start().map(|start| (0, start)).into_iter().chain(targets);
        let states =
            states.filter_map(|(frame, state)| Some((frame, original_id(state)?))).collect();
        let best_cost = reference.run().cost();
        let excess_cost = if weight::equal_up_to_rounding(run.cost(), best_cost) {
            0.0
        } else {
            run.cost() - best_cost
        };
        Ok(Some(Self { run, excess_cost, states }))
    }
}
