//! Walkthroughs, for JavaScript. A walkthrough shows an algorithm in its matrix form, as a sequence
//! of scenes. Its *worksheet* holds the matrices of all the scenes, by id, and can give the
//! arithmetic behind each cell.

use serde::Serialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::{checked_integer, to_state_ids};
use super::convert::{from_js, to_js};
use super::model::WasmModel;
use super::run::WasmRun;
use crate::Result;
use crate::edit::weight::WeightLocation;
use crate::fst::StateId;
use crate::transform::{Total, Trim};
use crate::view::graph::GraphView;
use crate::view::plane::PlaneView;
use crate::view::scene::{self, ClosureView, SceneView};
use crate::view::spectrum::SpectrumView;
use crate::walkthrough::{self, Arithmetic, Walkthrough};

/// A recording of an algorithm in its matrix form, as a sequence of scenes.
#[wasm_bindgen]
pub struct WasmWalkthrough {
    walkthrough: Walkthrough,
    /// The eigenvalue (minimum cycle mean) of each scene, in the walkthrough of eigenvectors. It is
    /// empty in the others.
    eigenvalues: Vec<f64>,
}

impl From<Walkthrough> for WasmWalkthrough {
    fn from(walkthrough: Walkthrough) -> Self {
        Self { walkthrough, eigenvalues: Vec::new() }
    }
}

/// A matrix in one scene of an algorithm.
#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct StepMatrix {
    /// The matrix's name in TeX.
    name: String,
    /// The state id of each row; empty for a single row.
    rows: Vec<StateId>,
    /// The state id of each column; empty for a vector.
    columns: Vec<StateId>,
    /// The cells, row by row.
    values: Vec<Vec<f64>>,
}

/// One scene of an algorithm: a matrix equation with the values of its matrices.
#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct MatrixStep {
    /// The scene's equation in TeX.
    equation: String,
    /// A sentence that explains the scene.
    sentence: String,
    /// The matrices in the equation.
    matrices: Vec<StepMatrix>,
}

/// The details of one cell of a scene's matrix.
#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct CellDetails {
    /// The arithmetic that gives the cell's value.
    arithmetic: Arithmetic,
    /// Where the cell's weight is written in the model's text, if it is a weight of the machine.
    weight_location: Option<WeightLocation>,
    value: f64,
}

#[wasm_bindgen]
impl WasmModel {
    /// Records weight pushing. `destination` says where the machine's total weight goes.
    #[wasm_bindgen(js_name = pushWalkthrough)]
    pub fn push_walkthrough(&self, destination: Ts<Total>) -> Result<WasmWalkthrough> {
        walkthrough::push::walkthrough(&self.fst, from_js(&destination)?).map(Into::into)
    }

    /// Records ε-removal. `trim` says whether states on no complete path are then removed.
    #[wasm_bindgen(js_name = epsilonWalkthrough)]
    pub fn epsilon_walkthrough(&self, trim: bool) -> Result<WasmWalkthrough> {
        let trim = if trim { Trim::Useless } else { Trim::Nothing };
        walkthrough::epsilon::walkthrough(&self.fst, trim).map(Into::into)
    }

    /// Records the computation of Aᵏ, the min-plus power of the weight matrix.
    #[wasm_bindgen(js_name = powerWalkthrough)]
    pub fn power_walkthrough(&self, k: usize) -> Result<WasmWalkthrough> {
        walkthrough::algebra::power(&self.fst, k).map(Into::into)
    }

    /// Records the computation of the closures Γ(A) and Δ(A), which hold all shortest distances.
    #[wasm_bindgen(js_name = closureWalkthrough)]
    pub fn closure_walkthrough(&self) -> Result<WasmWalkthrough> {
        walkthrough::algebra::closures(&self.fst).map(Into::into)
    }

    /// Records the computation of the weight matrix's min-plus eigenvalues and eigenvectors.
    #[wasm_bindgen(js_name = eigenWalkthrough)]
    pub fn eigen_walkthrough(&self) -> Result<WasmWalkthrough> {
        walkthrough::algebra::eigenvectors(&self.fst)
            .map(|(walkthrough, eigenvalues)| WasmWalkthrough { walkthrough, eigenvalues })
    }

    /// Returns the data for drawing a three-state machine in the plane, with the beam `theta`. The
    /// states' costs x are drawn as the point (x₂ − x₁, x₃ − x₁).
    pub fn plane(&self, theta: f64) -> Result<Ts<PlaneView>> {
        to_js(&PlaneView::of(&self.fst, theta, None)?)
    }
}

#[wasm_bindgen]
impl WasmRun {
    /// Records one frame of Viterbi decoding. Frames count from 1.
    #[wasm_bindgen(js_name = frameWalkthrough)]
    pub fn frame_walkthrough(&self, frame: f64) -> Result<WasmWalkthrough> {
        walkthrough::viterbi::walkthrough(&self.inner, checked_integer("The frame", frame, 1)?)
            .map(Into::into)
    }

    /// Records one frame of the forward algorithm. Frames count from 1.
    #[wasm_bindgen(js_name = forwardWalkthrough)]
    pub fn forward_walkthrough(&self, frame: usize) -> Result<WasmWalkthrough> {
        walkthrough::forward::walkthrough(&self.inner, frame).map(Into::into)
    }

    /// Returns the same as `WasmModel.plane`, with a point for each recent frame up to `frame`.
    pub fn plane(&self, frame: usize) -> Result<Ts<PlaneView>> {
        to_js(&PlaneView::of(
            self.inner.fst(),
            self.inner.beam().theta(),
            Some((&self.inner, frame)),
        )?)
    }
}

#[wasm_bindgen]
impl WasmWalkthrough {
    /// Returns the page's view of one scene. An index past the end gives the last scene.
    pub fn scene(&self, index: usize) -> Result<Ts<SceneView>> {
        to_js(&SceneView::of(&self.walkthrough, index))
    }

    /// Returns the graph of each machine that the scenes refer to. Of large machines, only the
    /// surroundings of the states `centres` are included.
    pub fn graphs(&self, centres: &[f64]) -> Result<Vec<Ts<GraphView>>> {
        scene::graphs(&self.walkthrough, &to_state_ids(centres)).iter().map(to_js).collect()
    }

    /// Returns the details of a cell of a worksheet's matrix, or nothing if there is no such cell.
    #[wasm_bindgen(js_name = cellDetails)]
    pub fn cell_details(
        &self,
        matrix_id: usize,
        row: usize,
        column: usize,
    ) -> Result<Option<Ts<CellDetails>>> {
        let worksheet = &self.walkthrough.worksheet;
        let cell = (matrix_id, row, column);
        let details = |arithmetic| CellDetails {
            arithmetic,
            weight_location: worksheet.weight_location(cell),
            value: worksheet[matrix_id].value[(row, column)],
        };
        worksheet.arithmetic(cell).map(|arithmetic| to_js(&details(arithmetic))).transpose()
    }

    /// Returns a state's ε-closure, if the walkthrough is that of ε-removal.
    pub fn closure(&self, state: f64) -> Result<Option<Ts<ClosureView>>> {
        ClosureView::of(&self.walkthrough, state as StateId).as_ref().map(to_js).transpose()
    }

    /// Returns the cost per arc of ever longer paths, with the eigenvalues that it approaches.
    pub fn spectrum(&self) -> Result<Ts<SpectrumView>> {
        to_js(&SpectrumView::of(&self.walkthrough.worksheet.fst, self.eigenvalues.clone())?)
    }

    /// Returns the equation and the matrices of one scene as LaTeX.
    #[wasm_bindgen(js_name = toLatex)]
    pub fn to_latex(&self, index: usize) -> String {
        scene::to_latex(&self.walkthrough, index)
    }

    /// Returns every scene with its matrices in full, for the package.
    #[wasm_bindgen(js_name = matrixSteps)]
    pub fn matrix_steps(&self) -> Result<Vec<Ts<MatrixStep>>> {
        let worksheet = &self.walkthrough.worksheet;
        let state_ids = |axis: &Option<Vec<u32>>| {
            let ids_and_names = axis.iter().flatten().map(|&state| worksheet.id_and_name(state));
            ids_and_names.map(|(id, _)| id).collect()
        };
        let full_matrix = |id| {
            let matrix = &worksheet[id];
            StepMatrix {
                name: matrix.name.clone(),
                rows: state_ids(&matrix.rows),
                columns: state_ids(&matrix.columns),
                values: matrix.value.to_rows(),
            }
        };
        let full_scene = |scene: &walkthrough::Scene| MatrixStep {
            equation: scene.equation.clone(),
            sentence: scene.sentence.clone(),
            matrices: scene.matrices().map(full_matrix).collect(),
        };
        self.walkthrough.scenes.iter().map(|scene| to_js(&full_scene(scene))).collect()
    }
}
