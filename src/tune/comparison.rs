//! Compares several configurations over the same inputs. A *configuration* is a machine with its
//! pruning settings. Each is measured by the cost that it loses against an unpruned decode, and by
//! the work that it does.

use serde::{Deserialize, Serialize};

use super::evaluation::{Configuration, ReferenceDecoder, Totals, per_frame};
use crate::Result;
use crate::decode::{Decoder, Input, Policy};

/// The results of one configuration over the inputs of a comparison.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ConfigurationSummary {
    /// The number of inputs decoded.
    pub inputs: usize,
    /// The number of inputs on which the result was as good as the unpruned result.
    pub exact: usize,
    /// The number of inputs on which the status (complete, partial or no path) was worse than that
    /// of the unpruned decode.
    pub failed: usize,
    /// The mean cost above the unpruned result, over the inputs that did not fail. It is ∞ if all
    /// of them failed.
    pub cost_lost: f64,
    /// The mean number of survivors in a frame.
    pub survivors: f64,
    /// The mean number of arcs followed in a frame.
    pub arcs: f64,
}

/// Decodes each input with several configurations, and compares them with an unpruned decode. The
/// configurations may use different transforms of one machine, such as its pushed form.
#[derive(Debug)]
pub struct Comparison {
    unpruned_decoder: Decoder,
    configurations: Vec<(Configuration, Totals)>,
    /// The number of frames in all the inputs so far.
    frames: usize,
}

impl Comparison {
    /// Starts a comparison. Each configuration will be compared with an unpruned decode by the
    /// decoder `reference`.
    pub fn new(reference: &Decoder) -> Self {
        Self { unpruned_decoder: reference.clone(), configurations: Vec::new(), frames: 0 }
    }

    /// Adds a configuration. All configurations must be added before the first input.
    pub fn add_configuration(&mut self, decoder: &Decoder, policy: impl Into<Policy>) {
        let configuration = Configuration { decoder: decoder.clone(), policy: policy.into() };
        self.configurations.push((configuration, Totals::default()));
    }

    /// Decodes one more input with every configuration, and adds the results to their totals.
    pub fn add_input(&mut self, input: &Input) -> Result<()> {
        let reference = ReferenceDecoder::without_path(&self.unpruned_decoder, input)?;
        for (configuration, totals) in &mut self.configurations {
            totals.add(&reference.evaluate(configuration)?);
        }
        self.frames += input.num_frames();
        Ok(())
    }

    /// Returns the results so far, in the order in which the configurations were added.
    pub fn summaries(&self) -> Vec<ConfigurationSummary> {
        let summarize = |totals: &Totals| ConfigurationSummary {
            inputs: totals.inputs,
            exact: totals.exact,
            failed: totals.failed,
            cost_lost: totals.mean_cost_lost(),
            survivors: per_frame(totals.survivors, self.frames),
            arcs: per_frame(totals.arcs, self.frames),
        };
        self.configurations.iter().map(|(_, totals)| summarize(totals)).collect()
    }
}
