//! Names the pairs of a [search space](super::search_space), as in `[of the] PEO`.

use std::sync::OnceLock;

use super::machine::StateNamer;
use super::ngram_model::{SENTENCE_END, SENTENCE_START};
use super::search_space::SearchSpace;
use super::{BLANK, EPSILON, Fst, Label, Shared, State, StateId};

/// How the start state reaches a state.
#[derive(Clone, Copy, Debug, Default)]
struct Route {
    /// The source and the input of the last arc on a path with the fewest arcs.
    last_arc: Option<(State, Label)>,
    /// A hash of the tokens on that path.
    tokens: u64,
    /// Whether other tokens lead to the state too, as they do at the end of a word.
    is_shared: bool,
}

/// Searches the machine breadth first, and returns each state's route.
fn routes_in(fst: &Fst) -> Vec<Route> {
    let blank = fst.inputs().find(BLANK);
    let mut routes = vec![Route::default(); fst.num_states()];
    let mut queue = Vec::from_iter(fst.start());
    let mut next = 0;
    while let Some(&state) = queue.get(next) {
        next += 1;
        for arc in fst.arcs_from(state).iter().filter(|arc| arc.target != state) {
            let mut tokens = routes[state as usize].tokens;
            if arc.input != EPSILON && Some(arc.input) != blank {
                tokens = (tokens.rotate_left(23) ^ u64::from(arc.input))
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15);
            }
            let route = &mut routes[arc.target as usize];
            if route.last_arc.is_none() && Some(arc.target) != fst.start() {
                *route = Route { last_arc: Some((state, arc.input)), tokens, is_shared: false };
                queue.push(arc.target);
            }
            route.is_shared |= route.tokens != tokens;
        }
    }
    routes
}

#[derive(Debug)]
pub(crate) struct PairNames {
    space: Shared<SearchSpace>,
    /// The route to each state. The routes are found when a state is first named.
    routes: OnceLock<Vec<Route>>,
}

impl PairNames {
    pub fn new(space: Shared<SearchSpace>) -> Self {
        Self { space, routes: OnceLock::new() }
    }
}

impl StateNamer for PairNames {
    /// Returns the name of the pair with this id: its history, and then the tokens that every path to
    /// its state ends in. A dot at the end stands for a CTC blank.
    fn name(&self, id: StateId) -> String {
        let (fst, pair) = (&self.space.fst, self.space.pair_with_id(id));
        let (inputs, routes) = (fst.inputs(), self.routes.get_or_init(|| routes_in(fst)));
        let blank = inputs.find(BLANK);
        let (mut route, mut is_shared) = (routes[pair.state() as usize], false);
        let mut tokens = Vec::new();
        while let Some((source, input)) = route.last_arc {
            if Some(input) == blank && tokens.is_empty() {
                tokens.push("·");
            } else if Some(input) != blank && input != EPSILON {
                tokens.push(inputs.display_name(input));
            }
            is_shared |= route.is_shared;
            if is_shared && !tokens.is_empty() {
                break;
            }
            route = routes[source as usize];
        }
        tokens.reverse();
        let separator =
            if tokens.iter().all(|token| token.chars().count() == 1) { "" } else { " " };
        let words = self.space.model.words_of(pair.history()).into_iter().map(|word| match word {
            SENTENCE_START => "<s>",
            SENTENCE_END => "</s>",
            _ => fst.outputs().name(word - SENTENCE_END),
        });
        let history = Vec::from_iter(words).join(" ");
        format!("[{history}] {}", tokens.join(separator)).trim_end().into()
    }
}
