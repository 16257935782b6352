//! The fields of a job.

use super::model::Model;
use super::settings::Settings;
use super::source::Source;
use crate::format::ModelOptions;

/// A model, the utterances to decode with it, their transcripts, and the settings.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Job {
    /// The model or its parts. A job without one cannot be built.
    pub model: Option<Model>,
    /// The inputs to decode.
    pub utterances: Utterances,
    /// The length of each utterance, if the scores are one padded batch. A length is a number of
    /// frames, or a fraction of the longest.
    pub lengths: Option<Vec<f64>>,
    /// The files of reference transcripts, against which [`Opened::tune`](super::Opened::tune)
    /// counts word errors.
    pub transcripts: Vec<Source>,
    /// How to read and weigh the files.
    pub settings: Settings,
    /// The options with which the web page already reads this model. They take the place of
    /// guesses, so that the user's choices stay.
    pub(crate) saved_options: Option<ModelOptions>,
}

impl Job {
    /// Returns a job with no transcripts and the default settings.
    pub fn new(model: Model, utterances: Utterances) -> Self {
        Self { model: Some(model), utterances, ..Self::default() }
    }
}

/// The inputs of a job.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Utterances {
    /// There is nothing to decode yet.
    #[default]
    None,
    /// Files of scores. Each holds one utterance, or an archive of them.
    Scores(Vec<Source>),
    /// Files that each hold one string of symbols.
    Symbols(Vec<Source>),
}

impl Utterances {
    /// Returns the files, whichever kind they are.
    pub(crate) fn sources(&self) -> &[Source] {
        match self {
            Self::None => &[],
            Self::Scores(sources) | Self::Symbols(sources) => sources,
        }
    }
}
