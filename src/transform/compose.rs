//! Composition: one machine reads what the other writes.

use rustc_hash::FxHashMap;

use super::Progress;
use super::derived::{Derived, Draft, Origin};
use super::labels::Meeting;
use crate::fst::{Arc, EPSILON, Fst, Label, State};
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

/// A state of the composition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub first: State,
    pub second: State,
    /// The ε-filter's state. Once the second machine has moved alone, the first may not until both
    /// have moved together, so that ε moves are taken in one order only.
    pub is_first_held: bool,
}

impl Pair {
    fn key(self) -> u64 {
        u64::from(self.first) << 32 | u64::from(self.second) << 1 | u64::from(self.is_first_held)
    }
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
        keyed.push_group(fst.finite_arcs_from(state).map(|(index, arc)| (key(arc), index)));
        keyed.of_mut(state).sort_unstable();
    }
    keyed
}

/// Those with ε, and the rest.
#[inline(always)]
fn split_silent(arcs: &[Keyed]) -> (&[Keyed], &[Keyed]) {
    arcs.split_at(arcs.partition_point(|&(label, _)| label == EPSILON))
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
        moves.extend(silent_first.iter().map(|&(_, arc)| Move { first: Some(arc), second: None }));
        moves.extend(silent_second.iter().map(|&(_, arc)| Move { first: None, second: Some(arc) }));
        let is_first_fewer = writes.len() <= reads.len();
        let (fewer, mut more) = if is_first_fewer { (writes, reads) } else { (reads, writes) };
        for &(label, own) in fewer {
            more = &more[more.partition_point(|&(other, _)| other < label)..];
            for &(_, other) in more.iter().take_while(|&&(other, _)| other == label) {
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

    pub fn final_weight(&self, pair: Pair) -> f64 {
        self.first.final_weights()[pair.first as usize]
            + self.second.final_weights()[pair.second as usize]
    }

    /// Every pair that the starts reach, breadth first, and the machine that they make.
    pub fn explore(&self, progress: &mut Progress) -> Result<(Derived, Vec<Pair>)> {
        let mut draft = Draft::from(&[self.first, self.second]);
        draft.initial += self.second.initial_weight();
        draft.sides[1] = self.second.0.outputs.clone();
        let starts = self.first.start().zip(self.second.start());
        let mut pairs = Vec::from_iter(starts.map(|(first, second)| Pair {
            first,
            second,
            is_first_held: false,
        }));
        let mut states = FxHashMap::from_iter(pairs.iter().map(|pair| (pair.key(), 0)));
        let mut moves = Vec::new();
        while let Some(&pair) = pairs.get(draft.num_states()) {
            progress.advance(self.moves(pair, &mut moves)?, draft.num_states(), pairs.len())?;
            let arcs =
                moves.iter().filter_map(|&chosen| self.take(pair, chosen)).map(|(arc, next)| {
                    let target = *states.entry(next.key()).or_insert_with(|| {
                        pairs.push(next);
                        pairs.len() as State - 1
                    });
                    Arc { target, ..arc }
                });
            let origins =
                [Origin::new(0, self.first, pair.first), Origin::new(1, self.second, pair.second)];
            draft.add_state(origins, arcs, self.final_weight(pair))?;
            limits::STATES.check(pairs.len())?;
        }
        Ok((draft.finish(), pairs))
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
