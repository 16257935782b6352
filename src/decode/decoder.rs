//! The way in to decoding.

use super::frontier::Token;
use super::network::{Method, Network};
use super::trace::Trace;
use super::{Input, Policy, Run, Status, Wanted, conclude};
use crate::Result;
use crate::fst::{Fst, Shared};

/// A machine made ready for decoding. Make it once and decode many inputs or beams.
///
/// ```
/// use tropiscope::decode::{Beam, Decoder, Input};
/// use tropiscope::fst::Fst;
/// let fst = Fst::read(b"0 1 a A 1\n0 1 a B 2\n1\n", &Default::default())?;
/// let run = Decoder::new(&fst)?.decode(&Input::symbols(&fst, &["a"])?, Beam::default())?;
/// assert_eq!((run.cost(), run.output()), (1.0, vec!["A".to_owned()]));
/// # Ok::<(), tropiscope::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    pub(super) network: Shared<Network>,
}

impl Decoder {
    /// Fails on a negative cycle of input-ε arcs that the start reaches. O(V + E) without one.
    pub fn new(fst: &Fst) -> Result<Self> {
        Ok(Self { network: Shared::new(Network::new(fst)?) })
    }

    /// A decoder that takes no fast path: the reference that tests hold the others to.
    #[doc(hidden)]
    pub fn plain(fst: &Fst) -> Result<Self> {
        Ok(Self { network: Shared::new(Network { method: Method::Plain, ..Network::new(fst)? }) })
    }

    pub(crate) fn has_epsilon_arcs(&self) -> bool {
        !self.network.epsilons.items().is_empty()
    }

    /// The best path that a [`Beam`](super::Beam) or a [`Policy`] lets through.
    ///
    /// Time follows the arcs that leave survivors, and
    /// memory the survivors, at 16 bytes each; past [its limit](crate::limits::TRACE_BYTES) it fails.
    pub fn decode(&self, input: &Input, policy: impl Into<Policy>) -> Result<Run> {
        self.decode_reporting(input, policy.into(), &mut |_| {})
    }

    /// As [`Self::decode`], telling `progress` the share of the frames done.
    pub(crate) fn decode_reporting(
        &self,
        input: &Input,
        policy: Policy,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Run> {
        let mut trace = Trace::default();
        self.run_viterbi(input, &policy, Wanted::Survivors, &mut |pruned| {
            progress(pruned.frame as f64 / input.num_frames().max(1) as f64);
            trace.push(pruned.best, pruned.theta, pruned.why, pruned.survivors)
        })?;
        Ok(Run::new(self.clone(), input.clone(), policy, trace))
    }

    /// How an unpruned decode ends. It stores nothing, and tells `progress` the share done.
    pub(crate) fn unpruned_status(
        &self,
        input: &Input,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Status> {
        let mut status = Status::NoPath;
        self.run_viterbi(input, &Policy::default(), Wanted::Survivors, &mut |pruned| {
            progress(pruned.frame as f64 / input.num_frames().max(1) as f64);
            if pruned.frame == input.num_frames() {
                status = conclude(self.fst(), pruned.survivors).0;
            }
            Ok(())
        })?;
        Ok(status)
    }

    /// How its frames are computed: `plain`, `sparse` or `dense`. It is for tests.
    #[doc(hidden)]
    pub fn method(&self) -> &'static str {
        match self.network.method {
            Method::Plain => "plain",
            Method::Sparse => "sparse",
            Method::Dense(_) => "dense",
        }
    }

    /// Whether the Viterbi loop's survivors name their parents. The dense product leaves that for later.
    pub(crate) fn tracks_parents(&self) -> bool {
        !matches!(self.network.method, Method::Dense(_))
    }

    /// The position, among the survivors `before`, of the one that a token of `frame` descends from.
    pub(super) fn parent(
        &self,
        input: &Input,
        frame: usize,
        before: &[Token],
        token: &Token,
    ) -> usize {
        match &self.network.method {
            Method::Dense(dense) if token.parent == Token::UNKNOWN_PARENT => {
                dense.parent(input.cost(frame, dense.label(token.state)), before, token)
            }
            _ => token.parent as usize,
        }
    }

    /// The most that a path of input-ε arcs lowers a cost.
    pub(crate) fn epsilon_gain(&self) -> f64 {
        self.network
            .heights
            .iter()
            .fold(0.0, |gain, &height| if -height > gain { -height } else { gain })
    }

    /// The machine.
    pub fn fst(&self) -> &Fst {
        &self.network.fst
    }

    /// How many input-ε arcs, and emitting ones if they will `read_on`, leave the tokens.
    pub(crate) fn arcs_leaving(&self, tokens: &[Token], read_on: bool) -> usize {
        let Network { emitting, epsilons, .. } = &*self.network;
        let leaving = |token: &Token| {
            epsilons.range(token.state).len()
                + usize::from(read_on) * emitting.range(token.state).len()
        };
        tokens.iter().map(leaving).sum()
    }
}
