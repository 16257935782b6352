//! The walkthroughs of composition, determinization and minimization, for JavaScript. Each is a
//! construction: a sequence of scenes that shows the result being built.

use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::progress_reporter;
use super::convert::to_js;
use super::model::WasmModel;
use crate::Result;
use crate::view::graph::GraphView;
use crate::walkthrough::construction::{
    Construction, ConstructionScene, compose, determinize, minimize,
};

/// A recording of an algorithm that builds a machine, as a sequence of scenes.
#[wasm_bindgen]
pub struct WasmConstruction(Construction);

#[wasm_bindgen]
impl WasmModel {
    /// Records the composition of this machine with `second`.
    pub fn composition(&self, second: &Self) -> Result<WasmConstruction> {
        compose::construction(&self.fst, &second.fst).map(WasmConstruction)
    }

    /// Records the determinization of this machine. A state is pruned from a subset if its residual
    /// weight is above `theta`. `progress` receives the fraction of work done.
    pub fn determinization(
        &self,
        theta: f64,
        progress: Option<Function>,
    ) -> Result<WasmConstruction> {
        determinize::construction(&self.fst, theta, &mut progress_reporter(progress))
            .map(WasmConstruction)
    }

    /// Records the minimization of this machine.
    pub fn minimization(&self) -> Result<WasmConstruction> {
        minimize::construction(&self.fst).map(WasmConstruction)
    }
}

#[wasm_bindgen]
impl WasmConstruction {
    /// The index of the last scene.
    #[wasm_bindgen(getter, js_name = lastScene)]
    pub fn last_scene(&self) -> usize {
        self.0.scenes.len() - 1
    }

    /// Returns one scene. An index past the end gives the last scene.
    pub fn scene(&self, index: usize) -> Result<Ts<ConstructionScene>> {
        to_js(&self.0.scenes[index.min(self.last_scene())])
    }

    /// Returns the graph of each machine that the scenes refer to, with any notes on its states.
    pub fn graphs(&self) -> Result<Vec<Ts<GraphView>>> {
        self.0
            .machines
            .iter()
            .map(|machine| to_js(&GraphView::with_notes(&machine.fst, &machine.notes)))
            .collect()
    }
}
