//! What a plan says of scores: their kind, their direction, and the CTC blank.

use std::borrow::Cow;

use super::OpenOptions;
use super::hint::Hint;
use super::plan::{Content, Plan, PlannedModel, PlannedScores, model_name};
use super::profile::{Numbers, Profile};
use super::search::Assignment;
use crate::Result;
use crate::decode::ScoreKind;
use crate::error::{excerpt, format_first_few};
use crate::format::ModelKind;
use crate::format::ctc_columns::{CtcColumns, is_word_separator};
use crate::format::scores::guess::{self, ScoreProducer};
use crate::fst::BLANK;

/// With fewer frames, that one token wins most of them says little.
const FRAMES_TO_DOUBT_BLANK: usize = 8;

fn in_words(kind: ScoreKind) -> &'static str {
    match kind {
        ScoreKind::Cost => "costs",
        ScoreKind::Loglike => "log-likelihoods",
        ScoreKind::Prob => "probabilities",
        ScoreKind::Logit => "logits",
    }
}

/// What a file's first utterance shows.
struct Survey {
    kind: ScoreKind,
    is_kind_guessed: bool,
    columns: usize,
    winners: Vec<usize>,
}

impl Survey {
    fn of(
        file: &Profile,
        planned: &PlannedScores,
        is_ctc: bool,
        given: Option<ScoreKind>,
    ) -> Result<Self> {
        let lengths = planned.lengths.as_ref().filter(|_| !planned.transposed);
        let cut = lengths.map(|lengths| Numbers::read(&file.bytes, Some(lengths)));
        let numbers = cut
            .as_ref()
            .unwrap_or(file.numbers())
            .as_ref()
            .map_err(|error| error.in_file(file.name))?;
        let table = match planned.transposed {
            true => Cow::Owned(numbers.table.transposed()),
            false => Cow::Borrowed(&numbers.table),
        };
        let maker = match (numbers.is_kaldi, is_ctc) {
            (true, _) => ScoreProducer::Kaldi,
            (false, true) => ScoreProducer::Network,
            (false, false) => ScoreProducer::Unknown,
        };
        let known = given.or_else(|| guess::normalised_kind(&table));
        let kind = known.unwrap_or_else(|| guess::kind_by_signs(&table, maker));
        let is_kind_guessed = known.is_none();
        Ok(Self {
            kind,
            is_kind_guessed,
            columns: table.columns,
            winners: guess::best_columns(&table, kind),
        })
    }
}

/// A network's blank wins most frames, so a token that does so instead may be it.
fn doubt_of_blank(laid: &CtcColumns, winners: &[usize]) -> Option<String> {
    let mut wins = vec![0; laid.tokens.len()];
    winners.iter().for_each(|&winner| wins[winner] += 1);
    let (token, &most) = laid.tokens.iter().zip(&wins).max_by_key(|&(_, wins)| wins)?;
    let is_doubtful = winners.len() >= FRAMES_TO_DOUBT_BLANK
        && 2 * most > winners.len()
        && most > 3 * wins[laid.blank]
        && !is_word_separator(token);
    is_doubtful.then(|| {
        let (token, blank) = (excerpt(token), excerpt(&laid.tokens[laid.blank]));
        format!("“{token}” wins most frames, as a blank does, and the blank “{blank}” wins few. Check the order of the vocabulary.")
    })
}

impl Plan {
    pub(super) fn add_scores(
        &mut self,
        files: &[Profile],
        chosen: &Assignment,
        options: &OpenOptions,
    ) {
        if matches!(self.inputs[..], [Content::Made { .. }]) {
            return;
        }
        let inputs = Vec::from_iter(chosen.inputs.iter().map(|&at| &files[at]));
        let is_ctc = chosen.model.is_some_and(|model| model.recipe.kind == ModelKind::Alphabet);
        let planned = self.scores.insert(PlannedScores {
            kinds: vec![options.kind.unwrap_or_default(); inputs.len()],
            transposed: chosen.fit.is_some_and(|fit| fit.is_transposed),
            lengths: chosen.lengths.and_then(|at| files[at].as_lengths()),
        });
        let is_by_pdf = chosen.acoustic.model.is_some();
        let surveys = inputs.iter().map(|file| {
            let is_kaldi = is_by_pdf
                && file
                    .numbers()
                    .as_ref()
                    .is_ok_and(|numbers| numbers.is_kaldi && numbers.normalised.is_none());
            Survey::of(
                file,
                planned,
                is_ctc,
                options.kind.or(is_kaldi.then_some(ScoreKind::Loglike)),
            )
        });
        let surveys = match surveys.collect::<Result<Vec<_>>>() {
            Ok(surveys) => surveys,
            Err(error) => return self.errors.push(error),
        };
        planned.kinds = surveys.iter().map(|survey| survey.kind).collect();
        let first = inputs[0];
        if planned.transposed && options.transposed.is_none() {
            self.warnings.push(format!(
                "{} seems to have a column for each frame, so it was transposed.",
                first.name
            ));
        }
        if !first.is_open {
            self.warn_of_kinds(&inputs, &surveys);
            if is_by_pdf && options.scale == 1.0 {
                self.warnings.push("Check the scale. Kaldi's recipes decode a GMM at 0.083333, a chain model at 1, and other networks at 0.1.".into());
            }
        }
        let Some(model) = chosen.model else {
            let advice = match first.hint {
                Some(Hint::Hmm(_)) => "If this is one of an HMM's tables, open them all together.",
                _ => "Open their machine or their CTC vocabulary.",
            };
            return self.warnings.push(format!("No model came with these scores. {advice}"));
        };
        if model.is_open {
            let name = model_name(files, model);
            let comma = if name.is_empty() { "" } else { ", " };
            self.warnings.push(format!(
                "No model came with {}, so it is decoded with the one that was open{comma}{name}.",
                first.name
            ));
        }
        if is_ctc {
            let winners =
                Vec::from_iter(surveys.iter().flat_map(|survey| survey.winners.iter().copied()));
            self.lay_vocabulary(&files[model.files[0].0], surveys[0].columns, &winners);
        }
    }

    fn warn_of_kinds(&mut self, inputs: &[&Profile], surveys: &[Survey]) {
        for kind in [ScoreKind::Cost, ScoreKind::Loglike, ScoreKind::Prob, ScoreKind::Logit] {
            let of_kind = || inputs.iter().zip(surveys).filter(|(_, survey)| survey.kind == kind);
            if of_kind().any(|(_, survey)| survey.is_kind_guessed) {
                let which = match of_kind().count() == inputs.len() {
                    true => String::new(),
                    false => {
                        format!(" in {}", format_first_few(of_kind().map(|(file, _)| file.name)))
                    }
                };
                self.warnings.push(format!(
                    "The scores{which} look like {}. Check their kind and their scale.",
                    in_words(kind)
                ));
            }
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
        recipe.columns = Some(columns);
        let guessed = vocabulary.choose_blank(&recipe.ctc_options(), winners);
        if !is_settled {
            (recipe.blank, recipe.blank_token) = (guessed.side, guessed.blank);
        } else if !file.is_open {
            recipe.blank = guessed.side;
        }
        match vocabulary.assign_columns(&recipe.ctc_options()) {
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
            Ok(laid) if !is_settled => self.warnings.extend(doubt_of_blank(&laid, winners)),
            Ok(_) => {}
        }
    }
}
