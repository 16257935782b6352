//! The edit distance between a transcript and an output, in words.

use serde::Serialize;

/// Past this many pairs of words, they are only counted, and are laid side by side as they come.
const LARGEST_TABLE: usize = 1 << 24;

/// A word that was said and the one heard in its place. One of the two may be missing.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct WordPair {
    pub said: Option<String>,
    pub heard: Option<String>,
}

/// Hands `visit` a row for each prefix of `said`: its distance to each prefix of `heard`.
fn for_each_row(said: &[String], heard: &[String], mut visit: impl FnMut(&[u32])) {
    let mut row = Vec::from_iter(0..=heard.len() as u32);
    visit(&row);
    for word in said {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, other) in heard.iter().enumerate() {
            let least = (diagonal + u32::from(word != other)).min(row[at].min(row[at + 1]) + 1);
            diagonal = std::mem::replace(&mut row[at + 1], least);
        }
        visit(&row);
    }
}

/// Substitutions, deletions and insertions.
pub fn word_errors(said: &[String], heard: &[String]) -> usize {
    let mut distance = 0;
    if said != heard {
        for_each_row(said, heard, |row| distance = row[heard.len()]);
    }
    distance as usize
}

/// An alignment with the fewest errors.
pub fn word_pairs(said: &[String], heard: &[String]) -> Vec<WordPair> {
    let (width, mut table) = (heard.len() + 1, Vec::new());
    if (said.len() + 1).saturating_mul(width) <= LARGEST_TABLE {
        for_each_row(said, heard, |row| table.extend_from_slice(row));
    }
    let (mut i, mut j, mut pairs) = (said.len(), heard.len(), Vec::new());
    while i > 0 || j > 0 {
        let explains = |from: usize, errors: u32| {
            table.is_empty() || table[from] + errors == table[i * width + j]
        };
        let takes_both = i > 0
            && j > 0
            && explains((i - 1) * width + j - 1, u32::from(said[i - 1] != heard[j - 1]));
        let takes_said = takes_both || j == 0 || (i > 0 && explains((i - 1) * width + j, 1));
        let takes_heard = takes_both || !takes_said;
        (i, j) = (i - usize::from(takes_said), j - usize::from(takes_heard));
        pairs.push(WordPair {
            said: takes_said.then(|| said[i].clone()),
            heard: takes_heard.then(|| heard[j].clone()),
        });
    }
    pairs.reverse();
    pairs
}
