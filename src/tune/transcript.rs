//! A machine's output held against what was really said, and the path that writes that.

use rustc_hash::FxHashSet;

use super::Exact;
use super::reference::Reference;
use crate::Result;
use crate::decode::{Decoder, Run, Status};
use crate::fst::{Arc, Fst, Label, Parts, State, Symbols, is_special};
use crate::transform::{Progress, compose};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};

/// Letters and word pieces are joined into words first.
pub fn words_of(run: &Run) -> Vec<String> {
    as_words(run.fst().outputs(), run.output())
}

pub fn as_words(outputs: &Symbols, written: Vec<String>) -> Vec<String> {
    if !outputs.are_running_text() {
        return written;
    }
    outputs.as_text(&written).split(' ').filter(|word| !word.is_empty()).map(Into::into).collect()
}

/// A word that the machine can write only in upper or in lower case is put in that case.
pub fn in_case_of(outputs: &Symbols, said: &[String]) -> Vec<String> {
    if outputs.are_running_text() {
        let has = |case: fn(char) -> bool| {
            outputs.names().any(|name| !is_special(name) && name.contains(case))
        };
        let fitted = match (has(char::is_uppercase), has(char::is_lowercase)) {
            (true, false) => str::to_uppercase,
            (false, true) => str::to_lowercase,
            _ => str::to_owned,
        };
        return said.iter().map(|word| fitted(word)).collect();
    }
    let fitted = |word: &String| {
        let spellings = [word.clone(), word.to_lowercase(), word.to_uppercase()];
        let label = spellings.iter().find_map(|spelling| outputs.find_alike(spelling));
        label.map_or(&**word, |label| outputs.name(label)).to_owned()
    };
    said.iter().map(fitted).collect()
}

/// The words that the machine has no label for, or not all the letters of.
pub fn unwritable<'a>(outputs: &Symbols, said: &'a [String]) -> Vec<&'a String> {
    if !outputs.are_running_text() {
        return said.iter().filter(|word| outputs.find(word).is_none()).collect();
    }
    let letters = FxHashSet::from_iter(outputs.names().flat_map(str::chars));
    said.iter().filter(|word| !word.chars().all(|letter| letters.contains(&letter))).collect()
}

/// Where reading `piece` from `at` leads. Spaces may repeat between words, and at both ends.
fn after_piece(text: &str, mut at: usize, piece: &str) -> Option<usize> {
    for letter in piece.chars() {
        if text[at..].starts_with(letter) {
            at += letter.len_utf8();
        } else if letter != ' ' || !(at == 0 || at == text.len() || text[..at].ends_with(' ')) {
            return None;
        }
    }
    Some(at)
}

/// Accepts every string of the machine's output labels that reads as these words.
fn acceptor_of(fst: &Fst, said: &[String]) -> Fst {
    let (outputs, mut arcs) = (fst.outputs(), Groups::new());
    let arc = |label, target: usize| Arc {
        input: label,
        output: label,
        target: target as State,
        ..Arc::default()
    };
    let end = if outputs.are_running_text() {
        let (text, read) = (said.join(" "), outputs.piece_reader());
        let pieces = Vec::from_iter(
            (1..outputs.count() as Label).map(|label| (label, read(outputs.name(label)))),
        );
        for at in 0..=text.len() {
            let fitting = pieces.iter().filter(|_| text.is_char_boundary(at));
            arcs.push_group(
                fitting
                    .filter_map(|(label, piece)| Some(arc(*label, after_piece(&text, at, piece)?))),
            );
        }
        text.len()
    } else {
        for (at, word) in said.iter().enumerate() {
            arcs.push_group(outputs.find(word).map(|label| arc(label, at + 1)));
        }
        arcs.push_group([]);
        said.len()
    };
    let finals = (0..=end).map(|state| if state == end { 0.0 } else { INF }).collect();
    Parts::numbered(0, finals, arcs, [fst.0.outputs.clone(), fst.0.outputs.clone()]).into()
}

/// The best path that writes the transcript.
#[derive(Debug)]
pub struct TranscriptPath {
    /// On the machine composed with the transcript.
    pub run: Run,
    /// What it costs above the reference's path.
    pub lost_by: f64,
    /// Each state of the decoded machine that it passes, with the frame.
    pub(crate) states: Vec<(usize, State)>,
}

impl TranscriptPath {
    /// Nothing if no complete path writes these words.
    pub fn find(reference: &Exact, said: &[String]) -> Result<Option<Self>> {
        let (fst, input) = (reference.run().fst(), reference.run().input());
        let sentence = acceptor_of(fst, said);
        let held = match compose::derive(fst, &sentence, &mut Progress::default()) {
            Err(error) if error.code() == "mismatch" => return Ok(None),
            held => held?,
        };
        let policy = Reference::Unpruned.beam().into();
        let run = Decoder::new(held.fst())?.decode_lean(input, policy, &mut |_| {})?;
        if run.status() != Status::Complete {
            return Ok(None);
        }
        let passed = run.path().iter().filter_map(|taken| {
            let origin = held.origins(run.fst().arc(taken.arc).1.target).first()?;
            Some((taken.frame, fst.state(origin.state)?))
        });
        let states = fst.start().map(|start| (0, start)).into_iter().chain(passed).collect();
        let best = reference.run().cost();
        let lost_by = if weight::same(run.cost(), best) { 0.0 } else { run.cost() - best };
        Ok(Some(Self { run, lost_by, states }))
    }
}
