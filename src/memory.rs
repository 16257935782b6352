//! The memory budget of the WebAssembly engine, and the allocator that counts bytes against it. The
//! engine is the build of this crate that runs the algorithms for the web page and for the
//! JavaScript package.
//!
//! Each of the [`crate::limits`] bounds one object, but the page keeps several objects at once in a
//! heap of 4 GB. So long computations also check the total as they grow. Only the engine counts
//! bytes, and only the page sets a budget, so the check never fails in the package or in a native
//! program.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::{Error, Result};

/// The number of bytes that are allocated now.
static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);
/// The number of bytes that may be allocated.
static BUDGET: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Returns an error if allocating `bytes` more would exceed the budget.
pub(crate) fn check_budget(bytes: usize) -> Result<()> {
    let budget = BUDGET.load(Relaxed);
    if BYTES_IN_USE.load(Relaxed).saturating_add(bytes) > budget {
        return Err(Error::MemoryBudget { bytes: budget });
    }
    Ok(())
}

/// The engine's allocator, and the functions through which JavaScript reads and sets its counters.
#[cfg(all(target_arch = "wasm32", feature = "wasm-engine"))]
pub(crate) mod engine {
    use std::alloc::{GlobalAlloc, Layout, System};
    use std::sync::atomic::Ordering::Relaxed;
    use std::sync::atomic::{AtomicBool, AtomicUsize};

    use super::{BUDGET, BYTES_IN_USE};

    /// The most bytes that have been in use since [`take_peak_bytes`] was last called.
    static PEAK_BYTES: AtomicUsize = AtomicUsize::new(0);
    /// Whether an allocation has failed.
    static HAS_RUN_OUT: AtomicBool = AtomicBool::new(false);

    /// Sets the number of bytes that may be allocated.
    pub(crate) fn set_budget(bytes: usize) {
        BUDGET.store(bytes, Relaxed);
    }

    /// Returns the peak use since the last call, and resets the peak to the present use.
    pub(crate) fn take_peak_bytes() -> usize {
        PEAK_BYTES.swap(BYTES_IN_USE.load(Relaxed), Relaxed)
    }

    /// Returns whether an allocation has failed, which means that the heap itself is full.
    pub(crate) fn has_run_out() -> bool {
        HAS_RUN_OUT.load(Relaxed)
    }

    /// The system's allocator, with a count of the bytes in use. It does not enforce the budget.
    struct CountingAllocator;

    #[global_allocator]
    static ALLOCATOR: CountingAllocator = CountingAllocator;

    /// Counts a block that replaces one of `old_size` bytes, and returns the block. A null block
    /// means that the allocation failed.
    fn record_allocation(block: *mut u8, old_size: usize, new_size: usize) -> *mut u8 {
        if block.is_null() {
            HAS_RUN_OUT.store(true, Relaxed);
        } else {
            BYTES_IN_USE.fetch_sub(old_size, Relaxed);
            let bytes_in_use = BYTES_IN_USE.fetch_add(new_size, Relaxed) + new_size;
            PEAK_BYTES.fetch_max(bytes_in_use, Relaxed);
        }
        block
    }

    // SAFETY: every call goes to `System` with the same arguments, and its result is returned
    // unchanged.
    unsafe impl GlobalAlloc for CountingAllocator {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            // SAFETY: the caller keeps the contract of `alloc`, which is the same for `System`.
            record_allocation(unsafe { System.alloc(layout) }, 0, layout.size())
        }

        unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
            // SAFETY: as in `alloc`.
            record_allocation(unsafe { System.alloc_zeroed(layout) }, 0, layout.size())
        }

        unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
            // SAFETY: `block` came from this allocator, and so from `System`.
            record_allocation(unsafe { System.realloc(block, layout, size) }, layout.size(), size)
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            BYTES_IN_USE.fetch_sub(layout.size(), Relaxed);
            // SAFETY: as in `realloc`.
            unsafe { System.dealloc(block, layout) }
        }
    }
}
