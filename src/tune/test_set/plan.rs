//! What a sweep tries.

use serde::{Deserialize, Serialize};

use crate::decode::{Beam, Decoder};
use crate::number::short;
use crate::tropical::INF;
use crate::tune::reference::{Reference, WORK_FOR_SET};
use crate::{Error, Result};

const MOST_VALUES: usize = 200;
const THETAS: [f64; 12] = [1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 20.0, 25.0];
const KAPPAS: [f64; 13] = [1., 2., 5., 10., 20., 50., 100., 200., 500., 1e3, 2e3, 5e3, 1e4];
/// From a GMM's to a neural network's.
const SCALES: [f64; 11] = [0.04, 0.06, 0.083333, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5];

/// The setting that is swept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Varied {
    #[default]
    Theta,
    Kappa,
    Scale,
}

impl Varied {
    pub fn name(self) -> &'static str {
        ["θ", "κ", "scale"][self as usize]
    }
}

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default)]
pub struct SweepOptions {
    pub varied: Option<Varied>,
    pub values: Option<Vec<f64>>,
    /// These three hold where they are not the one that varies.
    pub theta: Option<f64>,
    pub kappa: Option<f64>,
    pub scale: Option<f64>,
    /// If not given, the size of the work decides.
    pub reference: Option<Reference>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepPlan {
    pub varied: Varied,
    /// Ascending.
    pub values: Vec<f64>,
    pub theta: f64,
    pub kappa: f64,
    pub scale: f64,
    pub reference: Reference,
    pub utterances: usize,
    /// Without them, the reference's words stand for what was said.
    pub has_transcripts: bool,
    /// The most that a path of input-ε arcs lowers a cost.
    pub epsilon_gain: f64,
}

impl SweepPlan {
    /// `frames` is a guess at one utterance's length.
    pub fn new(
        options: &SweepOptions,
        decoder: &Decoder,
        (utterances, frames): (usize, usize),
        has_transcripts: bool,
    ) -> Result<Self> {
        let (fst, varied) = (decoder.fst(), options.varied.unwrap_or_default());
        let affordable =
            Reference::affordable(fst, utterances as f64 * frames as f64, WORK_FOR_SET);
        let reference = options.reference.unwrap_or(affordable);
        let unpruned = (reference == Reference::Unpruned).then_some(INF);
        let mut values = options.values.clone().unwrap_or_else(|| match varied {
            Varied::Theta => THETAS.into_iter().chain(unpruned).collect(),
            Varied::Kappa => {
                let binding = KAPPAS.into_iter().filter(|&kappa| kappa < fst.num_states() as f64);
                binding.chain(unpruned).collect()
            }
            Varied::Scale => SCALES.into(),
        });
        values.sort_by(f64::total_cmp);
        values.dedup();
        if !(1..=MOST_VALUES).contains(&values.len()) {
            return Err(Error::option(
                "The number of values to try",
                "from 1 to 200",
                values.len(),
            ));
        }
        let plan = Self {
            varied,
            values,
            theta: options.theta.unwrap_or(INF),
            kappa: options.kappa.unwrap_or(INF),
            scale: options.scale.unwrap_or(1.0),
            reference,
            utterances,
            has_transcripts,
            epsilon_gain: decoder.epsilon_gain(),
        };
        plan.values.iter().try_for_each(|&value| plan.beam_at(value).map(drop))?;
        Ok(plan)
    }

    /// θ, κ and the scale.
    pub(super) fn settings_at(&self, value: f64) -> [f64; 3] {
        let mut settings = [self.theta, self.kappa, self.scale];
        settings[self.varied as usize] = value;
        settings
    }

    pub(super) fn beam_at(&self, value: f64) -> Result<Beam> {
        let [theta, kappa, scale] = self.settings_at(value);
        if !(scale > 0.0 && scale < INF) {
            return Err(Error::option("The scale", "a finite number above 0", short(scale)));
        }
        if kappa != INF && !(kappa >= 1.0 && kappa.fract() == 0.0) {
            return Err(Error::option("κ", "a whole number from 1 up", short(kappa)));
        }
        Beam::new(theta, (kappa != INF).then_some(kappa as usize))
    }

    /// Each scale has a reference of its own. This says which one a value has.
    pub(super) fn reference_for(&self, value: usize) -> usize {
        if self.varied == Varied::Scale { value } else { 0 }
    }
}
