//! A plan carried out.

use std::borrow::Cow;

use super::plan::{Content, Plan};
use super::{File, OpenOptions, Role};
use crate::decode::{Input, ScoreKind};
use crate::format::symbol_string::read_input;
use crate::format::{ByteSource, Model, ScoreOptions, ScoreSet, Transcripts, TransitionModel};
use crate::fst::{Fst, Shared, Symbols};
use crate::{Error, Result, transform};

enum Inputs {
    /// With the kind of each file.
    Scores(Box<ScoreSet>, Vec<ScoreKind>),
    /// With each one's name.
    Symbols(Vec<String>, Vec<Vec<u8>>),
}

impl Inputs {
    fn names(&self) -> &[String] {
        match self {
            Self::Scores(set, _) => set.names(),
            Self::Symbols(names, _) => names,
        }
    }
}

/// A model, and the utterances to decode with it.
pub struct Opened {
    pub(crate) model: Model,
    /// The model's machine, or what has been built from it.
    fst: Fst,
    roles: Vec<Role>,
    warnings: Vec<String>,
    inputs: Inputs,
    pub(crate) transcripts: Transcripts,
    pub(crate) scores: ScoreOptions,
    from_one: Option<bool>,
}

impl std::fmt::Debug for Opened {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Opened")
            .field("roles", &self.roles)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

impl Opened {
    pub(super) fn load(plan: &Plan, files: &[&File], options: &OpenOptions) -> Result<Self> {
        let read = |content: &Content| -> Result<(String, Cow<[u8]>)> {
            match content {
                &Content::File(place) => {
                    let (name, bytes) = (&files[place].name, files[place].store().read_all());
                    Ok((name.clone(), bytes.map_err(|error| error.in_file(name))?))
                }
                Content::Made { name, text } => {
                    Ok((name.clone(), text.clone().into_bytes().into()))
                }
            }
        };
        let no_model = || {
            Error::Mismatch(
                format!("None of the files is a model. {}", plan.warnings.join(" "))
                    .trim_end()
                    .into(),
            )
        };
        let planned = plan.model.as_ref().ok_or_else(no_model)?;
        let table = |place: Option<usize>| {
            place.map(|place| Symbols::read(&files[place].store().read_all()?)).transpose()
        };
        let (model_name, bytes) = read(&planned.content)?;
        let tables = [table(planned.input_symbols)?, table(planned.output_symbols)?];
        let mut model = planned
            .recipe
            .build_model(&bytes, tables)
            .map_err(|error| error.in_file(&model_name))?;
        drop(bytes);
        if let Some(place) = planned.transition_model {
            let file = files[place];
            let bytes = TransitionModel::read_head(file.store())?
                .map_or_else(|| file.store().read_all(), |head| Ok(head.into()))?;
            let read = TransitionModel::read(&bytes).map_err(|error| error.in_file(&file.name))?;
            model = model.with_transition_model(&read, table(planned.phones)?.as_ref())?;
        }
        let built = match &plan.recogniser {
            Some(recogniser) => {
                let mut machines = vec![model.fst().clone()];
                for part in &recogniser.parts {
                    let (name, bytes) = read(&part.content)?;
                    let made = part
                        .recipe
                        .build_model(&bytes, [None, None])
                        .map_err(|error| error.in_file(&name))?;
                    machines.push(made.fst().clone());
                }
                recogniser.build(machines)?
            }
            None => model.fst().clone(),
        };
        let fst = transform::penalize(&built, options.word_penalty)?;

        let mut scores = ScoreOptions { scale: options.scale, ..ScoreOptions::default() };
        if let Some(planned) = &plan.scores {
            scores.transposed = planned.transposed;
            scores.lengths = planned.lengths.clone();
        }
        let inputs = match &plan.scores {
            Some(planned) => {
                let stored = |content: &Content| -> (String, Shared<dyn ByteSource>) {
                    match content {
                        &Content::File(at) => (files[at].name.clone(), files[at].shared_store()),
                        Content::Made { name, text } => (name.clone(), Shared::new(text.clone())),
                    }
                };
                let stores = Vec::from_iter(plan.inputs.iter().map(stored));
                let only = if let [(name, _)] = &stores[..] { name.clone() } else { String::new() };
                let set = ScoreSet::new(stores, planned.lengths.clone())
                    .map_err(|error| error.in_file(&only))?;
                Inputs::Scores(Box::new(set), planned.kinds.clone())
            }
            None => {
                let (mut names, mut texts) = (Vec::new(), Vec::new());
                for content in &plan.inputs {
                    let (name, bytes) = read(content)?;
                    names.push(if name.is_empty() { model_name.clone() } else { name });
                    texts.push(bytes.into());
                }
                Inputs::Symbols(names, texts)
            }
        };
        let mut transcripts = Transcripts::default();
        if let Some((name, bytes)) = plan.transcripts.as_ref().map(read).transpose()? {
            transcripts =
                Transcripts::read(&bytes, inputs.names()).map_err(|error| error.in_file(&name))?;
        }
        let is_told = |warning: &&String| plan.warnings.iter().any(|told| told.ends_with(*warning));
        let of_model = fst.warnings().iter().filter(|warning| !is_told(warning));
        let warnings =
            plan.warnings.iter().chain(of_model).chain(&transcripts.warnings).cloned().collect();
        let roles = plan.files.iter().map(|file| file.role).collect();
        Ok(Self {
            model,
            fst,
            roles,
            warnings,
            inputs,
            transcripts,
            scores,
            from_one: options.counts_from_one,
        })
    }

    /// The machine. For a CTC vocabulary, a word list or an HMM, it is the one made from that,
    /// and for a recogniser's parts it is the decoding graph.
    pub fn fst(&self) -> &Fst {
        &self.fst
    }

    /// What each file was taken for, in the order given.
    pub fn roles(&self) -> &[Role] {
        &self.roles
    }

    /// What was guessed or left out. Each [`Input`] has those that concern it alone.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The utterances' names: a key in an archive, or else the file's name.
    pub fn utterances(&self) -> impl ExactSizeIterator<Item = &str> {
        self.inputs.names().iter().map(String::as_str)
    }

    pub(crate) fn names(&self) -> &[String] {
        self.inputs.names()
    }

    /// Reads an utterance, by its place among [`Self::utterances`].
    pub fn input(&self, utterance: usize) -> Result<Input> {
        self.input_at(utterance, self.fst(), self.scores.scale)
    }

    pub(crate) fn input_at(&self, utterance: usize, fst: &Fst, scale: f64) -> Result<Input> {
        let count = self.utterances().len();
        if utterance >= count {
            return Err(Error::invalid_option(
                "The utterance",
                format!("below {count}"),
                utterance,
            ));
        }
        match &self.inputs {
            Inputs::Symbols(names, texts) => {
                read_input(&texts[utterance], fst, self.model.hmm(), self.from_one)
                    .map_err(|error| error.in_file(&names[utterance]))
            }
            Inputs::Scores(set, kinds) => {
                let kind = kinds[set.file_of(utterance)];
                set.input(utterance, fst, &ScoreOptions { kind, scale, ..self.scores.clone() })
            }
        }
    }

    /// What was said in an utterance, if the files include transcripts.
    pub fn transcript(&self, utterance: usize) -> Option<&[String]> {
        self.transcripts.words_of(utterance)
    }
}
