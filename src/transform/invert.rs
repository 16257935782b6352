//! Inversion, which swaps a machine's input and output labels.

use crate::fst::{Fst, FstData};

/// Returns the machine with the input and output labels of each arc swapped. States keep their ids.
/// It costs O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::invert};
/// let fst = Fst::read(b"0 1 a A 3\n1", &Default::default())?;
/// assert_eq!(invert(&fst).to_text(), "0\t1\tA\ta\t3\n1\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn invert(fst: &Fst) -> Fst {
    let mut data = FstData::clone(&fst.0);
    std::mem::swap(&mut data.inputs, &mut data.outputs);
    for arc in data.arcs.items_mut() {
        std::mem::swap(&mut arc.input, &mut arc.output);
        // The tag may hold a disambiguation symbol such as `#1`, which belonged to the old input.
        arc.tag = arc.tag.without_auxiliary();
    }
    data.into()
}
