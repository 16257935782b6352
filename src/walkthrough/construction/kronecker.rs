//! The scenes that show the composition of A and B in matrix form.
//!
//! `A[a:b]` is the weight matrix of A's arcs with the labels a:b. Without ε, the composition's
//! matrix for a:c is the entrywise minimum over b of `A[a:b]` ⊗ `B[b:c]`. The tropical Kronecker
//! product ⊗ adds each entry of one matrix to each entry of the other, so its rows and columns are
//! pairs of states.

use std::collections::{BTreeMap, BTreeSet};

use super::format::{format_minimum, weight_cell};
use super::scene::{
    ConstructionItem, ConstructionScene, LabelledMatrix, SceneHighlight, ScenePicture, operator,
};
use crate::Result;
use crate::fst::{EPSILON, Fst, Label, State};
use crate::transform::compose::Composer;
use crate::tropical::weight::least;
use crate::tropical::{INF, Matrix};

/// The largest number of label pairs a:c that get a scene.
const MAX_SCENES: usize = 6;
/// The largest number of state pairs for which a product is shown in full. A larger product shows
/// only states that have arcs with the scene's labels.
const MAX_PAIRS_SHOWN_IN_FULL: usize = 6;
/// The largest number of each machine's states that a product shows if it is not shown in full.
const MAX_STATES_PER_FACTOR: usize = 3;

/// One factor of a Kronecker product: a machine's arcs with one pair of labels.
struct Factor {
    /// The labels, formatted as `a:b`.
    labels: String,
    /// The indices of the arcs.
    arcs: Vec<u32>,
    /// The weight matrix of the arcs.
    matrix: Matrix,
}

impl Factor {
    fn new(fst: &Fst, input: Label, output: Label) -> Result<Self> {
        let has_labels = |arc: &crate::fst::Arc| (arc.input, arc.output) == (input, output);
        Ok(Self {
            labels: format!(
                "{}:{}",
                fst.inputs().display_name(input),
                fst.outputs().display_name(output)
            ),
            arcs: (0..)
                .zip(fst.arcs())
                .filter(|(_, (_, arc))| has_labels(arc))
                .map(|(index, _)| index)
                .collect(),
            matrix: fst.matrix_of(|_, arc| if has_labels(arc) { arc.weight } else { INF })?,
        })
    }

    fn weight(&self, from: State, to: State) -> f64 {
        self.matrix[(from as usize, to as usize)]
    }

    /// Returns the rows and columns of `states` for display, under a name in TeX.
    fn matrix_item(&self, name: &str, fst: &Fst, states: &[State]) -> ConstructionItem {
        let names = Vec::from_iter(states.iter().map(|&state| fst.state_name(state)));
        let row =
            |&from: &State| states.iter().map(|&to| weight_cell(self.weight(from, to))).collect();
        let cells = states.iter().map(row).collect();
        ConstructionItem::Matrix(LabelledMatrix {
            name: name.into(),
            labels: self.labels.clone(),
            rows: names.clone(),
            columns: names,
            cells,
        })
    }
}

/// Returns the states to show. They are all the states if `shows_all` is set, and otherwise the
/// ends of as many of `arcs` as fit.
fn states_to_show(fst: &Fst, arcs: &[u32], shows_all: bool) -> Vec<State> {
    if shows_all {
        return fst.states().collect();
    }
    let mut states = BTreeSet::new();
    for (source, arc) in arcs.iter().map(|&index| fst.arc(index)) {
        let with_arc = &states | &BTreeSet::from([source, arc.target]);
        if with_arc.len() <= MAX_STATES_PER_FACTOR {
            states = with_arc;
        }
    }
    states.into_iter().collect()
}

/// Returns a scene for each of the first few label pairs a:c of the composition. `pictures` are
/// those of A, of B and of their untrimmed composition.
pub(super) fn scenes(
    composer: &Composer,
    pictures: &[ScenePicture; 3],
) -> Result<Vec<ConstructionScene>> {
    // For each pair a:c, collect the labels b that connect a to c. Each b is stored twice, as A's
    // output label and as B's input label, because the two symbol tables may differ.
    let mut middle_labels_by_pair: BTreeMap<(Label, Label), BTreeSet<(Label, Label)>> =
        BTreeMap::new();
    for (_, a) in composer.first.arcs().filter(|(_, arc)| arc.output != EPSILON) {
        for (_, b) in composer
            .second
            .arcs()
            .filter(|(_, b)| composer.matching_input(a.output) == Some(b.input))
        {
            middle_labels_by_pair
                .entry((a.input, b.output))
                .or_default()
                .insert((a.output, b.input));
        }
    }
    middle_labels_by_pair
        .iter()
        .take(MAX_SCENES)
        .map(|(&label_pair, middle_labels)| scene(composer, label_pair, middle_labels, pictures))
        .collect()
}

/// Returns the scene for one label pair of the composition. `middle_labels` holds the labels that
/// connect its input to its output.
fn scene(
    composer: &Composer,
    (input, output): (Label, Label),
    middle_labels: &BTreeSet<(Label, Label)>,
    pictures: &[ScenePicture; 3],
) -> Result<ConstructionScene> {
    let (first, second) = (composer.first, composer.second);
    let factors = |&(first_output, second_input): &(Label, Label)| {
        Ok([Factor::new(first, input, first_output)?, Factor::new(second, second_input, output)?])
    };
    let terms = middle_labels.iter().map(factors).collect::<Result<Vec<_>>>()?;
    let first_arcs = Vec::from_iter(terms.iter().flat_map(|[a, _]| a.arcs.clone()));
    let second_arcs = Vec::from_iter(terms.iter().flat_map(|[_, b]| b.arcs.clone()));
    let shows_all = first.num_states() * second.num_states() <= MAX_PAIRS_SHOWN_IN_FULL;
    let first_states = states_to_show(first, &first_arcs, shows_all);
    let second_states = states_to_show(second, &second_arcs, shows_all);

    let mut items = Vec::new();
    for [a, b] in &terms {
        items.extend([
            a.matrix_item(r"\mathbf A", first, &first_states),
            operator(r"\otimes"),
            b.matrix_item(r"\mathbf B", second, &second_states),
            operator(r"\wedge"),
        ]);
    }
    // Remove the ∧ after the last term.
    items.pop();
    let pairs = Vec::from_iter(
        first_states.iter().flat_map(|&i| second_states.iter().map(move |&k| (i, k))),
    );
    let name =
        |&(i, k): &(State, State)| format!("{},{}", first.state_name(i), second.state_name(k));
    let names = Vec::from_iter(pairs.iter().map(name));
    let cell = |(i, k), (j, l)| {
        let sums = || terms.iter().map(|[a, b]| [a.weight(i, j), b.weight(k, l)]);
        let value = least(sums().map(|[a, b]| a + b));
        (value, format_minimum(sums(), value))
    };
    let cells =
        pairs.iter().map(|&from| pairs.iter().map(|&to| cell(from, to)).collect()).collect();
    let labels =
        format!("{}:{}", first.inputs().display_name(input), second.outputs().display_name(output));
    let sentence = format!(
        "The same in matrix form, for {labels}. The Kronecker product ⊗ adds each entry of A to each of B, and the label between them that costs least wins. It covers all pairs, reached or not, and leaves out the moves on ε.{}",
        if shows_all { "" } else { " Only the states of these arcs are shown." }
    );
    items.extend([
        operator("="),
        ConstructionItem::Matrix(LabelledMatrix {
            name: r"\mathbf C".into(),
            labels,
            rows: names.clone(),
            columns: names,
            cells,
        }),
    ]);
    let [first_picture, second_picture, product_picture] = pictures.clone();
    Ok(ConstructionScene {
        equation:
            r"\mathbf C[a{:}c] = \textstyle\bigwedge_b\ \mathbf A[a{:}b] \otimes \mathbf B[b{:}c]"
                .into(),
        sentence,
        items,
        pictures: vec![
            first_picture.with_arcs(first_arcs, SceneHighlight::Followed),
            second_picture.with_arcs(second_arcs, SceneHighlight::Followed),
            product_picture,
        ],
        ..Default::default()
    })
}
