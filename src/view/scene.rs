//! One scene of a walkthrough, as the page shows it.

use serde::{Deserialize, Serialize};

use super::comparison::mark_changes;
use super::graph::GraphView;
use crate::decode::Fate;
use crate::fst::{Fst, State, StateId};
use crate::tropical::INF;
use crate::tropical::weight::least;
use crate::walkthrough::{EntryId, Flow, Item, Walkthrough, Worksheet};

/// Past this many rows or columns the numbers cannot be read, and a heat map is drawn.
const READABLE: usize = 12;
const ARCS_LIT: usize = 20_000;
const HEAT_CELLS: usize = 64;

/// A matrix as shades. A large one is pooled: each cell is the least of a square block.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Heat {
    pub rows: usize,
    pub columns: usize,
    pub block: usize,
    pub cells: Vec<Vec<f64>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Cells {
    Numbers(Vec<Vec<f64>>),
    Labels(Vec<Vec<String>>),
    Heat(Heat),
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MatrixView {
    /// Missing for a matrix of labels, which has no arithmetic.
    pub entry: Option<EntryId>,
    pub name: String,
    pub rows: Option<Vec<(StateId, String)>>,
    pub columns: Option<Vec<(StateId, String)>>,
    pub cells: Cells,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum ItemView {
    Matrix(MatrixView),
    Sign(String),
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SceneView {
    pub index: usize,
    pub last: usize,
    pub equation: String,
    pub sentence: String,
    pub items: Vec<ItemView>,
    /// Which of [`graphs`] is drawn.
    pub machine: usize,
    /// The letter and the values to write on the states.
    pub on_states: Option<(String, Vec<(StateId, f64)>)>,
    pub lit_states: Vec<(StateId, Fate)>,
    pub lit_arcs: Vec<u32>,
    pub flows: Vec<Flow>,
}

/// Each of the walkthrough's machines, marked with what sets it apart from the first.
pub fn graphs(walk: &Walkthrough, centres: &[StateId]) -> Vec<GraphView> {
    let original = &walk.sheet.fst;
    let part = GraphView::part_of(&Vec::from_iter(&walk.machines), &[], centres);
    let mut all: Vec<GraphView> = Vec::new();
    for machine in &walk.machines {
        let mut graph = GraphView::of(machine, part.as_ref());
        mark_changes(
            (&mut GraphView::of(original, part.as_ref()), original),
            (&mut graph, machine),
        );
        // An arc that is new in several machines needs one curve, not one for each.
        for arc in graph.arcs.iter_mut().filter(|arc| arc.slot >= original.num_arcs() as u32) {
            let earlier = all.iter().flat_map(|graph| &graph.arcs).find(|other| {
                other.slot >= original.num_arcs() as u32 && other.is_parallel_to(arc)
            });
            arc.slot = earlier.map_or(arc.slot + (all.len() << 20) as u32, |other| other.slot);
        }
        all.push(graph);
    }
    all
}

impl SceneView {
    /// An index past the end gives the last scene.
    pub fn of(walk: &Walkthrough, index: usize) -> Self {
        let (sheet, last) = (&walk.sheet, walk.scenes.len() - 1);
        let (index, id) = (index.min(last), |state: State| sheet.state(state).0);
        let scene = &walk.scenes[index];
        let item = |item: &Item| match *item {
            Item::Sign(sign) => ItemView::Sign(sign.into()),
            Item::Matrix(entry) => ItemView::Matrix(numbers(sheet, entry)),
            Item::Labels { output } => ItemView::Matrix(labels(sheet, output)),
        };
        let values = |entry: EntryId| {
            sheet.fst.states().map(id).zip(sheet[entry].value.cells().iter().copied()).collect()
        };
        let is_drawn = scene.lit_arcs.len().max(scene.flows.len()) <= ARCS_LIT;
        Self {
            index,
            last,
            equation: scene.equation.clone(),
            sentence: scene.sentence.clone(),
            items: scene.items.iter().map(item).collect(),
            machine: scene.machine,
            on_states: scene.on_states.map(|(letter, entry)| (letter.into(), values(entry))),
            lit_states: scene.lit_states.iter().map(|&(state, fate)| (id(state), fate)).collect(),
            lit_arcs: scene.lit_arcs.iter().copied().filter(|_| is_drawn).collect(),
            flows: scene.flows.iter().copied().filter(|_| is_drawn).collect(),
        }
    }
}

fn named(sheet: &Worksheet, axis: &Option<Vec<State>>) -> Option<Vec<(StateId, String)>> {
    axis.as_ref().map(|states| states.iter().map(|&state| sheet.state(state)).collect())
}

fn cells(rows: usize, columns: usize, at: impl Fn(usize, usize) -> f64, as_heat: bool) -> Cells {
    let block = rows.max(columns).div_ceil(HEAT_CELLS).max(1);
    let span = |first: usize, size: usize| first..(first + block).min(size);
    let pooled = |i, j| {
        least(
            span(i, rows)
                .flat_map(|i| span(j, columns).map(move |j| (i, j)))
                .map(|(i, j)| at(i, j))
                .filter(|&value| value > -INF || !as_heat),
        )
    };
    let cells = (0..rows)
        .step_by(block)
        .map(|i| (0..columns).step_by(block).map(|j| pooled(i, j)).collect())
        .collect();
    if as_heat { Cells::Heat(Heat { rows, columns, block, cells }) } else { Cells::Numbers(cells) }
}

fn numbers(sheet: &Worksheet, id: EntryId) -> MatrixView {
    let (entry, value) = (&sheet[id], &sheet[id].value);
    let as_heat = value.rows().max(value.columns()) > READABLE;
    MatrixView {
        entry: Some(id),
        name: entry.name.clone(),
        rows: named(sheet, &entry.rows),
        columns: named(sheet, &entry.columns),
        cells: cells(value.rows(), value.columns(), |i, j| value[(i, j)], as_heat),
    }
}

fn labels(sheet: &Worksheet, output: bool) -> MatrixView {
    let fst: &Fst = &sheet.fst;
    let (n, side) = (fst.num_states(), if output { fst.outputs() } else { fst.inputs() });
    let between = |i: usize, j: usize| {
        let arcs = fst.arcs_from(i as State).iter().filter(move |arc| arc.target as usize == j);
        arcs.map(move |arc| if output { arc.output } else { arc.input })
    };
    let spelled =
        |i, j| Vec::from_iter(between(i, j).take(4).map(|label| side.shown(label))).join(", ");
    let states = named(sheet, &Some(fst.states().collect()));
    MatrixView {
        entry: None,
        name: if output { r"\boldsymbol\Sigma_O" } else { r"\boldsymbol\Sigma_I" }.into(),
        rows: states.clone(),
        columns: states,
        cells: match n <= READABLE {
            true => {
                Cells::Labels((0..n).map(|i| (0..n).map(|j| spelled(i, j)).collect()).collect())
            }
            false => cells(
                n,
                n,
                |i, j| least(between(i, j).map(|label| side.number(label).into())),
                true,
            ),
        },
    }
}

/// A state's ε-closure: each member with its cost, and the arcs that lead to them.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ClosureView {
    pub members: Vec<(StateId, String, f64)>,
    pub arcs: Vec<u32>,
}

impl ClosureView {
    pub fn of(walk: &Walkthrough, id: StateId) -> Option<Self> {
        let (sheet, delta, row) = (&walk.sheet, walk.closure?, walk.sheet.fst.state(id)? as usize);
        let mut view = Self::default();
        for (member, &cost) in
            sheet[delta].value.row(row).iter().enumerate().filter(|(_, cost)| **cost < INF)
        {
            let (id, name) = sheet.state(member as State);
            view.members.push((id, name, cost));
            view.arcs.extend(sheet.arithmetic((delta, row, member))?.arcs);
        }
        view.arcs.sort_unstable();
        view.arcs.dedup();
        Some(view)
    }
}
