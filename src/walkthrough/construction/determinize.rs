//! Determinization, an arc at a time: y = Aᵀ ⊞ x, less its minimum.

use super::{
    Construction, ConstructionScene, Grid, GridItem, Light, Picture, VectorsView, Workings,
    check_drawable, least_in_words, sign, size_in_words, weight_cell,
};
use crate::error::quoted;
use crate::fst::{Arc, EPSILON, Fst, State};
use crate::number::{addend, short, subscript};
use crate::transform::Progress;
use crate::transform::determinize::{Entry, Subsets, derive};
use crate::tropical::weight::least;
use crate::tropical::{INF, Matrix};
use crate::{Error, Result};

/// Of a construction that fails, this many states are followed at most.
const STATES_BEFORE_FAILURE: usize = 7;
/// A larger machine's vectors show only the states that are in play.
const MOST_STATES_WHOLE: usize = 5;
const ENTRIES_NOTED: usize = 3;
const OLD: usize = 0;
const NEW: usize = 1;

struct Recording<'a> {
    old: &'a Fst,
    subsets: Subsets<'a>,
    theta: f64,
    /// What has been made by the end.
    new: Fst,
}

pub fn construction(fst: &Fst, theta: f64, progress: &mut dyn FnMut(f64)) -> Result<Construction> {
    check_drawable("The machine", fst)?;
    let mut listener = |share| {
        progress(share);
        std::ops::ControlFlow::Continue(())
    };
    let outcome = derive(fst, theta, &mut Progress::told_to(&mut listener));
    if let Ok(result) = &outcome {
        check_drawable("Determinized, the machine", result.fst())?;
    }
    let most = if outcome.is_ok() { super::MOST_STATES_DRAWN } else { STATES_BEFORE_FAILURE };
    let run = |most: usize| {
        let mut subsets = Subsets::new(fst, theta)?;
        while !subsets.is_done() && subsets.num_expanded() < most && subsets.expand_next().is_ok() {
        }
        Ok::<_, Error>(subsets)
    };
    let subsets = run(most)?;
    let new = run(most)?.finish().fst;
    check_drawable("So far, the new machine", &new)?;
    let recording = Recording { old: fst, subsets, theta, new };
    let new = &recording.new;

    let mut made = Construction::default();
    made.add_machine(fst, Vec::new());
    // Notes would make a long row of states too small to read, and the plane says the same.
    let has_notes = fst.three_states().is_none() || new.num_states() <= MOST_STATES_WHOLE;
    made.add_machine(
        new,
        new.states().filter(|_| has_notes).map(|state| recording.note(state)).collect(),
    );
    made.scenes.extend(new.start().map(|_| recording.opening()));
    for state in 0..recording.subsets.num_expanded() as State {
        for index in new.0.arcs.range(state) {
            let is_ending =
                recording.subsets.vector(new.0.arcs.items()[index].target)[0].state().is_none();
            made.scenes.push(if is_ending {
                recording.ending(state, Some(index))
            } else {
                recording.arc_scene(state, index)?
            });
        }
        if new.final_weights()[state as usize] < INF
            && recording.subsets.vector(state)[0].state().is_some()
        {
            made.scenes.push(recording.ending(state, None));
        }
    }
    let mut last = recording.closing();
    match outcome {
        Ok(result) => {
            last.sentence = format!(
                "No vector is left to follow. The new machine has {}, and no state has two arcs that read the same.",
                size_in_words(result.fst())
            );
            if result.fst().num_states() < new.num_states() {
                last.sentence += " States from which θ has cut every way on are trimmed.";
                last.pictures[NEW] = Picture::of(made.add_machine(result.fst(), Vec::new()));
            }
        }
        Err(error) => {
            last.sentence = error.to_string();
            if let Error::NotDeterminizable { cycles, .. } = &error {
                last.pictures[OLD].arcs.extend(
                    cycles.iter().flat_map(|cycle| &cycle.arcs).map(|&arc| (arc, Light::Cycle)),
                );
                last.pictures[OLD].states.extend(
                    cycles.iter().flat_map(|cycle| &cycle.states).map(|&id| (id, Light::Cycle)),
                );
            }
        }
    }
    made.scenes.push(last);
    Ok(made)
}

impl Recording<'_> {
    fn entry_in_words(&self, entry: &Entry) -> String {
        let owed = self.old.outputs().spell(self.subsets.owed_by(entry).iter().copied());
        let owed = if owed.is_empty() { String::new() } else { format!("[{}]", owed.join(" ")) };
        match entry.state() {
            Some(state) => {
                let name = self.old.state_name(state);
                format!(
                    "x{}={}{owed}",
                    subscript(&name).unwrap_or(format!("({name})")),
                    short(entry.weight)
                )
            }
            None => format!("end{owed}"),
        }
    }

    fn entries_in_words(&self, state: State, most: usize) -> String {
        let entries = self.subsets.vector(state);
        let mut shown =
            Vec::from_iter(entries.iter().take(most).map(|entry| self.entry_in_words(entry)));
        shown.extend((entries.len() > most).then(|| "…".into()));
        shown.join("  ")
    }

    fn note(&self, state: State) -> String {
        self.entries_in_words(state, ENTRIES_NOTED)
    }

    /// Over all the old states.
    fn costs(&self, state: State) -> Vec<f64> {
        let mut costs = vec![INF; self.old.num_states()];
        for entry in self.subsets.vector(state) {
            entry.state().into_iter().for_each(|old| costs[old as usize] = entry.weight);
        }
        costs
    }

    fn shown(&self, costs: &[f64]) -> Vec<State> {
        let is_whole = self.old.num_states() <= MOST_STATES_WHOLE;
        self.old.states().filter(|&state| is_whole || costs[state as usize] < INF).collect()
    }

    fn names(&self, states: &[State]) -> Vec<String> {
        states.iter().map(|&state| self.old.state_name(state)).collect()
    }

    fn vector_grid(
        &self,
        name: &str,
        rows: &[State],
        cell: impl Fn(usize) -> (f64, String),
    ) -> GridItem {
        let cells = rows.iter().map(|&state| vec![cell(state as usize)]).collect();
        GridItem::Grid(Grid {
            name: name.into(),
            labels: String::new(),
            rows: self.names(rows),
            columns: Vec::new(),
            cells,
        })
    }

    fn given_grid(&self, x: &[f64]) -> GridItem {
        self.vector_grid(r"\mathbf x", &self.shown(x), |state| match x[state] {
            INF => (INF, "∞: no path is in this state".into()),
            cost => (
                cost,
                format!(
                    "{}: how far the best path to this state is behind the best of all",
                    short(cost)
                ),
            ),
        })
    }

    /// With the first `arcs` arcs made, the last of which is this scene's if it is `lit`.
    fn pictures(&self, source: State, arcs: usize, is_lit: bool) -> Vec<Picture> {
        let x = self.costs(source);
        let live = || self.old.states().filter(|&state| x[state as usize] < INF);
        let mut old = Picture::of(OLD).with_states(self.old, live(), Light::Live);
        old.notes = live()
            .map(|state| (self.old.id(state), format!("x={}", short(x[state as usize]))))
            .collect();
        let new = Picture::growing(NEW, &self.new, self.built(arcs), arcs)
            .with_states(&self.new, [source], Light::Live)
            .with_arcs(is_lit.then(|| arcs as u32 - 1), Light::Added);
        vec![old, new]
    }

    /// How many states the first `arcs` arcs have reached.
    fn built(&self, arcs: usize) -> usize {
        1 + self.new.0.arcs.items()[..arcs].iter().map(|arc| arc.target as usize).max().unwrap_or(0)
    }

    fn plane(&self, arcs: usize, before_theta: Option<&[f64]>) -> Option<VectorsView> {
        let three = self.old.three_states()?;
        let point = |costs: &[f64]| three.map(|state| costs[state as usize]);
        Some(VectorsView {
            names: three.map(|state| self.old.state_name(state)),
            theta: self.theta,
            vectors: self.new.states().map(|state| point(&self.costs(state))).collect(),
            built: self.built(arcs),
            arcs: self
                .new
                .arcs()
                .take(arcs)
                .map(|(source, arc)| (source as usize, arc.target as usize))
                .collect(),
            before_theta: before_theta.map(point),
        })
    }

    fn opening(&self) -> ConstructionScene {
        ConstructionScene {
            equation: r"\min \mathbf x = 0".into(),
            sentence: "A new state is a vector x: for each old state, how far the best path to it is behind the best of all. Entries of ∞ are not written. At first only the start is reached.".into(),
            items: vec![self.given_grid(&self.costs(0))],
            pictures: self.pictures(0, 0, false),
            plane: self.plane(0, None),
            ..Default::default()
        }
    }

    fn arc_scene(&self, source: State, index: usize) -> Result<ConstructionScene> {
        let (made, x) = (self.new.0.arcs.items()[index], self.costs(source));
        let is_followed =
            |arc: &Arc| arc.letter() == made.letter() && self.subsets.counts(arc.target);
        let transposed = self
            .old
            .matrix_of(|_, arc| if is_followed(arc) { arc.weight } else { INF })?
            .transpose();
        let y = transposed.min_plus(&Matrix::vector(&x))?.cells().to_vec();
        let floor = least(y.iter().copied());
        let unpruned = Vec::from_iter(y.iter().map(|cost| cost - floor));
        let is_dropped = |state: usize| y[state] < INF && !self.subsets.keeps(unpruned[state]);

        let (sources, targets) = (self.shown(&x), self.shown(&y));
        let label = made.letter().shown(self.old.inputs());
        let row = |&to: &State| {
            sources
                .iter()
                .map(|&from| weight_cell(transposed[(to as usize, from as usize)]))
                .collect()
        };
        let matrix = Grid {
            name: r"\mathbf A^{\mathsf T}".into(),
            labels: label.clone(),
            rows: self.names(&targets),
            columns: self.names(&sources),
            cells: targets.iter().map(row).collect(),
        };
        let moved = self.vector_grid(r"\mathbf y", &targets, |to| {
            (
                y[to],
                least_in_words(
                    transposed.row(to).iter().zip(&x).map(|(&weight, &cost)| [weight, cost]),
                    y[to],
                ),
            )
        });
        let next = self.vector_grid(r"\mathbf x'", &targets, |to| {
            let difference =
                format!("{}−{} = {}", short(y[to]), addend(floor), short(unpruned[to]));
            match is_dropped(to) {
                true => (
                    INF,
                    format!(
                        "{difference}, which is above θ = {}, so it is dropped",
                        short(self.theta)
                    ),
                ),
                false => (unpruned[to], difference),
            }
        });

        let dropped = Vec::from_iter(self.old.states().filter(|&state| is_dropped(state as usize)));
        let mut sentence = format!(
            "State {source} reads “{label}”, which is one Viterbi frame. The arc takes the least of y, {}.",
            short(floor)
        );
        if !dropped.is_empty() {
            sentence += &format!(
                " θ = {} drops old state {}.",
                short(self.theta),
                self.names(&dropped).join(" and ")
            );
        }
        let novelty = if made.target as usize >= self.built(index) {
            "a new vector"
        } else {
            "a vector met before"
        };
        sentence += &format!(" What is left is {novelty}: state {}.", made.target);
        if self
            .subsets
            .vector(made.target)
            .iter()
            .any(|entry| !self.subsets.owed_by(entry).is_empty())
        {
            sentence += " Output that not all paths agree on is held back, in brackets.";
        }
        let mut pictures = self.pictures(source, index + 1, true);
        let followed = (0..)
            .zip(self.old.arcs())
            .filter(|(_, (from, arc))| x[*from as usize] < INF && is_followed(arc));
        pictures[OLD].arcs = followed
            .map(|(index, (_, arc))| {
                (index, if is_dropped(arc.target as usize) { Light::Cut } else { Light::Leader })
            })
            .collect();
        Ok(ConstructionScene {
            equation: r"\mathbf y = \mathbf A[\sigma]^{\mathsf T} \boxplus \mathbf x,\quad \mathbf x' = \mathbf y - \min \mathbf y".into(),
            sentence,
            items: vec![GridItem::Grid(matrix), sign(r"\boxplus"), self.given_grid(&x), sign("="), moved, sign(r"\to"), next],
            pictures,
            plane: self.plane(index + 1, (!dropped.is_empty()).then_some(&unpruned)),
            ..Default::default()
        })
    }

    /// A final weight, or the arc that takes its place while output is owed.
    fn ending(&self, source: State, arc: Option<usize>) -> ConstructionScene {
        let (x, finals) = (self.costs(source), self.old.final_weights());
        let terms = || x.iter().zip(finals).map(|(&cost, &end)| [cost, end]);
        let weight = least(terms().map(|[cost, end]| cost + end));
        let written = arc.map_or(EPSILON, |index| self.new.0.arcs.items()[index].output);
        let owed = quoted(&self.old.outputs().spell([written]));
        let sentence = match (weight < INF, arc) {
            (true, None) => format!(
                "State {source} holds a final state, so it is final too, at {}.",
                least_in_words(terms(), weight)
            ),
            (true, Some(_)) => format!(
                "State {source} may stop, at {}. But it still owes {owed}, so an arc that reads nothing writes that first.",
                least_in_words(terms(), weight)
            ),
            (false, _) => format!("The input has ended, and {owed} is still owed."),
        };
        let ends = self.vector_grid(r"\boldsymbol\rho", &self.shown(&x), |state| {
            (finals[state], format!("{}, the old state's final weight", short(finals[state])))
        });
        let arcs = arc.map_or(self.new.0.arcs.range(source).end, |index| index + 1);
        ConstructionScene {
            equation: r"\rho' = \min(\mathbf x + \boldsymbol\rho)".into(),
            sentence,
            items: vec![self.given_grid(&x), sign("+"), ends],
            pictures: self.pictures(source, arcs, arc.is_some()),
            plane: self.plane(arcs, None),
            ..Default::default()
        }
    }

    fn closing(&self) -> ConstructionScene {
        let rows = self
            .new
            .states()
            .map(|state| vec![state.to_string(), self.entries_in_words(state, usize::MAX)]);
        ConstructionScene {
            equation: r"\operatorname{det}(A)".into(),
            table: Workings::new(&["New state", "Its vector"], rows),
            pictures: [OLD, NEW].map(Picture::of).into(),
            plane: self.new.start().and_then(|_| self.plane(self.new.num_arcs(), None)),
            ..Default::default()
        }
    }
}
