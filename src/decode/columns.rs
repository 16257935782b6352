//! Matches a machine's input labels to the columns of a score matrix.
//!
//! Three methods are tried in order: by pdf id if the labels are Kaldi transition ids, by name if
//! the matrix has a header, and by label number. Label number i reads column i − 1, or column i in
//! a k2 graph. Throughout, `labels` is the machine's input symbol table, and `used` lists the
//! labels other than ε that are on some arc.

use super::Scores;
use super::header::{is_default_header, match_header};
use crate::error::format_first_few;
use crate::fst::{Label, Naming, Symbols, is_auxiliary};
use crate::{Error, Result};

/// Returns the column of each label in `used`. Adds a warning for a doubtful match and for columns
/// that no label reads. Fails if the matrix has the wrong number of columns.
pub(super) fn match_columns(
    labels: &Symbols,
    used: &[Label],
    scores: &Scores,
    warnings: &mut Vec<String>,
) -> Result<Vec<(Label, usize)>> {
    if let Some(columns) = by_pdf(labels, used, scores.num_columns())? {
        return Ok(columns);
    }
    if let Some(header) = &scores.header {
        let is_default = is_default_header(header);
        match match_header(labels, used, header, warnings) {
            // A default header is not a real match for labels whose names are just their numbers.
            Ok(columns) if !(is_default && labels.naming == Naming::Numbers) => {
                let is_read = |index| columns.iter().any(|&(_, column)| column == index);
                let unmatched = header.iter().enumerate().filter(|&(index, name)| {
                    labels.find_normalised(name).is_none() && !is_read(index)
                });
                let unmatched = Vec::from_iter(unmatched.map(|(_, name)| name.as_str()));
                if !unmatched.is_empty() {
                    warnings.push(format!(
                        "No label reads the scores' columns {}.",
                        format_first_few(unmatched)
                    ));
                }
                return Ok(columns);
            }
            Err(name) if !is_default => warnings.push(format!(
                "The scores' header has no column “{name}”, so columns are taken in order."
            )),
            // A default header that gives no real match is ignored without a warning.
            _ => {}
        }
    }
    if labels.naming == Naming::Appearance && used.len() > 1 {
        warnings.push(format!(
            "With no symbol table, score columns follow the order in which labels first appear: \
             {}. A header row or a table settles it.",
            format_first_few(labels.names())
        ));
    }
    by_number(labels, used, scores, warnings)
}

/// Maps Kaldi transition ids to columns by pdf id. `width` is the number of columns. Returns `None`
/// if there is no transition model, or if the model lacks a used label. Also returns `None` if the
/// scores have a column for each transition id, whether of the whole model or up to the highest one
/// used. Fails on any other number of columns.
fn by_pdf(labels: &Symbols, used: &[Label], width: usize) -> Result<Option<Vec<(Label, usize)>>> {
    let Some(ids) = &labels.transition_ids else { return Ok(None) };
    let num_pdfs = ids.num_pdfs;
    if width == num_pdfs {
        return Ok(used
            .iter()
            .map(|&label| Some((label, labels.transition(label)?.pdf)))
            .collect());
    }
    let needed = used.iter().map(|&label| labels.column(label) + 1).max();
    if width != ids.num_ids && Some(width) != needed {
        return Err(Error::Mismatch(format!(
            "The scores have {width} columns, but the Kaldi model has {num_pdfs} pdfs. Are they features, or another model's scores?"
        )));
    }
    Ok(None)
}

/// Returns the number of columns that a symbol table's labels need, whether or not arcs use them
/// all. Auxiliary (disambiguation) symbols such as `#0` need no column.
pub(crate) fn columns_in_table(labels: &Symbols) -> usize {
    let scored = (1..labels.count() as Label).filter(|&label| !is_auxiliary(labels.name(label)));
    scored.map(|label| labels.column(label) + 1).max().unwrap_or(0)
}

/// Maps each label to the column that its number gives. Fails if the matrix has too few columns.
/// Warns if it has extra ones, unless it has exactly as many as the whole symbol table needs.
fn by_number(
    labels: &Symbols,
    used: &[Label],
    scores: &Scores,
    warnings: &mut Vec<String>,
) -> Result<Vec<(Label, usize)>> {
    let needed = used.iter().map(|&label| labels.column(label) + 1).max().unwrap_or(0);
    let width = scores.num_columns();
    let transposed_hint = match scores.num_frames() == needed {
        true => format!(" They have {needed} rows, so they may be transposed."),
        false => String::new(),
    };
    if needed > width {
        // Bare numbers that are not a k2 graph's may be Kaldi transition ids.
        let pdf_hint = match labels.naming == Naming::Numbers && !labels.number_is_column {
            true => " If they are Kaldi's scores by pdf, open final.mdl with them.",
            false => "",
        };
        return Err(Error::Mismatch(format!(
            "The scores have {width} columns, but the machine's input labels need {needed}.{transposed_hint}{pdf_hint}"
        )));
    }
    if width > needed && width != columns_in_table(labels) && needed > 0 {
        warnings.push(format!(
            "The scores have {width} columns, but the machine reads only the first {needed}.{transposed_hint}"
        ));
    }
    Ok(used.iter().map(|&label| (label, labels.column(label))).collect())
}
