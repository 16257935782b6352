//! The walkthrough of determinization, with a scene for each new arc and each final weight.
//!
//! An old state belongs to the operand, and a new state to the result. A new state's subset is
//! shown as a vector x of residual weights over the old states, with ∞ for a state that is absent.
//! Reading a label σ gives y = `A[σ]ᵀ ⊞ x`, where `A[σ]` is the weight matrix of the arcs that read
//! σ and ⊞ is the (min, +) product. The new arc weighs min y, and leads to the subset y − min y.
//! The pruning beam θ removes the residual weights above θ from that subset.
//!
//! The label that an arc reads is its `input_or_auxiliary`: its disambiguation symbol, such as
//! `#1`, if it has one, and otherwise its input label.

use super::format::{describe_size, format_minimum, weight_cell};
use super::scene::{
    Construction, ConstructionItem, ConstructionScene, LabelledMatrix, MAX_STATES_DRAWN,
    SceneHighlight, ScenePicture, SceneTable, SubsetPlot, check_drawable, num_states_reached,
    operator,
};
use crate::error::format_symbols;
use crate::fst::{Arc, EPSILON, Fst, State};
use crate::number::{format_addend, format_short, subscript};
use crate::transform::Progress;
use crate::transform::determinize::{Determinizer, Element, determinize_with_origins};
use crate::tropical::weight::least;
use crate::tropical::{INF, Matrix};
use crate::{Error, Result};

/// The number of new states that are expanded in scenes if the determinization fails.
const MAX_STATES_ON_FAILURE: usize = 7;
/// The largest number of old states for which vectors are shown in full. For a larger machine they
/// show only their finite entries.
const MAX_STATES_SHOWN_IN_FULL: usize = 5;
/// The largest number of new states that get notes if the subsets are also plotted.
const MAX_STATES_WITH_NOTES_AND_PLOT: usize = 5;
/// The number of a subset's elements that the note beside its state lists.
const MAX_ELEMENTS_IN_NOTE: usize = 3;

// The indices in `Construction::machines` of the operand and of the result.
const OLD: usize = 0;
const NEW: usize = 1;

/// A determinization that has ended or been stopped, from which the scenes are made.
struct Recording<'a> {
    /// The operand.
    old: &'a Fst,
    determinizer: Determinizer<'a>,
    /// The pruning beam, or ∞ if there is none.
    theta: f64,
    /// The result as far as it was built, before any trimming.
    new: Fst,
}

/// Returns the scenes of a determinization with the pruning beam `theta`, and tells `progress` the
/// fraction done.
///
/// If the determinization fails, the scenes show its first few states and end with the error. This
/// function itself fails if `theta` is invalid or a machine is too large to draw.
pub fn construction(fst: &Fst, theta: f64, progress: &mut dyn FnMut(f64)) -> Result<Construction> {
    check_drawable("The machine", fst)?;
    let mut listener = |fraction_done| {
        progress(fraction_done);
        std::ops::ControlFlow::Continue(())
    };
    let outcome = determinize_with_origins(fst, theta, &mut Progress::with_listener(&mut listener));
    if let Ok(result) = &outcome {
        check_drawable("Determinized, the machine", result.fst())?;
    }
    let max_states = if outcome.is_ok() { MAX_STATES_DRAWN } else { MAX_STATES_ON_FAILURE };
    let expand_up_to = |max_states: usize| {
        let mut determinizer = Determinizer::new(fst, theta)?;
        while !determinizer.is_done() && determinizer.num_expanded() < max_states {
            if determinizer.expand_next().is_err() {
                break;
            }
        }
        Ok::<_, Error>(determinizer)
    };
    // The determinization above gave only the outcome. It is repeated once for the subsets, and
    // once more for the untrimmed machine, because `finish` consumes its determinizer.
    let determinizer = expand_up_to(max_states)?;
    let new = expand_up_to(max_states)?.finish().fst;
    check_drawable("So far, the new machine", &new)?;
    let recording = Recording { old: fst, determinizer, theta, new };
    let new = &recording.new;

    let mut construction = Construction::default();
    construction.add_machine(fst, Vec::new());
    // Notes would make a long row of states too small to read. So they are left out if the plot of
    // the subsets shows the same information.
    let has_notes = fst.three_plottable_states().is_none()
        || new.num_states() <= MAX_STATES_WITH_NOTES_AND_PLOT;
    construction.add_machine(
        new,
        new.states().filter(|_| has_notes).map(|state| recording.note(state)).collect(),
    );
    construction.scenes.extend(new.start().map(|_| recording.start_scene()));
    for state in 0..recording.determinizer.num_expanded() as State {
        for index in new.0.arcs.range(state) {
            let writes_residual_output = recording.has_input_ended(recording.new_arc(index).target);
            construction.scenes.push(if writes_residual_output {
                recording.final_weight_scene(state, Some(index))
            } else {
                recording.arc_scene(state, index)?
            });
        }
        if new.final_weights()[state as usize] < INF && !recording.has_input_ended(state) {
            construction.scenes.push(recording.final_weight_scene(state, None));
        }
    }
    let mut last_scene = recording.summary_scene();
    match outcome {
        Ok(result) => {
            last_scene.sentence = format!(
                "No vector is left to follow. The new machine has {}, and no state has two arcs that read the same.",
                describe_size(result.fst())
            );
            if result.fst().num_states() < new.num_states() {
                last_scene.sentence += " States from which θ has cut every way on are trimmed.";
                last_scene.pictures[NEW] =
                    ScenePicture::of(construction.add_machine(result.fst(), Vec::new()));
            }
        }
        Err(error) => {
            last_scene.sentence = error.to_string();
            if let Error::NotDeterminizable { cycles, .. } = &error {
                last_scene.pictures[OLD].arcs.extend(
                    cycles
                        .iter()
                        .flat_map(|cycle| &cycle.arcs)
                        .map(|&arc| (arc, SceneHighlight::Cycle)),
                );
                last_scene.pictures[OLD].states.extend(
                    cycles
                        .iter()
                        .flat_map(|cycle| &cycle.states)
                        .map(|&id| (id, SceneHighlight::Cycle)),
                );
            }
        }
    }
    construction.scenes.push(last_scene);
    Ok(construction)
}

impl Recording<'_> {
    /// Returns the arc of the result that has this index.
    fn new_arc(&self, index: usize) -> Arc {
        self.new.0.arcs.items()[index]
    }

    /// Returns whether a new state comes after the end of the input. Such a state has no old
    /// states. The arc into it writes residual output, which is output that was delayed until all
    /// paths agreed on it.
    fn has_input_ended(&self, state: State) -> bool {
        self.determinizer.subset(state)[0].state().is_none()
    }

    /// Formats an element as its old state, its residual weight and any residual output, such as
    /// `x₁=2[a b]`.
    fn format_element(&self, element: &Element) -> String {
        let residual_output =
            self.old.outputs().names_of(self.determinizer.residual_labels(element).iter().copied());
        let residual_output = if residual_output.is_empty() {
            String::new()
        } else {
            format!("[{}]", residual_output.join(" "))
        };
        match element.state() {
            Some(state) => {
                let name = self.old.state_name(state);
                format!(
                    "x{}={}{residual_output}",
                    subscript(&name).unwrap_or(format!("({name})")),
                    format_short(element.weight)
                )
            }
            None => format!("end{residual_output}"),
        }
    }

    /// Formats the first `max_elements` elements of a new state's subset.
    fn format_subset(&self, state: State, max_elements: usize) -> String {
        let elements = self.determinizer.subset(state);
        let mut texts = Vec::from_iter(
            elements.iter().take(max_elements).map(|element| self.format_element(element)),
        );
        texts.extend((elements.len() > max_elements).then(|| "…".into()));
        texts.join("  ")
    }

    /// Returns the note that is drawn beside a new state.
    fn note(&self, state: State) -> String {
        self.format_subset(state, MAX_ELEMENTS_IN_NOTE)
    }

    /// Returns a new state's subset as a vector of residual weights over all the old states.
    fn residual_weights(&self, state: State) -> Vec<f64> {
        let mut weights = vec![INF; self.old.num_states()];
        for element in self.determinizer.subset(state) {
            element.state().into_iter().for_each(|old| weights[old as usize] = element.weight);
        }
        weights
    }

    /// Returns the old states whose entries of `vector` are shown.
    fn states_to_show(&self, vector: &[f64]) -> Vec<State> {
        let shows_all = self.old.num_states() <= MAX_STATES_SHOWN_IN_FULL;
        self.old.states().filter(|&state| shows_all || vector[state as usize] < INF).collect()
    }

    fn names(&self, states: &[State]) -> Vec<String> {
        states.iter().map(|&state| self.old.state_name(state)).collect()
    }

    /// Returns a vector over the old states `rows` for display. `cell` gives each state's value and
    /// explanation.
    fn vector_item(
        &self,
        name: &str,
        rows: &[State],
        cell: impl Fn(usize) -> (f64, String),
    ) -> ConstructionItem {
        let cells = rows.iter().map(|&state| vec![cell(state as usize)]).collect();
        ConstructionItem::Matrix(LabelledMatrix {
            name: name.into(),
            labels: String::new(),
            rows: self.names(rows),
            columns: Vec::new(),
            cells,
        })
    }

    /// Returns the vector x of the subset that is being expanded, for display.
    fn subset_item(&self, x: &[f64]) -> ConstructionItem {
        self.vector_item(r"\mathbf x", &self.states_to_show(x), |state| match x[state] {
            INF => (INF, "∞: no path is in this state".into()),
            cost => (
                cost,
                format!(
                    "{}: how far the best path to this state is behind the best of all",
                    format_short(cost)
                ),
            ),
        })
    }

    /// Returns the pictures of the operand and of the result while `source` is being expanded and
    /// `num_arcs` arcs have been built. If `added_arc` is given, that arc is highlighted as new.
    fn pictures(
        &self,
        source: State,
        num_arcs: usize,
        added_arc: Option<usize>,
    ) -> Vec<ScenePicture> {
        let x = self.residual_weights(source);
        let subset_states = || self.old.states().filter(|&state| x[state as usize] < INF);
        let mut old_picture =
            ScenePicture::of(OLD).with_states(self.old, subset_states(), SceneHighlight::Current);
        old_picture.notes = subset_states()
            .map(|state| (self.old.id(state), format!("x={}", format_short(x[state as usize]))))
            .collect();
        let new_picture = ScenePicture::growing(
            NEW,
            &self.new,
            num_states_reached(&self.new, num_arcs),
            num_arcs,
        )
        .with_states(&self.new, [source], SceneHighlight::Current)
        .with_arcs(added_arc.map(|index| index as u32), SceneHighlight::Added);
        vec![old_picture, new_picture]
    }

    /// Returns the plot of the subsets once `num_arcs` arcs have been built, or `None` unless the
    /// operand has three states, or three and a start state that no arc enters. `unpruned_target`
    /// is the last arc's target subset before pruning, if pruning changed it.
    fn subset_plot(&self, num_arcs: usize, unpruned_target: Option<&[f64]>) -> Option<SubsetPlot> {
        let plotted_states = self.old.three_plottable_states()?;
        let point = |weights: &[f64]| plotted_states.map(|state| weights[state as usize]);
        Some(SubsetPlot {
            names: plotted_states.map(|state| self.old.state_name(state)),
            theta: self.theta,
            vectors: self.new.states().map(|state| point(&self.residual_weights(state))).collect(),
            built: num_states_reached(&self.new, num_arcs),
            arcs: self
                .new
                .arcs()
                .take(num_arcs)
                .map(|(source, arc)| (source as usize, arc.target as usize))
                .collect(),
            before_pruning: unpruned_target.map(point),
        })
    }

    /// Returns the first scene, which shows the start subset.
    fn start_scene(&self) -> ConstructionScene {
        ConstructionScene {
            equation: r"\min \mathbf x = 0".into(),
            sentence: "A new state is a vector x: for each old state, how far the best path to it is behind the best of all. Entries of ∞ are not written. At first only the start is reached.".into(),
            items: vec![self.subset_item(&self.residual_weights(0))],
            pictures: self.pictures(0, 0, None),
            plane: self.subset_plot(0, None),
            ..Default::default()
        }
    }

    /// Returns the scene that builds the new arc with this index, which leaves `source`.
    fn arc_scene(&self, source: State, index: usize) -> Result<ConstructionScene> {
        let new_arc = self.new_arc(index);
        let x = self.residual_weights(source);
        // Without a beam, the determinizer ignores the states that cannot reach a final state.
        let is_followed = |arc: &Arc| {
            arc.input_or_auxiliary() == new_arc.input_or_auxiliary()
                && self.determinizer.may_be_in_subset(arc.target)
        };
        let transposed = self
            .old
            .matrix_of(|_, arc| if is_followed(arc) { arc.weight } else { INF })?
            .transpose();
        let y = transposed.min_plus(&Matrix::vector(&x))?.cells().to_vec();
        let min_y = least(y.iter().copied());
        let unpruned = Vec::from_iter(y.iter().map(|cost| cost - min_y));
        let is_pruned =
            |state: usize| y[state] < INF && !self.determinizer.is_within_beam(unpruned[state]);

        let (sources, targets) = (self.states_to_show(&x), self.states_to_show(&y));
        let label = new_arc.input_or_auxiliary().display_name(self.old.inputs());
        let row = |&to: &State| {
            sources
                .iter()
                .map(|&from| weight_cell(transposed[(to as usize, from as usize)]))
                .collect()
        };
        let matrix = LabelledMatrix {
            name: r"\mathbf A^{\mathsf T}".into(),
            labels: label.clone(),
            rows: self.names(&targets),
            columns: self.names(&sources),
            cells: targets.iter().map(row).collect(),
        };
        let y_item = self.vector_item(r"\mathbf y", &targets, |to| {
            (
                y[to],
                format_minimum(
                    transposed.row(to).iter().zip(&x).map(|(&weight, &cost)| [weight, cost]),
                    y[to],
                ),
            )
        });
        let next_subset_item = self.vector_item(r"\mathbf x'", &targets, |to| {
            let difference = format!(
                "{}−{} = {}",
                format_short(y[to]),
                format_addend(min_y),
                format_short(unpruned[to])
            );
            match is_pruned(to) {
                true => (
                    INF,
                    format!(
                        "{difference}, which is above θ = {}, so it is dropped",
                        format_short(self.theta)
                    ),
                ),
                false => (unpruned[to], difference),
            }
        });

        let pruned_states =
            Vec::from_iter(self.old.states().filter(|&state| is_pruned(state as usize)));
        let mut sentence = format!(
            "State {source} reads “{label}”, which is one Viterbi frame. The arc takes the least of y, {}.",
            format_short(min_y)
        );
        if !pruned_states.is_empty() {
            sentence += &format!(
                " θ = {} drops old state {}.",
                format_short(self.theta),
                self.names(&pruned_states).join(" and ")
            );
        }
        let target_description = if new_arc.target as usize >= num_states_reached(&self.new, index)
        {
            "a new vector"
        } else {
            "a vector met before"
        };
        sentence += &format!(" What is left is {target_description}: state {}.", new_arc.target);
        if self
            .determinizer
            .subset(new_arc.target)
            .iter()
            .any(|element| !self.determinizer.residual_labels(element).is_empty())
        {
            sentence += " Output that not all paths agree on is held back, in brackets.";
        }
        let mut pictures = self.pictures(source, index + 1, Some(index));
        let followed = (0..)
            .zip(self.old.arcs())
            .filter(|(_, (from, arc))| x[*from as usize] < INF && is_followed(arc));
        pictures[OLD].arcs = followed
            .map(|(index, (_, arc))| {
                (
                    index,
                    if is_pruned(arc.target as usize) {
                        SceneHighlight::Dropped
                    } else {
                        SceneHighlight::Followed
                    },
                )
            })
            .collect();
        Ok(ConstructionScene {
            equation: r"\mathbf y = \mathbf A[\sigma]^{\mathsf T} \boxplus \mathbf x,\quad \mathbf x' = \mathbf y - \min \mathbf y".into(),
            sentence,
            items: vec![ConstructionItem::Matrix(matrix), operator(r"\boxplus"), self.subset_item(&x), operator("="), y_item, operator(r"\to"), next_subset_item],
            pictures,
            plane: self.subset_plot(index + 1, (!pruned_states.is_empty()).then_some(&unpruned)),
            ..Default::default()
        })
    }

    /// Returns the scene for the final weight of `source`. If residual output remains to be
    /// written, `arc` is the index of the arc that writes it and replaces the final weight.
    fn final_weight_scene(&self, source: State, arc: Option<usize>) -> ConstructionScene {
        let x = self.residual_weights(source);
        let finals = self.old.final_weights();
        let terms = || x.iter().zip(finals).map(|(&cost, &final_weight)| [cost, final_weight]);
        let weight = least(terms().map(|[cost, final_weight]| cost + final_weight));
        let output = arc.map_or(EPSILON, |index| self.new_arc(index).output);
        let output_text = format_symbols(&self.old.outputs().names_of([output]));
        let sentence = match (weight < INF, arc) {
            (true, None) => format!(
                "State {source} holds a final state, so it is final too, at {}.",
                format_minimum(terms(), weight)
            ),
            (true, Some(_)) => format!(
                "State {source} may stop, at {}. But it still owes {output_text}, so an arc that reads nothing writes that first.",
                format_minimum(terms(), weight)
            ),
            (false, _) => format!("The input has ended, and {output_text} is still owed."),
        };
        let final_weights_item =
            self.vector_item(r"\boldsymbol\rho", &self.states_to_show(&x), |state| {
                (
                    finals[state],
                    format!("{}, the old state's final weight", format_short(finals[state])),
                )
            });
        let num_arcs = arc.map_or(self.new.0.arcs.range(source).end, |index| index + 1);
        ConstructionScene {
            equation: r"\rho' = \min(\mathbf x + \boldsymbol\rho)".into(),
            sentence,
            items: vec![self.subset_item(&x), operator("+"), final_weights_item],
            pictures: self.pictures(source, num_arcs, arc),
            plane: self.subset_plot(num_arcs, None),
            ..Default::default()
        }
    }

    /// Returns the last scene, which lists every subset. The caller fills in its sentence.
    fn summary_scene(&self) -> ConstructionScene {
        let rows = self
            .new
            .states()
            .map(|state| vec![state.to_string(), self.format_subset(state, usize::MAX)]);
        ConstructionScene {
            equation: r"\operatorname{det}(A)".into(),
            table: SceneTable::new(&["New state", "Its vector"], rows),
            pictures: [OLD, NEW].map(ScenePicture::of).into(),
            plane: self.new.start().and_then(|_| self.subset_plot(self.new.num_arcs(), None)),
            ..Default::default()
        }
    }
}
