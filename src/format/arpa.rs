//! ARPA language models, as acceptors over words.

use rustc_hash::FxHashMap;

use super::{numeral, text};
use crate::error::excerpt;
use crate::fst::{Arc, EPSILON, Fst, Label, Parts, State, Symbols};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};
use crate::{Error, Result, limits};

/// Toolkits write this, or less, for the logarithm of 0.
const LOG_OF_ZERO: f64 = -99.0;
/// A larger model is never drawn whole, so its states go without names.
const MOST_NAMED_STATES: usize = 10_000;
const SENTENCE_START: Label = Label::MAX;
const SENTENCE_END: Label = Label::MAX - 1;
/// The empty history.
const ROOT: u32 = 0;

pub(super) fn begins_at(line: &str) -> bool {
    line.trim_matches(text::is_gap).eq_ignore_ascii_case("\\data\\")
}

impl Fst {
    /// Reads an ARPA language model as an acceptor over words.
    ///
    /// It has a state for each history, and an ε arc for backing off. `<s>` is the start, and `</s>`
    /// gives the final weights. A cost is −log(10) times the file's number; −99 or less is no arc.
    ///
    /// ```
    /// let model = b"\\data\\\nngram 1=2\n\\1-grams:\n-1 yes\n-2 </s>\n\\end\\";
    /// let grammar = tropiscope::fst::Fst::arpa(model)?;
    /// assert_eq!(grammar.arcs_from(0)[0].weight, std::f64::consts::LN_10);
    /// # Ok::<(), tropiscope::Error>(())
    /// ```
    pub fn arpa(bytes: &[u8]) -> Result<Self> {
        let mut warnings = Vec::new();
        let text = text::decode(bytes, &mut warnings)?;
        let model = Model::read(&text, &mut warnings)?;
        model.into_machine(warnings)
    }
}

/// An n-gram: a history, and one more word.
#[derive(Clone, Copy, Default)]
struct Gram {
    cost: f64,
    back_off: f64,
    history: u32,
    word: Label,
    /// The longest n-gram that ends as this one does, and is shorter.
    shorter: u32,
    /// Whether the words after it depend on it.
    is_history: bool,
}

struct Model {
    words: Symbols,
    grams: Vec<Gram>,
    /// By history and word. The longest n-grams are never looked up.
    index: FxHashMap<(u32, Label), u32>,
    /// How many n-grams each order is said to have, from 1.
    promised: Vec<usize>,
    /// The lines of those whose history is not listed.
    orphans: Vec<u32>,
}

fn cost_in(field: &str, line: u32) -> Result<f64> {
    let log = numeral::parse(field).filter(|&log| log < 1e90);
    match log.ok_or_else(|| {
        Error::at(line, format!("Expected a logarithm, not “{}”.", excerpt(field)))
    })? {
        ..=LOG_OF_ZERO => Ok(INF),
        log => Ok(weight::from_log10(log)),
    }
}

impl Model {
    fn read(text: &str, warnings: &mut Vec<String>) -> Result<Self> {
        let mut lines =
            text::lines(text).map(|(number, line)| (number, line.trim_matches(text::is_gap)));
        if !lines.any(|(_, line)| begins_at(line)) {
            return Err(Error::syntax("This is no ARPA model: it has no “\\data\\” line."));
        }
        let root = Gram { is_history: true, ..Gram::default() };
        let mut model = Self {
            words: Symbols::for_words(),
            grams: vec![root],
            index: FxHashMap::default(),
            promised: Vec::new(),
            orphans: Vec::new(),
        };
        let (mut found, mut has_ended, mut fields) = (Vec::new(), false, Vec::new());
        for (number, line) in lines.by_ref() {
            has_ended = line.eq_ignore_ascii_case("\\end\\");
            if has_ended {
                break;
            } else if line.starts_with('\\') {
                model.check_heading(line, found.len() + 1, number)?;
                found.push(0);
            } else if let Some(count) = found.last_mut() {
                *count += 1;
                fields.clear();
                fields.extend(text::fields(line));
                if !(1..=2).contains(&fields.len().saturating_sub(found.len())) {
                    // A word may hold a space of another kind.
                    fields = text::strict_fields(line).collect();
                }
                model.add(&fields, found.len(), number)?;
            } else {
                model.add_promise(line, number)?;
            }
        }
        if let Some((number, _)) = lines.next() {
            warnings.push(format!("Line {number}: what follows “\\end\\” was ignored."));
        }
        model.check_counts(&found, has_ended, warnings)?;
        Ok(model)
    }

    fn add_promise(&mut self, line: &str, number: u32) -> Result<()> {
        let (order, squeezed) =
            (self.promised.len() + 1, line.to_lowercase().replace(text::is_gap, ""));
        let count =
            squeezed.strip_prefix(&format!("ngram{order}=")).and_then(|count| count.parse().ok());
        let fault = || {
            Error::at(
                number,
                format!(
                    "Expected “ngram {order}=” and a count, or “\\1-grams:”, not “{}”.",
                    excerpt(line)
                ),
            )
        };
        self.promised.push(count.ok_or_else(fault)?);
        limits::ARCS.check(self.promised.iter().fold(0, |sum, &count| count.saturating_add(sum)))
    }

    fn check_heading(&self, line: &str, order: usize, number: u32) -> Result<()> {
        let expected = match order <= self.promised.len() {
            true => format!("\\{order}-grams:"),
            false if order == 1 => "ngram 1=…".into(),
            false => "\\end\\".into(),
        };
        if line.eq_ignore_ascii_case(&expected) {
            return Ok(());
        }
        Err(Error::at(number, format!("Expected “{expected}”, not “{}”.", excerpt(line))))
    }

    fn check_counts(
        &self,
        found: &[usize],
        has_ended: bool,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        for (order, &promised) in (1..).zip(&self.promised) {
            let count = found.get(order - 1).copied().unwrap_or(0);
            let tally = format!("It promises {promised} {order}-grams and has {count}.");
            if count < promised && !has_ended {
                return Err(Error::syntax(format!("The language model is cut short. {tally}")));
            } else if count != promised {
                warnings.push(format!("The language model's header is wrong. {tally}"));
            }
        }
        if let Some(line) = self.orphans.first() {
            warnings.push(format!(
                "Line {line}: this n-gram's history is not in the model. It was left out, with {} like it.",
                self.orphans.len() - 1
            ));
        }
        if self.words.count() < 2 {
            return Err(Error::syntax("The language model has no words."));
        }
        Ok(())
    }

    fn label(&mut self, word: &str) -> Label {
        match word {
            "<s>" | "<S>" => SENTENCE_START,
            "</s>" | "</S>" => SENTENCE_END,
            _ => self.words.find_or_add(word),
        }
    }

    fn add(&mut self, fields: &[&str], order: usize, line: u32) -> Result<()> {
        if !(order + 1..=order + 2).contains(&fields.len()) {
            let words = if order == 1 { "a word".into() } else { format!("{order} words") };
            let found = excerpt(&fields.join(" "));
            return Err(Error::at(
                line,
                format!(
                    "Expected a logarithm, {words} and perhaps a back-off weight, not “{found}”."
                ),
            ));
        }
        let cost = cost_in(fields[0], line)?;
        let back_off = fields.get(order + 1).map_or(Ok(0.0), |field| cost_in(field, line))?;
        let history = fields[1..order].iter().try_fold(ROOT, |history, word| {
            let word = self.label(word);
            self.index.get(&(history, word)).copied()
        });
        let Some(history) = history else {
            self.orphans.push(line);
            return Ok(());
        };
        let word = self.label(fields[order]);
        let may_go_on = order < self.promised.len() && word != SENTENCE_END;
        if order < self.promised.len() {
            self.index.insert((history, word), self.grams.len() as u32);
        }
        self.grams[history as usize].is_history = true;
        let shorter = self.shorter_ending(history, word);
        self.grams.push(Gram {
            cost,
            back_off,
            history,
            word,
            shorter,
            is_history: may_go_on && back_off != 0.0,
        });
        limits::ARCS.check(self.grams.len())
    }

    fn shorter_ending(&self, mut history: u32, word: Label) -> u32 {
        while history != ROOT {
            history = self.grams[history as usize].shorter;
            if let Some(&found) = self.index.get(&(history, word)) {
                return found;
            }
        }
        ROOT
    }

    fn name_of(&self, gram: u32) -> String {
        let earlier = |&gram: &u32| Some(self.grams[gram as usize].history);
        let chain = std::iter::successors(Some(gram), earlier).take_while(|&gram| gram != ROOT);
        let mut words = Vec::from_iter(chain.map(|gram| match self.grams[gram as usize].word {
            SENTENCE_START => "<s>",
            SENTENCE_END => "</s>",
            word => self.words.name(word),
        }));
        words.reverse();
        if words.is_empty() { "any".into() } else { words.join(" ") }
    }

    fn into_machine(self, mut warnings: Vec<String>) -> Result<Fst> {
        // An n-gram that is no history leads where its longest ending does, which is listed earlier.
        let (mut states, mut histories): (Vec<State>, Vec<u32>) = (Vec::new(), Vec::new());
        for (at, gram) in (0..).zip(&self.grams) {
            states.push(if gram.is_history {
                histories.len() as State
            } else {
                states[gram.shorter as usize]
            });
            histories.extend(gram.is_history.then_some(at));
        }
        limits::STATES.check(histories.len())?;

        let (mut arcs, mut finals) = (Vec::new(), vec![INF; histories.len()]);
        for (gram, &target) in self.grams.iter().zip(&states).skip(1) {
            let source = states[gram.history as usize];
            let arc = |label, weight, target| Arc {
                weight,
                target,
                input: label,
                output: label,
                ..Arc::default()
            };
            match gram.word {
                SENTENCE_END => finals[source as usize] = gram.cost,
                SENTENCE_START | EPSILON => {}
                word => arcs.push((source, arc(word, gram.cost, target))),
            }
            if gram.is_history {
                arcs.push((target, arc(EPSILON, gram.back_off, states[gram.shorter as usize])));
            }
        }
        arcs.retain(|(_, arc)| arc.weight < INF);
        limits::ARCS.check(arcs.len())?;
        if finals.iter().all(|&weight| weight == INF) {
            warnings
                .push("The language model has no “</s>”, so a sentence may end anywhere.".into());
            finals.fill(0.0);
        }
        let start =
            self.index.get(&(ROOT, SENTENCE_START)).map_or(0, |&gram| states[gram as usize]);
        let named = if histories.len() <= MOST_NAMED_STATES { &histories[..] } else { &[] };
        let state_names = named.iter().map(|&gram| self.name_of(gram)).collect();
        let arcs = Groups::collect(finals.len(), || arcs.iter().copied());
        Ok(Parts { state_names, warnings, ..Parts::acceptor(start, finals, arcs, self.words) }
            .into())
    }
}
