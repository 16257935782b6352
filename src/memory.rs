//! One budget for all that the page's engine holds.
//!
//! Each limit bounds one thing, but the page keeps several at once in a heap of 4 GB. The engine's
//! allocator counts its bytes here. Nothing else does, and nothing else sets a budget, so the
//! package and native programs are never refused.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::{Error, Result};

pub(crate) static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);
/// The most that has been in use since a benchmark last asked.
#[cfg(all(target_arch = "wasm32", feature = "wasm-engine"))]
pub(crate) static PEAK: AtomicUsize = AtomicUsize::new(0);
pub(crate) static BUDGET: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Fails if this many more bytes would pass the budget.
pub(crate) fn check_room(bytes: usize) -> Result<()> {
    let budget = BUDGET.load(Relaxed);
    if BYTES_IN_USE.load(Relaxed).saturating_add(bytes) > budget {
        return Err(Error::MemoryBudget { bytes: budget });
    }
    Ok(())
}
