//! The view of one scene of a walkthrough.
//!
//! A walkthrough shows an algorithm as a sequence of scenes. Each scene has an equation, its
//! matrices, a sentence and a graph with highlights. The matrices come from the walkthrough's
//! worksheet, which holds the original machine and every matrix that is computed from it.
//!
//! A `StateId` is a state's number in the user's file, and a `State` is its index in the machine.

use serde::{Deserialize, Serialize};

use super::comparison::mark_changes;
use super::graph::GraphView;
use crate::decode::Fate;
use crate::format::export::matrix_to_latex;
use crate::fst::{Fst, State, StateId};
use crate::tropical::INF;
use crate::tropical::weight::least;
use crate::walkthrough::{MatrixId, SceneItem, Walkthrough, WeightFlow, Worksheet};

/// The most rows or columns that are shown as numbers. A larger matrix is drawn as a heat map.
const MAX_READABLE_SIZE: usize = 12;
/// The most arcs that a scene may highlight or animate. If it has more, none is sent to the page.
const MAX_HIGHLIGHTED_ARCS: usize = 20_000;
/// The most cells along each side of a heat map.
const MAX_HEAT_MAP_SIZE: usize = 64;
/// The most labels of parallel arcs that are listed in one cell.
const MAX_LABELS_IN_CELL: usize = 4;

/// A matrix to be drawn as shades. A large one is pooled: each cell is the minimum of a square
/// block.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PooledMatrix {
    /// The number of rows before pooling.
    pub rows: usize,
    /// The number of columns before pooling.
    pub columns: usize,
    /// The side of a block, which is 1 if the matrix is not pooled.
    pub block: usize,
    /// The pooled values, row by row.
    pub cells: Vec<Vec<f64>>,
}

/// The contents of a matrix, row by row.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Cells {
    Numbers(Vec<Vec<f64>>),
    Labels(Vec<Vec<String>>),
    Heat(PooledMatrix),
}

/// A matrix in a scene's equation.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MatrixView {
    /// The matrix's id in the worksheet. It is missing for a matrix of labels, which has no
    /// arithmetic to explain and is not in the worksheet.
    pub id: Option<MatrixId>,
    /// The matrix's name in TeX.
    pub name: String,
    /// The id and name of each row's state. It is missing for a single row.
    pub rows: Option<Vec<(StateId, String)>>,
    /// The id and name of each column's state. It is missing for a vector.
    pub columns: Option<Vec<(StateId, String)>>,
    pub cells: Cells,
}

/// One item of a scene's equation: a matrix, or an operator between matrices, in TeX.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum ItemView {
    Matrix(MatrixView),
    Operator(String),
}

/// One scene of a walkthrough.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SceneView {
    pub index: usize,
    /// The index of the walkthrough's last scene.
    pub last: usize,
    /// The equation in TeX.
    pub equation: String,
    pub sentence: String,
    /// The equation's matrices and operators, from left to right.
    pub items: Vec<ItemView>,
    /// The index of the machine to draw, among the walkthrough's graphs.
    pub machine: usize,
    /// A vector to write on the states: its letter, and its value at each state.
    pub state_values: Option<(String, Vec<(StateId, f64)>)>,
    /// The states to highlight. The fate only selects the colour, that of a survivor or of a pruned
    /// state, and is also used by algorithms that prune nothing.
    pub highlighted_states: Vec<(StateId, Fate)>,
    /// The indices of the arcs to highlight.
    pub highlighted_arcs: Vec<u32>,
    /// The amounts of weight that move along arcs, for animating weight pushing.
    pub flows: Vec<WeightFlow>,
}

/// Returns the graph of each of the walkthrough's machines, marked with its differences from the
/// original machine. Of large machines, only the surroundings of the states `centres` are included.
pub fn graphs(walkthrough: &Walkthrough, centres: &[StateId]) -> Vec<GraphView> {
    let original = &walkthrough.worksheet.fst;
    let part = GraphView::part_of(&Vec::from_iter(&walkthrough.machines), &[], centres);
    let mut views: Vec<GraphView> = Vec::new();
    for machine in &walkthrough.machines {
        let mut graph = GraphView::of(machine, part.as_ref());
        mark_changes(
            (&mut GraphView::of(original, part.as_ref()), original),
            (&mut graph, machine),
        );
        // Arcs with the same layout id are drawn along the same route. An arc that the original
        // lacks takes the id of its counterpart in an earlier graph, if there is one. Otherwise an
        // offset of 2²⁰ for each machine keeps its id distinct.
        for arc in graph.arcs.iter_mut().filter(|arc| arc.layout_id >= original.num_arcs() as u32) {
            let earlier = views.iter().flat_map(|graph| &graph.arcs).find(|other| {
                other.layout_id >= original.num_arcs() as u32 && other.is_parallel_to(arc)
            });
            arc.layout_id =
                earlier.map_or(arc.layout_id + (views.len() << 20) as u32, |other| other.layout_id);
        }
        views.push(graph);
    }
    views
}

impl SceneView {
    /// Returns the view of a scene. An index past the end gives the last scene.
    pub fn of(walkthrough: &Walkthrough, index: usize) -> Self {
        let worksheet = &walkthrough.worksheet;
        let last = walkthrough.scenes.len() - 1;
        let index = index.min(last);
        let state_id = |state: State| worksheet.id_and_name(state).0;
        let scene = &walkthrough.scenes[index];
        let item = |item: &SceneItem| match *item {
            SceneItem::Operator(sign) => ItemView::Operator(sign.into()),
            SceneItem::Matrix(matrix_id) => ItemView::Matrix(weight_matrix(worksheet, matrix_id)),
            SceneItem::Labels { is_output } => ItemView::Matrix(label_matrix(worksheet, is_output)),
        };
        let values_by_state = |vector: MatrixId| {
            worksheet
                .fst
                .states()
                .map(state_id)
                .zip(worksheet[vector].value.cells().iter().copied())
                .collect()
        };
        let shows_arcs =
            scene.highlighted_arcs.len().max(scene.flows.len()) <= MAX_HIGHLIGHTED_ARCS;
        Self {
            index,
            last,
            equation: scene.equation.clone(),
            sentence: scene.sentence.clone(),
            items: scene.items.iter().map(item).collect(),
            machine: scene.machine,
            state_values: scene
                .state_values
                .map(|(letter, vector)| (letter.into(), values_by_state(vector))),
            highlighted_states: scene
                .highlighted_states
                .iter()
                .map(|&(state, fate)| (state_id(state), fate))
                .collect(),
            highlighted_arcs: scene
                .highlighted_arcs
                .iter()
                .copied()
                .filter(|_| shows_arcs)
                .collect(),
            flows: scene.flows.iter().copied().filter(|_| shows_arcs).collect(),
        }
    }
}

/// Returns the equation and the matrices of one scene as LaTeX. An index past the end gives the
/// last scene.
pub fn to_latex(walkthrough: &Walkthrough, index: usize) -> String {
    let worksheet = &walkthrough.worksheet;
    let names = |axis: &Option<Vec<State>>| {
        Vec::from_iter(axis.iter().flatten().map(|&state| worksheet.id_and_name(state).1))
    };
    let scene = &walkthrough.scenes[index.min(walkthrough.scenes.len() - 1)];
    let matrices = scene.matrices().map(|id| &worksheet[id]).map(|matrix| {
        matrix_to_latex(&matrix.name, &matrix.value, &names(&matrix.rows), &names(&matrix.columns))
    });
    format!(
        "% Needs amsmath and amssymb.\n\\[ {} \\]\n{}",
        scene.equation,
        String::from_iter(matrices)
    )
}

/// Returns the id and name of each state along one axis of a matrix.
fn axis_states(worksheet: &Worksheet, axis: &Option<Vec<State>>) -> Option<Vec<(StateId, String)>> {
    axis.as_ref().map(|states| states.iter().map(|&state| worksheet.id_and_name(state)).collect())
}

/// Returns the cells of a matrix whose values `value_at` gives, as a heat map if `as_heat` is set
/// and otherwise as numbers. A large matrix is pooled. A heat map skips −∞, which has no shade and
/// would hide the rest of its block.
fn pooled_cells(
    rows: usize,
    columns: usize,
    value_at: impl Fn(usize, usize) -> f64,
    as_heat: bool,
) -> Cells {
    let block = rows.max(columns).div_ceil(MAX_HEAT_MAP_SIZE).max(1);
    let span = |first: usize, size: usize| first..(first + block).min(size);
    let pooled = |i, j| {
        least(
            span(i, rows)
                .flat_map(|i| span(j, columns).map(move |j| (i, j)))
                .map(|(i, j)| value_at(i, j))
                .filter(|&value| value > -INF || !as_heat),
        )
    };
    let cells = (0..rows)
        .step_by(block)
        .map(|i| (0..columns).step_by(block).map(|j| pooled(i, j)).collect())
        .collect();
    if as_heat {
        Cells::Heat(PooledMatrix { rows, columns, block, cells })
    } else {
        Cells::Numbers(cells)
    }
}

/// Returns the view of a matrix of the worksheet.
fn weight_matrix(worksheet: &Worksheet, id: MatrixId) -> MatrixView {
    let matrix = &worksheet[id];
    let value = &matrix.value;
    let as_heat = value.rows().max(value.columns()) > MAX_READABLE_SIZE;
    MatrixView {
        id: Some(id),
        name: matrix.name.clone(),
        rows: axis_states(worksheet, &matrix.rows),
        columns: axis_states(worksheet, &matrix.columns),
        cells: pooled_cells(value.rows(), value.columns(), |i, j| value[(i, j)], as_heat),
    }
}

/// Returns the matrix of the input or output labels on the arcs between each pair of states. A
/// large matrix is a heat map of the least label number between each pair.
fn label_matrix(worksheet: &Worksheet, is_output: bool) -> MatrixView {
    let fst: &Fst = &worksheet.fst;
    let n = fst.num_states();
    let symbols = if is_output { fst.outputs() } else { fst.inputs() };
    let labels_between = |i: usize, j: usize| {
        let arcs = fst.arcs_from(i as State).iter().filter(move |arc| arc.target as usize == j);
        arcs.map(move |arc| if is_output { arc.output } else { arc.input })
    };
    let format_labels = |i, j| {
        Vec::from_iter(
            labels_between(i, j).take(MAX_LABELS_IN_CELL).map(|label| symbols.display_name(label)),
        )
        .join(", ")
    };
    let least_label_number =
        |i, j| least(labels_between(i, j).map(|label| symbols.number(label).into()));
    let as_heat = n > MAX_READABLE_SIZE;
    let states = axis_states(worksheet, &Some(fst.states().collect()));
    MatrixView {
        id: None,
        name: if is_output { r"\boldsymbol\Sigma_O" } else { r"\boldsymbol\Sigma_I" }.into(),
        rows: states.clone(),
        columns: states,
        cells: if as_heat {
            pooled_cells(n, n, least_label_number, as_heat)
        } else {
            Cells::Labels((0..n).map(|i| (0..n).map(|j| format_labels(i, j)).collect()).collect())
        },
    }
}

/// A state's ε-closure.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ClosureView {
    /// The id and name of each state in the closure, with its shortest distance.
    pub members: Vec<(StateId, String, f64)>,
    /// The indices of the arcs on the shortest paths to those states.
    pub arcs: Vec<u32>,
}

impl ClosureView {
    /// Returns the ε-closure of a state, or `None` if there is no such state or the walkthrough
    /// computes no closure.
    pub fn of(walkthrough: &Walkthrough, id: StateId) -> Option<Self> {
        let worksheet = &walkthrough.worksheet;
        // The closure of a state is its row in the matrix of shortest distances along ε arcs.
        let distances = walkthrough.epsilon_closure?;
        let row = worksheet.fst.state(id)? as usize;
        let mut view = Self::default();
        for (member, &cost) in
            worksheet[distances].value.row(row).iter().enumerate().filter(|(_, cost)| **cost < INF)
        {
            let (id, name) = worksheet.id_and_name(member as State);
            view.members.push((id, name, cost));
            // The arithmetic behind a distance lists the arcs of its shortest path.
            view.arcs.extend(worksheet.arithmetic((distances, row, member))?.arcs);
        }
        view.arcs.sort_unstable();
        view.arcs.dedup();
        Some(view)
    }
}
