//! The construction, a new state at a time, breadth first.

use super::owed::{Owed, Strings};
use super::vectors::{Entry, Vectors};
use crate::fst::{Arc, EPSILON, Fst, Label, Letter, State};
use crate::number::short;
use crate::transform::derived::{Derived, Draft, Origin};
use crate::tropical::weight::least;
use crate::tropical::{INF, TIE};
use crate::{Error, Result, limits};

/// The arc by which a new state was first reached.
#[derive(Clone, Copy, Default)]
pub(super) struct Discovery {
    pub source: State,
    pub letter: Letter,
    pub output: Label,
}

/// One term of y = A[σ]ᵀ ⊞ x.
#[derive(Clone, Copy)]
struct Term {
    letter: Letter,
    target: State,
    weight: f64,
    owed: Owed,
}

pub(crate) struct Subsets<'a> {
    pub(super) fst: &'a Fst,
    pub(super) theta: f64,
    pub(super) is_alive: Vec<bool>,
    pub(super) vectors: Vectors,
    pub(super) strings: Strings,
    pub(super) discoveries: Vec<Discovery>,
    draft: Draft,
    terms: Vec<Term>,
    vector: Vec<Entry>,
    arcs: Vec<Arc>,
    /// The old states in the vectors below this have been read ahead.
    touched: State,
}

const STATES_AT_ONCE: usize = 128;

impl<'a> Subsets<'a> {
    pub fn new(fst: &'a Fst, theta: f64) -> Result<Self> {
        if theta.is_nan() || theta < 0.0 {
            return Err(Error::option("θ", "a number from 0 to ∞", short(theta)));
        }
        let mut subsets = Self {
            fst,
            theta,
            is_alive: fst.live_states(),
            vectors: Vectors::new(fst.num_states()),
            strings: Strings::new(),
            discoveries: Vec::new(),
            draft: Draft::from(&[fst]),
            terms: Vec::new(),
            vector: Vec::new(),
            arcs: Vec::new(),
            touched: 0,
        };
        if let Some(start) = fst.start().filter(|&start| subsets.is_alive[start as usize]) {
            subsets.vectors.number_of(&[Entry::new(start, 0.0, Owed::NOTHING)]);
            subsets.discoveries.push(Discovery::default());
        }
        Ok(subsets)
    }

    pub fn num_found(&self) -> usize {
        self.discoveries.len()
    }

    pub fn num_expanded(&self) -> usize {
        self.draft.num_states()
    }

    pub fn is_done(&self) -> bool {
        self.num_expanded() == self.num_found()
    }

    pub fn vector(&self, state: State) -> &[Entry] {
        self.vectors.entries.of(state)
    }

    pub fn owed_by<'b>(&'b self, entry: &'b Entry) -> &'b [Label] {
        self.strings.labels(&entry.owed)
    }

    /// Whether an old state has a place in the vectors. A dead one leads nowhere, but it can be a
    /// beam's best state, and so has a say in what θ drops.
    #[inline(always)]
    pub fn counts(&self, state: State) -> bool {
        self.theta < INF || self.is_alive[state as usize]
    }

    /// Whether θ keeps an entry that is this far above its vector's least.
    #[inline(always)]
    pub fn keeps(&self, weight: f64) -> bool {
        weight <= self.theta + TIE
    }

    /// Gives the next new state its arcs and its final weight. Returns the work that took.
    pub fn expand_next(&mut self) -> Result<usize> {
        let source = self.num_expanded() as State;
        if source >= self.touched {
            self.touch_ahead(source);
        }
        let mut terms = std::mem::take(&mut self.terms);
        let work = self.gather(source, &mut terms);
        self.arcs.clear();
        for on_letter in terms.chunk_by(|a, b| a.letter == b.letter) {
            self.add_arc(source, on_letter)?;
        }
        self.terms = terms;
        let final_weight = self.end(source)?;

        let olds = self.vectors.entries.of(source).iter().filter_map(Entry::state);
        let origins = olds.map(|state| Origin::new(0, self.fst, state));
        self.draft.add_state(origins, self.arcs.iter().copied(), final_weight)?;
        limits::STATES.check(self.num_found())?;
        limits::VECTOR_ENTRIES.check(self.vectors.entries.items().len() + self.strings.size())?;
        Ok(work + std::mem::take(&mut self.strings.work))
    }

    /// See [`Fst::touch`].
    #[inline(never)]
    fn touch_ahead(&mut self, source: State) {
        self.touched = self.num_found().min(source as usize + STATES_AT_ONCE) as State;
        let entries = &self.vectors.entries;
        let span = entries.range(source).start..entries.range(self.touched - 1).end;
        let olds = entries.items()[span].iter().filter_map(Entry::state);
        let mut read = 0;
        for state in olds.clone() {
            read ^= self.fst.touch(state);
        }
        for state in olds {
            if let Some(arc) = self.fst.arcs_from(state).first() {
                read ^=
                    self.vectors.touch(arc.target) ^ u32::from(self.is_alive[arc.target as usize]);
            }
        }
        std::hint::black_box(read);
    }

    /// Fills `terms`, sorted by letter and target. Returns how many arcs it looked at.
    #[inline(always)]
    fn gather(&mut self, source: State, terms: &mut Vec<Term>) -> usize {
        let mut work = 0;
        terms.clear();
        for entry in self.vectors.entries.of(source) {
            let arcs = entry.state().map_or(&[][..], |state| self.fst.arcs_from(state));
            work += 1 + arcs.len();
            for arc in arcs {
                let weight = entry.weight + arc.weight;
                if weight < INF && self.counts(arc.target) {
                    let owed = match self.is_alive[arc.target as usize] {
                        true => self.strings.extended(entry.owed, arc.output),
                        false => Owed::NOTHING,
                    };
                    terms.push(Term { letter: arc.letter(), target: arc.target, weight, owed });
                }
            }
        }
        if terms.len() > 1 {
            terms.sort_unstable_by_key(|term| (term.letter, term.target));
        }
        work
    }

    /// The arc weighs min y, and leads to y − min y.
    #[inline(always)]
    fn add_arc(&mut self, source: State, terms: &[Term]) -> Result<()> {
        let (letter, weight) = (terms[0].letter, least(terms.iter().map(|term| term.weight)));
        self.vector.clear();
        for term in terms {
            let entry = Entry::new(term.target, term.weight - weight, term.owed);
            if !self.keeps(entry.weight) {
                continue;
            }
            match self.vector.last_mut().filter(|last| last.state() == entry.state()) {
                None => self.vector.push(entry),
                Some(last) if last.owed == entry.owed => {
                    last.weight = last.weight.min(entry.weight)
                }
                Some(&mut last) => {
                    return Err(self.two_outputs(source, Some(letter), [last, entry]));
                }
            }
        }
        let is_alive =
            |entry: &&Entry| entry.state().is_some_and(|state| self.is_alive[state as usize]);
        let mut firsts =
            self.vector.iter().filter(is_alive).map(|entry| self.strings.first(entry.owed));
        let Some(first) = firsts.next() else { return Ok(()) };
        let output = if firsts.all(|other| other == first) { first } else { EPSILON };
        if output != EPSILON {
            for entry in &mut self.vector {
                entry.owed = self.strings.without_first(entry.owed);
            }
        }
        self.link(Discovery { source, letter, output }, weight);
        Ok(())
    }

    /// Adds an arc to the state of `self.vector`.
    #[inline(always)]
    fn link(&mut self, by: Discovery, weight: f64) {
        let target = self.vectors.number_of(&self.vector);
        if target as usize == self.discoveries.len() {
            self.discoveries.push(by);
        }
        self.arcs.push(Arc { weight, target, output: by.output, ..by.letter.arc() });
    }

    /// The final weight, min(x + ρ). If output is still owed, an arc that writes it takes its place.
    #[inline(always)]
    fn end(&mut self, source: State) -> Result<f64> {
        let (mut ending, mut weight): (Option<Entry>, f64) = (None, INF);
        for &entry in self.vectors.entries.of(source) {
            let total = entry.weight
                + entry.state().map_or(0.0, |state| self.fst.final_weights()[state as usize]);
            if total == INF {
                continue;
            }
            if let Some(other) = ending.filter(|other| other.owed != entry.owed) {
                return Err(self.two_outputs(source, None, [other, entry]));
            }
            ending = Some(entry);
            weight = weight.min(total);
        }
        let Some(Entry { owed, .. }) = ending.filter(|entry| entry.owed != Owed::NOTHING) else {
            return Ok(weight);
        };
        // Beside another ε arc it takes an auxiliary symbol, so that the result can be minimized.
        let letter = match (self.arcs.first(), self.arcs.last()) {
            (Some(first), Some(last)) if first.letter() == Letter::default() => {
                last.letter().next_auxiliary()
            }
            _ => Letter::default(),
        };
        let output = self.strings.first(owed);
        self.vector.clear();
        self.vector.push(Entry::ended(self.strings.without_first(owed)));
        self.link(Discovery { source, letter, output }, weight);
        Ok(INF)
    }

    /// The new states from the start to this one.
    pub(super) fn route_to(&self, state: State) -> Vec<State> {
        let earlier = |&state: &State| (state > 0).then(|| self.discoveries[state as usize].source);
        let mut route = Vec::from_iter(std::iter::successors(Some(state), earlier));
        route.reverse();
        route
    }

    /// States that have been found and not expanded get no arcs.
    pub fn finish(mut self) -> Derived {
        for state in self.num_expanded()..self.num_found() {
            let olds = self.vectors.entries.of(state as State).iter().filter_map(Entry::state);
            // The limits were checked when they were found.
            drop(self.draft.add_state(olds.map(|old| Origin::new(0, self.fst, old)), [], INF));
        }
        self.draft.finish()
    }
}
