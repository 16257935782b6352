//! Formats arcs, arithmetic and sizes for the sentences and tables in the walkthroughs of
//! composition, determinization and minimization.

use crate::fst::{Arc, Fst};
use crate::number::{format_addend, format_short};

/// Formats an arc's labels, such as `a:b`. If the arc has a disambiguation symbol such as `#1`,
/// that is shown as its input.
pub(super) fn format_labels(fst: &Fst, arc: &Arc) -> String {
    format!(
        "{}:{}",
        arc.input_or_auxiliary().display_name(fst.inputs()),
        fst.outputs().display_name(arc.output)
    )
}

/// Formats the arc with this index, such as `0 → 1  a:b/1`.
pub(super) fn format_arc(fst: &Fst, index: u32) -> String {
    let (source, arc) = fst.arc(index);
    format!(
        "{} → {}  {}/{}",
        fst.state_name(source),
        fst.state_name(arc.target),
        format_labels(fst, arc),
        format_short(arc.weight)
    )
}

/// Formats a minimum of sums, such as `min(1+2, 3+4) = 3`. Infinite terms are left out.
pub(super) fn format_minimum(terms: impl IntoIterator<Item = [f64; 2]>, result: f64) -> String {
    let finite = terms.into_iter().filter(|[a, b]| (a + b).is_finite());
    let sums =
        Vec::from_iter(finite.map(|[a, b]| format!("{}+{}", format_short(a), format_addend(b))));
    match &sums[..] {
        [] => "∞, as no term is finite".into(),
        [only] => format!("{only} = {}", format_short(result)),
        _ => format!("min({}) = {}", sums.join(", "), format_short(result)),
    }
}

/// Returns a cell of a machine's weight matrix, with its explanation.
pub(super) fn weight_cell(weight: f64) -> (f64, String) {
    match weight.is_finite() {
        true => (weight, format!("{}, the arc's weight", format_short(weight))),
        false => (weight, "∞: there is no such arc".into()),
    }
}

/// Formats a count with its noun, such as "1 state" or "2 states".
pub(super) fn format_count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Returns a phrase such as "3 states and 4 arcs".
pub(super) fn describe_size(fst: &Fst) -> String {
    format!(
        "{} and {}",
        format_count(fst.num_states(), "state"),
        format_count(fst.num_arcs(), "arc")
    )
}
