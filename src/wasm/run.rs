//! Lets JavaScript decode an input, and ask the resulting run for its results and views.
//!
//! The decoder prunes with a beam θ and a max-active limit κ. States that are not pruned are
//! survivors. A *view* is the data that one of the page's panels draws.

use js_sys::Function;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::arguments::{checked_integer, progress_reporter, to_state_ids};
use super::convert::{from_js, to_js};
use super::model::{WasmInput, WasmModel};
use super::policy::BeamSettings;
use crate::Result;
use crate::decode::phone_spans::phone_spans;
use crate::decode::word_spans::{WordSpan, word_spans};
use crate::decode::{Cause, Fate, Run, Status, Transcription};
use crate::format::FstOrHmm;
use crate::fst::{Fst, StateId};
use crate::view::frame::FrameView;
use crate::view::frame_cache::FrameCache;
use crate::view::overview::OverviewView;
use crate::view::path_sum::PathSum;
use crate::view::series::SeriesView;
use crate::view::summary::RunSummary;
use crate::view::trellis::TrellisView;
use crate::view::window::Window;

/// A finished decode.
#[wasm_bindgen]
pub struct WasmRun {
    pub(super) inner: Run,
    /// The frames that the views have asked for.
    pub(super) frame_cache: FrameCache,
}

/// One frame of a decode. The survivors' costs b and the threshold η span the box b ≤ z ≤ η, the
/// *pruning polytope* of Theodosis and Maragos. The last four fields measure that box. Their
/// formulas are in docs/mathematics.md.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Frame {
    /// The θ used in this frame.
    theta: f64,
    /// The least cost in the frame.
    best: f64,
    /// The threshold η = θ + best.
    eta: f64,
    /// The ids of all states reached, ascending.
    states: Vec<StateId>,
    /// The vector b: the cost of each of `states`.
    costs: Vec<f64>,
    /// What pruning did to each of `states`.
    fates: Vec<Fate>,
    /// The ids of the states that survive pruning, ascending.
    survivors: Vec<StateId>,
    /// The polytope's normalised volume ν; null where undefined.
    nu: Option<f64>,
    /// The normalised entropy ε, the mean of bᵢ e^(−bᵢ) over the survivors; null where undefined.
    epsilon: Option<f64>,
    /// Shannon's entropy of the survivors, divided by their number; null where undefined.
    entropy: Option<f64>,
    /// The log of the polytope's volume, Σ log(η − bᵢ) over the survivors; null where undefined.
    log_volume: Option<f64>,
}

#[wasm_bindgen]
impl WasmModel {
    /// Runs pruned Viterbi decoding. `progress` receives the fraction of work done.
    pub fn decode(
        &self,
        input: &WasmInput,
        settings: Ts<BeamSettings>,
        progress: Option<Function>,
    ) -> Result<WasmRun> {
        let policy = from_js(&settings)?.or_default_of(self.decoder()?).policy()?;
        self.decoder()?
            .decode_with_progress(&input.inner, policy, &mut progress_reporter(progress))
            .map(|run| WasmRun { inner: run, frame_cache: FrameCache::default() })
    }

    /// Decodes for the result alone.
    pub fn transcribe(
        &self,
        input: &WasmInput,
        settings: Ts<BeamSettings>,
    ) -> Result<Ts<Transcription>> {
        let policy = from_js(&settings)?.or_default_of(self.decoder()?).policy()?;
        to_js(&self.decoder()?.transcribe(&input.inner, policy)?)
    }

    /// Returns the status with which an unpruned decode would end, without storing that decode.
    #[wasm_bindgen(js_name = unprunedStatus)]
    pub fn unpruned_status(
        &self,
        input: &WasmInput,
        progress: Option<Function>,
    ) -> Result<Ts<Status>> {
        to_js(&self.decoder()?.unpruned_status(&input.inner, &mut progress_reporter(progress))?)
    }
}

/// Returns the machines of a recogniser's topology and lexicon, if both are given.
pub(super) fn topology_and_lexicon<'a>(
    topology: &'a Option<WasmModel>,
    lexicon: &'a Option<WasmModel>,
) -> Option<(&'a Fst, &'a Fst)> {
    Some((&topology.as_ref()?.fst, &lexicon.as_ref()?.fst))
}

impl WasmRun {
    /// Returns the window of `span` frames around the frame `current`.
    pub(super) fn window(&self, current: usize, span: usize) -> Window {
        let last_frame = self.inner.num_frames();
        Window { last_frame, span, current: current.min(last_frame) }
    }
}

#[wasm_bindgen]
impl WasmRun {
    /// Returns the run's status, cost and output.
    pub fn summary(&self) -> Result<Ts<RunSummary>> {
        to_js(&RunSummary::of(&self.inner))
    }

    /// Returns whether pruning or the model kept the decode from completing, or nothing if it
    /// completed. It may run an unpruned decode.
    pub fn cause(&self) -> Result<Option<Ts<Cause>>> {
        self.inner.cause().as_ref().map(to_js).transpose()
    }

    /// Returns the same as `cause`, but takes the result of `WasmModel.unprunedStatus` and so runs
    /// no decode.
    #[wasm_bindgen(js_name = causeWithUnprunedStatus)]
    pub fn cause_with_unpruned_status(&self, unpruned: Ts<Status>) -> Result<Option<Ts<Cause>>> {
        let unpruned = from_js(&unpruned)?;
        self.inner.cause_with_unpruned_status(|| Some(unpruned)).as_ref().map(to_js).transpose()
    }

    /// Whether `cause` needs an unpruned decode.
    #[wasm_bindgen(getter, js_name = causeNeedsUnprunedDecode)]
    pub fn cause_needs_unpruned_decode(&self) -> bool {
        // Without the unpruned status, an incomplete decode has no cause only if it needs that
        // status.
        self.inner.status() != Status::Complete
            && self.inner.cause_with_unpruned_status(|| None).is_none()
    }

    /// Returns the states, costs and metrics of a frame, counted from 1.
    pub fn frame(&self, index: f64) -> Result<Ts<Frame>> {
        let index = checked_integer("The frame", index, 1)?;
        let metrics = self.inner.metrics(index)?;
        let frame = self.inner.frame(index)?;
        let fst = self.inner.fst();
        to_js(&Frame {
            theta: frame.theta,
            best: frame.best,
            eta: frame.eta,
            states: frame.nodes.iter().map(|node| fst.id(node.state)).collect(),
            costs: frame.nodes.iter().map(|node| node.cost).collect(),
            fates: frame.nodes.iter().map(|node| node.fate).collect(),
            survivors: frame.survivors().map(|node| fst.id(node.state)).collect(),
            nu: metrics.nu.ok(),
            epsilon: metrics.epsilon.ok(),
            entropy: metrics.entropy.ok(),
            log_volume: metrics.log_volume.ok(),
        })
    }

    /// Returns the page's view of a frame. `drawn_states` holds the ids of the states in the graph,
    /// ascending.
    #[wasm_bindgen(js_name = frameView)]
    pub fn frame_view(&self, index: usize, drawn_states: &[f64]) -> Result<Ts<FrameView>> {
        to_js(&FrameView::of(&self.inner, index, &to_state_ids(drawn_states))?)
    }

    /// Returns each decoded word with its frames. A recogniser's CTC `topology` and `lexicon` help
    /// to find those frames. The call frees both, so pass handles from `share()`.
    #[wasm_bindgen(js_name = wordSpans)]
    pub fn word_spans(
        &self,
        topology: Option<WasmModel>,
        lexicon: Option<WasmModel>,
    ) -> Result<Vec<Ts<WordSpan>>> {
        word_spans(&self.inner, topology_and_lexicon(&topology, &lexicon))
            .iter()
            .map(to_js)
            .collect()
    }

    /// Returns each decoded phone with its frames.
    #[wasm_bindgen(js_name = phoneSpans)]
    pub fn phone_spans(&self) -> Result<Vec<Ts<WordSpan>>> {
        phone_spans(&self.inner).iter().map(to_js).collect()
    }

    /// Returns the soft minimum of all paths' costs at the temperature `tau`, with the cheapest
    /// paths.
    #[wasm_bindgen(js_name = pathSum)]
    pub fn path_sum(&self, tau: f64) -> Result<Ts<PathSum>> {
        to_js(&PathSum::of(&self.inner, tau)?)
    }

    /// Returns the number of survivors over the whole run.
    pub fn overview(&self) -> Result<Ts<OverviewView>> {
        to_js(&OverviewView::of(&self.inner))
    }

    /// Returns the indices of the arcs that the decoded path takes from frame `first` to frame
    /// `last`, inclusive.
    #[wasm_bindgen(js_name = pathArcs)]
    pub fn path_arcs(&self, first: usize, last: usize) -> Vec<u32> {
        self.inner
            .path()
            .iter()
            .filter(|path_arc| (first..=last).contains(&path_arc.frame))
            .map(|path_arc| path_arc.arc)
            .collect()
    }

    /// Returns the name of the state with this id, if the run's machine has it.
    #[wasm_bindgen(js_name = stateName)]
    pub fn state_name(&self, id: f64) -> Option<String> {
        let fst = self.inner.fst();
        fst.state(id as StateId).map(|state| fst.state_name(state))
    }

    /// Returns the machine to which the run's states and arcs belong. If a language model was applied
    /// during the search, it is the part of the expanded graph that the search met.
    pub fn machine(&self) -> WasmModel {
        FstOrHmm::Fst(self.inner.fst().clone()).into()
    }

    /// Returns the trellis of `span` frames around the frame `current`, with at most `max_rows`
    /// rows.
    pub fn trellis(&self, current: usize, span: usize, max_rows: usize) -> Result<Ts<TrellisView>> {
        to_js(&TrellisView::of(
            &self.inner,
            &self.frame_cache,
            self.window(current, span),
            max_rows,
            None,
        )?)
    }

    /// Returns the metrics of `span` frames around the frame `current`.
    pub fn series(&self, current: usize, span: usize) -> Result<Ts<SeriesView>> {
        to_js(&SeriesView::of(&self.inner, &self.frame_cache, self.window(current, span))?)
    }
}
