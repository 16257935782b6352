//! Reads score matrices from NumPy's files. An `.npy` file holds one utterance as [frames, labels],
//! or a batch of utterances padded to the same length. An `.npz` archive holds several such arrays,
//! and perhaps the utterances' true lengths.

use crate::error::format_first_few;
use crate::format::npy::{self, Array};
use crate::format::table::Table;
use crate::{Error, Result, limits};

/// Parts of a key that mark an array as scores.
const SCORE_WORDS: [&str; 6] = ["logit", "score", "prob", "loglik", "emission", "posterior"];

/// The location of one utterance's scores.
struct Utterance {
    key: String,
    /// The index in `Batch::arrays`.
    array: usize,
    /// For a three-dimensional array, the batch axis and the utterance's index along that axis.
    slice: Option<(usize, usize)>,
}

/// The score arrays of one NumPy file, and the utterances in them.
pub(super) struct Batch {
    arrays: Vec<Array>,
    utterances: Vec<Utterance>,
}

/// Returns whether `key` contains any of `words`, ignoring its case.
fn has_word(key: &str, words: &[&str]) -> bool {
    words.iter().any(|word| key.to_lowercase().contains(word))
}

/// Keeps only the arrays that pass `test`, unless none does.
fn prefer(arrays: &mut Vec<(String, Array)>, test: impl Fn(&str, &Array) -> bool) {
    if arrays.iter().any(|(key, array)| test(key, array)) {
        arrays.retain(|(key, array)| test(key, array));
    }
}

/// Returns the arrays of an archive that hold scores, with their keys. If `lengths` is `None` and
/// an array looks like the utterances' lengths, sets `lengths`. Warns of any array that is not
/// used.
fn select_score_arrays(
    bytes: &[u8],
    lengths: &mut Option<Vec<f64>>,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, Array)>> {
    let mut unused = Vec::new();
    let mut matrices = Vec::new();
    let mut lists = Vec::new();
    let mut first_error = None;
    for (key, array) in npy::read_archive(bytes)? {
        unused.push(key.clone());
        match array {
            Ok(array) if array.is_text() => {}
            Ok(array) if matches!(array.shape.len(), 2 | 3) => matrices.push((key, array)),
            Ok(array) => lists.push((key, array)),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    prefer(&mut matrices, |_, array| array.is_float());
    prefer(&mut matrices, |key, _| has_word(key, &SCORE_WORDS));
    let Some((_, first)) = matrices.first() else {
        let keys = format_first_few(unused.iter().map(String::as_str));
        return Err(first_error.unwrap_or(Error::Mismatch(format!(
            "None of the arrays {keys} is a matrix of scores."
        ))));
    };
    // Find the list of lengths. For a padded batch it must be as long as one of the first two axes,
    // and hold integers or have "len" in its key. Otherwise it needs both one item for each matrix
    // and "len" in its key.
    let is_padded = matrices.len() == 1 && first.shape.len() == 3;
    lists.retain(|(key, list)| match is_padded {
        true => {
            first.shape[..2].contains(&list.len()) && (!list.is_float() || has_word(key, &["len"]))
        }
        false => list.len() == matrices.len() && has_word(key, &["len"]),
    });
    // Keys such as `target_lengths` describe the transcripts, and not the scores.
    lists.retain(|(key, _)| !has_word(key, &["target", "label"]));
    prefer(&mut lists, |key, _| has_word(key, &["len"]));
    if let Some((key, list)) = lists.first().filter(|_| lengths.is_none()) {
        *lengths = Some((0..list.len()).map(|index| list.number(index)).collect());
        unused.retain(|other| other != key);
    }
    let used = rustc_hash::FxHashSet::from_iter(matrices.iter().map(|(key, _)| key));
    unused.retain(|key| !used.contains(key));
    if !unused.is_empty() {
        warnings.push(format!(
            "The archive's arrays {} were ignored.",
            format_first_few(unused.iter().map(String::as_str))
        ));
    }
    Ok(matrices)
}

impl Batch {
    /// Finds the utterances in an `.npy` or `.npz` file. `lengths` helps to identify the batch
    /// axis, and is set from the archive if it is `None` and the archive has lengths.
    pub fn read(
        bytes: &[u8],
        lengths: &mut Option<Vec<f64>>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let arrays = match npy::recognises(bytes) {
            // The one array of an `.npy` file has no key.
            true => vec![(String::new(), Array::read(bytes)?)],
            false => select_score_arrays(bytes, lengths, warnings)?,
        };
        let is_only_array = arrays.len() == 1;
        let mut utterances = Vec::new();
        for (array, (key, Array { shape, .. })) in arrays.iter().enumerate() {
            let num_lengths = lengths.as_ref().map(Vec::len);
            // The batch axis is usually first, but PyTorch's CTC loss takes [frames, batch,
            // labels]. The second axis is chosen if only it has size 1, or only it matches the
            // number of lengths while the first is not 1.
            let batch_axis = match shape[..] {
                [_, _] => None,
                [first, second, _]
                    if first != 1
                        && (second == 1 || (num_lengths == Some(second) && first != second)) =>
                {
                    Some(1)
                }
                [first, _, _] if first > 0 => Some(0),
                _ => {
                    return Err(Error::Mismatch(format!(
                        "The array has the shape {shape:?}, but scores are [frames, labels], or a batch of that."
                    )));
                }
            };
            let size = batch_axis.map_or(1, |batch_axis| shape[batch_axis]);
            limits::FRAMES.check(size)?;
            if size > 1 && lengths.is_none() {
                warnings.push(format!(
                    "The array {shape:?} was read as {size} utterances. It has no lengths, so any padding is decoded too."
                ));
            }
            utterances.extend((0..size).map(|index| {
                let key = match (is_only_array, size) {
                    (_, 1) => key.clone(),
                    (true, _) => index.to_string(),
                    (false, _) => format!("{key}/{index}"),
                };
                Utterance { key, array, slice: batch_axis.map(|batch_axis| (batch_axis, index)) }
            }));
        }
        Ok(Self { arrays: arrays.into_iter().map(|(_, array)| array).collect(), utterances })
    }

    /// Returns the utterances' keys, or no keys if there is only one utterance.
    pub fn keys(&self) -> Vec<String> {
        let named = self.utterances.iter().filter(|_| self.utterances.len() > 1);
        named.map(|utterance| utterance.key.clone()).collect()
    }

    /// Returns the possible numbers of utterances in a file of one padded batch. Either of the
    /// array's first two axes could be the batch axis.
    pub fn possible_batch_sizes(&self) -> Vec<usize> {
        match &self.arrays[..] {
            [only] if only.shape.len() == 3 => only.shape[..2].into(),
            _ => Vec::new(),
        }
    }

    /// Returns the scores of the utterance at `index`, with any padding.
    pub fn table(&self, index: usize) -> Result<Table> {
        let Utterance { array, slice, .. } = self.utterances[index];
        let array = &self.arrays[array];
        // In a batch, the frames are along whichever of the first two axes is not the batch axis.
        let (offset, [frame_axis, column_axis]) = match slice {
            Some((axis, position)) => (position * array.stride(axis), [1 - axis, 2]),
            None => (0, [0, 1]),
        };
        let (frames, columns) = (array.shape[frame_axis], array.shape[column_axis]);
        limits::FRAMES.check(frames)?;
        limits::CELLS.check(frames.saturating_mul(columns))?;
        let frame_stride = array.stride(frame_axis);
        let column_stride = array.stride(column_axis);
        let mut values = Vec::with_capacity(frames * columns);
        for frame in 0..frames {
            values.extend((0..columns).map(|column| {
                array.number(offset + frame * frame_stride + column * column_stride)
            }));
        }
        Ok(Table { values, columns, ..Table::default() })
    }
}
