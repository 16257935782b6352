use serde::Serialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::{ids, whole};
use super::convert::{from_js, to_js};
use super::model::WasmModel;
use super::run::WasmRun;
use crate::Result;
use crate::edit::weight::Site;
use crate::format::export::matrix_to_latex;
use crate::fst::StateId;
use crate::transform::{Total, Trim};
use crate::view::graph::GraphView;
use crate::view::plane::PlaneView;
use crate::view::scene::{self, ClosureView, SceneView};
use crate::view::spectrum::SpectrumView;
use crate::walkthrough::{self, Arithmetic, Walkthrough};

#[wasm_bindgen]
pub struct WasmWalkthrough {
    walk: Walkthrough,
    /// For eigenvectors, each scene's μ.
    means: Vec<f64>,
}

impl From<Walkthrough> for WasmWalkthrough {
    fn from(walk: Walkthrough) -> Self {
        Self { walk, means: Vec::new() }
    }
}

/// A matrix in one scene of an algorithm.
#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct StepMatrix {
    /// TeX.
    name: String,
    /// The state id of each row; empty for a single row.
    rows: Vec<StateId>,
    /// The state id of each column; empty for a vector.
    columns: Vec<StateId>,
    values: Vec<Vec<f64>>,
}

/// One scene of an algorithm in its closed matrix form.
#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct MatrixStep {
    /// TeX.
    equation: String,
    sentence: String,
    matrices: Vec<StepMatrix>,
}

#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Probed {
    arithmetic: Arithmetic,
    /// Where the cell's weight is written, if it is a weight of the machine.
    site: Option<Site>,
    value: f64,
}

#[wasm_bindgen]
impl WasmModel {
    #[wasm_bindgen(js_name = pushWalkthrough)]
    pub fn push_walkthrough(&self, total: Ts<Total>) -> Result<WasmWalkthrough> {
        walkthrough::push::walkthrough(&self.fst, from_js(&total)?).map(Into::into)
    }

    #[wasm_bindgen(js_name = epsilonWalkthrough)]
    pub fn epsilon_walkthrough(&self, trim: bool) -> Result<WasmWalkthrough> {
        walkthrough::epsilon::walkthrough(
            &self.fst,
            if trim { Trim::Useless } else { Trim::Nothing },
        )
        .map(Into::into)
    }

    #[wasm_bindgen(js_name = powerWalkthrough)]
    pub fn power_walkthrough(&self, k: usize) -> Result<WasmWalkthrough> {
        walkthrough::algebra::power(&self.fst, k).map(Into::into)
    }

    #[wasm_bindgen(js_name = closureWalkthrough)]
    pub fn closure_walkthrough(&self) -> Result<WasmWalkthrough> {
        walkthrough::algebra::closures(&self.fst).map(Into::into)
    }

    #[wasm_bindgen(js_name = eigenWalkthrough)]
    pub fn eigen_walkthrough(&self) -> Result<WasmWalkthrough> {
        walkthrough::algebra::eigenvectors(&self.fst)
            .map(|(walk, means)| WasmWalkthrough { walk, means })
    }

    pub fn plane(&self, theta: f64) -> Result<Ts<PlaneView>> {
        to_js(&PlaneView::of(&self.fst, theta, None)?)
    }
}

#[wasm_bindgen]
impl WasmRun {
    #[wasm_bindgen(js_name = frameWalkthrough)]
    pub fn frame_walkthrough(&self, frame: f64) -> Result<WasmWalkthrough> {
        walkthrough::viterbi::walkthrough(&self.0, whole("The frame", frame, 1)?).map(Into::into)
    }

    pub fn plane(&self, frame: usize) -> Result<Ts<PlaneView>> {
        to_js(&PlaneView::of(self.0.fst(), self.0.beam().theta(), Some((&self.0, frame)))?)
    }
}

#[wasm_bindgen]
impl WasmWalkthrough {
    pub fn scene(&self, index: usize) -> Result<Ts<SceneView>> {
        to_js(&SceneView::of(&self.walk, index))
    }

    pub fn graphs(&self, centres: &[f64]) -> Result<Vec<Ts<GraphView>>> {
        scene::graphs(&self.walk, &ids(centres)).iter().map(to_js).collect()
    }

    pub fn probe(&self, entry: usize, row: usize, column: usize) -> Result<Option<Ts<Probed>>> {
        let (sheet, cell) = (&self.walk.sheet, (entry, row, column));
        let probed = |arithmetic| Probed {
            arithmetic,
            site: sheet.site(cell),
            value: sheet[entry].value[(row, column)],
        };
        sheet.arithmetic(cell).map(|arithmetic| to_js(&probed(arithmetic))).transpose()
    }

    pub fn closure(&self, state: f64) -> Result<Option<Ts<ClosureView>>> {
        ClosureView::of(&self.walk, state as StateId).as_ref().map(to_js).transpose()
    }

    pub fn spectrum(&self) -> Result<Ts<SpectrumView>> {
        to_js(&SpectrumView::of(&self.walk.sheet.fst, self.means.clone())?)
    }

    /// The matrices of one scene.
    #[wasm_bindgen(js_name = toLatex)]
    pub fn to_latex(&self, index: usize) -> String {
        let sheet = &self.walk.sheet;
        let names = |axis: &Option<Vec<u32>>| {
            Vec::from_iter(axis.iter().flatten().map(|&state| sheet.state(state).1))
        };
        let scene = &self.walk.scenes[index.min(self.walk.scenes.len() - 1)];
        let matrices = scene.matrices().map(|id| &sheet[id]).map(|entry| {
            matrix_to_latex(&entry.name, &entry.value, &names(&entry.rows), &names(&entry.columns))
        });
        format!(
            "% Needs amsmath and amssymb.\n\\[ {} \\]\n{}",
            scene.equation,
            String::from_iter(matrices)
        )
    }

    /// Every scene in full, for the package.
    pub fn all(&self) -> Result<Vec<Ts<MatrixStep>>> {
        let sheet = &self.walk.sheet;
        let state_ids = |axis: &Option<Vec<u32>>| {
            axis.iter().flatten().map(|&state| sheet.state(state).0).collect()
        };
        let matrix = |id| {
            let entry = &sheet[id];
            StepMatrix {
                name: entry.name.clone(),
                rows: state_ids(&entry.rows),
                columns: state_ids(&entry.columns),
                values: entry.value.to_rows(),
            }
        };
        let whole_scene = |scene: &walkthrough::Scene| MatrixStep {
            equation: scene.equation.clone(),
            sentence: scene.sentence.clone(),
            matrices: scene.matrices().map(matrix).collect(),
        };
        self.walk.scenes.iter().map(|scene| to_js(&whole_scene(scene))).collect()
    }
}
