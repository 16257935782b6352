//! Composition: one machine reads what the other writes.

use std::ops::Range;

use super::Progress;
use super::derived::{Derived, Draft, Origin};
use super::labels::Meeting;
pub(crate) use super::pairs::Pair;
use super::pairs::Pairs;
use crate::fst::{Arc, EPSILON, Fst, Label};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Error, Result, limits};

/// (A ∘ B)(x, z) = min over y of A(x, y) + B(y, z).
///
/// Labels meet by name where both sides have names, and else by number. It uses the sequence
/// ε-filter and trims, so its counts of states and arcs are those of `fstcompose`. Fails if no label
/// meets and nothing is left, and past the limits, which hold before trimming. Each pair of states
/// costs O(d log D), for the lesser and the greater of their numbers of arcs.
///
/// ```
/// use tropiscope::{fst::Fst, transform::compose};
/// let first = Fst::read(b"0 1 a b 1\n1", &Default::default())?;
/// let second = Fst::read(b"0 1 b X 3\n0 1 c Y 1\n1", &Default::default())?;
/// assert_eq!(compose(&first, &second)?.to_text(), "0\t1\ta\tX\t4\n1\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn compose(first: &Fst, second: &Fst) -> Result<Fst> {
    Ok(derive(first, second, &mut Progress::default())?.fst)
}

pub(crate) fn derive(first: &Fst, second: &Fst, progress: &mut Progress) -> Result<Derived> {
    let composer = Composer::new(first, second);
    let product = composer.explore(progress)?.0;
    composer.conclude(product)
}

/// The arc that each machine takes, by index. One may stay where it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub first: Option<u32>,
    pub second: Option<u32>,
}

/// A finite arc's index, and its label in the second machine's table.
type Keyed = (Label, u32);
const MEETS_NOTHING: Label = Label::MAX;
const PAIRS_AT_ONCE: usize = 128;

pub(crate) struct Composer<'a> {
    pub first: &'a Fst,
    pub second: &'a Fst,
    meeting: Meeting<'a>,
    /// By state, sorted.
    writes: Groups<Keyed>,
    reads: Groups<Keyed>,
}

fn sorted_by(fst: &Fst, key: impl Fn(&Arc) -> Label) -> Groups<Keyed> {
    let mut keyed = Groups::with_capacity(fst.num_states(), fst.num_arcs());
    for state in fst.states() {
        for (index, arc) in (fst.0.arcs.range(state).start as u32..).zip(fst.arcs_from(state)) {
            if arc.weight < INF {
                keyed.push_item((key(arc), index));
            }
        }
        keyed.end_group();
        if keyed.of(state).len() > 1 {
            keyed.of_mut(state).sort_unstable();
        }
    }
    keyed
}

/// Those with ε, and the rest.
#[inline(always)]
fn split_silent(arcs: &[Keyed]) -> (&[Keyed], &[Keyed]) {
    arcs.split_at(count_below(arcs, EPSILON + 1))
}

/// `partition_point`, which a build for size would leave as a call.
#[inline(always)]
fn count_below(arcs: &[Keyed], label: Label) -> usize {
    let (mut first, mut size) = (0, arcs.len());
    while size > 1 {
        first += if arcs[first + size / 2].0 < label { size / 2 } else { 0 };
        size -= size / 2;
    }
    first + usize::from(size == 1 && arcs[first].0 < label)
}

impl<'a> Composer<'a> {
    pub fn new(first: &'a Fst, second: &'a Fst) -> Self {
        let meeting = Meeting::new(first, second);
        let writes =
            sorted_by(first, |arc| meeting.partners[arc.output as usize].unwrap_or(MEETS_NOTHING));
        Self { first, second, meeting, writes, reads: sorted_by(second, |arc| arc.input) }
    }

    /// The second machine's label for one that the first writes.
    pub fn partner(&self, written: Label) -> Option<Label> {
        self.meeting.partners[written as usize]
    }

    /// Every move out of a pair, whether or not the filter allows it. Returns the work that took.
    #[inline(always)]
    pub fn moves(&self, pair: Pair, moves: &mut Vec<Move>) -> Result<usize> {
        let (silent_first, writes) = split_silent(self.writes.of(pair.first));
        let (silent_second, reads) = split_silent(self.reads.of(pair.second));
        moves.clear();
        for &(_, arc) in silent_first {
            moves.push(Move { first: Some(arc), second: None });
        }
        for &(_, arc) in silent_second {
            moves.push(Move { first: None, second: Some(arc) });
        }
        let is_first_fewer = writes.len() <= reads.len();
        let (fewer, mut more) = if is_first_fewer { (writes, reads) } else { (reads, writes) };
        for &(label, own) in fewer {
            more = &more[count_below(more, label)..];
            for &(other_label, other) in more {
                if other_label != label {
                    break;
                }
                let (first, second) = if is_first_fewer { (own, other) } else { (other, own) };
                moves.push(Move { first: Some(first), second: Some(second) });
            }
            limits::ARCS.check(moves.len())?;
        }
        Ok(1 + fewer.len() + moves.len())
    }

    /// The new arc, less its target, and the pair that it leads to. Nothing if the filter forbids it.
    #[inline(always)]
    pub fn take(&self, pair: Pair, chosen: Move) -> Option<(Arc, Pair)> {
        let first = chosen.first.map(|index| &self.first.0.arcs.items()[index as usize]);
        let second = chosen.second.map(|index| &self.second.0.arcs.items()[index as usize]);
        match (first, second) {
            (Some(first), Some(second)) => Some((
                Arc { weight: first.weight + second.weight, output: second.output, ..*first },
                Pair { first: first.target, second: second.target, is_first_held: false },
            )),
            (Some(first), None) if !pair.is_first_held => {
                Some((*first, Pair { first: first.target, ..pair }))
            }
            (None, Some(second)) => {
                let (silent, others) = split_silent(self.writes.of(pair.first));
                // Held there, the first machine could neither go on nor stop.
                if others.is_empty() && self.first.final_weights()[pair.first as usize] == INF {
                    return None;
                }
                let arc = Arc { weight: second.weight, output: second.output, ..Arc::default() };
                Some((
                    arc,
                    Pair { second: second.target, is_first_held: !silent.is_empty(), ..pair },
                ))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn final_weight(&self, pair: Pair) -> f64 {
        self.first.final_weights()[pair.first as usize]
            + self.second.final_weights()[pair.second as usize]
    }

    /// Every pair that the starts reach, breadth first, and the machine that they make.
    pub fn explore(&self, progress: &mut Progress) -> Result<(Derived, Vec<Pair>)> {
        let mut draft = Draft::from(&[self.first, self.second]);
        draft.initial += self.second.initial_weight();
        draft.sides[1] = self.second.0.outputs.clone();
        let mut pairs = Pairs::new(self.first, self.second);
        if let (Some(first), Some(second)) = (self.first.start(), self.second.start()) {
            pairs.number_of(Pair { first, second, is_first_held: false });
        }
        while draft.num_states() < pairs.in_order.len() {
            let next =
                draft.num_states()..pairs.in_order.len().min(draft.num_states() + PAIRS_AT_ONCE);
            self.touch(&pairs, next.clone());
            self.expand(&mut pairs, next, &mut draft, progress)?;
        }
        Ok((draft.finish(), pairs.in_order))
    }

    /// See [`Fst::touch`].
    #[inline(never)]
    fn touch(&self, pairs: &Pairs, next: Range<usize>) {
        let first_of = |arcs: &[Keyed]| arcs.first().map_or(0, |arc| arc.0);
        let (next, mut read) = (&pairs.in_order[next], 0);
        for pair in next {
            read ^= self.first.touch(pair.first) ^ first_of(self.writes.of(pair.first));
            read ^= self.second.touch(pair.second) ^ first_of(self.reads.of(pair.second));
        }
        for &pair in next {
            let arcs = (self.first.arcs_from(pair.first), self.second.arcs_from(pair.second));
            if let ([first, ..], [second, ..]) = arcs {
                read ^= pairs.touch(Pair { first: first.target, second: second.target, ..pair });
            }
        }
        std::hint::black_box(read);
    }

    #[inline(never)]
    fn expand(
        &self,
        pairs: &mut Pairs,
        next: Range<usize>,
        draft: &mut Draft,
        progress: &mut Progress,
    ) -> Result<()> {
        let mut moves = Vec::new();
        for number in next {
            let pair = pairs.in_order[number];
            progress.advance(self.moves(pair, &mut moves)?, number, pairs.in_order.len())?;
            for &chosen in &moves {
                if let Some((arc, reached)) = self.take(pair, chosen) {
                    draft.add_arc(Arc { target: pairs.number_of(reached), ..arc });
                }
            }
            let origins =
                [Origin::new(0, self.first, pair.first), Origin::new(1, self.second, pair.second)];
            draft.add_state(origins, [], self.final_weight(pair))?;
            limits::STATES.check(pairs.in_order.len())?;
        }
        Ok(())
    }

    /// Trims what [`Self::explore`] made, and says which labels never met.
    pub fn conclude(&self, product: Derived) -> Result<Derived> {
        let mut result = product.trimmed();
        let is_empty = result.fst.num_states() == 0;
        let doubts = match self.meeting.total_miss() {
            Some(miss) if is_empty || self.meeting.are_words() => {
                return Err(Error::Mismatch(miss));
            }
            Some(miss) => vec![miss],
            None => self.meeting.doubts(is_empty),
        };
        result.fst = result.fst.with_warnings(doubts);
        Ok(result)
    }
}
