//! Scores in NumPy's files: a matrix, a padded batch of them, or an archive of either.

use crate::error::some_of;
use crate::format::npy::{self, Array};
use crate::format::table::Table;
use crate::{Error, Result, limits};

const SCORE_WORDS: [&str; 6] = ["logit", "score", "prob", "loglik", "emission", "posterior"];

struct Utterance {
    key: String,
    array: usize,
    /// In an array of three axes: the axis that counts utterances, and the place along it.
    slice: Option<(usize, usize)>,
}

pub(super) struct Batch {
    arrays: Vec<Array>,
    utterances: Vec<Utterance>,
}

fn has_word(key: &str, words: &[&str]) -> bool {
    words.iter().any(|word| key.to_lowercase().contains(word))
}

/// Drops those that fail the test, unless all do.
fn prefer(arrays: &mut Vec<(String, Array)>, test: impl Fn(&str, &Array) -> bool) {
    if arrays.iter().any(|(key, array)| test(key, array)) {
        arrays.retain(|(key, array)| test(key, array));
    }
}

/// The arrays of an archive that are scores. It may have their lengths too.
fn from_archive(
    bytes: &[u8],
    lengths: &mut Option<Vec<f64>>,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, Array)>> {
    let (mut unused, mut matrices, mut lists, mut refusal) =
        (Vec::new(), Vec::new(), Vec::new(), None);
    for (key, array) in npy::read_archive(bytes)? {
        unused.push(key.clone());
        match array {
            Ok(array) if array.is_text() => {}
            Ok(array) if matches!(array.shape.len(), 2 | 3) => matrices.push((key, array)),
            Ok(array) => lists.push((key, array)),
            Err(error) => refusal = refusal.or(Some(error)),
        }
    }
    prefer(&mut matrices, |_, array| array.is_float());
    prefer(&mut matrices, |key, _| has_word(key, &SCORE_WORDS));
    let Some((_, first)) = matrices.first() else {
        let keys = some_of(unused.iter().map(String::as_str));
        return Err(refusal.unwrap_or(Error::Mismatch(format!(
            "None of the arrays {keys} is a matrix of scores."
        ))));
    };
    let is_padded = matrices.len() == 1 && first.shape.len() == 3;
    lists.retain(|(key, list)| match is_padded {
        true => {
            first.shape[..2].contains(&list.len()) && (!list.is_float() || has_word(key, &["len"]))
        }
        false => list.len() == matrices.len() && has_word(key, &["len"]),
    });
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
            some_of(unused.iter().map(String::as_str))
        ));
    }
    Ok(matrices)
}

impl Batch {
    pub fn read(
        bytes: &[u8],
        lengths: &mut Option<Vec<f64>>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let keyed = match npy::recognises(bytes) {
            true => vec![(String::new(), Array::read(bytes)?)],
            false => from_archive(bytes, lengths, warnings)?,
        };
        let (is_alone, mut utterances) = (keyed.len() == 1, Vec::new());
        for (array, (key, Array { shape, .. })) in keyed.iter().enumerate() {
            let count = lengths.as_ref().map(Vec::len);
            // PyTorch's CTC loss has the frames first.
            let axis = match shape[..] {
                [_, _] => None,
                [first, second, _]
                    if first != 1
                        && (second == 1 || (count == Some(second) && first != second)) =>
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
            let size = axis.map_or(1, |axis| shape[axis]);
            limits::FRAMES.check(size)?;
            if size > 1 && lengths.is_none() {
                warnings.push(format!(
                    "The array {shape:?} was read as {size} utterances. It has no lengths, so any padding is decoded too."
                ));
            }
            utterances.extend((0..size).map(|place| {
                let key = match (is_alone, size) {
                    (_, 1) => key.clone(),
                    (true, _) => place.to_string(),
                    (false, _) => format!("{key}/{place}"),
                };
                Utterance { key, array, slice: axis.map(|axis| (axis, place)) }
            }));
        }
        Ok(Self { arrays: keyed.into_iter().map(|(_, array)| array).collect(), utterances })
    }

    pub fn keys(&self) -> Vec<String> {
        let named = self.utterances.iter().filter(|_| self.utterances.len() > 1);
        named.map(|utterance| utterance.key.clone()).collect()
    }

    pub fn possible_counts(&self) -> Vec<usize> {
        match &self.arrays[..] {
            [only] if only.shape.len() == 3 => only.shape[..2].into(),
            _ => Vec::new(),
        }
    }

    pub fn table(&self, index: usize) -> Result<Table> {
        let Utterance { array, slice, .. } = self.utterances[index];
        let array = &self.arrays[array];
        let (offset, [down, across]) = match slice {
            Some((axis, place)) => (place * array.stride(axis), [1 - axis, 2]),
            None => (0, [0, 1]),
        };
        let (frames, columns) = (array.shape[down], array.shape[across]);
        limits::FRAMES.check(frames)?;
        limits::CELLS.check(frames.saturating_mul(columns))?;
        let [down, across] = [down, across].map(|axis| array.stride(axis));
        let mut values = Vec::with_capacity(frames * columns);
        for frame in 0..frames {
            values.extend(
                (0..columns).map(|column| array.number(offset + frame * down + column * across)),
            );
        }
        Ok(Table { values, columns, ..Table::default() })
    }
}
