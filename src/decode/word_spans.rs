//! The word alignment of the best path of a run (a finished decode): the frames that each word
//! spans.
//!
//! The frame in which a graph outputs a word need not be the word's first frame. The boundaries are
//! therefore found from the best evidence at hand: sub-word outputs, the machines that the graph
//! was composed from, the CTC tokens that the path reads, or Kaldi's phones. Here a token is a unit that the CTC topology outputs, such
//! as a letter. A pause is a token or a phone that separates words or stands for silence.

use super::phone_spans::phones_of_path;
pub use super::span::WordSpan;
use super::timed_path::TimedPath;
use super::{Beam, Decoder, Input, Run, Status};
use crate::fst::{BLANK, Builder, EPSILON, Fst, JoinedWord};
use crate::transform::{compose, is_pause};

/// An output symbol of a path, and the frame in which the path outputs it.
struct TimedSymbol {
    name: String,
    /// Counted from 1. A symbol that is output before the first frame counts as in frame 1.
    frame: usize,
}

/// Returns a path's output symbols, without ε, each with its frame.
fn timed_outputs(path: &TimedPath) -> Vec<TimedSymbol> {
    let fst = &path.fst;
    let mut symbols: Vec<TimedSymbol> = Vec::new();
    for arc in &path.arcs {
        let text = fst.outputs().text_of(arc.output);
        match symbols.last_mut() {
            _ if arc.output == EPSILON => {}
            Some(word) if fst.outputs().continues_word(arc.output) => word.name.push_str(text),
            _ => symbols.push(TimedSymbol { name: text.into(), frame: arc.frame.max(1) }),
        }
    }
    symbols
}

/// Decodes a string of symbols without pruning. Returns `None` on an error or if there is no path.
fn decode_symbols(fst: &Fst, symbols: &[String]) -> Option<TimedPath> {
    let run = Decoder::new(fst).ok()?.decode(&Input::symbols(fst, symbols).ok()?, Beam::default());
    run.ok().filter(|run| run.status() != Status::NoPath).map(|run| run.timed_path(run.weights()))
}

/// Builds the linear acceptor of a string of words.
fn linear_acceptor(words: &[String]) -> Option<Fst> {
    let mut builder = Builder::new();
    for (state, word) in (0..).zip(words) {
        builder.arc(state, state + 1, word, word, 0.0).ok()?;
    }
    builder.start(0).ok()?.final_state(words.len() as u64, 0.0).ok()?.build().ok()
}

/// Aligns the words by passing the best path's input through the CTC topology and then the lexicon.
/// Returns `None` if either machine has no path for it.
///
/// A determinized graph delays a word's output until the word is certain, which may be at its end.
/// The lexicon by itself outputs each word on its first token.
fn spans_from_lexicon(path: &TimedPath, topology: &Fst, lexicon: &Fst) -> Option<Vec<WordSpan>> {
    let inputs = path.fst.inputs().names_of(path.arcs.iter().map(|arc| arc.input));
    let tokens = timed_outputs(&decode_symbols(topology, &inputs)?);
    let token_names = Vec::from_iter(tokens.iter().map(|token| token.name.clone()));
    // Restricting the lexicon to the decoded words keeps it from splitting the tokens differently.
    let sentence_lexicon = compose(lexicon, &linear_acceptor(&path.output())?).ok()?;
    // This decode reads one token in each frame, so a word's `frame` is its first token's number.
    let words = timed_outputs(&decode_symbols(&sentence_lexicon, &token_names)?);

    let frame_of =
        |index: usize| tokens.get(index).map_or(path.num_frames + 1, |token| token.frame);
    let span = |(index, word): (usize, &TimedSymbol)| {
        // These three are indices into `tokens`. A word leaves out its trailing pauses, and lasts
        // until the token after its last one is output.
        let first = word.frame - 1;
        let end = words.get(index + 1).map_or(tokens.len(), |next| next.frame - 1);
        let last = (first..end).rfind(|&token| !is_pause(&token_names[token])).unwrap_or(first);
        WordSpan { word: word.name.clone(), first: frame_of(first), last: frame_of(last + 1) - 1 }
    };
    Some(words.iter().enumerate().map(span).collect())
}

/// Aligns the words to the CTC tokens that the path reads. Returns `None` unless those tokens mark the
/// boundaries of just as many words.
fn spans_from_ctc_tokens(path: &TimedPath) -> Option<Vec<WordSpan>> {
    let inputs = path.fst.inputs();
    let blank = inputs.find(BLANK)?;
    let mut emitting = Vec::from_iter(path.arcs.iter().filter(|arc| arc.input != EPSILON));
    emitting.dedup_by_key(|arc| arc.input);
    emitting.retain(|arc| arc.input != blank);
    let tokens = Vec::from_iter(emitting.iter().map(|arc| inputs.name(arc.input).to_owned()));
    let (words, joined) = (path.output(), inputs.join_tokens(&tokens));
    let frame_of = |index: usize| emitting.get(index).map_or(path.num_frames + 1, |arc| arc.frame);
    let span = |(word, tokens): (String, &JoinedWord)| WordSpan {
        word,
        first: frame_of(tokens.first),
        last: frame_of(tokens.last + 1) - 1,
    };
    (words.len() == joined.len()).then(|| words.into_iter().zip(&joined).map(span).collect())
}

/// Joins output letters or word pieces into words. Each is output in its own frame, so a word runs
/// from the frame of its first token to the frame of its last.
fn spans_from_subwords(path: &TimedPath) -> Vec<WordSpan> {
    let tokens = timed_outputs(path);
    let span = |JoinedWord { text, first, last }| WordSpan {
        word: text,
        first: tokens[first].frame,
        last: tokens[last].frame,
    };
    path.fst.outputs().join_tokens(&path.output()).into_iter().map(span).collect()
}

/// Aligns the words to a phone alignment, which must not be empty.
///
/// Kaldi's word-position suffixes `_B` and `_S` mark each word's first phone, and are used if there
/// is one for every word. Otherwise a word begins just after the last pause between the start of
/// the previous word and its own output. Without such a pause, the first word begins at the first
/// phone, and a later word at the phone during which it is output.
fn spans_from_phones(words: &[TimedSymbol], phones: &[WordSpan]) -> Vec<WordSpan> {
    let is_pause_at = |phone: usize| is_pause(&phones[phone].word);
    let begins_word = |&phone: &usize| ["_B", "_S"].iter().any(|s| phones[phone].word.ends_with(s));
    let word_initial = Vec::from_iter((0..phones.len()).filter(begins_word));
    // The index of each word's first phone.
    let mut starts = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if word_initial.len() == words.len() {
            starts.push(word_initial[index]);
            continue;
        }
        let earliest = starts.last().map_or(0, |&last: &usize| last + 1).min(phones.len() - 1);
        let output_phone = phones.partition_point(|phone| phone.last < word.frame);
        let latest = output_phone.clamp(earliest, phones.len() - 1);
        starts.push(match (earliest..=latest).rfind(|&phone| is_pause_at(phone)) {
            Some(pause) => {
                (pause..phones.len()).find(|&phone| !is_pause_at(phone)).unwrap_or(latest)
            }
            None if index == 0 => 0,
            None => latest,
        });
    }
    let span = |(index, word): (usize, &TimedSymbol)| {
        let first = starts[index];
        let end = starts.get(index + 1).copied().unwrap_or(phones.len());
        let last = (first..end).rfind(|&phone| !is_pause_at(phone)).unwrap_or(first);
        WordSpan { word: word.name.clone(), first: phones[first].first, last: phones[last].last }
    };
    words.iter().enumerate().map(span).collect()
}

/// Returns each word of the best path with its frames.
///
/// `components` holds the CTC topology and the lexicon that the graph was composed from, if they
/// are known. With no other evidence either, a word runs from the frame in
/// which it is output until the next word.
pub fn word_spans(run: &Run, components: Option<(&Fst, &Fst)>) -> Vec<WordSpan> {
    spans_of_path(&run.timed_path(run.weights()), components)
}

/// Works like [`word_spans`], for any path.
pub fn spans_of_path(path: &TimedPath, components: Option<(&Fst, &Fst)>) -> Vec<WordSpan> {
    if path.fst.outputs().are_subword_units() {
        return spans_from_subwords(path);
    }
    if let Some((topology, lexicon)) = components
        && let Some(spans) = spans_from_lexicon(path, topology, lexicon)
    {
        return spans;
    }
    if let Some(spans) = spans_from_ctc_tokens(path) {
        return spans;
    }
    let words = timed_outputs(path);
    let phones = phones_of_path(path);
    if !phones.is_empty() {
        return spans_from_phones(&words, &phones);
    }
    let span = |(index, word): (usize, &TimedSymbol)| {
        let last = words.get(index + 1).map_or(path.num_frames, |next| next.frame - 1);
        WordSpan { word: word.name.clone(), first: word.frame, last: last.max(word.frame) }
    };
    words.iter().enumerate().map(span).collect()
}
