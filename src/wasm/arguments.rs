//! Numbers and callbacks from JavaScript.

use std::ops::ControlFlow;

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::fst::{LARGEST_ID, StateId};
use crate::number::short;
use crate::{Error, Result};

pub fn ids(numbers: &[f64]) -> Vec<StateId> {
    numbers.iter().map(|&id| id as StateId).collect()
}

/// wasm-bindgen would wrap −1, and cut 1.5 or 2³² short, without a word.
pub fn whole(name: &'static str, value: f64, least: usize) -> Result<usize> {
    if value > usize::MAX as f64 {
        let range = format!("a whole number from {least} to {}", usize::MAX);
        return Err(Error::option(name, range, short(value)));
    }
    bound(name, value, least)
}

/// A whole number that counts are only compared with. Past any count, all such numbers mean the same.
pub fn bound(name: &'static str, value: f64, least: usize) -> Result<usize> {
    if value >= least as f64 && value.fract() == 0.0 {
        return Ok(value as usize);
    }
    Err(Error::option(name, format!("a whole number from {least} up"), short(value)))
}

pub fn state_id(value: f64) -> Result<StateId> {
    if (0.0..=LARGEST_ID as f64).contains(&value) && value.fract() == 0.0 {
        return Ok(value as StateId);
    }
    Err(Error::option("A state", "a whole number from 0 to 2⁵³ − 1", short(value)))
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

/// Tells JavaScript the share done, and stops if it answers `false`.
pub fn listener(callback: Option<Function>) -> impl FnMut(f64) -> ControlFlow<()> {
    move |share| match callback
        .as_ref()
        .map(|callback| callback.call1(&JsValue::NULL, &share.into()))
    {
        Some(Ok(answer)) if answer.as_bool() == Some(false) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    }
}
