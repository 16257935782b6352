//! Writes the warnings of a sweep: how its errors were counted, what in the transcripts no beam can
//! get right, and which utterances were left out.

use std::collections::BTreeMap;

use super::results::SweepResults;
use crate::error::format_first_few;
use crate::number::format_short;
use crate::tune::reference::ReferenceKind;
use crate::tune::scoring::{ErrorUnit, has_punctuation, is_unspaced, usual_noise_words};

/// The most reasons for leaving utterances out that are listed, and the most names for each.
const MAX_LISTED: usize = 20;

/// Splits an error's message into the place that it begins with, such as `a.ark: utt1`, and the
/// reason. The place is a file's name, and any keys after it, which have no spaces.
fn split_place(message: &str) -> (&str, &str) {
    let Some((_, mut reason)) = message.split_once(": ") else { return ("", message) };
    while let Some((_, rest)) = reason.split_once(": ").filter(|(key, _)| !key.contains(' ')) {
        reason = rest;
    }
    (&message[..message.len() - reason.len() - ": ".len()], reason)
}

/// Lists a few of the distinct `words`.
fn format_distinct(mut words: Vec<&str>) -> String {
    words.sort_unstable();
    words.dedup();
    format_first_few(words)
}

impl SweepResults {
    /// Returns the warnings, of which the last names any utterances that were left out. `unit` is
    /// "word" or "character".
    pub(super) fn warnings(&self, unit: &str) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.plan.has_transcripts {
            let reference = self.plan.reference.describe();
            warnings.push(format!(
                "There are no transcripts, so {unit} errors are counted against {reference}."
            ));
        }
        if let (true, Ok(beam)) = (self.plan.is_reference_widest, self.plan.reference_beam()) {
            warnings.push(format!(
                "The language model is too large to search without pruning. The reference is the widest decode, at {}. It may make search errors of its own, which are not counted.",
                beam.describe()
            ));
        } else if self.plan.reference == ReferenceKind::Wide {
            warnings.push("The reference is a wide beam, which keeps the 30,000 cheapest states of each frame. It may make search errors of its own, which are not counted.".into());
        }
        if self.plan.has_no_choice() {
            warnings.push(format!(
                "Only {} = {} was tried, so there is nothing to recommend. Try several finite values.",
                self.plan.parameter.display_name(),
                format_short(self.plan.values[0])
            ));
        }
        if self.plan.scoring.unit == ErrorUnit::Auto
            && self.transcript_words().any(|word| word.starts_with(is_unspaced))
        {
            warnings.push("Scripts without spaces are counted by character. A word of another script counts as one. To count otherwise, set the unit.".into());
        }
        warnings.extend(self.vocabulary_warning(unit));
        if self.plan.has_transcripts {
            warnings.extend(self.punctuation_warning());
            warnings.extend(self.noise_warning());
        }
        warnings.extend(self.utterance_warnings());
        warnings.extend(self.left_out_warning());
        warnings
    }

    /// Returns all the words of the first curve's reference decodes.
    fn decoded_words(&self) -> impl Iterator<Item = &String> {
        self.utterances.values().flat_map(|utterance| &utterance.curves[0].references[0].words)
    }

    /// Returns a warning about the words that the machine cannot write, if there are any.
    fn vocabulary_warning(&self, unit: &str) -> Option<String> {
        let unwritable = self.unwritable_words();
        let (count, total) = (unwritable.len(), self.transcript_words().count());
        let advice =
            if count == total { "Is words.txt missing?" } else { "Each is an error at any θ." };
        (count > 0).then(|| {
            let listed = format_distinct(unwritable);
            format!("The machine cannot write {count} of the transcripts' {total} {unit}s: {listed}. {advice}")
        })
    }

    /// Returns a warning if only the transcripts or only the machine have some punctuation.
    fn punctuation_warning(&self) -> Option<String> {
        let is_punctuated = |word: &String| has_punctuation(word);
        let cause = if self.unwritable_words().into_iter().any(has_punctuation) {
            "The transcripts have punctuation that the machine cannot write."
        } else if self.decoded_words().any(is_punctuated)
            && !self.transcript_words().any(is_punctuated)
        {
            "The machine writes punctuation, and the transcripts have none."
        } else {
            return None;
        };
        Some(format!("{cause} To ignore it, drop punctuation (--drop-punctuation)."))
    }

    /// Returns a warning about the usual noise words that are still counted, if there are any.
    fn noise_warning(&self) -> Option<String> {
        let words = self.transcript_words().chain(self.decoded_words());
        let noises = Vec::from_iter(words.flat_map(|word| usual_noise_words(word)));
        (!noises.is_empty()).then(|| {
            let listed = format_distinct(noises);
            format!("These are counted like any word: {listed}. To ignore them, list them as noise words (--noise-words).")
        })
    }

    /// Returns a warning that names the utterances that were left out, grouped by their reasons.
    fn left_out_warning(&self) -> Option<String> {
        let mut places_by_reason = BTreeMap::<&str, Vec<&str>>::new();
        for (place, reason) in self.skipped.values().map(|message| split_place(message)) {
            places_by_reason.entry(reason).or_default().push(place);
        }
        let (count, total) = (self.skipped.len(), self.plan.utterances);
        let mut warning = format!("Left out: {count} of the {total} utterances.");
        let mut num_unlisted = count;
        for (reason, mut places) in places_by_reason.into_iter().take(MAX_LISTED) {
            num_unlisted -= places.len();
            places.retain(|place| !place.is_empty());
            let listed = places[..places.len().min(MAX_LISTED)].join(", ");
            warning += &match places.len() {
                0 => format!(" {reason}"),
                1..=MAX_LISTED => format!(" {listed}: {reason}"),
                length => format!(" {listed} and {} more: {reason}", length - MAX_LISTED),
            };
        }
        if num_unlisted > 0 {
            warning += &format!(" Left out for other reasons: {num_unlisted}.");
        }
        (count > 0).then_some(warning)
    }

    /// Returns each warning of the individual utterances once. A warning that does not apply to all
    /// of them begins with the names of some to which it applies.
    fn utterance_warnings(&self) -> Vec<String> {
        let mut names_by_warning = BTreeMap::<&str, Vec<&str>>::new();
        for utterance in self.utterances.values() {
            // A reference decode counts as a search error only if it is not complete.
            let is_incomplete = utterance.curves[0].references[0].evaluation.is_search_error;
            let incomplete = is_incomplete.then_some("Even the reference ends in no final state.");
            for warning in utterance.warnings.iter().map(String::as_str).chain(incomplete) {
                names_by_warning.entry(warning).or_default().push(&utterance.name);
            }
        }
        let describe = |(warning, names): (&str, Vec<&str>)| {
            if names.len() == self.utterances.len() {
                warning.into()
            } else {
                format!("{}: {warning}", format_first_few(names))
            }
        };
        names_by_warning.into_iter().map(describe).collect()
    }
}
