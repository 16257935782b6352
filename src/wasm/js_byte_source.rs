//! A file that stays in JavaScript, and that the core reads a chunk at a time through a callback.

use std::borrow::Cow;
use std::ops::Range;

use js_sys::{Function, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;

use crate::format::ByteSource;
use crate::{Error, Result};

/// A [`ByteSource`] whose bytes come from a JavaScript function.
#[derive(Debug)]
pub(super) struct JsByteSource {
    /// The file's size in bytes.
    pub size: u64,
    /// A function that takes a start and an end offset, and returns those bytes as a `Uint8Array`.
    pub read: Function,
}

impl ByteSource for JsByteSource {
    fn size(&self) -> u64 {
        self.size
    }

    fn fetch(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>> {
        let [start, end] = [range.start, range.end].map(|offset| JsValue::from(offset as f64));
        match self.read.call2(&JsValue::NULL, &start, &end) {
            Ok(bytes) => Ok(bytes.unchecked_into::<Uint8Array>().to_vec().into()),
            Err(thrown) => {
                let message =
                    Reflect::get(&thrown, &"message".into()).ok().and_then(|text| text.as_string());
                Err(Error::Mismatch(format!(
                    "The file could not be read: {}",
                    message.unwrap_or_default()
                )))
            }
        }
    }
}
