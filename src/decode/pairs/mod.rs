//! Decoding with a language model that is applied during the search. The tokens' states are then
//! [pairs](crate::fst::search_space) of a machine's state and a history.
//!
//! The frame loop and its pruning are the same as for any machine, and only the kernel differs.
//! When the search ends, the pairs that it met become an ordinary machine, which is the part of the
//! expanded graph that was searched. The [`Run`](super::Run) refers to that machine.

mod best_path;
mod caches;
mod frame_table;
mod graph;
mod kernel;
mod label_index;
mod searched_part;

pub(super) use frame_table::Limits;
pub(super) use graph::PairGraph;
pub(super) use kernel::PairKernel;
