//! The walkthrough of composing the machines A and B. It has a scene for each pair of states that
//! the search expands, and then scenes that show the same result in matrix form. The last scene
//! draws the trimmed result.
//!
//! A move takes an arc of each machine, or an ε arc of one while the other stays. The sequence
//! filter puts A's ε moves before B's, so that no path is built twice. A tuple is a pair of states
//! together with that filter's state.

use super::format::{describe_size, format_arc, format_count, format_labels};
use super::kronecker;
use super::scene::{
    Construction, ConstructionScene, SceneHighlight, ScenePicture, SceneTable, check_drawable,
    num_states_reached,
};
use crate::Result;
use crate::fst::{Fst, State};
use crate::number::{format_addend, format_short};
use crate::transform::compose::{Composer, Move, StateTuple};
use crate::transform::{Progress, trim};
use crate::tropical::INF;

// The indices in `Construction::machines` of A, of B and of their untrimmed composition.
const FIRST: usize = 0;
const SECOND: usize = 1;
const PRODUCT: usize = 2;

/// The number of trimmed pairs that the table lists.
const MAX_TRIMMED_LISTED: usize = 6;

/// A finished composition, from which the scenes are made.
struct Recording<'a> {
    composer: Composer<'a>,
    /// The composition before it is trimmed.
    product: Fst,
    /// The tuple of operand states and filter state for each state of `product`.
    tuples: Vec<StateTuple>,
}

/// Returns the scenes of a composition. Fails if the composition fails, or if an operand or the
/// untrimmed result is too large to draw.
pub fn construction(first: &Fst, second: &Fst) -> Result<Construction> {
    check_drawable("The first machine", first)?;
    check_drawable("The second machine", second)?;
    let composer = Composer::new(first, second);
    let (explored, tuples) = composer.explore(&mut Progress::default())?;
    check_drawable("Before it is trimmed, the composition", explored.fst())?;
    let result = composer.finish(explored.clone())?.fst;
    let recording = Recording { composer, product: explored.fst, tuples };
    let product = &recording.product;

    let mut construction = Construction::default();
    construction.add_machine(first, Vec::new());
    construction.add_machine(second, Vec::new());
    construction.add_machine(
        product,
        recording.tuples.iter().map(|&tuple| recording.format_tuple(tuple)).collect(),
    );
    construction.scenes.push(recording.start_scene());
    for state in product.states() {
        construction.scenes.push(recording.expansion_scene(state)?);
    }
    let plain_pictures = [FIRST, SECOND, PRODUCT].map(ScenePicture::of);
    construction.scenes.extend(kronecker::scenes(&recording.composer, &plain_pictures)?);

    let trimmed = trim(product);
    // Each state's id in `product` equals its index, and trimming keeps ids.
    let (kept_states, trimmed_states): (Vec<State>, Vec<State>) =
        product.states().partition(|&state| trimmed.state(state.into()).is_some());
    if !trimmed_states.is_empty() {
        let names = Vec::from_iter(
            trimmed_states
                .iter()
                .take(MAX_TRIMMED_LISTED)
                .map(|&state| recording.format_tuple(recording.tuples[state as usize])),
        );
        let mut pictures = plain_pictures.to_vec();
        pictures[PRODUCT] = ScenePicture::of(PRODUCT).with_states(
            product,
            trimmed_states.iter().copied(),
            SceneHighlight::Dropped,
        );
        construction.scenes.push(ConstructionScene {
            equation: r"\operatorname{trim}(A \circ B)".into(),
            sentence: format!(
                "No final pair can be reached from {}, which the trim takes.",
                format_count(trimmed_states.len(), "pair")
            ),
            table: SceneTable::new(&["Trimmed"], names.into_iter().map(|name| vec![name])),
            pictures,
            ..Default::default()
        });
    }
    let notes = kept_states
        .iter()
        .map(|&state| recording.format_tuple(recording.tuples[state as usize]))
        .collect();
    let result_index = construction.add_machine(&result, notes);
    construction.scenes.push(ConstructionScene {
        equation: r"(A \circ B)(x, z) = \min_y\ A(x, y) + B(y, z)".into(),
        sentence: format!(
            "The composition has {}. It reads what A reads and writes what B writes.",
            describe_size(&result)
        ),
        table: SceneTable::new(
            &["Arcs of A ∘ B"],
            (0..result.num_arcs() as u32).map(|arc| vec![format_arc(&result, arc)]),
        ),
        pictures: [FIRST, SECOND, result_index].map(ScenePicture::of).into(),
        ..Default::default()
    });
    Ok(construction)
}

impl Recording<'_> {
    /// Formats a tuple, such as `(0, 1)`. A star means that the composition filter blocks A's ε
    /// moves.
    fn format_tuple(&self, tuple: StateTuple) -> String {
        let (first, second) = (
            self.composer.first.state_name(tuple.first),
            self.composer.second.state_name(tuple.second),
        );
        format!("({first}, {second}){}", if tuple.is_first_blocked { "*" } else { "" })
    }

    /// Returns pictures of A and B in which the tuple's states are highlighted.
    fn operand_pictures(&self, tuple: StateTuple) -> [ScenePicture; 2] {
        [
            ScenePicture::of(FIRST).with_states(
                self.composer.first,
                [tuple.first],
                SceneHighlight::Current,
            ),
            ScenePicture::of(SECOND).with_states(
                self.composer.second,
                [tuple.second],
                SceneHighlight::Current,
            ),
        ]
    }

    /// Returns the first scene, which pairs the two start states.
    fn start_scene(&self) -> ConstructionScene {
        let Composer { first, second, .. } = self.composer;
        let [left, right] = self
            .tuples
            .first()
            .map_or([FIRST, SECOND].map(ScenePicture::of), |&tuple| self.operand_pictures(tuple));
        let total = format!(
            "{}+{} = {}",
            format_short(first.initial_weight()),
            format_addend(second.initial_weight()),
            format_short(self.product.initial_weight())
        );
        ConstructionScene {
            equation: r"\lambda(i, k) = \lambda_A(i) + \lambda_B(k)".into(),
            sentence: match self.tuples.first() {
                Some(&tuple) => format!(
                    "Each new state is a pair: a state of A, and one of B. The start is the pair of the starts, {}.",
                    self.format_tuple(tuple)
                ),
                None => {
                    "One of the machines has no start, so there is no pair to begin with.".into()
                }
            },
            table: SceneTable::new(
                &["Start", "Initial weight"],
                self.tuples.first().map(|&tuple| vec![self.format_tuple(tuple), total]),
            ),
            pictures: vec![left, right, ScenePicture::growing(PRODUCT, &self.product, 1, 0)],
            ..Default::default()
        }
    }

    /// Returns the table row for one move: A's arc, B's arc, the sum of their weights, and the new
    /// arc or the reason why the filter forbids it.
    fn move_row(&self, tuple: StateTuple, candidate: Move) -> Vec<String> {
        let Composer { first, second, .. } = self.composer;
        let format_move =
            |fst: &Fst, arc: Option<u32>| arc.map_or("stays".into(), |arc| format_arc(fst, arc));
        let weight = |fst: &Fst, arc: Option<u32>| arc.map_or(0.0, |arc| fst.arc(arc).1.weight);
        let outcome = match self.composer.filter_move(tuple, candidate) {
            Some((arc, next)) => [
                format!(
                    "{}+{} = {}",
                    format_short(weight(first, candidate.first)),
                    format_addend(weight(second, candidate.second)),
                    format_short(arc.weight)
                ),
                format!("{} to {}", format_labels(&self.product, &arc), self.format_tuple(next)),
            ],
            // The filter forbids only moves of one machine alone: here of A, and below of B.
            None if candidate.second.is_none() => {
                [String::new(), "✗ filtered: A's ε moves come before B's".into()]
            }
            None => [String::new(), "✗ filtered: A has only ε moves, and they come first".into()],
        };
        [format_move(first, candidate.first), format_move(second, candidate.second)]
            .into_iter()
            .chain(outcome)
            .collect()
    }

    /// Returns the scene that expands one state of the untrimmed composition.
    fn expansion_scene(&self, state: State) -> Result<ConstructionScene> {
        let Composer { first, second, .. } = &self.composer;
        let tuple = self.tuples[state as usize];
        let mut moves = Vec::new();
        self.composer.collect_moves(tuple, &mut moves)?;
        let (allowed, forbidden): (Vec<Move>, Vec<Move>) = moves
            .iter()
            .partition(|&&candidate| self.composer.filter_move(tuple, candidate).is_some());
        let mut rows =
            Vec::from_iter(moves.iter().map(|&candidate| self.move_row(tuple, candidate)));
        let final_weights = [
            first.final_weights()[tuple.first as usize],
            second.final_weights()[tuple.second as usize],
        ];
        let final_weight = self.composer.final_weight(tuple);
        if final_weight < INF {
            let sum = format!(
                "{}+{} = {}",
                format_short(final_weights[0]),
                format_addend(final_weights[1]),
                format_short(final_weight)
            );
            rows.push(
                final_weights
                    .iter()
                    .map(|&weight| format!("stops/{}", format_short(weight)))
                    .chain([sum, "a final pair".into()])
                    .collect(),
            );
        }

        let num_matches = allowed
            .iter()
            .filter(|candidate| candidate.first.is_some() && candidate.second.is_some())
            .count();
        let mut sentence = format!("In hand: {}. ", self.format_tuple(tuple));
        sentence += &match num_matches {
            0 => "No label that A writes here is read by B.".into(),
            _ => format!(
                "A writes what B reads on {} of arcs, whose weights add.",
                format_count(num_matches, "pair")
            ),
        };
        if allowed.len() > num_matches {
            sentence += " On ε, one machine moves while the other stays.";
        }
        if tuple.is_first_blocked {
            sentence += " The star says that B has just moved alone, so the ε-filter holds A: else one path would be made twice.";
        } else if !forbidden.is_empty() {
            sentence += " The ε-filter makes B wait for A, so that no path is made twice.";
        }

        let [left, right] = self.operand_pictures(tuple);
        let highlight_moves = |picture: ScenePicture, side: fn(&Move) -> Option<u32>| {
            picture
                .with_arcs(forbidden.iter().filter_map(side), SceneHighlight::Dropped)
                .with_arcs(allowed.iter().filter_map(side), SceneHighlight::Followed)
        };
        let new_arcs = self.product.0.arcs.range(state);
        let num_built = num_states_reached(&self.product, new_arcs.end);
        let result_picture = ScenePicture::growing(PRODUCT, &self.product, num_built, new_arcs.end)
            .with_states(&self.product, [state], SceneHighlight::Current)
            .with_arcs(new_arcs.start as u32..new_arcs.end as u32, SceneHighlight::Added);
        Ok(ConstructionScene {
            equation: r"(i, k) \xrightarrow{\ a:c\,/\,w_A + w_B\ } (j, l)".into(),
            sentence,
            table: SceneTable::new(&["A", "B", "Weight", "New arc"], rows),
            pictures: vec![
                highlight_moves(left, |candidate| candidate.first),
                highlight_moves(right, |candidate| candidate.second),
                result_picture,
            ],
            ..Default::default()
        })
    }
}
