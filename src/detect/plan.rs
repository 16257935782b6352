//! Describes for the web page the job that some files make up. The page copies the description
//! into its workspace, where the user can change every part of it.

use serde::Serialize;

use super::context::Context;
pub use super::context::{NewScores, OpenWork};
use super::detection::Detection;
use super::file::File;
use super::inspected::Inspected;
use super::kind::Kind;
pub use super::ties::Choice;
use crate::decode::ScoreKind;
use crate::format::TransitionModel;
use crate::format::transcripts::{UtteranceKeys, seems_keyed};
use crate::job::{Chain, Content, Prepared, Role, Settings, Utterances};

/// A longer text is kept as bytes, and is not offered for editing.
const MAX_EDITABLE_BYTES: usize = 1 << 20;

/// What the page needs to know of one new file.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlannedFile {
    /// What the file is used as.
    pub role: Role,
    /// The file's text, if the file is used and is short enough to edit.
    pub text: Option<String>,
    /// Whether the file is text in an encoding other than Unicode.
    pub is_legacy_text: bool,
    /// Whether the file looks like a machine or an HMM, whatever its role.
    pub is_model: bool,
    /// Whether the file looks like a symbol table.
    pub is_table: bool,
    /// The number of bytes at the start of the file that are needed, if the rest is not.
    pub head: Option<usize>,
}

/// How the scores are read.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct PlannedScores {
    /// What the numbers mean.
    pub score_kind: ScoreKind,
    /// Whether a file whose numbers show another kind is read as that kind.
    pub is_kind_per_file: bool,
    /// Whether the scores have a column for each frame.
    pub transposed: bool,
    /// The utterances' lengths, if the scores are a padded batch.
    pub lengths: Option<Vec<f64>>,
}

/// A job, with its files given by their indices. The open work's files follow the new ones.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(
    target_arch = "wasm32",
    derive(tsify::Tsify),
    tsify(rename = "FilePlan", missing_as_null)
)]
#[serde(rename_all = "camelCase")]
pub struct Plan {
    /// The new files, in the order given.
    pub files: Vec<PlannedFile>,
    /// The model. It has no machines if there is no model.
    pub chain: Chain,
    /// The files to decode, in the order of their names.
    pub inputs: Vec<Content>,
    /// This is present if the inputs are scores.
    pub scores: Option<PlannedScores>,
    /// All the transcripts, in one file.
    pub transcripts: Option<Content>,
    /// Whether the open work's transcripts have keys, and so can stay beside other scores.
    pub are_open_transcripts_keyed: bool,
    /// What was guessed or left out.
    pub warnings: Vec<String>,
    /// Why the job cannot be built.
    pub error: Option<String>,
    /// If there are any, the user has to pick one.
    pub choices: Vec<Choice>,
}

/// Returns what opening the files beside the open work would do.
pub fn plan(files: &[File], open_work: &OpenWork) -> Plan {
    plan_with_settings(files, open_work, &Settings::default())
}

/// Works like [`plan`], with settings that the open work has chosen.
pub(crate) fn plan_with_settings(
    files: &[File],
    open_work: &OpenWork,
    settings: &Settings,
) -> Plan {
    let context = Context::new(files, settings, open_work);
    let Detection { job, roles, warnings, error, choices } = Detection::new(&context);
    let (prepared, outcome) = Prepared::new(&job);
    let has_one_input = job.utterances.sources().len() == 1;
    let describe = |file: &Inspected| {
        let role = roles[file.index];
        let is_available = context.available.contains(&file.index);
        let is_editable = match role {
            Role::Nothing => false,
            Role::Scores => has_one_input,
            Role::Transcripts => {
                job.transcripts.first().is_some_and(|first| first.index == Some(file.index))
            }
            _ => true,
        };
        let is_short = file.file.content().size() <= 2 * MAX_EDITABLE_BYTES as u64;
        let text = (is_editable && is_short).then(|| file.text()).flatten();
        let head = (role == Role::TransitionModel)
            .then(|| TransitionModel::read_head(file.file.content()));
        PlannedFile {
            role,
            text: text.filter(|text| text.len() <= MAX_EDITABLE_BYTES),
            is_legacy_text: (is_available || role != Role::Nothing) && file.is_legacy_text(),
            is_model: is_available && file.is(Kind::Machine),
            is_table: is_available && file.is(Kind::SymbolTable),
            head: head.and_then(|head| Some(head.ok()??.len())),
        }
    };
    let names = prepared.utterance_names();
    let are_open_transcripts_keyed = seems_keyed(&open_work.transcripts)
        || !UtteranceKeys::new(&names).keyed_transcripts(&open_work.transcripts).is_empty();
    let options = prepared.score_options;
    let scores = matches!(prepared.utterances, Utterances::Scores(_)).then(|| PlannedScores {
        score_kind: options.kind,
        is_kind_per_file: options.is_kind_per_file,
        transposed: options.transposed,
        lengths: options.lengths,
    });
    // A mistake in the open work is already marked in its editor, and does not stop new files.
    let has_open_mistake = || {
        context.open_model().is_some_and(|(file, role)| {
            roles[file.index] == role
                && role != Role::Alphabet
                && context.read_model(file, role).is_err()
        })
    };
    let error = error.or(outcome.err().filter(|_| choices.is_empty() && !has_open_mistake()));
    Plan {
        files: context.files[..files.len()].iter().map(describe).collect(),
        chain: prepared.chain,
        inputs: prepared.utterances.sources().iter().cloned().map(Content::from).collect(),
        scores,
        transcripts: prepared.transcripts.map(Content::from),
        are_open_transcripts_keyed,
        warnings: [prepared.warnings, warnings].concat(),
        error: error.map(|error| error.to_string()),
        choices,
    }
}
