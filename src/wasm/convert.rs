//! Converts values and errors between Rust and JavaScript.

use js_sys::Reflect;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::{Error, Result};

/// Makes a JavaScript `Error` named `TropiscopeError`, with the error's code and details as
/// properties.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        thrown.set_name("TropiscopeError");
        // Setting a property of a new object cannot fail.
        let set = |key: &str, value: JsValue| drop(Reflect::set(&thrown, &key.into(), &value));
        set("code", error.code().into());
        if let Some(line) = error.line() {
            set("line", line.into());
        }
        match &error {
            Error::NegativeCycle(cycle) => set("cycle", to_untyped_js(cycle)),
            Error::NotDeterminizable { cycles, .. } => set("cycles", to_untyped_js(cycles)),
            Error::TwoOutputs { input, outputs } => {
                set("input", to_untyped_js(input));
                set("outputs", to_untyped_js(outputs));
            }
            _ => {}
        }
        thrown.into()
    }
}

/// Converts a value that has no TypeScript type, or returns `undefined` if that fails.
fn to_untyped_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_or_default()
}

/// Converts a Rust value to a JavaScript value of the matching TypeScript type.
pub fn to_js<T: Tsify + Serialize>(value: &T) -> Result<Ts<T>> {
    Ts::from_rust(value).map_err(|error| Error::Unsupported(error.to_string()))
}

/// Converts a JavaScript value to a Rust value, or returns an error if it has the wrong shape.
pub fn from_js<T: Tsify + DeserializeOwned>(value: &Ts<T>) -> Result<T>
where
    T::JsType: Clone,
{
    serde_wasm_bindgen::from_value(value.js_value()).map_err(|error| {
        let problem = error.to_string().replace("Error: ", "");
        Error::invalid_option("The options", "valid", format!("these: {problem}"))
    })
}
