//! Lets JavaScript ask a run for what its lattice holds: the sums over its paths, its alternatives, its word
//! lattice and the cause of a word error.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::saturating_integer;
use super::convert::{from_js, to_js};
use super::model::{WasmInput, WasmModel};
use super::run::{WasmRun, topology_and_lexicon};
use crate::Result;
use crate::format::FstOrHmm;
use crate::fst::StateId;
use crate::lattice::{
    Alternative, DEFAULT_DELTA, Lattice, Sums, TimedWord, alternatives, best_path, timed_words,
    word_lattice,
};
use crate::tropical::INF;
use crate::tune::scoring::Scoring;
use crate::tune::transcript::Transcript;
use crate::view::all_paths::{PosteriorMarks, TotalView, WideTotal};
use crate::view::word_verdict::WordVerdict;

/// The most arcs in a word lattice, unless the caller wants fewer.
const MAX_WORD_ARCS: usize = 200_000;

/// The sums over all the paths of a run.
#[wasm_bindgen]
pub struct WasmSums {
    sums: Sums,
    warnings: Vec<String>,
}

/// A run's best different outputs, with their paths.
#[wasm_bindgen]
pub struct WasmAlternatives {
    alternatives: Vec<Alternative>,
    warnings: Vec<String>,
}

#[wasm_bindgen]
impl WasmModel {
    /// Returns the total of a decode that prunes nothing, or very little.
    #[wasm_bindgen(js_name = wideTotal)]
    pub fn wide_total(&self, input: &WasmInput) -> Result<Ts<WideTotal>> {
        to_js(&WideTotal::of(self.decoder()?, &input.inner)?)
    }
}

#[wasm_bindgen]
impl WasmRun {
    /// Runs the forward and the backward algorithm over the run's paths.
    pub fn sums(&self) -> Result<WasmSums> {
        let mut warnings = Vec::new();
        let sums = Sums::new(Lattice::new(&self.inner.search()?, INF, &mut warnings)?)?;
        Ok(WasmSums { sums, warnings })
    }

    /// Finds the `count` cheapest paths that have different outputs.
    pub fn alternatives(&self, count: f64) -> Result<WasmAlternatives> {
        let (count, mut warnings) =
            (saturating_integer("The number of alternatives", count, 0)?, Vec::new());
        Ok(WasmAlternatives {
            alternatives: alternatives(&self.inner.search()?, count, &mut warnings)?,
            warnings,
        })
    }

    /// Returns the word lattice of width `delta`. Its warnings say whether it was narrowed.
    #[wasm_bindgen(js_name = wordLattice)]
    pub fn word_lattice(&self, delta: Option<f64>, max_arcs: Option<usize>) -> Result<WasmModel> {
        let mut warnings = Vec::new();
        let lattice =
            Lattice::new(&self.inner.search()?, delta.unwrap_or(DEFAULT_DELTA), &mut warnings)?;
        let fst = word_lattice(&lattice, max_arcs.unwrap_or(MAX_WORD_ARCS), &mut warnings)?;
        Ok(FstOrHmm::Fst(fst.with_warnings(warnings.pop())).into())
    }

    /// Explains the error in the pair with this index, among those that `alignWords` returns. The call frees
    /// `topology` and `lexicon`, which are as for `wordSpans`.
    #[wasm_bindgen(js_name = wordVerdict)]
    pub fn word_verdict(
        &self,
        words: Vec<String>,
        scoring: Ts<Scoring>,
        index: usize,
        topology: Option<WasmModel>,
        lexicon: Option<WasmModel>,
    ) -> Result<Ts<WordVerdict>> {
        let transcript = Transcript::new(self.inner.fst().outputs(), &words, &from_js(&scoring)?);
        to_js(&WordVerdict::new(
            &self.inner.search()?,
            &transcript,
            index,
            topology_and_lexicon(&topology, &lexicon),
        )?)
    }
}

#[wasm_bindgen]
impl WasmSums {
    /// The cost of all the paths together.
    #[wasm_bindgen(getter)]
    pub fn total(&self) -> f64 {
        self.sums.total
    }

    /// A message if the lattice was narrowed.
    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    /// Returns the posterior of the state with this id in a frame.
    pub fn posterior(&self, frame: usize, id: f64) -> f64 {
        let posteriors = self.sums.posteriors(frame);
        posteriors
            .into_iter()
            .find(|&(state, _)| state == id as StateId)
            .map_or(0.0, |(_, share)| share)
    }

    /// Returns the words of the best path of `run`, whose sums these are. The call frees `topology` and
    /// `lexicon`, which are as for `WasmRun.wordSpans`.
    pub fn words(
        &self,
        run: &WasmRun,
        topology: Option<WasmModel>,
        lexicon: Option<WasmModel>,
    ) -> Result<Vec<Ts<TimedWord>>> {
        let Some(best) = best_path(&run.inner.search()?)? else { return Ok(Vec::new()) };
        timed_words(&self.sums, &best.path, topology_and_lexicon(&topology, &lexicon))
            .iter()
            .map(to_js)
            .collect()
    }

    /// Compares the total with the best path of `run`, and with the total of a wide decode.
    pub fn view(&self, run: &WasmRun, wide: Option<Ts<WideTotal>>) -> Result<Ts<TotalView>> {
        to_js(&TotalView::new(&run.inner, &self.sums, wide.as_ref().map(from_js).transpose()?))
    }

    /// Returns the posteriors of `span` frames around the frame `current`, and the path of the alternative
    /// with the index `chosen`.
    pub fn marks(
        &self,
        run: &WasmRun,
        alternatives: &WasmAlternatives,
        chosen: Option<usize>,
        current: usize,
        span: usize,
    ) -> Result<Ts<PosteriorMarks>> {
        let path =
            chosen.and_then(|index| alternatives.alternatives.get(index)).map(|found| &found.path);
        to_js(&PosteriorMarks::new(&self.sums, path, run.window(current, span)))
    }
}

#[wasm_bindgen]
impl WasmAlternatives {
    /// Returns the alternatives, cheapest first.
    pub fn list(&self) -> Result<Vec<Ts<Alternative>>> {
        self.alternatives.iter().map(to_js).collect()
    }

    /// A message if there may be more alternatives than were found.
    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }
}
