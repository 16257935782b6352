//! A walkthrough and its scenes. A scene is one screen of the “Step by step” view, with an
//! equation, a sentence, a row of matrices and a drawing of the machine. The matrices are stored in
//! the walkthrough's [`Worksheet`], and scenes refer to them by id.

use serde::Serialize;

use super::worksheet::{MatrixId, Worksheet};
use crate::decode::Fate;
use crate::fst::{Arc, Fst, State};
use crate::tropical::INF;

/// One item in a scene's row of matrices and operators.
#[derive(Clone, Debug)]
pub enum SceneItem {
    /// A matrix or a vector from the worksheet.
    Matrix(MatrixId),
    /// The matrix of the arcs' input labels (Σ_I), or of their output labels (Σ_O).
    Labels { is_output: bool },
    /// An operator between two matrices, in TeX.
    Operator(&'static str),
}

/// An amount of weight that the page animates backwards along an arc, to illustrate weight pushing.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WeightFlow {
    /// The arc's index.
    pub arc: u32,
    pub amount: f64,
    /// Whether the weight moves from the arc's target state onto the arc. Otherwise it moves from
    /// the arc into its source state.
    pub is_from_target: bool,
}

/// One screen of a walkthrough.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// The equation that the scene illustrates, in TeX.
    pub equation: String,
    /// The explanation, in plain text.
    pub sentence: String,
    /// The matrices and operators, from left to right.
    pub items: Vec<SceneItem>,
    /// The index in [`Walkthrough::machines`] of the machine that is drawn.
    pub machine: usize,
    /// A vector whose entries are written beside the states: its letter, such as `v`, and its id.
    pub state_values: Option<(&'static str, MatrixId)>,
    /// The states to highlight. The fate selects the colour. Only the Viterbi walkthrough prunes,
    /// and the others give every highlighted state the colour of a survivor.
    pub highlighted_states: Vec<(State, Fate)>,
    /// The arcs to highlight, by their indices in the machine that is drawn.
    pub highlighted_arcs: Vec<u32>,
    /// The weight that moves along arcs in this scene.
    pub flows: Vec<WeightFlow>,
}

impl Scene {
    pub(super) fn new(
        equation: impl Into<String>,
        sentence: impl Into<String>,
        items: impl Into<Vec<SceneItem>>,
    ) -> Self {
        Self {
            equation: equation.into(),
            sentence: sentence.into(),
            items: items.into(),
            ..Self::default()
        }
    }

    /// Returns the ids of the scene's matrices, from left to right.
    pub fn matrices(&self) -> impl Iterator<Item = MatrixId> {
        self.items
            .iter()
            .filter_map(|item| if let SceneItem::Matrix(id) = item { Some(*id) } else { None })
    }
}

/// The colour of a state that is highlighted for a reason other than pruning. The page has no
/// separate colour for this, and uses that of a survivor.
pub(super) const PLAIN_HIGHLIGHT: Fate = Fate::Survives;

pub(super) const EQUALS: SceneItem = SceneItem::Operator("=");
/// The entrywise minimum, ∧.
pub(super) const MIN: SceneItem = SceneItem::Operator(r"\wedge");
/// The (min, +) matrix product, ⊞.
pub(super) const MIN_PLUS: SceneItem = SceneItem::Operator(r"\boxplus");
/// A gap between two matrices that no operator joins.
pub(super) const GAP: SceneItem = SceneItem::Operator("");

/// Returns the items of the equation `a ⊞ b = result`.
pub(super) fn product(a: MatrixId, b: MatrixId, result: MatrixId) -> [SceneItem; 5] {
    [SceneItem::Matrix(a), MIN_PLUS, SceneItem::Matrix(b), EQUALS, SceneItem::Matrix(result)]
}

/// The number of states that a sentence names before it only counts the rest.
const MAX_STATES_LISTED: usize = 6;

/// The scenes of one algorithm, with the matrices and the machines that they show.
#[derive(Debug)]
pub struct Walkthrough {
    /// The matrices that the scenes show, and those from which they were computed.
    pub worksheet: Worksheet,
    /// Each version of the machine that a scene draws. The first is the original machine.
    pub machines: Vec<Fst>,
    pub scenes: Vec<Scene>,
    /// In a walkthrough of ε-removal, the matrix Δ(E) of shortest distances, where E holds the ε:ε
    /// arcs. Its rows are the states' ε-closures.
    pub epsilon_closure: Option<MatrixId>,
}

impl Walkthrough {
    /// Returns a walkthrough with no scenes. Fails if the machine is too large for dense matrices.
    pub(super) fn new(fst: &Fst) -> crate::Result<Self> {
        Ok(Self {
            worksheet: Worksheet::new(fst)?,
            machines: vec![fst.clone()],
            scenes: Vec::new(),
            epsilon_closure: None,
        })
    }

    /// Adds a version of the machine, and returns its index.
    pub(super) fn add_machine(&mut self, machine: Fst) -> usize {
        self.machines.push(machine);
        self.machines.len() - 1
    }

    /// Adds a scene in which the entries of `vector` are written beside the states, under the name
    /// `letter`. Unless the scene already highlights some states, those with finite entries are
    /// highlighted.
    pub(super) fn add_scene_with_vector(
        &mut self,
        letter: &'static str,
        vector: MatrixId,
        mut scene: Scene,
    ) {
        if scene.highlighted_states.is_empty() {
            let finite =
                (0..).zip(self.worksheet[vector].value.cells()).filter(|(_, cost)| **cost < INF);
            scene.highlighted_states = finite.map(|(state, _)| (state, PLAIN_HIGHLIGHT)).collect();
        }
        self.scenes.push(Scene { state_values: Some((letter, vector)), ..scene });
    }

    /// Returns the indices of the original machine's arcs for which `predicate(source, arc)` holds.
    pub(super) fn arcs_where(&self, predicate: impl Fn(usize, &Arc) -> bool) -> Vec<u32> {
        let arcs = (0..).zip(self.worksheet.fst.arcs());
        arcs.filter(|(_, (source, arc))| predicate(*source as usize, arc))
            .map(|(index, _)| index)
            .collect()
    }

    /// Returns a phrase such as "states 1, 2 and 5". A long list ends with a count of the remaining
    /// states.
    pub(super) fn describe_states(&self, states: &[State]) -> String {
        let mut names: Vec<_> = states
            .iter()
            .take(MAX_STATES_LISTED)
            .map(|&state| self.worksheet.id_and_name(state).1)
            .collect();
        let last = if states.len() > MAX_STATES_LISTED {
            format!("{} more", states.len() - MAX_STATES_LISTED)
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
