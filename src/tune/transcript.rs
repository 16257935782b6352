//! Relates a machine's output to a transcript, and finds the best path that writes the transcript
//! (a forced alignment).
//!
//! A machine's output symbols are either whole words or *subword units*: letters and word pieces
//! that have to be joined into words. The *reference decode* is the unpruned or very wide decode of
//! the same input.

use rustc_hash::FxHashSet;

use super::diagnosis::ReferenceRun;
use super::reference::ReferenceKind;
use crate::Result;
use crate::decode::{Decoder, Run, Status};
use crate::fst::{Arc, Fst, FstData, Label, State, Symbols, is_special};
use crate::transform::{Progress, compose};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};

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
pub fn match_output_case(outputs: &Symbols, transcript: &[String]) -> Vec<String> {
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
        label.map_or(word.as_str(), |label| outputs.name(label)).to_owned()
    };
    transcript.iter().map(convert).collect()
}

/// Returns the transcript's out-of-vocabulary words: those that are not an output symbol or, for
/// subword units, that contain a letter which no output symbol has.
pub fn unwritable_words(outputs: &Symbols, transcript: &[String]) -> Vec<String> {
    let words = transcript.iter();
    if !outputs.are_subword_units() {
        return words.filter(|word| outputs.find(word).is_none()).cloned().collect();
    }
    let letters = FxHashSet::from_iter(outputs.names().flat_map(str::chars));
    words.filter(|word| !word.chars().all(|letter| letters.contains(&letter))).cloned().collect()
}

/// Matches a word piece against `text` at the byte `offset`, and returns the offset after the
/// match, or `None` if the piece does not match. The piece may have extra spaces between words and
/// at both ends of the text.
fn match_piece(text: &str, mut offset: usize, piece: &str) -> Option<usize> {
    for letter in piece.chars() {
        if text[offset..].starts_with(letter) {
            offset += letter.len_utf8();
            continue;
        }
        let is_between_words = offset == 0 || offset == text.len() || text[..offset].ends_with(' ');
        if letter != ' ' || !is_between_words {
            return None;
        }
    }
    Some(offset)
}

/// Returns an acceptor of every string of the machine's output labels that forms the transcript.
/// Its states are byte offsets into the transcript for subword units, and word positions otherwise.
fn transcript_acceptor(fst: &Fst, transcript: &[String]) -> Fst {
    let outputs = fst.outputs();
    // Each group holds the arcs that leave one state.
    let mut arcs = Groups::new();
    let arc_to = |label, target: usize| Arc {
        input: label,
        output: label,
        target: target as State,
        ..Arc::default()
    };
    let final_state = if outputs.are_subword_units() {
        let text = transcript.join(" ");
        let piece_text = outputs.detokenizer();
        let pieces = Vec::from_iter(
            (1..outputs.count() as Label).map(|label| (label, piece_text(outputs.name(label)))),
        );
        for offset in 0..=text.len() {
            // An offset inside a character is a state without arcs.
            let candidates = pieces.iter().filter(|_| text.is_char_boundary(offset));
            arcs.push_group(candidates.filter_map(|(label, piece)| {
                Some(arc_to(*label, match_piece(&text, offset, piece)?))
            }));
        }
        text.len()
    } else {
        for (position, word) in transcript.iter().enumerate() {
            arcs.push_group(outputs.find(word).map(|label| arc_to(label, position + 1)));
        }
        // The final state has no arcs.
        arcs.push_group([]);
        transcript.len()
    };
    let final_weights =
        (0..=final_state).map(|state| if state == final_state { 0.0 } else { INF }).collect();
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
    /// The frame and state at the start of the path and after each arc. The states are those of the
    /// original machine.
    pub(crate) states: Vec<(usize, State)>,
}

impl TranscriptPath {
    /// Decodes the input of `reference` with its machine constrained to write `transcript`. Returns
    /// `None` if no complete path writes those words.
    pub fn find(reference: &ReferenceRun, transcript: &[String]) -> Result<Option<Self>> {
        let fst = reference.run().fst();
        let input = reference.run().input();
        let acceptor = transcript_acceptor(fst, transcript);
        let composition =
            match compose::compose_with_origins(fst, &acceptor, &mut Progress::default()) {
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
        let arc_targets = run.path().iter().filter_map(|path_arc| {
            let (_, arc) = run.fst().arc(path_arc.arc);
            let origin = composition.origins(arc.target).first()?;
            Some((path_arc.frame, fst.state(origin.state)?))
        });
        let states = fst.start().map(|start| (0, start)).into_iter().chain(arc_targets).collect();
        let best_cost = reference.run().cost();
        let excess_cost = if weight::equal_up_to_rounding(run.cost(), best_cost) {
            0.0
        } else {
            run.cost() - best_cost
        };
        Ok(Some(Self { run, excess_cost, states }))
    }
}
