//! Decodes every utterance of a job, and keeps only the best path of each.

use serde::Serialize;

use super::opened::Opened;
use crate::decode::{Policy, Status, Transcription};
use crate::error::format_first_few;
use crate::{Error, Result};

/// The best path of one utterance.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Hypothesis {
    /// The utterance's name.
    pub name: String,
    /// How the decode ended.
    pub status: Status,
    /// The path's cost, which is ∞ if there is no path.
    pub cost: f64,
    /// The path's output symbols.
    pub output: Vec<String>,
    /// The output, joined into words.
    pub text: String,
}

/// The results of decoding all the utterances of a job.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Decoded {
    /// The job's warnings, and then those of its utterances.
    pub warnings: Vec<String>,
    /// A hypothesis for each utterance that could be read.
    pub results: Vec<Hypothesis>,
}

impl Opened {
    /// Decodes every utterance. One that cannot be read is left out, with a warning that gives its
    /// name and the reason. Fails if none can be read, or if a decode exceeds a limit.
    pub fn decode_all(&self, policy: impl Into<Policy>) -> Result<Decoded> {
        self.require_utterances()?;
        let (decoder, policy) = (self.decoder()?, policy.into());
        let mut results = Vec::new();
        let mut errors = Vec::new();
        let mut names_by_warning = Vec::<(String, Vec<&str>)>::new();
        for (index, name) in self.utterances().enumerate() {
            let input = match self.input(index) {
                Ok(input) => input,
                Err(error) => {
                    errors.push(error);
                    continue;
                }
            };
            for warning in input.warnings() {
                match names_by_warning.iter_mut().find(|(earlier, _)| earlier == warning) {
                    Some((_, names)) => names.push(name),
                    None => names_by_warning.push((warning.clone(), vec![name])),
                }
            }
            let Transcription { status, cost, output, text } =
                self.settings.limits.apply(|| decoder.transcribe(&input, policy.clone()))?;
            results.push(Hypothesis { name: name.into(), status, cost, output, text });
        }
        if results.is_empty() {
            return Err(errors.swap_remove(0));
        }
        let mut warnings = self.warnings.clone();
        warnings.extend(errors.iter().map(|error| format!("An utterance was left out. {error}")));
        // Each warning is given once, with its utterances' names unless it applies to them all.
        for (warning, names) in names_by_warning {
            warnings.push(match names.len() == results.len() {
                true => warning,
                false => format!("{}: {warning}", format_first_few(names)),
            });
        }
        Ok(Decoded { warnings, results })
    }

    /// Fails if the job has no utterances. The message has the warnings, which say why files were
    /// not used.
    pub(super) fn require_utterances(&self) -> Result<()> {
        if self.utterances().len() > 0 {
            return Ok(());
        }
        let mut lines = vec!["None of the files is an input: scores, or a string of symbols."];
        if self.fst().inputs().transition_ids.is_some() {
            lines.push(
                "Kaldi's decoders do not save their scores. Write them with gmm-compute-likes or \
                 nnet3-compute.",
            );
        }
        lines.extend(self.warnings.iter().map(String::as_str));
        Err(Error::Mismatch(lines.join("\n")))
    }
}
