//! Weighted minimization, by Mohri's method.
//!
//! It pushes the weights, encodes each arc's labels and weight as one number, and then merges
//! equivalent states as in an unweighted automaton. The equivalence classes come from a fast path
//! that hashes states (`signatures.rs`), or else from Hopcroft's partition refinement. The machine
//! must be deterministic on label pairs. An arc's input is taken to be its `ExtendedLabel`: its
//! disambiguation symbol, such as `#1`, if it has one, and otherwise its input label.

use std::hash::Hash;

use rustc_hash::FxHasher;

use super::approx_hash::{HashIndex, WEIGHT_TOLERANCE, approx_equal, approx_hashes};
use super::derived::{Derived, DerivedBuilder, Origin};
use super::partition::Partition;
use super::progress::Progress;
use super::push::{Total, push};
use super::signatures::EncodedFst;
use super::trim::{renumber_cycle_arcs, trim};
use crate::error::excerpt;
use crate::fst::{Arc, EPSILON, ExtendedLabel, Fst, Label, State};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Error, Result};

/// Returns the machine with the fewest states that gives each sequence of label pairs the same
/// weight.
///
/// It trims the machine, pushes the weights, and merges the states whose paths to a final state
/// agree in labels and, to 1e-6, in weights. A label pair counts as one label. The weight of the
/// best path goes on the start state's arcs, or into the initial weight if arcs enter the start.
///
/// Fails if a state has two arcs with the same label pair, and on a negative cycle. The worst case
/// is that of Hopcroft's algorithm, O(E log V).
///
/// ```
/// use tropiscope::{fst::Fst, transform::minimize};
/// let fst = Fst::read(b"0 1 a a 1\n0 2 b b 2\n1 3 c c 3\n2 3 c c 5\n3", &Default::default())?;
/// assert_eq!(minimize(&fst)?.to_text(), "0\t1\ta\ta\t4\n0\t1\tb\tb\t7\n1\t2\tc\tc\t0\n2\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn minimize(fst: &Fst) -> Result<Fst> {
    Ok(minimize_with_origins(fst, &mut Progress::default())?.fst)
}

/// Minimizes as [`minimize`] does, and also returns the old states that each new state merges.
pub(crate) fn minimize_with_origins(fst: &Fst, progress: &mut Progress) -> Result<Derived> {
    let pushed = trim_and_push(fst)?;
    merge_classes(&pushed, &equivalence_classes(&pushed, progress)?)
}

/// Trims the machine, checks that it is deterministic on label pairs, and pushes its weights. The
/// weight of the best path is left in the initial weight.
pub(crate) fn trim_and_push(fst: &Fst) -> Result<Fst> {
    let trimmed = trim(fst);
    let mut pairs = Vec::new();
    for state in trimmed.states().filter(|&state| trimmed.arcs_from(state).len() > 1) {
        pairs.clear();
        pairs.extend(
            trimmed.arcs_from(state).iter().map(|arc| (arc.input_or_auxiliary(), arc.output)),
        );
        pairs.sort_unstable();
        if let Some(&[(input, output), _]) =
            pairs.windows(2).find(|neighbours| neighbours[0] == neighbours[1])
        {
            return Err(Error::Mismatch(format!(
                "State {} has two arcs labelled {}:{}, so the machine is not deterministic. Determinize it first.",
                excerpt(&trimmed.state_name(state)),
                excerpt(&input.display_name(fst.inputs())),
                excerpt(fst.outputs().display_name(output)),
            )));
        }
    }
    push(&trimmed, Total::Initial).map_err(|error| renumber_cycle_arcs(error, &trimmed, fst))
}

/// The labels and the weight of an arc, which are encoded together.
#[derive(Clone, Copy, PartialEq)]
struct ArcKey {
    input: ExtendedLabel,
    output: Label,
    weight: f64,
}

/// The number of entries in an [`ArcEncoder`]'s cache.
const CACHE_SIZE: usize = 256;

/// Encodes an arc's labels and weight as one number, like OpenFst's `EncodeMapper`. Arcs get the
/// same code if their labels are equal and their weights agree to 1e-6. Codes count up from 0.
struct ArcEncoder {
    index: HashIndex,
    /// For each code, the first key that received it.
    keys: Vec<ArcKey>,
    /// Recent keys with their codes, indexed by the low bits of the input label. It holds only keys
    /// with output ε and weight 0 or ∞. Most arcs and final weights of a pushed machine are of that
    /// kind, and the cache saves hashing them.
    cache: [Option<(ArcKey, u32)>; CACHE_SIZE],
}

impl ArcEncoder {
    fn new() -> Self {
        Self { index: HashIndex::default(), keys: Vec::new(), cache: [None; CACHE_SIZE] }
    }

    /// Returns the key's code, and assigns the next free code to a new key.
    #[inline(never)]
    fn encode(&mut self, key: ArcKey) -> u32 {
        let ArcKey { input, output, weight } = key;
        let cache = &mut self.cache[input.label() as usize % CACHE_SIZE];
        if let Some((_, code)) = cache.filter(|(cached_key, _)| *cached_key == key) {
            return code;
        }
        let mut hasher = FxHasher::default();
        (input, output).hash(&mut hasher);
        let hashes = approx_hashes(hasher, weight, WEIGHT_TOLERANCE);
        let is_match = |code: u32| {
            let first = self.keys[code as usize];
            (first.input, first.output) == (input, output) && approx_equal(first.weight, weight)
        };
        let code = self.index.find(&hashes, is_match).unwrap_or_else(|| {
            self.index.insert(hashes[0], self.keys.len() as u32);
            self.keys.push(key);
            self.keys.len() as u32 - 1
        });
        if output == EPSILON && (weight == 0.0 || weight == INF) {
            *cache = Some((key, code));
        }
        code
    }
}

/// Returns the code of each arc. Arcs with the same labels and nearly the same weight share a code.
pub(crate) fn encode_arcs(fst: &Fst) -> Vec<u32> {
    let mut encoder = ArcEncoder::new();
    let key = |arc: &Arc| ArcKey {
        input: arc.input_or_auxiliary(),
        output: arc.output,
        weight: arc.weight,
    };
    fst.0.arcs.items().iter().map(|arc| encoder.encode(key(arc))).collect()
}

/// Returns the code of each state's final weight. Nearly equal weights share a code.
pub(crate) fn encode_final_weights(fst: &Fst) -> Vec<u32> {
    let mut encoder = ArcEncoder::new();
    let key = |weight| ArcKey { input: ExtendedLabel::default(), output: EPSILON, weight };
    fst.final_weights().iter().map(|&weight| encoder.encode(key(weight))).collect()
}

/// Returns the equivalence class of each state of a pushed machine.
fn equivalence_classes(fst: &Fst, progress: &mut Progress) -> Result<Vec<u32>> {
    let arc_codes = encode_arcs(fst);
    let final_codes = encode_final_weights(fst);
    let encoded = EncodedFst { fst, arc_codes: &arc_codes, final_codes: &final_codes };
    if let Some(classes) = encoded.classes_by_signature(progress)? {
        return Ok(classes);
    }

    // Hopcroft's algorithm. Each class in turn is the splitter. For each code, it separates the
    // states that have an arc with that code into the splitter from the states that have none.
    let incoming_arcs = Groups::collect(fst.num_states(), || {
        fst.arcs().zip(&arc_codes).map(|((source, arc), &code)| (arc.target, (code, source)))
    });
    let mut partition = Partition::new(final_codes);
    let mut splitter = 0;
    let mut arcs = Vec::new();
    while splitter < partition.len() {
        arcs.clear();
        for &state in partition.members(splitter) {
            arcs.extend_from_slice(incoming_arcs.of(state));
        }
        arcs.sort_unstable();
        for same_code in arcs.chunk_by(|a, b| a.0 == b.0) {
            same_code.iter().for_each(|&(_, source)| partition.mark(source));
            partition.split();
        }
        splitter += 1;
        progress.advance(1 + arcs.len(), splitter, partition.len())?;
    }
    Ok(partition.class_of)
}

/// Returns the machine that has one state for each class, numbered breadth first from the start.
/// `class_of` gives the class of each state of `pushed`.
pub(crate) fn merge_classes(pushed: &Fst, class_of: &[u32]) -> Result<Derived> {
    let members = Groups::collect(class_of.len(), || class_of.iter().copied().zip(0..));
    let mut class_queue = Vec::from_iter(pushed.start().map(|start| class_of[start as usize]));
    let mut new_state_of_class: Vec<Option<State>> = vec![None; class_of.len()];
    class_queue.iter().for_each(|&class| new_state_of_class[class as usize] = Some(0));
    let mut builder = DerivedBuilder::new(&[pushed]);
    while let Some(&class) = class_queue.get(builder.num_states()) {
        let representative: State = members.of(class)[0];
        let arcs = pushed.arcs_from(representative).iter().map(|arc| {
            let class = class_of[arc.target as usize];
            let target = *new_state_of_class[class as usize].get_or_insert_with(|| {
                class_queue.push(class);
                class_queue.len() as State - 1
            });
            Arc { target, ..*arc }
        });
        let origins = members.of(class).iter().map(|&state| Origin::new(0, pushed, state));
        builder.add_state(origins, arcs, pushed.final_weights()[representative as usize])?;
    }
    // Pushing gives a machine with no states the initial weight ∞, which no arc could take over.
    if class_queue.is_empty() {
        builder.initial_weight = 0.0;
    }
    let mut result = builder.finish();
    // The initial weight moves onto the arcs of the start, state 0, unless that needs a new state.
    if !result.fst.has_incoming_arc(0) {
        result.fst = result.fst.without_initial_weight();
    }
    Ok(result)
}
