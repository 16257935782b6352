//! Reads the first few utterances of a job's scores, to learn what their numbers mean and how many
//! columns they have.

use crate::Result;
use crate::decode::ScoreKind;
use crate::format::ScoreSet;
use crate::format::scores::guess::{self, ScoreProducer};

/// The number of files whose first utterance is surveyed.
const SURVEYED_FILES: usize = 6;

/// What the first utterances show.
pub(super) struct Survey {
    /// The index of the first utterance that can be read.
    pub first: usize,
    /// The kind of score in that utterance.
    pub kind: ScoreKind,
    /// Whether the kind was guessed from the numbers' signs alone.
    pub is_kind_guessed: bool,
    pub columns: usize,
    /// The columns' names, if the first utterance has a header.
    pub header: Option<Vec<String>>,
    /// The best-scoring column of each frame.
    pub best_columns: Vec<usize>,
}

impl Survey {
    /// Surveys the set, and skips utterances that cannot be read. Fails if none can. `producer` is
    /// what the model suggests made the scores, and `given_kind` is the user's setting.
    pub fn new(
        set: &ScoreSet,
        transposed: bool,
        producer: ScoreProducer,
        given_kind: Option<ScoreKind>,
    ) -> Result<Self> {
        let mut survey: Option<Self> = None;
        let mut surveyed_files = Vec::new();
        let mut first_error = None;
        for utterance in 0..set.names().len() {
            if surveyed_files.len() == SURVEYED_FILES {
                break;
            }
            if surveyed_files.contains(&set.file_of(utterance)) {
                continue;
            }
            let (table, is_kaldi) = match set.table(utterance, transposed) {
                Ok(read) => read,
                Err(error) => {
                    first_error.get_or_insert(set.name_in_error(utterance, error));
                    continue;
                }
            };
            // An utterance without frames shows nothing, unless it is the last chance.
            if table.values.is_empty() && utterance + 1 < set.names().len() {
                continue;
            }
            surveyed_files.push(set.file_of(utterance));
            let is_by_pdf = is_kaldi && producer == ScoreProducer::Kaldi;
            let known_kind = given_kind
                .or_else(|| guess::normalised_kind(&table))
                .or(is_by_pdf.then_some(ScoreKind::Loglike));
            let producer = if is_kaldi { ScoreProducer::Kaldi } else { producer };
            let kind = known_kind.unwrap_or_else(|| guess::kind_by_signs(&table, producer));
            let survey = survey.get_or_insert(Self {
                first: utterance,
                kind,
                is_kind_guessed: known_kind.is_none(),
                columns: table.columns,
                header: table.header.clone().map(|(_, names)| names),
                best_columns: Vec::new(),
            });
            if table.columns == survey.columns {
                survey.best_columns.extend(guess::best_columns(&table, kind));
            }
        }
        let no_scores = || crate::Error::syntax("There are no scores.");
        survey.ok_or_else(|| first_error.unwrap_or_else(no_scores))
    }
}
