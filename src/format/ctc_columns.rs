//! A vocabulary laid over the columns of CTC scores: what is not listed, and which is the blank.

use serde::{Deserialize, Serialize};

use super::vocabulary::Vocabulary;
use crate::error::{excerpt, some_of};
use crate::fst::{BLANK, Fst, Shared, Topology, is_auxiliary};
use crate::{Error, Result};

/// Past this, an arc between each two tokens takes more time and memory than it is worth.
const MOST_COLUMNS_JOINED_DIRECTLY: usize = 256;

const FAIRSEQ_SPECIALS: [&str; 4] = ["<s>", "<pad>", "</s>", "<unk>"];
/// These mean the blank wherever they stand.
const SURE_BLANKS: [&str; 9] =
    ["<blank>", "<blk>", "[blank]", "<b>", "<ctc>", "<ctc_blank>", "<eps>", "ε", ""];
const PADS: [&str; 2] = ["<pad>", "[pad]"];
/// These mean the blank only if no column is left over for one.
const POSSIBLE_BLANKS: [&str; 6] = ["blank", "<s>", "_", "-", "∅", "^"];

/// Where a blank that the vocabulary does not list goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum BlankSide {
    #[default]
    First,
    Last,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct CtcOptions {
    /// How many the scores have, if that is known.
    pub columns: Option<usize>,
    pub side: BlankSide,
    /// A token, or `<blank>` for one that is not listed. If not given, the spellings decide.
    pub blank: Option<String>,
}

#[derive(Debug, PartialEq)]
pub struct CtcColumns {
    pub tokens: Vec<String>,
    pub blank: usize,
    /// Whether that is only a guess.
    pub is_blank_guessed: bool,
    pub warnings: Vec<String>,
}

/// A space can win more frames than the blank does.
pub(super) fn is_space(token: &str) -> bool {
    matches!(token, " " | "|")
}

fn position(tokens: &[String], spellings: &[&str]) -> Option<usize> {
    spellings
        .iter()
        .find_map(|spelling| tokens.iter().position(|token| token.to_lowercase() == *spelling))
}

/// The columns that could be the blank by their spelling, the likeliest first.
fn spelled_blanks(tokens: &[String]) -> Vec<usize> {
    if let Some(sure) = position(tokens, &SURE_BLANKS) {
        return vec![sure];
    }
    let is_fairseq_order = tokens.len() > 1 && tokens[..2] == FAIRSEQ_SPECIALS[..2];
    let mut others = Vec::from_iter(
        POSSIBLE_BLANKS.iter().filter_map(|&spelling| position(tokens, &[spelling])),
    );
    others.sort_by_key(|&column| column != 0 && column != tokens.len() - 1);
    is_fairseq_order.then_some(0).into_iter().chain(position(tokens, &PADS)).chain(others).collect()
}

impl Vocabulary {
    /// Without what has no column, and with what fairseq leaves unlisted.
    fn listed(&self, columns: Option<usize>) -> Vec<String> {
        if let Some(in_order) = &self.in_file_order {
            let with_specials = in_order.len() + FAIRSEQ_SPECIALS.len();
            let lacks_them =
                position(in_order, &SURE_BLANKS).or(position(in_order, &PADS)).is_none();
            if columns.map_or(self.is_counted, |columns| columns == with_specials) && lacks_them {
                return FAIRSEQ_SPECIALS
                    .map(String::from)
                    .into_iter()
                    .chain(in_order.clone())
                    .collect();
            }
        }
        let mut tokens = self.tokens.clone();
        let real =
            tokens.len() - tokens.iter().rev().take_while(|token| is_auxiliary(token)).count();
        // In EESEN's and WeNet's tables ε has no column, and the blank comes after it.
        let begins_with_epsilon =
            real > 2 && tokens[0] == "<eps>" && position(&tokens[1..2], &SURE_BLANKS).is_some();
        let has_epsilon_column = !begins_with_epsilon || columns == Some(real);
        if columns != Some(tokens.len()) || !has_epsilon_column {
            tokens.truncate(real);
        }
        if !has_epsilon_column {
            tokens.remove(0);
        }
        tokens
    }

    pub fn lay_out(&self, options: &CtcOptions) -> Result<CtcColumns> {
        let (mut tokens, mut warnings) = (self.listed(options.columns), self.warnings.clone());
        let listed = tokens.len();
        let wants_unlisted =
            options.blank.as_ref().map(|blank| blank == BLANK && !tokens.contains(blank));
        let names_one = self
            .stated_blank
            .or(position(&tokens, &SURE_BLANKS))
            .or(position(&tokens, &PADS))
            .is_some();
        let lacks_blank = self.starts_at_one || wants_unlisted.unwrap_or(!names_one);
        let columns = options.columns.unwrap_or(listed + usize::from(lacks_blank));

        let side = if self.starts_at_one { BlankSide::First } else { options.side };
        let mut unlisted = None;
        match (columns.checked_sub(listed), lacks_blank) {
            (Some(0), _) => {}
            (Some(1), true) => unlisted = Some(if side == BlankSide::First { 0 } else { listed }),
            (Some(2), true) if self.in_file_order.is_none() && side == BlankSide::First => {
                warnings.push("Two columns have no token. As in PaddleOCR, the first was read as the blank and the last as a space.".into());
                tokens.push(" ".into());
                unlisted = Some(0);
            }
            (Some(extra @ 1..=2), false) => {
                let which = if extra == 1 { "column has" } else { "two columns have" };
                warnings.push(format!(
                    "The last {which} no token in the vocabulary, as when a tokenizer adds its own."
                ));
                tokens.extend((listed..columns).map(|column| format!("<column {column}>")));
            }
            _ => {
                return Err(Error::Mismatch(format!(
                    "The vocabulary has {listed} tokens, but the scores have {columns} columns."
                )));
            }
        }
        if let Some(column) = unlisted {
            tokens.insert(column, BLANK.into());
        }
        let spelled = || self.stated_blank.or(spelled_blanks(&tokens).first().copied());
        let blank = match &options.blank {
            Some(chosen) => {
                Some(tokens.iter().position(|token| token == chosen).ok_or_else(|| {
                    let known = some_of(tokens.iter().map(String::as_str));
                    Error::option(
                        "The blank",
                        format!("one of the tokens {known}"),
                        format!("“{}”", excerpt(chosen)),
                    )
                })?)
            }
            None => unlisted.or_else(spelled),
        };
        let at_side = if side == BlankSide::First { 0 } else { columns.saturating_sub(1) };
        if tokens.len() < 2 {
            return Err(Error::syntax("The alphabet has nothing but the blank."));
        }
        let blank = blank.unwrap_or(at_side);
        let is_fairseq = blank == 0 && tokens[..2] == FAIRSEQ_SPECIALS[..2];
        let is_plain = self.starts_at_one
            || is_fairseq
            || (names_one && unlisted.is_none() && spelled() == Some(blank));
        Ok(CtcColumns { tokens, blank, is_blank_guessed: !is_plain, warnings })
    }

    /// The options under which the blank wins the most frames, of those that the file allows.
    pub(super) fn choose_blank(&self, columns: usize, winners: &[usize]) -> CtcOptions {
        let with = |side, blank: Option<&str>| CtcOptions {
            columns: Some(columns),
            side,
            blank: blank.map(Into::into),
        };
        let usual = with(BlankSide::First, None);
        let Ok(CtcColumns { tokens, blank, .. }) = self.lay_out(&usual) else { return usual };
        let wins = |column: usize| winners.iter().filter(|&&winner| winner == column).count();
        let (last, listed) = (columns - 1, self.listed(Some(columns)));

        if self.starts_at_one || self.stated_blank.is_some() {
            return usual;
        }
        if tokens[0] == BLANK
            && listed.len() + 1 == columns
            && !listed.iter().any(|token| token == BLANK)
        {
            let is_first = match listed[0].as_str() {
                // Column 0 may then be the space.
                first if is_space(first) => {
                    let last_is_rare = 5 * wins(last) < winners.len() - wins(0) || wins(last) == 0;
                    let begins_with_it = winners.first() == Some(&0) && wins(0) > 2 * wins(last);
                    wins(0) > wins(last) && (last_is_rare || begins_with_it)
                }
                _ => wins(0) >= wins(last),
            };
            return with(if is_first { BlankSide::First } else { BlankSide::Last }, None);
        }
        let mut candidates = vec![blank];
        if position(&tokens, &SURE_BLANKS).is_none() {
            let spelled = spelled_blanks(&tokens);
            // Among the letters, a dash is most often just a dash.
            let is_doubtful = ![0, last].contains(&blank) && position(&tokens, &PADS).is_none();
            let ends = [0, last].into_iter().filter(|&end| !is_space(&tokens[end]));
            candidates.extend(if spelled.is_empty() { vec![last] } else { spelled });
            candidates.extend(ends.filter(|_| is_doubtful));
            // A vocabulary may have a `<pad>` of its own, and the blank after it all.
            candidates.extend((listed.len() + 1 == columns).then_some(last));
        }
        // Reversed, because the last of equal maxima is taken.
        match candidates.into_iter().rev().max_by_key(|&column| wins(column)) {
            Some(best) if best == blank => usual,
            Some(best) if best >= listed.len() => with(BlankSide::Last, Some(BLANK)),
            best => with(BlankSide::First, best.map(|column| tokens[column].as_str())),
        }
    }

    pub fn machine(&self, options: &CtcOptions) -> Result<Fst> {
        let CtcColumns { mut tokens, blank, warnings, .. } = self.lay_out(options)?;
        if tokens[blank].is_empty() {
            tokens[blank] = BLANK.into();
        }
        // Work saved without a count of columns keeps the machine that it had.
        let topology = match options.columns {
            Some(columns) if columns > MOST_COLUMNS_JOINED_DIRECTLY => Topology::Hubs,
            _ => Topology::complete_if_possible(tokens.len()),
        };
        let mut fst = Fst::ctc_over(&tokens, blank, topology)?;
        Shared::make_mut(&mut fst.0).warnings = warnings;
        Ok(fst)
    }
}
