//! The frames that each word of a result spans.

use serde::{Deserialize, Serialize};

use super::phone_spans::phone_spans;
use super::{Beam, Decoder, Input, Run, Status};
use crate::fst::{Builder, EPSILON, Fst};
use crate::transform::{compose, is_pause};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WordSpan {
    pub word: String,
    pub first: usize,
    pub last: usize,
}

/// Each output symbol, with the frame in which it is written.
fn written(run: &Run) -> Vec<(String, usize)> {
    let outputs = run.path().iter().map(|taken| (run.fst().arc(taken.arc).1.output, taken.frame));
    let spoken = outputs.filter(|&(label, _)| label != EPSILON);
    spoken.map(|(label, frame)| (run.fst().outputs().name(label).into(), frame.max(1))).collect()
}

fn follow(fst: &Fst, symbols: &[String]) -> Option<Run> {
    let run = Decoder::new(fst).ok()?.decode(&Input::symbols(fst, symbols).ok()?, Beam::default());
    run.ok().filter(|run| run.status() != Status::NoPath)
}

/// Determinization writes a word only once it is sure, which may be at its end. So the path is read
/// again through the topology and the lexicon, which writes each word at its first unit.
fn aligned(run: &Run, topology: &Fst, lexicon: &Fst) -> Option<Vec<WordSpan>> {
    let labels =
        run.fst().inputs().spell(run.path().iter().map(|taken| run.fst().arc(taken.arc).1.input));
    let tokens = written(&follow(topology, &labels)?);
    let (words, mut sentence) = (run.output(), Builder::new());
    for (at, word) in (0..).zip(&words) {
        sentence.arc(at, at + 1, word, word, 0.0).ok()?;
    }
    let sentence =
        sentence.start(0).ok()?.final_state(words.len() as u64, 0.0).ok()?.build().ok()?;
    let names = Vec::from_iter(tokens.iter().map(|(token, _)| token.clone()));
    let starts = written(&follow(&compose(lexicon, &sentence).ok()?, &names)?);

    let frame_of =
        |token: usize| tokens.get(token).map_or(run.num_frames() + 1, |&(_, frame)| frame);
    let span = |(at, (word, position)): (usize, &(String, usize))| {
        let (first, next) =
            (position - 1, starts.get(at + 1).map_or(tokens.len(), |next| next.1 - 1));
        let last = (first..next).rfind(|&token| !is_pause(&names[token])).unwrap_or(first);
        WordSpan { word: word.clone(), first: frame_of(first), last: frame_of(last + 1) - 1 }
    };
    Some(starts.iter().enumerate().map(span).collect())
}

/// Letters and word pieces are written in their own frames, so a word runs from its first to its last.
fn joined(run: &Run) -> Vec<WordSpan> {
    let (read, mut spans, mut is_open) =
        (run.fst().outputs().piece_reader(), Vec::<WordSpan>::new(), false);
    for (token, frame) in written(run) {
        for letter in read(&token).chars() {
            match spans.last_mut().filter(|_| is_open) {
                _ if letter == ' ' => {}
                Some(span) => {
                    span.word.push(letter);
                    span.last = frame;
                }
                None => spans.push(WordSpan { word: letter.into(), first: frame, last: frame }),
            }
            is_open = letter != ' ';
        }
    }
    spans
}

/// Kaldi's phones may mark the first of each word. If not, a word begins with the phone in which it is
/// written, or straight after the pause before that.
fn over_phones(words: &[(String, usize)], phones: &[WordSpan]) -> Vec<WordSpan> {
    let is_silent = |at: usize| is_pause(&phones[at].word);
    let marked = Vec::from_iter(
        (0..phones.len())
            .filter(|&at| ["_B", "_S"].iter().any(|mark| phones[at].word.ends_with(mark))),
    );
    let mut starts = Vec::new();
    for (index, &(_, frame)) in words.iter().enumerate() {
        let earliest = starts.last().map_or(0, |&last: &usize| last + 1).min(phones.len() - 1);
        let own =
            phones.partition_point(|phone| phone.last < frame).clamp(earliest, phones.len() - 1);
        starts.push(match (earliest..=own).rfind(|&at| is_silent(at)) {
            _ if marked.len() == words.len() => marked[index],
            Some(pause) => (pause..phones.len()).find(|&at| !is_silent(at)).unwrap_or(own),
            None if index == 0 => 0,
            None => own,
        });
    }
    let span = |(index, (word, _)): (usize, &(String, usize))| {
        let (first, next) = (starts[index], starts.get(index + 1).copied().unwrap_or(phones.len()));
        let last = (first..next).rfind(|&at| !is_silent(at)).unwrap_or(first);
        WordSpan { word: word.clone(), first: phones[first].first, last: phones[last].last }
    };
    words.iter().enumerate().map(span).collect()
}

/// `parts` are the topology and the lexicon that the machine was built from. Without them or phones, a
/// word runs from the frame in which it is written to the next word.
pub fn word_spans(run: &Run, parts: Option<(&Fst, &Fst)>) -> Vec<WordSpan> {
    if run.fst().outputs().are_running_text() {
        return joined(run);
    }
    parts.and_then(|(topology, lexicon)| aligned(run, topology, lexicon)).unwrap_or_else(|| {
        let (words, phones) = (written(run), phone_spans(run));
        if !phones.is_empty() {
            return over_phones(&words, &phones);
        }
        let span = |(at, &(ref word, first)): (usize, &(String, usize))| {
            let last = words.get(at + 1).map_or(run.num_frames(), |next| next.1 - 1);
            WordSpan { word: word.clone(), first, last: last.max(first) }
        };
        words.iter().enumerate().map(span).collect()
    })
}
