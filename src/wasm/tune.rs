use std::cell::OnceCell;

use js_sys::Function;
use serde::Serialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::reporter;
use super::convert::{from_js, to_js};
use super::model::{WasmInput, WasmModel};
use super::policy::BeamSettings;
use super::run::WasmRun;
use crate::decode::{Beam, Policy};
use crate::number::short;
use crate::tropical::INF;
use crate::tune::{
    Contest, CostStep, Diagnosis, Exact, Hindsight, Knob, Landscape, Outcome, Standing,
};
use crate::view::hindsight::HindsightTally;
use crate::view::landscape::LandscapeView;
use crate::view::schedule::ScheduleView;
use crate::view::trellis::{Overlay, TrellisView};
use crate::{Error, Result};

#[wasm_bindgen]
pub struct WasmExact {
    exact: Exact,
    hindsight: OnceCell<Result<Hindsight>>,
}

#[wasm_bindgen]
pub struct WasmLandscape {
    landscape: Landscape,
    safe: f64,
    best: Outcome,
    frames: usize,
}

#[wasm_bindgen]
pub struct WasmContest(Contest);

/// The range `from ≤ θ < to`.
#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ThetaRange {
    from: f64,
    to: f64,
}

/// The cost of a decode as a step function of θ.
#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ThetaLandscape {
    /// From 0 to Infinity, with neighbours of equal cost merged.
    steps: Vec<CostStep>,
    /// Every θ from here up gives the unpruned result.
    safe_theta: f64,
    /// Whether every step was found within the budget.
    exact: bool,
    /// Where `steps` only carries on the last cost found. Empty if `exact`.
    sampled: Vec<ThetaRange>,
    /// Where the decode ends with a worse status than the unpruned one.
    failing: Vec<ThetaRange>,
}

#[wasm_bindgen]
impl WasmModel {
    pub fn exact(&self, input: &WasmInput, progress: Option<Function>) -> Result<WasmExact> {
        let run = self.decoder()?.decode_reporting(
            &input.0,
            Policy::default(),
            &mut reporter(progress),
        )?;
        Ok(WasmExact { exact: Exact::of(run), hindsight: OnceCell::new() })
    }

    pub fn contest(&self) -> Result<WasmContest> {
        Ok(WasmContest(Contest::new(self.decoder()?)))
    }
}

#[wasm_bindgen]
impl WasmRun {
    pub fn exact(&self) -> Result<WasmExact> {
        Ok(WasmExact {
            exact: Exact::new(self.0.decoder(), self.0.input())?,
            hindsight: OnceCell::new(),
        })
    }
}

impl WasmExact {
    fn hindsight(&self, delta: f64) -> Result<&Hindsight> {
        if delta.is_nan() || delta < 0.0 {
            return Err(Error::option("δ", "a number from 0 to ∞", short(delta)));
        }
        self.hindsight.get_or_init(|| Hindsight::new(&self.exact)).as_ref().map_err(Error::clone)
    }
}

#[wasm_bindgen]
impl WasmExact {
    #[wasm_bindgen(getter, js_name = safeTheta)]
    pub fn safe_theta(&self) -> f64 {
        self.exact.safe_theta()
    }

    #[wasm_bindgen(getter, js_name = safeKappa)]
    pub fn safe_kappa(&self) -> usize {
        self.exact.safe_kappa()
    }

    pub fn diagnose(&self, run: &WasmRun) -> Result<Ts<Diagnosis>> {
        to_js(&self.exact.diagnose(&run.0))
    }

    /// The ids of a frame's states on paths within `delta` of the best.
    pub fn near(&self, frame: usize, delta: f64) -> Result<Vec<f64>> {
        Ok(self
            .hindsight(delta)?
            .within(frame, delta)
            .map(|state| self.exact.run().fst().id(state) as f64)
            .collect())
    }

    pub fn tally(&self, run: &WasmRun, delta: f64) -> Result<Ts<HindsightTally>> {
        to_js(&HindsightTally::of(&run.0, self.hindsight(delta)?, delta))
    }

    /// The run's trellis, with the path that it lost and, given `delta`, hindsight.
    pub fn trellis(
        &self,
        run: &WasmRun,
        current: usize,
        span: usize,
        rows: usize,
        delta: Option<f64>,
    ) -> Result<Ts<TrellisView>> {
        let hindsight =
            delta.map(|delta| Ok::<_, Error>((self.hindsight(delta)?, delta))).transpose()?;
        let overlay = Overlay { exact: &self.exact, hindsight };
        to_js(&TrellisView::of(&run.0, &run.1, run.window(current, span), rows, Some(overlay))?)
    }

    pub fn schedule(&self, run: &WasmRun, current: usize, span: usize) -> Result<Ts<ScheduleView>> {
        to_js(&ScheduleView::of(&run.0, &self.exact, run.window(current, span)))
    }

    /// `settings` gives whichever of θ and κ does not vary.
    pub fn landscape(&self, knob: Ts<Knob>, settings: Ts<BeamSettings>) -> Result<WasmLandscape> {
        let (run, knob) = (self.exact.run(), from_js(&knob)?);
        Ok(WasmLandscape {
            landscape: Landscape::new(
                run.decoder(),
                run.input(),
                knob,
                from_js(&settings)?.beam()?,
            ),
            safe: if knob == Knob::Theta { self.safe_theta() } else { self.safe_kappa() as f64 },
            best: Outcome::of(run.decoder(), run.input(), Beam::default())?,
            frames: run.num_frames(),
        })
    }
}

#[wasm_bindgen]
impl WasmLandscape {
    #[wasm_bindgen(getter)]
    pub fn spent(&self) -> f64 {
        self.landscape.spent()
    }

    pub fn refine(&mut self, end: f64, budget: f64) -> Result<bool> {
        self.landscape.refine(end, budget)
    }

    pub fn view(&self, end: f64) -> Result<Ts<LandscapeView>> {
        to_js(&LandscapeView::of(&self.landscape, end, self.safe, &self.best, self.frames))
    }

    /// Refines up to the safe θ, above which the cost cannot change.
    pub fn costs(&mut self, budget: f64) -> Result<Ts<ThetaLandscape>> {
        if budget.is_nan() || budget <= 0.0 {
            return Err(Error::option("The budget", "a number above 0", short(budget)));
        }
        self.landscape.refine(self.safe, budget)?;
        let unknown = self.landscape.unknown(self.safe).filter(|&(from, _)| from < self.safe);
        let sampled =
            Vec::from_iter(unknown.map(|(from, to)| ThetaRange { from, to: to.min(self.safe) }));
        let fails = |plateau: &crate::tune::Plateau| plateau.outcome.loss(&self.best) == INF;
        let runs = self
            .landscape
            .plateaus()
            .chunk_by(|a, b| fails(a) == fails(b))
            .filter(|run| fails(&run[0]));
        to_js(&ThetaLandscape {
            steps: self.landscape.cost_steps(self.safe, self.best.cost),
            safe_theta: self.safe,
            exact: sampled.is_empty(),
            sampled,
            failing: runs
                .map(|run| ThetaRange { from: run[0].from, to: run[run.len() - 1].to })
                .collect(),
        })
    }
}

#[wasm_bindgen]
impl WasmContest {
    pub fn enter(&mut self, model: &WasmModel, settings: Ts<BeamSettings>) -> Result<()> {
        self.0.enter(model.decoder()?, from_js(&settings)?.policy()?);
        Ok(())
    }

    pub fn run(&mut self, input: &WasmInput) -> Result<()> {
        self.0.run(&input.0)
    }

    pub fn standings(&self) -> Result<Vec<Ts<Standing>>> {
        self.0.standings().iter().map(to_js).collect()
    }
}
