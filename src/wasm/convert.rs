//! Values and errors across the boundary.

use js_sys::Reflect;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::{Error, Result};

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
            Error::NegativeCycle(cycle) => set("cycle", plain(cycle)),
            Error::NotDeterminizable { cycles, .. } => set("cycles", plain(cycles)),
            Error::TwoOutputs { input, outputs } => {
                set("input", plain(input));
                set("outputs", plain(outputs));
            }
            _ => {}
        }
        thrown.into()
    }
}

fn plain(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_or_default()
}

pub fn to_js<T: Tsify + Serialize>(value: &T) -> Result<Ts<T>> {
    Ts::from_rust(value).map_err(|error| Error::Unsupported(error.to_string()))
}

pub fn from_js<T: Tsify + DeserializeOwned>(value: &Ts<T>) -> Result<T>
where
    T::JsType: Clone,
{
    serde_wasm_bindgen::from_value(value.js_value()).map_err(|error| {
        let found = error.to_string().replace("Error: ", "");
        Error::option("The options", "valid", format!("these: {found}"))
    })
}
