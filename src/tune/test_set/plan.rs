//! Turns the user's options into the plan of a sweep over a test set: which of the beam θ,
//! max-active κ and the acoustic scale varies, which values are tried, and how the other two are
//! set. Each decode of the sweep is compared with an unpruned or very wide *reference decode*.

use serde::{Deserialize, Serialize};

use crate::decode::{Beam, DEFAULT_PRUNING, Decoder, Input};
use crate::number::format_short;
use crate::tropical::INF;
use crate::tune::SweepParameter;
use crate::tune::reference::{MAX_TEST_SET_WORK, ReferenceKind, WIDENING_THETAS, settled_theta};
use crate::tune::scoring::{ErrorUnit, Scoring};
use crate::{Error, Result};

const MAX_VALUES: usize = 200;
const DEFAULT_THETAS: [f64; 12] = [1., 2., 3., 4., 6., 8., 10., 12., 14., 16., 20., 25.];
const DEFAULT_KAPPAS: [f64; 13] = [1., 2., 5., 10., 20., 50., 100., 200., 500., 1e3, 2e3, 5e3, 1e4];
/// These range from the scales that suit a GMM to those that suit a neural network.
const DEFAULT_SCALES: [f64; 11] = [0.04, 0.06, 0.083333, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5];

/// The user's choices for a sweep. Each one has a default.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default)]
pub struct SweepOptions {
    /// The parameter to sweep, which is θ by default.
    pub parameter: Option<SweepParameter>,
    /// The values to try, in any order.
    pub values: Option<Vec<f64>>,
    /// The beam θ, unless it is swept. The default is ∞.
    pub theta: Option<f64>,
    /// The limit κ on active states, unless it is swept. The default is ∞.
    pub kappa: Option<f64>,
    /// The acoustic scale, unless it is swept. The default is 1.
    pub scale: Option<f64>,
    /// How the reference decodes are pruned. By default they are unpruned, unless that would take
    /// too long.
    pub reference: Option<ReferenceKind>,
    /// The unit in which errors are counted. By default it is the word, or the character in scripts
    /// that are written without spaces.
    pub unit: Option<ErrorUnit>,
    /// Whether punctuation is dropped from the transcripts and the decoded words.
    pub drop_punctuation: bool,
    /// The words that are dropped from the transcripts and the decoded words, such as `<UNK>`.
    pub noise_words: Vec<String>,
}

/// The checked settings of a sweep, which every thread that works on the sweep receives.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepPlan {
    /// The parameter that is swept. Its own field below is ignored.
    pub parameter: SweepParameter,
    /// The values to try, in ascending order.
    pub values: Vec<f64>,
    pub theta: f64,
    /// The limit on active states, or ∞ for no limit.
    pub kappa: f64,
    pub scale: f64,
    /// How the reference decodes, with which the others are compared, are pruned.
    pub reference: ReferenceKind,
    /// Whether the reference is the widest decode of the sweep itself, as it is for a large language
    /// model. `reference` is then wide.
    pub is_reference_widest: bool,
    /// The number of utterances in the set.
    pub utterances: usize,
    /// Whether the set has transcripts. If not, the reference decodes' words take their place.
    pub has_transcripts: bool,
    /// The largest amount by which a path of input-ε arcs lowers a cost.
    pub max_epsilon_gain: f64,
    pub scoring: Scoring,
}

/// The settings at one value of a sweep.
pub(super) struct DecodeSettings {
    pub theta: f64,
    pub kappa: f64,
    pub scale: f64,
}

impl SweepPlan {
    /// Fills in the defaults and checks every value. `mean_frames` is an estimate of one
    /// utterance's length, which decides whether an unpruned reference decode would take too long.
    pub fn new(
        options: &SweepOptions,
        decoder: &Decoder,
        utterances: usize,
        mean_frames: usize,
        has_transcripts: bool,
    ) -> Result<Self> {
        let fst = decoder.fst();
        let parameter = options.parameter.unwrap_or(SweepParameter::THETA);
        let frames = utterances as f64 * mean_frames as f64;
        let is_reference_widest = decoder.needs_pruning();
        let reference = match options.reference {
            Some(ReferenceKind::Unpruned) if is_reference_widest => {
                let message = "This language model is too large for an unpruned reference. Leave the reference to be chosen.";
                return Err(Error::Unsupported(message.into()));
            }
            _ if is_reference_widest => ReferenceKind::Wide,
            Some(reference) => reference,
            None => ReferenceKind::choose(fst, frames, MAX_TEST_SET_WORK),
        };
        let default_beam = decoder.default_beam();
        // ∞ is tried by default only if an unpruned decode is affordable.
        let infinity = (reference == ReferenceKind::Unpruned).then_some(INF);
        let mut values = options.values.clone().unwrap_or_else(|| match parameter {
            SweepParameter::THETA => DEFAULT_THETAS.into_iter().chain(infinity).collect(),
            SweepParameter::KAPPA => {
                let can_prune = |&kappa: &f64| kappa < fst.num_states() as f64;
                DEFAULT_KAPPAS.into_iter().filter(can_prune).chain(infinity).collect()
            }
            SweepParameter::Scale => DEFAULT_SCALES.into(),
        });
        values.sort_by(f64::total_cmp);
        values.dedup();
        if !(1..=MAX_VALUES).contains(&values.len()) {
            return Err(Error::invalid_option(
                "The number of values to try",
                "from 1 to 200",
                values.len(),
            ));
        }
        let plan = Self {
            parameter,
            values,
            theta: options.theta.unwrap_or(default_beam.theta()),
            kappa: options.kappa.or(default_beam.kappa().map(|kappa| kappa as f64)).unwrap_or(INF),
            scale: options.scale.unwrap_or(1.0),
            reference,
            is_reference_widest,
            utterances,
            has_transcripts,
            max_epsilon_gain: decoder.max_epsilon_gain(),
            scoring: Scoring {
                unit: options.unit.unwrap_or_default(),
                drop_punctuation: options.drop_punctuation,
                noise_words: options.noise_words.clone(),
            },
        };
        for &value in &plan.values {
            plan.beam_at(value)?;
        }
        Ok(plan)
    }

    /// Returns θ, κ and the scale, with the swept parameter set to `value`.
    pub(super) fn settings_at(&self, value: f64) -> DecodeSettings {
        let fixed = DecodeSettings { theta: self.theta, kappa: self.kappa, scale: self.scale };
        match self.parameter {
            SweepParameter::THETA => DecodeSettings { theta: value, ..fixed },
            SweepParameter::KAPPA => DecodeSettings { kappa: value, ..fixed },
            SweepParameter::Scale => DecodeSettings { scale: value, ..fixed },
        }
    }

    /// Returns the beam with the swept parameter set to `value`. Fails if θ, κ or the scale is out
    /// of range.
    pub(super) fn beam_at(&self, value: f64) -> Result<Beam> {
        let DecodeSettings { theta, kappa, scale } = self.settings_at(value);
        if !(scale > 0.0 && scale < INF) {
            return Err(Error::invalid_option(
                "The scale",
                "a finite number above 0",
                format_short(scale),
            ));
        }
        if kappa != INF && !(kappa >= 1.0 && kappa.fract() == 0.0) {
            return Err(Error::invalid_option(
                "κ",
                "a whole number from 1 up",
                format_short(kappa),
            ));
        }
        Beam::new(theta, (kappa != INF).then_some(kappa as usize))
    }

    /// Drops the default θs beyond the one at which the results on some sample inputs have settled.
    pub(crate) fn stop_where_settled(
        &mut self,
        decoder: &Decoder,
        samples: &[Input],
    ) -> Result<()> {
        let kappa = self.reference_beam()?.kappa();
        let wide_values = Vec::from_iter(
            self.values.iter().copied().filter(|&theta| theta >= WIDENING_THETAS[0]),
        );
        let settled = settled_theta(decoder, samples, &wide_values, kappa)?;
        self.values.retain(|&theta| theta <= settled);
        Ok(())
    }

    /// Returns the beam of the reference decodes.
    pub(super) fn reference_beam(&self) -> Result<Beam> {
        match self.values.last() {
            Some(&widest)
                if self.is_reference_widest && self.parameter == SweepParameter::THETA =>
            {
                self.beam_at(widest)
            }
            // Another sweep may have a narrow θ, and would then hide its own search errors.
            Some(&widest) if self.is_reference_widest => {
                let (beam, (theta, kappa)) = (self.beam_at(widest)?, DEFAULT_PRUNING);
                Beam::new(beam.theta().max(theta), beam.kappa().map(|own| own.max(kappa)))
            }
            _ => Ok(self.reference.beam()),
        }
    }

    /// Returns the index of the reference decode that belongs to `values[value_index]`. Each scale
    /// has a reference decode of its own, whereas all values of θ or κ share one.
    pub(super) fn reference_index(&self, value_index: usize) -> usize {
        if self.parameter == SweepParameter::Scale { value_index } else { 0 }
    }

    /// Returns whether the values leave nothing to choose from: there is only ∞, or only one scale.
    pub(super) fn has_no_choice(&self) -> bool {
        self.values == [INF] || (self.parameter == SweepParameter::Scale && self.values.len() == 1)
    }

    /// Returns whether θ is swept with no κ, so that a wide enough θ prunes nothing.
    pub(super) fn prunes_by_theta_only(&self) -> bool {
        self.parameter == SweepParameter::THETA && self.kappa == INF
    }
}
