//! The confidence of each word of the best path: the share of all paths that write that word at that place.
//!
//! A word's *place* is the frames that are nearer to the frame in which the best path begins to write it
//! than to those of its neighbours. One forward pass carries each path's probability through the lattice,
//! together with how much of a word it has matched. A path counts at most once for each word.

use std::ops::Range;

use serde::Serialize;

use super::graph::Block;
use super::spelling::{BOUNDARY, Code, Spelling};
use super::sums::Sums;
use crate::decode::timed_path::TimedPath;
use crate::decode::word_spans::spans_of_path;
use crate::fst::{EPSILON, Fst};

/// A share of the total that is smaller than this is not carried further.
const NEGLIGIBLE_SHARE: f64 = 1e-13;
/// The most times that shares are carried round the cycles of one block.
const MAX_ROUNDS: usize = 10_000;

/// A word of the best path.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TimedWord {
    /// The word. Letters and word pieces are joined.
    pub word: String,
    /// The word's first frame, counted from 1.
    pub start: usize,
    /// The word's last frame.
    pub end: usize,
    /// The share of all the run's paths that write this word at this place, from 0 to 1.
    pub confidence: f64,
}

/// A word of the best path, and the frames of its place.
struct Target {
    codes: Vec<Code>,
    place: Range<usize>,
}

fn targets_of(path: &TimedPath, spelling: &mut Spelling) -> Vec<Target> {
    let (mut targets, mut is_at_boundary) = (Vec::<Target>::new(), true);
    for arc in path.arcs.iter().filter(|arc| arc.output != EPSILON) {
        for &code in spelling.codes(arc.output).iter() {
            match targets.last_mut() {
                _ if code == BOUNDARY => {}
                Some(target) if !is_at_boundary => target.codes.push(code),
                _ => targets.push(Target { codes: vec![code], place: arc.frame..arc.frame + 1 }),
            }
            is_at_boundary = code == BOUNDARY;
        }
    }
    let frames = Vec::from_iter(targets.iter().map(|target| target.place.start));
    // A frame that is as near to two words belongs to the first.
    let border_before = |index: usize| (frames[index - 1] + frames[index]) / 2 + 1;
    for (index, target) in targets.iter_mut().enumerate() {
        let start = if index == 0 { 0 } else { border_before(index).min(frames[index]) };
        target.place =
            start..if index + 1 == frames.len() { usize::MAX } else { border_before(index + 1) };
    }
    targets
}

/// How far a path has got in the word that it is writing.
#[derive(Clone, Copy, PartialEq)]
enum Word {
    NotBegun,
    /// The word's first `length` codes are those of the target `first`. It may also turn out to be a later
    /// target before `end`, since several places can share a frame.
    Matching {
        first: usize,
        end: usize,
        length: usize,
    },
    Other,
}

#[derive(Clone, Copy, PartialEq)]
struct Progress {
    word: Word,
    /// The first target for which the path may still count.
    next_target: usize,
}

struct Matcher {
    targets: Vec<Target>,
    confidences: Vec<f64>,
}

impl Matcher {
    /// Returns a path's progress after it has written a code in a frame. If that completes a target, the
    /// path's share is added to the target's confidence.
    fn read(&mut self, mut progress: Progress, code: Code, frame: usize, share: f64) -> Progress {
        let (first, end, length) = match progress.word {
            Word::Matching { first, end, length } => (first, end, length),
            Word::NotBegun if code != BOUNDARY => (
                progress.next_target,
                self.targets.partition_point(|target| target.place.start <= frame),
                0,
            ),
            _ => {
                return Progress {
                    word: if code == BOUNDARY { Word::NotBegun } else { Word::Other },
                    ..progress
                };
            }
        };
        let found = (first..end).find(|&index| {
            let codes = &self.targets[index].codes;
            codes.starts_with(&self.targets[first].codes[..length])
                && codes.get(length).copied().unwrap_or(BOUNDARY) == code
        });
        progress.word = match found {
            _ if code == BOUNDARY => Word::NotBegun,
            Some(first) => Word::Matching { first, end, length: length + 1 },
            None => Word::Other,
        };
        if let Some(index) = found.filter(|_| code == BOUNDARY) {
            self.confidences[index] += share;
            progress.next_target = progress.next_target.max(index + 1);
        }
        progress
    }

    /// Moves the shares that have reached a node along the node's arcs.
    fn leave(
        &mut self,
        sums: &Sums,
        spelling: &mut Spelling,
        node: u32,
        shares: &mut [Vec<(Progress, f64)>],
    ) {
        let arrived = std::mem::take(&mut shares[node as usize]);
        if arrived.is_empty() {
            return;
        }
        let ending = sums.probability_of_ending(node);
        for &(progress, share) in arrived.iter().filter(|_| ending > 0.0) {
            self.read(progress, BOUNDARY, 0, share * ending);
        }
        for arc in sums.lattice.arcs.of(node) {
            let probability = sums.probability_of_arc(node, arc);
            let frame = sums.lattice.nodes[arc.target as usize].frame as usize;
            let first_open = self.targets.partition_point(|target| target.place.end <= frame);
            for &(mut progress, share) in &arrived {
                let share = share * probability;
                if share < NEGLIGIBLE_SHARE {
                    continue;
                }
                progress.next_target = progress.next_target.max(first_open);
                if arc.output != EPSILON {
                    for &code in spelling.codes(arc.output).iter() {
                        progress = self.read(progress, code, frame, share);
                    }
                }
                let known = &mut shares[arc.target as usize];
                match known.iter_mut().find(|(other, _)| *other == progress) {
                    Some((_, sum)) => *sum += share,
                    None => known.push((progress, share)),
                }
            }
        }
    }
}

/// Returns the words of a path of the lattice, with their frames and their confidences. `components` are
/// as for [`word_spans`](crate::decode::word_spans::word_spans).
pub fn timed_words(
    sums: &Sums,
    path: &TimedPath,
    components: Option<(&Fst, &Fst)>,
) -> Vec<TimedWord> {
    let mut spelling = Spelling::of_words(path.fst.outputs());
    let targets = targets_of(path, &mut spelling);
    let mut matcher = Matcher { confidences: vec![0.0; targets.len()], targets };
    let mut shares = vec![Vec::new(); sums.lattice.nodes.len()];
    if let Some(start) = shares.get_mut(sums.lattice.start as usize) {
        start.push((Progress { word: Word::NotBegun, next_target: 0 }, 1.0));
    }
    for Block { nodes, .. } in sums.lattice.blocks() {
        for _ in 0..MAX_ROUNDS {
            nodes.clone().for_each(|node| matcher.leave(sums, &mut spelling, node, &mut shares));
            if nodes.clone().all(|node| shares[node as usize].is_empty()) {
                break;
            }
        }
    }
    let spans = spans_of_path(path, components).into_iter().zip(matcher.confidences);
    spans
        .map(|(span, share)| TimedWord {
            word: span.word,
            start: span.first,
            end: span.last,
            confidence: share.min(1.0),
        })
        .collect()
}
