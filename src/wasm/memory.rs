//! Lets JavaScript set the memory budget of the *engine*, the WebAssembly module that does the
//! computing, and find out why that module trapped (aborted).

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::memory::{check_budget, engine};

/// Sets the number of bytes past which long computations fail with an error.
#[wasm_bindgen(js_name = setMemoryBudget)]
pub fn set_memory_budget(bytes: usize) {
    engine::set_budget(bytes);
}

/// Throws if more bytes are in use than the budget allows.
#[wasm_bindgen(js_name = checkMemoryBudget)]
pub fn check_memory_budget() -> Result<()> {
    let extra_bytes = 0;
    check_budget(extra_bytes)
}

/// Returns the most bytes that were in use since the last call. The second of two calls in a row
/// returns the bytes that are in use now.
#[wasm_bindgen(js_name = takePeakBytes)]
pub fn take_peak_bytes() -> usize {
    engine::take_peak_bytes()
}

/// Returns whether an allocation has failed. It reads only one flag, so it is safe to call after a
/// trap.
#[wasm_bindgen(js_name = hasRunOutOfMemory)]
pub fn has_run_out_of_memory() -> bool {
    engine::has_run_out()
}

thread_local! {
    static PANIC_LISTENER: std::cell::OnceCell<Function> = const { std::cell::OnceCell::new() };
}

/// Passes the message of any panic to `listener`. Without it, a panic reaches JavaScript as a trap
/// with no message.
#[wasm_bindgen(js_name = reportPanicsTo)]
pub fn report_panics_to(listener: Function) {
    PANIC_LISTENER.with(|slot| drop(slot.set(listener)));
    std::panic::set_hook(Box::new(|panic| {
        let message = JsValue::from(panic.to_string());
        PANIC_LISTENER
            .with(|slot| drop(slot.get().map(|callback| callback.call1(&JsValue::NULL, &message))));
    }));
}
