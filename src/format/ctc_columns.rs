//! Assigns a CTC vocabulary's tokens (the network's output units) to the columns of a score matrix,
//! finds the blank's column, and builds the CTC machine.
//!
//! Toolkits disagree about the blank. It may be listed under one of many names, or be missing from
//! the vocabulary and take the first or the last column. Where the vocabulary leaves a doubt,
//! `ctc_blank.rs` lets the scores decide.

use serde::{Deserialize, Serialize};

use super::ctc_names::{FAIRSEQ_SPECIALS, blank_candidates, find_sure_blank, has_named_blank};
use super::vocabulary::{UNUSED_PREFIX, Vocabulary};
use crate::decode::header::match_header;
use crate::error::{excerpt, format_first_few};
use crate::fst::{BLANK, Fst, Label, Shared, Symbols, Topology, WORD_START, is_auxiliary};
use crate::{Error, Result};

/// The largest number of columns for which the machine has an arc between every pair of tokens.
/// Above it, a token leads to the next by way of a few shared (hub) states, which needs far fewer
/// arcs.
const MAX_COMPLETE_TOPOLOGY_COLUMNS: usize = 256;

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
    /// The token that is the blank, `<blank>` for an unlisted blank, or `first` or `last` for that
    /// column. If `None`, the blank is recognised by its name.
    pub blank: Option<String>,
    /// The language to take from a file that has a vocabulary for each. If `None`, the language is
    /// chosen by the number of columns.
    pub language: Option<String>,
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
    /// Whether the blank is unlisted, and the vocabulary allows it in the first or the last column.
    pub(super) is_side_open: bool,
    /// The number of columns, apart from an unlisted blank, whose token was made up or guessed. It
    /// is 0 for an exact fit.
    pub num_unnamed_columns: usize,
    pub warnings: Vec<String>,
}

impl CtcColumns {
    /// Returns, for each column of a score matrix, the index of its token in `tokens`. Returns
    /// `None` unless the matrix's header names every token, in which case the decoder follows the
    /// header and not the order of the columns.
    pub fn order_of_header(&self, header: &[String]) -> Option<Vec<usize>> {
        let mut labels = Symbols::from_names(&self.tokens);
        labels.add(BLANK, self.blank as u32 + 1);
        let all = Vec::from_iter(1..labels.count() as Label);
        let mut order = vec![None; header.len()];
        for (label, column) in match_header(&labels, &all, header, &mut Vec::new()).ok()? {
            order[column] = Some(labels.column(label));
        }
        order.into_iter().collect()
    }
}

/// Returns whether a token separates words. Such a token can be the best in more frames than the
/// blank is.
pub(crate) fn is_word_separator(token: &str) -> bool {
    matches!(token, " " | "|")
}

/// Returns whether a token continues a word in WordPiece's style.
fn is_continuation(token: &str) -> bool {
    token.len() > 2 && token.starts_with("##")
}

/// Restores the SentencePiece tokens from which NeMo wrote its `vocab.txt`. NeMo rewrites the pieces
/// in WordPiece's style, and leaves out the `num_omitted` special tokens that come first.
fn restore_nemo_tokens(listed: &[String], num_omitted: usize) -> Vec<String> {
    let omitted = (1..num_omitted).map(|column| format!("<column {column}>"));
    let piece = |token: &String| match token.as_str() {
        "▁" => token.clone(),
        _ if is_continuation(token) => token[2..].into(),
        _ => format!("{WORD_START}{token}"),
    };
    ["<unk>".into()].into_iter().chain(omitted).chain(listed.iter().map(piece)).collect()
}

impl Vocabulary {
    /// Returns the vocabulary's tokens that have a column. Drops the disambiguation symbols (`#0`,
    /// `#1`, …) and an ε that has no column, and adds the tokens that fairseq leaves out of its
    /// file. `columns` is the number of score columns, if that is known.
    fn column_tokens(&self, columns: Option<usize>) -> Vec<String> {
        if let Some(in_order) = &self.in_file_order {
            let with_specials = in_order.len() + FAIRSEQ_SPECIALS.len();
            // Without a number of columns, counts in place of ids are the sign of a fairseq file.
            let fits_fairseq = columns.map_or(self.has_counts, |columns| columns == with_specials);
            if fits_fairseq && !has_named_blank(in_order) {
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
        let begins_with_epsilon =
            num_real_tokens > 2 && tokens[0] == "<eps>" && find_sure_blank(&tokens[1..2]).is_some();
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
    /// cannot be reconciled with the number of columns, or if several languages fit it.
    pub fn assign_columns(&self, options: &CtcOptions) -> Result<CtcColumns> {
        let mut assigned = match self.languages.is_empty() {
            true => self.assign_tokens(options)?,
            false => self.assign_in_language(options)?,
        };
        assigned.warnings.splice(0..0, self.warnings.iter().cloned());
        Ok(assigned)
    }

    /// Assigns the columns for a vocabulary of one language.
    pub(super) fn assign_tokens(&self, options: &CtcOptions) -> Result<CtcColumns> {
        let mut tokens = self.column_tokens(options.columns);
        let mut warnings = Vec::new();
        let num_listed = tokens.len();
        let mut num_unnamed_columns =
            tokens.iter().filter(|token| token.starts_with(UNUSED_PREFIX)).count();
        // fairseq's special tokens are a guess unless the file has fairseq's counts.
        if num_listed > self.tokens.len() && !self.has_counts {
            num_unnamed_columns += FAIRSEQ_SPECIALS.len() - 1;
        }
        let (chosen_token, chosen_side) = match options.blank.as_deref() {
            Some(token) if tokens.iter().any(|listed| listed == token) => (Some(token), None),
            Some("first") => (None, Some(BlankSide::First)),
            Some("last") => (None, Some(BlankSide::Last)),
            token => (token, None),
        };
        // This is `None` if the caller's choice does not say whether the blank is listed.
        let wants_unlisted_blank = match chosen_side {
            Some(_) => (options.columns == Some(num_listed + 1)).then_some(true),
            None => chosen_token
                .map(|blank| blank == BLANK && !tokens.iter().any(|token| token == BLANK)),
        };
        let lists_blank = self.declared_blank.is_some() || has_named_blank(&tokens);
        let lacks_blank = self.starts_at_one || wants_unlisted_blank.unwrap_or(!lists_blank);
        let columns = options.columns.unwrap_or(num_listed + usize::from(lacks_blank));

        let side =
            chosen_side.unwrap_or(if self.starts_at_one { BlankSide::First } else { options.side });
        let may_be_nemo = !lists_blank
            && !self.starts_at_one
            && tokens.iter().any(|token| is_continuation(token));
        let mut is_nemo = false;
        let mut unlisted_blank = None;
        // Account for the columns that have no token. If one is the blank's, `unlisted_blank`
        // becomes that column.
        match (columns.checked_sub(num_listed), lacks_blank) {
            (Some(0), _) => {}
            (Some(1), true) => {
                unlisted_blank = Some(if side == BlankSide::First { 0 } else { num_listed })
            }
            // SentencePiece has `<unk>`, and may have `<s>`, `</s>` and `<pad>`.
            (Some(extra @ 2..=5), true) if may_be_nemo => {
                warnings.push("The vocabulary was read as NeMo's vocab.txt, which lacks “<unk>” in the first column and the blank in the last.".into());
                tokens = restore_nemo_tokens(&tokens, extra - 1);
                num_unnamed_columns += extra - 1;
                unlisted_blank =
                    Some(if chosen_side == Some(BlankSide::First) { 0 } else { tokens.len() });
                is_nemo = true;
            }
            (Some(2), true) if self.in_file_order.is_none() && side == BlankSide::First => {
                warnings.push("Two columns have no token. As in PaddleOCR, the first was read as the blank and the last as a space.".into());
                tokens.push(" ".into());
                num_unnamed_columns += 1;
                unlisted_blank = Some(0);
            }
            (Some(extra @ 1..=2), false) => {
                let subject = if extra == 1 { "column has" } else { "two columns have" };
                warnings.push(format!(
                    "The last {subject} no token in the vocabulary, as when a tokenizer adds its own."
                ));
                tokens.extend((num_listed..columns).map(|column| format!("<column {column}>")));
                num_unnamed_columns += extra;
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
        let blank = match chosen_token {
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
            None => unlisted_blank.or_else(|| named_blank().filter(|_| chosen_side.is_none())),
        };
        let end_column = if side == BlankSide::First { 0 } else { columns.saturating_sub(1) };
        if tokens.len() < 2 {
            return Err(Error::syntax("The alphabet has nothing but the blank."));
        }
        let blank = blank.unwrap_or(end_column);
        let is_fairseq = blank == 0 && tokens[..2] == FAIRSEQ_SPECIALS[..2];
        let is_certain = self.starts_at_one
            || is_fairseq
            || is_nemo
            || chosen_side.is_some()
            || (lists_blank && unlisted_blank.is_none() && named_blank() == Some(blank));
        let is_side_open = !is_certain && unlisted_blank.is_some() && columns == num_listed + 1;
        let is_blank_guessed = !is_certain;
        Ok(CtcColumns {
            tokens,
            blank,
            is_blank_guessed,
            is_side_open,
            num_unnamed_columns,
            warnings,
        })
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
