//! Minimization: push, then merge the states that have the same future.

use std::hash::Hash;

use rustc_hash::FxHasher;

use super::derived::{Derived, Draft, Origin};
use super::nearness::{Index, NEAR, are_near, hashes};
use super::partition::Partition;
use super::signatures::Futures;
use super::trim::{in_untrimmed, trim};
use super::{Progress, Total, push};
use crate::error::excerpt;
use crate::fst::{Arc, EPSILON, Fst, Label, Letter, State};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Error, Result};

/// The fewest states that give each sequence of label pairs its weight.
///
/// It trims and pushes, and merges states whose futures agree in labels and, to 1e-6, in weights. A
/// label pair counts as one label. The total goes on the start's arcs, or into λ if arcs enter the
/// start. Fails if a state has two arcs with the same pair, and on a negative cycle. At worst it is
/// Hopcroft's algorithm: O(E log V).
///
/// ```
/// use tropiscope::{fst::Fst, transform::minimize};
/// let fst = Fst::read(b"0 1 a a 1\n0 2 b b 2\n1 3 c c 3\n2 3 c c 5\n3", &Default::default())?;
/// assert_eq!(minimize(&fst)?.to_text(), "0\t1\ta\ta\t4\n0\t1\tb\tb\t7\n1\t2\tc\tc\t0\n2\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn minimize(fst: &Fst) -> Result<Fst> {
    Ok(derive(fst, &mut Progress::default())?.fst)
}

pub(crate) fn derive(fst: &Fst, progress: &mut Progress) -> Result<Derived> {
    let pushed = prepared(fst)?;
    merged(&pushed, &classes(&pushed, progress)?)
}

/// Trimmed, checked and pushed.
pub(crate) fn prepared(fst: &Fst) -> Result<Fst> {
    let trimmed = trim(fst);
    let mut pairs = Vec::new();
    for state in trimmed.states().filter(|&state| trimmed.arcs_from(state).len() > 1) {
        pairs.clear();
        pairs.extend(trimmed.arcs_from(state).iter().map(|arc| (arc.letter(), arc.output)));
        pairs.sort_unstable();
        if let Some(&[(input, output), _]) = pairs.windows(2).find(|two| two[0] == two[1]) {
            return Err(Error::Mismatch(format!(
                "State {} has two arcs labelled {}:{}, so the machine is not deterministic. Determinize it first.",
                excerpt(&trimmed.state_name(state)),
                excerpt(&input.shown(fst.inputs())),
                excerpt(fst.outputs().shown(output)),
            )));
        }
    }
    push(&trimmed, Total::Initial).map_err(|error| in_untrimmed(error, &trimmed, fst))
}

type Item = (Letter, Label, f64);

/// The same number for those that agree in their labels and nearly in their weights.
struct Kinds {
    index: Index,
    firsts: Vec<Item>,
    /// By the low bits of a letter. Most arcs of a pushed machine write nothing and weigh nothing, and
    /// these need no hashing.
    recent: [Option<(Item, u32)>; 256],
}

impl Kinds {
    fn new() -> Self {
        Self { index: Index::default(), firsts: Vec::new(), recent: [None; 256] }
    }

    #[inline(never)]
    fn of(&mut self, item @ (input, output, weight): Item) -> u32 {
        let recent = &mut self.recent[input.label() as usize % 256];
        if let Some((_, kind)) = recent.filter(|(last, _)| *last == item) {
            return kind;
        }
        let mut hasher = FxHasher::default();
        (input, output).hash(&mut hasher);
        let hashes = hashes(hasher, weight, NEAR);
        let is_it = |kind: u32| {
            let first = self.firsts[kind as usize];
            (first.0, first.1) == (input, output) && are_near(first.2, weight)
        };
        let kind = self.index.find(&hashes, is_it).unwrap_or_else(|| {
            self.index.insert(hashes[0], self.firsts.len() as u32);
            self.firsts.push(item);
            self.firsts.len() as u32 - 1
        });
        if output == EPSILON && (weight == 0.0 || weight == INF) {
            *recent = Some((item, kind));
        }
        kind
    }
}

/// By arc.
pub(crate) fn arc_kinds(fst: &Fst) -> Vec<u32> {
    let mut kinds = Kinds::new();
    fst.0.arcs.items().iter().map(|arc| kinds.of((arc.letter(), arc.output, arc.weight))).collect()
}

/// By state.
pub(crate) fn final_kinds(fst: &Fst) -> Vec<u32> {
    let mut kinds = Kinds::new();
    fst.final_weights().iter().map(|&weight| kinds.of((Letter::default(), 0, weight))).collect()
}

/// By state. Each class in turn splits all classes by which of their states enter it, and how.
fn classes(fst: &Fst, progress: &mut Progress) -> Result<Vec<u32>> {
    let (kinds, final_kinds) = (arc_kinds(fst), final_kinds(fst));
    let futures = Futures { fst, arc_kinds: &kinds, final_kinds: &final_kinds };
    if let Some(proved) = futures.classes(progress)? {
        return Ok(proved);
    }
    let entering = Groups::collect(fst.num_states(), || {
        fst.arcs().zip(&kinds).map(|((source, arc), &kind)| (arc.target, (kind, source)))
    });
    let mut partition = Partition::new(final_kinds);
    let (mut splitter, mut arcs) = (0, Vec::new());
    while splitter < partition.len() {
        arcs.clear();
        for &state in partition.members(splitter) {
            arcs.extend_from_slice(entering.of(state));
        }
        arcs.sort_unstable();
        for alike in arcs.chunk_by(|a, b| a.0 == b.0) {
            alike.iter().for_each(|&(_, source)| partition.mark(source));
            partition.split();
        }
        splitter += 1;
        progress.advance(1 + arcs.len(), splitter, partition.len())?;
    }
    Ok(partition.class_of)
}

/// A state for each class, numbered breadth first.
pub(crate) fn merged(pushed: &Fst, class_of: &[u32]) -> Result<Derived> {
    let members = Groups::collect(class_of.len(), || class_of.iter().copied().zip(0..));
    let mut order = Vec::from_iter(pushed.start().map(|start| class_of[start as usize]));
    let mut places: Vec<Option<State>> = vec![None; class_of.len()];
    order.iter().for_each(|&class| places[class as usize] = Some(0));
    let mut draft = Draft::from(&[pushed]);
    while let Some(&class) = order.get(draft.num_states()) {
        let first: State = members.of(class)[0];
        let arcs = pushed.arcs_from(first).iter().map(|arc| {
            let class = class_of[arc.target as usize];
            let target = *places[class as usize].get_or_insert_with(|| {
                order.push(class);
                order.len() as State - 1
            });
            Arc { target, ..*arc }
        });
        let origins = members.of(class).iter().map(|&state| Origin::new(0, pushed, state));
        draft.add_state(origins, arcs, pushed.final_weights()[first as usize])?;
    }
    if order.is_empty() {
        draft.initial = 0.0;
    }
    let mut result = draft.finish();
    if !result.fst.is_entered(0) {
        result.fst = result.fst.without_initial_weight();
    }
    Ok(result)
}
