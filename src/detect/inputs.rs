//! Chooses the files that a model is to decode: scores, or strings of symbols.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::chain_machine;
use super::context::Context;
use super::inspected::Inspected;
use super::kind::Kind;
use super::labels::Labels;
use super::names::{self, Hint, extension};
use super::shape::Shape;
use crate::Error;
use crate::decode::columns::columns_in_table;
use crate::format::ctc_columns::CtcOptions;
use crate::format::symbol_string::{self, is_known};
use crate::format::vocabulary::Vocabulary;
use crate::fst::{BLANK, Hmm, Side, Symbols, normalised_name};
use crate::job::Role;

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

/// The files that are decoded together.
#[derive(Clone)]
pub(super) struct Inputs {
    pub files: Vec<usize>,
    /// Either [`Role::Scores`] or [`Role::Symbols`].
    pub role: Role,
    pub fit: Fit,
    pub is_transposed: bool,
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
    fn fit_of_scores(&self, shape: &Shape, transposed: Option<bool>) -> (Fit, bool) {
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

    /// Returns the symbol table through which the model reads its input, if it has one.
    pub fn table(&self) -> Option<&Symbols> {
        if let Self::Machine { table, .. } = self { *table } else { None }
    }

    fn is_hmm(&self) -> bool {
        matches!(self, Self::Machine { hmm: Some(_), .. })
    }

    /// Returns how well a file fits as a string of symbols, or `None` if it is no such string.
    fn fit_as_string(&self, context: &Context, file: &Inspected) -> Option<Fit> {
        let is_named = file.role == Some(Role::Symbols) || file.hint == Some(Hint::Input);
        let is_kaldi_graph = matches!(self, Self::Machine { num_pdfs: Some(_), .. });
        let suits = || {
            let kinds =
                [Kind::Text, Kind::Machine, Kind::Numbers, Kind::SymbolTable, Kind::WordCounts];
            file.kind().is_ok_and(|kind| kinds.contains(&kind))
                && !file.is_named(&[Hint::Other, Hint::Lengths, Hint::Lexicon, Hint::LanguageModel])
                && (is_named || !is_kaldi_graph)
        };
        if !file.may_be(Role::Symbols, suits) {
            return None;
        }
        if let Some(string) = chain_string(context, file, self.table()) {
            let is_known = self.fit_of_symbols(&string) == Fit::KnownSymbols;
            return Some(match (is_named, is_known) {
                (true, true) => Fit::NamedKnownSymbols,
                (true, false) => Fit::NamedAsInput,
                (false, true) => Fit::ChainMachine,
                (false, false) => Fit::UnknownSymbols,
            });
        }
        let is_text = file.is(Kind::Text) || file.role.is_some();
        let has_fractions = || {
            file.columns_in_header().is_some()
                || file.shape().is_ok_and(|shape| !shape.has_only_whole_numbers)
        };
        if !is_text && file.is(Kind::Numbers) && has_fractions() {
            return None;
        }
        let fit = self.fit_of_symbols(file.string()?);
        let is_plain_text = is_text && matches!(file.hint, None | Some(Hint::Scores));
        // A table of whole numbers that are all symbols could also be scores.
        let is_either = file.is(Kind::Numbers) && context.settings.kind.is_none();
        let has_name_of_scores = file.hint == Some(Hint::Scores) || extension(file.name) == "csv";
        match fit {
            Fit::KnownSymbols if is_named && (is_text || context.settings.kind.is_none()) => {
                Some(Fit::NamedKnownSymbols)
            }
            // Few people score an HMM in whole numbers.
            Fit::KnownSymbols if is_either && self.is_hmm() => Some(Fit::NamedKnownSymbols),
            Fit::KnownSymbols if is_either && !has_name_of_scores => Some(Fit::ExactWidth),
            Fit::KnownSymbols if !is_plain_text => Some(Fit::UnlikelyString),
            _ if is_named && is_text => Some(Fit::NamedAsInput),
            _ => is_plain_text.then_some(fit),
        }
    }

    /// Returns whether a file may hold scores.
    fn may_be_scores(&self, file: &Inspected) -> bool {
        file.may_be(Role::Scores, || {
            let is_sheet = extension(file.name) == "csv" && file.hint.is_none() && !self.is_hmm();
            let is_named =
                (is_sheet && !file.is(Kind::WordCounts)) || file.hint == Some(Hint::Scores);
            // SentencePiece lists each token with a score.
            let is_vocabulary = || {
                file.is_named(&[Hint::Vocabulary, Hint::Units])
                    && file.shape().is_ok_and(|shape| shape.columns == 1)
            };
            (file.is(Kind::Numbers) || (is_named && file.kind().is_ok() && file.shape().is_ok()))
                && !is_vocabulary()
        })
    }

    /// Returns the groups of scores among the files. The files of a group have the same width.
    fn score_groups(&self, context: &Context, files: &[&Inspected]) -> Vec<Inputs> {
        let fit_of = |shape| self.fit_of_scores(shape, context.settings.transposed);
        // Of the binary files with the same number of columns, only one has to be read.
        let mut fit_by_columns = FxHashMap::default();
        let mut groups = BTreeMap::<_, Inputs>::new();
        for file in files.iter().filter(|file| self.may_be_scores(file)) {
            let known = file
                .columns_in_header()
                .and_then(|columns| Some((*fit_by_columns.get(&columns)?, columns)));
            let (fit, is_transposed, width) = match known.ok_or(()).map_err(|()| file.shape()) {
                Ok((fit, columns)) => (fit, false, Some(columns)),
                Err(Ok(shape)) => match fit_of(shape) {
                    (fit, true) => (fit, true, Some(shape.rows)),
                    (fit, false) => (
                        *fit_by_columns.entry(shape.columns).insert_entry(fit).get(),
                        false,
                        Some(shape.columns),
                    ),
                },
                // A damaged file is the input only if there is no other, and then gives its error.
                Err(Err(_)) => (Fit::SomeKnownSymbols, false, None),
            };
            let empty = Inputs { files: Vec::new(), role: Role::Scores, fit, is_transposed };
            let group = groups.entry((is_transposed, width)).or_insert(empty);
            group.fit = group.fit.max(fit);
            group.files.push(file.index);
        }
        let mut groups = Vec::from_iter(groups.into_values());
        for group in &mut groups {
            drop_kaldi_statistics(context, group);
        }
        groups.retain(|group| !group.files.is_empty());
        groups
    }

    /// Returns the groups of strings among the files. Strings form a group if the model knows most
    /// of their symbols and their names suggest the same thing. Chain machines form one group.
    fn string_groups(&self, context: &Context, files: &[&Inspected]) -> Vec<Inputs> {
        let mut groups = Vec::<(Option<_>, Inputs)>::new();
        for file in files {
            let Some(fit) = self.fit_as_string(context, file) else { continue };
            let is_chain = file.is(Kind::Machine) && chain_string(context, file, None).is_some();
            let is_grouped = is_chain
                || file.role.is_some()
                || (file.is(Kind::Text) && fit > Fit::UnknownSymbols);
            let key = is_grouped
                .then_some((is_chain, file.hint.filter(|_| !is_chain && file.role.is_none())));
            match groups.iter_mut().find(|(other, _)| key.is_some() && *other == key) {
                Some((_, group)) => {
                    group.fit = group.fit.max(fit);
                    group.files.push(file.index);
                }
                None => groups.push((
                    key,
                    Inputs {
                        files: vec![file.index],
                        role: Role::Symbols,
                        fit,
                        is_transposed: false,
                    },
                )),
            }
        }
        // A machine that the model cannot read is another machine, and not a bad input.
        groups.retain(|(key, group)| {
            !matches!(key, Some((true, _))) || group.fit > Fit::UnknownSymbols
        });
        groups.into_iter().map(|(_, group)| group).collect()
    }

    /// Returns the best group of inputs among the files, or several if they are equally good.
    pub fn best_inputs(&self, context: &Context, files: &[&Inspected]) -> Vec<Inputs> {
        let mut groups = self.score_groups(context, files);
        groups.extend(self.string_groups(context, files));
        let rank = |group: &Inputs| {
            let files = || group.files.iter().map(|&index| &context.files[index]);
            let is_given = files().any(|file| file.role.is_some());
            // Among scores that fit closely, a whole set comes before one stray file.
            let set_size = if group.role == Role::Scores && group.fit >= Fit::Transposed {
                group.files.len()
            } else {
                1
            };
            let is_named =
                group.role == Role::Scores && files().any(|file| file.hint == Some(Hint::Scores));
            (is_given, group.fit == Fit::Pdfs, set_size, group.fit, is_named, group.files.len())
        };
        let best = groups.iter().map(rank).max();
        groups.retain(|group| Some(rank(group)) == best);
        groups
    }
}

/// Returns the string in a file that is a chain machine, or `None` for any other file.
pub(super) fn chain_string(
    context: &Context,
    file: &Inspected,
    table: Option<&Symbols>,
) -> Option<String> {
    let model = (file.is(Kind::Machine) && file.is_small())
        .then(|| context.read_model(file, Role::Model))?;
    chain_machine::string_of(model.ok()?.fst(), table)
}

/// Takes a Kaldi recipe's features and vectors out of a group that also has real scores. Features
/// that do not fit the model are dropped anyway if they lie in a recipe's folders.
fn drop_kaldi_statistics(context: &Context, group: &mut Inputs) {
    let is_statistics = |&index: &usize| {
        let file = &context.files[index];
        let is_vector =
            || file.columns_in_header().is_none() && file.shape().is_ok_and(Shape::is_kaldi_vector);
        file.role.is_none()
            && ((names::is_features(file.name) && extension(file.name) == "ark") || is_vector())
    };
    let is_in_recipe = |&index: &usize| names::folders(context.files[index].name).next().is_some();
    let has_scores = !group.files.iter().all(is_statistics);
    if has_scores || (group.fit < Fit::ExactWidth && group.files.iter().all(is_in_recipe)) {
        group.files.retain(|index| !is_statistics(index));
    }
}
