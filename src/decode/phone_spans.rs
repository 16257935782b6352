//! The phones of a path through a Kaldi graph.

use super::Run;
use super::word_spans::WordSpan;
use crate::fst::Transition;

/// None unless the graph has its model and its table of phones.
pub fn phone_spans(run: &Run) -> Vec<WordSpan> {
    let (fst, mut spans) = (run.fst(), Vec::<WordSpan>::new());
    let (mut previous, mut has_ended): (Option<&Transition>, _) = (None, true);
    for taken in run.path() {
        let Some(own) = fst.inputs().transition(fst.arc(taken.arc).1.input) else { continue };
        let Some((name, _)) = &own.names else { continue };
        // Kaldi's graphs put a state's self-loops after the transition that leaves it.
        let goes_on = previous.is_some_and(|last| {
            last.phone == own.phone && (!has_ended || (own.is_self_loop && last.state == own.state))
        });
        match spans.last_mut().filter(|_| goes_on) {
            Some(span) => span.last = taken.frame,
            None => spans.push(WordSpan {
                word: name.to_string(),
                first: taken.frame,
                last: taken.frame,
            }),
        }
        (previous, has_ended) = (Some(own), own.ends_phone || (goes_on && has_ended));
    }
    spans
}
