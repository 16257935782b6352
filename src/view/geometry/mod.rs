//! What the Geometry view shows and says, and what the pointer does there. Unlike the other views,
//! these are made on the page's main thread, so that a drag needs no message to the worker.

pub mod analysis;
pub mod facts;
pub mod parts;
pub mod pointer;
pub mod polytopes;
pub mod reading;

use crate::geometry::vector::Vector;
use crate::number::format_short;

/// Formats a point or a vector, such as `(1, −2)`. A coordinate that is only a rounding error is
/// shown as 0.
pub fn format_point(point: Vector) -> String {
    format_vector(&point)
}

/// Formats any number of coordinates as [`format_point`] does.
fn format_vector(coordinates: &[f64]) -> String {
    format!("({})", Vec::from_iter(coordinates.iter().map(|&at| format_value(at))).join(", "))
}

/// Formats a number briefly, and as 0 if it is only a rounding error.
pub fn format_value(value: f64) -> String {
    format_short(if value.abs() <= crate::tropical::TIE { 0.0 } else { value })
}

/// Formats a count with its noun, such as `1 vertex` or `no vertices`.
fn format_count(count: usize, singular: &str, plural: &str) -> String {
    match count {
        0 => format!("no {plural}"),
        1 => format!("1 {singular}"),
        _ => format!("{count} {plural}"),
    }
}

/// Joins items as in “a, b and c”. A long list is cut short.
fn format_list(mut items: Vec<String>) -> String {
    const MAX_ITEMS: usize = 8;
    if items.len() > MAX_ITEMS {
        let others = items.split_off(MAX_ITEMS - 1).len();
        items.push(format!("{others} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
