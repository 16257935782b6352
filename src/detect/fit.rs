//! Measures how well scores or a string of symbols fit a model.

use rustc_hash::FxHashSet;

use super::labels::Labels;
use super::shape::Shape;
use crate::Error;
use crate::decode::columns::columns_in_table;
use crate::format::ctc_columns::CtcOptions;
use crate::format::symbol_string::{self, is_known};
use crate::format::vocabulary::Vocabulary;
use crate::fst::{BLANK, Hmm, Side, Symbols, normalised_name};

/// How well a file suits a model as its input, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// A text of which the model knows half of the symbols or fewer.
    UnknownSymbols,
    SomeKnownSymbols,
    /// Scores with a number of columns that the model cannot read.
    WrongWidth,
    /// A file that is named as an input, although the model does not know all its symbols.
    NamedAsInput,
    /// Known symbols, in a file that looks like something else or is named as something else.
    UnlikelyString,
    /// Known symbols, written as a machine.
    ChainMachine,
    /// Scores that fit only in an unusual way, or of which many columns go unread.
    LooseWidth,
    /// Scores that fit with a column for each frame.
    Transposed,
    KnownSymbols,
    /// Scores with a few columns that no label reads, or one for a blank that is not listed.
    NearWidth,
    /// Scores with a column for each label, or a header that names the labels.
    ExactWidth,
    NamedKnownSymbols,
    /// Scores with a column for each pdf of a Kaldi model.
    Pdfs,
}

/// The end of a model that reads the input.
pub(super) enum Consumer<'a> {
    /// There is no model, or it cannot be read.
    Unknown,
    Machine {
        labels: Labels<'a>,
        table: Option<&'a Symbols>,
        hmm: Option<&'a Hmm>,
        num_pdfs: Option<usize>,
    },
    /// A word list, a lexicon or a language model. No other program knows how it numbers its labels.
    Words(Labels<'a>),
    Vocabulary(&'a Vocabulary, CtcOptions),
}

impl<'a> Consumer<'a> {
    pub fn of_hmm(hmm: &'a Hmm) -> Self {
        let labels = Labels::of(hmm.fst(), Side::Input);
        Self::Machine { labels, table: None, hmm: Some(hmm), num_pdfs: None }
    }

    /// Returns how well columns without names fit.
    fn fit_of_width(&self, width: usize) -> Fit {
        match self {
            Self::Unknown | Self::Words(_) => Fit::WrongWidth,
            Self::Machine { num_pdfs, .. } if *num_pdfs == Some(width) => Fit::Pdfs,
            Self::Machine { labels, table, num_pdfs, .. } => {
                // A table does not change which column a numbered label reads.
                let table = table.filter(|_| labels.are_named());
                let columns_for = |&label| match table {
                    Some(table) => labels
                        .in_table(table, label)
                        .filter(|&own| own > 0)
                        .map_or(0, |own| table.column(own) + 1),
                    None => labels.symbols.column(label) + 1,
                };
                let needed = labels.used.iter().map(columns_for).max().unwrap_or(0);
                match () {
                    () if width < needed => Fit::WrongWidth,
                    () if width == needed || table.map(columns_in_table) == Some(width) => {
                        Fit::ExactWidth
                    }
                    () if 5 * needed >= 4 * width => Fit::NearWidth,
                    () if num_pdfs.is_some() => Fit::WrongWidth,
                    () => Fit::LooseWidth,
                }
            }
            Self::Vocabulary(vocabulary, options) => {
                let options = CtcOptions { columns: Some(width), blank: None, ..options.clone() };
                match vocabulary.assign_columns(&options) {
                    // Several of the file's languages fit, and the user is asked to choose one.
                    Err(Error::Ambiguous(_)) => Fit::NearWidth,
                    Err(_) => Fit::WrongWidth,
                    Ok(columns)
                        if !columns.is_blank_guessed && columns.num_unnamed_columns == 0 =>
                    {
                        Fit::ExactWidth
                    }
                    // One line of tokens with no blank is more likely a string to decode.
                    Ok(columns)
                        if columns.is_blank_guessed
                            && vocabulary.is_one_line
                            && columns.tokens[columns.blank] != BLANK =>
                    {
                        Fit::LooseWidth
                    }
                    Ok(_) => Fit::NearWidth,
                }
            }
        }
    }

    /// Returns whether a header names every label that the model reads.
    fn is_named_by(&self, header: &[String]) -> bool {
        let (labels, table) = match self {
            Self::Machine { labels, table, .. } => (labels, *table),
            Self::Words(labels) => (labels, None),
            _ => return false,
        };
        let columns = FxHashSet::from_iter(header.iter().map(|name| normalised_name(name)));
        let name_of = |label| {
            let in_table = table.and_then(|table| Some(table.name(labels.in_table(table, label)?)));
            in_table.unwrap_or(labels.symbols.name(label))
        };
        let has_names = table.is_some() || labels.names().any(|name| name.parse::<u32>().is_err());
        (has_names || labels.are_named())
            && labels.used.iter().all(|&label| columns.contains(&normalised_name(name_of(label))))
    }

    /// Returns how well scores fit, and whether they have to be transposed for that.
    pub fn fit_of_scores(&self, shape: &Shape, transposed: Option<bool>) -> (Fit, bool) {
        let fit_of = |names: &Option<Vec<String>>, width| match names {
            Some(names) if self.is_named_by(names) => Fit::ExactWidth,
            _ => self.fit_of_width(width),
        };
        let upright = fit_of(&shape.column_names, shape.columns);
        let turned = fit_of(&shape.row_names, shape.rows);
        // Kaldi always has a row for each frame.
        let is_better_turned = turned >= Fit::NearWidth
            && !shape.is_kaldi
            && (shape.seems_transposed || (upright == Fit::WrongWidth && !shape.is_normalised));
        match transposed.unwrap_or(is_better_turned) {
            true => (turned.min(Fit::Transposed), true),
            false => (upright, false),
        }
    }

    /// Returns how many of a text's symbols the model knows.
    pub fn fit_of_symbols(&self, text: &str) -> Fit {
        let (alphabet, hmm) = match self {
            Self::Machine { labels, table, hmm, .. } => {
                (hmm.map(Hmm::observations).or(*table).unwrap_or(labels.symbols), *hmm)
            }
            Self::Words(labels) => (labels.symbols, None),
            Self::Unknown | Self::Vocabulary(..) => return Fit::UnknownSymbols,
        };
        let symbols = match hmm {
            Some(hmm) => symbol_string::parse_observations(text, hmm, None, &mut Vec::new()),
            None => symbol_string::split_symbols(text, alphabet, &mut Vec::new()),
        };
        let symbols = symbols.unwrap_or_default();
        match symbols.iter().filter(|symbol| is_known(alphabet, symbol)).count() {
            known if known == symbols.len() && known > 0 => Fit::KnownSymbols,
            known if 2 * known > symbols.len() => Fit::SomeKnownSymbols,
            _ => Fit::UnknownSymbols,
        }
    }
}
