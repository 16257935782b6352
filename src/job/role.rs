//! The uses that a file can have in a job.

use serde::{Deserialize, Serialize};

/// What a file is used as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Role {
    /// A machine, or a whole HMM.
    Model,
    /// A CTC vocabulary.
    Alphabet,
    /// A word list.
    Words,
    /// A pronunciation lexicon.
    Lexicon,
    /// An ARPA language model.
    LanguageModel,
    /// An HMM's start vector.
    HmmStart,
    /// An HMM's transitions.
    HmmTransitions,
    /// An HMM's emissions.
    HmmEmissions,
    /// An HMM's end probabilities.
    HmmEnd,
    /// The table of the machine's input labels.
    InputSymbols,
    /// The table of the machine's output labels.
    OutputSymbols,
    /// One table for both the input and the output labels.
    BothSymbols,
    /// A Kaldi acoustic model, which maps the machine's transition ids to pdfs.
    TransitionModel,
    /// The table of the Kaldi model's phones.
    Phones,
    /// The reference transcripts of the utterances.
    Transcripts,
    /// Scores to decode.
    Scores,
    /// The lengths of a padded batch of scores.
    Lengths,
    /// A string of symbols to decode.
    Symbols,
    /// The file is not used.
    Nothing,
}

impl Role {
    /// Returns the role as it appears in a message.
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::Model => "the model",
            Self::Alphabet => "the CTC vocabulary",
            Self::Words => "a word list",
            Self::Lexicon => "the lexicon",
            Self::LanguageModel => "the language model",
            Self::HmmStart => "the start vector",
            Self::HmmTransitions => "the transitions",
            Self::HmmEmissions => "the emissions",
            Self::HmmEnd => "the end probabilities",
            Self::InputSymbols => "input symbols",
            Self::OutputSymbols => "output symbols",
            Self::BothSymbols => "input and output symbols",
            Self::TransitionModel => "the Kaldi model",
            Self::Phones => "the phones",
            Self::Transcripts => "transcripts",
            Self::Scores => "scores",
            Self::Lengths => "lengths",
            Self::Symbols => "the input string",
            Self::Nothing => "nothing",
        }
    }
}
