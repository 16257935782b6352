//! Reads an input string that is written as a machine, as OpenFst's tools need it: an acceptor
//! whose states form one chain.

use crate::fst::{EPSILON, Fst};

/// Returns the symbols along the machine's only path, joined by spaces, or `None` if it is not an
/// unweighted chain acceptor.
pub(crate) fn read_string(fst: &Fst) -> Option<String> {
    if fst.num_arcs() + 1 != fst.num_states() || fst.num_arcs() == 0 {
        return None;
    }
    let mut state = fst.start()?;
    let mut names = Vec::new();
    for _ in 0..fst.num_arcs() {
        let [arc] = fst.arcs_from(state) else { return None };
        let name = fst.inputs().name(arc.input);
        let is_final = fst.final_weights()[state as usize].is_finite();
        if is_final || arc.weight != 0.0 || name != fst.outputs().name(arc.output) {
            return None;
        }
        names.extend((arc.input != EPSILON).then_some(name));
        state = arc.target;
    }
    (fst.final_weights()[state as usize] == 0.0).then(|| names.join(" "))
}
