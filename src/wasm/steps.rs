use serde::Serialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::{ids, whole};
use super::convert::{from_js, to_js};
use super::model::WasmModel;
use super::run::WasmRun;
use crate::Result;
use crate::format::edit::Site;
use crate::format::export::matrix_to_latex;
use crate::fst::StateId;
use crate::steps::{self, Arithmetic, Walkthrough};
use crate::transform::{Total, Trim};
use crate::view::graph::GraphView;
use crate::view::plane::PlaneView;
use crate::view::spectrum::SpectrumView;
use crate::view::step::{self, ClosureView, StepView};

#[wasm_bindgen]
pub struct WasmSteps {
    walk: Walkthrough,
    /// For eigenvectors, each step's μ.
    means: Vec<f64>,
}

impl From<Walkthrough> for WasmSteps {
    fn from(walk: Walkthrough) -> Self {
        Self { walk, means: Vec::new() }
    }
}

/// A matrix in one step of an algorithm.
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

/// One step of an algorithm in its closed matrix form.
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
    #[wasm_bindgen(js_name = pushSteps)]
    pub fn push_steps(&self, total: Ts<Total>) -> Result<WasmSteps> {
        steps::push::walkthrough(&self.fst, from_js(&total)?).map(Into::into)
    }

    #[wasm_bindgen(js_name = epsilonSteps)]
    pub fn epsilon_steps(&self, trim: bool) -> Result<WasmSteps> {
        steps::epsilon::walkthrough(&self.fst, if trim { Trim::Useless } else { Trim::Nothing })
            .map(Into::into)
    }

    #[wasm_bindgen(js_name = powerSteps)]
    pub fn power_steps(&self, k: usize) -> Result<WasmSteps> {
        steps::algebra::power(&self.fst, k).map(Into::into)
    }

    #[wasm_bindgen(js_name = closureSteps)]
    pub fn closure_steps(&self) -> Result<WasmSteps> {
        steps::algebra::closures(&self.fst).map(Into::into)
    }

    #[wasm_bindgen(js_name = eigenSteps)]
    pub fn eigen_steps(&self) -> Result<WasmSteps> {
        steps::algebra::eigenvectors(&self.fst).map(|(walk, means)| WasmSteps { walk, means })
    }

    pub fn plane(&self, theta: f64) -> Result<Ts<PlaneView>> {
        to_js(&PlaneView::of(&self.fst, theta, None)?)
    }
}

#[wasm_bindgen]
impl WasmRun {
    #[wasm_bindgen(js_name = frameSteps)]
    pub fn frame_steps(&self, frame: f64) -> Result<WasmSteps> {
        steps::viterbi::walkthrough(&self.0, whole("The frame", frame, 1)?).map(Into::into)
    }

    pub fn plane(&self, frame: usize) -> Result<Ts<PlaneView>> {
        to_js(&PlaneView::of(self.0.fst(), self.0.beam().theta(), Some((&self.0, frame)))?)
    }
}

#[wasm_bindgen]
impl WasmSteps {
    pub fn step(&self, index: usize) -> Result<Ts<StepView>> {
        to_js(&StepView::of(&self.walk, index))
    }

    pub fn graphs(&self, centres: &[f64]) -> Result<Vec<Ts<GraphView>>> {
        step::graphs(&self.walk, &ids(centres)).iter().map(to_js).collect()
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

    /// The matrices of one step.
    #[wasm_bindgen(js_name = toLatex)]
    pub fn to_latex(&self, index: usize) -> String {
        let sheet = &self.walk.sheet;
        let names = |axis: &Option<Vec<u32>>| {
            Vec::from_iter(axis.iter().flatten().map(|&state| sheet.state(state).1))
        };
        let step = &self.walk.steps[index.min(self.walk.steps.len() - 1)];
        let matrices = step.matrices().map(|id| &sheet[id]).map(|entry| {
            matrix_to_latex(&entry.name, &entry.value, &names(&entry.rows), &names(&entry.columns))
        });
        format!(
            "% Needs amsmath and amssymb.\n\\[ {} \\]\n{}",
            step.equation,
            String::from_iter(matrices)
        )
    }

    /// Every step in full, for the package.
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
        let whole_step = |step: &steps::Step| MatrixStep {
            equation: step.equation.clone(),
            sentence: step.sentence.clone(),
            matrices: step.matrices().map(matrix).collect(),
        };
        self.walk.steps.iter().map(|step| to_js(&whole_step(step))).collect()
    }
}
