//! Two outputs laid side by side.

use serde::{Deserialize, Serialize};

/// Past this many pairs of symbols, what differs is shown as one stretch on each side.
const LARGEST_TABLE: usize = 1 << 24;

/// Which of two outputs a stretch of symbols is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Edit {
    /// Both.
    Same,
    /// Only the exact one.
    Missing,
    /// Only the pruned one.
    Extra,
}

/// A stretch of the two outputs laid side by side.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct OutputPart {
    /// Which output has it.
    pub edit: Edit,
    /// Its symbols.
    pub symbols: Vec<String>,
}

/// By their longest common subsequence.
pub(crate) fn align(exact: &[String], pruned: &[String]) -> Vec<OutputPart> {
    let start = exact.iter().zip(pruned).take_while(|(a, b)| a == b).count();
    let end = exact[start..]
        .iter()
        .rev()
        .zip(pruned[start..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let (left, right) = (&exact[start..exact.len() - end], &pruned[start..pruned.len() - end]);
    let width = right.len() + 1;
    let mut common =
        vec![
            0u16;
            (left.len() + 1).checked_mul(width).filter(|&size| size <= LARGEST_TABLE).unwrap_or(0)
        ];
    for i in (0..if common.is_empty() { 0 } else { left.len() }).rev() {
        for j in (0..right.len()).rev() {
            let at = i * width + j;
            common[at] = if left[i] == right[j] {
                common[at + width + 1] + 1
            } else {
                common[at + width].max(common[at + 1])
            };
        }
    }

    let mut parts: Vec<OutputPart> = Vec::new();
    let mut add = |edit, symbol: &String| match parts.last_mut() {
        Some(last) if last.edit == edit => last.symbols.push(symbol.clone()),
        _ => parts.push(OutputPart { edit, symbols: vec![symbol.clone()] }),
    };
    exact[..start].iter().for_each(|symbol| add(Edit::Same, symbol));
    let (mut i, mut j) = (0, 0);
    while i < left.len() || j < right.len() {
        let edit = match (left.get(i), right.get(j)) {
            (Some(a), Some(b)) if a == b => Edit::Same,
            (Some(_), Some(_))
                if common.is_empty()
                    || common[(i + 1) * width + j] >= common[i * width + j + 1] =>
            {
                Edit::Missing
            }
            (_, None) => Edit::Missing,
            _ => Edit::Extra,
        };
        add(edit, if edit == Edit::Extra { &right[j] } else { &left[i] });
        (i, j) = (i + usize::from(edit != Edit::Extra), j + usize::from(edit != Edit::Missing));
    }
    exact[exact.len() - end..].iter().for_each(|symbol| add(Edit::Same, symbol));
    parts
}

#[test]
fn what_is_common_is_found_between_what_is_not() {
    let letters = |text: &str| Vec::from_iter(text.chars().map(String::from));
    let parts = align(&letters("aXbcYd"), &letters("abZcd"));
    let shown = parts.iter().map(|part| format!("{:?} {}", part.edit, part.symbols.concat()));
    assert_eq!(
        Vec::from_iter(shown).join(", "),
        "Same a, Missing X, Same b, Extra Z, Same c, Missing Y, Same d"
    );
}
