//! Decodes every utterance of a job, and keeps only the results of each.

use serde::Serialize;

use super::opened::Opened;
use crate::decode::{Decoder, Input, Policy, Status, Transcription};
use crate::error::format_first_few;
use crate::lattice::{Alternative, Lattice, Sums, TimedWord, alternatives, timed_words};
use crate::tropical::INF;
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
    /// The path's words with their frames and confidences, if they were asked for.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub words: Option<Vec<TimedWord>>,
    /// The best different outputs, if they were asked for.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub alternatives: Option<Vec<Alternative>>,
}

/// What to find out about each utterance, besides its best path.
#[derive(Clone, Copy, Debug, Default)]
pub struct Details {
    /// Whether the words' frames and confidences are wanted.
    pub has_words: bool,
    /// The number of alternatives that are wanted, if any are.
    pub num_alternatives: Option<usize>,
}

impl Hypothesis {
    fn new(
        name: &str,
        decoder: &Decoder,
        input: &Input,
        policy: Policy,
        details: Details,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let name = name.to_owned();
        if !details.has_words && details.num_alternatives.is_none() {
            let Transcription { status, cost, output, text } = decoder.transcribe(input, policy)?;
            return Ok(Self { name, status, cost, output, text, words: None, alternatives: None });
        }
        let search = decoder.search(input, policy)?;
        let mut found = alternatives(&search, details.num_alternatives.unwrap_or(1), warnings)?;
        let (mut output, mut text, mut words) = Default::default();
        if let Some(best) = found.first() {
            words =
                timed_words(&Sums::new(Lattice::new(&search, INF, warnings)?)?, &best.path, None);
            (output, text) = (best.output.clone(), best.text.clone());
        }
        // A test set's paths would fill the memory, and only their outputs and costs are wanted.
        found.iter_mut().for_each(|alternative| alternative.path.arcs = Vec::new());
        let alternatives = details.num_alternatives.map(|_| found);
        Ok(Self {
            name,
            status: search.status,
            cost: search.cost,
            output,
            text,
            words: Some(words),
            alternatives,
        })
    }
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
        self.decode_all_with(policy.into(), Details::default(), &mut |_| {})
    }

    /// Works like [`Self::decode_all`], and adds some details to each hypothesis. `progress` receives
    /// the fraction that is done.
    #[doc(hidden)]
    pub fn decode_all_with(
        &self,
        policy: Policy,
        details: Details,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Decoded> {
        self.require_utterances()?;
        let decoder = self.decoder()?;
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
            let mut warnings = input.warnings().to_vec();
            let decode =
                || Hypothesis::new(name, decoder, &input, policy.clone(), details, &mut warnings);
            results.push(self.settings.limits.apply(decode)?);
            progress((index + 1) as f64 / self.utterances().len() as f64);
            warnings.dedup();
            for warning in &warnings {
                match names_by_warning.iter_mut().find(|(earlier, _)| earlier == warning) {
                    Some((_, names)) => names.push(name),
                    None => names_by_warning.push((warning.clone(), vec![name])),
                }
            }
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
