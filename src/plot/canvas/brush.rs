//! A canvas's colours and type. Each is set only to change it, from a string that was made once.

use std::cell::RefCell;

use plotters_backend::{BackendColor, BackendTextStyle};
use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;

#[wasm_bindgen]
extern "C" {
    /// web-sys has these only for Rust's strings, which are converted anew each time.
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

/// A value of a setting. There is one family of type, so size and weight tell fonts apart.
#[derive(Clone, Copy, PartialEq)]
enum Key {
    Colour((u8, u8, u8), f64),
    Font(f64, u8),
    Align(u8),
}

/// A gliding cursor fades through ever new colours.
const MOST_REMEMBERED: usize = 128;

thread_local! {
    static STRINGS: RefCell<Vec<(Key, JsValue)>> = const { RefCell::new(Vec::new()) };
}

/// Calls `set` with the key's string, unless `held` is that key already.
fn change(held: &mut Option<Key>, key: Key, spell: &dyn Fn() -> String, set: &dyn Fn(&JsValue)) {
    if held.replace(key) == Some(key) {
        return;
    }
    STRINGS.with_borrow_mut(|strings| match strings.iter().find(|(known, _)| *known == key) {
        Some((_, string)) => set(string),
        None => {
            let string = JsValue::from(spell());
            set(&string);
            if strings.len() == MOST_REMEMBERED {
                strings.clear();
            }
            strings.push((key, string));
        }
    });
}

fn change_colour(held: &mut Option<Key>, colour: BackendColor, set: &dyn Fn(&JsValue)) {
    let BackendColor { rgb: rgb @ (red, green, blue), alpha } = colour;
    change(held, Key::Colour(rgb, alpha), &|| format!("rgba({red},{green},{blue},{alpha})"), set);
}

pub struct Brush {
    context: CanvasRenderingContext2d,
    fill: Option<Key>,
    stroke: Option<Key>,
    font: Option<Key>,
    align: Option<Key>,
}

impl Brush {
    /// It assumes nothing of what the context is set to.
    pub fn new(context: &CanvasRenderingContext2d) -> Self {
        Self { context: context.clone(), fill: None, stroke: None, font: None, align: None }
    }

    pub fn set_fill(&mut self, colour: BackendColor) {
        let settings: &Settings = self.context.unchecked_ref();
        change_colour(&mut self.fill, colour, &|string| settings.set_fill(string));
    }

    pub fn set_stroke(&mut self, colour: BackendColor, width: u32) {
        let settings: &Settings = self.context.unchecked_ref();
        change_colour(&mut self.stroke, colour, &|string| settings.set_stroke(string));
        self.context.set_line_width(width.into());
    }

    /// Text is always centred vertically on its point.
    pub fn set_type(&mut self, style: &impl BackendTextStyle) {
        self.set_fill(style.color());
        if self.font.is_none() {
            self.context.set_text_baseline("middle");
        }
        let settings: &Settings = self.context.unchecked_ref();
        let (size, weight, side) = (style.size(), style.style(), style.anchor().h_pos as u8);
        let font = || format!("{} {size}px {}", weight.as_str(), style.family().as_str());
        let key = Key::Font(size, weight as u8);
        change(&mut self.font, key, &font, &|string| settings.set_font(string));
        let align = || ["left", "right", "center"][usize::from(side)].into();
        change(&mut self.align, Key::Align(side), &align, &|string| settings.set_align(string));
    }
}
