//! Finds the best path that writes a transcript, which is called a forced alignment.
//!
//! A machine's output symbols are either whole words or *subword units*: letters and word pieces
//! that have to be joined into words. The *reference decode* is the unpruned or very wide decode of
//! the same input.

use rustc_hash::FxHashSet;

use super::units::{Transcript, has_byte_tokens};
use crate::Result;
use crate::decode::timed_path::TimedPath;
use crate::decode::weights::Weights;
use crate::decode::{Decoder, Input, Policy, Status};
use crate::fst::search_space::Pair;
use crate::fst::{Arc, EPSILON, Fst, FstData, Label, Side, State, StateId, is_special};
use crate::transform::{Progress, compose, trim};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};
use crate::tune::diagnosis::ReferenceRun;
use crate::tune::scoring::{Scoring, is_punctuation};
use crate::unicode::{Form, normalised};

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

/// Returns an acceptor of every string of these output labels that forms the transcript.
/// Its states are byte offsets into the transcript for subword units, and mostly unit positions otherwise.
fn transcript_acceptor(fst: &Fst, transcript: &Transcript, labels: &[Label]) -> Fst {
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
    let symbols = labels.iter().map(|&label| (label, outputs.name(label)));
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

/// Aligns sentences that are made of the words of a few transcripts.
pub(in crate::tune) struct Aligner<'a> {
    decoder: &'a Decoder,
    /// The output labels that those transcripts can be written in.
    labels: Vec<Label>,
    /// The machine without the arcs that write other labels, and without the states that only such arcs
    /// make useful. Composing would otherwise follow every word's start at every place in a sentence.
    restricted: Fst,
}

impl<'a> Aligner<'a> {
    pub fn new(decoder: &'a Decoder, transcripts: &[&Transcript]) -> Self {
        let fst = decoder.fst();
        let mut labels = Vec::from_iter(1..fst.outputs().count() as Label);
        let usages = transcripts.iter().map(|transcript| {
            transcript_acceptor(fst, transcript, &labels).label_usage(Side::Input)
        });
        let usages = Vec::from_iter(usages);
        let is_read = |label: Label| usages.iter().any(|usage| usage[label as usize]);
        labels.retain(|&label| is_read(label));
        let mut arcs = Groups::new();
        for state in fst.states() {
            let is_kept = |arc: &&Arc| arc.output == EPSILON || is_read(arc.output);
            arcs.push_group(fst.arcs_from(state).iter().filter(is_kept).copied());
        }
        let restricted = trim(
            &fst.with_states_and_arcs(fst.0.ids.clone(), fst.final_weights().into(), arcs).into(),
        );
        Self { decoder, labels, restricted }
    }

    /// Returns the best complete path that reads `input` and writes `sentence`, with its cost. Its states
    /// have the ids that they have in any run of the decoder.
    pub fn align(&self, input: &Input, sentence: &Transcript) -> Result<Option<(TimedPath, f64)>> {
        let fst = self.decoder.fst();
        let acceptor = transcript_acceptor(fst, sentence, &self.labels);
        let composition = match compose::compose_with_origins(
            &self.restricted,
            &acceptor,
            &mut Progress::default(),
        ) {
            // The machine writes none of the acceptor's labels.
            Err(error) if error.code() == "mismatch" => return Ok(None),
            result => result?,
        };
        let run = Decoder::new(composition.fst())?.decode_checkpointed(
            input,
            Policy::default(),
            &mut |_| {},
        )?;
        if run.status() != Status::Complete {
            return Ok(None);
        }
        // A composed state's origins are its pair of states. The first is the original machine's.
        let origin_of = |state: State| Some(composition.origins(state).first()?.state);
        let original_id =
            |id: StateId| match (run.decoder().search_space(), self.decoder.search_space()) {
                (Some(composed), Some(original)) => {
                    let pair = composed.pair_with_id(id);
                    Some(
                        original
                            .id(Pair::new(pair.history(), fst.state(origin_of(pair.state())?)?)),
                    )
                }
                _ => origin_of(composition.fst().state(id)?),
            };
        let mut path =
            run.timed_path(Weights { scale: input.scale, word_penalty: fst.word_penalty() });
        for id in path.arcs.iter_mut().map(|arc| &mut arc.target).chain([&mut path.start]) {
            *id = original_id(*id).expect("every composed state has an origin");
        }
        Ok(Some((path, run.cost())))
    }
}

/// The best path that writes the transcript.
#[derive(Debug)]
pub struct TranscriptPath {
    /// The path. Its states are those of the reference decode.
    pub path: TimedPath,
    /// The path's cost.
    pub cost: f64,
    /// The path's cost above the best path of the reference decode.
    pub excess_cost: f64,
}

impl TranscriptPath {
    /// Decodes the input of `reference` with its machine constrained to write `transcript`. Returns
    /// `None` if no complete path writes those words.
    pub fn find(reference: &ReferenceRun, transcript: &Transcript) -> Result<Option<Self>> {
        let run = reference.run();
        let aligned = Aligner::new(run.decoder(), &[transcript]).align(run.input(), transcript)?;
        Ok(aligned.map(|(path, cost)| {
            let is_tie = weight::equal_up_to_rounding(cost, run.cost());
            Self { path, cost, excess_cost: if is_tie { 0.0 } else { cost - run.cost() } }
        }))
    }
}
