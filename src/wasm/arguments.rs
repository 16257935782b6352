//! Checks and converts the numbers and the progress callbacks that JavaScript passes.

use std::ops::ControlFlow;

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::fst::{MAX_STATE_ID, StateId};
use crate::number::format_short;
use crate::{Error, Result};

/// Converts JavaScript numbers to state ids, without checking them.
pub fn to_state_ids(numbers: &[f64]) -> Vec<StateId> {
    numbers.iter().map(|&id| id as StateId).collect()
}

/// Converts `value` to an integer of at least `min`, or returns an error that calls the argument
/// `name`. wasm-bindgen's own conversion would silently wrap −1 and 2³², and truncate 1.5.
pub fn checked_integer(name: &'static str, value: f64, min: usize) -> Result<usize> {
    if value > usize::MAX as f64 {
        let range = format!("a whole number from {min} to {}", usize::MAX);
        return Err(Error::invalid_option(name, range, format_short(value)));
    }
    saturating_integer(name, value, min)
}

/// Converts as [`checked_integer`] does, but turns a value that is too large into `usize::MAX`. It
/// suits a limit, since all limits above every possible count mean the same.
pub fn saturating_integer(name: &'static str, value: f64, min: usize) -> Result<usize> {
    if value >= min as f64 && value.fract() == 0.0 {
        return Ok(value as usize);
    }
    Err(Error::invalid_option(name, format!("a whole number from {min} up"), format_short(value)))
}

/// Converts `value` to a state id, or returns an error if it is not a valid one.
pub fn state_id(value: f64) -> Result<StateId> {
    if (0.0..=MAX_STATE_ID as f64).contains(&value) && value.fract() == 0.0 {
        return Ok(value as StateId);
    }
    Err(Error::invalid_option("A state", "a whole number from 0 to 2⁵³ − 1", format_short(value)))
}

/// Returns a function that passes the fraction of work done to `callback`, whenever that fraction
/// has changed by at least 0.01.
pub fn progress_reporter(callback: Option<Function>) -> impl FnMut(f64) {
    let mut reported = 0.0;
    move |fraction| {
        if let Some(callback) = callback.as_ref().filter(|_| (fraction - reported).abs() >= 0.01) {
            reported = fraction;
            // An exception from the callback must not stop the work.
            drop(callback.call1(&JsValue::NULL, &fraction.into()));
        }
    }
}

/// Returns a function that passes the fraction of work done to `callback`, and cancels the work if
/// the callback returns `false`.
pub fn cancellable_reporter(callback: Option<Function>) -> impl FnMut(f64) -> ControlFlow<()> {
    move |fraction| match callback
        .as_ref()
        .map(|callback| callback.call1(&JsValue::NULL, &fraction.into()))
    {
        Some(Ok(answer)) if answer.as_bool() == Some(false) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    }
}
