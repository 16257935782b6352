//! A node of the trellis, and the packed form in which a column of nodes is serialised.
//!
//! As JavaScript objects, a thousand nodes take longer to pass from the worker than to draw. So
//! each node is packed into four little-endian 64-bit words:
//!
//! | word | high half                | low half                           |
//! | ---- | ------------------------ | ---------------------------------- |
//! | 0    | the state's id           | (continued)                        |
//! | 1    | the bits of the cost     | (continued)                        |
//! | 2    | the back-pointer's frame | the back-pointer's row             |
//! | 3    | the back-pointer's arc   | the row, then the `Fate` in 2 bits |

use serde::de::{Deserializer, Error, Visitor};
use serde::ser::Serializer;

use crate::decode::Fate;
use crate::fst::StateId;

/// A frame and a row of the trellis.
pub type GridPosition = (usize, usize);

/// A state that the decoder reached in one frame.
#[derive(Clone, Debug)]
pub struct TrellisNode {
    /// The row of the figure in which the node is drawn, counted from the top.
    pub row: usize,
    pub state: StateId,
    pub cost: f64,
    /// Whether the state survived, or was pruned by the beam θ or by max-active κ.
    pub fate: Fate,
    /// The position that the back-pointer points to. It is in the same frame for an input-ε arc.
    pub from: Option<GridPosition>,
    /// The index of the back-pointer's arc.
    pub arc: Option<u32>,
}

/// The half word that stands for `None`.
const NONE: u32 = u32::MAX;
/// The fates, in the order of their discriminants.
const FATES: [Fate; 3] = [Fate::Survives, Fate::Theta, Fate::Kappa];

/// Writes the nodes as one byte string. `TrellisColumn` has serde call this and [`deserialize`].
pub(super) fn serialize<S: Serializer>(nodes: &[TrellisNode], out: S) -> Result<S::Ok, S::Error> {
    let join_halves = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
    let words = nodes.iter().flat_map(|node| {
        let from = node
            .from
            .map_or(join_halves(NONE, NONE), |(frame, row)| join_halves(frame as u32, row as u32));
        [
            node.state,
            node.cost.to_bits(),
            from,
            join_halves(node.arc.unwrap_or(NONE), (node.row as u32) << 2 | node.fate as u32),
        ]
    });
    out.serialize_bytes(&Vec::from_iter(words.flat_map(u64::to_le_bytes)))
}

/// Reads the nodes that [`serialize`] wrote.
pub(super) fn deserialize<'a, D: Deserializer<'a>>(
    deserializer: D,
) -> Result<Vec<TrellisNode>, D::Error> {
    deserializer.deserialize_bytes(NodesVisitor)
}

struct NodesVisitor;

impl Visitor<'_> for NodesVisitor {
    type Value = Vec<TrellisNode>;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("packed trellis nodes")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Self::Value, E> {
        let node = |words: &[[u8; 8]; 4]| {
            let [state, cost, from, last_word] = words.map(u64::from_le_bytes);
            let high = |word: u64| Some((word >> 32) as u32).filter(|&half| half != NONE);
            TrellisNode {
                row: (last_word as u32 >> 2) as usize,
                state,
                cost: f64::from_bits(cost),
                fate: FATES[(last_word & 3).min(2) as usize],
                from: high(from).map(|frame| (frame as usize, from as u32 as usize)),
                arc: high(last_word),
            }
        };
        let (words, _) = bytes.as_chunks::<8>();
        let (packed_nodes, _) = words.as_chunks::<4>();
        Ok(packed_nodes.iter().map(node).collect())
    }
}
