//! Decodes pairs for the best path alone. The back-pointers form a tree, and the branches that have
//! no survivor are freed from time to time. So memory grows with the path, and not with the work.

use super::frame_table::SEVERAL_LABELS;
use super::graph::PairGraph;
use super::searched_part::{Arcs, SearchedPart};
use crate::Result;
use crate::decode::trace::Trace;
use crate::decode::{
    DecodeEvent, Decoder, Input, Policy, PrunedFrame, RequiredTokens, Run, Status, Token,
    Transcription,
};
use crate::fst::Label;
use crate::fst::search_space::Pair;
use crate::tropical::INF;
use crate::{limits, memory};

/// The number of nodes below which the tree is never trimmed.
const MIN_TRIMMED_NODES: usize = 1 << 16;

/// A survivor of some frame.
#[derive(Clone, Copy)]
struct Node {
    pair: Pair,
    cost: f64,
    /// The index of the node in the frame before. A node of frame 0 is its own parent.
    parent: u32,
    /// What the path has written in this frame.
    output: Label,
}

#[derive(Default)]
struct BackPointers {
    nodes: Vec<Node>,
    /// The index of the latest frame's first node.
    latest: usize,
    /// The number of nodes that the last trimming kept.
    num_kept: usize,
}

impl BackPointers {
    #[inline(always)]
    fn push_frame(&mut self, frame: &PrunedFrame) -> Result<()> {
        let previous = self.latest as u32;
        self.latest = self.nodes.len();
        for (index, token) in frame.survivors.iter().enumerate() {
            let parent = if frame.frame == 0 { token.state } else { previous + token.parent };
            let (pair, output) = (frame.pairs[index], frame.outputs[index]);
            self.nodes.push(Node { pair, cost: token.cost, parent, output });
        }
        if self.nodes.len() > MIN_TRIMMED_NODES.max(4 * self.num_kept) {
            self.trim();
            limits::TRACE_BYTES.check(size_of_val(&self.nodes[..]))?;
            memory::check_budget(0)?;
        }
        Ok(())
    }

    /// Removes the nodes from which no survivor of the latest frame descends.
    #[inline(never)]
    fn trim(&mut self) {
        const DEAD: u32 = u32::MAX;
        let mut new_indices = vec![DEAD; self.nodes.len()];
        new_indices[self.latest..].fill(0);
        // A parent comes before its children, so one backward pass marks every ancestor.
        for index in (0..self.nodes.len()).rev() {
            if new_indices[index] != DEAD {
                new_indices[self.nodes[index].parent as usize] = 0;
            }
        }
        let mut num_kept = 0;
        for index in 0..self.nodes.len() {
            if new_indices[index] != DEAD {
                new_indices[index] = num_kept as u32;
                let node = self.nodes[index];
                self.nodes[num_kept] = Node { parent: new_indices[node.parent as usize], ..node };
                num_kept += 1;
            }
        }
        self.nodes.truncate(num_kept);
        self.latest = new_indices[self.latest] as usize;
        self.num_kept = num_kept;
    }

    /// Returns the nodes of the path that ends in the latest frame's survivor with this index.
    fn path_to(&self, survivor: usize, num_frames: usize) -> Vec<Node> {
        let mut node = self.nodes[self.latest + survivor];
        let mut path = vec![node; num_frames + 1];
        for place in path.iter_mut().rev() {
            *place = node;
            node = self.nodes[node.parent as usize];
        }
        path
    }
}

impl Decoder {
    /// Returns the result of a search of pairs, or `None` if its path writes several labels in one
    /// frame. The back-pointers have room for only one.
    pub(in crate::decode) fn transcribe_pairs(
        &self,
        input: &Input,
        policy: &Policy,
    ) -> Result<Option<Transcription>> {
        let mut tree = BackPointers::default();
        let (mut status, mut cost, mut path) = (Status::NoPath, INF, Vec::new());
        let last_frame = input.num_frames();
        self.run_viterbi(input, policy, RequiredTokens::Survivors, &mut |current| {
            tree.push_frame(current)?;
            if current.frame == last_frame && !current.survivors.is_empty() {
                let index;
                (status, cost, index) = self.best_final_token(current);
                path = tree.path_to(index, current.frame);
            }
            Ok(())
        })?;
        if path.iter().any(|node| node.output == SEVERAL_LABELS) {
            return Ok(None);
        }
        let output = self.fst().outputs().names_of(path.iter().map(|node| node.output));
        let text = self.fst().outputs().join_as_text(&output);
        Ok(Some(Transcription { status, cost, output, text }))
    }

    /// Returns a run of pairs whose frames cannot be inspected. It reports no traceback events.
    pub(in crate::decode) fn decode_best_path(
        &self,
        graph: &PairGraph,
        input: &Input,
        policy: Policy,
        on_event: &mut dyn FnMut(DecodeEvent),
    ) -> Result<Run> {
        let last_frame = input.num_frames();
        let mut tree = BackPointers::default();
        let mut summaries = Vec::with_capacity(last_frame + 1);
        let mut total_survivors = 0;
        let mut path = Vec::new();
        self.run_viterbi(input, &policy, RequiredTokens::Survivors, &mut |current| {
            tree.push_frame(current)?;
            summaries.push(current.summary());
            if current.frame > 0 {
                total_survivors += current.survivors.len() as u64;
                on_event(DecodeEvent::Pruned(current));
                on_event(DecodeEvent::Progress(current.frame as f64 / last_frame as f64));
            }
            if current.frame == last_frame && !current.survivors.is_empty() {
                let (_, _, index) = self.best_final_token(current);
                path = tree.path_to(index, last_frame);
            }
            Ok(())
        })?;
        let pairs = Vec::from_iter(path.iter().map(|node| node.pair));
        let part = SearchedPart::new(graph, &pairs, Arcs::AlongPath)?;
        let token =
            |node: &Node| Token { cost: node.cost, state: part.state_of(node.pair), parent: 0 };
        let trace =
            Trace::path_only(&summaries, &Vec::from_iter(path.iter().map(token)), total_survivors)?;
        Ok(Run::of_searched_part(
            self.clone(),
            Self::plain(&part.fst)?,
            input.clone(),
            policy,
            trace,
        ))
    }
}
