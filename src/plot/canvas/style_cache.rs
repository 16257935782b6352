//! Sets a canvas's colours and font, skipping the calls that would change nothing.
//!
//! Passing a string from Rust to JavaScript is slow, so each CSS string is converted once and then
//! cached.

use std::cell::RefCell;

use plotters_backend::{BackendColor, BackendTextStyle};
use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;

#[wasm_bindgen]
extern "C" {
    /// A canvas context whose setters take JavaScript strings. The setters of web-sys take only
    /// Rust strings, which are converted again on every call.
    type Settings;
    #[wasm_bindgen(method, setter = fillStyle)]
    fn set_fill(this: &Settings, value: &JsValue);
    #[wasm_bindgen(method, setter = strokeStyle)]
    fn set_stroke(this: &Settings, value: &JsValue);
    #[wasm_bindgen(method, setter = font)]
    fn set_font(this: &Settings, value: &JsValue);
    #[wasm_bindgen(method, setter = textAlign)]
    fn set_align(this: &Settings, value: &JsValue);
}

/// The value of a setting, and the key of its cached string. There is only one font family, so size
/// and weight identify a font.
#[derive(Clone, Copy, PartialEq)]
enum Key {
    Colour((u8, u8, u8), f64),
    Font(f64, u8),
    Align(u8),
}

/// The most strings in the cache. An animation fades through ever new colours, so the cache would
/// otherwise grow without limit.
const MAX_CACHED_STRINGS: usize = 128;

thread_local! {
    /// The JavaScript string of each key.
    static STRINGS: RefCell<Vec<(Key, JsValue)>> = const { RefCell::new(Vec::new()) };
}

/// Calls `set` with the string for `key`, unless `current` already is that key. `to_css` makes the
/// string if it is not in the cache.
fn set_if_changed(
    current: &mut Option<Key>,
    key: Key,
    to_css: &dyn Fn() -> String,
    set: &dyn Fn(&JsValue),
) {
    if current.replace(key) == Some(key) {
        return;
    }
    STRINGS.with_borrow_mut(|strings| match strings.iter().find(|(cached, _)| *cached == key) {
        Some((_, string)) => set(string),
        None => {
            let string = JsValue::from(to_css());
            set(&string);
            if strings.len() == MAX_CACHED_STRINGS {
                strings.clear();
            }
            strings.push((key, string));
        }
    });
}

fn set_colour_if_changed(current: &mut Option<Key>, colour: BackendColor, set: &dyn Fn(&JsValue)) {
    let BackendColor { rgb: rgb @ (red, green, blue), alpha } = colour;
    set_if_changed(
        current,
        Key::Colour(rgb, alpha),
        &|| format!("rgba({red},{green},{blue},{alpha})"),
        set,
    );
}

/// A canvas context, with the last value given to each setting. `None` means that the value is
/// unknown.
pub struct StyleCache {
    context: CanvasRenderingContext2d,
    fill: Option<Key>,
    stroke: Option<Key>,
    font: Option<Key>,
    align: Option<Key>,
}

impl StyleCache {
    /// Returns a cache that assumes nothing about the context's settings.
    pub fn new(context: &CanvasRenderingContext2d) -> Self {
        Self { context: context.clone(), fill: None, stroke: None, font: None, align: None }
    }

    pub fn set_fill(&mut self, colour: BackendColor) {
        let settings: &Settings = self.context.unchecked_ref();
        set_colour_if_changed(&mut self.fill, colour, &|string| settings.set_fill(string));
    }

    pub fn set_stroke(&mut self, colour: BackendColor, width: u32) {
        let settings: &Settings = self.context.unchecked_ref();
        set_colour_if_changed(&mut self.stroke, colour, &|string| settings.set_stroke(string));
        self.context.set_line_width(width.into());
    }

    /// Sets the colour, font and alignment of text. Text is always centred vertically on its anchor
    /// point.
    pub fn set_text_style(&mut self, style: &impl BackendTextStyle) {
        self.set_fill(style.color());
        // The baseline never changes, so it is set only with the first font.
        if self.font.is_none() {
            self.context.set_text_baseline("middle");
        }
        let settings: &Settings = self.context.unchecked_ref();
        let size = style.size();
        let weight = style.style();
        let alignment = style.anchor().h_pos as u8;
        let font = || format!("{} {size}px {}", weight.as_str(), style.family().as_str());
        let key = Key::Font(size, weight as u8);
        set_if_changed(&mut self.font, key, &font, &|string| settings.set_font(string));
        // The order is that of the variants of plotters' `HPos`.
        let align = || ["left", "right", "center"][usize::from(alignment)].into();
        set_if_changed(&mut self.align, Key::Align(alignment), &align, &|string| {
            settings.set_align(string)
        });
    }
}
