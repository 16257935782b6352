//! Divides the utterances of a sweep among threads, and collects their results. The host supplies
//! the threads: native ones, Node's workers or a browser's. Each thread claims an utterance,
//! measures it, and records the result.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::tune::test_set::{SweepPlan, SweepResults, UtteranceResult};

/// Native threads share a graph, but each JavaScript worker holds its own copy. All copies together
/// may have this many arcs.
const MAX_COPIED_ARCS: usize = 40_000_000;

/// What a sweep has to do. One thread works this out, and passes it to the others.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepWork {
    /// The values to try, and the other settings.
    pub plan: SweepPlan,
    /// For each curve, whether it has a controller.
    pub has_controller: Vec<bool>,
    /// The number of arcs in the curves' graphs.
    pub num_arcs: usize,
}

/// The progress of a sweep.
#[derive(Debug)]
pub struct Schedule {
    /// The results that have been recorded so far.
    pub results: SweepResults,
    /// The number of arcs in the graphs that are decoded.
    num_arcs: usize,
    /// The indices of the utterances that no thread has claimed.
    waiting: BTreeSet<usize>,
    /// The indices of the utterances that threads are measuring.
    claimed: BTreeSet<usize>,
    num_threads: usize,
}

impl Schedule {
    /// Returns a schedule in which every utterance is waiting.
    pub fn new(work: SweepWork) -> Self {
        let SweepWork { plan, has_controller, num_arcs } = work;
        let waiting = (0..plan.utterances).collect();
        let results = SweepResults::new(plan, has_controller);
        Self { results, num_arcs, waiting, claimed: BTreeSet::new(), num_threads: 1 }
    }

    /// Starts or resumes the sweep, and returns how many threads to use. Utterances that earlier
    /// threads left unfinished are waiting again.
    pub fn start(&mut self, cores: usize) -> usize {
        self.waiting.append(&mut self.claimed);
        let shares_graphs = cfg!(not(target_arch = "wasm32"));
        let affordable = if shares_graphs { cores } else { MAX_COPIED_ARCS / self.num_arcs.max(1) };
        self.num_threads = cores.min(self.waiting.len()).min(affordable).max(1);
        self.num_threads
    }

    /// Returns the next utterance for a thread that already has `num_queued` of them, or `None` if
    /// the thread is to get no more for now.
    ///
    /// A thread may queue a few utterances, so that it stays busy while its messages wait. The last
    /// utterances go only to idle threads, so that all threads end together.
    pub fn claim(&mut self, num_queued: usize) -> Option<usize> {
        const MAX_QUEUED: usize = 3;
        let may_queue = num_queued < MAX_QUEUED && self.waiting.len() > self.num_threads;
        if num_queued > 0 && !may_queue {
            return None;
        }
        let index = self.waiting.pop_first()?;
        self.claimed.insert(index);
        Some(index)
    }

    /// Puts back an utterance whose thread has died, for another thread to claim.
    pub fn release(&mut self, index: usize) {
        if self.claimed.remove(&index) {
            self.waiting.insert(index);
        }
    }

    /// Records a claimed utterance's result, or the message of the error that leaves it out.
    pub fn record(&mut self, index: usize, outcome: Result<UtteranceResult, String>) {
        self.claimed.remove(&index);
        match outcome {
            Ok(result) => self.results.add(index, result),
            Err(message) => self.results.skip(index, message),
        }
    }

    /// Returns the number of utterances that have been measured or left out.
    pub fn num_finished(&self) -> usize {
        self.results.plan.utterances - self.waiting.len() - self.claimed.len()
    }
}
