//! The engine's allocator, which counts its bytes, and what the page can learn after a trap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::memory::{BUDGET, BYTES_IN_USE, PEAK, check_room};

static HAS_RUN_OUT: AtomicBool = AtomicBool::new(false);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Takes note of a block that replaces one of `old_size` bytes.
fn counted(block: *mut u8, old_size: usize, new_size: usize) -> *mut u8 {
    if block.is_null() {
        HAS_RUN_OUT.store(true, Relaxed);
    } else {
        BYTES_IN_USE.fetch_sub(old_size, Relaxed);
        PEAK.fetch_max(BYTES_IN_USE.fetch_add(new_size, Relaxed) + new_size, Relaxed);
    }
    block
}

// SAFETY: every call goes to `System` with its own arguments, and its result is returned unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of `alloc`, which is the same for `System`.
        counted(unsafe { System.alloc(layout) }, 0, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        counted(unsafe { System.alloc_zeroed(layout) }, 0, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller vouches that `block` came from this allocator, and so from `System`.
        counted(unsafe { System.realloc(block, layout, size) }, layout.size(), size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        BYTES_IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[wasm_bindgen(js_name = setMemoryBudget)]
pub fn set_memory_budget(bytes: usize) {
    BUDGET.store(bytes, Relaxed);
}

#[wasm_bindgen(js_name = checkMemoryBudget)]
pub fn check_memory_budget() -> Result<()> {
    check_room(0)
}

/// The most bytes that were in use since the last call. Two calls in a row give what is in use now.
#[wasm_bindgen(js_name = takePeakBytes)]
pub fn take_peak_bytes() -> usize {
    PEAK.swap(BYTES_IN_USE.load(Relaxed), Relaxed)
}

/// Whether an allocation has failed. It reads one flag, so it can be asked after a trap.
#[wasm_bindgen(js_name = hasRunOutOfMemory)]
pub fn has_run_out_of_memory() -> bool {
    HAS_RUN_OUT.load(Relaxed)
}

thread_local! {
    static PANIC_LISTENER: std::cell::OnceCell<Function> = const { std::cell::OnceCell::new() };
}

/// A panic reaches JavaScript as a bare trap, so `listener` gets its message first.
#[wasm_bindgen(js_name = reportPanicsTo)]
pub fn report_panics_to(listener: Function) {
    PANIC_LISTENER.with(|slot| drop(slot.set(listener)));
    std::panic::set_hook(Box::new(|panic| {
        let message = JsValue::from(panic.to_string());
        PANIC_LISTENER.with(|slot| drop(slot.get().map(|to| to.call1(&JsValue::NULL, &message))));
    }));
}
