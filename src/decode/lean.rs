//! A decode that keeps only its best path, in memory that grows with the root of the input's length.
//!
//! A short one stores its survivors. A long one is cut into segments, and stores a checkpoint for each
//! and a band for each frame. Where the way back leaves the bands, it works that segment out again.

use super::band::Band;
use super::frontier::Token;
use super::trace::Trace;
use super::viterbi::{Checkpoint, Viterbi};
use super::{Decoder, Input, Policy, Pruned, Run, Status, Wanted, conclude};
use crate::{Result, limits, memory};

/// 64 MB. A decode that stores no more is done in one pass.
const SEGMENT_TOKENS: usize = 1 << 22;

/// The share of the progress bar for the way there.
const FORWARDS: f64 = 0.9;

/// What a lean decode tells its caller on the way.
pub(crate) enum Event<'a> {
    /// The share of the work done.
    Progress(f64),
    /// Each frame, in order.
    Pruned(&'a Pruned<'a>),
    /// From the last frame to frame 1: the path's survivor, and at least all that cost no more.
    OnPath(&'a Token, &'a [Token]),
}

fn store(segment: &mut Trace, pruned: &Pruned) -> Result<()> {
    segment.push(pruned.best, pruned.theta, pruned.why, pruned.survivors)
}

fn begin_segment(viterbi: &Viterbi) -> Result<Trace> {
    let mut segment = Trace::default();
    store(&mut segment, &viterbi.as_first_frame())?;
    Ok(segment)
}

/// The survivors from the checkpoint's frame to `end`.
fn replay(viterbi: &mut Viterbi, checkpoint: &Checkpoint, end: usize) -> Result<Trace> {
    viterbi.resume(checkpoint);
    let mut segment = begin_segment(viterbi)?;
    for frame in checkpoint.frame + 1..=end {
        store(&mut segment, &viterbi.advance(frame).expect("it had states before"))?;
    }
    Ok(segment)
}

/// What the way there leaves for the way back.
struct Record {
    checkpoints: Vec<Checkpoint>,
    /// Every survivor, while there is only one segment.
    whole: Option<Trace>,
    /// For each frame after the first segment, unless parents are found only afterwards.
    bands: Vec<Band>,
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
        let mut viterbi = Viterbi::new(&self.network, input, &policy, Wanted::Survivors);
        if viterbi.survivors.is_empty() {
            return Ok(Run::new(self.clone(), input.clone(), policy, Trace::default()));
        }
        let first = viterbi.as_first_frame();
        let (mut headings, mut total) = (vec![(first.best, first.theta, first.why)], 0);
        let mut record = Record {
            checkpoints: vec![viterbi.checkpoint(0)],
            whole: Some(begin_segment(&viterbi)?),
            bands: Vec::new(),
        };
        let (mut in_segment, mut checkpoint_bytes) = (0, 0);
        for frame in 1..=last {
            // This balances the checkpoints' memory against a segment's.
            if in_segment >= least_tokens.max(viterbi.survivors.len().saturating_mul(last.isqrt()))
            {
                let bytes = size_of_val(&viterbi.survivors[..]);
                checkpoint_bytes += bytes;
                limits::TRACE_BYTES.check(checkpoint_bytes)?;
                memory::check_room(bytes)?;
                record.checkpoints.push(viterbi.checkpoint(frame - 1));
                (record.whole, in_segment) = (None, 0);
            }
            let Some(pruned) = viterbi.advance(frame) else { break };
            match &mut record.whole {
                Some(whole) => store(whole, &pruned)?,
                None if self.tracks_parents() => {
                    record.bands.push(Band::of(pruned.survivors, least_tokens / last))
                }
                None => {}
            }
            headings.push((pruned.best, pruned.theta, pruned.why));
            in_segment += pruned.survivors.len();
            total += pruned.survivors.len() as u64;
            watch(Event::Pruned(&pruned));
            watch(Event::Progress(FORWARDS * frame as f64 / last as f64));
        }

        let ending = if headings.len() > last { &viterbi.survivors[..] } else { &[] };
        let stops = match conclude(self.fst(), ending) {
            (Status::NoPath, ..) => Vec::new(),
            (.., winner) => self.walk_back(&mut viterbi, record, winner, watch)?,
        };
        let trace = Trace::of_path(&headings, &stops, total)?;
        Ok(Run::new(self.clone(), input.clone(), policy, trace))
    }

    /// The path's survivor in each frame from 0, given its `position` in the last.
    fn walk_back(
        &self,
        viterbi: &mut Viterbi,
        mut record: Record,
        mut position: usize,
        watch: &mut dyn FnMut(Event),
    ) -> Result<Vec<Token>> {
        let last = viterbi.input.num_frames();
        let mut stops = Vec::with_capacity(last + 1);
        for checkpoint in record.checkpoints.iter().rev() {
            let mut segment = record.whole.take();
            for frame in (checkpoint.frame + 1..=last - stops.len()).rev() {
                let band = record.bands.pop();
                if let Some((stop, band)) = band.and_then(|band| Some((band.find(position)?, band)))
                {
                    watch(Event::OnPath(&stop, &band.tokens));
                    position = stop.parent as usize;
                    stops.push(stop);
                    continue;
                }
                let whole =
                    segment.take().map_or_else(|| replay(viterbi, checkpoint, frame), Ok)?;
                let [before, survivors] =
                    [frame - 1, frame].map(|frame| whole.survivors(frame - checkpoint.frame));
                let stop = survivors[position];
                watch(Event::OnPath(&stop, survivors));
                position = self.parent(viterbi.input, frame, before, &stop);
                stops.push(stop);
                segment = Some(whole);
            }
            watch(Event::Progress(
                1.0 - (1.0 - FORWARDS) * checkpoint.frame as f64 / last.max(1) as f64,
            ));
        }
        stops.push(record.checkpoints[0].survivors[position]);
        stops.reverse();
        Ok(stops)
    }
}
