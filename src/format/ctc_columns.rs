//! Assigns a CTC vocabulary's tokens (the network's output units) to the columns of a score matrix,
//! finds the blank's column, and builds the CTC machine.
//!
//! Toolkits disagree about the blank. It may be listed under one of many names, or be missing from
//! the vocabulary and take the first or the last column. Where the vocabulary leaves a doubt, the
//! scores decide: the blank is usually the best-scoring column in most frames.

use serde::{Deserialize, Serialize};

use super::vocabulary::Vocabulary;
use crate::error::{excerpt, format_first_few};
use crate::fst::{BLANK, Fst, Shared, Topology, is_auxiliary};
use crate::{Error, Result};

/// The largest number of columns for which the machine has an arc between every pair of tokens.
/// Above it, a token leads to the next by way of a few shared (hub) states, which needs far fewer
/// arcs.
const MAX_COMPLETE_TOPOLOGY_COLUMNS: usize = 256;

/// The tokens that the fairseq toolkit puts before those in its dictionary file. `<s>` is the
/// blank.
const FAIRSEQ_SPECIALS: [&str; 4] = ["<s>", "<pad>", "</s>", "<unk>"];
/// Names that mean the blank at any position in the vocabulary.
const BLANK_NAMES: [&str; 9] =
    ["<blank>", "<blk>", "[blank]", "<b>", "<ctc>", "<ctc_blank>", "<eps>", "ε", ""];
/// Names of the padding token, which Hugging Face's models use as the blank.
const PAD_NAMES: [&str; 2] = ["<pad>", "[pad]"];
/// Names that mean the blank only if the scores have no extra column for an unlisted blank, which
/// is a blank that is missing from the vocabulary.
const POSSIBLE_BLANK_NAMES: [&str; 6] = ["blank", "<s>", "_", "-", "∅", "^"];

/// The column of a blank that the vocabulary does not list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum BlankSide {
    #[default]
    First,
    Last,
}

/// What the caller knows about the score matrix and its blank.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CtcOptions {
    /// The number of columns in the score matrix, if that is known.
    pub columns: Option<usize>,
    /// The column of the blank, if the vocabulary does not list it.
    pub side: BlankSide,
    /// The token that is the blank, or `<blank>` for an unlisted blank. If `None`, the blank is
    /// recognised by its name.
    pub blank: Option<String>,
}

/// The token of each score column, and which column is the blank.
#[derive(Debug, PartialEq)]
pub struct CtcColumns {
    /// One token for each column, the blank included.
    pub tokens: Vec<String>,
    /// The blank's column, counted from 0.
    pub blank: usize,
    /// Whether the vocabulary leaves the blank's column in doubt.
    pub is_blank_guessed: bool,
    pub warnings: Vec<String>,
}

/// Returns whether a token separates words. Such a token can be the best in more frames than the
/// blank is.
pub(super) fn is_word_separator(token: &str) -> bool {
    matches!(token, " " | "|")
}

/// Returns the index of the first of `names` that is among the tokens, ignoring the tokens' case.
fn find_by_name(tokens: &[String], names: &[&str]) -> Option<usize> {
    names.iter().find_map(|name| tokens.iter().position(|token| token.to_lowercase() == *name))
}

/// Returns the columns whose names could mean the blank, the likeliest first.
fn blank_candidates(tokens: &[String]) -> Vec<usize> {
    if let Some(sure) = find_by_name(tokens, &BLANK_NAMES) {
        return vec![sure];
    }
    let is_fairseq_order = tokens.len() > 1 && tokens[..2] == FAIRSEQ_SPECIALS[..2];
    let mut others = Vec::from_iter(
        POSSIBLE_BLANK_NAMES.iter().filter_map(|&name| find_by_name(tokens, &[name])),
    );
    // A candidate in the first or the last column comes before the others.
    others.sort_by_key(|&column| column != 0 && column != tokens.len() - 1);
    is_fairseq_order
        .then_some(0)
        .into_iter()
        .chain(find_by_name(tokens, &PAD_NAMES))
        .chain(others)
        .collect()
}

impl Vocabulary {
    /// Returns the vocabulary's tokens that have a column. Drops the disambiguation symbols (`#0`,
    /// `#1`, …) and an ε that has no column, and adds the tokens that fairseq leaves out of its
    /// file. `columns` is the number of score columns, if that is known.
    fn column_tokens(&self, columns: Option<usize>) -> Vec<String> {
        if let Some(in_order) = &self.in_file_order {
            let with_specials = in_order.len() + FAIRSEQ_SPECIALS.len();
            let lacks_specials = find_by_name(in_order, &BLANK_NAMES)
                .or(find_by_name(in_order, &PAD_NAMES))
                .is_none();
            // Without a number of columns, counts in place of ids are the sign of a fairseq file.
            let fits_fairseq = columns.map_or(self.has_counts, |columns| columns == with_specials);
            if fits_fairseq && lacks_specials {
                return FAIRSEQ_SPECIALS
                    .map(String::from)
                    .into_iter()
                    .chain(in_order.clone())
                    .collect();
            }
        }
        let mut tokens = self.tokens.clone();
        let num_real_tokens =
            tokens.len() - tokens.iter().rev().take_while(|token| is_auxiliary(token)).count();
        // In the tables of the EESEN and WeNet toolkits, ε comes first and has no column. The blank
        // comes second.
        let begins_with_epsilon = num_real_tokens > 2
            && tokens[0] == "<eps>"
            && find_by_name(&tokens[1..2], &BLANK_NAMES).is_some();
        let has_epsilon_column = !begins_with_epsilon || columns == Some(num_real_tokens);
        // The disambiguation symbols stay only if the scores have a column for every token.
        if columns != Some(tokens.len()) || !has_epsilon_column {
            tokens.truncate(num_real_tokens);
        }
        if !has_epsilon_column {
            tokens.remove(0);
        }
        tokens
    }

    /// Returns the token of each column and the blank's column. Fails if the number of tokens
    /// cannot be reconciled with the number of columns.
    pub fn assign_columns(&self, options: &CtcOptions) -> Result<CtcColumns> {
        let mut tokens = self.column_tokens(options.columns);
        let mut warnings = self.warnings.clone();
        let num_listed = tokens.len();
        // This is `None` if the caller did not choose a blank.
        let wants_unlisted_blank =
            options.blank.as_ref().map(|blank| blank == BLANK && !tokens.contains(blank));
        let lists_blank = self
            .declared_blank
            .or(find_by_name(&tokens, &BLANK_NAMES))
            .or(find_by_name(&tokens, &PAD_NAMES))
            .is_some();
        let lacks_blank = self.starts_at_one || wants_unlisted_blank.unwrap_or(!lists_blank);
        let columns = options.columns.unwrap_or(num_listed + usize::from(lacks_blank));

        let side = if self.starts_at_one { BlankSide::First } else { options.side };
        let mut unlisted_blank = None;
        // Account for the columns that have no token. If one is the blank's, `unlisted_blank`
        // becomes that column.
        match (columns.checked_sub(num_listed), lacks_blank) {
            (Some(0), _) => {}
            (Some(1), true) => {
                unlisted_blank = Some(if side == BlankSide::First { 0 } else { num_listed })
            }
            (Some(2), true) if self.in_file_order.is_none() && side == BlankSide::First => {
                warnings.push("Two columns have no token. As in PaddleOCR, the first was read as the blank and the last as a space.".into());
                tokens.push(" ".into());
                unlisted_blank = Some(0);
            }
            (Some(extra @ 1..=2), false) => {
                let subject = if extra == 1 { "column has" } else { "two columns have" };
                warnings.push(format!(
                    "The last {subject} no token in the vocabulary, as when a tokenizer adds its own."
                ));
                tokens.extend((num_listed..columns).map(|column| format!("<column {column}>")));
            }
            _ => {
                return Err(Error::Mismatch(format!(
                    "The vocabulary has {num_listed} tokens, but the scores have {columns} columns."
                )));
            }
        }
        if let Some(column) = unlisted_blank {
            tokens.insert(column, BLANK.into());
        }
        let named_blank = || self.declared_blank.or(blank_candidates(&tokens).first().copied());
        let blank = match &options.blank {
            Some(chosen) => {
                Some(tokens.iter().position(|token| token == chosen).ok_or_else(|| {
                    let known = format_first_few(tokens.iter().map(String::as_str));
                    Error::invalid_option(
                        "The blank",
                        format!("one of the tokens {known}"),
                        format!("“{}”", excerpt(chosen)),
                    )
                })?)
            }
            None => unlisted_blank.or_else(named_blank),
        };
        let end_column = if side == BlankSide::First { 0 } else { columns.saturating_sub(1) };
        if tokens.len() < 2 {
            return Err(Error::syntax("The alphabet has nothing but the blank."));
        }
        let blank = blank.unwrap_or(end_column);
        let is_fairseq = blank == 0 && tokens[..2] == FAIRSEQ_SPECIALS[..2];
        let is_certain = self.starts_at_one
            || is_fairseq
            || (lists_blank && unlisted_blank.is_none() && named_blank() == Some(blank));
        Ok(CtcColumns { tokens, blank, is_blank_guessed: !is_certain, warnings })
    }

    /// Returns the options that put the blank in the likeliest column. Among the columns that the
    /// vocabulary allows, that is the one with the best score in the most frames. `best_columns`
    /// has the best-scoring column of each frame.
    pub(super) fn choose_blank(&self, columns: usize, best_columns: &[usize]) -> CtcOptions {
        let options_with = |side, blank: Option<&str>| CtcOptions {
            columns: Some(columns),
            side,
            blank: blank.map(Into::into),
        };
        let defaults = options_with(BlankSide::First, None);
        let Ok(CtcColumns { tokens, blank, .. }) = self.assign_columns(&defaults) else {
            return defaults;
        };
        let frames_won =
            |column: usize| best_columns.iter().filter(|&&best| best == column).count();
        let last = columns - 1;
        let listed = self.column_tokens(Some(columns));

        if self.starts_at_one || self.declared_blank.is_some() {
            return defaults;
        }
        // The blank is unlisted, so it is either the first column or the last.
        if tokens[0] == BLANK
            && listed.len() + 1 == columns
            && !listed.iter().any(|token| token == BLANK)
        {
            let is_first = match listed[0].as_str() {
                // If the blank is last, column 0 is the word separator, which is also often the
                // best. So column 0 needs more evidence: the last column is best in under a fifth
                // of the other frames, or column 0 is best in the first frame and over twice as
                // often as the last.
                first if is_word_separator(first) => {
                    let last_is_rare = 5 * frames_won(last) < best_columns.len() - frames_won(0)
                        || frames_won(last) == 0;
                    let begins_with_column_0 =
                        best_columns.first() == Some(&0) && frames_won(0) > 2 * frames_won(last);
                    frames_won(0) > frames_won(last) && (last_is_rare || begins_with_column_0)
                }
                _ => frames_won(0) >= frames_won(last),
            };
            return options_with(if is_first { BlankSide::First } else { BlankSide::Last }, None);
        }
        // Otherwise the default column competes with other plausible ones, unless a token has a
        // name that can only mean the blank.
        let mut candidates = vec![blank];
        if find_by_name(&tokens, &BLANK_NAMES).is_none() {
            let named_blanks = blank_candidates(&tokens);
            // A dash or an underscore in the middle of the vocabulary is usually an ordinary token.
            let is_doubtful =
                ![0, last].contains(&blank) && find_by_name(&tokens, &PAD_NAMES).is_none();
            let ends = [0, last].into_iter().filter(|&end| !is_word_separator(&tokens[end]));
            candidates.extend(if named_blanks.is_empty() { vec![last] } else { named_blanks });
            candidates.extend(ends.filter(|_| is_doubtful));
            // A vocabulary may list a `<pad>` and still have an unlisted blank in the last column.
            candidates.extend((listed.len() + 1 == columns).then_some(last));
        }
        // `max_by_key` returns the last of equal maxima, so reversing favours the first candidate.
        match candidates.into_iter().rev().max_by_key(|&column| frames_won(column)) {
            Some(best) if best == blank => defaults,
            Some(best) if best >= listed.len() => options_with(BlankSide::Last, Some(BLANK)),
            best => options_with(BlankSide::First, best.map(|column| tokens[column].as_str())),
        }
    }

    /// Builds the CTC machine, which reads one token in each frame, merges repeats and drops
    /// blanks.
    pub fn to_ctc_fst(&self, options: &CtcOptions) -> Result<Fst> {
        let CtcColumns { mut tokens, blank, warnings, .. } = self.assign_columns(options)?;
        if tokens[blank].is_empty() {
            tokens[blank] = BLANK.into();
        }
        // The complete topology has an arc between every pair of tokens. Work that a user has saved
        // may have no column count. It gets the complete topology wherever that fits the size
        // limits, so that it reopens with the machine that it was saved with.
        let topology = match options.columns {
            Some(columns) if columns > MAX_COMPLETE_TOPOLOGY_COLUMNS => Topology::Hubs,
            _ => Topology::complete_if_possible(tokens.len()),
        };
        let mut fst = Fst::ctc_with_topology(&tokens, blank, topology)?;
        Shared::make_mut(&mut fst.0).warnings = warnings;
        Ok(fst)
    }
}
