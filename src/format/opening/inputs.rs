//! How well a file would serve a model as its input.

use super::evidence::*;
use super::hint::Hint;
use super::look::Look;
use super::profile::{Numbers, Profile};
use super::tables::Side;
use super::{OpenOptions, Role};
use crate::decode::columns::columns_in_table;
use crate::format::ctc_columns::CtcOptions;
use crate::format::symbol_string::{self, is_known};
use crate::format::vocabulary::Vocabulary;
use crate::fst::{BLANK, Hmm, Symbols, normalised_name};

/// The end of a model that an input goes into.
pub(super) enum Reader<'a> {
    /// There is no model, or it cannot be read.
    Unknown,
    Machine {
        side: &'a Side<'a>,
        table: Option<&'a Symbols>,
        hmm: Option<&'a Hmm>,
        /// How many its Kaldi model has.
        pdfs: Option<usize>,
    },
    Words(&'a Side<'a>),
    Vocabulary(&'a Vocabulary),
}

#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub role: Role,
    /// For looking the part.
    pub plausibility: Points,
    /// For suiting the model.
    pub points: Points,
    pub is_transposed: bool,
}

impl Reader<'_> {
    /// Of columns with no names.
    fn points_for_width(&self, width: usize) -> Points {
        match *self {
            Self::Unknown => 0,
            // Its letters are numbered as they appear, which no other program would know.
            Self::Words(_) => MISFIT,
            Self::Machine { pdfs, .. } if pdfs == Some(width) => COLUMNS_MATCH,
            Self::Machine { side, table, pdfs, .. } => {
                // A table does not change which column a numbered label reads.
                let table = table.filter(|_| side.has_names());
                let column = |&label| match table {
                    Some(table) => side
                        .in_table(table, label)
                        .filter(|&own| own > 0)
                        .map_or(0, |own| table.column(own) + 1),
                    None => side.symbols.column(label) + 1,
                };
                let needed = side.used.iter().map(column).max().unwrap_or(0);
                match () {
                    () if width < needed => MISFIT,
                    () if width == needed
                        || table.is_some_and(|table| columns_in_table(table) == width) =>
                    {
                        COLUMNS_MATCH
                    }
                    () if 5 * needed >= 4 * width => COLUMNS_NEARLY_MATCH,
                    () if pdfs.is_some() => MISFIT,
                    () => COLUMNS_BARELY_FIT,
                }
            }
            Self::Vocabulary(vocabulary) => match vocabulary
                .assign_columns(&CtcOptions { columns: Some(width), ..CtcOptions::default() })
            {
                Err(_) => MISFIT,
                Ok(laid) if !laid.is_blank_guessed && laid.warnings == vocabulary.warnings => {
                    COLUMNS_MATCH
                }
                Ok(laid)
                    if laid.is_blank_guessed
                        && laid.tokens[laid.blank] != BLANK
                        && vocabulary.is_one_line =>
                {
                    COLUMNS_BARELY_FIT
                }
                Ok(_) => COLUMNS_NEARLY_MATCH,
            },
        }
    }

    fn is_named_by(&self, header: &[String]) -> bool {
        let (side, table) = match *self {
            Self::Machine { side, table, .. } => (side, table),
            Self::Words(side) => (side, None),
            _ => return false,
        };
        let columns =
            rustc_hash::FxHashSet::from_iter(header.iter().map(|name| normalised_name(name)));
        let name = |label| {
            table
                .and_then(|table| Some(table.name(side.in_table(table, label)?)))
                .unwrap_or(side.symbols.name(label))
        };
        (side.has_names()
            || table.is_some()
            || side.names().any(|name| name.parse::<u32>().is_err()))
            && side.used.iter().all(|&label| columns.contains(&normalised_name(name(label))))
    }

    /// And whether that is with its rows as columns.
    fn points_for_scores(&self, numbers: &Numbers, transposed: Option<bool>) -> (Points, bool) {
        let table = &numbers.table;
        let named = |names: Option<&Vec<String>>, width| match names {
            Some(names) if self.is_named_by(names) => COLUMNS_MATCH,
            _ => self.points_for_width(width),
        };
        let upright = named(table.header.as_ref().map(|(_, names)| names), table.columns);
        let turned = named(table.row_names.as_ref(), table.rows());
        // Kaldi always has a row for each frame.
        let is_better_turned = turned >= COLUMNS_NEARLY_MATCH
            && !numbers.is_kaldi
            && (numbers.seems_transposed || (upright == MISFIT && numbers.normalised.is_none()));
        match transposed.unwrap_or(is_better_turned) {
            true => (turned.min(MATCH_WHEN_TURNED), true),
            false => (upright, false),
        }
    }

    fn points_for_string(&self, text: &str) -> Points {
        let (alphabet, hmm) = match *self {
            Self::Machine { side, table, hmm, .. } => {
                (hmm.map(Hmm::observations).or(table).unwrap_or(side.symbols), hmm)
            }
            Self::Words(side) => (side.symbols, None),
            Self::Unknown => return 0,
            Self::Vocabulary(_) => return MISFIT,
        };
        let symbols = match hmm {
            Some(hmm) => symbol_string::parse_observations(text, hmm, None, &mut Vec::new()),
            None => symbol_string::split_symbols(text, alphabet, &mut Vec::new()),
        };
        let symbols = symbols.unwrap_or_default();
        match symbols.iter().filter(|symbol| is_known(alphabet, symbol)).count() {
            known if known == symbols.len() && known > 0 => SYMBOLS_KNOWN,
            known if 2 * known > symbols.len() => 0,
            _ => MISFIT,
        }
    }

    fn as_scores(&self, file: &Profile, options: &OpenOptions) -> Option<Fit> {
        let is_hmm = matches!(self, Self::Machine { hmm: Some(_), .. });
        let is_named = file.is_hinted(&[Hint::Scores])
            || (file.name.ends_with(".csv")
                && file.hint.is_none()
                && !is_hmm
                && !file.looks(Look::Words));
        if !file.may_be(Role::Scores, || {
            file.looks(Look::Scores) || (is_named && file.numbers().is_ok())
        }) {
            return None;
        }
        let (points, is_transposed) = match file.numbers() {
            Ok(numbers) => self.points_for_scores(numbers, options.transposed),
            Err(_) => (MISFIT, false),
        };
        // SentencePiece lists each token with a score.
        let is_one_column = file.numbers().as_ref().is_ok_and(|numbers| numbers.table.columns == 1);
        if is_one_column && file.role.is_none() && file.is_hinted(&[Hint::Vocabulary, Hint::Units])
        {
            return None;
        }
        let by_name = match file.hint {
            Some(Hint::Scores) => BY_NAME,
            // A network's output is called its emissions too.
            Some(Hint::Hmm(part)) if part != crate::format::hmm::HmmPart::Emissions => AGAINST_NAME,
            Some(Hint::Lengths | Hint::Companion) => AGAINST_NAME,
            _ => 0,
        };
        let looks =
            if file.looks(Look::Scores) || file.role.is_some() { AS_IT_LOOKS } else { AS_IT_CAN };
        Some(Fit { role: Role::Scores, plausibility: looks + by_name, points, is_transposed })
    }

    fn as_string(&self, file: &Profile, options: &OpenOptions) -> Option<Fit> {
        if !file.may_be(Role::Symbols, || {
            file.is_small()
                && !matches!(
                    file.look,
                    Ok(Look::Json | Look::Vocabulary | Look::LanguageModel | Look::TransitionModel)
                )
        }) {
            return None;
        }
        let points = self.points_for_string(file.string()?);
        let is_given = file.role.is_some();
        let by_name = match file.hint {
            Some(Hint::Input) => BY_NAME,
            None | Some(Hint::Scores) => 0,
            Some(_) => AGAINST_NAME,
        };
        // A table whose numbers are all symbols can be either. Few score an HMM in whole numbers.
        let is_either =
            file.looks(Look::Scores) && points == SYMBOLS_KNOWN && options.kind.is_none();
        let looks = match self {
            _ if file.looks(Look::Symbols) || is_given => AS_IT_LOOKS,
            Self::Machine { hmm: Some(_), .. } if is_either => AS_LIKELY_AS_SCORES + 1,
            _ if is_either && (by_name > 0 || !file.name.ends_with(".csv")) => AS_LIKELY_AS_SCORES,
            _ => AS_IT_CAN,
        };
        let is_credible = is_given
            || (file.looks(Look::Symbols) && by_name >= 0)
            || (points == SYMBOLS_KNOWN && !file.is_hinted(&[Hint::Companion, Hint::Lengths]));
        is_credible.then_some(Fit {
            role: Role::Symbols,
            plausibility: looks + by_name,
            points,
            is_transposed: false,
        })
    }

    /// Each way in which the file could be the input.
    pub fn fits(&self, file: &Profile, options: &OpenOptions) -> Vec<Fit> {
        [self.as_scores(file, options), self.as_string(file, options)]
            .into_iter()
            .flatten()
            .collect()
    }
}
