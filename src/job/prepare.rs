//! Reads and checks a job's files, and settles whatever its settings leave open. That is all of
//! building a job but applying the chain's steps. The web page stops there, because its worker
//! applies the steps one at a time and keeps each result.

use super::blank::fit_vocabulary;
use super::chain::Chain;
use super::definition::{Job, Utterances};
use super::model::{Machine, Model, Recogniser};
use super::source::Source;
use super::survey::Survey;
use crate::format::scores::guess::ScoreProducer;
use crate::format::transcripts::UtteranceKeys;
use crate::format::vocabulary::Vocabulary;
use crate::format::{
    FstOrHmm, ModelKind, ModelOptions, ScoreOptions, ScoreSet, encoding, hmm, symbol_string,
};
use crate::fst::Shared;
use crate::{Result, transform};

/// The warning for a Kaldi model that is decoded at the default scale.
pub(super) const SCALE_WARNING: &str = "Check the scale. Kaldi's recipes decode a GMM at 0.083333, \
                                        a chain model at 1, and other networks at 0.1.";

/// What a job's files hold. After an error, the fields have what was settled before it.
#[derive(Default)]
pub(crate) struct Prepared {
    pub chain: Chain,
    /// The chain's machines, as they were read.
    pub machines: Vec<FstOrHmm>,
    /// The job's utterances, or else the observations that came in an HMM's file.
    pub utterances: Utterances,
    /// The index of the utterances, if they are scores.
    pub score_set: Option<Shared<ScoreSet>>,
    pub score_options: ScoreOptions,
    /// All the transcripts, in one file.
    pub transcripts: Option<Source>,
    pub warnings: Vec<String>,
}

impl Prepared {
    /// Prepares the job as far as possible, and also returns the error that stopped it, if any.
    pub fn new(job: &Job) -> (Self, Result<()>) {
        let mut prepared = Self { utterances: job.utterances.clone(), ..Self::default() };
        // Damaged scores are reported only after the chain is made. The page can then still open
        // the files, for the user to mend.
        let survey = prepared.read_scores(job);
        let model_outcome = prepared.read_model(job, survey.as_ref().ok().and_then(Option::as_ref));
        let transcripts_outcome = prepared.join_transcripts(&job.transcripts);
        let outcome = model_outcome.and(transcripts_outcome).and(survey).and_then(|survey| {
            survey.map_or(Ok(()), |survey| prepared.check_columns(survey.first))
        });
        (prepared, outcome)
    }

    /// Indexes the scores, if the job has any, and settles their kind.
    fn read_scores(&mut self, job: &Job) -> Result<Option<Survey>> {
        let Utterances::Scores(files) = &job.utterances else { return Ok(None) };
        let settings = &job.settings;
        self.score_options = ScoreOptions {
            kind: settings.kind.unwrap_or_default(),
            is_kind_per_file: settings.kind.is_none() && files.len() > 1,
            scale: settings.scale,
            transposed: settings.transposed.unwrap_or(false),
            lengths: job.lengths.clone(),
            ..ScoreOptions::default()
        };
        let named = files.iter().map(|file| (file.name.clone(), file.bytes.clone()));
        let only_name = if let [only] = &files[..] { only.name() } else { "" };
        let set = ScoreSet::new(named.collect(), job.lengths.clone())
            .map_err(|error| error.in_file(only_name))?;
        self.warnings.extend_from_slice(set.left_out());

        let producer = match &job.model {
            Some(Model::Machine(Machine { transition_model: Some(_), .. })) => ScoreProducer::Kaldi,
            Some(Model::Recogniser(Recogniser { tokens: Some(_), .. })) => ScoreProducer::Network,
            _ => ScoreProducer::Unknown,
        };
        let survey = Survey::new(&set, self.score_options.transposed, producer, settings.kind)?;
        self.score_set = Some(Shared::new(set));
        self.score_options.kind = survey.kind;
        if survey.is_kind_guessed {
            let kind = survey.kind.describe();
            self.warnings
                .push(format!("The scores look like {kind}. Check their kind and their scale."));
        }
        if producer == ScoreProducer::Kaldi && settings.scale == 1.0 {
            self.warnings.push(SCALE_WARNING.into());
        }
        Ok(Some(survey))
    }

    /// Makes the chain, and reads its machines.
    fn read_model(&mut self, job: &Job, survey: Option<&Survey>) -> Result<()> {
        let Some(model) = &job.model else { return Ok(()) };
        if let Model::Fst(fst) = model {
            self.machines.push(FstOrHmm::Fst(fst.clone()));
        }
        let options = job.saved_options.clone().unwrap_or_else(|| job.settings.model_options());
        let has_scores = matches!(job.utterances, Utterances::Scores(_));
        let reads_scores = options.reads_scores || has_scores && matches!(model, Model::Machine(_));
        let chain = Chain::of(model, &ModelOptions { reads_scores, ..options }, &job.settings);
        self.chain = chain.clone().unwrap_or_default();
        // The chain has an HMM's tables in one text, whose line numbers the user would not know.
        if let Model::HmmTables(tables) = model {
            self.machines.push(FstOrHmm::Hmm(tables.read()?));
        }
        chain?;

        for machine in self.chain.machines.iter_mut().skip(self.machines.len()) {
            if let (ModelKind::Alphabet, Some(survey)) = (machine.options.kind, survey) {
                let options = &mut machine.options;
                let fit = |bytes: &[u8]| fit_vocabulary(&Vocabulary::read(bytes)?, survey, options);
                self.warnings.extend(machine.source.parse(fit)?);
            }
            self.machines.push(machine.read()?);
        }
        self.avoid_pushing_a_negative_cycle();
        self.take_bundled_observations();
        self.warn_of_guessed_layouts(model);
        Ok(())
    }

    /// Disables minimization if the language model has a cycle of negative cost. Minimization
    /// pushes the weights, which such a cycle makes impossible.
    fn avoid_pushing_a_negative_cycle(&mut self) {
        let Chain { machines, steps } = &mut self.chain;
        let Some(minimize) = steps.iter_mut().find(|step| step.operation == "minimize") else {
            return;
        };
        for (machine, model) in machines.iter().zip(&self.machines) {
            if machine.options.kind == ModelKind::Arpa
                && transform::potentials(model.fst()).is_err()
            {
                minimize.enabled = false;
                self.warnings.push(format!(
                    "The back-off weights of {} make a cycle of negative cost, so the graph is not \
                     pushed or minimized. It gives the same words, and may need a wider beam.",
                    machine.source.name
                ));
            }
        }
    }

    /// Takes the observations in an HMM's own file as the utterance, unless the job has another.
    fn take_bundled_observations(&mut self) {
        let hmm = self.machines.first().and_then(FstOrHmm::hmm);
        let Some(observations) = hmm.and_then(|hmm| hmm.bundled_observations.as_ref()) else {
            return;
        };
        let model_name = self.chain.machines[0].source.name();
        match self.utterances.sources().first() {
            Some(input) => self.warnings.push(format!(
                "{model_name} has observations of its own, but those of {} were decoded.",
                input.name
            )),
            None => {
                let source = Source::new(model_name, observations.join(" "));
                self.utterances = Utterances::Symbols(vec![source]);
            }
        }
    }

    /// Warns of files whose layout leaves a doubt that their readers cannot report.
    fn warn_of_guessed_layouts(&mut self, model: &Model) {
        if let Model::Machine(Machine { source, .. }) = model
            && self.machines[0].hmm().is_some()
            && source.read().is_ok_and(|bytes| hmm::join::has_unnamed_tables(&bytes))
        {
            self.warnings.push(format!(
                "The arrays of {} have no names, so they were told apart by their shapes and their \
                 order.",
                source.name
            ));
        }
        let Utterances::Symbols(files) = &self.utterances else { return };
        for file in files {
            let text = file.parse(|bytes| symbol_string::read_text(bytes, &mut Vec::new()));
            if text.is_ok_and(|text| symbol_string::has_several_sequences(&text)) {
                self.warnings.push(format!(
                    "The lines of {} were read as one sequence. To decode them apart, give each a file.",
                    file.name
                ));
            }
        }
    }

    /// Fails if the model cannot read the columns of this utterance's scores. Any other fault of an
    /// utterance is its own, and is reported when it is decoded.
    fn check_columns(&self, utterance: usize) -> Result<()> {
        let (Some(set), Some(model)) = (&self.score_set, self.machines.first()) else {
            return Ok(());
        };
        let is_faulty =
            || set.names().len() > 1 && set.scores(utterance, &self.score_options).is_err();
        match set.input(utterance, model.fst(), &self.score_options) {
            Err(error) if !is_faulty() => Err(error),
            _ => Ok(()),
        }
    }

    /// Returns the utterances' names.
    pub fn utterance_names(&self) -> Vec<String> {
        match &self.score_set {
            Some(set) => set.names().into(),
            None => self.utterances.sources().iter().map(|file| file.name.clone()).collect(),
        }
    }

    /// Makes one file of all the transcripts. Several files may be in different layouts, so each is
    /// rewritten with an utterance's name and its words on each line.
    fn join_transcripts(&mut self, files: &[Source]) -> Result<()> {
        if files.len() < 2 {
            self.transcripts = files.first().cloned();
            return Ok(());
        }
        let names = self.utterance_names();
        let keys = UtteranceKeys::new(&names);
        let mut joined = String::new();
        for file in files {
            let text =
                file.parse(|bytes| Ok(encoding::decode(bytes, &mut Vec::new())?.into_owned()))?;
            let transcripts = keys.keyed_transcripts(&text);
            // A file that names no utterance is kept as it is, so that its reader can report that.
            if transcripts.is_empty() {
                joined += &format!("{text}\n");
            }
            for (utterance, words) in transcripts {
                joined += &format!("{}\t{words}\n", names[utterance]);
            }
        }
        let name = format!("{} and {} more", files[0].name, files.len() - 1);
        self.transcripts = Some(Source::new(name, joined));
        Ok(())
    }
}
