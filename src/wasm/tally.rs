//! Adding up a sweep. The page does so on its main thread, where its workers' results meet.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use crate::Result;
#[cfg(feature = "wasm-figures")]
use crate::tune::test_set::UtteranceRow;
use crate::tune::test_set::{Measured, SweepPlan, SweepSummary, Tally};

#[wasm_bindgen]
pub struct WasmTally(Tally);

#[wasm_bindgen]
impl WasmTally {
    /// `controlled` has 1 for each curve with a controller, and 0 for each without.
    #[wasm_bindgen(constructor)]
    pub fn new(plan: Ts<SweepPlan>, controlled: &[u8]) -> Result<Self> {
        Ok(Self(Tally::new(from_js(&plan)?, controlled.iter().map(|&flag| flag != 0).collect())))
    }

    pub fn add(&mut self, place: usize, measured: Ts<Measured>) -> Result<()> {
        self.0.add(place, from_js(&measured)?);
        Ok(())
    }

    pub fn skip(&mut self, place: usize, reason: String) {
        self.0.skip(place, reason);
    }

    pub fn summary(&self) -> Result<Ts<SweepSummary>> {
        to_js(&self.0.summary())
    }
}

#[cfg(feature = "wasm-figures")]
#[wasm_bindgen]
impl WasmTally {
    pub fn utterances(&self, value: usize) -> Result<Vec<Ts<UtteranceRow>>> {
        self.0.utterances(value).iter().map(to_js).collect()
    }

    #[wasm_bindgen(js_name = curvesCsv)]
    pub fn curves_csv(&self, names: Vec<String>) -> String {
        self.0.curves_csv(&names)
    }

    #[wasm_bindgen(js_name = utterancesCsv)]
    pub fn utterances_csv(&self) -> String {
        self.0.utterances_csv()
    }
}
