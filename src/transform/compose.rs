//! Composition of two transducers, in which the second reads what the first writes.
//!
//! The method is that of OpenFst's `Compose`: a breadth-first search over pairs of states, with the
//! sequence composition filter. Between two matched labels, the filter puts the first machine's
//! output-ε moves before the second machine's input-ε moves, so that no path is built twice. The
//! operands need not be arc-sorted, because [`Composer`] builds a sorted index of each. A tuple is
//! a pair of states together with the filter's state.

use std::ops::Range;

use super::compose_state_table::ComposeStateTable;
pub(crate) use super::compose_state_table::StateTuple;
use super::derived::{Derived, DerivedBuilder, Origin};
use super::label_map::LabelMap;
use super::progress::Progress;
use crate::fst::{Arc, EPSILON, Fst, Label};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Error, Result, limits};

/// Returns the composition (A ∘ B)(x, z) = min over y of A(x, y) + B(y, z).
///
/// Labels are matched by name if both machines have names for them, and otherwise by number. The
/// function uses the sequence ε-filter and trims the result, so its counts of states and arcs are
/// those of `fstcompose`. Each pair of states costs O(d log D), where d is the smaller of their two
/// numbers of arcs and D the larger.
///
/// Fails if no label matches, and either the result is empty or the labels are a lexicon's and a
/// grammar's words. Also fails if the result exceeds the size limits before it is trimmed.
///
/// ```
/// use tropiscope::{fst::Fst, transform::compose};
/// let first = Fst::read(b"0 1 a b 1\n1", &Default::default())?;
/// let second = Fst::read(b"0 1 b X 3\n0 1 c Y 1\n1", &Default::default())?;
/// assert_eq!(compose(&first, &second)?.to_text(), "0\t1\ta\tX\t4\n1\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn compose(first: &Fst, second: &Fst) -> Result<Fst> {
    Ok(compose_with_origins(first, second, &mut Progress::default())?.fst)
}

/// Composes as [`compose`] does, and also returns the pair of states that each new state came from.
pub(crate) fn compose_with_origins(
    first: &Fst,
    second: &Fst,
    progress: &mut Progress,
) -> Result<Derived> {
    let composer = Composer::new(first, second);
    let (product, _) = composer.explore(progress)?;
    composer.finish(product)
}

/// One step of the composition: the index of the arc that each machine takes. `None` means that the
/// machine stays in its state while the other takes an ε arc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub first: Option<u32>,
    pub second: Option<u32>,
}

/// An arc's key, which is the label on which it is matched, and the arc's index. Both machines'
/// labels are given as input labels of the second machine, so that they can be compared directly.
type KeyedArc = (Label, u32);
/// The key of an arc whose output label the second machine's symbol table lacks.
const UNMATCHED_LABEL: Label = Label::MAX;
/// The number of states that are prefetched together and then expanded together.
const BATCH_SIZE: usize = 128;

/// The two operands of a composition, with their arcs indexed for matching.
pub(crate) struct Composer<'a> {
    pub first: &'a Fst,
    pub second: &'a Fst,
    label_map: LabelMap<'a>,
    /// The first machine's arcs of finite weight, grouped by state and sorted by the key of their
    /// output label.
    first_by_output: Groups<KeyedArc>,
    /// The second machine's arcs of finite weight, grouped by state and sorted by input label.
    second_by_input: Groups<KeyedArc>,
}

/// Returns each state's arcs of finite weight, sorted by the label that `key` gives them.
fn sort_arcs_by(fst: &Fst, key: impl Fn(&Arc) -> Label) -> Groups<KeyedArc> {
    let mut sorted_arcs = Groups::with_capacity(fst.num_states(), fst.num_arcs());
    for state in fst.states() {
        for (index, arc) in (fst.0.arcs.range(state).start as u32..).zip(fst.arcs_from(state)) {
            if arc.weight < INF {
                sorted_arcs.push_item((key(arc), index));
            }
        }
        sorted_arcs.end_group();
        if sorted_arcs.of(state).len() > 1 {
            sorted_arcs.of_mut(state).sort_unstable();
        }
    }
    sorted_arcs
}

/// Splits a state's sorted arcs into those whose key is ε and all the others.
#[inline(always)]
fn split_epsilons(arcs: &[KeyedArc]) -> (&[KeyedArc], &[KeyedArc]) {
    arcs.split_at(count_below(arcs, EPSILON + 1))
}

/// Returns the number of sorted arcs whose key is less than `label`, by binary search. The standard
/// `partition_point` does the same, but a build that optimises for size does not inline it.
#[inline(always)]
fn count_below(arcs: &[KeyedArc], label: Label) -> usize {
    let (mut low, mut size) = (0, arcs.len());
    while size > 1 {
        low += if arcs[low + size / 2].0 < label { size / 2 } else { 0 };
        size -= size / 2;
    }
    low + usize::from(size == 1 && arcs[low].0 < label)
}

impl<'a> Composer<'a> {
    pub fn new(first: &'a Fst, second: &'a Fst) -> Self {
        let label_map = LabelMap::new(first, second);
        let first_by_output = sort_arcs_by(first, |arc| {
            label_map.output_to_input[arc.output as usize].unwrap_or(UNMATCHED_LABEL)
        });
        Self {
            first,
            second,
            label_map,
            first_by_output,
            second_by_input: sort_arcs_by(second, |arc| arc.input),
        }
    }

    /// Returns the second machine's input label that matches an output label of the first machine.
    pub fn matching_input(&self, output: Label) -> Option<Label> {
        self.label_map.output_to_input[output as usize]
    }

    /// Fills `moves` with every move out of `tuple`, including those that the filter forbids.
    /// Returns the work done, in arcs.
    #[inline(always)]
    pub fn collect_moves(&self, tuple: StateTuple, moves: &mut Vec<Move>) -> Result<usize> {
        let (first_epsilons, first_arcs) = split_epsilons(self.first_by_output.of(tuple.first));
        let (second_epsilons, second_arcs) = split_epsilons(self.second_by_input.of(tuple.second));
        moves.clear();
        for &(_, arc) in first_epsilons {
            moves.push(Move { first: Some(arc), second: None });
        }
        for &(_, arc) in second_epsilons {
            moves.push(Move { first: None, second: Some(arc) });
        }
        // Go through the shorter list of arcs, and binary-search the longer list for each label.
        let is_first_shorter = first_arcs.len() <= second_arcs.len();
        let (shorter, mut longer) =
            if is_first_shorter { (first_arcs, second_arcs) } else { (second_arcs, first_arcs) };
        for &(label, arc_in_shorter) in shorter {
            longer = &longer[count_below(longer, label)..];
            for &(other_label, arc_in_longer) in longer {
                if other_label != label {
                    break;
                }
                let (first, second) = if is_first_shorter {
                    (arc_in_shorter, arc_in_longer)
                } else {
                    (arc_in_longer, arc_in_shorter)
                };
                moves.push(Move { first: Some(first), second: Some(second) });
            }
            limits::ARCS.check(moves.len())?;
        }
        Ok(1 + shorter.len() + moves.len())
    }

    /// Applies the composition filter to a move. Returns the new arc and the tuple that it leads
    /// to, or `None` if the filter forbids the move. The caller must set the arc's target.
    #[inline(always)]
    pub fn filter_move(&self, tuple: StateTuple, candidate: Move) -> Option<(Arc, StateTuple)> {
        let first = candidate.first.map(|index| &self.first.0.arcs.items()[index as usize]);
        let second = candidate.second.map(|index| &self.second.0.arcs.items()[index as usize]);
        match (first, second) {
            (Some(first), Some(second)) => Some((
                Arc { weight: first.weight + second.weight, output: second.output, ..*first },
                StateTuple { first: first.target, second: second.target, is_first_blocked: false },
            )),
            (Some(first), None) if !tuple.is_first_blocked => {
                Some((*first, StateTuple { first: first.target, ..tuple }))
            }
            (None, Some(second)) => {
                let (epsilons, non_epsilons) = split_epsilons(self.first_by_output.of(tuple.first));
                // After this move the first machine may not take its ε arcs. If it has no other arc
                // and is not final, the move leads to a dead end.
                if non_epsilons.is_empty()
                    && self.first.final_weights()[tuple.first as usize] == INF
                {
                    return None;
                }
                let arc = Arc { weight: second.weight, output: second.output, ..Arc::default() };
                Some((
                    arc,
                    StateTuple {
                        second: second.target,
                        is_first_blocked: !epsilons.is_empty(),
                        ..tuple
                    },
                ))
            }
            // The first machine would move alone while it is blocked.
            _ => None,
        }
    }

    #[inline(always)]
    pub fn final_weight(&self, tuple: StateTuple) -> f64 {
        self.first.final_weights()[tuple.first as usize]
            + self.second.final_weights()[tuple.second as usize]
    }

    /// Expands every tuple that is reachable from the two start states, breadth first. Returns the
    /// untrimmed composition, and the tuple of each of its states.
    pub fn explore(&self, progress: &mut Progress) -> Result<(Derived, Vec<StateTuple>)> {
        let mut builder = DerivedBuilder::new(&[self.first, self.second]);
        builder.initial_weight += self.second.initial_weight();
        builder.symbol_tables = [self.first.0.inputs.clone(), self.second.0.outputs.clone()];
        let mut state_table = ComposeStateTable::new(self.first, self.second);
        if let (Some(first), Some(second)) = (self.first.start(), self.second.start()) {
            state_table.find_or_add(StateTuple { first, second, is_first_blocked: false });
        }
        while builder.num_states() < state_table.tuples.len() {
            let batch_end = state_table.tuples.len().min(builder.num_states() + BATCH_SIZE);
            let batch = builder.num_states()..batch_end;
            self.prefetch(&state_table, batch.clone());
            self.expand(&mut state_table, batch, &mut builder, progress)?;
        }
        Ok((builder.finish(), state_table.tuples))
    }

    /// Loads into the CPU cache the memory that expanding `batch` will read. WebAssembly has no
    /// prefetch instruction, so this reads the values, and `black_box` keeps the compiler from
    /// dropping the reads.
    #[inline(never)]
    fn prefetch(&self, state_table: &ComposeStateTable, batch: Range<usize>) {
        let first_key = |arcs: &[KeyedArc]| arcs.first().map_or(0, |arc| arc.0);
        let batch = &state_table.tuples[batch];
        let mut checksum = 0;
        for tuple in batch {
            checksum ^=
                self.first.prefetch(tuple.first) ^ first_key(self.first_by_output.of(tuple.first));
            checksum ^= self.second.prefetch(tuple.second)
                ^ first_key(self.second_by_input.of(tuple.second));
        }
        for &tuple in batch {
            let arcs = (self.first.arcs_from(tuple.first), self.second.arcs_from(tuple.second));
            if let ([first, ..], [second, ..]) = arcs {
                checksum ^= state_table.prefetch(StateTuple {
                    first: first.target,
                    second: second.target,
                    ..tuple
                });
            }
        }
        std::hint::black_box(checksum);
    }

    /// Adds the states in `batch` to the result, with their arcs and final weights. It is never
    /// inlined, because browsers switch to a WebAssembly function's optimised code only at its next
    /// call.
    #[inline(never)]
    fn expand(
        &self,
        state_table: &mut ComposeStateTable,
        batch: Range<usize>,
        builder: &mut DerivedBuilder,
        progress: &mut Progress,
    ) -> Result<()> {
        let mut moves = Vec::new();
        for state in batch {
            let tuple = state_table.tuples[state];
            let work = self.collect_moves(tuple, &mut moves)?;
            progress.advance(work, state, state_table.tuples.len())?;
            for &candidate in &moves {
                if let Some((arc, target_tuple)) = self.filter_move(tuple, candidate) {
                    builder.add_arc(Arc { target: state_table.find_or_add(target_tuple), ..arc });
                }
            }
            let origins = [
                Origin::new(0, self.first, tuple.first),
                Origin::new(1, self.second, tuple.second),
            ];
            builder.add_state(origins, [], self.final_weight(tuple))?;
            limits::STATES.check(state_table.tuples.len())?;
        }
        Ok(())
    }

    /// Trims the result of [`Self::explore`], and adds warnings about labels that did not match.
    /// Fails if no label matched, and either the result is empty or both sides' labels are words.
    pub fn finish(&self, product: Derived) -> Result<Derived> {
        let mut result = product.trimmed();
        let is_empty = result.fst.num_states() == 0;
        let warnings = match self.label_map.describe_total_mismatch() {
            Some(message) if is_empty || self.label_map.are_words() => {
                return Err(Error::Mismatch(message));
            }
            Some(message) => vec![message],
            None => self.label_map.warnings(is_empty),
        };
        result.fst = result.fst.with_warnings(warnings);
        Ok(result)
    }
}
