//! An assignment written out: what to read from which file, and all that the user should be told.

use serde::Serialize;

use super::hint::Hint;
use super::look::Look;
use super::models::Candidate;
use super::profile::{Numbers, Profile};
use super::search::Assignment;
use super::tables::{Side, may_be_table};
use super::{OpenOptions, Role};
use crate::Error;
use crate::decode::ScoreKind;
use crate::error::excerpt;
use crate::format::scores::guess::{self, Maker};
use crate::format::text::LEGACY_WARNING;
use crate::format::{ModelKind, Recipe};
use crate::fst::BLANK;

/// A file by its place among those given, or a text made from some.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Content {
    File(usize),
    Made { name: String, text: String },
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct PlannedModel {
    pub content: Content,
    pub recipe: Recipe,
    pub input_symbols: Option<usize>,
    pub output_symbols: Option<usize>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlannedScores {
    pub kind: ScoreKind,
    pub transposed: bool,
    pub lengths: Option<Vec<f64>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlannedFile {
    pub role: Role,
    /// If it is text that is short enough to edit.
    pub text: Option<String>,
    /// Whether it is text in some code page.
    pub is_legacy_text: bool,
}

/// One of several assignments that fit equally well.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Choice {
    /// What sets it apart from the others.
    pub description: String,
    /// For each file.
    pub roles: Vec<Role>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "FilePlan"))]
#[serde(rename_all = "camelCase")]
pub struct Plan {
    /// In the order given.
    pub files: Vec<PlannedFile>,
    pub model: Option<PlannedModel>,
    /// In the order of their names.
    pub inputs: Vec<Content>,
    /// If the inputs are scores.
    pub scores: Option<PlannedScores>,
    pub warnings: Vec<String>,
    /// Why it cannot be carried out.
    #[serde(serialize_with = "as_messages")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "string[]"))]
    pub errors: Vec<Error>,
    /// If there are any, the user has to pick one.
    pub choices: Vec<Choice>,
}

fn as_messages<S: serde::Serializer>(errors: &[Error], to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(errors.iter().map(Error::to_string))
}

/// By the places in which the files were given.
pub(super) fn in_given_order<T: Clone>(files: &[Profile], values: &[T]) -> Vec<T> {
    let mut places = Vec::from_iter(0..files.len());
    places.sort_by_key(|&at| files[at].place);
    places.iter().map(|&at| values[at].clone()).collect()
}

pub(super) fn model_name(files: &[Profile], model: &Candidate) -> String {
    Vec::from_iter(model.files.iter().map(|&(at, _)| files[at].name)).join(" + ")
}

impl Plan {
    pub(super) fn without_assignment(files: &[Profile], roles: &[Role]) -> Self {
        let planned = |(file, &role): (&Profile, &Role)| PlannedFile {
            role,
            text: file.text.clone(),
            is_legacy_text: file.is_legacy_text,
        };
        Self {
            files: in_given_order(files, &Vec::from_iter(files.iter().zip(roles).map(planned))),
            ..Self::default()
        }
    }

    pub(super) fn of(files: &[Profile], chosen: &Assignment, options: &OpenOptions) -> Self {
        let mut plan = Self::without_assignment(files, &chosen.roles);
        plan.inputs = chosen.inputs.iter().map(|&at| Content::File(files[at].place)).collect();
        if let Some(model) = chosen.model {
            plan.add_model(files, chosen, model);
        }
        if chosen.fit.is_some_and(|fit| fit.role == Role::Scores) {
            plan.add_scores(files, chosen, options);
        }
        plan.account_for_files(files, chosen);
        plan
    }

    fn add_model(&mut self, files: &[Profile], chosen: &Assignment, model: &Candidate) {
        let (name, first) = (model_name(files, model), &files[model.files[0].0]);
        let fault = model
            .model
            .as_ref()
            .map_or(first.vocabulary().as_ref().err(), |model| model.as_ref().err());
        // Of several tables, one that cannot be read is blamed by its own name and line.
        let alone = model.files.iter().map(|&(at, _)| &files[at]).find_map(|file| {
            let is_delimited = file.text.as_ref().is_some_and(|text| !text.contains(['{', '[']));
            let error = (fault.is_some() && model.files.len() > 1 && is_delimited)
                .then(|| file.numbers().as_ref().err())??;
            Some(error.in_file(file.name))
        });
        self.errors
            .extend(alone.or(fault.filter(|_| !model.is_open).map(|error| error.in_file(&name))));
        for table in chosen.tables.iter().flatten().map(|&at| &files[at]) {
            self.errors.extend(table.table().as_ref().err().map(|error| error.in_file(table.name)));
        }
        self.errors.dedup();
        let hmm = model.model.as_ref().and_then(|model| model.as_ref().ok()?.hmm());
        if let Some(own) = hmm.and_then(|hmm| hmm.own_input.as_ref()).filter(|_| !model.is_open) {
            match chosen.inputs.iter().find(|&&at| !files[at].is_open) {
                Some(&at) => self.warnings.push(format!(
                    "{name} has observations of its own, but those of {} were decoded.",
                    files[at].name
                )),
                None => {
                    self.inputs = vec![Content::Made { name: String::new(), text: own.join(" ") }]
                }
            }
        }
        let [input_symbols, output_symbols] = chosen.tables.map(|at| at.map(|at| files[at].place));
        let content = model
            .text
            .clone()
            .map_or(Content::File(first.place), |text| Content::Made { name, text });
        self.model = Some(PlannedModel {
            content,
            recipe: model.recipe.clone(),
            input_symbols,
            output_symbols,
        });
    }

    fn add_scores(&mut self, files: &[Profile], chosen: &Assignment, options: &OpenOptions) {
        if matches!(self.inputs[..], [Content::Made { .. }]) {
            return;
        }
        let file = &files[chosen.inputs[0]];
        let transposed = chosen.fit.is_some_and(|fit| fit.is_transposed);
        let lengths = chosen.lengths.and_then(|at| files[at].as_lengths());
        let is_ctc = chosen.model.is_some_and(|model| model.recipe.kind == ModelKind::Alphabet);
        self.scores = Some(PlannedScores {
            kind: options.kind.unwrap_or_default(),
            transposed,
            lengths: lengths.clone(),
        });
        let with_lengths = lengths
            .as_ref()
            .filter(|_| !transposed)
            .map(|lengths| Numbers::read(&file.bytes, Some(lengths)));
        let numbers = match with_lengths.as_ref().unwrap_or(file.numbers()) {
            Ok(numbers) => numbers,
            Err(error) => return self.errors.push(error.in_file(file.name)),
        };
        let turned = transposed.then(|| numbers.table.transposed());
        let table = turned.as_ref().unwrap_or(&numbers.table);

        let maker = if numbers.is_kaldi {
            Maker::Kaldi
        } else if is_ctc {
            Maker::Network
        } else {
            Maker::Unknown
        };
        let kind = options.kind.unwrap_or_else(|| guess::kind(table, maker));
        self.scores = Some(PlannedScores { kind, transposed, lengths });
        if options.kind.is_none() && guess::normalised_kind(table).is_none() && !file.is_open {
            let words = match kind {
                ScoreKind::Cost => "costs",
                ScoreKind::Loglike => "log-likelihoods",
                ScoreKind::Prob => "probabilities",
                ScoreKind::Logit => "logits",
            };
            self.warnings
                .push(format!("The scores look like {words}. Check their kind and their scale."));
        }
        if transposed && options.transposed.is_none() {
            self.warnings.push(format!(
                "{} seems to have a column for each frame, so it was transposed.",
                file.name
            ));
        }
        let Some(model) = chosen.model else {
            return self.warnings.push(
                "No model came with these scores. Open their machine or their CTC vocabulary."
                    .into(),
            );
        };
        if model.is_open {
            let name = Some(model_name(files, model))
                .filter(|name| !name.is_empty())
                .map_or(String::new(), |name| format!(", {name}"));
            self.warnings.push(format!(
                "No model came with {}, so it is decoded with the one that was open{name}.",
                file.name
            ));
        }
        if is_ctc {
            self.lay_vocabulary(
                &files[model.files[0].0],
                table.columns,
                &guess::winners(table, kind),
            );
        }
    }

    fn lay_vocabulary(&mut self, file: &Profile, columns: usize, winners: &[usize]) {
        let (Some(PlannedModel { recipe, .. }), Ok(vocabulary)) =
            (&mut self.model, file.vocabulary())
        else {
            return;
        };
        let is_settled =
            recipe.blank_token.is_some() || (file.is_open && recipe.columns == Some(columns));
        let guessed = vocabulary.choose_blank(columns, winners);
        if !is_settled {
            (recipe.blank, recipe.blank_token) = (guessed.side, guessed.blank);
        } else if !file.is_open {
            recipe.blank = guessed.side;
        }
        recipe.columns = Some(columns);
        match vocabulary.lay_out(&recipe.ctc_options()) {
            Err(error) => self.errors.push(error.in_file(file.name)),
            Ok(laid) if laid.is_blank_guessed && !is_settled => {
                let which = match laid.tokens[laid.blank].as_str() {
                    BLANK if laid.blank == 0 => "the first column".into(),
                    BLANK => "the last column".into(),
                    token => format!("“{}”", excerpt(token)),
                };
                self.warnings.push(format!(
                    "The CTC blank was taken to be {which}. If the output looks wrong, set another."
                ));
            }
            Ok(_) => {}
        }
    }

    /// Each file that is not used gets its reason. That is an error if the rest is not enough without it.
    fn account_for_files(&mut self, files: &[Profile], chosen: &Assignment) {
        let is_complete = self.model.is_some() && !self.inputs.is_empty();
        let uses_any = files
            .iter()
            .zip(&chosen.roles)
            .any(|(file, &role)| !file.is_open && role != Role::Nothing);
        for (file, &role) in files.iter().zip(&chosen.roles).filter(|(file, _)| !file.is_open) {
            if role != Role::Nothing {
                // Text that is opened for editing reaches its reader as UTF-8, and so without this.
                self.warnings.extend(
                    (file.is_legacy_text && file.text.is_some())
                        .then(|| format!("{}: {LEGACY_WARNING}", file.name)),
                );
                continue;
            }
            let is_needed = !uses_any || !(is_complete || file.is_hinted(&[Hint::Companion]));
            match &file.look {
                _ if file.role == Some(Role::Nothing) => {}
                Err(error) if is_needed => self.errors.push(error.in_file(file.name)),
                Err(error) => self.warnings.push(format!("{} was not used. {error}", file.name)),
                Ok(_) => self.warnings.push(format!(
                    "{} was not used: {}.",
                    file.name,
                    why_unused(files, file, chosen)
                )),
            }
        }
    }
}

fn why_unused(files: &[Profile], file: &Profile, chosen: &Assignment) -> String {
    let machine = chosen.model.and_then(|model| model.model.as_ref()?.as_ref().ok());
    if let (Some(machine), true, Ok(table)) = (machine, may_be_table(file), file.table()) {
        let index = usize::from(!file.is_hinted(&[Hint::InputTable, Hint::Units]));
        let side = ["input", "output"][index];
        return match (Side::both(machine.fst())[index].lacking_in(table), chosen.tables[index]) {
            (Some(label), _) => format!("it has no entry for the machine's {side} label {label}"),
            (None, Some(other)) => format!("the {side} labels are named by {}", files[other].name),
            (None, None) => format!("it does not seem to name the machine's {side} labels"),
        };
    }
    match (&file.look, chosen.model) {
        (Ok(Look::LanguageModel), _) => "it is an ARPA language model, which is not read".into(),
        (Ok(Look::Model), Some(model)) => format!("the model is {}", model_name(files, model)),
        (Ok(Look::Scores), _) if !chosen.inputs.is_empty() => {
            format!("the input is {}", files[chosen.inputs[0]].name)
        }
        _ => "it fits none of the other files".into(),
    }
}
