//! Edit-distance alignment of two sequences: a *reference*, which is taken to be right, and a
//! *hypothesis*.
//!
//! The method is the Wagner–Fischer dynamic program, which finds a cheapest alignment in time
//! proportional to the product of the two lengths. An insertion or a deletion costs 1. Word errors
//! let a substitution cost 1 too, which gives the Levenshtein distance. `diff_outputs` allows no
//! substitution, which gives a longest common subsequence.

use serde::{Deserialize, Serialize};

/// The size of the largest distance table that is stored for a traceback. Longer sequences are
/// aligned greedily, so their alignment may not be the cheapest.
const MAX_TABLE_CELLS: usize = 1 << 24;

/// The cost of aligning two different symbols, or `None` if they may not be aligned.
type SubstitutionCost = Option<u32>;
const LEVENSHTEIN: SubstitutionCost = Some(1);
const LONGEST_COMMON_SUBSEQUENCE: SubstitutionCost = None;

/// Which of two aligned outputs contains a stretch of symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Edit {
    /// Both outputs contain the symbols.
    Same,
    /// Only the expected output, such as that of an unpruned decode, contains the symbols.
    Missing,
    /// Only the pruned decode's output contains the symbols.
    Extra,
}

/// A stretch of symbols in the alignment of two outputs, like a hunk of a diff.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OutputPart {
    /// Which of the outputs contains the symbols.
    pub edit: Edit,
    /// The symbols, in order.
    pub symbols: Vec<String>,
}

/// A word of the transcript and the decoded word that is aligned with it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct WordPair {
    /// The transcript's word, or `None` for an insertion.
    pub reference: Option<String>,
    /// The decoded word, or `None` for a deletion.
    pub hypothesis: Option<String>,
}

/// The errors of a cheapest alignment, by kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct EditCounts {
    pub substitutions: usize,
    pub deletions: usize,
    pub insertions: usize,
}

impl EditCounts {
    /// Counts the fewest edits that turn `reference` into `hypothesis`. Ties are broken as in Kaldi's
    /// `compute-wer`: an insertion comes first, and then a deletion. The count needs no table, so it
    /// is exact at any length.
    pub fn between(reference: &[String], hypothesis: &[String]) -> Self {
        if reference == hypothesis {
            return Self::default();
        }
        // An entry holds the distance, and the number of insertions on the way to it.
        let mut row = Vec::from_iter((0..=hypothesis.len()).map(|j| (j, j)));
        for reference_word in reference {
            let mut diagonal = row[0];
            row[0].0 += 1;
            for (j, hypothesis_word) in hypothesis.iter().enumerate() {
                let insertion = (row[j].0 + 1, row[j].1 + 1);
                let deletion = (row[j + 1].0 + 1, row[j + 1].1);
                let pair =
                    (diagonal.0 + usize::from(reference_word != hypothesis_word), diagonal.1);
                diagonal = row[j + 1];
                let gap = if deletion.0 < insertion.0 { deletion } else { insertion };
                row[j + 1] = if pair.0 < gap.0 { pair } else { gap };
            }
        }
        let (distance, insertions) = row[hypothesis.len()];
        let deletions = reference.len() + insertions - hypothesis.len();
        Self { substitutions: distance - deletions - insertions, deletions, insertions }
    }

    /// Returns the number of errors of all kinds.
    pub fn total(self) -> usize {
        self.substitutions + self.deletions + self.insertions
    }
}

impl std::ops::AddAssign for EditCounts {
    fn add_assign(&mut self, other: Self) {
        self.substitutions += other.substitutions;
        self.deletions += other.deletions;
        self.insertions += other.insertions;
    }
}

/// One column of an alignment.
enum Column<'a, T> {
    /// A reference symbol and a hypothesis symbol: a match or a substitution.
    Pair(&'a T, &'a T),
    /// A reference symbol that the hypothesis lacks.
    Deletion(&'a T),
    /// A hypothesis symbol that the reference lacks.
    Insertion(&'a T),
}

/// Returns the cost of aligning two symbols, or `None` if they may not be aligned.
fn pair_cost<T: PartialEq>(a: &T, b: &T, substitution: SubstitutionCost) -> Option<u32> {
    if a == b { Some(0) } else { substitution }
}

/// Calls `visit` with each row of the distance table. Entry j of row i is the distance between the
/// first i symbols of `reference` and the first j symbols of `hypothesis`.
fn for_each_row<T: PartialEq>(
    reference: &[T],
    hypothesis: &[T],
    substitution: SubstitutionCost,
    mut visit: impl FnMut(&[u32]),
) {
    let mut row = Vec::from_iter(0..=hypothesis.len() as u32);
    visit(&row);
    for reference_symbol in reference {
        // The row is overwritten in place, so `diagonal` saves the previous row's entry j.
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, hypothesis_symbol) in hypothesis.iter().enumerate() {
            let mut distance = row[j].min(row[j + 1]) + 1;
            if let Some(cost) = pair_cost(reference_symbol, hypothesis_symbol, substitution) {
                distance = distance.min(diagonal + cost);
            }
            diagonal = row[j + 1];
            row[j + 1] = distance;
        }
        visit(&row);
    }
}

/// Returns the columns of a cheapest alignment, from the last to the first. Where several moves
/// are equally cheap, word errors prefer an insertion and then a deletion, as [`EditCounts`] does.
/// A common subsequence prefers a pair and then a deletion.
fn traceback<'a, T: PartialEq>(
    reference: &'a [T],
    hypothesis: &'a [T],
    substitution: SubstitutionCost,
) -> Vec<Column<'a, T>> {
    let width = hypothesis.len() + 1;
    let num_cells = (reference.len() + 1).saturating_mul(width);
    let mut table = Vec::new();
    if num_cells <= MAX_TABLE_CELLS {
        // A table that grew by doubling could take up to twice the memory that it needs.
        table.reserve_exact(num_cells);
        for_each_row(reference, hypothesis, substitution, |row| table.extend_from_slice(row));
    }
    let mut columns = Vec::new();
    let (mut i, mut j) = (reference.len(), hypothesis.len());
    while i > 0 || j > 0 {
        // Without a table every move counts as cheapest, so the first allowed move is taken.
        let is_cheapest_move = |from_i: usize, from_j: usize, cost: u32| {
            table.is_empty() || table[from_i * width + from_j] + cost == table[i * width + j]
        };
        let is_pair = i > 0
            && j > 0
            && pair_cost(&reference[i - 1], &hypothesis[j - 1], substitution)
                .is_some_and(|cost| is_cheapest_move(i - 1, j - 1, cost));
        let prefers_gaps = substitution == LEVENSHTEIN && !table.is_empty();
        let is_insertion = prefers_gaps && j > 0 && is_cheapest_move(i, j - 1, 1);
        let is_deletion = i > 0 && (j == 0 || is_cheapest_move(i - 1, j, 1));
        if is_pair && !is_insertion && !(prefers_gaps && is_deletion) {
            i -= 1;
            j -= 1;
            columns.push(Column::Pair(&reference[i], &hypothesis[j]));
        } else if is_deletion && !is_insertion {
            i -= 1;
            columns.push(Column::Deletion(&reference[i]));
        } else {
            j -= 1;
            columns.push(Column::Insertion(&hypothesis[j]));
        }
    }
    columns
}

/// Returns an alignment with the fewest word errors, or a greedy one if the table would have more
/// than `MAX_TABLE_CELLS` cells.
pub fn align_words(reference: &[String], hypothesis: &[String]) -> Vec<WordPair> {
    let to_pair = |column: Column<String>| match column {
        Column::Pair(a, b) => WordPair { reference: Some(a.clone()), hypothesis: Some(b.clone()) },
        Column::Deletion(word) => WordPair { reference: Some(word.clone()), hypothesis: None },
        Column::Insertion(word) => WordPair { reference: None, hypothesis: Some(word.clone()) },
    };
    traceback(reference, hypothesis, LEVENSHTEIN).into_iter().rev().map(to_pair).collect()
}

/// Aligns two outputs by their longest common subsequence, and returns the stretches of symbols
/// that are the same, missing from `hypothesis`, or extra in `hypothesis`.
pub(crate) fn diff_outputs(reference: &[String], hypothesis: &[String]) -> Vec<OutputPart> {
    // The common prefix and suffix are set aside, which usually leaves a small table.
    let prefix_len = reference.iter().zip(hypothesis).take_while(|(a, b)| a == b).count();
    // The rest is reversed, so that the traceback runs, and breaks ties, from the first symbol on.
    let reversed_reference = Vec::from_iter(reference[prefix_len..].iter().rev());
    let reversed_hypothesis = Vec::from_iter(hypothesis[prefix_len..].iter().rev());
    let suffix_len =
        reversed_reference.iter().zip(&reversed_hypothesis).take_while(|(a, b)| a == b).count();
    let columns = traceback(
        &reversed_reference[suffix_len..],
        &reversed_hypothesis[suffix_len..],
        LONGEST_COMMON_SUBSEQUENCE,
    );

    let mut parts: Vec<OutputPart> = Vec::new();
    let mut append = |edit, symbol: &String| match parts.last_mut() {
        Some(last) if last.edit == edit => last.symbols.push(symbol.clone()),
        _ => parts.push(OutputPart { edit, symbols: vec![symbol.clone()] }),
    };
    for symbol in &reference[..prefix_len] {
        append(Edit::Same, symbol);
    }
    for column in columns {
        match column {
            Column::Pair(symbol, _) => append(Edit::Same, symbol),
            Column::Deletion(symbol) => append(Edit::Missing, symbol),
            Column::Insertion(symbol) => append(Edit::Extra, symbol),
        }
    }
    for symbol in &reference[reference.len() - suffix_len..] {
        append(Edit::Same, symbol);
    }
    parts
}

#[test]
fn a_diff_finds_common_symbols_between_the_differences() {
    let letters = |text: &str| Vec::from_iter(text.chars().map(String::from));
    let parts = diff_outputs(&letters("aXbcYd"), &letters("abZcd"));
    let texts = parts.iter().map(|part| format!("{:?} {}", part.edit, part.symbols.concat()));
    assert_eq!(
        Vec::from_iter(texts).join(", "),
        "Same a, Missing X, Same b, Extra Z, Same c, Missing Y, Same d"
    );
}
