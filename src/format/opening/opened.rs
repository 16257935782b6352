//! A plan carried out.

use super::plan::{Content, Plan};
use super::{File, OpenOptions, Role};
use crate::decode::{Input, ScoreKind};
use crate::format::scores::ScoreFile;
use crate::format::symbol_string::read_input;
use crate::format::{Model, ScoreOptions};
use crate::fst::{Fst, Symbols};
use crate::{Error, Result, transform};

enum Source {
    Scores(ScoreFile, ScoreKind),
    Symbols(Vec<u8>),
}

struct Utterance {
    name: String,
    source: usize,
    /// Its place in a file of several.
    index: usize,
}

/// A model, and the utterances to decode with it.
pub struct Opened {
    pub(crate) model: Model,
    /// The model's machine, or what has been built from it.
    fst: Fst,
    roles: Vec<Role>,
    warnings: Vec<String>,
    /// Each with its file's name.
    sources: Vec<(String, Source)>,
    utterances: Vec<Utterance>,
    scores: ScoreOptions,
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
        let read = |content: &Content| -> (String, std::borrow::Cow<[u8]>) {
            match content {
                Content::File(place) => {
                    (files[*place].name.clone(), (&files[*place].bytes[..]).into())
                }
                Content::Made { name, text } => (name.clone(), text.clone().into_bytes().into()),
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
            place.map(|place| Symbols::read(&files[place].bytes)).transpose()
        };
        let (model_name, bytes) = read(&planned.content);
        let tables = [table(planned.input_symbols)?, table(planned.output_symbols)?];
        let model =
            planned.recipe.make(&bytes, tables).map_err(|error| error.in_file(&model_name))?;
        let built = match &plan.recogniser {
            Some(recogniser) => {
                let mut machines = vec![model.fst().clone()];
                for part in &recogniser.parts {
                    let (name, bytes) = read(&part.content);
                    let made = part
                        .recipe
                        .make(&bytes, [None, None])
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
        let (mut sources, mut utterances) = (Vec::new(), Vec::new());
        for (source, content) in plan.inputs.iter().enumerate() {
            let (name, bytes) = read(content);
            let name = if name.is_empty() { model_name.clone() } else { name };
            let (made, mut keys) = if let Some(planned) = &plan.scores {
                let file = ScoreFile::read(&bytes, scores.lengths.as_deref())
                    .map_err(|error| error.in_file(&name))?;
                let keys = file.keys.clone();
                (Source::Scores(file, planned.kinds[source]), keys)
            } else {
                (Source::Symbols(bytes.into()), Vec::new())
            };
            keys.resize(keys.len().max(1), String::new());
            utterances.extend(keys.into_iter().enumerate().map(|(index, key)| {
                // A place in a batch says little without its file.
                let is_numbered = key.parse() == Ok(index) && plan.inputs.len() > 1;
                let name = match () {
                    () if key.is_empty() => name.clone(),
                    () if is_numbered => format!("{name}/{key}"),
                    () => key,
                };
                Utterance { name, source, index }
            }));
            sources.push((name, made));
        }
        let is_told = |warning: &&String| plan.warnings.iter().any(|told| told.ends_with(*warning));
        let of_model = fst.warnings().iter().filter(|warning| !is_told(warning));
        let warnings = plan.warnings.iter().chain(of_model).cloned().collect();
        let roles = plan.files.iter().map(|file| file.role).collect();
        Ok(Self {
            model,
            fst,
            roles,
            warnings,
            sources,
            utterances,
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
        self.utterances.iter().map(|utterance| utterance.name.as_str())
    }

    /// Reads an utterance, by its place among [`Self::utterances`].
    pub fn input(&self, utterance: usize) -> Result<Input> {
        let count = self.utterances.len();
        let missing = || Error::option("The utterance", format!("below {count}"), utterance);
        let &Utterance { source, index, .. } =
            self.utterances.get(utterance).ok_or_else(missing)?;
        let (name, source) = &self.sources[source];
        let input = match source {
            Source::Symbols(bytes) => {
                read_input(bytes, self.fst(), self.model.hmm(), self.from_one)
            }
            &Source::Scores(ref file, kind) => {
                file.scores(index, &ScoreOptions { kind, ..self.scores.clone() }).and_then(
                    |scores| Ok(Input::scores(self.fst(), &scores)?.with_warnings(scores.warnings)),
                )
            }
        };
        input.map_err(|error| error.in_file(name))
    }
}
