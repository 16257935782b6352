//! The oracle: the path of a lattice that has the fewest word errors, as in Kaldi's `lattice-oracle`.
//!
//! This is the edit distance's dynamic program, with a row for each node. It reads a word one code at a
//! time, so that a word may be written by several arcs.

use super::graph::{Block, Lattice};
use super::spelling::{BOUNDARY, Code, Spelling, codes_of};
use crate::fst::EPSILON;

/// The number of errors of a position that no path is in. Adding to it cannot overflow.
const UNREACHED: u32 = u32::MAX / 2;

/// The fewest errors with which a path is at each position. The first entries are the offsets into the
/// transcript's codes. After them comes an entry for each number of the transcript's words, for a path
/// that is inside a wrong word and has already paid for it.
type Row = Vec<u32>;

struct Reference {
    /// The words' codes, with a boundary after each word.
    codes: Vec<Code>,
    /// The offset at which each word begins, and then the end.
    starts: Vec<usize>,
}

impl Reference {
    fn new(words: &[String]) -> Self {
        let (mut codes, mut starts) = (Vec::new(), vec![0]);
        for word in words {
            codes.extend(codes_of(word).chain([BOUNDARY]));
            starts.push(codes.len());
        }
        Self { codes, starts }
    }

    fn empty_row(&self) -> Row {
        vec![UNREACHED; self.codes.len() + 1 + self.starts.len()]
    }

    /// Returns the row after one more code.
    fn read(&self, row: &Row, code: Code) -> Row {
        let mut next = self.empty_row();
        for (offset, _) in self.codes.iter().enumerate().filter(|&(_, &expected)| expected == code)
        {
            next[offset + 1] = row[offset];
        }
        let mut before = UNREACHED;
        for (wrong, &start) in (self.codes.len() + 1..).zip(&self.starts) {
            if code == BOUNDARY {
                // The last term deletes the word before.
                next[start] = next[start].min(row[start]).min(row[wrong]).min(before + 1);
                before = next[start];
            } else {
                // A wrong word is an insertion, or a substitution for the word before.
                next[wrong] = row[wrong].min(row[start] + 1).min(before + 1);
                before = row[start];
            }
        }
        next
    }
}

/// Lowers a row to its entrywise minimum with another, and returns whether that changed it.
fn lower(row: &mut Row, other: &Row) -> bool {
    if row.is_empty() {
        row.clone_from(other);
        return true;
    }
    let mut has_fallen = false;
    for (errors, &other) in row.iter_mut().zip(other) {
        has_fallen |= other < *errors;
        *errors = other.min(*errors);
    }
    has_fallen
}

/// Returns the fewest word errors of any path of the lattice. A lattice without paths deletes every word.
pub fn oracle_errors(lattice: &Lattice, transcript: &[String], mut spelling: Spelling) -> usize {
    if lattice.is_empty() {
        return transcript.len();
    }
    let reference = Reference::new(transcript);
    let mut rows = vec![Row::new(); lattice.nodes.len()];
    let mut first_row = reference.empty_row();
    first_row[0] = 0;
    rows[lattice.start as usize] = reference.read(&first_row, BOUNDARY);
    let mut fewest = UNREACHED;
    for Block { nodes, is_cyclic } in lattice.blocks() {
        let mut may_fall = true;
        while std::mem::take(&mut may_fall) {
            for node in nodes.clone() {
                // A node that no cycle returns to needs its row no longer.
                let row = if is_cyclic {
                    rows[node as usize].clone()
                } else {
                    std::mem::take(&mut rows[node as usize])
                };
                if row.is_empty() {
                    continue;
                }
                if lattice.final_weight(node).is_finite() {
                    fewest = fewest.min(reference.read(&row, BOUNDARY)[reference.codes.len()]);
                }
                for arc in lattice.arcs.of(node) {
                    let written = (arc.output != EPSILON).then(|| {
                        spelling
                            .codes(arc.output)
                            .iter()
                            .fold(row.clone(), |row, &code| reference.read(&row, code))
                    });
                    let has_fallen =
                        lower(&mut rows[arc.target as usize], written.as_ref().unwrap_or(&row));
                    may_fall |= has_fallen && is_cyclic && nodes.contains(&arc.target);
                }
            }
        }
    }
    fewest as usize
}
