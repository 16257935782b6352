//! What the views of one run have worked out, so that moving by a frame costs one frame's work.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::frame::by_rank;
use crate::Result;
use crate::decode::{Metrics, Node, Run};

/// More frames than any window shows.
const REMEMBERED: usize = 1024;
/// More rows than any trellis has.
pub(super) const NODES_KEPT: usize = 128;

#[derive(Debug, Default)]
pub struct FrameCache {
    columns: RefCell<FxHashMap<usize, (Vec<Node>, usize)>>,
    metrics: RefCell<FxHashMap<usize, Metrics>>,
}

fn recall<T: Clone>(
    from: &RefCell<FxHashMap<usize, T>>,
    frame: usize,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let mut known = from.borrow_mut();
    if known.len() > REMEMBERED {
        known.clear();
    }
    if let Some(found) = known.get(&frame) {
        return Ok(found.clone());
    }
    Ok(known.entry(frame).insert_entry(work()?).get().clone())
}

impl FrameCache {
    /// A frame's best nodes by rank, and how many it has in all.
    pub(super) fn column(&self, run: &Run, frame: usize) -> Result<(Vec<Node>, usize)> {
        recall(&self.columns, frame, || {
            let mut nodes = run.frame(frame)?.nodes;
            let reached = nodes.len();
            if reached > NODES_KEPT {
                nodes.select_nth_unstable_by(NODES_KEPT, by_rank);
                nodes.truncate(NODES_KEPT);
            }
            nodes.sort_unstable_by(by_rank);
            Ok((nodes, reached))
        })
    }

    pub(super) fn metrics(&self, run: &Run, frame: usize) -> Result<Metrics> {
        recall(&self.metrics, frame, || run.metrics(frame))
    }
}
