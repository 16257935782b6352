//! The settings of a job.

use serde::Deserialize;

use crate::decode::ScoreKind;
use crate::format::ModelOptions;
use crate::limits::Limits;

/// What a job's files do not state themselves. A setting that is `None` is inferred from the files,
/// with a warning if that takes a guess. Start from `Settings::default()`.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "JobSettings"))]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct Settings {
    /// What the scores' numbers mean.
    pub kind: Option<ScoreKind>,
    /// The acoustic scale, by which each score's cost is multiplied. The default is 1.
    pub scale: f64,
    /// An extra cost for each output symbol. The default is 0.
    pub word_penalty: f64,
    /// Whether the scores have a column for each frame, and not a row. Only
    /// [`detect`](crate::detect) infers this.
    pub transposed: Option<bool>,
    /// The token that is the CTC blank.
    pub blank: Option<String>,
    /// The language to take from a vocabulary file that has several.
    pub language: Option<String>,
    /// Whether an HMM's numbered observations count from 1.
    pub counts_from_one: Option<bool>,
    /// Whether an arc has one label instead of two.
    pub acceptor: Option<bool>,
    /// Which machine to read, counted from 0, from a file with several that `--` separates.
    pub index: Option<usize>,
    /// Whether a recogniser applies even a small language model during the search, as it does a
    /// large one.
    pub on_the_fly: Option<bool>,
    /// The cost of each letter of a word that the language model lacks. Without it, no such word is
    /// written. With it, the model is applied during the search.
    pub spell_cost: Option<f64>,
    /// The limits on sizes, which hold while the job is built, decoded and tuned.
    #[serde(skip)]
    pub limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            kind: None,
            scale: 1.0,
            word_penalty: 0.0,
            transposed: None,
            blank: None,
            language: None,
            counts_from_one: None,
            acceptor: None,
            index: None,
            on_the_fly: None,
            spell_cost: None,
            limits: Limits::default(),
        }
    }
}

impl Settings {
    /// Returns whether even a small language model is to be applied during the search.
    pub(crate) fn forces_on_the_fly(&self) -> bool {
        self.on_the_fly == Some(true) || self.spell_cost.is_some()
    }

    /// Returns the settings that concern reading the model's file.
    pub(crate) fn model_options(&self) -> ModelOptions {
        ModelOptions {
            acceptor: self.acceptor,
            index: self.index,
            blank_token: self.blank.clone(),
            language: self.language.clone(),
            ..ModelOptions::default()
        }
    }
}
