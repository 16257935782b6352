//! Composition, a pair of states at a time. The last scene draws the trimmed result.

use super::{
    Construction, ConstructionScene, Light, Picture, Workings, arc_in_words, check_drawable,
    counted, kronecker, labels_of, size_in_words,
};
use crate::Result;
use crate::fst::{Fst, State};
use crate::number::{addend, short};
use crate::transform::compose::{Composer, Move, Pair};
use crate::transform::{Progress, trim};
use crate::tropical::INF;

const FIRST: usize = 0;
const SECOND: usize = 1;
const PRODUCT: usize = 2;

struct Recording<'a> {
    composer: Composer<'a>,
    product: Fst,
    pairs: Vec<Pair>,
}

pub fn construction(first: &Fst, second: &Fst) -> Result<Construction> {
    check_drawable("The first machine", first)?;
    check_drawable("The second machine", second)?;
    let composer = Composer::new(first, second);
    let (explored, pairs) = composer.explore(&mut Progress::default())?;
    check_drawable("Before it is trimmed, the composition", explored.fst())?;
    let result = composer.conclude(explored.clone())?.fst;
    let recording = Recording { composer, product: explored.fst, pairs };
    let product = &recording.product;

    let mut made = Construction::default();
    made.add_machine(first, Vec::new());
    made.add_machine(second, Vec::new());
    made.add_machine(product, recording.pairs.iter().map(|&pair| recording.name(pair)).collect());
    made.scenes.push(recording.opening());
    for state in product.states() {
        made.scenes.push(recording.pair_scene(state)?);
    }
    let whole = [FIRST, SECOND, PRODUCT].map(Picture::of);
    made.scenes.extend(kronecker::scenes(&recording.composer, &whole)?);

    let useful = trim(product);
    let (kept, dead): (Vec<State>, Vec<State>) =
        product.states().partition(|&state| useful.state(state.into()).is_some());
    if !dead.is_empty() {
        let names = Vec::from_iter(
            dead.iter().take(6).map(|&state| recording.name(recording.pairs[state as usize])),
        );
        let mut pictures = whole.to_vec();
        pictures[PRODUCT] =
            Picture::of(PRODUCT).with_states(product, dead.iter().copied(), Light::Cut);
        made.scenes.push(ConstructionScene {
            equation: r"\operatorname{trim}(A \circ B)".into(),
            sentence: format!(
                "No final pair can be reached from {}, which the trim takes.",
                counted(dead.len(), "pair")
            ),
            table: Workings::new(&["Trimmed"], names.into_iter().map(|name| vec![name])),
            pictures,
            ..Default::default()
        });
    }
    let notes = kept.iter().map(|&state| recording.name(recording.pairs[state as usize])).collect();
    let last = made.add_machine(&result, notes);
    made.scenes.push(ConstructionScene {
        equation: r"(A \circ B)(x, z) = \min_y\ A(x, y) + B(y, z)".into(),
        sentence: format!(
            "The composition has {}. It reads what A reads and writes what B writes.",
            size_in_words(&result)
        ),
        table: Workings::new(
            &["Arcs of A ∘ B"],
            (0..result.num_arcs() as u32).map(|arc| vec![arc_in_words(&result, arc)]),
        ),
        pictures: [FIRST, SECOND, last].map(Picture::of).into(),
        ..Default::default()
    });
    Ok(made)
}

impl Recording<'_> {
    fn name(&self, pair: Pair) -> String {
        let (first, second) = (
            self.composer.first.state_name(pair.first),
            self.composer.second.state_name(pair.second),
        );
        format!("({first}, {second}){}", if pair.is_first_held { "*" } else { "" })
    }

    fn operand_pictures(&self, pair: Pair) -> [Picture; 2] {
        [
            Picture::of(FIRST).with_states(self.composer.first, [pair.first], Light::Live),
            Picture::of(SECOND).with_states(self.composer.second, [pair.second], Light::Live),
        ]
    }

    fn opening(&self) -> ConstructionScene {
        let Composer { first, second, .. } = self.composer;
        let [left, right] = self
            .pairs
            .first()
            .map_or([FIRST, SECOND].map(Picture::of), |&pair| self.operand_pictures(pair));
        let total = format!(
            "{}+{} = {}",
            short(first.initial_weight()),
            addend(second.initial_weight()),
            short(self.product.initial_weight())
        );
        ConstructionScene {
            equation: r"\lambda(i, k) = \lambda_A(i) + \lambda_B(k)".into(),
            sentence: match self.pairs.first() {
                Some(&pair) => format!(
                    "Each new state is a pair: a state of A, and one of B. The start is the pair of the starts, {}.",
                    self.name(pair)
                ),
                None => {
                    "One of the machines has no start, so there is no pair to begin with.".into()
                }
            },
            table: Workings::new(
                &["Start", "Initial weight"],
                self.pairs.first().map(|&pair| vec![self.name(pair), total]),
            ),
            pictures: vec![left, right, Picture::growing(PRODUCT, &self.product, 1, 0)],
            ..Default::default()
        }
    }

    fn move_row(&self, pair: Pair, chosen: Move) -> Vec<String> {
        let Composer { first, second, .. } = self.composer;
        let taken =
            |fst: &Fst, arc: Option<u32>| arc.map_or("stays".into(), |arc| arc_in_words(fst, arc));
        let weight = |fst: &Fst, arc: Option<u32>| arc.map_or(0.0, |arc| fst.arc(arc).1.weight);
        let outcome = match self.composer.take(pair, chosen) {
            Some((arc, next)) => [
                format!(
                    "{}+{} = {}",
                    short(weight(first, chosen.first)),
                    addend(weight(second, chosen.second)),
                    short(arc.weight)
                ),
                format!("{} to {}", labels_of(&self.product, &arc), self.name(next)),
            ],
            None if chosen.second.is_none() => {
                [String::new(), "✗ filtered: A's ε moves come before B's".into()]
            }
            None => [String::new(), "✗ filtered: A has only ε moves, and they come first".into()],
        };
        [taken(first, chosen.first), taken(second, chosen.second)]
            .into_iter()
            .chain(outcome)
            .collect()
    }

    fn pair_scene(&self, state: State) -> Result<ConstructionScene> {
        let (Composer { first, second, .. }, pair) = (&self.composer, self.pairs[state as usize]);
        let mut moves = Vec::new();
        self.composer.moves(pair, &mut moves)?;
        let (allowed, forbidden): (Vec<Move>, Vec<Move>) =
            moves.iter().partition(|&&chosen| self.composer.take(pair, chosen).is_some());
        let mut rows = Vec::from_iter(moves.iter().map(|&chosen| self.move_row(pair, chosen)));
        let ends = [
            first.final_weights()[pair.first as usize],
            second.final_weights()[pair.second as usize],
        ];
        let final_weight = self.composer.final_weight(pair);
        if final_weight < INF {
            let sum = format!("{}+{} = {}", short(ends[0]), addend(ends[1]), short(final_weight));
            rows.push(
                ends.iter()
                    .map(|&end| format!("stops/{}", short(end)))
                    .chain([sum, "a final pair".into()])
                    .collect(),
            );
        }

        let meeting = allowed
            .iter()
            .filter(|chosen| chosen.first.is_some() && chosen.second.is_some())
            .count();
        let mut sentence = format!("In hand: {}. ", self.name(pair));
        sentence += &match meeting {
            0 => "No label that A writes here is read by B.".into(),
            _ => format!(
                "A writes what B reads on {} of arcs, whose weights add.",
                counted(meeting, "pair")
            ),
        };
        if allowed.len() > meeting {
            sentence += " On ε, one machine moves while the other stays.";
        }
        if pair.is_first_held {
            sentence += " The star says that B has just moved alone, so the ε-filter holds A: else one path would be made twice.";
        } else if !forbidden.is_empty() {
            sentence += " The ε-filter makes B wait for A, so that no path is made twice.";
        }

        let [left, right] = self.operand_pictures(pair);
        let lit = |picture: Picture, side: fn(&Move) -> Option<u32>| {
            picture
                .with_arcs(forbidden.iter().filter_map(side), Light::Cut)
                .with_arcs(allowed.iter().filter_map(side), Light::Leader)
        };
        let own = self.product.0.arcs.range(state);
        let built = 1 + self.product.0.arcs.items()[..own.end]
            .iter()
            .map(|arc| arc.target)
            .max()
            .unwrap_or(0);
        let grown = Picture::growing(PRODUCT, &self.product, built as usize, own.end)
            .with_states(&self.product, [state], Light::Live)
            .with_arcs(own.start as u32..own.end as u32, Light::Added);
        Ok(ConstructionScene {
            equation: r"(i, k) \xrightarrow{\ a:c\,/\,w_A + w_B\ } (j, l)".into(),
            sentence,
            table: Workings::new(&["A", "B", "Weight", "New arc"], rows),
            pictures: vec![
                lit(left, |chosen| chosen.first),
                lit(right, |chosen| chosen.second),
                grown,
            ],
            ..Default::default()
        })
    }
}
