//! The algorithms that make new states, as rows of scenes.
//!
//! Composition and determinization are recorded from the very code that runs them. Minimization
//! splits its classes in rounds, which is easier to follow than Hopcroft's order; tests hold it to that.

pub mod compose;
pub mod determinize;
mod kronecker;
pub mod minimize;

use serde::{Deserialize, Serialize};

use crate::fst::{Arc, Fst, State, StateId};
use crate::number::short;
use crate::{Error, Result};

/// Past these, a layout takes seconds and its labels cannot be read.
pub(crate) const MOST_STATES_DRAWN: usize = 80;
pub(crate) const MOST_ARCS_DRAWN: usize = 240;

#[derive(Debug, Default)]
pub struct Construction {
    pub machines: Vec<Drawn>,
    pub scenes: Vec<ConstructionScene>,
}

#[derive(Debug)]
pub struct Drawn {
    pub fst: Fst,
    /// By state, what it stands for; or none.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ConstructionScene {
    /// TeX.
    pub equation: String,
    pub sentence: String,
    pub items: Vec<GridItem>,
    pub table: Option<Workings>,
    /// From the left. The last is the result.
    pub pictures: Vec<Picture>,
    pub plane: Option<VectorsView>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum GridItem {
    Grid(Grid),
    /// TeX.
    Sign(String),
}

/// A matrix, or a vector if it has no columns.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Grid {
    /// TeX, never with the user's text in it.
    pub name: String,
    /// The labels that it is for.
    pub labels: String,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// Each with its arithmetic.
    pub cells: Vec<Vec<(f64, String)>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Workings {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Workings {
    fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Option<Self> {
        Some(Self {
            columns: columns.iter().map(|&title| title.into()).collect(),
            rows: rows.into_iter().collect(),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Light {
    /// In hand.
    Live,
    /// Followed.
    Leader,
    /// Forbidden or dropped.
    Cut,
    Added,
    Cycle,
    /// Not made yet.
    Unbuilt,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Picture {
    /// Its place among the construction's machines.
    pub machine: usize,
    /// A later light replaces an earlier one.
    pub states: Vec<(StateId, Light)>,
    pub arcs: Vec<(u32, Light)>,
    /// In place of the states' own.
    pub notes: Vec<(StateId, String)>,
}

impl Picture {
    fn of(machine: usize) -> Self {
        Self { machine, ..Self::default() }
    }

    /// A machine whose states are numbered from 0, while only its first states and arcs exist.
    fn growing(machine: usize, fst: &Fst, states: usize, arcs: usize) -> Self {
        Self {
            states: (states..fst.num_states())
                .map(|state| (state as StateId, Light::Unbuilt))
                .collect(),
            arcs: (arcs..fst.num_arcs()).map(|arc| (arc as u32, Light::Unbuilt)).collect(),
            ..Self::of(machine)
        }
    }

    fn with_states(
        mut self,
        fst: &Fst,
        states: impl IntoIterator<Item = State>,
        light: Light,
    ) -> Self {
        self.states.extend(states.into_iter().map(|state| (fst.id(state), light)));
        self
    }

    fn with_arcs(mut self, arcs: impl IntoIterator<Item = u32>, light: Light) -> Self {
        self.arcs.extend(arcs.into_iter().map(|arc| (arc, light)));
        self
    }
}

/// The new states of a determinization, as points over three old states.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct VectorsView {
    pub names: [String; 3],
    pub theta: f64,
    /// By new state. All are listed, so that the axes hold still.
    pub vectors: Vec<[f64; 3]>,
    /// How many of them exist so far.
    pub built: usize,
    /// The arcs so far, as a source and a target. The last is this scene's.
    pub arcs: Vec<(usize, usize)>,
    /// Where that arc led before θ dropped an entry.
    pub before_theta: Option<[f64; 3]>,
}

impl Construction {
    fn add_machine(&mut self, fst: &Fst, notes: Vec<String>) -> usize {
        self.machines.push(Drawn { fst: fst.clone(), notes });
        self.machines.len() - 1
    }
}

fn check_drawable(what: &str, fst: &Fst) -> Result<()> {
    if fst.num_states() <= MOST_STATES_DRAWN && fst.num_arcs() <= MOST_ARCS_DRAWN {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "{what} has {} states and {} arcs. This step-through follows up to {MOST_STATES_DRAWN} states and {MOST_ARCS_DRAWN} arcs.",
        fst.num_states(),
        fst.num_arcs()
    )))
}

fn sign(tex: &str) -> GridItem {
    GridItem::Sign(tex.into())
}

fn labels_of(fst: &Fst, arc: &Arc) -> String {
    format!("{}:{}", arc.letter().shown(fst.inputs()), fst.outputs().shown(arc.output))
}

/// `0 → 1  a:b/1`.
fn arc_in_words(fst: &Fst, index: u32) -> String {
    let (source, arc) = fst.arc(index);
    format!(
        "{} → {}  {}/{}",
        fst.state_name(source),
        fst.state_name(arc.target),
        labels_of(fst, arc),
        short(arc.weight)
    )
}

/// `min(1+2, 3+4) = 3`, from the finite terms.
fn least_in_words(terms: impl IntoIterator<Item = [f64; 2]>, result: f64) -> String {
    let finite = terms.into_iter().filter(|[a, b]| (a + b).is_finite());
    let sums =
        Vec::from_iter(finite.map(|[a, b]| format!("{}+{}", short(a), crate::number::addend(b))));
    match &sums[..] {
        [] => "∞, as no term is finite".into(),
        [only] => format!("{only} = {}", short(result)),
        _ => format!("min({}) = {}", sums.join(", "), short(result)),
    }
}

/// A cell of a machine's own matrix.
fn weight_cell(weight: f64) -> (f64, String) {
    match weight.is_finite() {
        true => (weight, format!("{}, the arc's weight", short(weight))),
        false => (weight, "∞: there is no such arc".into()),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn size_in_words(fst: &Fst) -> String {
    format!("{} and {}", counted(fst.num_states(), "state"), counted(fst.num_arcs(), "arc"))
}
