//! Mohri's weighted subset construction, which expands one new state at a time, breadth first.
//!
//! An "old" state belongs to the operand and a "new" state to the result. Each new state is a
//! subset of elements, and an element is an old state with a residual weight and a residual output.
//! Arcs are grouped by their input (an `ExtendedLabel`), which is a label, ε or an auxiliary symbol
//! (a disambiguation symbol such as `#1`). The result can be exponentially larger than the operand,
//! or infinite, so each expansion checks the size limits.

use super::residual_output::{ResidualOutput, StringRepository};
use super::subset_table::{Element, SubsetTable};
use crate::fst::{Arc, EPSILON, ExtendedLabel, Fst, Label, State};
use crate::number::format_short;
use crate::transform::derived::{Derived, DerivedBuilder, Origin};
use crate::tropical::weight::least;
use crate::tropical::{INF, TIE};
use crate::{Error, Result, limits};

/// The arc by which a new state was first reached. Errors follow these arcs back to the start to
/// give an example input.
#[derive(Clone, Copy, Default)]
pub(super) struct ParentArc {
    pub source: State,
    pub input: ExtendedLabel,
    pub output: Label,
}

/// The result of following one old arc from one element of a subset.
#[derive(Clone, Copy)]
struct Transition {
    input: ExtendedLabel,
    target: State,
    /// The element's residual weight plus the arc's weight.
    weight: f64,
    /// The element's residual output followed by the arc's output label.
    residual_output: ResidualOutput,
}

/// A determinization in progress.
pub(crate) struct Determinizer<'a> {
    pub(super) fst: &'a Fst,
    /// The pruning beam. Elements with a larger residual weight are pruned, and ∞ keeps them all.
    pub(super) theta: f64,
    /// For each old state, whether it can reach a final state.
    pub(super) is_coaccessible: Vec<bool>,
    pub(super) subset_table: SubsetTable,
    pub(super) strings: StringRepository,
    /// For each new state, the arc that first reached it. The start has a placeholder.
    pub(super) parent_arcs: Vec<ParentArc>,
    /// The result so far, which holds the states that have been expanded.
    builder: DerivedBuilder,
    /// A reusable buffer for the transitions out of the subset that is being expanded.
    transitions: Vec<Transition>,
    /// A reusable buffer for the subset that the next new arc leads to.
    target_subset: Vec<Element>,
    /// A reusable buffer for the arcs of the new state that is being expanded.
    arcs: Vec<Arc>,
    /// The first new state whose subset has not been prefetched yet.
    prefetched_until: State,
}

/// The number of new states whose subsets are prefetched together.
const BATCH_SIZE: usize = 128;

impl<'a> Determinizer<'a> {
    /// Returns a determinizer that has found only the start subset. Fails if `theta` is negative or
    /// NaN.
    pub fn new(fst: &'a Fst, theta: f64) -> Result<Self> {
        if theta.is_nan() || theta < 0.0 {
            return Err(Error::invalid_option("θ", "a number from 0 to ∞", format_short(theta)));
        }
        let mut determinizer = Self {
            fst,
            theta,
            is_coaccessible: fst.coaccessible_states(),
            subset_table: SubsetTable::new(fst.num_states()),
            strings: StringRepository::new(),
            parent_arcs: Vec::new(),
            builder: DerivedBuilder::new(&[fst]),
            transitions: Vec::new(),
            target_subset: Vec::new(),
            arcs: Vec::new(),
            prefetched_until: 0,
        };
        if let Some(start) =
            fst.start().filter(|&start| determinizer.is_coaccessible[start as usize])
        {
            let start_subset = [Element::new(start, 0.0, ResidualOutput::EMPTY)];
            determinizer.subset_table.find_or_add(&start_subset);
            determinizer.parent_arcs.push(ParentArc::default());
        }
        Ok(determinizer)
    }

    /// Returns the number of new states that have an id, whether or not they have been expanded.
    pub fn num_found(&self) -> usize {
        self.parent_arcs.len()
    }

    /// Returns the number of new states that have been given their arcs.
    pub fn num_expanded(&self) -> usize {
        self.builder.num_states()
    }

    pub fn is_done(&self) -> bool {
        self.num_expanded() == self.num_found()
    }

    /// Returns the subset of a new state, sorted by old state.
    pub fn subset(&self, state: State) -> &[Element] {
        self.subset_table.subsets.of(state)
    }

    /// Returns the labels of an element's residual output.
    pub fn residual_labels<'b>(&'b self, element: &'b Element) -> &'b [Label] {
        self.strings.labels(&element.residual_output)
    }

    /// Returns whether an old state may appear in subsets. A state that cannot reach a final state
    /// is left out unless there is a beam. With a beam it can be the best state of its subset, and
    /// then it determines which other states are pruned.
    #[inline(always)]
    pub fn may_be_in_subset(&self, state: State) -> bool {
        self.theta < INF || self.is_coaccessible[state as usize]
    }

    /// Returns whether an element with this residual weight survives pruning.
    #[inline(always)]
    pub fn is_within_beam(&self, weight: f64) -> bool {
        weight <= self.theta + TIE
    }

    /// Gives the next new state its arcs and its final weight. Returns the work done, in arcs
    /// followed and labels copied. Fails if the machine proves not to be functional, or at the size
    /// limits.
    pub fn expand_next(&mut self) -> Result<usize> {
        let source = self.num_expanded() as State;
        if source >= self.prefetched_until {
            self.prefetch(source);
        }
        let mut transitions = std::mem::take(&mut self.transitions);
        let work = self.collect_transitions(source, &mut transitions);
        self.arcs.clear();
        for same_input in transitions.chunk_by(|a, b| a.input == b.input) {
            self.add_arc_for_input(source, same_input)?;
        }
        self.transitions = transitions;
        let final_weight = self.resolve_final_weight(source)?;

        let old_states = self.subset_table.subsets.of(source).iter().filter_map(Element::state);
        let origins = old_states.map(|state| Origin::new(0, self.fst, state));
        self.builder.add_state(origins, self.arcs.iter().copied(), final_weight)?;
        limits::STATES.check(self.num_found())?;
        limits::SUBSET_ELEMENTS
            .check(self.subset_table.subsets.items().len() + self.strings.num_labels())?;
        Ok(work + std::mem::take(&mut self.strings.work))
    }

    /// Loads into the CPU cache the old states in the next batch of subsets, from `source` on.
    /// WebAssembly has no prefetch instruction, so this reads the values, and `black_box` keeps the
    /// compiler from dropping the reads.
    #[inline(never)]
    fn prefetch(&mut self, source: State) {
        self.prefetched_until = self.num_found().min(source as usize + BATCH_SIZE) as State;
        let subsets = &self.subset_table.subsets;
        let span = subsets.range(source).start..subsets.range(self.prefetched_until - 1).end;
        let old_states = subsets.items()[span].iter().filter_map(Element::state);
        let mut checksum = 0;
        for state in old_states.clone() {
            checksum ^= self.fst.prefetch(state);
        }
        for state in old_states {
            if let Some(arc) = self.fst.arcs_from(state).first() {
                checksum ^= self.subset_table.prefetch(arc.target)
                    ^ u32::from(self.is_coaccessible[arc.target as usize]);
            }
        }
        std::hint::black_box(checksum);
    }

    /// Fills `transitions` with the transitions out of the subset of `source`, sorted by input and
    /// then by target. Returns the number of elements and arcs that it examined.
    #[inline(always)]
    fn collect_transitions(&mut self, source: State, transitions: &mut Vec<Transition>) -> usize {
        let mut work = 0;
        transitions.clear();
        for element in self.subset_table.subsets.of(source) {
            let arcs = element.state().map_or(&[][..], |state| self.fst.arcs_from(state));
            work += 1 + arcs.len();
            for arc in arcs {
                let weight = element.weight + arc.weight;
                if weight < INF && self.may_be_in_subset(arc.target) {
                    let residual_output = match self.is_coaccessible[arc.target as usize] {
                        true => self.strings.append(element.residual_output, arc.output),
                        false => ResidualOutput::EMPTY,
                    };
                    transitions.push(Transition {
                        input: arc.input_or_auxiliary(),
                        target: arc.target,
                        weight,
                        residual_output,
                    });
                }
            }
        }
        if transitions.len() > 1 {
            transitions.sort_unstable_by_key(|transition| (transition.input, transition.target));
        }
        work
    }

    /// Adds one new arc for a group of transitions that read the same input. The arc's weight is
    /// the least of their weights, and each transition's excess over that weight becomes a residual
    /// weight in the target subset. Adds no arc if no target can reach a final state.
    #[inline(always)]
    fn add_arc_for_input(&mut self, source: State, transitions: &[Transition]) -> Result<()> {
        let input = transitions[0].input;
        let weight = least(transitions.iter().map(|transition| transition.weight));
        self.target_subset.clear();
        for transition in transitions {
            let element = Element::new(
                transition.target,
                transition.weight - weight,
                transition.residual_output,
            );
            if !self.is_within_beam(element.weight) {
                continue;
            }
            // Transitions into the same old state are adjacent, and merge into one element.
            match self.target_subset.last_mut().filter(|last| last.state() == element.state()) {
                None => self.target_subset.push(element),
                Some(last) if last.residual_output == element.residual_output => {
                    last.weight = last.weight.min(element.weight)
                }
                Some(&mut last) => {
                    return Err(self.two_outputs_error(source, Some(input), [last, element]));
                }
            }
        }
        // If the residual outputs of all coaccessible elements begin with the same label, the new
        // arc writes that label.
        let is_coaccessible = |element: &&Element| {
            element.state().is_some_and(|state| self.is_coaccessible[state as usize])
        };
        let mut first_labels = self
            .target_subset
            .iter()
            .filter(is_coaccessible)
            .map(|element| self.strings.first(element.residual_output));
        let Some(first_label) = first_labels.next() else { return Ok(()) };
        let output =
            if first_labels.all(|other| other == first_label) { first_label } else { EPSILON };
        if output != EPSILON {
            for element in &mut self.target_subset {
                element.residual_output = self.strings.without_first(element.residual_output);
            }
        }
        self.push_arc(ParentArc { source, input, output }, weight);
        Ok(())
    }

    /// Adds an arc to the new state of `self.target_subset`, and records the arc as that state's
    /// parent if the subset is new.
    #[inline(always)]
    fn push_arc(&mut self, parent_arc: ParentArc, weight: f64) {
        let target = self.subset_table.find_or_add(&self.target_subset);
        if target as usize == self.parent_arcs.len() {
            self.parent_arcs.push(parent_arc);
        }
        self.arcs.push(Arc { weight, target, output: parent_arc.output, ..parent_arc.input.arc() });
    }

    /// Returns the final weight of `source`: the least sum of an element's residual weight and its
    /// old state's final weight. If the final elements have a residual output, this instead adds an
    /// arc that carries the weight and writes the output's first label, and returns ∞.
    #[inline(always)]
    fn resolve_final_weight(&mut self, source: State) -> Result<f64> {
        let mut final_element: Option<Element> = None;
        let mut weight = INF;
        for &element in self.subset_table.subsets.of(source) {
            let total = element.weight
                + element.state().map_or(0.0, |state| self.fst.final_weights()[state as usize]);
            if total == INF {
                continue;
            }
            if let Some(other) =
                final_element.filter(|other| other.residual_output != element.residual_output)
            {
                return Err(self.two_outputs_error(source, None, [other, element]));
            }
            final_element = Some(element);
            weight = weight.min(total);
        }
        let Some(Element { residual_output, .. }) =
            final_element.filter(|element| element.residual_output != ResidualOutput::EMPTY)
        else {
            return Ok(weight);
        };
        // The arc reads ε. If the state already has an input-ε arc, the arc reads an unused
        // auxiliary symbol instead, so that the result stays deterministic and can be minimized.
        // The arcs are sorted by input, with ε, the default, first and auxiliary symbols last.
        let input = match (self.arcs.first(), self.arcs.last()) {
            (Some(first), Some(last)) if first.input_or_auxiliary() == ExtendedLabel::default() => {
                last.input_or_auxiliary().next_auxiliary()
            }
            _ => ExtendedLabel::default(),
        };
        let output = self.strings.first(residual_output);
        self.target_subset.clear();
        self.target_subset.push(Element::ended(self.strings.without_first(residual_output)));
        self.push_arc(ParentArc { source, input, output }, weight);
        Ok(INF)
    }

    /// Returns the new states on the path by which `state` was first reached, from the start to
    /// `state` itself.
    pub(super) fn path_to(&self, state: State) -> Vec<State> {
        let parent = |&state: &State| (state > 0).then(|| self.parent_arcs[state as usize].source);
        let mut path = Vec::from_iter(std::iter::successors(Some(state), parent));
        path.reverse();
        path
    }

    /// Returns the machine built so far. States that have been found but not expanded get no arcs.
    pub fn finish(mut self) -> Derived {
        for state in self.num_expanded()..self.num_found() {
            let old_states =
                self.subset_table.subsets.of(state as State).iter().filter_map(Element::state);
            let origins = old_states.map(|old| Origin::new(0, self.fst, old));
            // The error can be ignored, because the limits were checked when these states were
            // found.
            drop(self.builder.add_state(origins, [], INF));
        }
        self.builder.finish()
    }
}
