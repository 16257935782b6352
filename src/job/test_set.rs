//! Connects a job's utterances and transcripts to the sweep in
//! [`tune::test_set`](crate::tune::test_set). Utterances are read one at a time.
//!
//! A sweep decodes every utterance at a range of values of the beam θ, max-active κ or the acoustic
//! scale. Its *plan* holds those values and the other checked settings. A *curve* is one machine
//! that is decoded at every value, and gives one line in the plots.

use super::schedule::SweepWork;
use super::source::Source;
use crate::decode::{ControllerOptions, Decoder, Input, Policy};
use crate::format::symbol_string::read_input;
use crate::format::{ScoreOptions, ScoreSet, Transcripts};
use crate::fst::{Fst, Hmm, Shared};
use crate::tune::SweepParameter;
use crate::tune::scoring::Scoring;
use crate::tune::test_set::{
    Curve, SweepOptions, SweepPlan, TestUtterance, UtteranceResult, measure,
};
use crate::tune::transcript::Transcript;
use crate::tune::word_errors::ErrorCauses;
use crate::{Error, Result};

/// This many utterances are read to estimate the mean length of all of them.
const LENGTH_SAMPLES: usize = 5;
/// This many utterances are decoded to find the θ at which a large model's results have settled.
const SETTLING_SAMPLES: usize = 20;

#[derive(Clone)]
enum Inputs {
    Scores(Shared<ScoreSet>, ScoreOptions),
    Symbols { names: Vec<String>, files: Vec<Source>, hmm: Option<Hmm>, from_one: Option<bool> },
}

/// Utterances with their transcripts.
#[derive(Clone)]
pub struct TestSet {
    inputs: Inputs,
    pub(super) transcripts: Transcripts,
}

impl TestSet {
    /// Returns a set of scores.
    pub fn of_scores(
        set: Shared<ScoreSet>,
        options: ScoreOptions,
        transcripts: Transcripts,
    ) -> Self {
        Self { inputs: Inputs::Scores(set, options), transcripts }
    }

    /// Returns a set of symbol strings. With an HMM they are its observations, and `from_one` says
    /// whether those count from 1.
    pub(super) fn of_symbols(
        files: &[Source],
        hmm: Option<Hmm>,
        from_one: Option<bool>,
        transcripts: Transcripts,
    ) -> Self {
        let names = files.iter().map(|file| file.name.clone()).collect();
        Self { inputs: Inputs::Symbols { names, files: files.into(), hmm, from_one }, transcripts }
    }

    pub(super) fn has_scores(&self) -> bool {
        matches!(self.inputs, Inputs::Scores(..))
    }

    pub(super) fn names(&self) -> &[String] {
        match &self.inputs {
            Inputs::Scores(set, _) => set.names(),
            Inputs::Symbols { names, .. } => names,
        }
    }

    /// Reads the utterance with this index as an input for `fst`, at the acoustic `scale`.
    pub(super) fn input(&self, index: usize, fst: &Fst, scale: f64) -> Result<Input> {
        let count = self.names().len();
        if index >= count {
            return Err(Error::invalid_option("The utterance", format!("below {count}"), index));
        }
        match &self.inputs {
            Inputs::Scores(set, options) => {
                set.input(index, fst, &ScoreOptions { scale, ..options.clone() })
            }
            Inputs::Symbols { files, hmm, from_one, .. } => {
                files[index].parse(|bytes| read_input(bytes, fst, hmm.as_ref(), *from_one))
            }
        }
    }

    /// Decodes every utterance that has a transcript, and counts its errors by their causes. An utterance
    /// that cannot be read is left out. `progress` receives the fraction that is done.
    pub fn explain_errors(
        &self,
        decoder: &Decoder,
        scale: f64,
        policy: &Policy,
        scoring: &Scoring,
        progress: &mut dyn FnMut(f64),
    ) -> Result<ErrorCauses> {
        let (mut causes, count) = (ErrorCauses::default(), self.names().len());
        for index in 0..count {
            let (Some(words), Ok(input)) =
                (self.transcripts.words_of(index), self.input(index, decoder.fst(), scale))
            else {
                continue;
            };
            let transcript = Transcript::new(decoder.fst().outputs(), words, scoring);
            let search = decoder.search(&input, policy.clone());
            search
                .and_then(|search| causes.add(&search, &transcript))
                .map_err(|error| error.in_file(&self.names()[index]))?;
            progress((index + 1) as f64 / count as f64);
        }
        Ok(causes)
    }

    /// Estimates the mean number of frames from a few evenly spaced utterances. If those cannot be
    /// read, it takes the first one that can. Fails with the first error if none can.
    fn estimate_mean_frames(&self, fst: &Fst) -> Result<usize> {
        let count = self.names().len();
        let length_of = |index| Ok(self.input(index, fst, 1.0)?.num_frames());
        let spaced = (0..count).step_by(count.div_ceil(LENGTH_SAMPLES).max(1));
        let lengths = Vec::from_iter(spaced.flat_map(length_of));
        match lengths.iter().sum::<usize>().checked_div(lengths.len()) {
            Some(mean) => Ok(mean),
            None => (0..count).map(length_of).find(Result::is_ok).unwrap_or_else(|| length_of(0)),
        }
    }
}

/// A test set with the curves to measure on it.
pub struct Sweep {
    set: TestSet,
    curves: Vec<Curve>,
}

impl Sweep {
    /// Returns a sweep with one curve. Fails if the controller's options are invalid.
    pub fn new(
        set: TestSet,
        decoder: &Decoder,
        controller: Option<ControllerOptions>,
    ) -> Result<Self> {
        let mut sweep = Self { set, curves: Vec::new() };
        sweep.add_curve(decoder, controller)?;
        Ok(sweep)
    }

    /// Adds a curve. Invalid options of its controller fail here, and not once for every utterance.
    pub fn add_curve(
        &mut self,
        decoder: &Decoder,
        controller: Option<ControllerOptions>,
    ) -> Result<()> {
        if let Some(options) = &controller {
            options.controller()?;
        }
        self.curves.push(Curve { decoder: decoder.clone(), controller });
        Ok(())
    }

    /// Checks the options, and fills in their defaults. Those depend on how much work it is to
    /// decode the set with the first curve's machine.
    pub fn plan(&self, options: &SweepOptions) -> Result<SweepWork> {
        let decoder = &self.curves[0].decoder;
        let mean_frames = self.set.estimate_mean_frames(decoder.fst())?;
        let has_transcripts = !self.set.transcripts.is_empty();
        let count = self.set.names().len();
        let mut plan = SweepPlan::new(options, decoder, count, mean_frames, has_transcripts)?;
        if plan.is_reference_widest
            && plan.parameter == SweepParameter::THETA
            && options.values.is_none()
        {
            let spaced = (0..count).step_by(count.div_ceil(SETTLING_SAMPLES).max(1));
            let samples = spaced.flat_map(|index| self.set.input(index, decoder.fst(), plan.scale));
            let samples = Vec::from_iter(samples);
            plan.stop_where_settled(decoder, &samples)?;
        }
        Ok(SweepWork {
            plan,
            has_controller: self.curves.iter().map(|curve| curve.controller.is_some()).collect(),
            num_arcs: self.curves.iter().map(|curve| curve.decoder.fst().num_arcs()).sum(),
        })
    }

    /// Decodes the utterance with this index for every curve at every value of the plan.
    pub fn measure(&self, plan: &SweepPlan, index: usize) -> Result<UtteranceResult> {
        let utterance = TestUtterance {
            name: self.set.names().get(index).map_or("", String::as_str),
            transcript: self.set.transcripts.words_of(index),
            read_input: &|fst: &Fst, scale| self.set.input(index, fst, scale),
        };
        measure(plan, &self.curves, &utterance)
    }
}
