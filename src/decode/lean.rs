//! A decode that keeps only its best path, in memory that grows with the root of the input's length.
//!
//! The frames are cut into segments. Only the latest segment's survivors are stored, with a
//! checkpoint for each earlier one, from which the way back works it out again.

use super::frontier::Token;
use super::sweep::{Checkpoint, Sweep};
use super::trace::Trace;
use super::{Decoder, Input, Policy, Pruned, Run, Status, Wanted, conclude};
use crate::{Result, limits, memory};

/// 64 MB. A decode that stores no more is done in one pass.
const SEGMENT_TOKENS: usize = 1 << 22;

/// What a lean decode tells its caller on the way.
pub(crate) enum Event<'a> {
    /// The share of the work done.
    Progress(f64),
    /// Each frame, in order.
    Pruned(&'a Pruned<'a>),
    /// From the last frame to frame 1: the path's survivor among all of them.
    OnPath(&'a Token, &'a [Token]),
}

fn store(segment: &mut Trace, pruned: &Pruned) -> Result<()> {
    segment.push(pruned.best, pruned.theta, pruned.why, pruned.survivors)
}

fn begin_segment(sweep: &Sweep) -> Result<Trace> {
    let mut segment = Trace::default();
    store(&mut segment, &sweep.as_first_frame())?;
    Ok(segment)
}

impl Decoder {
    /// The result of [`Self::decode`], but its frames cannot be read.
    pub(crate) fn decode_lean(
        &self,
        input: &Input,
        policy: Policy,
        watch: &mut dyn FnMut(Event),
    ) -> Result<Run> {
        self.decode_segmented(input, policy, SEGMENT_TOKENS, watch)
    }

    /// A lean decode whose segments may be as short as `least_tokens`. It is for tests.
    #[doc(hidden)]
    pub fn decode_in_segments(
        &self,
        input: &Input,
        policy: Policy,
        least_tokens: usize,
    ) -> Result<Run> {
        self.decode_segmented(input, policy, least_tokens, &mut |_| {})
    }

    fn decode_segmented(
        &self,
        input: &Input,
        policy: Policy,
        least_tokens: usize,
        watch: &mut dyn FnMut(Event),
    ) -> Result<Run> {
        input.check_suits(self.fst())?;
        let last = input.num_frames();
        let mut sweep = Sweep::new(&self.network, input, &policy, Wanted::Survivors);
        if sweep.survivors.is_empty() {
            return Ok(Run::new(self.clone(), input.clone(), policy, Trace::default()));
        }
        let first = sweep.as_first_frame();
        let (mut headings, mut total) = (vec![(first.best, first.theta, first.why)], 0);
        let (mut checkpoints, mut segment) = (vec![sweep.checkpoint(0)], begin_segment(&sweep)?);
        let mut checkpoint_bytes = 0;
        for frame in 1..=last {
            // This balances the checkpoints' memory against the segment's.
            let enough = least_tokens.max(sweep.survivors.len().saturating_mul(last.isqrt()));
            if segment.total_survivors() >= enough {
                let bytes = size_of_val(&sweep.survivors[..]);
                checkpoint_bytes += bytes;
                limits::TRACE_BYTES.check(checkpoint_bytes)?;
                memory::check_room(bytes)?;
                checkpoints.push(sweep.checkpoint(frame - 1));
                segment = begin_segment(&sweep)?;
            }
            let Some(pruned) = sweep.advance(frame) else { break };
            store(&mut segment, &pruned)?;
            headings.push((pruned.best, pruned.theta, pruned.why));
            total += pruned.survivors.len() as u64;
            watch(Event::Pruned(&pruned));
            watch(Event::Progress(0.5 * frame as f64 / last as f64));
        }

        let ending = if headings.len() > last { &sweep.survivors[..] } else { &[] };
        let stops = match conclude(self.fst(), ending) {
            (Status::NoPath, ..) => Vec::new(),
            (.., winner) => self.walk_back(&mut sweep, &checkpoints, segment, winner, watch)?,
        };
        let trace = Trace::of_path(&headings, &stops, total)?;
        Ok(Run::new(self.clone(), input.clone(), policy, trace))
    }

    /// The path's survivor in each frame from 0. `segment` is the last checkpoint's.
    fn walk_back(
        &self,
        sweep: &mut Sweep,
        checkpoints: &[Checkpoint],
        mut segment: Trace,
        mut position: usize,
        watch: &mut dyn FnMut(Event),
    ) -> Result<Vec<Token>> {
        let last = sweep.input.num_frames();
        let (mut stops, mut end) = (Vec::with_capacity(last + 1), last);
        for (index, checkpoint) in checkpoints.iter().enumerate().rev() {
            if index + 1 < checkpoints.len() {
                sweep.resume(checkpoint);
                segment = begin_segment(sweep)?;
                for frame in checkpoint.frame + 1..=end {
                    store(&mut segment, &sweep.advance(frame).expect("it had states before"))?;
                }
            }
            for frame in (checkpoint.frame + 1..=end).rev() {
                let [before, survivors] =
                    [frame - 1, frame].map(|frame| segment.survivors(frame - checkpoint.frame));
                let stop = survivors[position];
                watch(Event::OnPath(&stop, survivors));
                position = self.parent(sweep.input, frame, before, &stop);
                stops.push(stop);
            }
            end = checkpoint.frame;
            watch(Event::Progress(1.0 - 0.5 * end as f64 / last.max(1) as f64));
        }
        stops.push(segment.survivors(0)[position]);
        stops.reverse();
        Ok(stops)
    }
}
