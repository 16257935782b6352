//! A plain n-gram model, and the fully expanded graph, against which the decoder of pairs is held.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::LN_10;

use tropiscope::fst::{Builder, EPSILON, Fst, Symbols};

use super::fast_paths::Random;

pub const WORDS: [&str; 6] = ["a", "ab", "b", "ba", "bab", "abb"];

type Words = Vec<&'static str>;

/// Each n-gram with its logarithm and its back-off weight.
pub struct PlainModel {
    order: usize,
    ngrams: BTreeMap<Words, (f64, f64)>,
}

/// The store keeps costs in single precision.
fn cost_of(logarithm: f64) -> f64 {
    f64::from((-logarithm * LN_10) as f32)
}

impl PlainModel {
    /// Returns a model in which some back-off weights are 0 or above, and some suffixes are missing.
    pub fn random(random: &mut Random, order: usize) -> Self {
        let mut ngrams = BTreeMap::new();
        let mut histories: Vec<Words> = vec![vec![]];
        for length in 1..=order {
            for history in std::mem::take(&mut histories) {
                let start = (length == 1).then_some("<s>");
                for word in WORDS.into_iter().chain(["</s>"]).chain(start) {
                    if length > 1 && random.below(3) > 0 {
                        continue;
                    }
                    let logarithm = -(1 + random.below(30_000) as i32) as f64 / 1e4;
                    let has_back_off = length < order && word != "</s>" && random.below(4) > 0;
                    let back_off = (random.below(15_000) as f64 - 12_000.0) / 1e4;
                    let words = [&history[..], &[word]].concat();
                    ngrams.insert(
                        words.clone(),
                        (logarithm, if has_back_off { back_off } else { 0.0 }),
                    );
                    histories.extend((word != "</s>").then_some(words));
                }
            }
        }
        Self { order, ngrams }
    }

    pub fn to_arpa(&self) -> String {
        let of_length = |length| self.ngrams.iter().filter(move |(words, _)| words.len() == length);
        let mut text = "\\data\\\n".to_owned();
        for length in 1..=self.order {
            text += &format!("ngram {length}={}\n", of_length(length).count());
        }
        for length in 1..=self.order {
            text += &format!("\n\\{length}-grams:\n");
            for (words, &(logarithm, back_off)) in of_length(length) {
                let back_off =
                    if back_off == 0.0 { String::new() } else { format!("\t{back_off}") };
                text += &format!("{logarithm}\t{}{back_off}\n", words.join(" "));
            }
        }
        text + "\n\\end\\\n"
    }

    fn cost(&self, history: &[&'static str], word: &'static str) -> f64 {
        match self.ngrams.get(&[history, &[word]].concat()) {
            Some(&(logarithm, _)) => cost_of(logarithm),
            None => {
                let back_off = self.ngrams.get(history).map_or(0.0, |ngram| cost_of(ngram.1));
                back_off + self.cost(&history[1..], word)
            }
        }
    }

    /// Returns the longest suffix of some words on which a later word's cost depends.
    fn history_of(&self, words: &[&'static str]) -> Words {
        let is_continued =
            |suffix: &[&str]| self.ngrams.keys().any(|it| it[..it.len() - 1] == *suffix);
        let mut suffixes = (0..words.len()).map(|start| &words[start..]);
        let matters = |&suffix: &&[&'static str]| {
            self.ngrams
                .get(suffix)
                .is_some_and(|it: &(f64, f64)| it.1 != 0.0 || is_continued(suffix))
        };
        suffixes.find(matters).unwrap_or_default().to_vec()
    }

    /// Returns the machine with a state for each pair of a state and a history. `fst` has the unigram
    /// costs.
    pub fn expand(&self, fst: &Fst) -> Fst {
        let table: String =
            (1..).zip(WORDS).map(|(number, word)| format!("{word} {number}\n")).collect();
        let outputs = Symbols::read(format!("<eps> 0\n{table}").as_bytes()).unwrap();
        let mut builder = Builder::with_symbols(fst.inputs().clone(), outputs);
        assert_eq!(fst.initial_weight(), 0.0);
        let mut pairs = vec![(fst.start().unwrap(), self.history_of(&["<s>"]))];
        let mut ids = HashMap::from([(pairs[0].clone(), 0)]);
        builder.start(0).unwrap();
        let mut id = 0;
        while let Some((state, history)) = pairs.get(id as usize).cloned() {
            for arc in fst.arcs_from(state) {
                let (mut weight, mut next, mut word) = (arc.weight, history.clone(), "<eps>");
                if arc.output != EPSILON {
                    word =
                        WORDS.into_iter().find(|&it| it == fst.outputs().name(arc.output)).unwrap();
                    weight += self.cost(&history, word) - self.cost(&[], word);
                    next = self.history_of(&[&history[..], &[word]].concat());
                }
                let target = *ids.entry((arc.target, next)).or_insert_with_key(|pair| {
                    pairs.push(pair.clone());
                    pairs.len() as u64 - 1
                });
                builder.arc(id, target, fst.inputs().name(arc.input), word, weight).unwrap();
            }
            builder
                .final_state(id, fst.final_weights()[state as usize] + self.cost(&history, "</s>"))
                .unwrap();
            id += 1;
        }
        builder.build().unwrap()
    }
}
