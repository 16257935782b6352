//! Explains a word error: the right word is not in the lexicon, or it was pruned, or it was outscored.
//!
//! The decode is compared with its *correction*, which is the best path that has the same words except
//! that this error is put right. If the correction is cheaper than the decode, the search has pruned it.
//! Otherwise the model prefers the wrong word, and no beam would help.

use std::ops::Range;

use serde::Serialize;

use super::alignment::{WordPair, align_words};
use super::transcript::{Aligner, Transcript};
use crate::decode::search::Search;
use crate::decode::timed_path::TimedPath;
use crate::decode::{Beam, Status};
use crate::lattice::{DEFAULT_DELTA, Lattice, best_path};
use crate::tropical::weight::equal_up_to_rounding;
use crate::tropical::{INF, TIE};
use crate::{Error, Result};

/// The most decodes that are made to find a beam that keeps a correction.
const MAX_WIDENINGS: usize = 8;

/// Why a word is wrong.
#[derive(Clone, Debug)]
pub enum Cause {
    /// The machine cannot write the right word.
    NotInLexicon,
    /// No complete path has the right word here, although the machine can write it.
    NoPath,
    /// The correction is better than the decode.
    Pruned(TimedPath),
    /// The correction is no better than the decode.
    Outscored(TimedPath),
}

/// Where a path was pruned, and a beam with which it is not.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PathLoss {
    /// The first frame in which the path's state is no survivor.
    pub frame: usize,
    /// A θ that keeps the path. It is the search's own if that is wide enough.
    pub theta: f64,
    /// A κ that keeps the path, if the search's own does not.
    pub kappa: Option<usize>,
}

/// A sentence's best path with its cost, if it has a path.
type Alignment = Option<(TimedPath, f64)>;

/// The errors of one decode.
pub struct WordErrors<'a> {
    search: &'a Search<'a>,
    transcript: &'a Transcript,
    /// The decode's best path, if it has one.
    pub path: Option<TimedPath>,
    /// The decode's words, aligned with the transcript's.
    pub pairs: Vec<WordPair>,
    unwritable: Vec<String>,
    /// This is made when it is first needed.
    aligner: Option<Aligner<'a>>,
    /// The sentences that have been aligned.
    aligned: Vec<(Vec<String>, Alignment)>,
}

impl<'a> WordErrors<'a> {
    /// Aligns a search's output with its transcript.
    pub fn new(search: &'a Search<'a>, transcript: &'a Transcript) -> Result<Self> {
        let (best, outputs) = (best_path(search)?, search.decoder.fst().outputs());
        let units =
            best.as_ref().map_or_else(Vec::new, |best| transcript.units_of(outputs, &best.output));
        Ok(Self {
            search,
            transcript,
            path: best.map(|best| best.path),
            pairs: align_words(&transcript.units, &units),
            unwritable: transcript.unwritable_units(outputs),
            aligner: None,
            aligned: Vec::new(),
        })
    }

    fn is_error(&self, index: usize) -> bool {
        self.pairs.get(index).is_some_and(|pair| pair.reference != pair.hypothesis)
    }

    fn is_unwritable(&self, pair: &WordPair) -> bool {
        pair.reference.as_ref().is_some_and(|word| self.unwritable.contains(word))
    }

    /// Returns the decode's words, with those of some pairs put right wherever the machine can.
    fn corrected(&self, range: Range<usize>) -> Vec<String> {
        let word_of = |(index, pair): (usize, &WordPair)| match range.contains(&index)
            && !self.is_unwritable(pair)
        {
            true => pair.reference.clone(),
            false => pair.hypothesis.clone(),
        };
        self.pairs.iter().enumerate().filter_map(word_of).collect()
    }

    /// Returns the best path that writes the decode's words with some of them put right.
    fn align(&mut self, range: Range<usize>) -> Result<Alignment> {
        let units = self.corrected(range);
        if let Some((_, known)) = self.aligned.iter().find(|(sentence, _)| *sentence == units) {
            return Ok(known.clone());
        }
        let hypothesis = self.transcript.with_units(self.corrected(0..0));
        let aligner = self.aligner.get_or_insert_with(|| {
            Aligner::new(&self.search.decoder, &[self.transcript, &hypothesis])
        });
        let found =
            aligner.align(&self.search.input, &self.transcript.with_units(units.clone()))?;
        self.aligned.push((units, found.clone()));
        Ok(found)
    }

    /// Returns the cause of the error in the pair with this index. Fails if the pair is no error.
    ///
    /// Errors often depend on each other, as in “I scream” for “ice cream”. So the correction is the best
    /// of three: it puts right this word alone, the errors next to it too, or the whole sentence.
    pub fn cause(&mut self, index: usize) -> Result<Cause> {
        if !self.is_error(index) {
            return Err(Error::Mismatch("That word is not an error.".into()));
        }
        if self.is_unwritable(&self.pairs[index]) {
            return Ok(Cause::NotInLexicon);
        }
        let start = (0..index).rfind(|&other| !self.is_error(other)).map_or(0, |right| right + 1);
        let end = (index..).find(|&other| !self.is_error(other)).unwrap_or(index + 1);
        let mut best: Alignment = None;
        for range in [index..index + 1, start..end, 0..self.pairs.len()] {
            let least = best.as_ref().map_or(INF, |&(_, cost)| cost);
            best = self.align(range)?.filter(|&(_, cost)| cost < least).or(best);
        }
        let Search { status, cost: own_cost, .. } = *self.search;
        Ok(match best {
            None => Cause::NoPath,
            Some((path, cost))
                if status != Status::Complete
                    || (cost < own_cost && !equal_up_to_rounding(cost, own_cost)) =>
            {
                Cause::Pruned(path)
            }
            Some((path, _)) => Cause::Outscored(path),
        })
    }
}

/// How a path fares in one search.
struct PathFate {
    /// The first frame in which its state is no survivor.
    lost_at: Option<usize>,
    /// Its greatest cost above a frame's best.
    widest_gap: f64,
    /// The most survivors of one frame that cost no more than it does.
    worst_rank: usize,
}

fn fate_of(path: &TimedPath, search: &Search) -> PathFate {
    let mut fate = PathFate { lost_at: None, widest_gap: 0.0, worst_rank: 1 };
    let (graph, mut survivors) = (search.graph(), Vec::new());
    let mut cost = search.decoder.fst().initial_weight();
    for arcs in path.arcs.chunk_by(|arc, next| arc.frame == next.frame) {
        cost += arcs.iter().map(|arc| arc.parts.at(search.weights())).sum::<f64>();
        let last = arcs[arcs.len() - 1];
        // Frame 0 is never pruned.
        if last.frame == 0 {
            continue;
        }
        search.read_frame(last.frame, &mut survivors);
        if !survivors.iter().any(|survivor| graph.id(survivor.pair) == last.target) {
            fate.lost_at = fate.lost_at.or(Some(last.frame));
        }
        let best = survivors.iter().fold(INF, |best, survivor| best.min(survivor.cost));
        fate.widest_gap = fate.widest_gap.max(cost - best);
        fate.worst_rank = fate
            .worst_rank
            .max(1 + survivors.iter().filter(|survivor| survivor.cost <= cost + TIE).count());
    }
    fate
}

impl PathLoss {
    /// Returns where a search pruned a path, or `None` if it did not. A wider beam can lower a frame's best
    /// cost, and so need to be wider still. The beam is therefore widened until a decode has kept the path.
    pub fn find(path: &TimedPath, search: &Search) -> Result<Option<Self>> {
        let mut fate = fate_of(path, search);
        let Some(frame) = fate.lost_at else { return Ok(None) };
        let (mut theta, mut kappa) = (search.beam.theta(), search.beam.kappa());
        for _ in 0..MAX_WIDENINGS {
            theta = theta.max((100.0 * fate.widest_gap - TIE).ceil() / 100.0);
            // If κ has cut the frame above the path's cost, the path's rank is not known.
            kappa = kappa.map(|kappa| if fate.worst_rank > kappa { 4 * kappa } else { kappa });
            fate = fate_of(path, &search.decoder.search(&search.input, Beam::new(theta, kappa)?)?);
            if fate.lost_at.is_none() {
                let kappa = kappa.filter(|_| kappa != search.beam.kappa());
                return Ok(Some(Self { frame, theta, kappa }));
            }
        }
        Err(Error::Limit(format!(
            "The right word was pruned at frame {frame}, and no beam that was tried keeps it."
        )))
    }
}

/// The errors of a test set, by their causes.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ErrorCauses {
    /// The number of words in the transcripts.
    pub words: usize,
    /// The errors whose right word the machine cannot write.
    pub not_in_lexicon: usize,
    /// The errors that no complete path puts right.
    pub no_path: usize,
    /// The errors whose correction was pruned.
    pub pruned: usize,
    /// The errors whose correction was outscored.
    pub outscored: usize,
    /// The errors of the lattices' oracle paths.
    pub oracle_errors: usize,
    /// The width δ of the narrowest of those lattices.
    pub delta: Option<f64>,
}

impl ErrorCauses {
    /// Adds the errors of one decode.
    pub fn add(&mut self, search: &Search, transcript: &Transcript) -> Result<()> {
        self.words += transcript.units().len();
        let mut errors = WordErrors::new(search, transcript)?;
        let wrong = Vec::from_iter((0..errors.pairs.len()).filter(|&index| errors.is_error(index)));
        for &index in &wrong {
            match errors.cause(index)? {
                Cause::NotInLexicon => self.not_in_lexicon += 1,
                Cause::NoPath => self.no_path += 1,
                Cause::Pruned(_) => self.pruned += 1,
                Cause::Outscored(_) => self.outscored += 1,
            }
        }
        let mut delta = DEFAULT_DELTA;
        if !wrong.is_empty() {
            let lattice = Lattice::new(search, delta, &mut Vec::new())?;
            self.oracle_errors += transcript.oracle_errors(&lattice).min(wrong.len());
            delta = lattice.delta;
        }
        self.delta = Some(self.delta.map_or(delta, |least| least.min(delta)));
        Ok(())
    }
}
