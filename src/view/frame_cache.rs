//! A cache of the frames of one decode, so that scrolling by a frame costs only one frame's work.
//!
//! A decode stores only its survivors. A frame's pruned states and metrics have to be computed
//! again when a view asks for them.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::frame::by_rank;
use crate::Result;
use crate::decode::{Metrics, Node, Run};

/// The number of frames beyond which a cache is emptied. It is more than any window shows.
const MAX_CACHED_FRAMES: usize = 1024;
/// The most nodes that are cached for one frame. A node is a state that the frame reached. No
/// trellis has more rows than this.
pub(super) const MAX_CACHED_NODES: usize = 128;

/// The results computed so far, by frame. A cache must be used with only one run.
#[derive(Debug, Default)]
pub struct FrameCache {
    /// Each frame's best nodes, and the number of states that it reached.
    columns: RefCell<FxHashMap<usize, (Vec<Node>, usize)>>,
    metrics: RefCell<FxHashMap<usize, Metrics>>,
}

/// Returns the cached value for `frame`, and calls `compute` first if there is none.
fn get_or_compute<T: Clone>(
    cache: &RefCell<FxHashMap<usize, T>>,
    frame: usize,
    compute: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let mut entries = cache.borrow_mut();
    if entries.len() > MAX_CACHED_FRAMES {
        entries.clear();
    }
    if let Some(value) = entries.get(&frame) {
        return Ok(value.clone());
    }
    Ok(entries.entry(frame).insert_entry(compute()?).get().clone())
}

impl FrameCache {
    /// Returns up to `MAX_CACHED_NODES` of a frame's nodes, survivors first and then by cost, and
    /// the number of states that the frame reached.
    pub(super) fn column(&self, run: &Run, frame: usize) -> Result<(Vec<Node>, usize)> {
        get_or_compute(&self.columns, frame, || {
            let mut nodes = run.frame(frame)?.nodes;
            let num_reached = nodes.len();
            if num_reached > MAX_CACHED_NODES {
                nodes.select_nth_unstable_by(MAX_CACHED_NODES, by_rank);
                nodes.truncate(MAX_CACHED_NODES);
            }
            nodes.sort_unstable_by(by_rank);
            Ok((nodes, num_reached))
        })
    }

    /// Returns a frame's metrics.
    pub(super) fn metrics(&self, run: &Run, frame: usize) -> Result<Metrics> {
        get_or_compute(&self.metrics, frame, || run.metrics(frame))
    }
}
