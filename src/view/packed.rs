//! Trellis nodes as bytes. As objects, a thousand of them take longer to pass from the worker than
//! to draw.

use serde::de::{Deserializer, Error, Visitor};
use serde::ser::Serializer;

use super::trellis::TrellisNode;
use crate::decode::Fate;

const NONE: u32 = u32::MAX;
const FATES: [Fate; 3] = [Fate::Survives, Fate::Theta, Fate::Kappa];

pub(super) fn serialize<S: Serializer>(nodes: &[TrellisNode], out: S) -> Result<S::Ok, S::Error> {
    let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
    let words = nodes.iter().flat_map(|node| {
        let from =
            node.from.map_or(pair(NONE, NONE), |(frame, row)| pair(frame as u32, row as u32));
        [
            node.state,
            node.cost.to_bits(),
            from,
            pair(node.arc.unwrap_or(NONE), (node.row as u32) << 2 | node.fate as u32),
        ]
    });
    out.serialize_bytes(&Vec::from_iter(words.flat_map(u64::to_le_bytes)))
}

pub(super) fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Vec<TrellisNode>, D::Error> {
    from.deserialize_bytes(Nodes)
}

struct Nodes;

impl Visitor<'_> for Nodes {
    type Value = Vec<TrellisNode>;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("packed trellis nodes")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Self::Value, E> {
        let node = |words: &[[u8; 8]; 4]| {
            let [state, cost, from, rest] = words.map(u64::from_le_bytes);
            let high = |word: u64| Some((word >> 32) as u32).filter(|&half| half != NONE);
            TrellisNode {
                row: (rest as u32 >> 2) as usize,
                state,
                cost: f64::from_bits(cost),
                fate: FATES[(rest & 3).min(2) as usize],
                from: high(from).map(|frame| (frame as usize, from as u32 as usize)),
                arc: high(rest),
            }
        };
        Ok(bytes.as_chunks().0.as_chunks().0.iter().map(node).collect())
    }
}
