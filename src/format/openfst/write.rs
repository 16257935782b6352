//! Writes a machine in OpenFst's binary format, as a `vector` FST with `standard` (32-bit tropical)
//! arcs.

use super::{FST_MAGIC, HAS_INPUT_SYMBOLS, HAS_OUTPUT_SYMBOLS, SYMBOLS_MAGIC};
use crate::format::att::escape;
use crate::fst::{Fst, Label, Naming, Symbols};

/// The file version of OpenFst's `VectorFst`.
const VERSION: i32 = 2;
/// The property bits `kExpanded` and `kMutable`. OpenFst computes the others when it needs them.
const PROPERTIES: i64 = 3;

impl Fst {
    /// Returns the machine in OpenFst's binary format, with a symbol table for each side that has
    /// names.
    ///
    /// States are renumbered from 0 in the order of their ids, and weights are rounded to 32 bits.
    /// The initial weight is moved onto arcs, as in [`Self::to_text`].
    pub fn to_binary(&self) -> Vec<u8> {
        let (fst, mut out) = (self.without_initial_weight(), Vec::new());
        let sides = [
            (HAS_INPUT_SYMBOLS, "inputs", fst.inputs()),
            (HAS_OUTPUT_SYMBOLS, "outputs", fst.outputs()),
        ];
        let named_sides = || sides.iter().filter(|(.., symbols)| symbols.naming != Naming::Numbers);
        out.extend(FST_MAGIC.to_le_bytes());
        write_string(&mut out, "vector");
        write_string(&mut out, "standard");
        out.extend(
            [VERSION, named_sides().map(|(flag, ..)| flag).sum()]
                .map(i32::to_le_bytes)
                .as_flattened(),
        );
        // The header ends with the properties, the start state, the number of states, and the
        // number of arcs, which a `vector` FST leaves at 0.
        let start = fst.start().map_or(-1, i64::from);
        out.extend(
            [PROPERTIES, start, fst.num_states() as i64, 0].map(i64::to_le_bytes).as_flattened(),
        );
        named_sides().for_each(|(_, name, symbols)| write_symbol_table(&mut out, name, symbols));
        for state in fst.states() {
            out.extend((fst.final_weights()[state as usize] as f32).to_le_bytes());
            out.extend((fst.arcs_from(state).len() as i64).to_le_bytes());
            for arc in fst.arcs_from(state) {
                let fields = [
                    fst.inputs().number(arc.input),
                    fst.outputs().number(arc.output),
                    (arc.weight as f32).to_bits(),
                    arc.target,
                ];
                out.extend(fields.map(u32::to_le_bytes).as_flattened());
            }
        }
        out
    }
}

/// Appends a string's length and bytes.
fn write_string(out: &mut Vec<u8>, text: &str) {
    out.extend((text.len() as i32).to_le_bytes());
    out.extend(text.as_bytes());
}

/// Appends a symbol table. Names are escaped as in the exported text tables, because OpenFst would
/// otherwise find this table incompatible with its text form.
fn write_symbol_table(out: &mut Vec<u8>, name: &str, symbols: &Symbols) {
    let labels = || 0..symbols.count() as Label;
    out.extend(SYMBOLS_MAGIC.to_le_bytes());
    write_string(out, name);
    let next_key = labels().map(|label| i64::from(symbols.number(label)) + 1).max().unwrap_or(0);
    out.extend([next_key, symbols.count() as i64].map(i64::to_le_bytes).as_flattened());
    for label in labels() {
        write_string(out, &escape(symbols.name(label)));
        out.extend(i64::from(symbols.number(label)).to_le_bytes());
    }
}
