//! An assignment written out: what to read from which file, and all that the user should be told.

use std::borrow::Cow;

use serde::Serialize;

use super::look::Look;
use super::models::Candidate;
use super::profile::Profile;
use super::recogniser::Recogniser;
use super::search::Assignment;
use super::{OpenOptions, Role};
use crate::Error;
use crate::decode::ScoreKind;
use crate::format::{ModelOptions, hmm};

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
    pub recipe: ModelOptions,
    pub input_symbols: Option<usize>,
    pub output_symbols: Option<usize>,
    pub transition_model: Option<usize>,
    pub phones: Option<usize>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlannedScores {
    /// For each input.
    pub kinds: Vec<ScoreKind>,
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
    /// Whether it looks like a machine or an HMM, whatever it serves as.
    pub is_model: bool,
    /// Whether it looks like a symbol table.
    pub is_table: bool,
    /// If only so many bytes at its start are needed.
    pub head: Option<usize>,
}

impl PlannedFile {
    pub(super) fn bare(role: Role) -> Self {
        Self {
            role,
            text: None,
            is_legacy_text: false,
            is_model: false,
            is_table: false,
            head: None,
        }
    }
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
    /// If the model is one of several parts.
    pub recogniser: Option<Recogniser>,
    /// In the order of their names.
    pub inputs: Vec<Content>,
    /// If the inputs are scores.
    pub scores: Option<PlannedScores>,
    pub transcripts: Option<Content>,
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
            is_model: file.looks(Look::Model),
            is_table: file.looks(Look::SymbolTable),
            // The length of one that had to be unpacked says nothing of its file.
            head: (file.looks(Look::TransitionModel) && matches!(file.bytes, Cow::Borrowed(_)))
                .then(|| file.bytes.len()),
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
            if chosen.parts.files().next().is_some() {
                plan.add_recogniser(files, model.files[0], chosen.parts);
            }
        }
        if chosen.fit.is_some_and(|fit| fit.role == Role::Scores) {
            plan.add_scores(files, chosen, options);
        }
        if chosen.fit.is_some_and(|fit| fit.role == Role::Symbols) {
            let joined = chosen
                .inputs
                .iter()
                .map(|&at| &files[at])
                .filter(|file| !file.is_open && file.has_several_sequences());
            plan.warnings.extend(joined.map(|file| format!("The lines of {} were read as one sequence. To decode them apart, give each a file.", file.name)));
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
        if let Some(file) = chosen.acoustic.model.map(|at| &files[at]) {
            if file.is_open && !model.is_open {
                self.warnings.push(format!(
                    "No Kaldi model came with {name}, so it has the one that was open, {}.",
                    file.name
                ));
            }
            let graph = model.model.as_ref().and_then(|model| model.as_ref().ok());
            let read = file.transition_model().as_ref().map_err(Error::clone);
            let fault =
                read.and_then(|read| graph.map_or(Ok(()), |graph| read.check_covers(graph.fst())));
            self.errors.extend(fault.err().map(|error| error.in_file(file.name)));
        }
        self.errors.dedup();
        let made = model.model.as_ref().and_then(|model| model.as_ref().ok()?.hmm());
        if let Some(own) =
            made.and_then(|hmm| hmm.bundled_observations.as_ref()).filter(|_| !model.is_open)
        {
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
        if !model.is_open && hmm::join::has_unnamed_tables(&first.bytes) {
            self.warnings.push(format!("The arrays of {name} have no names, so they were told apart by their shapes and their order."));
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
            transition_model: chosen.acoustic.model.map(|at| files[at].place),
            phones: chosen.acoustic.phones.map(|at| files[at].place),
        });
    }
}
