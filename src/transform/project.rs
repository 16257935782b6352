//! Projection, which turns a transducer into an acceptor of its input or its output strings.

use crate::fst::{Fst, FstData, Side};

/// Returns the acceptor in which each arc has its label on `side` as both input and output. States
/// keep their ids. It costs O(V + E).
///
/// ```
/// use tropiscope::{fst::{Fst, Side}, transform::project};
/// let fst = Fst::read(b"0 1 a A 3\n1", &Default::default())?;
/// assert_eq!(project(&fst, Side::Output).to_text(), "0\t1\tA\tA\t3\n1\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn project(fst: &Fst, side: Side) -> Fst {
    let mut data = FstData::clone(&fst.0);
    data.inputs = fst.symbols(side).clone();
    data.outputs = fst.symbols(side).clone();
    for arc in data.arcs.items_mut() {
        arc.input = arc.label(side);
        arc.output = arc.input;
        // The tag may hold a disambiguation symbol such as `#1`, which would make the arc's input
        // differ from its output.
        arc.tag = arc.tag.without_auxiliary();
    }
    data.into()
}
