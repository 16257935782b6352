//! Fits a CTC vocabulary to a job's scores: it sets the number of columns, and chooses the blank.

use super::survey::Survey;
use crate::Result;
use crate::error::excerpt;
use crate::format::ModelOptions;
use crate::format::ctc_columns::{CtcColumns, is_word_separator};
use crate::format::vocabulary::Vocabulary;
use crate::fst::BLANK;

/// With fewer frames than this, it says little that one token is the best in most of them.
const MIN_FRAMES_TO_DOUBT_BLANK: usize = 8;

/// Sets the columns and the blank in `options`, and returns a warning if the blank is in doubt.
/// Options that were saved for the same number of columns keep their blank.
pub(super) fn fit_vocabulary(
    vocabulary: &Vocabulary,
    survey: &Survey,
    options: &mut ModelOptions,
) -> Result<Option<String>> {
    let is_saved = options.columns == Some(survey.columns);
    let is_chosen = is_saved || options.blank_token.is_some();
    options.columns = Some(survey.columns);
    // A header that names every token gives the columns' order, whatever the vocabulary's is.
    let listed = vocabulary.assign_columns(&options.ctc_options())?;
    let order = survey.header.as_ref().and_then(|header| listed.order_of_header(header));
    let in_order = |&column: &usize| order.as_ref().map_or(column, |order| order[column]);
    let best_columns = Vec::from_iter(survey.best_columns.iter().map(in_order));
    if !is_saved && order.is_none() {
        let guess = vocabulary.choose_blank(&options.ctc_options(), &best_columns);
        options.blank = guess.side;
        options.blank_token = options.blank_token.take().or(guess.blank);
    }
    let columns = vocabulary.assign_columns(&options.ctc_options())?;
    Ok(match (is_chosen, columns.is_blank_guessed && order.is_none()) {
        (true, _) => None,
        (false, true) => {
            columns.blank_side_warning(&best_columns).or(Some(describe_guess(&columns)))
        }
        (false, false) => describe_doubt(&columns, &best_columns),
    })
}

fn describe_guess(columns: &CtcColumns) -> String {
    let blank = match columns.tokens[columns.blank].as_str() {
        BLANK if columns.blank == 0 => "the first column".into(),
        BLANK => "the last column".into(),
        token => format!("“{}”", excerpt(token)),
    };
    format!("The CTC blank was taken to be {blank}. If the output looks wrong, set another.")
}

/// Returns a warning if another token than the blank is the best in most frames, as a network's
/// blank is.
fn describe_doubt(columns: &CtcColumns, best_columns: &[usize]) -> Option<String> {
    let mut wins = vec![0; columns.tokens.len()];
    best_columns.iter().for_each(|&column| wins[column] += 1);
    let (token, &most_wins) = columns.tokens.iter().zip(&wins).max_by_key(|&(_, wins)| wins)?;
    let is_doubtful = best_columns.len() >= MIN_FRAMES_TO_DOUBT_BLANK
        && 2 * most_wins > best_columns.len()
        && most_wins > 3 * wins[columns.blank]
        && !is_word_separator(token);
    is_doubtful.then(|| {
        let (token, blank) = (excerpt(token), excerpt(&columns.tokens[columns.blank]));
        format!(
            "“{token}” wins most frames, as a blank does, and the blank “{blank}” wins few. Check \
             the order of the vocabulary."
        )
    })
}
