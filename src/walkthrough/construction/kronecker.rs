//! Composition in matrix form: a tropical Kronecker product for each pair of labels.

use std::collections::{BTreeMap, BTreeSet};

use super::{ConstructionScene, Grid, GridItem, Light, Picture, least_in_words, sign, weight_cell};
use crate::Result;
use crate::fst::{EPSILON, Fst, Label, State};
use crate::transform::compose::Composer;
use crate::tropical::weight::least;
use crate::tropical::{INF, Matrix};

const MOST_SCENES: usize = 6;
/// A product with more pairs than this shows only the states that have such arcs.
const MOST_PAIRS_WHOLE: usize = 6;
const MOST_STATES_A_SIDE: usize = 3;

/// One machine's arcs for one pair of labels.
struct Factor {
    labels: String,
    arcs: Vec<u32>,
    matrix: Matrix,
}

impl Factor {
    fn new(fst: &Fst, input: Label, output: Label) -> Result<Self> {
        let has_labels = |arc: &crate::fst::Arc| (arc.input, arc.output) == (input, output);
        Ok(Self {
            labels: format!("{}:{}", fst.inputs().shown(input), fst.outputs().shown(output)),
            arcs: (0..)
                .zip(fst.arcs())
                .filter(|(_, (_, arc))| has_labels(arc))
                .map(|(index, _)| index)
                .collect(),
            matrix: fst.matrix_of(|_, arc| if has_labels(arc) { arc.weight } else { INF })?,
        })
    }

    fn at(&self, from: State, to: State) -> f64 {
        self.matrix[(from as usize, to as usize)]
    }

    fn grid(&self, name: &str, fst: &Fst, states: &[State]) -> GridItem {
        let names = Vec::from_iter(states.iter().map(|&state| fst.state_name(state)));
        let row = |&from: &State| states.iter().map(|&to| weight_cell(self.at(from, to))).collect();
        let cells = states.iter().map(row).collect();
        GridItem::Grid(Grid {
            name: name.into(),
            labels: self.labels.clone(),
            rows: names.clone(),
            columns: names,
            cells,
        })
    }
}

/// The states to show: all, or the ends of the first few arcs.
fn axis(fst: &Fst, arcs: &[u32], is_whole: bool) -> Vec<State> {
    if is_whole {
        return fst.states().collect();
    }
    let mut states = BTreeSet::new();
    for (source, arc) in arcs.iter().map(|&index| fst.arc(index)) {
        let wider = &states | &BTreeSet::from([source, arc.target]);
        if wider.len() <= MOST_STATES_A_SIDE {
            states = wider;
        }
    }
    states.into_iter().collect()
}

/// `pictures` are those of A, B and their product.
pub(super) fn scenes(
    composer: &Composer,
    pictures: &[Picture; 3],
) -> Result<Vec<ConstructionScene>> {
    // For each a:c, the labels b between them, as A writes them and as B reads them.
    let mut between: BTreeMap<(Label, Label), BTreeSet<(Label, Label)>> = BTreeMap::new();
    for (_, a) in composer.first.arcs().filter(|(_, arc)| arc.output != EPSILON) {
        for (_, b) in
            composer.second.arcs().filter(|(_, b)| composer.partner(a.output) == Some(b.input))
        {
            between.entry((a.input, b.output)).or_default().insert((a.output, b.input));
        }
    }
    between
        .iter()
        .take(MOST_SCENES)
        .map(|(&ends, middles)| scene(composer, ends, middles, pictures))
        .collect()
}

fn scene(
    composer: &Composer,
    (read, written): (Label, Label),
    middles: &BTreeSet<(Label, Label)>,
    pictures: &[Picture; 3],
) -> Result<ConstructionScene> {
    let (first, second) = (composer.first, composer.second);
    let factors = |&(out, into): &(Label, Label)| {
        Ok([Factor::new(first, read, out)?, Factor::new(second, into, written)?])
    };
    let terms = middles.iter().map(factors).collect::<Result<Vec<_>>>()?;
    let arcs =
        [0, 1].map(|side| Vec::from_iter(terms.iter().flat_map(|term| term[side].arcs.clone())));
    let is_whole = first.num_states() * second.num_states() <= MOST_PAIRS_WHOLE;
    let (of_first, of_second) = (axis(first, &arcs[0], is_whole), axis(second, &arcs[1], is_whole));

    let mut items = Vec::new();
    for [a, b] in &terms {
        items.extend([
            a.grid(r"\mathbf A", first, &of_first),
            sign(r"\otimes"),
            b.grid(r"\mathbf B", second, &of_second),
            sign(r"\wedge"),
        ]);
    }
    items.pop();
    let pairs =
        Vec::from_iter(of_first.iter().flat_map(|&i| of_second.iter().map(move |&k| (i, k))));
    let name =
        |&(i, k): &(State, State)| format!("{},{}", first.state_name(i), second.state_name(k));
    let names = Vec::from_iter(pairs.iter().map(name));
    let cell = |(i, k), (j, l)| {
        let sums = || terms.iter().map(|[a, b]| [a.at(i, j), b.at(k, l)]);
        let value = least(sums().map(|[a, b]| a + b));
        (value, least_in_words(sums(), value))
    };
    let cells =
        pairs.iter().map(|&from| pairs.iter().map(|&to| cell(from, to)).collect()).collect();
    let labels = format!("{}:{}", first.inputs().shown(read), second.outputs().shown(written));
    let sentence = format!(
        "The same in matrix form, for {labels}. The Kronecker product ⊗ adds each entry of A to each of B, and the label between them that costs least wins. It covers all pairs, reached or not, and leaves out the moves on ε.{}",
        if is_whole { "" } else { " Only the states of these arcs are shown." }
    );
    items.extend([
        sign("="),
        GridItem::Grid(Grid {
            name: r"\mathbf C".into(),
            labels,
            rows: names.clone(),
            columns: names,
            cells,
        }),
    ]);
    let [left, right, product] = pictures.clone();
    let [of_left, of_right] = arcs;
    Ok(ConstructionScene {
        equation:
            r"\mathbf C[a{:}c] = \textstyle\bigwedge_b\ \mathbf A[a{:}b] \otimes \mathbf B[b{:}c]"
                .into(),
        sentence,
        items,
        pictures: vec![
            left.with_arcs(of_left, Light::Leader),
            right.with_arcs(of_right, Light::Leader),
            product,
        ],
        ..Default::default()
    })
}
