//! Builds a lattice from the survivors of a search, from the last frame back to the first. The search
//! itself stores nothing for this, so a plain decode is no slower.

use std::ops::Range;

use super::frame_graph::{FrameGraph, FrameNode, Link};
use super::graph::{Lattice, LatticeArc, Node};
use crate::decode::search::Search;
use crate::decode::{LabelCosts, Status};
use crate::number::format_short;
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, TIE};
use crate::{Error, Result, limits, memory};

/// The most arcs in a lattice. A lower limit on a machine's arcs applies too.
pub const MAX_LATTICE_ARCS: usize = 3_000_000;
/// A wider lattice is first narrowed to this width.
const FIRST_NARROWED_DELTA: f64 = 32.0;
/// The width below which a lattice is narrowed to its best paths alone.
const LEAST_DELTA: f64 = 0.2;
/// The node of a frame that is not in the lattice.
const DROPPED: u32 = u32::MAX;

/// Returns the next width to try after one that was too wide, or `None` after 0.
pub(super) fn narrower(delta: f64) -> Option<f64> {
    let half = (delta / 2.0).min(FIRST_NARROWED_DELTA);
    (delta > 0.0).then_some(if half < LEAST_DELTA { 0.0 } else { half })
}

/// Returns the message for something that was narrowed to a width.
pub(super) fn narrowing_message(what: &str, delta: f64) -> String {
    format!(
        "The {what} would be too large, so it was narrowed to δ = {}. Paths that cost more than that above the best one may be left out.",
        format_short(delta)
    )
}

impl Lattice {
    /// Builds the lattice of width `delta`, which may be ∞. If no survivor is final, paths may end in
    /// any survivor, as the best path then does.
    pub fn new(search: &Search, delta: f64, warnings: &mut Vec<String>) -> Result<Self> {
        Self::with_max_arcs(search, delta, MAX_LATTICE_ARCS, warnings)
    }

    /// Works like [`Self::new`], with another limit on the lattice's arcs.
    pub fn with_max_arcs(
        search: &Search,
        delta: f64,
        max_arcs: usize,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        if delta.is_nan() || delta < 0.0 {
            return Err(Error::invalid_option("δ", "a number from 0 to ∞", format_short(delta)));
        }
        let max_arcs = max_arcs.min(limits::ARCS.current());
        for width in std::iter::successors(Some(delta), |&width| narrower(width)) {
            if let Some(lattice) = build(search, width, max_arcs)? {
                warnings.extend((width < delta).then(|| narrowing_message("lattice", width)));
                return Ok(lattice);
            }
        }
        Err(Error::Limit(
            "Even the best paths are too many for a lattice. Use a shorter input.".into(),
        ))
    }
}

/// The lattice so far. Its nodes are numbered from the end, so their numbers are known at once.
#[derive(Default)]
struct Reversed {
    nodes: Vec<Node>,
    /// Each arc with the number of its source.
    arcs: Vec<(u32, LatticeArc)>,
    cyclic_ranges: Vec<Range<u32>>,
    final_weights: Vec<f64>,
    start: u32,
}

/// Returns the lattice of this width, or `None` if it has more than `max_arcs` arcs.
fn build(search: &Search, delta: f64, max_arcs: usize) -> Result<Option<Lattice>> {
    let (graph, weights, last_frame) =
        (search.graph(), search.weights(), search.input.num_frames());
    // The forward and the backward costs are added up in different orders, and so round differently.
    let mut frame_graph =
        FrameGraph::new(graph, search.cost + delta + TIE + 1e-11 * search.cost.abs());
    let mut label_costs = LabelCosts::new(&search.input);
    let mut reversed = Reversed::default();
    let outputs = graph.fst().outputs();
    let arc_of = |link: &Link, target: u32| {
        let begins_word = outputs.begins_word(link.output);
        let parts = weights.split(link.weight, link.label_cost, begins_word);
        let (input, output) = (link.input, link.output);
        LatticeArc {
            graph_cost: parts.graph_cost,
            score_cost: parts.score_cost,
            target,
            input,
            output,
            begins_word,
        }
    };

    let mut previous = Vec::new();
    search.read_frame(last_frame, &mut previous);
    let mut exits = Vec::from_iter(previous.iter().filter_map(|survivor| {
        let backward =
            if search.status == Status::Complete { graph.final_weight(survivor.pair) } else { 0.0 };
        let node = FrameNode { pair: survivor.pair, forward: survivor.cost, backward };
        frame_graph.admits(survivor.cost + backward).then_some(node)
    }));
    // The sources of the arcs from this index on are still indices into `exits`.
    let mut first_pending = 0;
    let (mut order, mut numbers) = (Vec::new(), Vec::new());
    for frame in (0..=last_frame).rev().take_while(|_| search.status != Status::NoPath) {
        frame_graph.begin(&exits);
        let mut start = None;
        if frame == 0 {
            start = graph
                .start()
                .and_then(|pair| frame_graph.reach(pair, graph.fst().initial_weight()));
        } else {
            search.read_frame(frame - 1, &mut previous);
            frame_graph.emit(&previous, label_costs.at(&search.input, frame));
        }
        frame_graph.close(&previous);

        let cyclic = frame_graph.sort(exits.len(), &mut order);
        numbers.clear();
        numbers.resize(frame_graph.nodes.len(), DROPPED);
        let first_number = reversed.nodes.len() as u32;
        for &node in order.iter().rev() {
            numbers[node as usize] = reversed.nodes.len() as u32;
            let state = graph.id(frame_graph.nodes[node as usize].pair);
            reversed.nodes.push(Node { state, frame: frame as u32 });
            if frame == last_frame {
                reversed
                    .final_weights
                    .push(exits.get(node as usize).map_or(INF, |exit| exit.backward));
            }
        }
        if !cyclic.is_empty() {
            reversed.cyclic_ranges.push(first_number..first_number + cyclic.len() as u32);
        }
        reversed.start = start.map_or(0, |start| numbers[start as usize]);
        for (source, _) in &mut reversed.arcs[first_pending..] {
            *source = numbers[*source as usize];
        }
        for link in &frame_graph.epsilons {
            reversed
                .arcs
                .push((numbers[link.source as usize], arc_of(link, numbers[link.target as usize])));
        }

        first_pending = reversed.arcs.len();
        exits.clear();
        for link in
            frame_graph.emitting.iter().filter(|link| numbers[link.target as usize] != DROPPED)
        {
            let source = previous[link.source as usize];
            let backward =
                link.weight + link.label_cost + frame_graph.nodes[link.target as usize].backward;
            match exits.last_mut() {
                Some(exit) if exit.pair == source.pair => {
                    exit.backward = exit.backward.min(backward)
                }
                _ => exits.push(FrameNode { pair: source.pair, forward: source.cost, backward }),
            }
            reversed
                .arcs
                .push((exits.len() as u32 - 1, arc_of(link, numbers[link.target as usize])));
        }
        if reversed.arcs.len() > max_arcs {
            return Ok(None);
        }
        memory::check_budget(0)?;
    }
    Ok(Some(reversed.finish(search, delta)))
}

impl Reversed {
    fn finish(mut self, search: &Search, delta: f64) -> Lattice {
        let count = self.nodes.len() as u32;
        let flipped = |number: u32| count - 1 - number;
        let arcs = Groups::collect(self.nodes.len(), || {
            self.arcs.iter().map(|&(source, arc)| {
                (flipped(source), LatticeArc { target: flipped(arc.target), ..arc })
            })
        });
        self.nodes.reverse();
        self.final_weights.reverse();
        let fst = search.graph().fst().clone();
        Lattice {
            weights: search.weights(),
            delta,
            num_frames: search.input.num_frames(),
            arcs,
            start: if count == 0 { 0 } else { flipped(self.start) },
            initial_weight: fst.initial_weight(),
            final_weights: self.final_weights,
            cyclic_ranges: self
                .cyclic_ranges
                .iter()
                .rev()
                .map(|range| count - range.end..count - range.start)
                .collect(),
            nodes: self.nodes,
            fst,
        }
    }
}
