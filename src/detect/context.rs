//! All that the rules of stage 3 can see: the inspected files, the settings, and the work that the
//! page already has open.

use serde::Deserialize;

use super::file::File;
use super::inspected::Inspected;
use super::kind::Kind;
use super::names::Hint;
use super::{layouts, names, transcripts};
use crate::Error;
use crate::format::{FstOrHmm, ModelKind, ModelOptions, arpa};
use crate::job::{Role, Settings};

/// Whether scores that come without a model may be decoded with the model that is open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum NewScores {
    /// The scores start new work.
    #[default]
    Never,
    /// The scores go to the open model if it can read them.
    IfTheyFit,
    /// The scores go to the open model, even if that gives an error.
    Always,
}

/// The work that the page already has open, which new files may be meant to join.
#[derive(Debug, Default)]
pub struct OpenWork {
    /// The files, each with its role. If there is a model, it comes first.
    pub files: Vec<File>,
    /// The text of the transcripts, or an empty text if there are none.
    pub transcripts: String,
    /// The options with which the model is read.
    pub options: ModelOptions,
    /// When new scores may go to the model.
    pub new_scores: NewScores,
}

/// The files and the settings. The rules refer to a file by its index in `files`.
pub(super) struct Context<'a> {
    /// The new files, and then those of the open work.
    pub files: Vec<Inspected<'a>>,
    /// The indices of the files that may be the model, its parts or its inputs. New files come
    /// first, in the order of their names, so that nothing depends on the order given.
    pub available: Vec<usize>,
    /// The files that hold transcripts, of these utterances or of others.
    pub transcripts: transcripts::Candidates,
    pub settings: &'a Settings,
    pub open_work: &'a OpenWork,
    /// Whether any file may hold scores.
    pub has_scores: bool,
    /// Whether the new files have both Kaldi's HCLG and a file that is named as scores.
    pub has_kaldi_test_set: bool,
}

impl<'a> Context<'a> {
    /// Runs stages 1 and 2, and sets the transcripts aside.
    pub fn new(new_files: &'a [File], settings: &'a Settings, open_work: &'a OpenWork) -> Self {
        let all = new_files.iter().chain(&open_work.files).enumerate();
        let files = Vec::from_iter(
            all.map(|(index, file)| Inspected::new(index, file, index >= new_files.len())),
        );
        let is_passed_over = layouts::passed_over(&files);
        let mut available = Vec::from_iter(
            files
                .iter()
                .filter(|file| !is_passed_over[file.index] && file.role != Some(Role::Nothing)),
        );
        available.sort_by_cached_key(|file| {
            (file.is_open, names::natural_order(file.name), &file.file.bytes)
        });
        let transcripts = transcripts::Candidates::among(&available);
        available.retain(|file| !transcripts.contains(file.index));
        let has_scores =
            available.iter().any(|file| file.may_be(Role::Scores, || file.is(Kind::Numbers)));
        let new = || available.iter().filter(|file| !file.is_open);
        let has_kaldi_test_set = new().any(|file| names::base_name(file.name).starts_with("HCLG"))
            && new().any(|file| file.hint == Some(Hint::Scores) && file.is(Kind::Numbers));
        let available = available.iter().map(|file| file.index).collect();
        Self { files, available, transcripts, settings, open_work, has_scores, has_kaldi_test_set }
    }

    /// Returns the available files, new and open.
    pub fn all(&self) -> impl Iterator<Item = &Inspected<'a>> + Clone {
        self.available.iter().map(|&index| &self.files[index])
    }

    /// Returns the available files that are being opened now.
    pub fn new_files(&self) -> impl Iterator<Item = &Inspected<'a>> + Clone {
        self.all().filter(|file| !file.is_open)
    }

    /// Returns the open work's files of scores.
    pub fn open_scores(&self) -> impl Iterator<Item = &Inspected<'a>> {
        self.all().filter(|file| file.is_open && file.role == Some(Role::Scores))
    }

    /// Returns the open work's model, if it has one.
    pub fn open_model(&self) -> Option<(&Inspected<'a>, Role)> {
        let file = self.files.iter().find(|file| file.is_open)?;
        let role = file.role.filter(|role| !matches!(role, Role::Scores | Role::Symbols))?;
        Some((file, role))
    }

    /// Returns the machine that a file gives in a role, without symbol tables.
    pub fn read_model<'f>(
        &self,
        file: &'f Inspected,
        role: Role,
    ) -> Result<&'f FstOrHmm, &'f Error> {
        let options = match role {
            Role::Lexicon => ModelKind::Lexicon.into(),
            Role::LanguageModel
                if self.settings.forces_on_the_fly() || arpa::is_large(file.file.content()) =>
            {
                ModelKind::NGrams.into()
            }
            Role::LanguageModel => ModelKind::Arpa.into(),
            Role::Words => ModelKind::Words.into(),
            _ => {
                let options = self.model_options(file);
                ModelOptions { reads_scores: options.reads_scores || self.has_scores, ..options }
            }
        };
        file.model(&options)
    }

    /// Returns the user's options for reading a machine or a vocabulary.
    pub fn model_options(&self, file: &Inspected) -> ModelOptions {
        if file.is_open { self.open_work.options.clone() } else { self.settings.model_options() }
    }
}
