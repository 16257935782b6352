//! Measures what pruning loses on one input, and adds the measurements up over many inputs.
//!
//! A [`ReferenceDecoder`] decodes an input once with little or no pruning, and then evaluates any
//! number of [`Configuration`]s against that *reference decode*. [`Totals`] sums the evaluations.
//! Both [`Comparison`](super::Comparison) and the test-set sweep are built from these three types.

use serde::{Deserialize, Serialize};

use super::alignment::EditCounts;
use super::diagnosis::ReferenceRun;
use super::outcome::{Outcome, cost_lost};
use super::reference::ReferenceKind;
use super::transcript::output_words;
use crate::Result;
use crate::decode::{DecodeEvent, Decoder, Input, Policy, Status};
use crate::tropical::INF;

/// A machine with its pruning settings.
#[derive(Clone, Debug)]
pub(super) struct Configuration {
    pub decoder: Decoder,
    pub policy: Policy,
}

/// How one configuration did on one input, compared with the reference decode.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Evaluation {
    /// The cost above the reference decode's: 0 if it is as good, and ∞ if its status is worse.
    pub cost_lost: f64,
    /// Whether the decode is not complete, or costs more than the reference decode.
    pub is_search_error: bool,
    /// The number of survivors, summed over all frames from 1.
    pub survivors: f64,
    /// The number of arcs that leave survivors, summed over the frames. It is `None` if the
    /// evaluation comes from `ReferenceDecoder::with_path`.
    pub arcs: Option<f64>,
    /// For a search error, the first frame in which the reference decode's path has no survivor. It
    /// is `None` if the evaluation comes from `ReferenceDecoder::without_path`.
    pub lost_at_frame: Option<usize>,
    /// The decoded words, if they differ from the reference decode's. It is `None` if the
    /// evaluation comes from `ReferenceDecoder::without_path`.
    pub words: Option<Vec<String>>,
    /// The word errors. There are none until a caller that has a transcript fills them in.
    pub edits: EditCounts,
}

impl Evaluation {
    /// Compares the status and cost of a decode with those of the reference decode.
    fn new(result: (Status, f64), reference: (Status, f64), survivors: f64) -> Self {
        let (status, _) = result;
        let cost_lost = cost_lost(result, reference);
        let is_search_error = status != Status::Complete || cost_lost > 0.0;
        Self { cost_lost, is_search_error, survivors, ..Self::default() }
    }

    /// Evaluates the reference decode itself. It loses no cost, but it counts as a search error if
    /// it is not complete.
    pub(super) fn of_reference(reference: &ReferenceRun) -> Self {
        let run = reference.run();
        let result = (run.status(), run.cost());
        Self::new(result, result, run.work() as f64)
    }
}

/// Holds the reference decode of one input, and evaluates configurations against it.
pub(super) struct ReferenceDecoder {
    input: Input,
    /// The status and cost of the reference decode.
    result: (Status, f64),
    /// The reference decode's best path, or `None` if only costs and work are compared.
    path: Option<ReferencePath>,
}

/// The best path of a reference decode, and the words that the path writes.
struct ReferencePath {
    reference: ReferenceRun,
    words: Vec<String>,
}

impl ReferenceDecoder {
    /// Decodes `input` without pruning, and keeps only the status and cost. Evaluations then need
    /// no traceback, and a configuration may use any transform of the machine.
    pub fn without_path(decoder: &Decoder, input: &Input) -> Result<Self> {
        let outcome =
            Outcome::of(decoder, input, ReferenceKind::Unpruned.beam_for(decoder, input)?)?;
        Ok(Self { input: input.clone(), result: (outcome.status, outcome.cost), path: None })
    }

    /// Takes a finished reference decode with its best path. Evaluations then also give their
    /// words and the frame that lost the path. Each configuration must use the same machine.
    pub fn with_path(reference: ReferenceRun) -> Self {
        let run = reference.run();
        Self {
            input: run.input().clone(),
            result: (run.status(), run.cost()),
            path: Some(ReferencePath { words: output_words(run), reference }),
        }
    }

    pub fn input(&self) -> &Input {
        &self.input
    }

    /// Decodes the input with `configuration`, and compares the result with the reference decode.
    pub fn evaluate(&self, configuration: &Configuration) -> Result<Evaluation> {
        match &self.path {
            None => self.evaluate_cost(configuration),
            Some(path) => self.evaluate_path(configuration, path),
        }
    }

    /// Compares only the status and cost, so it needs no traceback.
    fn evaluate_cost(&self, configuration: &Configuration) -> Result<Evaluation> {
        let Configuration { decoder, policy } = configuration;
        let Outcome { status, cost, survivors, arcs } =
            Outcome::observing(decoder, &self.input, policy, None)?;
        Ok(Evaluation {
            arcs: Some(arcs),
            ..Evaluation::new((status, cost), self.result, survivors)
        })
    }

    /// Also compares the words, and finds the frame in which `path` was pruned.
    fn evaluate_path(
        &self,
        configuration: &Configuration,
        path: &ReferencePath,
    ) -> Result<Evaluation> {
        let Configuration { decoder, policy } = configuration;
        // With the pruning of the reference decode, the decode would only repeat it.
        if *policy == path.reference.run().beam().into() {
            return Ok(Evaluation::of_reference(&path.reference));
        }
        let mut lost_at_frame = None;
        let mut observe = |event: DecodeEvent| {
            let DecodeEvent::Pruned(pruned) = event else { return };
            if lost_at_frame.is_none()
                && path
                    .reference
                    .state_id_at(pruned.frame)
                    .is_some_and(|id| !decoder.has_survivor(pruned, id))
            {
                lost_at_frame = Some(pruned.frame);
            }
        };
        let run = decoder.decode_checkpointed(&self.input, policy.clone(), &mut observe)?;
        let evaluation =
            Evaluation::new((run.status(), run.cost()), self.result, run.work() as f64);
        Ok(Evaluation {
            lost_at_frame: lost_at_frame.filter(|_| evaluation.is_search_error),
            words: Some(output_words(&run)).filter(|words| *words != path.words),
            ..evaluation
        })
    }
}

/// The sums of one configuration's evaluations over several inputs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    pub inputs: usize,
    /// The number of inputs on which no cost was lost.
    pub exact: usize,
    /// The number of inputs on which the status was worse than the reference decode's.
    pub failed: usize,
    pub search_errors: usize,
    pub edits: EditCounts,
    /// The cost lost, summed over the inputs that did not fail.
    cost_lost: f64,
    pub survivors: f64,
    pub arcs: f64,
}

impl Totals {
    pub fn add(&mut self, evaluation: &Evaluation) {
        self.inputs += 1;
        if evaluation.cost_lost == 0.0 {
            self.exact += 1;
        } else if evaluation.cost_lost == INF {
            self.failed += 1;
        } else {
            self.cost_lost += evaluation.cost_lost;
        }
        if evaluation.is_search_error {
            self.search_errors += 1;
        }
        self.edits += evaluation.edits;
        self.survivors += evaluation.survivors;
        self.arcs += evaluation.arcs.unwrap_or(0.0);
    }

    /// Returns the mean cost lost over the inputs that did not fail, or ∞ if all of them failed.
    pub fn mean_cost_lost(&self) -> f64 {
        match self.inputs - self.failed {
            0 => INF,
            count => self.cost_lost / count as f64,
        }
    }
}

/// Returns the mean of `total` over `frames`. An empty input counts as one frame.
pub(super) fn per_frame(total: f64, frames: usize) -> f64 {
    total / frames.max(1) as f64
}
