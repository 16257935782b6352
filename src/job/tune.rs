//! Decodes a job's utterances at a range of beams θ, on native threads, and recommends a θ.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use serde::Deserialize;

use super::opened::Opened;
use super::schedule::{Schedule, SweepWork};
use super::test_set::Sweep;
use super::tuning::Tuning;
use super::weight_search::WeightSearch;
use crate::decode::ControllerOptions;
use crate::tune::scoring::Scoring;
use crate::tune::test_set::SweepOptions;
use crate::tune::{ErrorUnit, ReferenceKind, WeightTuning};
use crate::{Error, Result};

/// The options of [`Opened::tune`]. Start from `TuneOptions::default()`.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "JobTuneOptions"))]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct TuneOptions {
    /// The beams θ to try. The default is twelve from 1 to 25, and ∞ if the reference is unpruned.
    pub thetas: Option<Vec<f64>>,
    /// The most states to keep in a frame (Kaldi's max-active), at every θ.
    pub kappa: Option<f64>,
    /// A controller, which adapts θ from frame to frame.
    pub controller: Option<ControllerOptions>,
    /// The decode against which search errors are counted. The default is unpruned, or a wide beam
    /// if the work is very large.
    pub reference: Option<ReferenceKind>,
    /// The unit in which errors are counted. The default is the word, or the character in scripts
    /// that are written without spaces.
    pub unit: Option<ErrorUnit>,
    /// Whether punctuation is dropped from the transcripts and the outputs.
    pub drop_punctuation: bool,
    /// The words that are dropped from the transcripts and the outputs, such as `<UNK>`.
    pub noise_words: Vec<String>,
    /// Whether the scale and the word penalty are tuned first. θ is then swept at the recommended ones.
    pub weights: bool,
    /// The most threads to use. The default is one for each core.
    #[serde(skip)]
    pub threads: Option<usize>,
}

impl Opened {
    /// Decodes every utterance at each θ, counts the errors and the work, and recommends a θ. An
    /// utterance that cannot be read is left out, with a warning.
    pub fn tune(&self, options: &TuneOptions) -> Result<Tuning> {
        self.tune_reporting(options, &mut |_| true)
    }

    /// Tunes as [`Self::tune`] does. The calling thread passes the fraction that is done to
    /// `report` after each of its utterances, and fails with [`Error::Cancelled`] if that returns
    /// false.
    pub fn tune_reporting(
        &self,
        options: &TuneOptions,
        report: &mut dyn FnMut(f64) -> bool,
    ) -> Result<Tuning> {
        if !options.weights {
            return self.sweep_thetas(options, report);
        }
        let weights = self.tune_weights(options, &mut |fraction| report(fraction / 2.0))?;
        let tuning = self
            .with_weights(weights.point())?
            .sweep_thetas(options, &mut |fraction| report(0.5 + fraction / 2.0))?;
        Ok(Tuning { weights: Some(weights), ..tuning })
    }

    /// Returns the recommended scale and word penalty. `report` is as for [`Self::tune_reporting`].
    pub(crate) fn tune_weights(
        &self,
        options: &TuneOptions,
        report: &mut dyn FnMut(f64) -> bool,
    ) -> Result<WeightTuning> {
        self.require_utterances()?;
        let scoring = Scoring {
            unit: options.unit.unwrap_or_default(),
            drop_punctuation: options.drop_punctuation,
            noise_words: options.noise_words.clone(),
        };
        let search = || WeightSearch::new(&self.set, self.decoder()?, &scoring, report)?.run();
        Ok(self.settings.limits.apply(search)?.tuning)
    }

    fn sweep_thetas(
        &self,
        options: &TuneOptions,
        report: &mut dyn FnMut(f64) -> bool,
    ) -> Result<Tuning> {
        let limits = self.settings.limits;
        let (sweep, work) = limits.apply(|| self.plan_sweep(options))?;
        let plan = work.plan.clone();
        let mut schedule = Schedule::new(work);
        let all_cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let num_threads = schedule.start(options.threads.unwrap_or_else(all_cores));

        let schedule = Mutex::new(schedule);
        let lock = || schedule.lock().unwrap_or_else(PoisonError::into_inner);
        let is_cancelled = AtomicBool::new(false);
        let measure = |report: &mut dyn FnMut(f64) -> bool| {
            while !is_cancelled.load(Relaxed) {
                let Some(index) = lock().claim(0) else { return };
                let outcome = limits.apply(|| sweep.measure(&plan, index));
                lock().record(index, outcome.map_err(|error| error.to_string()));
                let num_finished = lock().num_finished();
                if !report(num_finished as f64 / plan.utterances as f64) {
                    is_cancelled.store(true, Relaxed);
                }
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..num_threads {
                scope.spawn(|| measure(&mut |_| true));
            }
            measure(report);
        });
        if is_cancelled.into_inner() {
            return Err(Error::Cancelled);
        }
        Tuning::new(&lock().results, &self.warnings)
    }

    /// Returns the sweep that `options` describe, and what it has to do.
    #[doc(hidden)]
    pub fn plan_sweep(&self, options: &TuneOptions) -> Result<(Sweep, SweepWork)> {
        self.require_utterances()?;
        let sweep = Sweep::new(self.set.clone(), self.decoder()?, options.controller.clone())?;
        let work = sweep.plan(&SweepOptions {
            values: options.thetas.clone(),
            kappa: options.kappa,
            scale: Some(self.settings.scale),
            reference: options.reference,
            unit: options.unit,
            drop_punctuation: options.drop_punctuation,
            noise_words: options.noise_words.clone(),
            ..SweepOptions::default()
        })?;
        Ok((sweep, work))
    }
}
