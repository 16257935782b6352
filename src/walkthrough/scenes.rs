//! A worksheet cut into scenes, each with its equation, sentence and picture.

use serde::Serialize;

use super::worksheet::{EntryId, Worksheet};
use crate::decode::Fate;
use crate::fst::{Fst, State};

/// One thing in a row of matrices.
#[derive(Clone, Debug)]
pub enum Item {
    Matrix(EntryId),
    /// Σ_I, or Σ_O if `output`.
    Labels {
        output: bool,
    },
    /// TeX.
    Sign(&'static str),
}

/// Weight on its way along an arc, towards the start.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Flow {
    pub arc: u32,
    pub amount: f64,
    /// From the arc's target onto the arc; else from the arc into its source.
    pub joins: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// TeX.
    pub equation: String,
    pub sentence: String,
    pub items: Vec<Item>,
    /// Which of the walkthrough's machines is drawn.
    pub machine: usize,
    /// A vector to write on the states, and the letter that it goes by.
    pub on_states: Option<(&'static str, EntryId)>,
    pub lit_states: Vec<(State, Fate)>,
    /// By index in the machine drawn.
    pub lit_arcs: Vec<u32>,
    pub flows: Vec<Flow>,
}

impl Scene {
    pub(super) fn new(
        equation: impl Into<String>,
        sentence: impl Into<String>,
        items: impl Into<Vec<Item>>,
    ) -> Self {
        Self {
            equation: equation.into(),
            sentence: sentence.into(),
            items: items.into(),
            ..Self::default()
        }
    }

    /// The matrices in the scene, from the left.
    pub fn matrices(&self) -> impl Iterator<Item = EntryId> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Matrix(id) = item { Some(*id) } else { None })
    }
}

pub(super) const EQUALS: Item = Item::Sign("=");
pub(super) const MIN: Item = Item::Sign(r"\wedge");
pub(super) const TIMES: Item = Item::Sign(r"\boxplus");
pub(super) const BESIDE: Item = Item::Sign("");

/// `a ⊞ b = result`.
pub(super) fn product(a: EntryId, b: EntryId, result: EntryId) -> [Item; 5] {
    [Item::Matrix(a), TIMES, Item::Matrix(b), EQUALS, Item::Matrix(result)]
}

#[derive(Debug)]
pub struct Walkthrough {
    pub sheet: Worksheet,
    /// The machine as the scenes change it. The first is the worksheet's own.
    pub machines: Vec<Fst>,
    pub scenes: Vec<Scene>,
    /// Δ(E), if this is ε-removal.
    pub closure: Option<EntryId>,
}

impl Walkthrough {
    pub(super) fn new(fst: &Fst) -> crate::Result<Self> {
        Ok(Self {
            sheet: Worksheet::new(fst)?,
            machines: vec![fst.clone()],
            scenes: Vec::new(),
            closure: None,
        })
    }

    pub(super) fn add_machine(&mut self, machine: Fst) -> usize {
        self.machines.push(machine);
        self.machines.len() - 1
    }

    /// The indices of the first machine's arcs that `lit` accepts.
    pub(super) fn arcs_where(&self, lit: impl Fn(usize, &crate::fst::Arc) -> bool) -> Vec<u32> {
        let arcs = (0..).zip(self.sheet.fst.arcs());
        arcs.filter(|(_, (source, arc))| lit(*source as usize, arc))
            .map(|(index, _)| index)
            .collect()
    }

    /// "states 1, 2 and 5", cut short if they are many.
    pub(super) fn list(&self, states: &[State]) -> String {
        let mut names: Vec<_> =
            states.iter().take(6).map(|&state| self.sheet.state(state).1).collect();
        let last = if states.len() > 6 {
            format!("{} more", states.len() - 6)
        } else {
            names.pop().unwrap_or_default()
        };
        if names.is_empty() {
            format!("state {last}")
        } else {
            format!("states {} and {last}", names.join(", "))
        }
    }
}
