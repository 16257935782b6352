//! Builds a job into a decoding graph and a list of utterances.

use std::sync::OnceLock;

use super::definition::{Job, Utterances};
use super::prepare::Prepared;
use super::prepare::SCALE_WARNING;
use super::role::Role;
use super::settings::Settings;
use super::summary::summarise;
use super::test_set::TestSet;
use crate::decode::weights::Weights;
use crate::decode::{Beam, Decoder, Input, Policy, Run};
use crate::format::Transcripts;
use crate::fst::{Fst, Hmm};
use crate::{Error, Result, transform};

/// A job that has been built: a model, and the utterances to decode with it.
pub struct Opened {
    fst: Fst,
    /// The HMM that the machine was made from, if any.
    hmm: Option<Hmm>,
    /// The machine's decoder, which is built when it is first needed.
    decoder: OnceLock<Result<Decoder>>,
    pub(super) set: TestSet,
    pub(super) settings: Settings,
    summary: Vec<String>,
    pub(crate) roles: Vec<Role>,
    pub(crate) warnings: Vec<String>,
}

impl std::fmt::Debug for Opened {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Opened")
            .field("summary", &self.summary)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

impl Job {
    /// Reads the model, builds the decoding graph, and lists the utterances.
    ///
    /// It fails if any file of the model cannot be read, or if the scores do not fit the model. A
    /// damaged file of scores is left out with a warning, as long as other utterances remain.
    pub fn build(&self) -> Result<Opened> {
        self.settings.limits.apply(|| Opened::new(self))
    }
}

impl Opened {
    fn new(job: &Job) -> Result<Self> {
        let (mut prepared, outcome) = Prepared::new(job);
        outcome?;
        let machines = std::mem::take(&mut prepared.machines);
        let first = machines.first().ok_or(Error::Mismatch("The job has no model.".into()))?;
        let hmm = first.hmm().cloned();
        let machines = machines.into_iter().map(|machine| machine.fst().clone()).collect();
        let graph = prepared.chain.apply_steps(machines, &job.settings)?;
        if job.settings.spell_cost.is_some() && graph.outputs().first_letter.is_none() {
            let message =
                "Other words can be spelled out only with CTC tokens and a language model.";
            return Err(Error::Mismatch(message.into()));
        }
        let fst = transform::with_word_penalty(&graph, job.settings.word_penalty)?;

        let names = prepared.utterance_names();
        let transcripts = match &prepared.transcripts {
            Some(file) => file.parse(|bytes| Transcripts::read(bytes, &names))?,
            None => Transcripts::default(),
        };
        let summary = summarise(job, &prepared, &fst, &transcripts);
        let warnings = [&prepared.warnings, fst.warnings(), &transcripts.warnings].concat();
        let set = match (prepared.score_set, prepared.utterances) {
            (Some(set), _) => TestSet::of_scores(set, prepared.score_options, transcripts),
            (None, utterances) => TestSet::of_symbols(
                Utterances::sources(&utterances),
                hmm.clone(),
                job.settings.counts_from_one,
                transcripts,
            ),
        };
        Ok(Self {
            fst,
            hmm,
            decoder: OnceLock::new(),
            set,
            settings: job.settings.clone(),
            summary,
            roles: Vec::new(),
            warnings,
        })
    }

    /// Returns the same job at another scale and word penalty, without reading its files again.
    pub(crate) fn with_weights(&self, Weights { scale, word_penalty }: Weights) -> Result<Self> {
        Ok(Self {
            fst: transform::with_word_penalty(&self.fst, word_penalty)?,
            hmm: self.hmm.clone(),
            decoder: OnceLock::new(),
            set: self.set.clone(),
            settings: Settings { scale, word_penalty, ..self.settings.clone() },
            summary: self.summary.clone(),
            roles: self.roles.clone(),
            warnings: self.warnings.iter().filter(|&text| text != SCALE_WARNING).cloned().collect(),
        })
    }

    /// Returns the machine to decode with. If the job has a vocabulary, a word list, an HMM or a
    /// recogniser's parts, it is the machine that was built from them.
    pub fn fst(&self) -> &Fst {
        &self.fst
    }

    /// Returns the HMM that the machine was made from, if any.
    pub fn hmm(&self) -> Option<&Hmm> {
        self.hmm.as_ref()
    }

    /// Returns what each file was taken for, in the order in which the files were given to
    /// [`open`](crate::detect::open). It is empty for a job that a program filled in.
    pub fn roles(&self) -> &[Role] {
        &self.roles
    }

    /// Returns a few lines that say which files are the model, the utterances and the transcripts.
    pub fn summary(&self) -> &[String] {
        &self.summary
    }

    /// Returns what was guessed or left out. Each [`Input`] has the warnings that concern it alone.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Returns the utterances' names. A name is a key in an archive, or else a file's name.
    pub fn utterances(&self) -> impl ExactSizeIterator<Item = &str> {
        self.set.names().iter().map(String::as_str)
    }

    /// Reads an utterance, by its index among [`Self::utterances`].
    pub fn input(&self, utterance: usize) -> Result<Input> {
        let Settings { limits, scale, .. } = self.settings;
        limits.apply(|| self.set.input(utterance, &self.fst, scale))
    }

    /// Returns the words of an utterance's transcript, if it has one.
    pub fn transcript(&self, utterance: usize) -> Option<&[String]> {
        self.set.transcripts.words_of(utterance)
    }

    /// Decodes an utterance, by its index among [`Self::utterances`].
    pub fn decode(&self, utterance: usize, policy: impl Into<Policy>) -> Result<Run> {
        let input = self.input(utterance)?;
        self.settings.limits.apply(|| self.decoder()?.decode(&input, policy))
    }

    /// Returns the beam to use if the user has chosen none. It prunes nothing, unless a large language
    /// model is applied during the search.
    pub fn default_beam(&self) -> Result<Beam> {
        Ok(self.decoder()?.default_beam())
    }

    /// Returns the machine's decoder, and builds it on the first call.
    pub(crate) fn decoder(&self) -> Result<&Decoder> {
        self.decoder.get_or_init(|| Decoder::new(&self.fst)).as_ref().map_err(Error::clone)
    }
}
