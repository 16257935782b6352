//! Detects a violation of the twins property, which proves that a determinization would never end.
//!
//! The old machine is the operand. Each state of the new machine, the result, is a subset of old
//! states with residual weights and outputs. Suppose that an input string u leads from one subset
//! to another that has the same old states. Then u can be read again and again, and the cost of
//! each old state grows at the mean rate of one cycle of the old machine. If two such cycles have
//! different rates, or write outputs that drift apart, then every repetition of u gives a new
//! subset.
//!
//! The check examines only a few paths of the machine built so far, within a budget of work. So it
//! may miss a violation, but it never rejects a machine whose determinization would end.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::determinizer::Determinizer;
use super::subset_table::Element;
use crate::error::format_symbols;
use crate::fst::{EPSILON, Label, State};
use crate::number::format_short;
use crate::transform::approx_hash::{WEIGHT_TOLERANCE, approx_equal};
use crate::tropical::INF;
use crate::tropical::cycle_times::rate_setting_cycles;
use crate::tropical::digraph::{Digraph, Edge};
use crate::tropical::weight::least;
use crate::{Error, Result};

/// The number of earlier subsets with the same old states that each subset on a path is compared
/// with.
const MAX_EARLIER_MATCHES: usize = 3;
/// The number of repetitions of u for which the error message lists the residual weights.
const REPETITIONS_IN_MESSAGE: usize = 4;

/// A cycle of the old machine that reads the repeated input u a whole number of times.
struct InputCycle {
    /// The position of `element` among the coaccessible elements of the subset in which u begins.
    position: usize,
    /// The element in whose old state the cycle begins.
    element: Element,
    /// The indices of the cycle's arcs in the old machine.
    arcs: Vec<u32>,
    /// The number of times that the cycle reads u.
    repetitions: usize,
    weight_per_repetition: f64,
    /// The cycle's output labels, without ε.
    output: Vec<Label>,
}

impl Determinizer<'_> {
    /// Fails with [`Error::NotDeterminizable`] if it finds two cycles that violate the twins
    /// property.
    ///
    /// It checks the paths to the three subsets that are most likely to show a violation: the one
    /// with the largest residual weight, the newest one, and the one with the longest residual
    /// output. It follows about `budget` arcs for each path.
    pub(super) fn check_twins_property(&self, budget: usize) -> Result<()> {
        let subsets = &self.subset_table.subsets;
        let state_with_largest = |size: &dyn Fn(&Element) -> f64| {
            let sizes = subsets.items().iter().map(size).enumerate();
            sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| subsets.key_at(index))
        };
        let mut candidates = vec![
            state_with_largest(&|element| element.weight),
            self.num_found() as State - 1,
            state_with_largest(&|element| self.residual_labels(element).len() as f64),
        ];
        candidates.dedup();
        candidates.iter().try_for_each(|&state| self.check_path(&self.path_to(state), budget))
    }

    /// Checks the segments of `path` that begin and end in subsets with the same old states. The
    /// earliest segment is checked first, so that the error reports the shortest input that leads
    /// to the cycles.
    fn check_path(&self, path: &[State], budget: usize) -> Result<()> {
        let mut positions_by_hash: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        let mut segments = Vec::new();
        for (end, &state) in path.iter().enumerate() {
            // In a subset of one element no two paths can drift apart, and any earlier drift is
            // lost.
            if self.subset(state).len() < 2 {
                positions_by_hash.clear();
                continue;
            }
            let starts = positions_by_hash.entry(self.repetition_hash(state)).or_default();
            segments.extend(starts.iter().rev().take(MAX_EARLIER_MATCHES).map(|&start| start..end));
            starts.push(end);
        }
        // A drift may begin late in the path, so take segments from its two ends alternately.
        let count = segments.len();
        let from_both_ends =
            (0..count).map(|index| if index % 2 == 0 { index / 2 } else { count - 1 - index / 2 });
        let mut work = 0;
        for segment in from_both_ends.map(|index| &segments[index]) {
            work +=
                self.check_segment(&path[..=segment.start], &path[segment.start..=segment.end])?;
            if work > budget {
                break;
            }
        }
        Ok(())
    }

    /// Returns a hash of what must be equal in two subsets for the input between them to be
    /// repeatable. That is their old states. With a beam it is also their residual weights, because
    /// weights that drift apart would eventually be pruned.
    fn repetition_hash(&self, state: State) -> u64 {
        let mut hasher = FxHasher::default();
        for element in self.subset(state) {
            element.state().hash(&mut hasher);
            if self.theta < INF {
                ((element.weight / WEIGHT_TOLERANCE).round() as i64).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// Returns the elements of a new state's subset whose old states can reach a final state.
    fn coaccessible_elements(&self, state: State) -> Vec<Element> {
        let is_coaccessible = |element: &Element| {
            element.state().is_some_and(|state| self.is_coaccessible[state as usize])
        };
        self.subset(state).iter().copied().filter(is_coaccessible).collect()
    }

    /// Returns the trellis of the old machine for one repetition of u, and the work done to build
    /// it. `segment` lists the new states that the repetition passes through.
    ///
    /// The trellis has a layer for each subset and a node for each coaccessible element. Its last
    /// layer is identified with its first, so its cycles are the old machine's cycles on u. Each
    /// node lists the edges that enter it, and an edge's `to` is its source node.
    fn cyclic_trellis(&self, segment: &[State]) -> (Digraph, usize) {
        let layers = Vec::from_iter(segment.iter().map(|&state| self.coaccessible_elements(state)));
        // Each item is the node that an edge enters, the edge, and its source's residual weight.
        let mut edges = Vec::new();
        // The number of the first node in the current layer.
        let mut offset = 0;
        let mut work = 0;
        for index in 1..segment.len() {
            let (source_layer, target_layer) = (&layers[index - 1], &layers[index]);
            let next_offset =
                if index + 1 == segment.len() { 0 } else { offset + source_layer.len() };
            for (node, element) in (offset as u32..).zip(source_layer) {
                for (id, arc) in
                    element.state().into_iter().flat_map(|state| self.fst.finite_arcs_from(state))
                {
                    work += 1;
                    let position =
                        target_layer.binary_search_by_key(&Some(arc.target), Element::state);
                    if arc.input_or_auxiliary() == self.parent_arcs[segment[index] as usize].input
                        && let Ok(position) = position
                    {
                        edges.push((
                            (next_offset + position) as u32,
                            Edge { weight: arc.weight, to: node, id },
                            element.weight,
                        ));
                    }
                }
            }
            offset += source_layer.len();
        }
        if self.theta < INF {
            // With a beam, only the cheapest edges into a node are sure to have survived pruning.
            let mut best = vec![INF; offset];
            for &(node, edge, source_weight) in &edges {
                best[node as usize] = best[node as usize].min(source_weight + edge.weight);
            }
            edges.retain(|&(node, edge, source_weight)| {
                source_weight + edge.weight == best[node as usize]
            });
        }
        let num_nodes = offset;
        let trellis =
            Digraph::collect(num_nodes, || edges.iter().map(|&(node, edge, _)| (node, edge)));
        (trellis, work + num_nodes)
    }

    /// Fails if repeating the input of `segment` makes two cycles drift apart, in weight or in
    /// output. `prefix` is the path from the start to the first state of `segment`. Returns the
    /// work done.
    fn check_segment(&self, prefix: &[State], segment: &[State]) -> Result<usize> {
        let first_layer = self.coaccessible_elements(segment[0]);
        let last_layer = self.coaccessible_elements(segment[segment.len() - 1]);
        if !first_layer.iter().map(Element::state).eq(last_layer.iter().map(Element::state)) {
            return Ok(first_layer.len());
        }
        let (trellis, work) = self.cyclic_trellis(segment);
        let trellis_cycles = rate_setting_cycles(&trellis).unwrap_or_default();
        let input_cycles = Vec::from_iter(
            trellis_cycles
                .into_iter()
                .map(|cycle| self.input_cycle(cycle, &first_layer, segment.len() - 1)),
        );
        let by_weight = |a: &&InputCycle, b: &&InputCycle| {
            a.weight_per_repetition.total_cmp(&b.weight_per_repetition)
        };
        let (Some(cheapest), Some(costliest)) =
            (input_cycles.iter().min_by(by_weight), input_cycles.iter().max_by(by_weight))
        else {
            return Ok(work);
        };
        if self.theta == INF
            && !approx_equal(cheapest.weight_per_repetition, costliest.weight_per_repetition)
        {
            let explanation = format!(
                "Reading it once costs {} on the first and {} on the second, so their costs, less the vector's least, go {}, …, and each turn needs a new state. Give determinization a θ, or make the two cycles weigh the same.",
                format_short(cheapest.weight_per_repetition),
                format_short(costliest.weight_per_repetition),
                format_drift(&trellis, &first_layer, [cheapest.position, costliest.position]),
            );
            return Err(self.twins_error(prefix, segment, [cheapest, costliest], &explanation));
        }
        if let Some(other) =
            input_cycles.iter().find(|other| !self.have_same_output(cheapest, other))
        {
            let [first_output, second_output] = [cheapest, other]
                .map(|cycle| format_symbols(&self.fst.outputs().names_of(cycle.output.clone())));
            let explanation = format!(
                "The first writes {first_output} and the second {second_output}, and which is right shows only later. The output held back grows at each turn, and each turn needs a new state."
            );
            return Err(self.twins_error(prefix, segment, [cheapest, other], &explanation));
        }
        Ok(work)
    }

    /// Converts a cycle of the trellis, which is listed backwards, into a cycle of the old machine
    /// that begins in the first layer. `first_layer` holds that layer's elements, and
    /// `input_length` is the length of u.
    fn input_cycle(
        &self,
        mut edges: Vec<(u32, Edge)>,
        first_layer: &[Element],
        input_length: usize,
    ) -> InputCycle {
        edges.reverse();
        let leaves_first_layer =
            edges.iter().position(|(_, edge)| (edge.to as usize) < first_layer.len());
        edges.rotate_left(leaves_first_layer.unwrap_or(0));
        let (_, first_edge) = edges[0];
        let position = first_edge.to as usize;
        let repetitions = edges.len() / input_length;
        let arcs = Vec::from_iter(edges.iter().map(|(_, edge)| edge.id));
        let outputs = arcs.iter().map(|&index| self.fst.0.arcs.items()[index as usize].output);
        InputCycle {
            position,
            element: first_layer[position],
            repetitions,
            weight_per_repetition: edges.iter().map(|(_, edge)| edge.weight).sum::<f64>()
                / repetitions as f64,
            output: outputs.filter(|&label| label != EPSILON).collect(),
            arcs,
        }
    }

    /// Returns whether two cycles, each after its residual output, write the same infinite string
    /// at the same rate. A finite comparison is enough, because two periodic strings that agree
    /// over the sum of their periods agree for ever (the theorem of Fine and Wilf).
    fn have_same_output(&self, a: &InputCycle, b: &InputCycle) -> bool {
        if a.output.len() as u64 * b.repetitions as u64
            != b.output.len() as u64 * a.repetitions as u64
        {
            return false;
        }
        let [residual_a, residual_b] = [a, b].map(|cycle| self.residual_labels(&cycle.element));
        let compared_length =
            residual_a.len().max(residual_b.len()) + a.output.len() + b.output.len();
        let output_a = residual_a.iter().chain(a.output.iter().cycle()).take(compared_length);
        a.output.is_empty()
            || output_a.eq(residual_b.iter().chain(b.output.iter().cycle()).take(compared_length))
    }

    /// Returns the error that names the two cycles, the input that leads to them and the input that
    /// they repeat. `explanation` says how they drift apart.
    fn twins_error(
        &self,
        prefix: &[State],
        segment: &[State],
        input_cycles: [&InputCycle; 2],
        explanation: &str,
    ) -> Error {
        let format_input = |path: &[State]| {
            let labels =
                path[1..].iter().map(|&state| self.parent_arcs[state as usize].input.label());
            format_symbols(&self.fst.inputs().names_of(labels))
        };
        let cycles =
            input_cycles.map(|cycle| self.fst.cycle(shortest_period(&cycle.arcs).to_vec()));
        let message = format!(
            "Determinization would never end. After {}, the cycles {} and {} can both read {} again and again. {explanation}",
            format_input(prefix),
            cycles[0],
            cycles[1],
            format_input(segment),
        );
        Error::NotDeterminizable { message, cycles: Box::new(cycles) }
    }
}

/// Returns the shortest period of `arcs`, because a long segment may go round one short cycle
/// several times.
fn shortest_period(arcs: &[u32]) -> &[u32] {
    let repeats = |&period: &usize| {
        arcs.len().is_multiple_of(period) && arcs[period..] == arcs[..arcs.len() - period]
    };
    &arcs[..(1..arcs.len()).find(repeats).unwrap_or(arcs.len())]
}

/// Formats the residual weights of the two elements at `positions` over the first few repetitions
/// of u, such as `(0, 1), (0, 2)`.
fn format_drift(trellis: &Digraph, first_layer: &[Element], positions: [usize; 2]) -> String {
    let mut costs = Vec::from_iter(first_layer.iter().map(|element| element.weight));
    costs.resize(trellis.len(), INF);
    let format_and_advance = |_| {
        let text = format!(
            "({}, {})",
            format_short(costs[positions[0]]),
            format_short(costs[positions[1]])
        );
        let cost_of = |node: usize, costs: &[f64]| {
            least(trellis.of(node as u32).iter().map(|edge| costs[edge.to as usize] + edge.weight))
        };
        // Run the Viterbi recursion once round the trellis, and then subtract the minimum.
        for node in first_layer.len()..trellis.len() {
            costs[node] = cost_of(node, &costs);
        }
        let next = Vec::from_iter((0..first_layer.len()).map(|node| cost_of(node, &costs)));
        let minimum = least(next.iter().copied());
        costs.iter_mut().zip(next).for_each(|(cost, next)| *cost = next - minimum);
        text
    };
    Vec::from_iter((0..REPETITIONS_IN_MESSAGE).map(format_and_advance)).join(", ")
}
