use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::reporter;
use super::convert::to_js;
use super::model::WasmModel;
use crate::Result;
use crate::view::graph::GraphView;
use crate::walkthrough::construction::{
    Construction, ConstructionScene, compose, determinize, minimize,
};

#[wasm_bindgen]
pub struct WasmConstruction(Construction);

#[wasm_bindgen]
impl WasmModel {
    pub fn composition(&self, second: &Self) -> Result<WasmConstruction> {
        compose::construction(&self.fst, &second.fst).map(WasmConstruction)
    }

    pub fn determinization(
        &self,
        theta: f64,
        progress: Option<Function>,
    ) -> Result<WasmConstruction> {
        determinize::construction(&self.fst, theta, &mut reporter(progress)).map(WasmConstruction)
    }

    pub fn minimization(&self) -> Result<WasmConstruction> {
        minimize::construction(&self.fst).map(WasmConstruction)
    }
}

#[wasm_bindgen]
impl WasmConstruction {
    #[wasm_bindgen(getter, js_name = lastScene)]
    pub fn last_scene(&self) -> usize {
        self.0.scenes.len() - 1
    }

    /// An index past the end gives the last.
    pub fn scene(&self, index: usize) -> Result<Ts<ConstructionScene>> {
        to_js(&self.0.scenes[index.min(self.last_scene())])
    }

    pub fn graphs(&self) -> Result<Vec<Ts<GraphView>>> {
        self.0
            .machines
            .iter()
            .map(|drawn| to_js(&GraphView::noted(&drawn.fst, &drawn.notes)))
            .collect()
    }
}
