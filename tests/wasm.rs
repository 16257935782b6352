//! The core compiled to WebAssembly, in a browser: the boundary, and the canvas.
#![cfg(all(target_arch = "wasm32", feature = "wasm-engine", feature = "wasm-figures"))]

#[path = "core/support/fast_operations.rs"]
mod fast_operations;
#[path = "core/support/fast_paths.rs"]
mod fast_paths;

use js_sys::{JSON, Reflect};
use tropiscope::wasm::{WasmModel, draw_figure, set_memory_budget};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

wasm_bindgen_test_configure!(run_in_browser);

fn json<T: Tsify>(text: &str) -> Ts<T> {
    Ts::new_unchecked(JSON::parse(text).unwrap())
}

fn get(object: &JsValue, key: &str) -> JsValue {
    Reflect::get(object, &key.into()).unwrap()
}

fn read(text: &str) -> tropiscope::Result<WasmModel> {
    WasmModel::read(text.as_bytes(), None, None, json("{}"))
}

#[wasm_bindgen_test]
fn an_error_crosses_with_its_code_and_line() {
    let error = JsValue::from(read("0 1 a a 1\n1 heavy").err().unwrap());
    assert!(error.is_instance_of::<js_sys::Error>());
    assert_eq!((get(&error, "code"), get(&error, "line")), ("syntax".into(), 2.into()));
}

#[wasm_bindgen_test]
fn an_undefined_metric_crosses_as_null() {
    let model = read("0 1 a a 0.57\n0 2 a a 0.86\n0 3 a a 0.72").unwrap();
    let input = model.symbol_input(vec!["a".into()]).unwrap();
    let nu = |settings| {
        get(
            &model.decode(&input, json(settings), None).unwrap().frame(1.0).unwrap().js_value(),
            "nu",
        )
    };
    assert!(nu(r#"{"theta": 1}"#).is_null());
    assert!((nu(r#"{"theta": 2}"#).as_f64().unwrap() + 0.887173865).abs() < 1e-9);
}

#[wasm_bindgen_test]
fn all_traces_share_one_budget() {
    let loops = String::from_iter((0..1000).map(|s| format!("0 {s} a a 1\n{s} {s} a a 1\n")));
    let model = read(&loops).unwrap();
    // Each unpruned run holds 16 MB, in blocks that double.
    let input = model.symbol_input(vec!["a".into(); 1000]).unwrap();
    let decode = || model.decode(&input, json("{}"), None);
    set_memory_budget(40 << 20);
    let (first, _second) = (decode().unwrap(), decode().unwrap());
    let refusal = decode().err().map(|error| error.code());
    drop(first);
    let has_room_again = decode().is_ok();
    set_memory_budget(usize::MAX);
    assert_eq!((refusal, has_room_again), (Some("memory-budget"), true));
}

/// The number of pixels in the survivors' colour on a canvas `scale` times the figure's size.
fn survivor_pixels(sides: usize, scale: u32) -> usize {
    let document = web_sys::window().unwrap().document().unwrap();
    let canvas: HtmlCanvasElement = document.create_element("canvas").unwrap().unchecked_into();
    canvas.set_width(300 * scale);
    canvas.set_height(240 * scale);
    let side = |state| {
        format!(
            r#"{{"state": {state}, "name": "{state}", "cost": 0.5, "slack": 2, "fate": "survives"}}"#
        )
    };
    let sides = Vec::from_iter((0..sides).map(side)).join(",");
    let figure =
        format!(r#"{{"polytope": {{"sides": [{sides}], "eta": 2.5, "yaw": 0.5, "pitch": 0.3}}}}"#);
    let greys = ["ink", "muted", "grid", "pruned", "path", "lost", "changed", "focus"]
        .map(|name| format!(r#""{name}": [0, 0, 0, 1]"#));
    let theme = format!(
        r#"{{"paper": [255, 255, 255, 1], "survivor": [0, 0, 255, 1], {}}}"#,
        greys.join(",")
    );
    let surface = format!(r#"{{"width": 300, "height": 240, "focus": [], "theme": {theme}}}"#);
    draw_figure(canvas.clone(), json(&figure), json(&surface)).unwrap();
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d").unwrap().unwrap().unchecked_into();
    let image =
        context.get_image_data(0.0, 0.0, canvas.width().into(), canvas.height().into()).unwrap();
    image.data().chunks(4).filter(|pixel| pixel[2].saturating_sub(pixel[0]) > 20).count()
}

#[wasm_bindgen_test]
fn the_polytope_is_drawn_at_the_canvas_resolution() {
    assert_eq!(survivor_pixels(0, 1), 0);
    assert!(survivor_pixels(1, 1) > 300);
    assert!(survivor_pixels(2, 1) > 5 * survivor_pixels(1, 1));
    let ratio = survivor_pixels(3, 2) as f64 / survivor_pixels(3, 1) as f64;
    assert!((3.6..4.4).contains(&ratio), "{ratio}");
}

#[wasm_bindgen_test]
fn fast_paths_match_the_plain_ones_with_simd() {
    (0..300).for_each(fast_paths::check_decoder);
    (0..40).for_each(fast_paths::check_matrices);
    (0..100).for_each(fast_operations::check);
    fast_operations::check_large();
}
