//! The scenes of a construction, as they are sent to the page. A construction is the walkthrough of
//! an algorithm that builds new states: composition, determinization or minimization. A scene is
//! one screen of it, with an equation, a sentence, matrices or a table, and pictures of machines.
//!
//! A `State` is an index into a machine, and a `StateId` is the number that the user sees.

use serde::{Deserialize, Serialize};

use crate::fst::{Fst, State, StateId};
use crate::{Error, Result};

/// The largest number of states in a machine that the page draws in full. More take seconds to lay
/// out, and their labels cannot be read. A construction refuses a larger machine, and `view::graph`
/// draws only a part of one.
pub(crate) const MAX_STATES_DRAWN: usize = 80;
/// The same limit for arcs.
pub(crate) const MAX_ARCS_DRAWN: usize = 240;

/// The scenes of one construction, with the machines that they draw.
#[derive(Debug, Default)]
pub struct Construction {
    pub machines: Vec<AnnotatedFst>,
    pub scenes: Vec<ConstructionScene>,
}

/// A machine that scenes can draw, with a note beside each state.
#[derive(Debug)]
pub struct AnnotatedFst {
    pub fst: Fst,
    /// For each state, what it stands for, such as a pair or a subset. The list is empty if the
    /// machine has no notes.
    pub notes: Vec<String>,
}

/// One screen of a construction.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ConstructionScene {
    /// The equation that the scene illustrates, in TeX.
    pub equation: String,
    /// The explanation, in plain text.
    pub sentence: String,
    /// The matrices and operators, from left to right.
    pub items: Vec<ConstructionItem>,
    pub table: Option<SceneTable>,
    /// The machines that are drawn, from left to right. The last is the result.
    pub pictures: Vec<ScenePicture>,
    /// The plot of a determinization's subsets as points in a plane. It exists only if the operand
    /// has three states, or three and a start state that no arc enters.
    pub plane: Option<SubsetPlot>,
}

/// One item in a scene's row of matrices and operators.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum ConstructionItem {
    Matrix(LabelledMatrix),
    /// An operator between two matrices, in TeX.
    Operator(String),
}

/// A matrix as the page shows it. It is a vector if `columns` is empty.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LabelledMatrix {
    /// The name in TeX, which never contains the user's text.
    pub name: String,
    /// The labels of the arcs that the matrix holds, such as `a:b`, or only the input label in a
    /// determinization. It is empty for a vector.
    pub labels: String,
    /// The heading of each row.
    pub rows: Vec<String>,
    /// The heading of each column.
    pub columns: Vec<String>,
    /// The cells, row by row. Each is a value and the arithmetic that gave it.
    pub cells: Vec<Vec<(f64, String)>>,
}

/// A table of text that lists a scene's details.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SceneTable {
    /// The heading of each column.
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl SceneTable {
    /// Returns a table, wrapped in `Some` to fit [`ConstructionScene::table`].
    pub(super) fn new(
        columns: &[&str],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Option<Self> {
        Some(Self {
            columns: columns.iter().map(|&title| title.into()).collect(),
            rows: rows.into_iter().collect(),
        })
    }
}

/// The way in which a state or an arc is highlighted in a picture. Each variant is serialised as a
/// CSS class. The first three borrow the classes with which the page draws a decode: `live` for a
/// survivor, `leader` for the best path and `cut` for what is pruned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum SceneHighlight {
    /// A state that the scene is working on.
    #[serde(rename = "live")]
    Current,
    /// An arc of an operand that the scene follows.
    #[serde(rename = "leader")]
    Followed,
    /// An arc or a state that is filtered out, pruned or trimmed.
    #[serde(rename = "cut")]
    Dropped,
    /// An arc that the scene adds to the result.
    Added,
    /// A part of a cycle that keeps determinization from ending.
    Cycle,
    /// A state or an arc of the result that has not been built yet.
    Unbuilt,
}

/// One machine as a scene draws it, with its highlights.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ScenePicture {
    /// The machine's index in [`Construction::machines`].
    pub machine: usize,
    /// The highlighted states. If a state occurs twice, the later highlight applies.
    pub states: Vec<(StateId, SceneHighlight)>,
    /// The highlighted arcs, by index. If an arc occurs twice, the later highlight applies.
    pub arcs: Vec<(u32, SceneHighlight)>,
    /// Notes that replace the machine's own notes on these states.
    pub notes: Vec<(StateId, String)>,
}

impl ScenePicture {
    /// Returns a picture of a machine with no highlights.
    pub(super) fn of(machine: usize) -> Self {
        Self { machine, ..Self::default() }
    }

    /// Returns a picture of a machine of which only the first `num_states` states and `num_arcs`
    /// arcs have been built. Each state's id must equal its index.
    pub(super) fn growing(machine: usize, fst: &Fst, num_states: usize, num_arcs: usize) -> Self {
        Self {
            states: (num_states..fst.num_states())
                .map(|state| (state as StateId, SceneHighlight::Unbuilt))
                .collect(),
            arcs: (num_arcs..fst.num_arcs())
                .map(|arc| (arc as u32, SceneHighlight::Unbuilt))
                .collect(),
            ..Self::of(machine)
        }
    }

    pub(super) fn with_states(
        mut self,
        fst: &Fst,
        states: impl IntoIterator<Item = State>,
        highlight: SceneHighlight,
    ) -> Self {
        self.states.extend(states.into_iter().map(|state| (fst.id(state), highlight)));
        self
    }

    pub(super) fn with_arcs(
        mut self,
        arcs: impl IntoIterator<Item = u32>,
        highlight: SceneHighlight,
    ) -> Self {
        self.arcs.extend(arcs.into_iter().map(|arc| (arc, highlight)));
        self
    }
}

/// The subsets of a determinization, as points whose coordinates are the residual weights of three
/// states of the operand. A new state is a state of the result, and stands for one subset.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SubsetPlot {
    /// The names of those three states of the operand.
    pub names: [String; 3],
    /// The pruning beam θ, or ∞ if there is none.
    pub theta: f64,
    /// The point of each new state. Those that are not built yet are listed too, so that the axes
    /// stay the same from scene to scene.
    pub vectors: Vec<[f64; 3]>,
    /// The number of new states that have been built so far.
    pub built: usize,
    /// The source and the target of each arc built so far. If this scene adds an arc, it is the
    /// last.
    pub arcs: Vec<(usize, usize)>,
    /// The point that this scene's arc led to before pruning, if θ pruned a state of its subset.
    pub before_pruning: Option<[f64; 3]>,
}

impl Construction {
    /// Adds a machine that scenes can draw, and returns its index.
    pub(super) fn add_machine(&mut self, fst: &Fst, notes: Vec<String>) -> usize {
        self.machines.push(AnnotatedFst { fst: fst.clone(), notes });
        self.machines.len() - 1
    }
}

/// Fails if a machine is too large to draw. `subject` names the machine at the start of the
/// message.
pub(super) fn check_drawable(subject: &str, fst: &Fst) -> Result<()> {
    if fst.num_states() <= MAX_STATES_DRAWN && fst.num_arcs() <= MAX_ARCS_DRAWN {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "{subject} has {} states and {} arcs. This step-through follows up to {MAX_STATES_DRAWN} states and {MAX_ARCS_DRAWN} arcs.",
        fst.num_states(),
        fst.num_arcs()
    )))
}

/// Returns an operator, given in TeX, to put between two matrices.
pub(super) fn operator(tex: &str) -> ConstructionItem {
    ConstructionItem::Operator(tex.into())
}

/// Returns the number of states that exist once the first `num_arcs` arcs of `fst` have been built.
/// The states must be numbered in the order in which arcs first reach them, from the start state 0.
pub(super) fn num_states_reached(fst: &Fst, num_arcs: usize) -> usize {
    let built_arcs = &fst.0.arcs.items()[..num_arcs];
    1 + built_arcs.iter().map(|arc| arc.target as usize).max().unwrap_or(0)
}
