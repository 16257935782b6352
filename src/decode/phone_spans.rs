//! The phone alignment of the best path through a Kaldi graph, like the output of `ali-to-phones`.

use super::Run;
use super::span::WordSpan;
use super::timed_path::TimedPath;
use crate::fst::Transition;

/// Returns each phone of the best path with its frames. A span's `word` is the phone's name. The
/// result is empty unless the graph's transition model and phone table are both known.
pub fn phone_spans(run: &Run) -> Vec<WordSpan> {
    phones_of_path(&run.timed_path(run.weights()))
}

/// Works like [`phone_spans`], for any path.
pub(super) fn phones_of_path(path: &TimedPath) -> Vec<WordSpan> {
    let fst = &path.fst;
    let mut spans: Vec<WordSpan> = Vec::new();
    let mut previous: Option<&Transition> = None;
    // Whether the current phone has taken the transition into its HMM's final state.
    let mut has_ended = true;
    for arc in &path.arcs {
        let Some(transition) = fst.inputs().transition(arc.input) else {
            continue;
        };
        let Some((name, _name_with_state)) = &transition.names else { continue };
        // Kaldi's graphs put a state's self-loops after the transition that leaves the state. A
        // phone that has ended can therefore continue with the self-loops of its last state.
        let is_same_phone = previous.is_some_and(|last| {
            last.phone == transition.phone
                && (!has_ended || (transition.is_self_loop && last.state == transition.state))
        });
        match spans.last_mut().filter(|_| is_same_phone) {
            Some(span) => span.last = arc.frame,
            None => {
                spans.push(WordSpan { word: name.to_string(), first: arc.frame, last: arc.frame })
            }
        }
        previous = Some(transition);
        has_ended = transition.ends_phone || (is_same_phone && has_ended);
    }
    spans
}
