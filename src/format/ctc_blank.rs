//! Finds the column of the CTC blank, from the tokens' names and from the scores.
//!
//! A blank that the vocabulary does not list is in the first or the last column. The scores are
//! then decoded both ways. The wrong way takes the blank for the first or the last token, and so
//! scatters that token through the text. It also shifts every other token, which may lose the
//! spaces.

use super::ctc_columns::{BlankSide, CtcColumns, CtcOptions, is_word_separator};
use super::ctc_names::{blank_candidates, find_sure_blank, has_named_blank};
use super::vocabulary::Vocabulary;
use crate::error::excerpt;
use crate::fst::{BLANK, Symbols, WORD_START, is_separator, is_special, is_unspaced};

/// The number of letters beyond which a word suggests that its spaces were lost.
const LONG_WORD: usize = 12;

fn frames_won(best_columns: &[usize], column: usize) -> usize {
    best_columns.iter().filter(|&&best| best == column).count()
}

/// Decodes each frame's best column with an unlisted blank on the given side. Returns the tokens.
fn greedy_output<'a>(listed: &'a [String], side: BlankSide, best: &[usize]) -> Vec<&'a String> {
    let shift = usize::from(side == BlankSide::First);
    let merged = best.chunk_by(|a, b| a == b).map(|frames| frames[0]);
    merged.filter_map(|column| listed.get(column.checked_sub(shift)?)).collect()
}

/// Measures how badly the text reads with an unlisted blank on the given side. A unit is roughly a
/// factor of e in the odds.
fn badness(listed: &[String], side: BlankSide, best_columns: &[usize]) -> usize {
    let output = greedy_output(listed, side, best_columns);
    let suspect = &listed[if side == BlankSide::First { listed.len() - 1 } else { 0 }];
    let has_spaces = listed.iter().any(|token| is_separator(token));
    let words = output.split(|token| is_separator(token) || token.contains(is_unspaced));
    let excess_letters: usize = words.map(|word| word.len().saturating_sub(LONG_WORD)).sum();
    scatter(&output, suspect, listed.len()) + if has_spaces { excess_letters / 2 } else { 0 }
}

/// Measures how much the occurrences of `suspect` in `output` look like those of a blank.
fn scatter(output: &[&String], suspect: &String, num_tokens: usize) -> usize {
    let is_space = is_separator(suspect) || *suspect == "▁";
    let begins_word = |token: &str| is_separator(token) || token.starts_with(WORD_START);
    let (mut against, mut in_favour) = (0, 0);
    let mut count = 0usize;
    for index in (0..output.len()).filter(|&index| output[index] == suspect) {
        count += 1;
        let before = |distance| index.checked_sub(distance).map(|index| output[index]);
        let (previous, next) = (before(1), output.get(index + 1).copied());
        let is_inside_word = previous.is_some_and(|token| !is_separator(token))
            && next.is_some_and(|token| !begins_word(token));
        // CTC needs a blank between two equal tokens.
        if previous.is_some() && previous == next {
            against += 2;
        }
        if is_space {
            // Few words are empty or have only one letter.
            match [previous, before(2)].contains(&Some(suspect)) {
                true => against += 2,
                false => in_favour += 1,
            }
        } else if is_special(suspect) {
            against += 3;
        } else if is_inside_word && !suspect.contains(char::is_alphanumeric) {
            against += if ["'", "’", "-"].contains(&suspect.as_str()) { 1 } else { 3 };
        }
    }
    // Apart from the space, few tokens are over twice as frequent as the average one.
    if !is_space {
        against += 2 * count.saturating_sub(1 + 2 * output.len() / num_tokens);
    }
    against.saturating_sub(in_favour)
}

/// Returns the side for an unlisted blank with which the text reads clearly better, if there is one.
fn side_by_text(listed: &[String], best_columns: &[usize]) -> Option<BlankSide> {
    let [first, last] =
        [BlankSide::First, BlankSide::Last].map(|side| badness(listed, side, best_columns));
    let is_clearly_less = |better: usize, worse: usize| 2 * better + 3 <= worse;
    match () {
        () if is_clearly_less(first, last) => Some(BlankSide::First),
        () if is_clearly_less(last, first) => Some(BlankSide::Last),
        () => None,
    }
}

/// Returns the side for an unlisted blank whose column is the best in more frames.
fn side_by_frames(listed: &[String], best_columns: &[usize]) -> BlankSide {
    let [first, last] = [0, listed.len()].map(|column| frames_won(best_columns, column));
    let is_first = match listed[0].as_str() {
        // If the blank is last, column 0 is the word separator, which is also often the best. So
        // column 0 needs more evidence: the last column is best in under a fifth of the other
        // frames, or column 0 is best in the first frame and over twice as often as the last.
        token if is_word_separator(token) => {
            let last_is_rare = 5 * last < best_columns.len() - first || last == 0;
            let begins_with_column_0 = best_columns.first() == Some(&0) && first > 2 * last;
            first > last && (last_is_rare || begins_with_column_0)
        }
        // NeMo puts the blank after SentencePiece's tokens, which begin with this one.
        "<unk>" => first > last,
        _ => first >= last,
    };
    if is_first { BlankSide::First } else { BlankSide::Last }
}

impl CtcColumns {
    /// Returns the listed tokens if the blank is unlisted and could be on either side of them.
    fn tokens_beside_blank(&self) -> Option<&[String]> {
        let listed = &self.tokens[usize::from(self.blank == 0)..][..self.tokens.len() - 1];
        self.is_side_open.then_some(listed)
    }

    /// Returns a warning that shows both texts, if an unlisted blank reads about as well in the
    /// first column as in the last. `best_columns` has the best-scoring column of each frame.
    pub fn blank_side_warning(&self, best_columns: &[usize]) -> Option<String> {
        let listed = self.tokens_beside_blank()?;
        if side_by_text(listed, best_columns).is_some() {
            return None;
        }
        let mut symbols = Symbols::from_names(listed);
        symbols.are_tokens = true;
        let [first, last] = [BlankSide::First, BlankSide::Last].map(|side| {
            let output = greedy_output(listed, side, best_columns).into_iter().take(60);
            excerpt(&symbols.join_as_text(&Vec::from_iter(output.cloned())))
        });
        let side = if self.blank == 0 { "first" } else { "last" };
        Some(format!(
            "The CTC blank was taken to be the {side} column, but the text does not settle it. With the blank first it reads “{first}”, and with the blank last “{last}”. Choose with the option “blank” (--blank first or --blank last)."
        ))
    }
}

impl Vocabulary {
    /// Returns the options that put the blank in the likeliest column that the vocabulary allows.
    /// Of the `given` options, only the columns and the language are used. `best_columns` has the
    /// best-scoring column of each frame.
    pub fn choose_blank(&self, given: &CtcOptions, best_columns: &[usize]) -> CtcOptions {
        let options_with = |side, blank: Option<&str>| CtcOptions {
            side,
            blank: blank.map(Into::into),
            ..given.clone()
        };
        let defaults = options_with(BlankSide::First, None);
        let Ok(assigned) = self.assign_columns(&defaults) else { return defaults };
        if let Some(listed) = assigned.tokens_beside_blank() {
            let side = side_by_text(listed, best_columns);
            return options_with(side.unwrap_or(side_by_frames(listed, best_columns)), None);
        }
        let CtcColumns { tokens, blank, .. } = assigned;
        if self.starts_at_one || self.declared_blank.is_some() || find_sure_blank(&tokens).is_some()
        {
            return defaults;
        }
        // The default column competes with other plausible ones, and the best in most frames wins.
        let last = tokens.len() - 1;
        let named_blanks = blank_candidates(&tokens);
        // A dash or an underscore in the middle of the vocabulary is usually an ordinary token.
        let is_doubtful = ![0, last].contains(&blank) && !has_named_blank(&tokens);
        let ends = [0, last].into_iter().filter(|&end| !is_word_separator(&tokens[end]));
        let mut candidates = vec![blank];
        candidates.extend(if named_blanks.is_empty() { vec![last] } else { named_blanks });
        candidates.extend(ends.filter(|_| is_doubtful));
        // A vocabulary may list a `<pad>` and still have an unlisted blank in the last column.
        let unlisted_last = options_with(BlankSide::Last, Some(BLANK));
        let may_be_unlisted = self.assign_columns(&unlisted_last).is_ok();
        candidates.extend(may_be_unlisted.then_some(last));
        // `max_by_key` returns the last of equal maxima, so reversing favours the first candidate.
        match candidates.into_iter().rev().max_by_key(|&column| frames_won(best_columns, column)) {
            Some(best) if best == blank => defaults,
            Some(best) if best == last && may_be_unlisted => unlisted_last,
            best => options_with(BlankSide::First, best.map(|column| tokens[column].as_str())),
        }
    }
}
