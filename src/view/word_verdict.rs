//! The answer to “Why this word?”, for one word error of a decode.

use serde::Serialize;

use crate::Result;
use crate::decode::search::Search;
use crate::decode::timed_path::TimedPath;
use crate::decode::weights::{CostParts, Weights};
use crate::decode::word_spans::spans_of_path;
use crate::fst::Fst;
use crate::tune::alignment::{WordPair, align_words};
use crate::tune::transcript::Transcript;
use crate::tune::word_errors::{Cause, PathLoss, WordErrors};

/// The costs of a word, or of a whole path.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WordCosts {
    /// The word, which is empty for a whole path.
    pub word: String,
    /// The scores' costs, scaled.
    pub score_cost: f64,
    /// The arcs' weights, with the word penalty.
    pub graph_cost: f64,
}

impl WordCosts {
    fn new(word: String, parts: CostParts, weights: Weights) -> Self {
        let score_cost = weights.scale * parts.score_cost;
        Self {
            word,
            score_cost,
            graph_cost: parts.graph_cost + weights.word_penalty * parts.num_words,
        }
    }

    /// Divides a path's cost among its words. A word has the frames up to the next word's first.
    fn of_words(path: &TimedPath, weights: Weights, components: Option<(&Fst, &Fst)>) -> Vec<Self> {
        let spans = spans_of_path(path, components);
        let mut parts = vec![CostParts::default(); spans.len()];
        for arc in path.arcs.iter().filter(|_| !spans.is_empty()) {
            let index = spans.partition_point(|span| span.first <= arc.frame).saturating_sub(1);
            parts[index] = parts[index].plus(arc.parts);
        }
        parts.last_mut().into_iter().for_each(|last| last.graph_cost += path.end_weights);
        spans
            .into_iter()
            .zip(parts)
            .map(|(span, parts)| Self::new(span.word, parts, weights))
            .collect()
    }
}

/// Why a word is wrong.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum WordCause {
    /// The machine cannot write the right word.
    NotInLexicon,
    /// No complete path has the right word here.
    NoPath,
    /// A better path with the right word was pruned.
    Pruned { loss: PathLoss },
    /// The best path with the right word costs `margin` more than the decode's.
    Outscored {
        margin: f64,
        /// The words of the decode and of the right path, side by side.
        rows: Vec<(Option<WordCosts>, Option<WordCosts>)>,
        /// The costs of the two whole paths.
        totals: (WordCosts, WordCosts),
    },
}

/// One word error with its cause.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct WordVerdict {
    pub pair: WordPair,
    pub cause: WordCause,
}

fn outscored(
    paths: [&TimedPath; 2],
    weights: Weights,
    components: Option<(&Fst, &Fst)>,
) -> WordCause {
    let [decoded, right] = paths.map(|path| WordCosts::of_words(path, weights, components));
    let names = |words: &[WordCosts]| Vec::from_iter(words.iter().map(|word| word.word.clone()));
    let pairs = align_words(&names(&right), &names(&decoded));
    let (mut decoded, mut right) = (decoded.into_iter(), right.into_iter());
    let row = |pair: WordPair| {
        (pair.hypothesis.and_then(|_| decoded.next()), pair.reference.and_then(|_| right.next()))
    };
    let [decoded_parts, right_parts] = paths.map(TimedPath::parts);
    WordCause::Outscored {
        margin: (right_parts.at(weights) - decoded_parts.at(weights)).max(0.0),
        rows: pairs.into_iter().map(row).collect(),
        totals: [decoded_parts, right_parts]
            .map(|parts| WordCosts::new(String::new(), parts, weights))
            .into(),
    }
}

impl WordVerdict {
    /// Explains the pair with this index, in the alignment of a search's output with its transcript.
    /// `components` are as for [`spans_of_path`]. Fails if the pair is no error.
    pub fn new(
        search: &Search,
        transcript: &Transcript,
        index: usize,
        components: Option<(&Fst, &Fst)>,
    ) -> Result<Self> {
        let mut errors = WordErrors::new(search, transcript)?;
        let cause = match (errors.cause(index)?, &errors.path) {
            (Cause::NotInLexicon, _) => WordCause::NotInLexicon,
            (Cause::Pruned(path), _) => PathLoss::find(&path, search)?
                .map_or(WordCause::NoPath, |loss| WordCause::Pruned { loss }),
            (Cause::Outscored(right), Some(decoded)) => {
                outscored([decoded, &right], search.weights(), components)
            }
            (Cause::NoPath | Cause::Outscored(_), _) => WordCause::NoPath,
        };
        Ok(Self { pair: errors.pairs[index].clone(), cause })
    }
}
