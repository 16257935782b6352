//! Matches a machine's input labels to the names in the header of a score matrix.
//!
//! The CTC blank and the space have no agreed names, so the header may call them something else.

use rustc_hash::FxHashMap;

use crate::error::excerpt;
use crate::fst::{BLANK, EPSILON, Label, Symbols, normalised_name};

/// Names of the space, in lower case.
const SPACE_NAMES: [&str; 8] = [" ", "<space>", "[space]", "space", "<sp>", "␣", "|", "▁"];
/// Names of the blank, in lower case. An empty cell is not among them, because it may be a space
/// that was trimmed.
const BLANK_NAMES: [&str; 15] = [
    "<blank>", "<blk>", "[blank]", "blank", "blk", "<b>", "<ctc>", "<pad>", "[pad]", "pad",
    "<eps>", "ε", "∅", "_", "-",
];

/// Returns whether the header is 0, 1, 2, …, which a library such as pandas writes when its columns
/// have no names.
pub(super) fn is_default_header(header: &[String]) -> bool {
    header.iter().enumerate().all(|(column, name)| *name == column.to_string())
}

/// Maps the labels in `used` to the header's columns of the same name. An exact match is preferred
/// to a match after Unicode normalisation. Adds a warning if the blank or the space was given a
/// column with an unusual name. Fails with the name of a label that the header lacks.
pub(crate) fn match_header(
    labels: &Symbols,
    used: &[Label],
    header: &[String],
    warnings: &mut Vec<String>,
) -> Result<Vec<(Label, usize)>, String> {
    let exact: FxHashMap<&str, usize> = header.iter().map(String::as_str).zip(0..).collect();
    let normalised: FxHashMap<String, usize> =
        header.iter().map(|name| normalised_name(name)).zip(0..).collect();
    let by_own_name = |label: Label| {
        let name = labels.name(label);
        exact.get(name).or_else(|| normalised.get(&normalised_name(name))).copied()
    };
    let mut guesses = Vec::new();
    let renamed = match_renamed(labels, header, &by_own_name, &mut guesses);
    let column = |&label: &Label| {
        let by_other_name = || renamed.iter().find(|&&(other, _)| other == label).copied();
        let found = by_own_name(label).map(|column| (label, column)).or_else(by_other_name);
        found.ok_or_else(|| excerpt(labels.name(label)))
    };
    let columns = used.iter().map(column).collect::<Result<_, _>>()?;
    warnings.append(&mut guesses);
    Ok(columns)
}

/// Gives the space and the blank the columns that are left over, if the header lacks their own
/// names. Each takes a column with one of its usual names, or else the only one that remains.
fn match_renamed(
    labels: &Symbols,
    header: &[String],
    by_own_name: &dyn Fn(Label) -> Option<usize>,
    warnings: &mut Vec<String>,
) -> Vec<(Label, usize)> {
    let all_labels = || 1..labels.count() as Label;
    let mut is_taken = vec![false; header.len()];
    all_labels().filter_map(by_own_name).for_each(|column| is_taken[column] = true);
    // A header that names no label, or only numbers its columns, says nothing about the tokens.
    if !is_taken.contains(&true) || header.iter().all(|name| name.parse::<u32>().is_ok()) {
        return Vec::new();
    }
    let mut left_over = Vec::from_iter((0..header.len()).filter(|&column| !is_taken[column]));
    let label_among = |names: &[&str]| {
        let named =
            |name| all_labels().find(|&label| labels.name(label).eq_ignore_ascii_case(name));
        names.iter().copied().find_map(named)
    };
    // In a CTC machine, `<blank>` is an alias of the blank, whatever the vocabulary calls it.
    let blank = labels.find(BLANK).filter(|&label| label != EPSILON);
    let blank = blank.or_else(|| label_among(&BLANK_NAMES));

    let (mut renamed, mut unmatched) = (Vec::new(), Vec::new());
    for (label, names) in [(label_among(&SPACE_NAMES), &SPACE_NAMES[..]), (blank, &BLANK_NAMES)] {
        let Some(label) = label.filter(|&label| by_own_name(label).is_none()) else { continue };
        let named =
            |name| left_over.iter().position(|&column| header[column].eq_ignore_ascii_case(name));
        match names.iter().copied().find_map(named) {
            Some(index) => renamed.push((label, left_over.remove(index))),
            None => unmatched.push(label),
        }
    }
    if let (&[label], &[column]) = (&unmatched[..], &left_over[..]) {
        renamed.push((label, column));
        if !header[column].is_empty() {
            warnings.push(format!(
                "The scores' column “{}” was taken for “{}”, which their header lacks.",
                excerpt(&header[column]),
                labels.display_name(label)
            ));
        }
    }
    renamed
}
