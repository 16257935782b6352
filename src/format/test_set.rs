//! Connects a test set's files, which hold the utterances' scores and transcripts, to the sweep in
//! [`tune::test_set`](crate::tune::test_set). Scores are read one utterance at a time.
//!
//! A sweep decodes every utterance at a range of values of the beam θ, max-active κ or the acoustic
//! scale. Its *plan* holds those values and the other checked settings. A *curve* is one machine
//! that is decoded at every value, and gives one line in the plots.

use super::{Opened, ScoreOptions, ScoreSet, Transcripts};
use crate::decode::Input;
use crate::fst::{Fst, Shared};
use crate::tune::test_set::{
    Curve, SweepOptions, SweepPlan, TestUtterance, UtteranceResult, measure,
};
use crate::{Error, Result};

/// At most this many utterances are read to estimate the mean length of all of them.
const MAX_LENGTH_SAMPLES: usize = 5;

/// Utterances with their transcripts.
#[doc(hidden)]
pub enum TestSet {
    /// The utterances among files that were opened together with a model, as the JavaScript package
    /// and the command line open them.
    Opened(Shared<Opened>),
    /// Scores and transcripts that are held apart from any model, as the web page holds them.
    Scores(Shared<ScoreSet>, ScoreOptions, Transcripts),
}

#[doc(hidden)]
impl TestSet {
    fn utterance_names(&self) -> &[String] {
        match self {
            Self::Opened(opened) => opened.names(),
            Self::Scores(set, ..) => set.names(),
        }
    }

    fn transcripts(&self) -> &Transcripts {
        match self {
            Self::Opened(opened) => &opened.transcripts,
            Self::Scores(.., transcripts) => transcripts,
        }
    }

    /// Reads the utterance with this index as an input for `fst`, at the acoustic `scale`.
    fn read_input(&self, index: usize, fst: &Fst, scale: f64) -> Result<Input> {
        match self {
            Self::Opened(opened) => opened.input_at(index, fst, scale),
            Self::Scores(set, options, _) => {
                set.input(index, fst, &ScoreOptions { scale, ..options.clone() })
            }
        }
    }

    /// Estimates the mean number of frames from a few evenly spaced utterances. If none of them can
    /// be read, the problem is taken to be the whole set's, and the first error is returned.
    fn estimate_mean_frames(&self, fst: &Fst) -> Result<usize> {
        let count = self.utterance_names().len();
        let indices = (0..count).step_by(count.div_ceil(MAX_LENGTH_SAMPLES));
        let results =
            Vec::from_iter(indices.map(|index| Ok(self.read_input(index, fst, 1.0)?.num_frames())));
        let lengths = Vec::from_iter(results.iter().flatten().copied());
        if lengths.is_empty() {
            return Result::clone(&results[0]);
        }
        Ok(lengths.iter().sum::<usize>() / lengths.len())
    }

    /// Plans a sweep over this set. The defaults depend on how much work it is to decode the set
    /// with the first curve's machine.
    pub fn plan(&self, options: &SweepOptions, first_curve: &Curve) -> Result<SweepPlan> {
        let count = self.utterance_names().len();
        if count == 0 {
            return Err(Error::Mismatch(
                "None of the files is an input: scores, or a string of symbols.".into(),
            ));
        }
        let mean_frames = self.estimate_mean_frames(first_curve.decoder.fst())?;
        let has_transcripts = !self.transcripts().is_empty();
        SweepPlan::new(options, &first_curve.decoder, count, mean_frames, has_transcripts)
    }

    /// Decodes the utterance with this index for every curve at every value of the plan.
    pub fn measure(
        &self,
        plan: &SweepPlan,
        curves: &[Curve],
        index: usize,
    ) -> Result<UtteranceResult> {
        let utterance = TestUtterance {
            name: self.utterance_names().get(index).map_or("", String::as_str),
            transcript: self.transcripts().words_of(index),
            read_input: &|fst: &Fst, scale| self.read_input(index, fst, scale),
        };
        measure(plan, curves, &utterance)
    }
}
