//! Numbers and callbacks from JavaScript.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::fst::StateId;
use crate::number::short;
use crate::{Error, Result};

pub fn ids(numbers: &[f64]) -> Vec<StateId> {
    numbers.iter().map(|&id| id as StateId).collect()
}

/// wasm-bindgen would wrap −1 and cut 1.5 short without a word.
pub fn whole(name: &'static str, value: f64, least: usize) -> Result<usize> {
    if value >= least as f64 && value.fract() == 0.0 {
        return Ok(value as usize);
    }
    Err(Error::option(name, format!("a whole number from {least} up"), short(value)))
}

/// Tells JavaScript the share done, but only when it has moved by a hundredth.
pub fn reporter(callback: Option<Function>) -> impl FnMut(f64) {
    let mut reported = 0.0;
    move |share| {
        if let Some(callback) = callback.as_ref().filter(|_| (share - reported).abs() >= 0.01) {
            reported = share;
            // A progress bar that throws must not spoil the work.
            drop(callback.call1(&JsValue::NULL, &share.into()));
        }
    }
}
