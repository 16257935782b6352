//! Reads transcripts that have a key and its words on each line. The layouts below are those of
//! Kaldi, sclite, Festival and wav2letter, and one file may mix them.
//!
//! ```text
//! utt1 the cat sat
//! the cat sat (utt1)
//! ( utt1 "the cat sat" )
//! utt1 audio/utt1.flac 1250.0 the cat sat
//! ```

use super::Entry;
use super::keys::{UtteranceKeys, stem_of};
use crate::format::{numeral, text};

const SPACES: &[char] = &[' ', '\u{a0}', '\u{3000}'];

/// Returns an entry for each line.
pub(super) fn read(text: &str, keys: &UtteranceKeys) -> Vec<Entry> {
    let entry = |(_, line)| {
        read_line(line, keys)
            .unwrap_or_else(|| Entry::new(text::fields(line).next().unwrap_or(line), None, line))
    };
    text::lines(text).map(entry).collect()
}

/// Returns whether every line is an utterance's exact name, a tab, and words without tabs.
pub(super) fn are_names_and_words(text: &str, keys: &UtteranceKeys) -> bool {
    text::lines(text).all(|(_, line)| {
        line.rsplit_once('\t').is_some_and(|(name, _)| keys.find_exact(name).is_some())
    })
}

/// Returns a line's entry, or `None` if the line names no utterance. The key is either last, in
/// parentheses, or first, before a tab, a space, a comma, a semicolon, `|` or a colon.
fn read_line(line: &str, keys: &UtteranceKeys) -> Option<Entry> {
    if let Some((name, words)) = line.split_once('\t')
        && let Some(found) = keys.find_exact(name)
    {
        return Some(Entry::new(name, Some(found), without_audio(words)));
    }
    let line = line.trim_matches(text::is_inline_space);
    let unclosed = line.strip_suffix(')');
    let key_last = unclosed.and_then(|rest| rest.rsplit_once('(')).map(|(words, key)| (key, words));
    let enclosed = unclosed.and_then(|rest| rest.strip_prefix('(')?.trim().split_once(SPACES));
    let key_first = [&['\t'], SPACES, &[','], &[';'], &['|'], &[':']]
        .map(|separators| line.split_once(separators));
    let candidates = [key_last, enclosed].into_iter().chain(key_first).chain([Some((line, ""))]);
    candidates
        .flatten()
        .find_map(|(key, words)| Some(Entry::new(key, Some(keys.find(key)?), without_audio(words))))
}

/// Returns the rest of a line without the audio file and the duration that it may begin with.
fn without_audio(rest: &str) -> &str {
    let mut fields = text::fields(rest);
    match (fields.next(), fields.next()) {
        (Some(file), Some(duration))
            if !file.ends_with(stem_of(file)) && numeral::parse(duration).is_some() =>
        {
            &rest[text::span(rest, duration).end..]
        }
        _ => rest,
    }
}
