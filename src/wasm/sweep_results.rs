//! JavaScript bindings that add up the utterances of a sweep over a test set. The sweep's *plan*
//! lists the values of θ, κ or the acoustic scale to try. A *curve* is a machine, perhaps with a
//! controller that picks θ in each frame, and is decoded at every one of those values. Only the
//! first curve, the machine that the user is looking at, keeps each utterance's decoded words, so
//! the tables of utterances cover only that curve.
//!
//! Both WebAssembly modules have this class. The npm package uses the one from `wasm-engine`. The
//! page collects its workers' results on its main thread, whose module is `wasm-figures`. Only the
//! page shows utterances and writes CSV, so those methods are left out of the package's module.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use crate::Result;
#[cfg(feature = "wasm-figures")]
use crate::tune::test_set::UtteranceRow;
use crate::tune::test_set::{SweepPlan, SweepResults, SweepSummary, UtteranceResult};

/// The results of a sweep for each utterance that has been measured so far.
#[wasm_bindgen]
pub struct WasmSweepResults(SweepResults);

#[wasm_bindgen]
impl WasmSweepResults {
    /// Starts with no utterances. `has_controller` holds 1 for each curve that has a controller,
    /// and 0 for each curve that has none, because wasm-bindgen cannot pass a slice of booleans.
    #[wasm_bindgen(constructor)]
    pub fn new(plan: Ts<SweepPlan>, has_controller: &[u8]) -> Result<Self> {
        let has_controller = has_controller.iter().map(|&flag| flag != 0).collect();
        Ok(Self(SweepResults::new(from_js(&plan)?, has_controller)))
    }

    /// Records the result of the utterance that has this index in the set.
    pub fn add(&mut self, index: usize, result: Ts<UtteranceResult>) -> Result<()> {
        self.0.add(index, from_js(&result)?);
        Ok(())
    }

    /// Records that an utterance could not be measured, with the error message that says why.
    pub fn skip(&mut self, index: usize, message: String) {
        self.0.skip(index, message);
    }

    /// Returns the totals of each curve at each value, over the utterances recorded so far.
    pub fn summary(&self) -> Result<Ts<SweepSummary>> {
        to_js(&self.0.summary())
    }
}

#[cfg(feature = "wasm-figures")]
#[wasm_bindgen]
impl WasmSweepResults {
    /// Returns the first curve's row for each utterance, at the plan's value with this index.
    pub fn utterances(&self, value_index: usize) -> Result<Vec<Ts<UtteranceRow>>> {
        self.0.utterance_rows(value_index).iter().map(to_js).collect()
    }

    /// Returns CSV with a row for each curve and each value.
    #[wasm_bindgen(js_name = curvesCsv)]
    pub fn curves_csv(&self, curve_names: Vec<String>) -> String {
        self.0.curves_csv(&curve_names)
    }

    /// Returns CSV for the first curve, with a row for each value and each utterance.
    #[wasm_bindgen(js_name = utterancesCsv)]
    pub fn utterances_csv(&self) -> String {
        self.0.utterances_csv()
    }
}
